//! TARS's extensions, and what they own.

use serde_json::json;

use super::{Client, each, workspace};
use crate::common::TestVault;

const BOARD: &str =
    "id: board\nname: Board\nversion: 1.0.0\ntars_extension_version: 1\ntype: provider-adapter
capabilities: [tasks]\napplies_to: {skills: [tasks]}\nentrypoints: {instructions: how.md}
provider: {name: Trellis, detection: {tool_name_patterns: ['trellis_.*card']}}
safety: {requires_review: true}
owns: {enforcement: fail_closed, workspace_paths: [tasks/**, inbox/processing/card*], tags: [board/*]}\n";
const REGISTRY: &str = "_system/extensions.yaml";
const MANIFEST: &str = "extensions/board/extension.yaml";

fn board() -> TestVault {
    workspace(&[
        (REGISTRY, "version: 1\n# Ours.\nextensions:\n  board: {enabled: true, path: extensions/board}\n"),
        (MANIFEST, BOARD),
        ("extensions/board/how.md", "Use the bóard.\n"),
        ("tasks/call.md", "Ask [[Hall]] and [[bo-li]].\n"),
        ("memory/Hall.md", "By [[bo-li]].\n"),
        ("memory/people/Bo Li.md", ""),
        ("memory/card.md", "---\ntags: ['#board/card']\n---\n"),
        ("inbox/pending/card.txt", "A card.\n"),
    ])
}

#[test]
fn no_tool_writes_what_an_extension_owns() {
    let vault = board();
    let (mut client, before) = (Client::of(&vault), vault.contents());
    let (path, tag) = ("path:tasks/**", "tag:board/*");
    for (tool, arguments, operation, matched_by) in [
        ("append_note", json!({"file": "call", "content": "x", "dry_run": true}), "append_note", path),
        ("write_note_from_content", json!({"path": "tasks/a/b"}), "create_note", path),
        ("create_note", json!({"path": "a", "frontmatter": {"tags": "x, board/y"}}), "create_note", tag),
        ("create_note", json!({"path": "memory/card", "overwrite": true}), "create_note", tag),
        ("update_frontmatter", json!({"file": "card", "updates": {"tags": null}}), "update_frontmatter", tag),
        ("move_note", json!({"src": "tasks/call", "dst": "memory/call"}), "move_note:source", path),
        ("move_note", json!({"src": "Hall", "dst": "tasks/Hall"}), "move_note:destination", path),
        // The link in the task would be rewritten.
        ("move_note", json!({"src": "Hall", "dst": "memory/Barn"}), "move_note", path),
        ("archive_note", json!({"file": "card", "force": true}), "archive_note", tag),
    ] {
        let refusal = client.call(tool, arguments, true);
        let keys = ["blocked", "extension_id", "capability", "operation", "matched_by"];
        assert_eq!(
            json!(keys.map(|key| &refusal[key])),
            json!([true, "board", "tasks", operation, matched_by])
        );
    }
    client.refuses("tars_claim", json!({}), "owned by the extension `board`");
    assert_eq!(vault.json(&["tars", "claim"])["error"]["code"], "refused");
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_script_passes_over_what_is_owned() {
    let vault = board();
    assert!(
        vault.run(&["tars", "heal-wikilinks", "--apply", "--focus", "tasks"]).stderr.contains("is owned")
    );
    vault.run(&["tars", "heal-wikilinks", "--apply"]);
    assert_eq!(vault.read("tasks/call.md"), "Ask [[Hall]] and [[bo-li]].\n");
    assert_eq!(vault.read("memory/Hall.md"), "By [[Bo Li]].\n");
}

#[test]
fn a_broken_extension_protects_and_a_disabled_one_does_not() {
    let vault = board();
    let (mut client, write) = (Client::of(&vault), json!({"file": "tasks/call", "content": "x"}));
    vault.write(MANIFEST, BOARD.replace("type: provider-adapter", "type: gadget"));
    client.refuses("append_note", write.clone(), "is owned");
    vault.write(REGISTRY, "extensions: [\n");
    client.refuses("append_note", write.clone(), "is owned");
    vault.write(REGISTRY, "extensions:\n  board: {enabled: false}\n");
    client.ok("append_note", write);
}

#[test]
fn extensions_are_listed_resolved_and_read() {
    let vault = board();
    vault.write("extensions/more/odd/extension.yaml", "id: odd\ncapabilities: tasks\n");
    let mut client = Client::of(&vault);
    client.ok("scaffold_extension", json!({"id": "my list: 2", "capability": "tasks", "enable": true}));
    assert!(vault.read(REGISTRY).contains("# Ours.\n"));
    let listed = client.ok("list_extensions", json!({}))["extensions"].take();
    assert_eq!(
        each(&listed, "path"),
        json!(["extensions/board", "extensions/my-list-2", "extensions/more/odd"])
    );
    assert_eq!(
        [each(&listed, "valid"), each(&listed, "registered")],
        [json!([true, true, false]), json!([true, true, false])]
    );
    let errors = client.ok("validate_extension", json!({"id": "odd"}))["errors"].to_string();
    assert!(errors.contains("`capabilities` must be a list"), "{errors}");
    client.refuses("validate_extension", json!({"id": "bord"}), "did you mean `board`");

    let tie = client.ok("resolve_extension", json!({"capability": "tasks"}));
    assert_eq!([&tie["ambiguous"], &tie["selected"]], [&json!(true), &json!(null)]);
    let request = json!({"capability": "tasks", "skill": "tasks", "provider": "trellis", "tool_names": ["Trellis_add_card"]});
    assert_eq!(each(&client.ok("resolve_extension", request)["matches"], "score"), json!([83, 40]));
    assert_eq!(client.ok("resolve_extension", json!({"skill": "meeting"}))["selected"]["id"], "my list: 2");

    let read = client.ok("read_extension", json!({"extension_id": "board", "max_chars": 10}));
    assert_eq!([&read["content"], &read["truncated"]], [&json!("Use the bó"), &json!(true)]);
    client.refuses("read_extension", json!({"id": "board", "file": "../../tasks/call.md"}), "unsafe-path");
    client.refuses("read_extension", json!({"id": "odd"}), "is registered");
    client.refuses("scaffold_extension", json!({"id": "board"}), "already-exists");
    client.refuses("scaffold_extension", json!({"id": "my-list-2", "overwrite": true}), "choose another id");
    client.refuses("scaffold_extension", json!({"id": ".."}), "cannot name a folder");
}

#[test]
fn installing_validates_first_and_keeps_what_it_replaces() {
    let vault = board();
    vault.write("extensions/board/notes.md", "Mine.\n");
    vault.write("inbox/new/extension.yaml", BOARD.replace("1.0.0", "2.0.0"));
    let (mut client, before) = (Client::of(&vault), vault.contents());
    let refusal = client.call("install_extension", json!({"source_path": "inbox/new"}), true);
    assert_eq!(refusal["errors"], json!(["`entrypoints.instructions` must be a file in its folder"]));
    client.refuses("install_extension", json!({"source_path": "../new"}), "into the workspace first");
    assert_eq!(vault.contents(), before);

    client.ok("install_extension", json!({"source_path": "extensions/board"}));
    assert_eq!(vault.read(MANIFEST), BOARD);
    vault.write("inbox/new/how.md", "New.\n");
    let done = client.ok("install_extension", json!({"source_path": "inbox/new"}));
    assert_eq!([&done["version"], &done["enabled"]], [&json!("2.0.0"), &json!(true)]);
    let files =
        ["extensions/board/how.md", "archive/extensions/board/how.md", "archive/extensions/board/notes.md"];
    assert_eq!(files.map(|file| vault.read(file)), ["New.\n", "Use the bóard.\n", "Mine.\n"]);
}
