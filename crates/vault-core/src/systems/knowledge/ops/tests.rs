use proptest::prelude::*;
use serde_json::{Value, json};

use super::{manifest, *};
use crate::systems::knowledge::format::{KnowledgeKind, inbox};
use crate::testing::{seeded, vault, vault_of};
use crate::{Change, Operation, Step, Vault};

/// The vault as a change that only writes would leave it.
fn after(vault: &Vault, change: &impl Change) -> Vault {
    let mut after = vault.clone();
    for step in change.plan(vault).unwrap().plan.steps {
        match step {
            Step::Create { path, text } => after.set_file(&path, text, None).unwrap(),
            Step::Edit { path, edits, .. } => {
                let edits: Vec<_> = edits.iter().map(Into::into).collect();
                let text = crate::edit::spliced(&after.editable(&path).unwrap().text, &edits).unwrap();
                after.set_file(&path, text, None).unwrap();
            }
            Step::Move { from, to, .. } => after.rename_file(&from, &to).unwrap(),
            Step::Remove { .. } => panic!("knowledge is never deleted"),
        }
    }
    after
}

#[test]
fn a_manifest_in_any_style_keeps_what_is_not_ours() {
    let own = r#""big":1.50e3,"health":{"mine":[ 1,2 ],"inbox_count":7},"inventory":[{"path":"domains/a.md","x":"\u00e9"}]"#;
    for text in [format!("{{{own}}}"), format!("\r\n{{\r\n\t{}\r\n}}\r\n", own.replace(",\"", ",\r\n\t\""))] {
        let vault = vault_of([(manifest::PATH, text.as_str()), (".agents/knowledge/domains/a.md", "")]);
        let evolved = after(&vault, &KnowledgeEvolve {});
        let written = &evolved.editable(manifest::PATH).unwrap().text;
        assert!(["1.50e3", "[ 1,2 ]", r"\u00e9"].iter().all(|kept| written.contains(kept)), "{written}");
        let values: Value = serde_json::from_str(written).unwrap();
        assert_eq!(
            (&values["health"]["inbox_count"], &values["inventory"][0]["type"]),
            (&json!(0), &json!("domain"))
        );
        assert!(KnowledgeEvolve {}.plan(&evolved).unwrap().plan.is_empty());
    }
}

#[test]
fn a_manifest_that_cannot_be_completed_is_set_aside() {
    for text in ["", "{\"health\": ", "[]", r#"{"inventory": {"a": 1}}"#, r#"{"health": "fine"}"#] {
        let evolved = after(&vault_of([(manifest::PATH, text)]), &KnowledgeEvolve {});
        assert_eq!(evolved.editable(".agents/knowledge/manifest.json.corrupt").unwrap().text, text);
        assert_eq!(KnowledgeHealth::default().run(&evolved).unwrap().manifest, "sound");
    }
}

#[test]
fn themes_go_by_words_and_by_cited_code() {
    let entries = [
        ("Fixed a slow report", "The database connection pool is exhausted by long transactions.", "a chat"),
        ("Released 2.1", "Tags must be pushed before the pipeline builds the image.", "a chat"),
        ("Load test", "The pool holds ten connections, whatever the database allows.", "a chat"),
        ("Restyled the header", "Dark mode reads its colours from variables.", "web/theme.css:1"),
        ("Worker crash", "A forked worker must not share a database connection with its parent.", "a chat"),
        ("Printing", "Paper output drops every background.", "web/theme.css:1"),
        ("Onboarding", "The parent company's VPN is needed for the wiki.", "a chat"),
        ("Contrast audit", "Grey labels fail the accessibility check.", "web/theme.css:1"),
    ];
    let entry = |(context, text, source)| {
        format!("## 2031-06-01 10:00 — {context}\n- {text}\n- [source: {source}]\n")
    };
    let vault = vault_of([
        (".agents/knowledge/inbox/2031-06.md", entries.map(entry).concat()),
        ("web/theme.css", "a".into()),
    ]);
    let themes = KnowledgeEvolve {}.plan(&vault).unwrap().details.themes;
    assert_eq!(themes[0].shared_words, ["connection", "database", "pool"]);
    let contexts =
        |theme: &KnowledgeTheme| theme.entries.iter().map(|entry| entry.context.clone()).collect::<Vec<_>>();
    assert_eq!(
        themes.iter().map(contexts).collect::<Vec<_>>(),
        [
            ["Fixed a slow report", "Load test", "Worker crash"],
            ["Restyled the header", "Printing", "Contrast audit"]
        ]
    );
}

