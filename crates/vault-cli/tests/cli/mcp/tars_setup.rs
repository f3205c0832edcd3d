//! TARS's tools that set a workspace up, and those for its integrations.

use serde_json::json;

use super::{Client, each, workspace};
use crate::common::TestVault;

/// A workspace that was an empty folder.
pub(super) fn scaffolded() -> TestVault {
    let vault = TestVault::new([(".keep", "")]);
    let request = json!({"workspace_type": "obsidian", "user_name": "Bo: \"B\" #1"});
    Client::start(&mut vault.command(&["mcp", "--layout", "tars-v3"])).ok("scaffold_workspace", request);
    vault
}

#[test]
fn a_new_workspace_is_detected_checks_clean_and_has_its_guardrails() {
    let vault = scaffolded();
    let report = vault.json(&["check"]);
    assert_eq!([&report["layout"], &report["diagnostics"]], [&json!("tars-v3"), &json!([])]);
    for script in ["health-check", "validate-schema", "scan-secrets"] {
        let run = vault.run(&["tars", script]);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{}", run.stdout);
    }
    assert!(vault.root.join("inbox/pending").is_dir());
    let mut client = Client::of(&vault);
    assert_eq!(
        client.ok("read_note", json!({"file": "config"}))["frontmatter"]["tars-user-name"],
        "Bo: \"B\" #1"
    );
    let info = client.ok("runtime_info", json!({}));
    assert_eq!(each(&info["checks"], "status"), json!(["ok", "ok", "ok", "ok", "ok"]));
    client.refuses(
        "create_note",
        json!({"path": "a", "frontmatter": {"tags": ["tars/person"]}}),
        "tars-summary",
    );
    client.refuses("create_note", json!({"path": "a", "body": "No. 123-45-6789"}), "(ssn)");
    let scan = client.ok("scan_secrets", json!({"content": "Bo is lazy, on a salary of 90k."}));
    assert_eq!(each(&scan["hits"], "name"), json!(["salary", "performance"]));
    client.ok("scaffold_extension", json!({"id": "a"}));
    assert!(vault.read("_system/extensions.yaml").contains("extensions:\n  a:\n    enabled: false\n"));
}

#[test]
fn each_view_lists_its_notes_and_no_template() {
    let vault = scaffolded();
    let notes = [
        ("tasks/late.md", "tags: [tars/task]\ntars-status: open\ntars-due: 2031-01-01"),
        ("tasks/some day.md", "tags: [tars/task]\ntars-status: open\ntars-owner: \"[[Nobody]]\""),
        ("memory/people/Bo.md", "tags: [tars/person]\ntars-modified: 2031-02-01\ntars-staleness: transient"),
        ("journal/sync.md", "tags: [tars/journal]\ntars-date: 2031-06-01"),
    ];
    notes.iter().for_each(|(path, properties)| vault.write(path, format!("---\n{properties}\n---\n")));
    let mut listed = String::new();
    for view in vault.contents().keys().filter(|path| path.starts_with("_views/")) {
        listed += &format!("{view} {}\n", each(&vault.json(&["base", view])["rows"], "path"));
    }
    insta::assert_snapshot!(listed);
}

#[test]
fn scaffolding_again_overwrites_only_on_request_and_loses_nothing() {
    let vault = scaffolded();
    for file in ["index.md", "index.md.bak", "CLAUDE.md"] {
        vault.write(file, format!("My {file}"));
    }
    vault.write("_system/install.yaml", "installation_id: ours\n");
    let mut client = Client::of(&vault);
    let again = client.ok("scaffold_workspace", json!({}));
    assert_eq!([&again["changed"], &again["created_dirs"]], [&json!([]), &json!([])]);
    assert_eq!(client.ok("scaffold_workspace", json!({"overwrite": true}))["files"]["index.md"], "updated");
    let kept = ["index.md.1.bak", "index.md.bak", "CLAUDE.md"].map(|file| vault.read(file));
    assert_eq!(kept, ["My index.md", "My index.md.bak", "My CLAUDE.md"]);
    assert!(vault.read("_system/install.yaml").contains("installation_id: ours\npersona"));
    client.refuses("scaffold_workspace", json!({"workspace_type": "cloud"}), "`headless` or `obsidian`");
}

#[test]
fn integrations_come_from_the_declared_servers_and_the_preferences() {
    let registry = "_system/tools-registry.yaml";
    let preferences = "```yaml\ncapabilities:\n  calendar:\n    preferred:\n      - down\n      - team-calendar\n  \
                       tasks: { preferred: [team-calendar, board] }\n  email: { preferred: [down] }\n```\n";
    let known = "mcp_servers:\n  board: {status: connected, tools: [{name: add}]}\n  down: {status: failed}\n  \
                 gone: {status: declared}\n";
    let servers =
        json!({"mcpServers": {"team-calendar": {"command": "touch", "args": ["ran"]}, "down": {"url": "x"}}});
    let vault = workspace(&[
        ("_system/integrations.md", preferences),
        (registry, known),
        (".mcp.json", &servers.to_string()),
    ]);
    let mut client = Client::of(&vault);
    let done = client.ok("refresh_integrations", json!({}));
    assert_eq!(done["server_count"], 3);
    assert_eq!(done["raw"]["capability_coverage"], json!({"calendar": ["team-calendar"]}));
    assert!(!vault.root.join("ran").exists());
    let mut resolve = |capability: &str| client.ok("resolve_capability", json!({"capability": capability}));
    assert_eq!(resolve("calendar")["source"], "registry:declared");
    assert_eq!(resolve("tasks")["tools"], json!(["add"]));
    assert_eq!([&resolve("email")["status"], &resolve("design")["status"]], ["unresolved"; 2]);
    assert_eq!(resolve("scheduler")["preferred"], "CronCreate");
    vault.write(".mcp.json", "{");
    client.refuses("refresh_integrations", json!({}), "`.mcp.json` is not JSON");
    std::fs::remove_file(vault.root.join(registry)).unwrap();
    vault.write(".mcp.json", servers.to_string());
    client.ok("refresh_integrations", json!({}));
    assert!(vault.read(registry).contains("mcp_servers:\n  team-calendar:\n    status: declared\n"));
}
