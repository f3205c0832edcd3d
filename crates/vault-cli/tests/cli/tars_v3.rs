//! The scripts of TARS 3, through the real binary.

use serde_json::{Value, json};

use crate::common::TestVault;

/// The fixture's schemas and guardrails, and these files.
fn workspace(files: &[(&str, &str)]) -> TestVault {
    let settings = [
        ("_system/schemas.yaml", include_str!("../../../../fixtures/tars-v3/_system/schemas.yaml")),
        ("_system/guardrails.yaml", include_str!("../../../../fixtures/tars-v3/_system/guardrails.yaml")),
    ];
    TestVault::new(settings.iter().chain(files).copied())
}

fn script(vault: &TestVault, arguments: &[&str]) -> Value {
    vault.json(&[&["tars"], arguments].concat())
}

fn status(vault: &TestVault, arguments: &[&str]) -> i32 {
    vault.run(&[&["tars"], arguments].concat()).status
}

/// One field of each item of a list.
fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn reading_scripts_describe_the_fixture_and_write_nothing() {
    let vault = TestVault::fixture("tars-v3");
    let before = vault.contents();
    let report = |name: &str| {
        let run = vault.run(&["tars", name, "--vault", "."]);
        let text =
            serde_json::from_str::<Value>(&run.stdout).map_or(run.stdout, |json| format!("{json:#}\n"));
        format!("--- {name}: {}\n{text}{}", run.status, run.stderr)
    };
    let names = [
        "health-check",
        "validate-schema",
        "scan-secrets",
        "archive",
        "sync",
        "heal-wikilinks",
        "fix-wikilinks",
        "telemetry-rollup",
    ];
    insta::assert_snapshot!(names.map(report).concat());
    assert_eq!(vault.contents(), before);
    assert!(!vault.root.join(".vaultmd").exists());
}

#[test]
fn title_and_cssclasses_are_no_pollution() {
    let note = "---\ntitle: A\ncssclasses: [wide]\n---\n";
    let vault = workspace(&[("tasks/a.md", note)]);
    assert_eq!(script(&vault, &["health-check"])["frontmatter_pollution"]["count"], 0);
    script(&vault, &["health-check", "--fix-prefixes", "--apply"]);
    assert_eq!(vault.read("tasks/a.md"), note);
}

#[test]
fn prefixing_changes_only_keys_and_tags() {
    let before = "\u{FEFF}---\r\ntags:\r\n  - 'task' # kind\r\n  - x\r\n  - tars/task\r\nstatus: open\r\ntars-status: done\r\nowner: \"007\"\r\npm: \"007\"\r\nsummary: |\r\n  a\r\n  b\r\nmap:\r\n  k: v\r\n---\r\nBody";
    let vault = workspace(&[("tasks/a.md", before)]);
    let report = script(&vault, &["health-check", "--fix-prefixes", "--apply"]);
    assert_eq!(report["frontmatter_prefixes"]["unmapped_keys"], json!(["map", "status"]));
    assert_eq!(
        vault.read("tasks/a.md"),
        "\u{FEFF}---\r\ntags:\r\n  - 'tars/task' # kind\r\n  - x\r\nstatus: open\r\ntars-status: done\r\ntars-owner: \"007\"\r\ntars-summary: |\r\n  a\r\n  b\r\nmap:\r\n  k: v\r\n---\r\nBody"
    );
    assert_eq!(vault.read("tasks/a.md.pre-migration"), before);
}

#[test]
fn healing_only_suggests_where_numbers_or_context_decide() {
    let note = "[[2031-06-11]] [[Q3 Plan]] [[Sam]] [[Ghost]] [[v1.2]]";
    let registry =
        "## Ambiguous Names\n| Sam | [[Sam Ito]] | legal → [[Sam Roe]] |\n| Ghost | [[Nobody]] | |\n";
    let vault = workspace(&[("journal/2031-06-10.md", note), ("_system/alias-registry.md", registry)]);
    ["Q2 Plan", "Sam Ito", "Sam Roe", "v12"]
        .iter()
        .for_each(|name| vault.write(&format!("memory/{name}.md"), ""));
    let report = script(&vault, &["heal-wikilinks", "--apply"]);
    assert_eq!(each(&report["suggestions"], "target"), json!(["2031-06-11", "Q3 Plan", "Sam", "v1.2"]));
    assert_eq!(each(&report["suggestions"][2]["candidates"], "canonical"), json!(["Sam Ito", "Sam Roe"]));
    assert_eq!(each(&report["unresolvable"], "target"), json!(["Ghost"]));
    assert_eq!(vault.read("journal/2031-06-10.md"), note);
}

