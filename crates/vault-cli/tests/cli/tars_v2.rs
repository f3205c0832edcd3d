//! The scripts of TARS 2, through the real binary.

use std::time::{Duration, UNIX_EPOCH};

use serde_json::{Value, json};

use crate::common::TestVault;

const OLD: &str = "---\ntitle: Old\nupdated: 2020-01-01\n---\n";

/// A workspace whose files were all written the day before the present.
fn workspace(files: &[(&str, &str)]) -> TestVault {
    let vault = TestVault::new(files.iter().copied().chain([("reference/taxonomy.md", "")]));
    for (path, _) in files {
        let file = std::fs::File::options().write(true).open(vault.root.join(path)).unwrap();
        file.set_modified(UNIX_EPOCH + Duration::from_secs(1_939_204_800)).unwrap();
    }
    vault
}

fn script(vault: &TestVault, arguments: &[&str]) -> Value {
    vault.json(&[&["tars"], arguments].concat())
}

/// The file and message of each issue in a category.
fn issues(vault: &TestVault, category: &str) -> Vec<String> {
    let report = script(vault, &["health-check"]);
    let found = report["issues"].as_array().unwrap().iter().filter(|issue| issue["category"] == category);
    found
        .map(|issue| format!("{}: {}", issue["file"].as_str().unwrap(), issue["issue"].as_str().unwrap()))
        .collect()
}

/// A workspace after `file` has been updated from the plugin's version.
fn updated(file: &str, own: &str, plugin: &str) -> String {
    let path = format!("reference/{file}");
    let vault = workspace(&[(&path, own), (&format!("plugin/{path}"), plugin)]);
    script(&vault, &["update-reference", ".", "plugin"]);
    assert_eq!(script(&vault, &["update-reference", ".", "plugin"])["files_updated"], json!([]));
    vault.read(&path)
}

