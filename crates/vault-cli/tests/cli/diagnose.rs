//! `check`, `health`, `links`, `show` and the set-up commands, through the real binary.

use std::process::Stdio;

use serde_json::json;

use crate::common::TestVault;

#[test]
fn check_shows_the_source_and_fails_on_errors() {
    let vault = TestVault::fixture("garden");
    let before = vault.contents();
    let run = vault.run(&["check"]);
    insta::assert_snapshot!(run.stdout);
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    assert_eq!(vault.run(&["check", "Pond.md"]).status, 0);
    assert_eq!(vault.contents(), before);
}

#[test]
fn check_has_formats_for_editors_and_ci() {
    let vault = TestVault::new([("sub/.obsidian/app.json", "{}"), ("sub/a,b.md", "é [[50%]]\n")]);
    let output = |format| vault.run(&["check", "sub/a,b.md", "--format", format]).stdout;
    insta::assert_snapshot!(["concise", "github", "json"].map(output).concat());
    let sarif: serde_json::Value = serde_json::from_str(&output("sarif")).unwrap();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(
        (&place["artifactLocation"]["uri"], &place["region"]["startColumn"]),
        (&json!("sub/a%2Cb.md"), &json!(3))
    );
}

#[test]
fn a_long_report_stays_short() {
    let links: String = (0..5000).map(|n| format!("[[gone {}]]\n", n % 2000)).collect();
    let vault = TestVault::new([("README.md", links)]);
    let text = vault.run(&["check"]).stdout;
    assert!(
        text.lines().count() < 300 && text.ends_with("5000 errors in 1 note (ROOT, layout plain)\n"),
        "{text}"
    );
    assert_eq!(vault.json(&["check"])["diagnostics"].as_array().unwrap().len(), 5000);

    let mut reader = vault
        .command(&["check", "--format", "concise"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(reader.stdout.take());
    let closed = reader.wait_with_output().unwrap();
    assert_eq!((closed.status.code(), closed.stderr.len()), (Some(1), 0));
}

#[test]
fn a_baseline_fails_only_on_new_findings() {
    let vault = TestVault::new([("README.md", "[[old]]\n"), ("keep.json", "{}")]);
    let check = |more: &[&str]| vault.run(&[&["check", "--baseline", "known.json"], more].concat()).status;
    assert_eq!(check(&[]), 0);
    insta::assert_snapshot!(vault.read("known.json"));
    vault.write("README.md", "A new first line.\n\n[[old]]\n");
    assert_eq!(check(&[]), 0);
    vault.write("README.md", "[[old]] [[old]] [[new]]\n");
    assert_eq!(vault.json(&["check", "--baseline", "known.json"])["summary"]["errors"], 2);
    assert_eq!([check(&[]), check(&["--update-baseline"]), check(&[])], [1, 0, 0]);
    assert_eq!(vault.run(&["check", "--baseline", "keep.json", "--update-baseline"]).status, 2);
    assert_eq!(vault.read("keep.json"), "{}");
}

#[test]
fn what_cannot_run_says_why() {
    let vault = TestVault::new([("a.md", ""), ("bad/vaultmd.yaml", "rulez: {}")]);
    let commands: [&[&str]; 8] = [
        &["check", "--vault", "nowhere"],
        &["check", "nowhere"],
        &["check", "--vault", "a.md"],
        &["check", "bad"],
        &["check", "--select", "broken-lnk"],
        &["health", "--layout", "tars"],
        &["show", "b"],
        &["check", "--nonsense"],
    ];
    let report = commands.map(|command| {
        let run = vault.run(command);
        let error = &vault.json(command)["error"];
        assert!(
            run.status == 2
                && run.stdout.is_empty()
                && run.stderr.contains(error["message"].as_str().unwrap()),
            "{run:?}"
        );
        format!("{}: {}", error["code"], error["message"])
    });
    insta::assert_snapshot!(report.join("\n"));
}

#[test]
fn finds_the_root_from_anywhere() {
    let vault = TestVault::fixture("garden");
    let below = vault
        .finish(vault.command(&["--json", "check", "Tomatoes.md"]).current_dir(vault.root.join("Plants")));
    assert!(
        below.stdout.starts_with(r#"{"root":"ROOT","#) && below.stdout.contains("Plants/Tomatoes.md"),
        "{below:?}"
    );

    // Without a marker, a file's links are still read from the current folder, and a folder is its own root.
    let unmarked = TestVault::new([("sub/a.md", "[[b]]"), ("b.md", "")]);
    assert_eq!([unmarked.run(&["check", "sub/a.md"]).status, unmarked.run(&["check", "sub"]).status], [0, 1]);
}

#[test]
fn health_grades_and_saves() {
    let vault = TestVault::fixture("garden");
    for (path, _) in vault.contents() {
        vault.touch(&path);
    }
    let run = vault.run(&["health", "--mode", "full"]);
    insta::assert_snapshot!(run.stdout);
    assert_eq!(run.status, 1);
    for action in vault.json(&["health"])["actions"].as_array().unwrap() {
        let command = action["command"].as_str().unwrap().replacen("vaultmd", "\"$0\"", 1);
        let mut shell = std::process::Command::new("sh");
        let run = vault
            .finish(shell.args(["-c", &command, env!("CARGO_BIN_EXE_vaultmd")]).current_dir(&vault.root));
        assert!(run.status < 2, "{command}: {run:?}");
    }
    let before = vault.contents();
    assert_eq!(vault.json(&["health", "--save", "--dry-run"])["dry_run"], true);
    assert_eq!(vault.contents(), before);
    assert_eq!(vault.json(&["health", "--save"])["saved"], "health-reports/2031-06-15-report.md");
    assert!(vault.read("health-reports/2031-06-15-report.md").contains("## Links: FAIL"));
}

#[test]
fn dates_and_renames_come_from_git() {
    let vault = TestVault::new([
        ("old.md", "One."),
        ("edited.md", "Two."),
        ("Before.md", "Three."),
        ("README.md", "[[Before]]"),
    ]);
    vault.git("2031-01-01", &["init", "-q"]);
    vault.git("2031-01-01", &["add", "."]);
    vault.git("2031-01-01", &["commit", "-qm", "first"]);
    vault.git("2031-06-10", &["mv", "Before.md", "Since then.md"]);
    vault.git("2031-06-10", &["commit", "-qm", "rename"]);
    vault.write("edited.md", "Two, and not yet committed.");
    for path in ["old.md", "edited.md", "Since then.md"] {
        vault.touch(path);
    }
    let report = vault.json(&["check", "--select", "stale-note,broken-link"]);
    let found = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| format!("{} {} {}\n", found["path"], found["message"], found["fix"]["title"]));
    insta::assert_snapshot!(found.collect::<String>());
}

/// A repository of `commits`, `gap` seconds apart and ending on 14 June. `change` gives each one's change, in the
/// words of `git fast-import`, or none for an edit of `busy.md`.
#[expect(clippy::unwrap_used, reason = "this helper is test code too")]
fn history(vault: &TestVault, commits: usize, gap: usize, change: impl Fn(usize) -> Option<String>) {
    vault.git("2031-01-01", &["init", "-q", "-b", "main"]);
    let commit = |n: usize| {
        let time = 1_939_204_800 - (commits - 1 - n) * gap;
        let change = change(n).unwrap_or_else(|| writing("busy.md", &n.to_string()));
        format!("commit refs/heads/main\ncommitter T <t@example.com> {time} +0000\ndata 0\n{change}\n")
    };
    vault.write(".git/stream", (0..commits).map(commit).collect::<String>());
    let stream = std::fs::File::open(vault.root.join(".git/stream")).unwrap();
    let mut import = std::process::Command::new("git");
    assert_eq!(vault.finish(import.arg("fast-import").stdin(stream).current_dir(&vault.root)).status, 0);
    vault.git("2031-01-01", &["reset", "-q", "--hard"]);
}

fn writing(path: &str, text: &str) -> String {
    format!("M 644 inline {path}\ndata {}\n{text}\n", text.len())
}

#[test]
fn a_long_history_is_read_only_as_far_as_it_matters() {
    let vault = TestVault::new([("vaultmd.yaml", "")]);
    history(&vault, 300, 86_400, |n| (n == 0).then(|| writing("old.md", "Old.")));
    let found = vault.run(&["check", "--select", "stale-note", "--format", "concise"]).stdout;
    assert!(found.starts_with("old.md:1:1: warning[stale-note]: unchanged for at least 201 days, with 0 incoming links\n1 warning"), "{found}");

    // The archive's limits are its own.
    vault.write("vaultmd.yaml", "tiers: {brief: 10}\ndefault_tier: brief\nfolders: {archive: [attic]}");
    let swept = vault.run(&["archive", "--dry-run"]);
    assert!(swept.stdout.contains("300 days"), "{swept:?}");
}

#[test]
fn a_busy_history_is_read_a_day_at_a_time() {
    let vault = TestVault::new([("vaultmd.yaml", "thresholds: {stale_days: 10}")]);
    // Forty commits a day, for fifteen days.
    history(&vault, 600, 2160, |n| match n {
        0 => Some(
            writing("first.md", "First.")
                + &writing("draft.md", "A draft.")
                + &writing("README.md", "[[draft]]"),
        ),
        150 => Some(writing("later.md", "Later.")),
        400 => Some("R draft.md final.md".into()),
        _ => None,
    });
    let found = vault.run(&["check", "--select", "stale-note", "--format", "concise"]).stdout;
    insta::assert_snapshot!(found, @"
    final.md:1:1: warning[stale-note]: unchanged for at least 12 days, with 0 incoming links
    first.md:1:1: warning[stale-note]: unchanged for at least 12 days, with 0 incoming links
    later.md:1:1: warning[stale-note]: unchanged for at least 12 days, with 0 incoming links
    3 warnings in 5 notes (ROOT, layout plain)
    ");
    assert!(vault.run(&["check"]).stdout.contains("git shows that it was renamed to `final.md`"));
    vault.write("vaultmd.yaml", "thresholds: {stale_days: 14}");
    let found = vault.run(&["check", "--select", "stale-note", "--format", "concise"]).stdout;
    insta::assert_snapshot!(found, @"
    final.md:1:1: warning[stale-note]: unchanged for 16 days, with 0 incoming links
    first.md:1:1: warning[stale-note]: unchanged for 16 days, with 0 incoming links
    2 warnings in 5 notes (ROOT, layout plain)
    ");
}

#[test]
fn show_and_links_describe_notes() {
    let vault = TestVault::fixture("garden");
    insta::assert_snapshot!(
        vault.run(&["show", "[[the heap]]"]).stdout + &vault.run(&["links", "--broken"]).stdout
    );
}

#[test]
fn a_note_cannot_command_the_terminal_or_ci() {
    let vault = TestVault::new([(
        "::error::x\n::warning::y.md",
        "---\nk: \"\\e[2J\"\n---\n[[\u{1b}]0;t\u{7} ##[group] ::x]]",
    )]);
    let commands: [&[&str]; 5] = [
        &["check"],
        &["check", "--format", "concise"],
        &["health"],
        &["links"],
        &["show", "::error::x\n::warning::y"],
    ];
    for command in commands {
        let text = vault.run(command).stdout;
        assert!(
            text.contains("::x") && !text.contains(['\u{1b}', '\u{7}']) && !text.contains("##["),
            "{text}"
        );
        assert!(text.lines().all(|line| !line.trim_start().starts_with("::")), "{text}");
    }
    assert!(
        vault
            .run(&["check", "--format", "github"])
            .stdout
            .lines()
            .all(|line| line.contains(" file=%3A%3Aerror"))
    );
}

#[test]
fn set_up_commands_work() {
    let vault = TestVault::new([
        (".arscontexta", ""),
        ("notes/a.md", "---\nk: 1\n---"),
        ("notes/b.md", "---\nk: 2\n---"),
    ]);
    let before = vault.json(&["check"]);
    assert_eq!([vault.run(&["init"]).status, vault.run(&["init"]).status], [0, 2]);
    assert!(vault.read("vaultmd.yaml").contains("\nlayout: ars-contexta\n"));
    assert_eq!(vault.json(&["check"]), before);
    assert!(vault.run(&["schema", "infer"]).stdout.contains("k: {type: number}"));
    assert!(vault.run(&["rules", "orphan"]).stdout.starts_with("orphan (warning)\n\nNo other note"));
    assert!(vault.run(&["completions", "zsh"]).stdout.starts_with("#compdef vaultmd"));
}