#[test]
fn repairs_replace_just_the_target() {
    let kept = "```\r\n[[[1, 2]], [[3]]] [[Ada Valo]] [[[Ada Vale]]\r\n```\r\n[[[Ada Vale]]]\r\n\r\n| a |\r\n|-|\r\n";
    let before = format!("{kept}| [[Ada Valo#h\\|x]] [[ ada vale]] [[[[Ada Vale]]\\|y]] |\r\n");
    let vault = workspace(&[("memory/Ada Vale.md", ""), ("journal/a.md", &before)]);
    script(&vault, &["heal-wikilinks", "--apply"]);
    script(&vault, &["fix-wikilinks", "--apply", "--repair-broken"]);
    assert_eq!(
        vault.read("journal/a.md"),
        format!("{kept}| [[Ada Vale#h\\|x]] [[ Ada Vale]] [[Ada Vale\\|y]] |\r\n")
    );
    assert_eq!(vault.read("journal/a.md.pre-v3.1-wiki-backup"), before.replace("Valo#", "Vale#"));
}

#[test]
fn healing_stops_at_its_limit_and_can_be_undone() {
    let vault = TestVault::fixture("tars-v3");
    let before = vault.contents();
    let run = vault.run(&["tars", "heal-wikilinks", "--apply", "--max-auto=1"]);
    assert_eq!(run.stderr, "warning: 1 fix left out; raise --max-auto, or run this again\n");
    assert!(
        vault
            .read("_system/changelog/2031-06-15.md")
            .contains("`[[SL]]` → `[[Seed Library]]` (stage=alias-registry, dist=0)")
    );
    assert_eq!(vault.run(&["undo"]).status, 0);
    assert_eq!(vault.contents(), before);
}

#[test]
fn fixing_refuses_contrary_flags_and_uncommitted_work() {
    let vault = workspace(&[("a.md", "[[[a]]")]);
    assert_eq!(status(&vault, &["fix-wikilinks", "--dry-run", "--apply"]), 2);
    vault.git("2031-01-01", &["init", "-q"]);
    assert_eq!(status(&vault, &["fix-wikilinks", "--apply"]), 3);
    assert_eq!(vault.read("a.md"), "[[[a]]");
    vault.git("2031-01-01", &["add", "."]);
    vault.git("2031-01-01", &["commit", "-qm", "Start"]);
    assert_eq!(status(&vault, &["fix-wikilinks", "--apply"]), 0);
    assert_eq!(vault.read("a.md"), "[[a]]");
}

#[test]
fn nothing_unscanned_is_called_safe() {
    let vault = workspace(&[]);
    assert_eq!(status(&vault, &["scan-secrets", "--file", "missing.txt"]), 1);
    vault.write("inbox/latin.md", b"caf\xE9 gate code 1234");
    vault.write("inbox/torn.md", b"\xFF\0\0\0 gate code 1234");
    assert_eq!(
        each(&script(&vault, &["scan-secrets"])["blocked"], "source"),
        json!(["inbox/latin.md", "inbox/torn.md"])
    );
    for pattern in ["(", r"(a*)*\1b(?=c)"] {
        vault.write("_system/guardrails.yaml", format!("warn_patterns: [{{pattern: '{pattern}'}}]"));
        assert!(
            script(&vault, &["scan-secrets", "--content", &"a".repeat(60)])["error"]
                .as_str()
                .unwrap()
                .contains(pattern)
        );
    }
}

#[test]
fn each_context_hides_every_secret() {
    let report =
        script(&workspace(&[]), &["scan-secrets", "--content", "gate code 1234, owes 9, gate code 5678"]);
    let hidden = "gate code [REDACTED:gate_code], [REDACTED:rent], gate code [REDACTED:gate_code]";
    assert_eq!(
        [each(&report["blocked"], "context"), each(&report["warned"], "context")],
        [json!([hidden, hidden]), json!([hidden])]
    );
}

#[test]
fn only_links_that_reach_nothing_are_broken() {
    let links = "[[a#h]] [[a#^id]] [[#h]] [[memory/a]] [[a.md]] ![[pic.png]] [[Bee]] [[old]] `[[x]]`\n```\n[[y]]\n```\n| t |\n|-|\n| [[a\\|b]] |\n\n[[Nowhere at all]]";
    let vault = workspace(&[
        ("memory/a.md", "---\naliases: Bee\n---"),
        ("pic.png", ""),
        ("archive/old.md", ""),
        ("journal/j.md", links),
    ]);
    let lost = json!(["Nowhere at all"]);
    assert_eq!(each(&script(&vault, &["health-check"])["broken_links"], "target"), lost);
    let healing = script(&vault, &["heal-wikilinks"]);
    assert_eq!(
        [&healing["auto_fixes"], &healing["suggestions"], &each(&healing["unresolvable"], "target")],
        [&json!([]), &json!([]), &lost]
    );
    assert_eq!(
        script(&vault, &["fix-wikilinks", "--repair-broken"])["repair_broken"]["summary"],
        json!({"auto_safe": 0, "needs_review": 0, "unresolvable": 1})
    );
}