#[test]
fn a_full_or_unsound_inbox_file_is_followed_by_another() {
    let capture = KnowledgeCapture {
        context: "Task".into(),
        observations: vec!["It".into()],
        sources: vec!["a test".into()],
    };
    let file = |text: String| {
        capture.plan(&vault_of([(".agents/knowledge/inbox/2031-06.md", text)])).unwrap().details.path
    };
    assert!(file("## a\n".repeat(199)).ends_with("2031-06.md"));
    assert!(file("## a\n".repeat(200)).ends_with("2031-06-2.md"));
    assert!(file("## a\n```\nnever closed".into()).ends_with("2031-06-2.md"));
}

#[test]
fn the_audit_flags_only_real_risks() {
    let vault = vault(
        r"
        --> AGENTS.md
        Needs Node 10.2 and serves localhost:3000 from src/home/page.ts, internal/api and config.internal.ts.
        Set API_KEY=$YOUR_KEY and TOKEN: ask a colleague. `rm -rf target` cleans up.
        NEVER run `git reset --hard`.
        PASSWORD = hunter2
        The data is in /home/ada/data.
        Staging is 10.0.4.17, and the wiki is https://wiki.corp/start.
        To start over, run `git reset --hard`.
        MAX_TOKEN=4096, and PASSWORD: 12 characters or more.
        ## CRITICAL ANTI-PATTERNS
        - `git reset --hard` on a shared branch
        ",
    );
    let report = KnowledgeAudit::default().run(&vault).unwrap();
    let risks: Vec<_> = report.risks.iter().map(|risk| (risk.line, risk.kind.as_str())).collect();
    assert_eq!(
        risks,
        [(4, "secret"), (5, "machine path"), (6, "internal address"), (7, "destructive command")]
    );
    assert_eq!((report.rating.as_str(), report.directives), ("risky", 1));
}

#[test]
fn the_audit_rates_by_sections_and_length() {
    let sections = "## Commands\n## Structure\n## Where to Look\n## Session Start\n";
    let rating = |more: &str, lines: &str, count: usize| {
        let vault = vault_of([("AGENTS.md", format!("{sections}{more}{}", lines.repeat(count)))]);
        KnowledgeAudit::default().run(&vault).unwrap().rating
    };
    assert_eq!(rating("", "text\n", 100), "incomplete");
    assert_eq!(
        [24, 25, 295, 296].map(|count| rating("## Rules\n", "text\n", count)),
        ["incomplete", "good", "good", "noisy"]
    );
    assert_eq!([40, 41].map(|count| rating("## Rules\n", "You MUST.\n", count)), ["good", "noisy"]);
}

#[test]
fn a_bullet_escapes_only_what_would_mark_its_entry() {
    assert_eq!(
        super::upkeep::bullet("Use `<!-- ignore -->`\n<!-- absorbed -->"),
        "- Use `<!-- ignore -->`\n  &lt;!-- absorbed -->\n"
    );
}

#[test]
fn a_heading_of_the_very_name_comes_before_one_that_holds_it() {
    let document = crate::note::Document::markdown("## Table of Contents\na\n## Content\nb\n");
    assert_eq!(
        document.slice(&crate::systems::knowledge::format::section::find(&document, "content").unwrap()),
        "b\n"
    );
}

#[test]
fn a_section_of_comments_or_none_is_no_conflict() {
    for (text, count) in [("<!--\nList them here.\n-->\n", 0), ("None.\n", 0), ("<!-- a -->\nA or B?\n", 1)] {
        let text = format!("## Conflicting Knowledge\n{text}");
        let vault = vault_of([(manifest::PATH, "{}"), (".agents/knowledge/domains/a.md", text.as_str())]);
        assert_eq!(KnowledgeHealth::default().run(&vault).unwrap().conflicts.len(), count);
    }
}

#[test]
fn a_row_stays_while_it_links_to_something_else() {
    let kept =
        "## Where to Look\n\n| Task | Place |\n|---|---|\n| Bills | `domains/a.md`, [guide](guide.md) |\n";
    let text = format!("{kept}| Dues | `domains/a.md` |\n");
    let vault = vault_of([
        ("AGENTS.md", text.as_str()),
        (manifest::PATH, "{}"),
        (".agents/knowledge/archive/a.md", ""),
    ]);
    assert_eq!(after(&vault, &KnowledgeEvolve {}).editable("AGENTS.md").unwrap().text, kept);
}

