//! A day in a new TARS workspace, and the bookkeeping that goes with it.

use serde_json::{Value, json};

use super::tars_setup::scaffolded;
use super::{Client, each, workspace};

const STATE: &str = "_system/housekeeping-state.yaml";
const REGISTRY: &str = "_system/alias-registry.md";

fn person(file: &str, aliases: &[&str]) -> Value {
    let frontmatter = json!({
        "tags": ["tars/person"], "aliases": aliases, "tars-summary": "Sings.", "tars-staleness": "durable",
        "tars-created": "2031-06-15", "tars-modified": "2031-06-15",
    });
    json!({"path": format!("memory/people/{file}"), "frontmatter": frontmatter})
}

#[test]
fn a_day_goes_from_an_empty_folder_to_a_clean_workspace() {
    let vault = scaffolded();
    vault.write("inbox/pending/call.txt", "Ada will book the hall next week.\n");
    let mut client = Client::of(&vault);
    client.ok("tars_record", json!({"event": "session"}));
    assert_eq!(client.ok("context_gaps", json!({}))["gaps"][0]["type"], "pending_inbox");
    assert_eq!(
        client.ok("tars_due", json!({}))["upkeep"],
        json!(["archive", "persona-check", "pattern-scan"])
    );
    client.ok("tars_claim", json!({}));
    client.ok("create_note", person("Ada Vale", &["Ada"]));
    let link = client.ok("format_wikilink", json!({"text": "Ada"}))["link"].take();
    let task = json!({
        "tags": ["tars/task"], "title": "Book the hall", "tars-owner": link, "tars-source": "call",
        "tars-status": "open", "tars-priority": "low", "tars-created": "2031-06-15",
        "tars-due": client.ok("tars_date", json!({"words": "next week"}))["date"],
    });
    client.ok("create_note", json!({"path": "tasks/Book the hall", "frontmatter": task}));
    client.ok("append_note", json!({"file": "Ada", "content": "Books the hall.\n"}));
    client.ok("tars_finish", json!({"item": "call.txt"}));
    client.ok("tars_log", json!({"text": "Met [[Ada Vale]].\n# Twice", "action": "inbox"}));
    client.ok("tars_log", json!({"text": "Swept.", "batch_id": "b-2"}));
    for _ in 0..2 {
        client.ok("tars_backlog", json!({"title": "Calendar: timed out", "context": "At noon."}));
    }
    for event in ["inbox", "sync", "archive", "pattern-scan"] {
        client.ok("tars_record", json!({"event": event}));
    }
    client.ok("tars_ledger", json!({}));
    assert_eq!(client.ok("tars_due", json!({}))["upkeep"], json!(["persona-check"]));
    let diagnostics = vault.json(&["check"])["diagnostics"].take();
    assert!(
        each(&diagnostics, "severity").as_array().unwrap().iter().all(|it| it == "info"),
        "{diagnostics}"
    );
    let files = [
        "journal/2031-06-15.md",
        "_system/changelog/2031-06-15.md",
        "_system/backlog/issues/calendar-timed-out.md",
        "_system/activity-ledger.yaml",
        REGISTRY,
    ];
    insta::assert_snapshot!(files.map(|file| format!("--> {file}\n{}", vault.read(file))).concat());
}

#[test]
fn a_new_entity_gets_rows_and_a_shared_name_is_not_guessed() {
    let vault = workspace(&[]);
    let mut client = Client::of(&vault);
    let made = client.ok("create_note", person("Dan Roe", &["Dan", "dan roe", "a | b"]));
    assert_eq!(made["aliases_registered"], json!(["Dan"]));
    client.ok("create_note", person("Dan Ito", &["Dan"]));
    assert_eq!(client.ok("resolve_alias", json!({"name": "Dan"}))["resolution_status"], "ambiguous");
    assert!(client.ok("create_note", person("Bo Ek", &["Bo"]))["aliases_registered"].is_null());
    client.ok("create_note", json!({"path": "memory/vendors/acme", "name": "Acme Pipes"}));
    assert_eq!(client.ok("read_note", json!({"file": "Acme Pipes"}))["path"], "memory/vendors/acme.md");
    insta::assert_snapshot!(vault.read(REGISTRY));
}

#[test]
fn the_first_append_of_a_day_makes_its_note_and_its_changelog() {
    let vault = workspace(&[("journal/2031-06/2031-06-14.md", "Filed.")]);
    let mut client = Client::of(&vault);
    for (file, path, text) in [
        ("journal/2031-06-15", "journal/2031-06-15.md", "x"),
        ("journal/2031-06-14", "journal/2031-06/2031-06-14.md", "Filed.x"),
        ("_system/changelog/2031-06-15.md", "_system/changelog/2031-06-15.md", "x"),
    ] {
        client.ok("append_note", json!({"file": file, "content": "x"}));
        assert_eq!(vault.read(path), text);
    }
    client.refuses("append_note", json!({"file": "journal/2031-02-30", "content": "x"}), "not-found");
}

#[test]
fn a_state_file_is_edited_as_yaml_and_read_back() {
    let vault = workspace(&[(STATE, "# Ours.\nlast_sync:\n  date: null # kept\n  task_drift: 2\n")]);
    let mut client = Client::of(&vault);
    let updates = json!({"last_sync.date": "2031-06-01", "last_sync.task_drift": null, "archive.last_sweep": "2031-06-02"});
    client.refuses("update_frontmatter", json!({"file": STATE, "updates": updates}), "protected");
    client
        .ok("update_frontmatter", json!({"file": STATE, "updates": updates, "allow_protected_paths": true}));
    assert_eq!(
        vault.read(STATE),
        "# Ours.\nlast_sync:\n  date: 2031-06-01 # kept\narchive:\n  last_sweep: 2031-06-02\n"
    );
    let last = client.ok("context_gaps", json!({}))["last"].take();
    assert_eq!([&last["successful_sync_at"], &last["archive_sweep_at"]], ["2031-06-01", "2031-06-02"]);
}

#[test]
fn a_long_workflow_is_told_to_pause_until_it_is_logged() {
    let vault = workspace(&[]);
    let mut client = Client::of(&vault);
    let write = |client: &mut Client, number: usize, body: &str| {
        let mut done = client.ok("create_note", json!({"path": format!("memory/{number}"), "body": body}));
        done.get_mut("batch_limits").map(|limits| each(limits, "type"))
    };
    for number in 1..=21 {
        let expected = match number {
            ..=10 => None,
            21 => Some(json!(["files", "memory_updates"])),
            _ => Some(json!(["memory_updates"])),
        };
        assert_eq!(write(&mut client, number, ""), expected, "{number}");
    }
    client.ok("tars_log", json!({"text": "Done."}));
    assert_eq!(write(&mut client, 22, &"line\n".repeat(201)), Some(json!(["memory_lines"])));
}
