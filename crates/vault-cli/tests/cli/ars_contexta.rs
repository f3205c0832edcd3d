//! The pipeline and its skills, through the real binary.

use serde_json::json;

use crate::common::TestVault;

const CLAIM: &str = "a cold proof adds sourness";
const DESCRIPTION: &str = "Bacteria keep making acid at four degrees, while the yeast all but stops working";
const QUEUE: &str = "ops/queue/queue.yaml";

fn succeed(vault: &TestVault, arguments: &[&str]) -> String {
    let run = vault.run(arguments);
    assert_eq!(run.status, 0, "{arguments:?}: {run:?}");
    run.stdout
}

fn refused(vault: &TestVault, arguments: &[&str]) -> String {
    let before = vault.contents();
    let run = vault.run(arguments);
    assert_eq!(run.status, 2, "{arguments:?}: {run:?}");
    assert_eq!(vault.contents(), before);
    run.stderr
}

#[test]
fn a_source_goes_from_the_inbox_to_an_archived_batch() {
    let vault = TestVault::fixture("claims");
    let (source, header) = (vault.read("inbox/Fridge Trial.md"), vault.read(QUEUE));
    succeed(&vault, &["queue", "seed", "Fridge Trial"]);
    succeed(&vault, &["queue", "add", "fridge-trial", CLAIM]);
    succeed(
        &vault,
        &[
            "queue",
            "add",
            "fridge-trial",
            "warm dough rises faster",
            "--enrich",
            "--detail",
            "A day at four degrees",
        ],
    );
    succeed(&vault, &["queue", "done", "fridge-trial"]);
    assert!(refused(&vault, &["queue", "advance", "claim-008"]).contains("has no finding"));
    assert!(refused(&vault, &["queue", "archive", "fridge-trial"]).contains("`claim-008`, `enrich-009`"));

    let description = format!("description={DESCRIPTION}");
    succeed(&vault, &["new", CLAIM, "--set", &description, "--body", "Seen in [[Fridge Trial]].\n"]);
    succeed(&vault, &["queue", "advance", "claim-008", "--summary", "Written from the second paragraph."]);
    succeed(
        &vault,
        &[
            "suggest",
            CLAIM,
            "--apply",
            "--to",
            "warm dough rises faster",
            "--reason",
            "extends it to the cold",
        ],
    );
    succeed(&vault, &["set", CLAIM, "topics", "[[fermentation]]", "--add"]);
    succeed(&vault, &["queue", "advance", "claim-008", "--phase", "connect"]);
    assert!(
        refused(&vault, &["queue", "advance", "claim-008", "--phase", "reflect"])
            .contains("waits in `reweave`")
    );
    succeed(&vault, &["queue", "advance", "claim-008"]);

    // Only the whole vault shows that no map lists the note.
    assert_eq!(vault.run(&["verify", CLAIM]).status, 1);
    assert!(refused(&vault, &["queue", "advance", "claim-008"]).contains("not-in-map"));
    assert!(refused(&vault, &["queue", "done", "claim-008"]).contains("not-in-map"));
    succeed(&vault, &["append", "fermentation", &format!("- [[{CLAIM}]] -- flavour from time")]);
    insta::assert_snapshot!("verified", succeed(&vault, &["verify", CLAIM, "--handoff"]));
    succeed(&vault, &["queue", "advance", "claim-008"]);
    for _ in 0..4 {
        succeed(&vault, &["queue", "advance", "enrich-009"]);
    }
    succeed(&vault, &["queue", "archive", "fridge-trial"]);

    let folder = "ops/queue/archive/2031-06-15-fridge-trial";
    assert_eq!(vault.read(&format!("{folder}/Fridge Trial.md")), source);
    assert!(vault.read(QUEUE).starts_with(&header));
    let files = vault
        .contents()
        .into_keys()
        .filter(|path| path.starts_with("ops/queue/") && !path.ends_with("Trial.md"));
    insta::assert_snapshot!(
        "archived",
        files.map(|path| format!("--> {path}\n{}", vault.read(&path))).collect::<String>()
    );
    assert_eq!(vault.json(&["queue", "list"])["pending"], 0);
    assert_eq!(vault.json(&["check"])["summary"]["errors"], 0);

    vault.write("inbox/again.md", source.to_uppercase());
    assert!(refused(&vault, &["queue", "seed", "inbox/again.md"]).contains("says the same as"));
    assert_eq!(vault.json(&["queue", "seed", "again", "--force"])["seeded"][0]["next_claim_start"], 10);
}

#[test]
fn every_command_in_the_skills_runs() {
    let vault = TestVault::fixture("claims");
    succeed(&vault, &["init", "--skills"]);
    let values = [
        ("CLAIM", CLAIM),
        ("DESCRIPTION", DESCRIPTION),
        ("NEW TITLE", "heat speeds the rise"),
        ("NOTE", "warm dough rises faster"),
        ("SOURCE", "inbox/trial.md"),
        ("BATCH", "trial"),
        ("TASK", "claim-008"),
        ("MAP", "fermentation"),
        ("WORDS", "dough"),
        ("TEXT", "extends it to a cold kitchen"),
    ];
    let mut count = 0;
    for name in ["learn", "reduce", "reflect", "reweave", "verify", "maintain"] {
        let skill = vault.read(&format!(".claude/skills/vaultmd-{name}/SKILL.md"));
        for command in skill.split('`').skip(1).step_by(2).filter_map(|code| code.strip_prefix("vaultmd ")) {
            let filled = |word: &str| {
                values.iter().fold(word.to_owned(), |word, (name, value)| word.replace(name, value))
            };
            let words = command.split('"').enumerate().flat_map(|(at, part)| match at % 2 {
                0 => part.split_whitespace().collect(),
                _ => vec![part],
            });
            let mut words: Vec<_> = words.map(filled).collect();
            if let Some(at) = words.iter().position(|word| word.ends_with('=')) {
                let value = words.remove(at + 1);
                words[at] += &value;
            }
            match words.join(" ").as_str() {
                // The skills follow one task; the enrichment goes the same way.
                "queue archive trial" => drop(succeed(&vault, &["queue", "done", "enrich-009"])),
                // It takes back this, and not the step before.
                "undo" => drop(succeed(&vault, &["new", "inbox/slip.md", "--body", "A slip."])),
                _ => {}
            }
            succeed(&vault, &words.iter().map(String::as_str).collect::<Vec<_>>());
            count += 1;
        }
    }
    assert!(count > 35, "only {count} commands were found");
    assert_eq!(vault.json(&["queue", "list", "--all", "--batch", "trial"])["tasks"][1]["status"], "archived");
}

