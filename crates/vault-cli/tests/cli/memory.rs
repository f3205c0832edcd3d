//! An agent's memory, through the binary.

use std::collections::BTreeSet;
use std::process::Stdio;

use serde_json::json;

use crate::common::TestVault;

const TOMORROW: &str = "2031-06-16T03:00:00Z";
const REPORT: &str = "reports/2031-06-15-memory-consolidation";

/// The fixture in git: its billing note is old, and the rest is as the last consolidation left it.
fn brain() -> TestVault {
    let vault = TestVault::fixture("memory-brain");
    vault.git("2031-04-20", &["init", "-q"]);
    vault.git("2031-04-20", &["add", "memory/semantic"]);
    vault.git("2031-04-20", &["commit", "-qm", "Begin"]);
    vault.git("2031-06-13", &["add", "."]);
    vault.git("2031-06-13", &["commit", "-qm", "Consolidate"]);
    vault
}

fn done(vault: &TestVault, arguments: &[&str]) -> String {
    let run = vault.run(arguments);
    assert_eq!(run.status, 0, "{run:?}");
    run.stdout
}

#[test]
fn consolidates_once_and_can_be_undone() {
    let vault = brain();
    let (before, log) = (vault.contents(), vault.read("memory/TODAY.md"));
    assert!(done(&vault, &["memory", "consolidate", "--dry-run"]).contains("+| MEM-7 | ACTIVE |"));
    assert_eq!(vault.contents(), before);

    let printed = done(&vault, &["memory", "consolidate"]);
    assert_eq!(vault.read("memory/daily/2031-06-14.md") + &vault.read("memory/daily/2031-06-15.md"), log);
    assert_eq!(
        vault.read("archive/memory/daily/2031-04-20.md").as_bytes(),
        before["memory/daily/2031-04-20.md"]
    );
    let head = vault.read(&format!(".git/{}", vault.read(".git/HEAD").trim_start_matches("ref: ").trim()));
    let written = [
        "memory/TODAY.md",
        "memory/MEM_REGISTRY.md",
        "memory/SUMMARY.md",
        "memory/semantic/billing.md",
        "memory/core/LEARNINGS.md",
        "archive/memory/removed/2031-06-15.md",
        &format!("{REPORT}.md"),
        &format!("{REPORT}.json"),
    ]
    .map(|path| format!("\n--> {path}\n{}", vault.read(path).replace(head.trim(), "HEAD")));
    insta::assert_snapshot!(printed + &written.concat());

    let after = vault.contents();
    let again =
        vault.finish(vault.command(&["memory", "consolidate"]).env("VAULTMD_NOW", "2031-06-15T18:30:00Z"));
    assert!(again.stdout.contains("(nothing changed)") && again.stdout.contains("MEM-8"), "{again:?}");
    assert_eq!(vault.contents(), after);

    done(&vault, &["undo"]);
    assert_eq!(vault.contents(), before);
}

#[test]
fn decisions_bring_the_memory_back_to_health() {
    let vault = brain();
    done(&vault, &["memory", "consolidate"]);
    assert_eq!(vault.json(&["check"])["summary"]["warnings"], 4);
    let first_report = vault.read(&format!("{REPORT}.md"));
    for decision in [
        &["promote", "MEM-5", "--to", "semantic/pontoons"][..],
        &["promote", "mem-006", "--to", "memory/semantic/billing.md"],
        &["obsolete", "MEM-3"],
        &["promote", "MEM-7", "--to", "procedural/lift-out"],
        &["promote", "MEM-8", "--to", "preferences", "--text", "Keep summaries to three lines."],
        &["promote", "Berth let twice", "--to", "learnings", "--text", "Enter a booking before hanging up."],
    ] {
        done(&vault, &[&["memory"], decision].concat());
    }
    assert_eq!(vault.json(&["memory", "promote", "MEM-7", "--to", "procedural/lift-out"])["action"], "noop");
    let second = vault.json(&["memory", "consolidate"]);
    assert_eq!((&second["promotions"], &second["removed_keys"]), (&json!([]), &json!([])));
    assert_eq!(second["retired"][0]["from"], "memory/daily/2031-05-02.md");
    assert_eq!(second["self_assessment"]["mem-integrity-check"], true);
    assert_eq!(vault.read(&format!("{REPORT}.md")), first_report);
    assert_eq!(vault.json(&["check"])["diagnostics"], json!([]));
    assert!(vault.read("memory/semantic/billing.md").contains("[MEM-3:obsolete]"));

    let next = vault.finish(vault.command(&["memory", "consolidate"]).env("VAULTMD_NOW", TOMORROW));
    assert!(next.stdout.contains("Removed keys: MEM-3\n"), "{next:?}");
    let notes = [
        "semantic/billing",
        "semantic/pontoons",
        "procedural/lift-out",
        "core/PREFERENCES",
        "core/LEARNINGS",
        "core/MISTAKES",
    ];
    let paths = notes
        .iter()
        .map(|name| format!("memory/{name}.md"))
        .chain(["archive/memory/removed/2031-06-16.md".into()]);
    insta::assert_snapshot!(
        paths.map(|path| format!("--> {path}\n{}", vault.read(&path))).collect::<String>()
    );
}

