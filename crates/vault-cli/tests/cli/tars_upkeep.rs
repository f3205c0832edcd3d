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

#[test]
fn words_become_the_dates_of_the_table() {
    let vault = TestVault::fixture("tars-v2");
    let dates = ["Tomorrow", "this week", "next  week", "this month", "end of month", "later"]
        .map(|words| vault.run(&["tars", "date", words]).stdout);
    assert_eq!(dates.concat(), "2031-06-16\n2031-06-12\n2031-06-16\n2031-06-16\n2031-06-30\nbacklog\n");
    assert_eq!(vault.json(&["tars", "date", "this week"])["is_past"], true);
    assert_eq!(vault.json(&["tars", "date", "soonish"])["error"]["code"], "invalid-argument");
}

#[test]
fn what_is_due_is_listed_and_advanced() {
    let vault = TestVault::fixture("tars-v3");
    let schedule = "- [RECURRING] weekly:Friday | Report | next-due: 2031-06-06\r\n\
                    - [ONCE] Report the leak | due: 2031-06-15\r\n- [RECURRING] often | Weed | next-due: 2031-07-01\r\n";
    vault.write("_system/schedule.md", schedule);
    vault.write("journal/2031-06/2031-06-08-tars-job-skips.md", "- weekly_maintenance skipped at 18:00\n");
    vault.write(
        "_system/housekeeping-state.yaml",
        "last_run: {archive_check: 2031-06-08, persona_drift_check: 2031-06-02}\ncron_jobs:
  weekly_maintenance: {schedule: 0 18 * * 0}
  daily_briefing: {schedule: 0 8 * * 1-5, scheduler_type: CronCreate, cron_create_registered_at: 2031-06-10T08:00:00Z}
  lint: {schedule: Saturday}\n",
    );
    insta::assert_snapshot!(vault.run(&["tars", "due"]).stdout);
    assert_eq!(vault.json(&["tars", "due"])["jobs"][0]["recent_skips"], 1);
    for (words, code) in [("rep", "ambiguous"), ("weed", "invalid-note"), ("mow", "not-found")] {
        assert_eq!(vault.json(&["tars", "advance", words])["error"]["code"], code);
    }
    assert_eq!(vault.json(&["tars", "advance", "report"])["next_due"], "2031-06-20");
    vault.json(&["tars", "advance", "leak"]);
    let left =
        schedule.replace("06-06", "06-20").replace("- [ONCE] Report the leak | due: 2031-06-15\r\n", "");
    assert_eq!(vault.read("_system/schedule.md"), left);
}

#[test]
fn workflows_and_backlog_items_are_counted() {
    let vault = TestVault::fixture("tars-v3");
    let (file, before) = ("_system/workflows.yaml", vault.read("_system/workflows.yaml"));
    assert_eq!(vault.json(&["tars", "workflow", "any frost?"])["changed"], json!([]));
    assert_eq!(vault.json(&["tars", "workflow", "Is Frost coming tonight?"])["id"], "frost-check");
    assert_eq!(vault.json(&["tars", "workflow", "/frost-check"])["use_count"], 14);
    assert_eq!(vault.read(file), before.replace("2031-02-10", "2031-06-15").replace(": 12", ": 14"));

    let old = "---\ntars-occurrence-count: 2\ntars-first-seen: 2031-01-01\n---\n## Occurrence 2031-06-10\n";
    vault.write("_system/backlog/issues/slow-sync.md", old);
    let again = vault.json(&["tars", "backlog", "Slow sync"]);
    assert_eq!([&again["occurrences"], &again["recent_occurrences"]], [3, 2]);
    assert_eq!(
        vault.json(&["tars", "backlog", "../Dark mode", "--idea"])["path"],
        "_system/backlog/ideas/dark-mode.md"
    );
    assert_eq!(
        vault.json(&["tars", "backlog", "x", "--severity", "dire"])["error"]["code"],
        "invalid-argument"
    );
}

#[test]
fn habits_in_the_telemetry_become_proposals() {
    let vault = TestVault::new([
        ("_system/user-model.md", "---\ntars-default-skill: meeting\n---\n"),
        ("_system/config.md", ""),
    ]);
    for day in ["2031-06-01", "2031-06-02", "2031-06-10", "2031-06-15"] {
        let loads = [
            ("think", "09:00", "a"),
            ("lint", "09:01", "b"),
            ("create", "09:05", "a"),
            ("think", "09:11", "a"),
        ];
        let line = |(skill, time, session)| {
            let ts = format!("{day}T{time}:00+02:00");
            format!("{}\n", json!({"event": "skill_loaded", "skill": skill, "session_id": session, "ts": ts}))
        };
        vault.write(&format!("_system/telemetry/{day}.jsonl"), loads.map(line).concat());
    }
    insta::assert_snapshot!(vault.run(&["tars", "patterns"]).stdout);
    vault.write("_system/workflows.yaml", "workflows:\n  - id: think-then-create\n");
    vault.write(
        "_system/user-model.md",
        "---\ntars-default-skill: think\ntars-pinned-fields: [tars-observed-skill-mix]\n---\n",
    );
    assert_eq!(vault.json(&["tars", "patterns"])["proposals"], json!([]));
}
