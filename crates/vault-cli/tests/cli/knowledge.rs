//! A project's `.agents/knowledge`, end to end.

use serde_json::{Value, json};

use crate::common::{NOW, TestVault};

const MANIFEST: &str = ".agents/knowledge/manifest.json";

/// The fixture in a repository. `gauge/` changed after its domain was verified, and `alert/` lately.
fn project() -> TestVault {
    let vault = TestVault::fixture("agents-knowledge");
    vault.git("2031-01-10", &["init", "-q"]);
    commit(&vault, "2031-01-10");
    for (file, date) in [("gauge/clock.go", "2031-03-05"), ("alert/send.go", "2031-06-03")] {
        vault.write(file, vault.read(file) + "\n// Reviewed.\n");
        commit(&vault, date);
    }
    vault
}

fn commit(vault: &TestVault, date: &str) {
    vault.git(date, &["add", "-A"]);
    vault.git(date, &["commit", "-qm", "Change"]);
}

/// Runs a `knowledge` command that must succeed.
fn ok(vault: &TestVault, arguments: &[&str]) -> String {
    let run = vault.run(&[&["knowledge"], arguments].concat());
    assert_eq!(run.status, 0, "{run:?}");
    run.stdout
}

/// Runs one that must be refused and change nothing, and gives the reason.
fn refused(vault: &TestVault, arguments: &[&str]) -> String {
    let before = vault.contents();
    let run = vault.run(&[&["knowledge"], arguments].concat());
    assert_eq!(run.status, 2, "{run:?}");
    assert!(vault.contents() == before);
    run.stderr
}

fn manifest(vault: &TestVault) -> Value {
    serde_json::from_str(&vault.read(MANIFEST)).unwrap()
}

#[test]
fn init_makes_a_sound_knowledge_base_once() {
    let vault =
        TestVault::new([("src/main.rs", ""), ("Cargo.toml", ""), ("Makefile", "CC := cc\nlint: src\n")]);
    assert!(refused(&vault, &["health"]).contains("knowledge init"));
    insta::assert_snapshot!(ok(&vault, &["init"]));
    assert_eq!(manifest(&vault)["project"], json!({"name": "vault", "initialized_from": "existing"}));
    assert!(vault.read("AGENTS.md").contains("- `cargo test`\n- `make lint`\n\n"));
    let check = vault.json(&["check"]);
    assert_eq!((&check["layout"], &check["diagnostics"]), (&json!("agents-knowledge"), &json!([])));
    let audit = vault.json(&["knowledge", "audit"]);
    assert_eq!((&audit["rating"], &audit["points"]), (&json!("good"), &json!(10)));
    assert_eq!(vault.json(&["knowledge", "health"])["score"], 100);
    assert_eq!(vault.json(&["knowledge", "init"])["changed"], json!([]));
    vault.run(&["undo"]);
    assert_eq!(vault.contents().len(), 3);
}

#[test]
fn init_only_adds_to_instructions_and_only_when_asked() {
    let (own, closing) = ("# Ours\r\n\r\n## Session Start\r\n\r\nSay hello.\r\n", "\r\n<!-- end -->\r\n");
    let vault = TestVault::new([("AGENTS.md", [own, closing].concat())]);
    assert!(ok(&vault, &["init"]).contains("--augment"));
    assert_eq!(vault.read("AGENTS.md"), [own, closing].concat());
    assert_eq!(manifest(&vault)["project"]["initialized_from"], "empty");
    assert_eq!(vault.run(&["knowledge", "health", "--mode", "quick"]).status, 1);

    ok(&vault, &["init", "--augment"]);
    let text = vault.read("AGENTS.md");
    let added = text.strip_prefix(own).unwrap().strip_suffix(closing).unwrap();
    let headings: Vec<_> = added.split("\r\n").filter(|line| line.starts_with("## ")).collect();
    assert_eq!(headings, ["## CODING DISCIPLINE", "## POST-TASK CHECKLIST", "## SELF-EVOLUTION RULES"]);
    ok(&vault, &["health", "--mode", "quick"]);
    assert_eq!(vault.json(&["knowledge", "init", "--augment"])["changed"], json!([]));
}

