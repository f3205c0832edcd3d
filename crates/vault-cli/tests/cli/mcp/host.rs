//! Operations that act on the host.

use serde_json::json;

use super::{Client, each};
use crate::common::TestVault;

#[test]
fn worktrees_are_offered_on_request() {
    let vault = TestVault::new([("a.md", "")]);
    for line in ["init -b main", "add .", "commit -m First"] {
        vault.git("2031-06-01", &line.split(' ').collect::<Vec<_>>());
    }
    let offered = ["mcp", "--tools", "worktree_new,worktree_list,worktree_complete"];
    let names = |arguments: &[&str]| {
        let names = Client::start(&mut vault.command(arguments)).names();
        names.into_iter().filter(|name| name.starts_with("worktree")).collect::<Vec<_>>()
    };
    assert_eq!(names(&["mcp"]), [""; 0]);
    assert_eq!(names(&[&offered[..], &["--read-only"]].concat()), ["worktree_list"]);

    let mut client = Client::start(&mut vault.command(&offered));
    let folder = vault.root.with_file_name("vault--t");
    client.ok("worktree_new", json!({"task": "t", "dry_run": true}));
    assert!(!folder.exists());
    client.ok("worktree_new", json!({"task": "t"}));
    assert_eq!(each(&client.ok("worktree_list", json!({}))["worktrees"], "task"), json!([null, "t"]));
    client.refuses("worktree_new", json!({"task": "t"}), "already-exists");
    client.ok("worktree_complete", json!({"task": "t"}));
    assert!(!folder.exists());
}

#[test]
fn history_is_offered_on_request() {
    let vault = TestVault::new([("a.md", "")]);
    let mut client = Client::start(&mut vault.command(&["mcp", "--tools", "history"]));
    for path in ["b.md", "c.md"] {
        client.ok("create_note", json!({"path": path}));
    }
    let history = client.ok("history", json!({"limit": 1}));
    assert_eq!((each(&history["changes"], "changed"), &history["total"]), (json!([["c.md"]]), &json!(2)));
}