#[test]
fn writers_at_once_get_different_numbers() {
    let vault = TestVault::fixture("claims");
    let start = |number| {
        let mut command = vault.command(&["queue", "add", "first-bakes", &format!("claim {number}")]);
        command.stdout(std::process::Stdio::null()).spawn().unwrap()
    };
    for mut writer in (0..6).map(start).collect::<Vec<_>>() {
        assert!(writer.wait().unwrap().success());
    }
    let listed = vault.json(&["queue", "list"]);
    let ids: Vec<_> =
        listed["tasks"].as_array().unwrap().iter().map(|task| task["id"].as_str().unwrap()).collect();
    assert_eq!(ids, (8..14).map(|number| format!("claim-{number:03}")).collect::<Vec<_>>());
}

#[test]
fn a_source_outside_the_vault_is_copied_and_left_alone() {
    let vault = TestVault::fixture("claims");
    vault.write("../Café notes.txt", b"Cr\xE8me in the dough.\n");
    let before = vault.contents();
    let seeded = vault.json(&["queue", "seed", "../Café notes.txt"]);
    assert_eq!(vault.read(seeded["seeded"][0]["source"].as_str().unwrap()), "Crème in the dough.\n");
    assert!(vault.root.join("../Café notes.txt").exists());
    succeed(&vault, &["undo"]);
    assert_eq!(vault.contents(), before);
}

#[test]
fn next_writes_only_when_it_records() {
    let vault = TestVault::fixture("claims");
    vault.write("findings/stray.md", "---\ndescription: x\ncreated: 2031-06-01\n---\n[[nowhere]]\n");
    let before = vault.contents();
    let reports = ["next", "stats", "architect"].map(|command| succeed(&vault, &[command]));
    insta::assert_snapshot!("reports", reports.join("\n"));
    assert_eq!(vault.contents(), before);
    let recorded = || vault.json(&["next", "--record"])["recommendation"]["action"].clone();
    assert_eq!(
        [recorded(), recorded()],
        ["vaultmd check --select broken-link", "/connect findings/stray.md"]
    );

    vault.write("findings/stray.md", "[[nowhere]] [[never]]\n");
    let again = vault.json(&["next"]);
    assert!(again["recommendation"]["reason"].as_str().unwrap().ends_with("gone from 1 to 2."), "{again}");
    std::fs::remove_file(vault.root.join("findings/stray.md")).unwrap();
    recorded();
    let tasks = vault.json(&["queue", "list", "--all", "--type", "maintenance"]);
    assert_eq!(
        (&tasks["total"], &tasks["pending"], &tasks["schema_version"]),
        (&json!(2), &json!(0), &json!(3))
    );
}

#[test]
fn next_and_verify_work_in_a_plain_vault() {
    let vault =
        TestVault::new((0..6).map(|number| (format!("n{number}.md"), format!("[[n{}]]\n", number + 1))));
    let findings = vault.json(&["check"])["diagnostics"].clone();
    assert_eq!(vault.json(&["next", "--record"])["changed"], json!(["health-reports/next-log.md"]));
    assert_eq!(vault.json(&["next"])["recommendation"]["action"], "vaultmd suggest n0.md");
    assert_eq!(vault.json(&["check"])["diagnostics"], findings);
    assert_eq!([vault.run(&["verify", "n4"]).status, vault.run(&["verify", "n5"]).status], [0, 1]);
    assert!(refused(&vault, &["queue", "list"]).contains("has no queue"));
}

#[test]
fn upgrade_tells_how_each_skill_has_changed() {
    let vault = TestVault::fixture("claims");
    let skill = |name: &str, body: &str| {
        vault.write(
            &format!(".claude/skills/{name}/SKILL.md"),
            format!("---\nversion: \"1.0\"\n---\n{body}\n"),
        );
    };
    ["kept", "revised", "touched"].iter().for_each(|name| skill(name, name));
    vault.git("2031-05-01", &["init", "-q"]);
    vault.git("2031-05-01", &["add", "-f", "."]);
    vault.git("2031-05-01", &["commit", "-qm", "Start"]);
    skill("revised", "Look in {vocabulary.notes} and {DOMAIN:inbox} for {name}.");
    vault.git("2031-05-09", &["commit", "-qam", "Revise"]);
    skill("touched", "Not committed.");
    skill("untracked", "New.");
    vault.write(".claude/skills/empty/notes.txt", "");
    succeed(&vault, &["init", "--skills"]);
    let own = ".claude/skills/vaultmd-learn/SKILL.md";
    vault.write(own, vault.read(own) + "Ask first.\n");
    assert_eq!(vault.json(&["init", "--skills"])["kept"], json!([own]));
    insta::assert_snapshot!("skills", succeed(&vault, &["upgrade"]));
}
