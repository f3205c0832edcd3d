//! The commands that write, end to end.

use std::process::Stdio;

use serde_json::json;

use crate::common::{Run, TestVault};

fn garden() -> TestVault {
    TestVault::new([
        (".obsidian/app.json", "{}"),
        (
            "a.md",
            "---\ntags: x, z\nk: 1\n---\n# H\n[[Pond]] [[Raodmap]] [[Roadmpa]] #t\n\n- soon [expires: 2031-01-01]\n",
        ),
        ("wet/Pond.md", "Carp.\n"),
        ("Roadmap.md", "[[a#H]]\n"),
    ])
}

fn with_input(vault: &TestVault, arguments: &[&str], input: &str) -> Run {
    let file = vault.root.with_file_name("input");
    std::fs::write(&file, input).unwrap();
    vault.finish(vault.command(arguments).stdin(std::fs::File::open(file).unwrap()))
}

#[test]
fn each_command_previews_applies_and_is_undone() {
    let vault = garden();
    let before = vault.contents();
    for command in [
        "mv Pond Lake",
        "mv wet dry",
        "rename heading a H I",
        "rename tag t u",
        "rename property k l",
        "set a wet k -2",
        "set --add a k x",
        "unset a k",
        "new b --set k=v",
        "append a -x",
        "replace Pond --old Carp --new Pike",
        "replace a --heading H --new -x",
        "merge Pond Roadmap",
        "extract a --heading H --to c",
        "rm Pond --force",
        "daily --append x",
        "fix",
        "fix --suggested",
        "archive Pond",
        "archive --apply",
    ] {
        let words: Vec<_> = command.split(' ').collect();
        let preview = vault.json(&[&words[..], &["--dry-run"]].concat());
        assert!(preview["diff"].as_str().is_some_and(|diff| !diff.is_empty()), "{command}: {preview}");
        assert_eq!(vault.contents(), before, "{command}");
        assert_eq!(vault.json(&words)["changed"], preview["changed"], "{command}");
        assert_ne!(vault.contents(), before, "{command}");
        assert_eq!(vault.json(&["history"])["changes"][0]["title"], preview["title"]);
        assert_eq!(vault.json(&["undo"])["changed"], preview["changed"]);
        assert_eq!(vault.contents(), before, "{command}");
    }
    assert_eq!(vault.run(&["undo"]).status, 0);
}

#[test]
fn twenty_parallel_sets_all_land() {
    let vault = TestVault::new([("a.md", "Body\n")]);
    let start = |n| {
        vault.command(&["set", "a", &format!("k{n}"), &format!("{n}")]).stdout(Stdio::null()).spawn().unwrap()
    };
    for mut child in (0..20).map(start).collect::<Vec<_>>() {
        assert!(child.wait().unwrap().success());
    }
    let wanted: serde_json::Map<_, _> = (0..20).map(|n| (format!("k{n}"), json!(n))).collect();
    assert_eq!(vault.json(&["show", "a"])["properties"], json!(wanted));
    assert!(vault.read("a.md").ends_with("---\nBody\n"));
}