#[cfg(unix)]
#[test]
fn the_hooks_note_a_session_and_speak_up_when_upkeep_is_due() {
    let vault = project();
    ok(&vault, &["init"]);
    let tools = std::path::Path::new(env!("CARGO_BIN_EXE_vaultmd")).parent().unwrap();
    let hook = |name: &str| {
        let mut command = std::process::Command::new("sh");
        let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
        command.arg(vault.root.join(".agents/hooks").join(name)).env("PATH", path).env("VAULTMD_NOW", NOW);
        vault.finish(&mut command)
    };
    let said: serde_json::Value = serde_json::from_str(&hook("stop.sh").stdout).unwrap();
    assert!(said["decision"] == "block" && said["reason"].to_string().contains("knowledge evolve"), "{said}");
    ok(&vault, &["evolve"]);
    assert_eq!(hook("stop.sh").stdout, "");
    hook("session-end.sh");
    assert!(
        vault.read(".agents/knowledge/inbox/2031-06.md").ends_with("## 2031-06-15 12:00 — Session ended\n")
    );
}

#[test]
fn concurrent_captures_all_land() {
    let vault = TestVault::new([("a.rs", "fn main() {}\n")]);
    ok(&vault, &["init"]);
    vault.write(".agents/knowledge/inbox/2031-06.md", "## 2031-06-01 09:00 — Earlier\n".repeat(192));
    let capture = |number: usize| {
        let mut command = vault.command(&[
            "knowledge",
            "capture",
            &format!("Task {number}."),
            "Found",
            "--source",
            "a.rs:1",
        ]);
        command.stdout(std::process::Stdio::null()).spawn().unwrap()
    };
    let writers: Vec<_> = (0..16).map(capture).collect();
    assert!(writers.into_iter().all(|mut writer| writer.wait().unwrap().success()));
    let files =
        ["2031-06", "2031-06-2"].map(|name| vault.read(&format!(".agents/knowledge/inbox/{name}.md")));
    assert_eq!(files.each_ref().map(|text| text.matches("## ").count()), [200, 8]);
    for number in 0..16 {
        let entry = format!("## 2031-06-15 12:00 — Task {number}.\n\n- Found\n- [source: a.rs:1]\n");
        assert_eq!(files.concat().matches(&entry).count(), 1);
    }
}

#[test]
fn capture_wants_a_source_and_no_secret() {
    let vault = TestVault::fixture("agents-knowledge");
    assert!(refused(&vault, &["capture", "Task", "Found"]).contains("needs a source"));
    let token = format!("The token is ghp_{}", "a1".repeat(18));
    assert!(refused(&vault, &["capture", "Task", &token, "--source", "go.mod:1"]).contains("secret"));
    let mut from_below = vault.command(&["knowledge", "capture", "Task", "Found", "--source", "gone.go:1"]);
    let run = vault.finish(from_below.current_dir(vault.root.join("gauge")));
    assert!(run.stdout.contains("warning[broken-citation]"), "{run:?}");
}

#[test]
fn health_scores_and_writes_nothing() {
    let vault = project();
    let before = vault.contents();
    let (deep, quick) = (vault.run(&["knowledge", "health"]), ok(&vault, &["health", "--mode", "quick"]));
    insta::assert_snapshot!(format!("{}\n{quick}", deep.stdout));
    assert_eq!(deep.status, 1);
    // 84 × 0.2 + 50 × 0.25 + 50 × 0.15 + 100 × 0.2 + 100 × 0.1 + 75 × 0.1
    assert_eq!(vault.json(&["knowledge", "health"])["score"], 74);
    assert!(vault.contents() == before);

    let check = vault.json(&["check"]);
    let rules: Vec<_> = check["diagnostics"].as_array().unwrap().iter().map(|found| &found["rule"]).collect();
    assert_eq!(rules, ["broken-scope", "broken-citation", "broken-citation", "broken-pointer"]);
    vault.run(&["knowledge", "health", "--record"]);
    assert_eq!(manifest(&vault)["last_health_check"], NOW);
}