#[test]
fn concurrent_writers_lose_nothing_and_share_no_key() {
    let vault = TestVault::fixture("memory-brain");
    let start = |arguments: &[&str]| {
        vault.command(&[&["--json", "memory"], arguments].concat()).stdout(Stdio::piped()).spawn().unwrap()
    };
    let mut writers = Vec::new();
    for number in 0..12 {
        writers.push(start(&["remember", &format!("fact {number}.")]));
        writers.push(start(&["log", &format!("event {number}.")]));
        writers.extend((number % 4 == 1).then(|| start(&["consolidate"])));
    }
    let mut keys = BTreeSet::new();
    for output in writers.into_iter().map(|writer| writer.wait_with_output().unwrap()) {
        assert!(output.status.success(), "{output:?}");
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let given = answer["new_keys"].as_array().into_iter().flatten().chain(answer.get("key"));
        given.for_each(|key| assert!(keys.insert(key.as_str().unwrap().to_owned()), "{key} twice"));
    }
    assert_eq!(keys, (7..21).map(|number| format!("MEM-{number}")).collect());
    let logs = vault.read("memory/daily/2031-06-15.md") + &vault.read("memory/TODAY.md");
    for text in (0..12).flat_map(|number| [format!("fact {number}."), format!("event {number}.")]) {
        assert_eq!(logs.matches(&text).count(), 1, "{text}");
    }
    assert_eq!(vault.read("memory/MEM_REGISTRY.md").matches("\n| MEM-").count(), 20);
}

#[test]
fn health_has_the_rules_and_commits_count_as_work() {
    let vault = brain();
    vault.write("CLAUDE.md", "@memory/TODAY.md\n".repeat(600));
    vault.git("2031-06-11", &["commit", "-qam", "Work without a log"]);
    let health = vault.json(&["health", "--mode", "full"]);
    let found = health["categories"].as_array().unwrap().iter().flat_map(|category| {
        let diagnostics = category["diagnostics"].as_array().unwrap().iter();
        diagnostics.map(move |found| format!("{} {} {}\n", category["id"], found["path"], found["message"]))
    });
    insta::assert_snapshot!(found.collect::<String>().replace('"', ""), @"
    schema CLAUDE.md it has 10200 bytes, where the limit is 10000
    links memory/MEM_REGISTRY.md MEM-5 is active, but only in `memory/daily/2031-05-02.md`
    throughput CLAUDE.md `@memory/SUMMARY.md` is not imported, so sessions start without it
    throughput memory/TODAY.md 2031-06-11 has a commit or a report, but no log (3 of 4 working days logged)
    staleness memory/semantic/billing.md unchanged for 56 days, with 1 incoming link
    ");
}

#[test]
fn the_root_is_found_and_what_cannot_be_done_says_why() {
    let vault = TestVault::fixture("memory-brain");
    let before = vault.contents();
    let refusals = [
        &["promote", "MEM-40", "--to", "learnings"][..],
        &["promote", "MEM-2", "--to", "learnings"],
        &["promote", "MEM-5", "--to", "daily/2031-06-13"],
        &["promote", "MEM-5", "--to", "../outside"],
        &["promote", "MEM-5", "--to", "semantic/Shore Power"],
        &["promote", "Berth let twice", "--to", "learnings"],
        &["obsolete", "soon"],
        &["log", " "],
        &["remember", &format!("the token is ghp_{}", "a1B2c3".repeat(6))],
    ]
    .map(|arguments| vault.run(&[&["memory"], arguments].concat()));
    assert!(refusals.iter().all(|run| run.status == 2), "{refusals:?}");
    insta::assert_snapshot!(refusals.map(|run| run.stderr).concat(), @"
    error: MEM-40 is in neither the registry nor a log
    error: MEM-2 is obsolete; if it holds again, give it a new key with `vaultmd memory remember`
    error: cannot promote to `daily/2031-06-13`: name `learnings`, `preferences`, `mistakes`, or a note in `core`, `semantic`, `episodic`, `procedural`
    error: `../outside` is outside the vault; give a path from its root
    error: cannot promote to `semantic/Shore Power`: a semantic note's name is lower-case words with hyphens between them
    error: a mistake needs its lesson in --text, and another note in --to
    error: `soon` is not a key such as MEM-7
    error: the text is empty
    error: the text for `memory/TODAY.md` may hold a secret (GitHub token); nothing was written, so remove it and try again
    ");
    assert_eq!(vault.contents(), before);

    vault.finish(vault.command(&["memory", "log", "from below"]).current_dir(vault.root.join("memory/core")));
    assert!(vault.read("memory/TODAY.md").ends_with("three lines\n- [12:00] from below\n"));
}

#[test]
fn an_ordinary_project_is_left_alone_until_it_asks() {
    let project = TestVault::new([
        ("CLAUDE.md", "See [the allocator](memory/SUMMARY.md).\n".repeat(300)),
        ("memory/SUMMARY.md", "- [MEM-12] is the ticket for the leak.\n".into()),
    ]);
    let report = project.json(&["check"]);
    assert_eq!((&report["layout"], &report["diagnostics"]), (&json!("plain"), &json!([])));

    let empty = TestVault::new([("README.md", "")]);
    assert!(empty.run(&["memory", "log", "x"]).stderr.contains("--layout memory-brain"));
    assert_eq!(empty.json(&["--layout", "memory-brain", "memory", "remember", "x"])["key"], "MEM-1");
    assert_eq!(empty.json(&["memory", "remember", "y"])["key"], "MEM-2");
}
