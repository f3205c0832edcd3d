//! Each system from an empty folder through a day of its loop, by the commands that its skills name.

use serde_json::{Value, json};

use crate::common::TestVault;

struct Day {
    vault: TestVault,
    skills: String,
}

impl Day {
    fn start(layout: &str) -> Self {
        let vault = TestVault::new([("", ""); 0]);
        let init = ["init", "--layout", layout, "--scaffold", "--skills", "--hooks"];
        assert_eq!(vault.run(&init).status, 0, "{:?}", vault.run(&init));
        let files = vault.contents();
        assert_eq!((vault.run(&init).status, &vault.contents()), (0, &files), "a second run changes nothing");
        let skills = files.keys().filter(|path| path.ends_with("/SKILL.md")).map(|path| vault.read(path));
        let day = Self { skills: skills.collect(), vault };
        assert_eq!(day.vault.json(&["check"])["layout"], layout);
        day.assert_clean();
        day
    }

    /// Runs `command`, which a skill must name, with further `arguments`.
    fn run(&self, command: &str, arguments: &[&str]) -> Value {
        assert!(self.skills.contains(&format!("`vaultmd {command}")), "no skill names `{command}`");
        let words: Vec<_> = command.split(' ').chain(arguments.iter().copied()).chain(["--json"]).collect();
        let run = self.vault.run(&words);
        assert_eq!(run.status, 0, "{words:?}: {run:?}");
        serde_json::from_str(&run.stdout).unwrap()
    }

    fn assert_clean(&self) {
        let report = self.vault.json(&["check"]);
        let findings = report["diagnostics"].as_array().unwrap().iter();
        assert_eq!(findings.filter(|it| it["severity"] != "info").collect::<Vec<_>>(), [&Value::Null; 0]);
    }
}

#[test]
fn a_plain_vault() {
    let day = Day::start("plain");
    day.run("new", &["Mulch", "--body", "Bark keeps a bed moist."]);
    day.run("append", &["Home", "- [[Mulch]]"]);
    assert_eq!(day.run("search", &["moist"])["results"][0]["path"], "Mulch.md");
    day.run("next", &[]);
    day.assert_clean();
}

#[test]
fn a_wiki() {
    let day = Day::start("llm-wiki");
    day.vault.write("raw/trial.md", "Bark kept the bed moist for nine days.\n");
    day.run("new", &["Mulch", "--set", "sources=raw/trial.md", "--body", "Bark keeps a bed moist."]);
    day.run("append", &["wiki/index.md", "- [[Mulch]]: keeping water in", "--heading", "Pages"]);
    day.run("append", &["wiki/log.md", "## [2031-06-15] ingest | trial"]);
    assert_eq!(day.run("search", &["what keeps a bed moist?"])["results"][0]["path"], "wiki/Mulch.md");
    day.assert_clean();
}

#[test]
fn a_memory() {
    let day = Day::start("memory-brain");
    day.run("memory log", &["swept the yard"]);
    day.run("memory remember", &["billing: invoices go out on the 3rd"]);
    day.run("memory consolidate", &[]);
    day.run("memory promote", &["MEM-1", "--to", "semantic/billing"]);
    day.run("memory consolidate", &["--critique", "Log sooner."]);
    assert!(day.vault.read("memory/semantic/billing.md").contains("invoices go out on the 3rd"));
    day.assert_clean();
}

#[test]
fn a_projects_knowledge() {
    let day = Day::start("agents-knowledge");
    day.vault.write("src/pump.py", "RATE = 3\n");
    day.run("knowledge capture", &["fixing the pump", "The rate is in litres.", "--source", "src/pump.py:1"]);
    day.run("knowledge capture", &["finishing", "[SKILL-FIX:capture] It was skipped."]);
    let report = day.run("knowledge evolve", &[]).to_string();
    assert!(report.split("skill_feedback").nth(1).unwrap().contains("finishing"), "{report}");
    day.run("knowledge add", &["domain", "Pump", "--scope", "src"]);
    assert_eq!(day.run("knowledge health", &[])["inbox_count"], 1);
    assert!(day.vault.read(".claude/settings.json").contains(".agents/hooks/stop.sh"));
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        let script = std::fs::metadata(day.vault.root.join(".agents/hooks/stop.sh")).unwrap();
        assert_ne!(script.permissions().mode() & 0o100, 0);
    }
}

#[test]
fn a_zettelkasten() {
    let day = Day::start("ztlctl");
    day.run("session start", &["mulch"]);
    day.run(
        "ingest",
        &["--text", "Bark kept the bed moist.", "--title", "A mulch trial", "--tag", "soil/mulch"],
    );
    day.run("ztlctl create", &["note", "Bark keeps beds moist", "--body", "See [[A mulch trial]]."]);
    day.run("ztlctl create", &["task", "Order bark"]);
    day.run("session log", &["Bark it is.", "--pin"]);
    day.run("session close", &["--summary", "Chose bark."]);
    assert!(day.run("work-queue", &[]).to_string().contains("TASK-0001"));
    let skipping = day.vault.run(&["set", "TASK-0001", "status", "done"]);
    assert!(skipping.stderr.contains("goes only to `active`, `dropped`"), "{skipping:?}");
    day.run("set", &["TASK-0001", "status", "active"]);
    day.run("archive", &["TASK-0001"]);
    assert!(day.vault.read("ops/tasks/TASK-0001.md").contains("archived: true"));
    let found =
        |query: &str| day.vault.json(&["search", query])["results"].to_string().contains("TASK-0001.md");
    assert_eq!([found("order"), found("order [archived]")], [false, true]);
    assert_eq!(day.vault.run(&["check"]).status, 0);
}

