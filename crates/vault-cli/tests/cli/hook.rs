//! `vaultmd hook`.

use serde_json::{Value, json};

use crate::common::{Run, TestVault};

fn hook(vault: &TestVault, arguments: &[&str], event: impl AsRef<[u8]>) -> Run {
    let file = vault.root.with_file_name("event");
    std::fs::write(&file, event).unwrap();
    let mut command = vault.command(&[&["hook"], arguments].concat());
    let run =
        vault.finish(command.env_remove("CLAUDE_PROJECT_DIR").stdin(std::fs::File::open(file).unwrap()));
    assert_eq!(run.status, 0, "{run:?}");
    run
}

fn written(vault: &TestVault, path: &str) -> String {
    let input = json!({"file_path": vault.root.join(path)});
    json!({"hook_event_name": "PostToolUse", "tool_name": "Write", "cwd": vault.root, "tool_input": input})
        .to_string()
}

fn context(run: &Run, event: &str) -> String {
    let answer: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(answer.as_object().unwrap().len(), 1, "{answer}");
    assert_eq!(answer["hookSpecificOutput"]["hookEventName"], event);
    answer["hookSpecificOutput"]["additionalContext"].as_str().unwrap().to_owned()
}

#[test]
fn other_agents_events_are_answered_in_their_own_form() {
    let vault = TestVault::new([("a.md", "[[gone]] [[b]]"), ("b.md", "[[a]]")]);
    let answer = |name: &str, tool: &str, input: Value| {
        let event =
            json!({"hook_event_name": name, "tool_name": tool, "cwd": vault.root, "tool_input": input});
        hook(&vault, &[], event.to_string())
    };
    let patch =
        json!({"command": "*** Begin Patch\n*** Update File: b.md\n*** Add File: a.md\n*** End Patch"});
    assert!(context(&answer("PostToolUse", "apply_patch", patch), "PostToolUse").contains("`gone`"));
    assert!(
        context(&answer("AfterTool", "replace", json!({"file_path": "a.md"})), "AfterTool")
            .contains("`gone`")
    );
    let cursor = answer("postToolUse", "Write", json!({"file_path": "a.md"})).stdout;
    assert!(
        serde_json::from_str::<Value>(&cursor).unwrap()["additional_context"].to_string().contains("`gone`")
    );
}

#[test]
fn only_the_written_note_is_reported() {
    let vault =
        TestVault::new([("sub/a.md", "[[Clay]]\n[[Clya]]"), ("Clay.md", "[[a]]"), ("other.md", "[[gone]]")]);
    assert_eq!(
        context(&hook(&vault, &[], written(&vault, "sub/a.md")), "PostToolUse"),
        "vaultmd found 1 problem in sub/a.md, which was saved as written:\n\
         - line 2: error[broken-link]: no note named `Clya` (did you mean `Clay.md`?)"
    );
    assert_eq!(hook(&vault, &[], written(&vault, "Clay.md")).stdout, "");
    assert!(hook(&vault, &[], r#"{"tool_input": {"file_path": "other.md"}}"#).stdout.contains("`gone`"));
}

#[test]
fn no_input_makes_it_fail_or_write() {
    let vault = TestVault::new([("a.md", "[[gone]]"), ("a.rs", "[[gone]]"), ("sub/b.md", "")]);
    let before = vault.contents();
    let broken = written(&vault, "a.md");
    let events = [
        String::new(),
        "[1]".into(),
        "{".repeat(1000),
        r#"{"tool_input": {"file_path": 3}}"#.into(),
        r#"{"tool_input": {"file_path": "a\u0000.md"}}"#.into(),
        written(&vault, "a.rs"),
        written(&vault, "absent.md"),
        broken.replace("PostToolUse", "PreToolUse"),
        broken.replace("Write", "Read"),
    ];
    for event in events {
        assert_eq!(hook(&vault, &[], &event).stdout, "", "{event}");
    }
    assert!(hook(&vault, &[], b"\xFF\xFE").stderr.contains("not JSON"));
    assert_eq!(hook(&vault, &["--vault", "sub"], &broken).stdout, "");
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_check_that_cannot_run_is_not_taken_for_a_clean_note() {
    let vault = TestVault::new([("a.md", ""), ("vaultmd.yaml", "layuot: plain")]);
    assert!(
        context(&hook(&vault, &[], written(&vault, "a.md")), "PostToolUse")
            .starts_with("vaultmd could not check")
    );
    assert!(hook(&vault, &["--start"], "").stderr.contains("layuot"));
}

#[test]
fn a_long_report_is_cut() {
    let links: String = (0..50).map(|number| format!("[[{number}{}]]\n", "x".repeat(900))).collect();
    let vault = TestVault::new([("a.md", links)]);
    let text = context(&hook(&vault, &[], written(&vault, "a.md")), "PostToolUse");
    assert!(text.len() < 10_000 && text.ends_with("shows 30 more."), "{text}");
}

#[test]
fn a_session_starts_with_the_signals() {
    let vault = TestVault::new([
        ("a.md", "[[b]] [[gone]]"),
        ("b.md", "[[a]]"),
        ("vaultmd.yaml", "thresholds: {stale_days: 100000}"),
    ]);
    let text = "vaultmd: 2 notes, layout plain. Maintenance is due:\n- broken-links: 1 (threshold 1); mend the broken links\n";
    assert_eq!(hook(&vault, &["--start"], "").stdout, text);
    assert_eq!(context(&hook(&vault, &[], r#"{"hook_event_name": "SessionStart"}"#), "SessionStart"), text);
    vault.write("a.md", "[[b]]");
    assert!(hook(&vault, &["--start"], "").stdout.ends_with("No maintenance signal is raised.\n"));
}
