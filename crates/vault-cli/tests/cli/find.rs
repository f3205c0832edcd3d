//! `query`, `search`, `similar`, `suggest` and `mentions`, end to end.

use crate::common::TestVault;

fn garden() -> TestVault {
    TestVault::new([
        (
            "beds/Mulch.md",
            "---\nstatus: open\ndepth: 8\n---\nBark mulch slows evaporation, as a cold frame does.\n",
        ),
        ("beds/Watering.md", "---\nstatus: done\ndescription: Bark slows evaporation\n---\nWater less.\n"),
        ("Cold frame.md", "---\nstatus: open\ndepth: 30\n---\nGlass over \u{1b}[2Jseedlings.\n"),
    ])
}

#[test]
fn prints_for_people() {
    let vault = garden();
    let commands: [&[&str]; 11] = [
        &["query", "status=open", "--sort", "-depth"],
        &["query", "--count-by", "status", "--format", "csv"],
        &["query", "--folder", "beds", "--format", "paths"],
        &["query", "stauts"],
        &["search", "seedling", "glass"],
        &["search", "bark", "--where", "status=done"],
        &["similar", "bark slowing evaporation", "--limit", "1"],
        &["suggest", "Mulch"],
        &["suggest", "Mluch"],
        &["mentions", "Cold frame"],
        &["suggest", "Mulch", "--apply", "--to", "Cold frame", "--dry-run"],
    ];
    let before = vault.contents();
    let transcript = commands.map(|arguments| {
        let run = vault.run(arguments);
        format!("$ {} ({})\n{}{}", arguments.join(" "), run.status, run.stdout, run.stderr)
    });
    insta::assert_snapshot!(transcript.join("\n"));
    assert_eq!(vault.contents(), before);
}

#[test]
fn json_is_whole_unless_limited() {
    let vault = TestVault::new((0..12).map(|number| (format!("{number}.md"), "Compost.")));
    let length = |arguments: &[&str], key: &str| vault.json(arguments)[key].as_array().unwrap().len();
    assert_eq!(length(&["search", "compost"], "results"), 12);
    assert_eq!(length(&["suggest", "0.md"], "suggestions"), 11);
    assert_eq!(length(&["suggest", "--limit", "2"], "suggestions"), 2);
    assert!(vault.run(&["search", "compost"]).stdout.ends_with("10 of 12 notes, by keywords; see --limit\n"));
    assert!(vault.run(&["search", "compost", "--all"]).stdout.ends_with("\n12 notes, by keywords\n"));
}

#[test]
fn similar_reads_a_draft_from_standard_input() {
    let vault = garden();
    let draft = std::fs::File::open(vault.root.join("Cold frame.md")).unwrap();
    let run = vault.finish(vault.command(&["similar", "-"]).stdin(draft));
    assert!(run.stdout.lines().next().unwrap().ends_with("Cold frame.md"), "{run:?}");
}

#[test]
fn applies_once_and_can_be_undone() {
    let vault = garden();
    let apply = ["suggest", "Mulch", "--apply", "--min-score", "0.1"];
    let unlike = vault.json(&[&apply[..], &["--dry-run"]].concat());
    assert_eq!(
        (&unlike["skipped"][0]["path"], unlike["links"].as_array().unwrap().len()),
        (&"Cold frame.md".into(), 1)
    );

    vault.write("Cold frame.md", "Glass slows evaporation.\n");
    let before = vault.contents();
    assert_eq!(vault.json(&apply)["changed"], serde_json::json!(["beds/Mulch.md"]));
    assert!(
        vault.read("beds/Mulch.md").ends_with(
            "a [[cold frame]] does.\n\nRelevant Notes:\n- [[Watering]] — Bark slows evaporation\n"
        )
    );
    assert_eq!(vault.json(&apply)["changed"], serde_json::json!([]));
    vault_core::Vault::open(&vault.root).unwrap().undo(&Default::default()).unwrap();
    assert_eq!(vault.contents(), before);
    assert_eq!(vault.run(&["suggest", "--apply"]).status, 2);
}