#[test]
fn staleness_follows_git_and_not_the_files_times() {
    let vault = project();
    let changed = || vault.json(&["knowledge", "health"])["stale"][0]["changed_files"].clone();
    vault.touch("gauge/read.go");
    assert_eq!(changed(), json!(["gauge/clock.go"]));

    let domain = ".agents/knowledge/domains/gauges.md";
    let text = vault.read(domain).replace("2031-02-01", "2031-03-05");
    vault.write(domain, text.replace(r#"["gauge/"]"#, "[gauge/, .github/]"));
    vault.write(".github/workflows/test.yml", "");
    commit(&vault, "2031-03-05");
    assert_eq!(changed(), Value::Null);

    vault.write("gauge/read.go", "uncommitted\n");
    vault.touch("gauge/read.go");
    assert_eq!(changed(), json!(["gauge/read.go"]));
    vault.git("2031-06-04", &["checkout", "gauge/read.go"]);
    vault.git("2031-06-04", &["mv", "gauge/clock.go", "store/time.go"]);
    vault.write(".github/workflows/test.yml", "on: push\n");
    commit(&vault, "2031-06-04");
    assert_eq!(changed(), json!([".github/workflows/test.yml", "gauge/clock.go"]));
    assert!(vault.run(&["check", domain]).stdout.contains("renamed to `store/time.go`"));
}

#[test]
fn evolve_does_the_upkeep_and_is_harmless_twice() {
    let vault = project();
    vault.write(".cursor/rules/own.mdc", "Ours.\n");
    std::fs::create_dir_all(vault.root.join(".claude/rules")).unwrap();
    vault.write(".agents/rules/storage-knowledge.md", "---\nglobs: [store/**]\n---\nOurs.\n");
    vault.write(
        ".agents/knowledge/inbox/2031-06.tmp.x7",
        "## 2031-06-11 08:00 — Left behind\n\n- By a crash.\n",
    );
    let before = vault.contents();
    ok(&vault, &["evolve", "--dry-run"]);
    assert!(vault.contents() == before);

    let mut shown = ok(&vault, &["evolve"]);
    for file in [MANIFEST, "AGENTS.md", ".agents/rules/gauges-knowledge.md"] {
        shown += &format!("\n--> {file}\n{}", vault.read(file));
    }
    insta::assert_snapshot!(shown);
    assert!(vault.read(".claude/rules/gauges-knowledge.md").starts_with("---\npaths: [\"gauge/**\"]\n"));
    assert!(vault.read(".cursor/rules/gauges-knowledge.mdc").contains("\nglobs: gauge/**\n"));
    assert!(vault.read(".agents/rules/storage-knowledge.md").ends_with("Ours.\n"));
    assert_eq!(vault.json(&["knowledge", "evolve"])["changed"], json!([]));
    vault.run(&["undo"]);
    assert!(vault.contents() == before);
}

#[test]
fn a_lost_manifest_is_recovered() {
    let vault = TestVault::fixture("agents-knowledge");
    vault.write(MANIFEST, "{\"inventory\": [");
    assert_eq!(vault.json(&["knowledge", "evolve"])["manifest"], "corrupt");
    assert_eq!(vault.read(".agents/knowledge/manifest.json.corrupt"), "{\"inventory\": [");
    let recovered = manifest(&vault);
    assert_eq!(
        (&recovered["project"]["initialized_from"], &recovered["health"]["total_files"]),
        (&json!("recovered"), &json!(6))
    );
    std::fs::remove_file(vault.root.join(MANIFEST)).unwrap();
    assert_eq!(vault.json(&["knowledge", "evolve"])["manifest"], "missing");
    assert_eq!(manifest(&vault), recovered);
}

#[test]
fn a_theme_is_absorbed_by_the_command_that_evolve_offers() {
    let vault = project();
    let (may, evolved) =
        (vault.read(".agents/knowledge/inbox/2031-05.md"), vault.json(&["knowledge", "evolve"]));
    let command: Vec<_> = evolved["themes"][0]["command"].as_str().unwrap().split(' ').skip(2).collect();
    ok(&vault, &command);
    let domain = format!("domains/{}.md", command.last().unwrap());
    let mark = format!("<!-- absorbed into {domain} on 2031-06-15 -->\n");
    assert_eq!(vault.read(".agents/knowledge/archive/2031-05.md").replace(&mark, ""), may);
    assert_eq!(vault.read(".agents/knowledge/inbox/2031-06.md").matches(&mark).count(), 2);
    insta::assert_snapshot!(vault.read(&format!(".agents/knowledge/{domain}")));
    assert_eq!(manifest(&vault)["health"]["inbox_count"], 1);
    assert!(!vault.read(MANIFEST).contains("inbox/2031-05.md"));
    assert!(refused(&vault, &command).contains("no entry"));

    let last = evolved["other_entries"][0]["id"].as_str().unwrap();
    ok(
        &vault,
        &["absorb", last, "--into", "gauges", "--heading", "Conventions", "--text", "- Mail is blocked."],
    );
    assert!(
        vault
            .read(".agents/knowledge/domains/gauges.md")
            .contains("table.go:4]\n- Mail is blocked.\n\n## Verified")
    );
    assert!(vault.root.join(".agents/knowledge/archive/2031-06.md").exists());
}

#[test]
fn knowledge_climbs_one_level_at_a_time() {
    let vault = project();
    let flags = || manifest(&vault)["health"]["stale_candidates"].clone();
    ok(&vault, &["verify", "storage", "--stale"]);
    ok(&vault, &["evolve"]);
    assert_eq!(flags(), json!(["domains/storage.md", "domains/gauges.md"]));
    assert!(refused(&vault, &["verify", "storage"]).contains("migrations/"));
    assert!(refused(&vault, &["verify", "gauges", "--confidence", "canonical"]).contains("--approved-by"));
    ok(&vault, &["verify", "gauges", "--correction", "The drift was given as a minute."]);
    assert_eq!(flags(), json!(["domains/storage.md"]));

    ok(&vault, &["add", "domain", "Alerts", "--scope", "alert/", "--source", "alert/send.go"]);
    assert!(
        refused(&vault, &["verify", "alerts", "--confidence", "verified"]).contains("two or more sources")
    );
    assert!(refused(&vault, &["promote", "alerts", "--title", "T", "--text", "T"]).contains("only observed"));
    assert!(refused(&vault, &["promote", "gauges", "--to", "instructions"]).contains("cannot go there"));
    ok(&vault, &["use", "replay-a-storm", "--text", "Before raising the threshold."]);
    let steps = || {
        let candidates = vault.json(&["knowledge", "evolve"])["candidates"].clone();
        candidates.as_array().unwrap().iter().map(|candidate| candidate["step"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(steps(), ["pattern", "instructions", "crystallized"]);

    ok(&vault, &["promote", "gauges", "--title", "Units in names", "--text", "End a name in its unit."]);
    ok(&vault, &["promote", "replay-a-storm", "--to", "crystallized", "--title", "Storm replay"]);
    let line = ["promote", "replay-a-storm", "--to", "instructions", "--text", "Replay a storm first."];
    assert!(refused(&vault, &line).contains("must approve"));
    ok(&vault, &[&line[..], &["--approved-by", "The harbour master"]].concat());
    assert!(steps().is_empty());
    assert!(
        vault.read(".agents/knowledge/crystallized/storm-replay.md").contains("## Workflow\n\n1. Export")
    );
    assert!(
        vault
            .read("AGENTS.md")
            .ends_with("- Replay a storm first. (`.agents/knowledge/patterns/replay-a-storm.md`)\n")
    );
    assert_eq!(
        manifest(&vault)["health"]["by_confidence"],
        json!({"observed": 4, "verified": 2, "canonical": 1})
    );
    ok(&vault, &["add", "decision", "Send by radio too"]);
    assert!(vault.read(".agents/knowledge/decisions/002-send-by-radio-too.md").contains("# ADR-002: Send"));
    assert_eq!(vault.json(&["check"])["diagnostics"].as_array().unwrap().len(), 4);
}

#[test]
fn conflicts_and_retirements_leave_a_record() {
    let vault = project();
    let health = || vault.json(&["knowledge", "health"]);
    ok(&vault, &["conflict", "Thinned hourly, or kept whole?", "--note", "storage"]);
    assert_eq!(
        (&health()["conflicts"], &health()["score"]),
        (&json!(["Thinned hourly, or kept whole?"]), &json!(68))
    );
    ok(&vault, &["conflict", "Thinned", "--resolution", "Kept whole."]);
    assert_eq!(
        (&health()["conflicts"], &manifest(&vault)["resolved_conflicts"][0]["resolution"]),
        (&json!([]), &json!("Kept whole."))
    );

    assert!(vault.read("AGENTS.md").contains("domains/storage.md"));
    ok(&vault, &["retire", "storage", "--reason", "Merged: see gauges", "--superseded-by", "gauges"]);
    let keys = "archived_at: 2031-06-15\nretirement_reason: \"Merged: see gauges\"\nsuperseded_by: domains/gauges.md\n";
    assert!(vault.read(".agents/knowledge/archive/storage.md").contains(keys));
    assert!(
        !vault.read("AGENTS.md").contains("storage")
            && !vault.root.join(".agents/rules/storage-knowledge.md").exists()
    );
    assert_eq!(
        (&health()["archive_health"], &manifest(&vault)["health"]["by_type"]["domain"]),
        (&json!(100), &json!(1))
    );
}

#[test]
fn an_audit_can_be_saved_without_becoming_knowledge() {
    let vault = TestVault::fixture("agents-knowledge");
    let before = vault.json(&["knowledge", "health"]);
    insta::assert_snapshot!(
        ok(&vault, &["audit", "--save"]) + &vault.read(".agents/knowledge/reference/agents-audit.md")
    );
    assert_eq!(vault.json(&["knowledge", "health"]), before);
}

#[test]
fn version_2_is_checked_and_never_evolved() {
    let guide = "---\nkind: guide\nstatus: active\nscope: [src/]\nuse_when: [always]\nsources:\n  - {path: src/gone.rs, checked_at: \"git:4f2a9c1\"}\n---\n";
    let decision = "---\nkind: decision\nid: one\nstatus: rejected\ndate: 2031-01-01\nscope: [old/]\n---\n";
    for marker in [".agents/settings.yaml", ".agents/knowledge/index.yaml"] {
        let vault = TestVault::new([
            (marker, "schema_version: \"2.0\"\n"),
            (".agents/knowledge/guides/build.md", guide),
            (".agents/knowledge/decisions/one.md", decision),
            ("src/main.rs", ""),
        ]);
        let check = vault.json(&["check"]);
        assert_eq!(check["layout"], "agents-knowledge-v2");
        let found: Vec<_> =
            check["diagnostics"].as_array().unwrap().iter().map(|found| &found["subject"]).collect();
        assert_eq!(found, ["src/gone.rs"]);
        for command in [&["init"][..], &["health"], &["evolve"], &["capture", "a", "b", "--source", "c"]] {
            assert!(refused(&vault, command).contains("version 2"));
        }
    }
}
