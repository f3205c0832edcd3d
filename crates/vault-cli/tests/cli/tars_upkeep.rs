//! The upkeep of a TARS workspace, through the real binary.

use serde_json::json;

use crate::common::TestVault;

#[test]
fn install_keeps_what_it_replaces() {
    let plugin =
        TestVault::new([("scripts/sync.py", "print('theirs')\n"), ("scripts/sync.py.orig", "older\n")]);
    assert_eq!(plugin.run(&["tars", "install", "scripts"]).status, 0);
    assert_eq!(
        [plugin.read("scripts/sync.py.orig"), plugin.read("scripts/sync.py.1.orig")],
        ["older\n", "print('theirs')\n"]
    );
    insta::assert_snapshot!(plugin.read("scripts/update-reference.py"));
    assert_eq!(plugin.json(&["tars", "install", "scripts"])["changed"], json!([]));
}

#[cfg(unix)]
#[test]
fn an_installed_script_needs_only_the_command() {
    let vault = TestVault::fixture("tars-v3");
    assert_eq!(vault.run(&["tars", "install", "scripts"]).status, 0);
    let run = |folder: &std::path::Path| {
        // `-S` hides the installed packages.
        let script = r#"python=$(python3 -c 'import sys; print(sys.executable)')
            PATH=$0 exec "$python" -S -E scripts/scan-secrets.py --content 'two words'"#;
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script]).arg(folder).current_dir(&vault.root).output().unwrap()
    };
    let found = run(std::path::Path::new(env!("CARGO_BIN_EXE_vaultmd")).parent().unwrap());
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&found.stdout).unwrap()["scan_mode"], "content");
    let missing = run(&vault.root);
    assert_eq!(missing.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&missing.stderr).contains("found neither"));
}

#[test]
fn past_years_are_rolled_up_once() {
    let vault = TestVault::fixture("tars-v2");
    vault.write("journal/2031-01/this-year.md", "");
    assert_eq!(vault.json(&["tars", "roll-up"])["changed"], json!(["journal/2030-annual-index.md"]));
    insta::assert_snapshot!(vault.read("journal/2030-annual-index.md"));
    assert_eq!(vault.json(&["links", "journal/2030-annual-index.md"])["links"][0]["status"], "ok");
    assert_eq!(vault.json(&["tars", "roll-up"])["changed"], json!([]));
    vault.write("journal/2031-annual-index.md", "My own review.");
    assert_eq!(vault.json(&["tars", "roll-up", "--year", "2031"])["error"]["code"], "already-exists");
}

#[test]
fn triage_covers_task_notes_and_tasks_handed_in() {
    let vault = TestVault::fixture("tars-v3");
    let tasks = json!([
        {"title": "Ask Ines Faro about SL", "owner": "[[Ines]]", "due": "2031-06-15", "notes": "For [[Seed Library]]"},
        {"id": "r-7", "title": "Dig", "notes": "created: 2031-01-01\ninitiative: [[Pond]]\nwith [[Wen Tao]]"},
    ]);
    vault.write("tasks.json", tasks.to_string());
    insta::assert_snapshot!(vault.run(&["tars", "triage", "--tasks", "tasks.json"]).stdout);
    vault.write("tasks.json", r#"[{"title": "Dig", "due": "03/04/2031"}]"#);
    assert_eq!(vault.json(&["tars", "triage", "--tasks", "tasks.json"])["error"]["code"], "invalid-argument");
}

#[test]
fn doubles_and_idle_notes_are_found() {
    let vault = TestVault::fixture("tars-v3");
    vault.write("memory/products/seed-library.md", "");
    vault.write("memory/people/Ines Farro.md", "---\naliases: [ines]\n---\n");
    vault.write("memory/initiatives/Labels.md", "---\ntars-status: completed\n---\n");
    vault.write("memory/decisions/2030-01-01-rota.md", "");
    vault.write("memory/decisions/2031-05-01-rota.md", "");
    insta::assert_snapshot!(vault.run(&["tars", "redundancy"]).stdout);
}

#[test]
fn an_inbox_item_is_claimed_once_and_filed_by_its_outcome() {
    let vault = TestVault::fixture("tars-v2");
    vault.write("inbox/pending/mail.txt", "From: a\nTo: b\n");
    vault.write("inbox/pending/scan.png", b"\x89PNG\0\0\0");
    vault.write("inbox/completed/call.txt", "an earlier call");
    insta::assert_snapshot!(vault.run(&["tars", "inbox"]).stdout);
    assert_eq!(vault.json(&["tars", "claim", "call.txt", "nothing.txt"])["error"]["code"], "not-found");
    assert_eq!(vault.json(&["tars", "claim"])["moved"].as_array().unwrap().len(), 2);
    assert_eq!(vault.json(&["tars", "claim", "call.txt"])["error"]["code"], "not-found");
    assert_eq!(vault.json(&["tars", "finish", "../pending/scan.png"])["error"]["code"], "not-found");
    assert_eq!(vault.json(&["tars", "finish", "call.txt"])["moved"][0]["to"], "inbox/completed/call_1.txt");
    vault.json(&["tars", "finish", "inbox/processing/mail.txt", "--error", "no date"]);
    assert_eq!(
        [vault.read("inbox/failed/mail.txt"), vault.read("inbox/failed/mail.txt.error")],
        ["From: a\nTo: b\n", "no date\n"]
    );
}

#[test]
fn a_finished_note_ages_from_that_day() {
    let vault = TestVault::fixture("tars-v3");
    vault.write("inbox/processing/2020-01-01-call.md", "Notes.\n");
    vault.json(&["tars", "finish", "2020-01-01-call.md"]);
    let listed = &vault.json(&["tars", "archive", "--inbox-days", "0"])["inbox"];
    assert_eq!(*listed, json!([{"file": "inbox/processed/2020-01-01-call.md", "age_days": 0}]));
}