#[test]
fn a_name_that_folds_alike_is_healed_even_below_a_hidden_folder() {
    let vault = TestVault::new([(".work/memory/Ada Vale.md", "[[ada-vale]]")]);
    let fix = &script(&vault, &["heal-wikilinks", "--vault", ".work"])["auto_fixes"][0];
    assert_eq!(
        [&fix["new_target"], &fix["stage"], &fix["distance"]],
        [&json!("Ada Vale"), &json!("exact"), &json!(0)]
    );
}

#[test]
fn frontmatter_is_found_after_a_mark_and_without_a_final_newline() {
    let vault = workspace(&[("memory/a.md", "\u{FEFF}---\ntags: tars/person\n---")]);
    assert_eq!(each(&script(&vault, &["validate-schema"])["errors"], "schema_type"), json!(["person"]));
}

#[test]
fn tasks_are_scanned_last_and_files_in_order() {
    let task = "---\ntags: [tars/task]\ntars-due: 2031-01-01\n---\n[[Nowhere]] gate code 1234";
    let vault = workspace(&[("tasks/a.md", task), ("memory/z.md", task), ("memory/b.md", task)]);
    let lists = [
        ("health-check", "broken_links", "source"),
        ("validate-schema", "errors", "file"),
        ("scan-secrets", "blocked", "source"),
        ("sync", "overdue_tasks", "file"),
        ("heal-wikilinks", "unresolvable", "source_file"),
    ];
    for (name, list, key) in lists {
        assert_eq!(
            each(&script(&vault, &[name])[list], key),
            json!(["memory/b.md", "memory/z.md", "tasks/a.md"]),
            "{name}"
        );
    }
}

#[test]
fn health_reads_notes_as_the_other_scripts_do() {
    let vault = workspace(&[
        ("memory/torn.md", "---\ntags: [a\n---\n"),
        (
            "memory/old.md",
            "---\ntars-staleness: Seasonal\ntars-modified: 2030-01-01T09:00:00\naliases: [Jo, jo]\n7: x\n---\n[[Binned]]",
        ),
        ("journal/m.md", "---\ntags: [tars/journal, tars/meeting]\ntars-date: 2031-01-01\n---\n"),
        (".trash/Binned.md", "---\nstatus: x\n---\n"),
    ]);
    let report = script(&vault, &["health-check"]);
    assert_eq!(each(&report["invalid_frontmatter"], "file"), json!(["memory/torn.md"]));
    assert_eq!(each(&report["stale_content"], "last_modified"), json!(["2030-01-01"]));
    assert_eq!(each(&report["missing_frontmatter"], "schema"), json!(["meeting"]));
    assert_eq!(each(&report["broken_links"], "target"), json!(["Binned"]));
    assert_eq!(each(&report["frontmatter_pollution"]["offenders"], "bad_keys"), json!([["7"]]));
    assert_eq!(report["summary"], json!({"critical": 3, "warnings": 2, "total": 5}));
}

#[test]
fn a_marked_remark_counts_once() {
    let note = "---\ntars-has-flagged-content: yes\n---\n\n<!--tars-flag:negative 2031-02-30-->Unreliable.<!-- end-tars-flag --> Fine.\nStill unreliable.";
    let person = &script(&workspace(&[("memory/people/a.md", note)]), &["health-check"])["flagged_content"]["results"]
        [0];
    assert_eq!(
        person["marked_flags"],
        json!([{"date": "2031-02-30", "text": "Unreliable.", "age_days": -1, "stale": false}])
    );
    assert_eq!(
        [each(&person["unmarked_sentiment"], "line"), person["has_flag_property"].clone()],
        [json!([2]), json!(true)]
    );
}

#[test]
fn notes_in_use_are_not_offered_for_the_archive() {
    let vault = TestVault::new([
        ("2020-01-01/_system/config.md", ""),
        ("2020-01-01/journal/2031-06-01.md", "---\nabout: \"[[b]]\"\n---\n[[a#h]]"),
    ]);
    let notes = [
        ("a", ""),
        ("b", ""),
        ("c", "tars-archive-exempt: true"),
        ("d", "tags: [tars/initiative]\ntars-status: planning"),
        ("e", "tars-staleness: durable"),
        ("idle", ""),
    ];
    for (name, more) in notes {
        vault.write(
            &format!("2020-01-01/memory/{name}.md"),
            format!("---\ntars-modified: 2029-01-01\n{more}\n---\n"),
        );
    }
    vault.write("2020-01-01/memory/undated.md", "---\ntitle: U\n---\n");
    let yesterday = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_939_204_800);
    std::fs::File::options()
        .write(true)
        .open(vault.root.join("2020-01-01/memory/undated.md"))
        .unwrap()
        .set_modified(yesterday)
        .unwrap();
    let memory =
        &script(&vault, &["archive", "2020-01-01", "--memory-stale-days", "10", "--dry-run"])["memory"];
    assert_eq!(
        [each(&memory["archivable"], "name"), each(&memory["protected"], "name")],
        [json!(["idle"]), json!(["a", "b", "d"])]
    );
    assert_eq!(memory["pinned_skipped"], 1);
}