#[test]
fn the_fixture_is_checked_rebuilt_and_swept() {
    let vault = TestVault::fixture("tars-v2");
    let journal =
        std::fs::File::options().write(true).open(vault.root.join("journal/2030-11/2030-11-04-committee.md"));
    journal.unwrap().set_modified(UNIX_EPOCH).unwrap();
    let before = vault.contents();
    let reports = ["health-check", "sync", "rebuild-indexes", "archive"]
        .map(|name| format!("{:#}", script(&vault, &[name])));
    insta::assert_snapshot!(
        reports.join("\n")
            + "\n"
            + &vault.read("memory/people/_index.md")
            + &vault.read("archive/_archive_index.yaml")
    );
    for _ in 0..2 {
        assert_eq!(vault.run(&["undo"]).status, 0);
    }
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_dry_run_counts_expired_lines_and_writes_nothing() {
    let vault = workspace(&[("memory/people/a.md", &format!("{OLD}gone [expires: 2031-01-01]\n"))]);
    let before = vault.contents();
    let report = script(&vault, &["archive", "--dry-run"]);
    assert_eq!([&report["expired_lines_removed"], &report["files_archived"]], [1, 1]);
    assert_eq!(script(&vault, &["rebuild-indexes", "--dry-run"])["stats"]["total_entries"], 1);
    assert_eq!(vault.contents(), before);
}

#[test]
fn code_impossible_dates_and_line_breaks_outlast_expiry() {
    let kept =
        "---\r\ntitle: A\r\n---\r\n```\r\nx [expires: 2020-01-01]\r\n```\r\ny [expires: 2026-00-99]\r\n";
    let vault = workspace(&[("memory/people/a.md", &format!("{kept}z [expires:2031-06-15]\r\n"))]);
    assert_eq!(script(&vault, &["archive", "--auto"])["expired_lines_removed"], 1);
    assert_eq!(vault.read("memory/people/a.md"), kept);
}

#[test]
fn frontmatter_is_read_as_yaml_or_else_a_key_at_a_time() {
    let vault = workspace(&[
        (
            "memory/people/a.md",
            "---\ntitle: a --- b\nstaleness: durable # keep\naliases: [\"Vale, Ada\"]\ntags:\n  - x\nupdated: 2020-01-01\n---\n",
        ),
        ("memory/people/b.md", "---\ntitle: 1.10\nsummary: not: yaml\nstaleness: Durable\n---\n"),
    ]);
    assert_eq!(script(&vault, &["archive"])["durable_skipped"], 2);
    script(&vault, &["rebuild-indexes"]);
    let index = vault.read("memory/people/_index.md");
    for line in
        ["name: a --- b", "aliases: [\"Vale, Ada\"]", "tags: [x]", "name: 1.10", "summary: \"not: yaml\""]
    {
        assert!(index.contains(&format!(" {line}\n")), "{line} in {index}");
    }
}

#[test]
fn settings_stay_with_their_integration() {
    let own = "## Calendar\nstatus: configured\naccount: work\n\n## Tasks\nstatus: error\n";
    let plugin = "## Chat\nstatus: off\n\n## Calendar\n  status: off\nNew advice.\n\n## Tasks\nstatus: off\n";
    assert_eq!(
        updated("integrations.md", own, plugin),
        "## Chat\nstatus: off\n\n## Calendar\n  status: configured\naccount: work\nNew advice.\n\n## Tasks\nstatus: error\n"
    );
}

#[test]
fn own_measures_and_guardrails_outlast_an_update() {
    assert_eq!(
        updated("kpis.md", "Old\r\n## Team\r\nours\r\n", "New\n## Team\nexample\n"),
        "New\r\n## Team\r\nours\r\n"
    );
    let own = "sensitive_data_patterns:\n- {type: a, pattern: old}\n- {type: mine, pattern: 'x\\d'}\n";
    assert_eq!(
        updated(
            "guardrails.yaml",
            own,
            "sensitive_data_patterns:\n  - type: a\n    pattern: new # why\nallowed_data: []\n"
        ),
        "sensitive_data_patterns:\n  - type: a\n    pattern: new # why\n  - type: mine\n    pattern: x\\d\nallowed_data: []\n"
    );
    assert_eq!(updated("guardrails.yaml", "mine: [", "a: 1\n"), "mine: [");
}

#[test]
fn new_keys_go_under_their_parent() {
    let plugin = "level: 1\nstats:\n  notes: 0\n  tasks: 0\nmilestones:\n  first: false\n";
    assert_eq!(
        updated("maturity.yaml", "stats:\n    notes: 9 # mine\nlevel: 3\n\n", plugin),
        "stats:\n    notes: 9 # mine\n    tasks: 0\nlevel: 3\nmilestones:\n  first: false\n"
    );
}

#[test]
fn an_update_makes_the_reference_folder_and_fails_without_a_plugin() {
    let vault = TestVault::new([("plugin/reference/.housekeeping-state.yaml", "run_count: 0\n")]);
    assert_eq!(
        script(&vault, &["update-reference", ".", "plugin"])["files_created"],
        json!([".housekeeping-state.yaml"])
    );
    assert_eq!(vault.read("reference/.housekeeping-state.yaml"), "run_count: 0\nplugin_version: unknown\n");
    let failed = vault.run(&["tars", "update-reference", ".", "nowhere"]);
    assert_eq!((failed.status, failed.stdout.starts_with("{\"error\":")), (1, true));
    assert_eq!(vault.run(&["tars", "update-reference"]).status, 1);
}

#[test]
fn the_scanner_says_when_its_argument_was_only_text() {
    let vault = workspace(&[]);
    vault.write("old.txt", b"caf\xE9\npwd = x1\n");
    assert_eq!(
        script(&vault, &["scan-secrets", "missing.md"]),
        json!({"clean": true, "matches": [], "scan_mode": "text"})
    );
    assert_eq!(script(&vault, &["scan-secrets", "old.txt", "--workspace", "."])["matches"][0]["line"], 2);
    let key = ["-----BEGIN", "PRIVATE", "KEY-----"];
    assert_eq!(script(&vault, &[&["scan-secrets"], &key[..]].concat())["matches"][0]["type"], "private_key");
    vault.write("reference/guardrails.yaml", "sensitive_data_patterns: [{pattern: '('}]");
    assert_eq!(vault.run(&["tars", "scan-secrets", "text"]).status, 1);
}

#[test]
fn only_links_that_reach_nothing_are_broken() {
    let vault = workspace(&[
        (
            "memory/people/ada.md",
            "\u{FEFF}---\ntitle: Ada Vale\ntype: note\nsummary: s\nupdated: 2031-01-01\n---\n",
        ),
        (
            "contexts/plan.md",
            "---\ntitle: The Plan\n---\n[[Ada Vale|her]] [[ada#h]] [[The Plan]] `[[a]]`\n```\n[[b]]\n```\n[[Lost]] [[Lost|again]]",
        ),
    ]);
    assert_eq!(issues(&vault, "wikilink"), ["contexts/plan.md: [[Lost]] leads nowhere"]);
    assert_eq!(issues(&vault, "frontmatter"), [""; 0], "a byte order mark hides nothing");
}

#[test]
fn every_cell_counts_and_names_stay_on_their_line() {
    let vault = workspace(&[
        ("reference/replacements.md", "| Ada Veil | Ada Vale |\n| Bo Lee | Bo Li |\n"),
        (
            "journal/2031-06/a.md",
            &"# Plans\nToday we saw Ada Veil, Ada Vale, Bo Lee, Bo Li and Cy Orr.\n".repeat(2),
        ),
        ("memory/people/_index.md", "| Name | File | Summary |\n|-|-|-|\n| Ada | Ada Vale.md | notes.md |\n"),
        ("memory/people/Ada Vale.md", OLD),
    ]);
    assert_eq!(
        issues(&vault, "replacements"),
        ["journal/: `Cy Orr` is used 2 times, and is not in `reference/replacements.md`"]
    );
    assert_eq!(issues(&vault, "index"), [""; 0]);
}

#[test]
fn known_names_are_no_gaps_after_a_rebuild() {
    let vault = workspace(&[
        ("memory/people/ada.md", "---\ntitle: Ada Vale\naliases: [Addie]\n---\n"),
        ("memory/initiatives/sun.md", "---\ntitle: Project Sun\n---\n"),
        ("journal/2031-06/a.md", "[[Ada Vale|The Boss]], [[Addie]], [[Project Sun]], [[Moon]], Cy Orr"),
    ]);
    script(&vault, &["rebuild-indexes"]);
    let gap = |name| json!([{"name": name, "source": "journal"}]);
    assert_eq!(
        script(&vault, &["sync"])["memory_gaps"],
        json!({"unknown_people": gap("Cy Orr"), "unknown_initiatives": gap("Moon"), "total_gaps": 2})
    );
}

#[test]
fn the_schedule_goes_by_the_due_date_and_skips_examples() {
    let schedule = "- [ONCE] follow up on 2031-01-01 | due: 2031-12-01\n- [ONCE] sign-off of 2032-01-01 | due: 2031-06-15\n\n```\n- [ONCE] x | due: 2020-01-01\n```\n";
    let report = script(&workspace(&[("reference/schedule.md", schedule)]), &["sync"]);
    assert_eq!(
        report["schedule"]["onetime_due"],
        json!([{"type": "once", "description": "sign-off of 2032-01-01", "due_date": "2031-06-15"}])
    );
}

#[test]
fn a_rebuild_says_when_it_replaces_what_was_no_index() {
    let vault = workspace(&[("memory/people/_index.md", "My own list.\n")]);
    assert!(
        vault.run(&["tars", "rebuild-indexes"]).stderr.contains("`memory/people/_index.md` was no index")
    );
    assert_eq!(vault.run(&["tars", "rebuild-indexes"]).stderr, "");
}

#[test]
fn an_index_is_always_valid_yaml() {
    let aliases = ["a long alias"; 10].join(", ");
    let vault = workspace(&[(
        "memory/people/a #1.md",
        &format!("---\ntitle: '@a'\naliases: [{aliases}]\nsummary: 'C:\\new'\n---\n"),
    )]);
    script(&vault, &["rebuild-indexes"]);
    let expected = format!(
        "  - name: \"@a\"\n    file: \"a #1.md\"\n    aliases: [{aliases}]\n    summary: \"C:\\\\new\"\n"
    );
    assert!(vault.read("memory/people/_index.md").contains(&expected));
    assert_eq!(issues(&vault, "index"), [""; 0]);
}

#[test]
fn only_a_marked_workspace_is_swept() {
    for marker in ["_system/config.md", "notes.md"] {
        let vault = TestVault::new([("memory/people/a.md", OLD), (marker, "")]);
        if marker != "notes.md" {
            vault.write("memory/_index.md", "");
        }
        assert!(script(&vault, &["archive"])["checks"].is_array());
        assert_eq!(vault.run(&["tars", "archive", "--auto"]).status, 2);
        assert_eq!(vault.read("memory/people/a.md"), OLD);
    }
}

#[test]
fn notes_kept_out_of_git_are_swept_and_a_layout_overrides_the_markers() {
    let vault = workspace(&[(".gitignore", "memory/\n"), ("memory/people/a.md", OLD)]);
    assert_eq!(vault.json(&["--layout", "tars-v3", "tars", "archive"])["summary"]["memory_archivable"], 1);
    assert_eq!(script(&vault, &["archive"])["files_archived"], 1);
}

#[test]
fn a_reference_file_in_a_code_page_is_named() {
    let vault = workspace(&[("memory/_index.md", "")]);
    assert_eq!(vault.run(&["tars", "health-check"]).stderr, "");
    vault.write("reference/replacements.md", b"| Variation | Canonical |\n| \xC8\xE2\xE0\xED | Ivan |\n");
    assert_eq!(
        vault.run(&["tars", "health-check"]).stderr,
        "warning: not UTF-8, so letters may be misread: `reference/replacements.md`; save as UTF-8\n"
    );
}