#[test]
fn a_tars_workspace() {
    let day = Day::start("tars-v3");
    assert!(day.vault.run(&["hook", "--start"]).stdout.contains("vaultmd tars due"));
    day.run("tars record", &["session"]);
    day.vault.write("inbox/pending/call.txt", "Odo runs the glasshouse now.\n");
    day.run("tars claim", &["call.txt"]);
    let summary = "tars-summary=Runs the glasshouse";
    day.run("new", &["memory/people/Odo Lind.md", "--template", "person", "--set", summary]);
    day.run("tars finish", &["call.txt"]);
    day.run("tars log", &["Noted [[Odo Lind]]."]);
    assert!(day.run("tars due", &[])["upkeep"].to_string().contains("archive"));
    day.run("tars record", &["archive"]);
    assert!(!day.run("tars due", &[])["upkeep"].to_string().contains("archive"));
    day.run("tars ledger", &[]);
    assert!(day.vault.read("journal/2031-06-15.md").contains("[[Odo Lind]]"));
    assert_eq!(day.vault.run(&["check"]).status, 0);
}

#[test]
fn claims_from_a_source() {
    let (day, claim) = (Day::start("ars-contexta"), "steam thins a crust");
    day.run("new", &["inbox/trial.md", "--body", "With steam, the crust came out thin."]);
    day.run("queue seed", &["inbox/trial.md"]);
    day.run("queue add", &["trial", claim, "--detail", "line 1"]);
    day.run("queue done", &["trial"]);
    let description =
        "description=Moist air delays the setting of the surface, so that the loaf can swell for longer";
    day.run("new", &[claim, "--set", description, "--body", "It delays setting."]);
    day.run("queue advance", &["claim-001", "--summary", "Written."]);
    day.run("set", &[claim, "topics", "[[index]]", "--add"]);
    day.run("append", &["index", "- [[steam thins a crust]] -- why the oven is misted"]);
    for phase in ["reflect", "reweave", "verify"] {
        day.run("queue advance", &["claim-001", "--phase", phase, "--summary", "Done."]);
    }
    day.run("queue archive", &["trial"]);
    assert!(day.vault.read("notes/steam thins a crust.md").contains("It delays setting."));
    assert_eq!(day.vault.run(&["check"]).status, 0);
}

#[test]
fn a_scaffold_overwrites_nothing() {
    let vault = TestVault::new([("AGENTS.md", "Mine.\n"), ("home.md", "Mine too.\n")]);
    assert_eq!(vault.run(&["init", "--scaffold"]).status, 0);
    assert_eq!(
        Vec::from_iter(vault.contents().into_keys()),
        ["AGENTS.md", "CLAUDE.md", "home.md", "vaultmd.yaml"]
    );
    assert_eq!([vault.read("AGENTS.md"), vault.read("home.md")], ["Mine.\n", "Mine too.\n"]);
    let other = vault.run(&["init", "--scaffold", "--layout", "ztlctl"]);
    assert!(other.status == 2 && other.stderr.contains("says `layout: plain`"), "{other:?}");
}

#[test]
fn hooks_join_the_settings_that_are_there() {
    let own = json!({"matcher": "Bash", "hooks": [{"type": "command", "command": "lint"}]});
    let settings = format!("{:#}\n", json!({"model": "any", "hooks": {"PostToolUse": [own]}}));
    let vault = TestVault::new([
        (".claude/settings.json", settings.as_str()),
        (".mcp.json", r#"{"mcpServers": {"notes": {"command": "/bin/vaultmd", "args": ["mcp"]}}}"#),
        (".codex/config.toml", "# Mine.\nmodel = \"any\""),
    ]);
    let init = ["init", "--hooks", "--agent", "claude,codex,cursor,gemini"];
    assert_eq!(vault.run(&init).status, 0, "{:?}", vault.run(&init));
    let files = vault.contents();
    assert_eq!((vault.run(&init).status, &vault.contents()), (0, &files));
    let shown = files
        .keys()
        .filter(|path| path.starts_with('.'))
        .map(|path| format!("--> {path}\n{}", vault.read(path)));
    insta::assert_snapshot!(shown.collect::<Vec<_>>().join("\n"));

    let broken = TestVault::new([(".claude/settings.json", "{ // mine\n}")]);
    let run = broken.run(&["init", "--hooks"]);
    assert!(run.stderr.contains("not a plain JSON object") && broken.contents().len() == 1, "{run:?}");
}