#[test]
fn the_week_ends_today_and_times_are_dropped() {
    let meeting = |date| {
        format!("---\ntags: [tars/meeting]\ntars-date: {date}\ntars-participants: [\"[[Ada|her]]\"]\n---\n")
    };
    let vault = workspace(&[
        ("journal/past.md", &meeting("2031-06-14 09:30:00")),
        ("journal/future.md", &meeting("2031-06-16")),
        ("memory/people/Ada.md", "---\ntitle: Ada\n---\n"),
        ("tasks/t.md", "---\ntags: [tars/task]\ntars-status: Archived\ntars-due: 2030-01-01\n---\n"),
        ("_system/workflows.yaml", "workflows: [{id: w, last_used: 2031-01-01T10:00:00Z}]"),
    ]);
    assert_eq!(
        script(&vault, &["sync"])["summary"],
        json!({"recent_meetings": 1, "stale_people": 0, "missing_people": 0, "overdue_tasks": 0})
    );
    assert_eq!(
        each(&script(&vault, &["archive"])["workflows"]["candidates"], "last_used"),
        json!(["2031-01-01"])
    );
}

#[test]
fn a_boolean_is_no_number_and_bare_yes_is_a_boolean() {
    let person = |more| format!("---\ntags: [tars/person]\ntars-summary: s\n{more}\n---\n");
    let vault = workspace(&[
        ("memory/a.md", &person("tars-plot: true\ntars-rank: true\ntars-keyholder: \"yes\"")),
        ("memory/b.md", &person("tars-keyholder: yes")),
        ("tasks/t.md", "---\ntags: [tars/task]\n---\n"),
    ]);
    let report = script(&vault, &["validate-schema", "--type", "person"]);
    assert_eq!(report["summary"], json!({"total_notes_scanned": 2, "valid": 1, "invalid": 1}));
    assert_eq!(report["errors"][0]["errors"].as_array().unwrap().len(), 3);
}

#[test]
fn empty_settings_and_torn_telemetry_stop_nothing() {
    let vault = workspace(&[("_system/schemas.yaml", ""), ("_system/guardrails.yaml", "# none\n")]);
    vault.write(
        "_system/telemetry/2031-06-15.jsonl",
        b"[1]\n{\"event\": \"\xFF\"}\n{\"event\": \"caf\xC3\xA9 \xC3\xA9\"}\n",
    );
    assert_eq!(
        ["health-check", "validate-schema", "scan-secrets"].map(|name| status(&vault, &[name])),
        [0; 3]
    );
    assert_eq!(script(&vault, &["telemetry-rollup"])["events_by_type"], json!({"café é": 1}));
    assert_eq!(status(&vault, &["telemetry-rollup", "--since", "soon"]), 2);
    assert_eq!(status(&vault, &["telemetry-rollup", "--days", "9223372036854775807"]), 0);
}

#[test]
fn flags_may_stand_anywhere_and_unknown_ones_are_refused() {
    let vault = workspace(&[]);
    for name in ["validate-schema", "scan-secrets", "archive", "health-check"] {
        assert_eq!(status(&vault, &[name, "--vault", ".", "--json"]), 0, "{name}");
        assert_eq!(status(&vault, &[name, "--json", "."]), 0, "{name}");
    }
    let strict = ["health-check", "archive", "heal-wikilinks", "fix-wikilinks", "telemetry-rollup"];
    assert_eq!(strict.map(|name| status(&vault, &[name, "--nope"])), [2; 5]);
    assert_eq!(status(&vault, &["sync", "--nope"]), 0);
}

#[test]
fn a_missing_workspace_is_never_an_all_clear() {
    let vault = workspace(&[]);
    for name in
        ["health-check", "sync", "validate-schema", "scan-secrets", "rebuild-indexes", "heal-wikilinks"]
    {
        let run = vault.run(&["tars", name, "nowhere"]);
        assert_eq!((run.status, run.stdout.starts_with("{\"error\":")), (1, true), "{name}");
    }
    for name in ["archive", "fix-wikilinks", "telemetry-rollup"] {
        let run = vault.run(&["--vault", "nowhere", "tars", name]);
        assert_eq!((run.status, run.stdout.as_str()), (3, ""), "{name}");
    }
}