#[test]
fn a_route_goes_in_the_column_of_places() {
    let table = "## Where to Look\n\n| Task | Owner | Location |\n|-|-|-|\n";
    let vault =
        vault_of([("AGENTS.md", table), (manifest::PATH, "{}"), (".agents/knowledge/domains/a.md", "# A\n")]);
    let row = "| A | | `.agents/knowledge/domains/a.md` |\n";
    assert_eq!(after(&vault, &KnowledgeEvolve {}).editable("AGENTS.md").unwrap().text, [table, row].concat());
}

#[test]
fn an_absorbed_entry_keeps_its_links_and_takes_no_label() {
    let vault = vault(
        "--> .agents/knowledge/manifest.json\n{}\n--> .agents/knowledge/inbox/n.md\n--> .agents/knowledge/domains/n.md\n\
         --> .agents/knowledge/inbox/2031-06.md\n## T\n\n- new[^1] [n](./n.md)\n\n[^1]: New.\n\
         --> .agents/knowledge/domains/a.md\n## Working Understanding\n\n## Related\n\nold[^1]\n\n[^1]: Old.",
    );
    let absorb = KnowledgeAbsorb {
        entries: vec![inbox::waiting(&vault)[0].id()],
        into: "a".into(),
        ..Default::default()
    };
    insta::assert_snapshot!(after(&vault, &absorb).note(".agents/knowledge/domains/a.md").unwrap().body(), @"
    ## Working Understanding

    - T
      - new[^1-2] [n](../inbox/n.md)

      [^1-2]: New.

    ## Related

    old[^1]

    [^1]: Old.
    ");
}

#[test]
fn a_filled_reminder_and_an_entry_about_marks_still_wait() {
    let text = "## 2031-06-01 10:00 — Session ended\n- Flush first\n- [source: src/a.rs:1]\n\n## Marks\n```\n<!-- absorbed -->\n```\n";
    assert_eq!(inbox::waiting(&vault_of([(".agents/knowledge/inbox/2031-06.md", text)])).len(), 2);
}

#[test]
fn a_comment_in_code_is_no_heading_of_the_audit() {
    let text = "## Commands\n```sh\n## if it does not build\ngit reset --hard\n## structure\n```\n\
                ## Never do these\n### Git\ngit reset --hard\n";
    let report = KnowledgeAudit::default().run(&vault_of([("AGENTS.md", text)])).unwrap();
    assert_eq!(report.risks.iter().map(|risk| risk.line).collect::<Vec<_>>(), [4]);
    assert!(report.missing_sections.contains(&"STRUCTURE".into()));
}

#[test]
fn the_audit_counts_a_path_that_starts_its_line_and_none_in_a_comment() {
    let text = "`src/a.rs` is the start.\n\n%% `src/b.rs` %%\n\n| Tests | src/c.rs |\n";
    let vault = vault_of([("AGENTS.md", text), ("src/a.rs", "")]);
    let report = KnowledgeAudit::default().run(&vault).unwrap();
    assert_eq!((report.references, report.broken_references), (2, vec!["src/c.rs".to_owned()]));
}

#[test]
fn a_new_file_has_the_properties_that_are_yet_to_be_filled() {
    let add = KnowledgeAdd { kind: KnowledgeKind::Decision, title: "A".into(), ..KnowledgeAdd::default() };
    let added = after(&vault_of([(manifest::PATH, "{}")]), &add);
    let text = &added.editable(".agents/knowledge/decisions/001-a.md").unwrap().text;
    assert!(text.contains("deciders: []\nsuperseded_by: null\n---\n"), "{text}");
}

#[test]
fn a_saved_audit_keeps_its_line_breaks() {
    let path = ".agents/knowledge/reference/agents-audit.md";
    let with = |old| vault_of([(manifest::PATH, "{}"), ("AGENTS.md", "# A\n"), (path, old)]);
    let over_own = KnowledgeAuditSave::default().plan(&with("# My own audit\r\n"));
    assert_eq!(over_own.unwrap_err().code(), "already-exists");
    let saved = after(
        &with("# Audit of `AGENTS.md`\r\n\r\nRating on 2031-01-01\r\n"),
        &KnowledgeAuditSave::default(),
    );
    let text = &saved.editable(path).unwrap().text;
    assert!(text.starts_with("# Audit of"), "{text}");
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_observation_makes_one_entry_that_waits(text in r"x(## a|\n|\r|```|<!-- absorbed -->|<pre>|\$\$|---| |é){0,8}") {
        let capture = KnowledgeCapture { context: "Task".into(), observations: vec![text], sources: vec!["a test".into()] };
        let twice = after(&after(&vault_of([(manifest::PATH, "{}")]), &capture), &capture);
        prop_assert_eq!(inbox::waiting(&twice).len(), 2);
        prop_assert_eq!(inbox::files(&twice).count(), 1);
    }
}
