use serde_json::json;

use super::{applied, planned, result};
use crate::ops::change::archive::judge::{Verdict, sweep};
use crate::testing::{vault, vault_of};

#[test]
fn the_sweep_keeps_every_line_and_link() {
    let vault = vault(
        "
        --> memory/_index.md
        [[memory/people/old]]
        --> archive/2031-06/people/old.md
        --> memory/people/old.md
        ---
        updated: 2030-01-01
        ---
        --> memory/people/kept.md
        ---
        staleness: Durable # keep
        updated: 2020-01-01
        ---
        - on leave, see [[old]] ``` [expires: 2031-06-15]
        - cited [expires: 2031-01-01] ^cited
        - see [[#^cited]]
        --> memory/people/bare.md
        - no frontmatter [expires: 2031-01-01]
        ",
    );
    let report = planned(&vault, "archive", json!({})).unwrap();
    assert!(report.plan.is_empty());
    assert_eq!(report.details["archived"][0]["from"], "memory/people/old.md");
    insta::assert_snapshot!(result(&vault, "archive", json!({"apply": true})), @r#"
    --> archive/2031-06/people/old_1.md
    ---
    updated: 2030-01-01
    ---
    --> archive/_archive_index.yaml
    # Archive index

    - file: archive/2031-06/people/old_1.md | original: memory/people/old.md | date: 2031-06-15 | reason: 530 days old, and a seasonal note is stale after 180
    --> archive/expired/Expired 2031-06-15.md
    # Expired lines

    From `memory/people/kept.md`:

    ````
    - on leave, see [[old]] ``` [expires: 2031-06-15]
    ````
    --> memory/_index.md
    [[archive/2031-06/people/old_1]]
    --> memory/people/kept.md
    ---
    staleness: Durable # keep
    updated: 2020-01-01
    ---
    - cited [expires: 2031-01-01] ^cited
    - see [[#^cited]]
    protected "memory/people/kept.md": a link leads to an expired line
    "#);
    let after = applied(&vault, &planned(&vault, "archive", json!({"apply": true})).unwrap().plan);
    assert!(planned(&after, "archive", json!({"apply": true})).unwrap().plan.is_empty());
}

#[test]
fn judges_by_tier_and_protection() {
    let old = "tars-modified: 2030-01-01";
    let notes = [
        ("memory/at-limit", "tars-modified: 2030-12-17T09:00".into()),
        ("memory/past-limit", "tars-modified: soon\ntars-date: 2030-12-16".into()),
        ("memory/2031-01-01 dated", "tars-staleness: Ephemeral".into()),
        ("memory/durable", format!("{old}\ntars-staleness: durable")),
        ("memory/exempt", format!("{old}\ntars-archive-exempt: yes")),
        ("memory/shelved", format!("{old}\ntags: tars/archived")),
        ("memory/invalid", format!("{old}\nk: a: b")),
        ("memory/decision", format!("{old}\ntags: ['#tars/decision']")),
        ("memory/initiative", format!("{old}\ntags: [tars/initiative]\ntars-status: Planning")),
        ("memory/owner", format!("{old}\ntars-name: Ada")),
        ("memory/cited", old.into()),
        ("memory/forgotten", old.into()),
        ("tasks/open", format!("{old}\ntags: [tars/task]\ntars-owner: '[[Ada]]'")),
        ("tasks/done", format!("{old}\ntags: [tars/task]\ntars-status: Done\ntars-owner: '[[forgotten]]'")),
        ("journal/2031-03-17", "on: '[[cited#h]]'".into()),
        ("journal/2031-03-16", "on: '[[forgotten]]'".into()),
        ("_system/config", String::new()),
    ];
    let vault = vault_of(
        notes.map(|(path, yaml): (_, String)| (format!("{path}.md"), format!("---\n{yaml}\n---\n"))),
    );
    let line = |(note, verdict): (crate::Note<'_>, Verdict)| match verdict {
        Verdict::Stale(stale) => {
            format!("{}: {} days {:?}\n", note.name(), stale.age_days, stale.protections)
        }
        other => format!("{}: {other:?}\n", note.name()),
    };
    insta::assert_snapshot!(sweep(&vault, None).into_iter().map(line).collect::<String>(), @r#"
    2031-01-01 dated: 165 days []
    at-limit: Fresh
    cited: 530 days ["has recent backlinks (< 90 days)"]
    decision: 530 days ["durable decision/org context"]
    durable: NeverStale(Some("durable"))
    exempt: Pinned
    forgotten: 530 days []
    initiative: 530 days ["active initiative"]
    invalid: LeftAlone
    owner: 530 days ["referenced by active task"]
    past-limit: 181 days []
    shelved: Archived
    "#);
    insta::assert_snapshot!(["exempt", "cited"].map(|note| result(&vault, "archive", json!({"note": note}))).concat(), @"
    refused: `memory/exempt.md` is pinned; --force archives it anyway
    --> archive/2031-06/cited.md
    ---
    tars-modified: 2030-01-01
    tags:
      - tars/archived
    ---
    ");
}