#[test]
fn values_read_back_as_given() {
    let vault = garden();
    for (words, value) in [
        (&["3"][..], json!(3)),
        (&["true"], json!(true)),
        (&["007"], json!("007")),
        (&["1.50"], json!("1.50")),
        (&["null"], json!("null")),
        (&["a: b #c"], json!("a: b #c")),
        (&["3", "--as", "text"], json!("3")),
        (&["a, [[B]]", "--as", "list"], json!(["a", "[[B]]"])),
        (&[r#"{"x": [1]}"#, "--as", "json"], json!({"x": [1]})),
    ] {
        vault.run(&[&["set", "a", "k"], words].concat());
        assert_eq!(vault.json(&["show", "a"])["properties"]["k"], value);
    }
}

#[test]
fn mv_reads_both_paths_from_the_current_folder() {
    let vault = garden();
    let from_wet = |words: &[&str]| vault.finish(vault.command(words).current_dir(vault.root.join("wet")));
    assert_eq!(from_wet(&["mv", "Pond.md", "Lake.md"]).status, 0);
    assert_eq!(from_wet(&["mv", "Lake.md", "../../Lake.md"]).status, 2);
    assert_eq!(from_wet(&["mv", "Lake.md", "../dry/"]).status, 0);
    assert_eq!(vault.read("dry/Lake.md"), "Carp.\n");
}

#[test]
fn a_note_wins_over_the_folder_of_its_name() {
    let vault = TestVault::new([("Plan.md", ""), ("Plan/step.md", "")]);
    vault.run(&["append", "Plan", "x"]);
    vault.run(&["set", "Plan", "k", "v"]);
    assert_eq!([vault.read("Plan.md"), vault.read("Plan/step.md")], ["---\nk: v\n---\nx\n", ""]);
}

#[test]
fn interactive_fix_applies_what_is_approved() {
    let vault = garden();
    let run = with_input(&vault, &["fix", "--interactive"], "what\nn\ny\n");
    assert!(run.stderr.contains("(2/2) Apply it?"), "{run:?}");
    assert!(
        vault.read("a.md").starts_with("---\ntags: [x, z]\nk: 1\n---\n# H\n[[Pond]] [[Raodmap]] [[Roadmap]]")
    );
}

#[test]
fn undo_needs_no_valid_settings() {
    let vault = garden();
    with_input(&vault, &["append", "Pond", "-"], "Tench.");
    assert_eq!(vault.read("wet/Pond.md"), "Carp.\nTench.\n");
    vault.write("vaultmd.yaml", "layout: [");
    assert_eq!(vault.run(&["undo"]).status, 0);
    assert_eq!(vault.read("wet/Pond.md"), "Carp.\n");
}

#[test]
fn says_what_it_did() {
    let vault = garden();
    let commands =
        ["archive", "mv Pond Lake", "fix", "new b --body [[Gone]]", "new b", "set a k", "history", "undo"];
    let said = commands.map(|command| {
        let run = vault.run(&command.split(' ').collect::<Vec<_>>());
        format!("$ {command} ({})\n{}{}", run.status, run.stdout, run.stderr)
    });
    insta::assert_snapshot!(said.concat(), @"
    $ archive (0)
    Expired lines, kept in archive/expired/Expired 2031-06-15.md
      a.md:8  - soon [expires: 2031-01-01]

    Dry run: archive 0 stale notes and 1 expired line (2 paths would change)
    Looked at 3 notes, 0 pinned. --apply carries this out, and --dry-run shows the diff.
    $ mv Pond Lake (0)
    Done: move `wet/Pond.md` to `wet/Lake.md` (3 paths changed)
      a.md
      wet/Lake.md
      wet/Pond.md
    1 link rewritten.
    $ fix (0)
    a.md:2  misread-property  make it a list
    Done: fix 1 finding (1 path changed)
      a.md
    2 suggestions left: review with --interactive, or take all with --suggested.
    $ new b --body [[Gone]] (0)
    Done: create `b.md` (1 path changed)
      b.md
    b.md:1:1: error[broken-link]: no note named `Gone`
    $ new b (2)
    error: `b.md` already exists, and is never overwritten; choose another name
    $ set a k (2)
    error: `set` takes a note, a key and a value, as in: vaultmd set Plan status done
    $ history (0)
    3  2031-06-15T12:00:00+00:00  1 path   create `b.md`
    2  2031-06-15T12:00:00+00:00  1 path   fix 1 finding
    1  2031-06-15T12:00:00+00:00  3 paths  move `wet/Pond.md` to `wet/Lake.md`
    $ undo (0)
    Done: undo: create `b.md` (1 path changed)
      b.md
    ");
}

#[test]
fn an_agent_reads_and_then_replaces_what_has_not_changed() {
    let vault = TestVault::new([("a.md", "# H\n- [ ] dig\n\t- deep\n"), ("b.md", "B\n")]);
    let read = vault.json(&["read", "a", "b"]);
    assert_eq!((&read["text"], &read["also"][0]["text"]), (&json!(vault.read("a.md")), &json!("B\n")));
    let replace =
        ["replace", "a", "--old", "deep", "--new", "wide", "--if-hash", read["hash"].as_str().unwrap()];
    assert!(vault.run(&[&replace[..], &["--dry-run"]].concat()).stdout.contains("+\t- wide\n"));
    assert_eq!(vault.run(&["tasks", "a", "--tick", "dig"]).status, 0);
    assert_eq!(vault.json(&replace)["error"]["code"], "stale-plan");
    assert_eq!(vault.json(&["tasks", "--status", "done"])["tasks"][0]["line"], 2);
}

#[test]
fn strict_refuses_a_change_that_would_skip_a_file() {
    let vault = garden();
    vault.write("binary.md", [0, 0, 0, 1, 0]);
    assert_eq!(vault.json(&["mv", "Pond", "Lake", "--strict"])["error"]["code"], "refused");
    assert_eq!(vault.json(&["mv", "Pond", "Lake"])["skipped"][0]["path"], "binary.md");
}
