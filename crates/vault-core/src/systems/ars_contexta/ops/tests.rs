//! The pipeline on small vaults in memory.

use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::edit::{Replacement, spliced};
use crate::testing::{files, vault_of};
use crate::{Change, Operation, Result, Step, Vault};

const JSON: &str = "ops/queue/queue.json";
const YAML: &str = "ops/queue.yaml";

/// A vault with a map and five linked notes, and the files of `fixture`.
fn vault(fixture: &str) -> Vault {
    let note = |n: usize| {
        let links = format!("[[n{}]] [[n{}]]", (n + 1) % 5, (n + 2) % 5);
        (
            format!("notes/n{n}.md"),
            format!("---\ndescription: word{n}\ntopics: [\"[[map]]\"]\n---\n{links}\n"),
        )
    };
    let fixed = "--> .arscontexta\n--> ops/goals.md\nKeep bees.\n--> notes/index.md\n---\ndescription: Hub\n---\n[[map]]\n\
                 --> notes/map.md\n---\ntype: moc\ndescription: Map\n---\n[[n0]] [[n1]] [[n2]] [[n3]] [[n4]]";
    vault_of((0..5).map(note).chain(files(fixed)).chain(files(fixture)))
}

fn with_queue(path: &str, text: &str) -> Vault {
    let mut vault = vault("");
    vault.set_file(path, text, None).unwrap();
    vault
}

fn apply<C: Change>(vault: &mut Vault, change: &C) -> Result<C::Details> {
    let planned = change.plan(vault)?;
    for step in planned.plan.steps {
        match step {
            Step::Create { path, text } => vault.set_file(&path, text, None)?,
            Step::Move { from, to, .. } => vault.rename_file(&from, &to)?,
            Step::Edit { path, edits, .. } => {
                let edits: Vec<_> = edits.iter().map(Replacement::from).collect();
                vault.set_file(&path, spliced(&text(vault, &path), &edits).unwrap(), None)?;
            }
            Step::Remove { .. } => panic!("the pipeline removes nothing"),
        }
    }
    Ok(planned.details)
}

fn text(vault: &Vault, path: &str) -> String {
    vault.editable(path).unwrap().text.clone()
}

fn add(title: &str) -> QueueAdd {
    QueueAdd { batch: "b".into(), targets: vec![title.into()], new_batch: true, ..QueueAdd::default() }
}

fn advance(id: &str) -> QueueAdvance {
    QueueAdvance { id: id.into(), ..QueueAdvance::default() }
}

fn seed_all(vault: &mut Vault) -> SeedDetails {
    apply(vault, &QueueSeed { all: true, ..QueueSeed::default() }).unwrap()
}

/// Each has a task `a` on the note `n0`.
const SHAPES: [(&str, &str); 9] = [
    (
        JSON,
        "{\n\t\"mine\": 1.50,\n\t\"tasks\": [\n\t\t{\n\t\t\t\"id\": \"a\",\n\t\t\t\"target\": \"n\\u0030\",\n\t\t\t\"completed_phases\": [\n\t\t\t\t\"create\"\n\t\t\t]\n\t\t}\n\t]\n}",
    ),
    (
        JSON,
        r#"{"tasks":[{"x":"],\"{","status":"done"},{"id":"a","target":"n0","completed_phases":[]}],"z":{"tasks":[]}}"#,
    ),
    (
        JSON,
        "```json\n{\"queue\": [], \"processing\": [{\"id\": \"a\", \"target\": \"n0\", \"phase\": \"create\"}]}\n```\n",
    ),
    (
        YAML,
        "# top\n---\nphase_order:\n  claim: [create, verify]\n---\ntasks:\n    # first\n    -   id: a # why\n        target: n0\n        current_phase: 'create'\n        notes: |\n          - no item\n\n    # last\nz: 1",
    ),
    (YAML, "- id: a\n  target: n0\n  completed_phases:\n  - create\n  current_phase:\n"),
    (YAML, "tasks: [{x: 'it''s, ]', status: done}, # one\n  {id: a, target: n0}]\n"),
    (YAML, "tasks:\n  - {id: a, target: n0} # flow\n"),
    (YAML, "tasks: [] # none yet\nprocessing:\n-\n  id: a\n  target: n0\n"),
    (YAML, "schema_version: 2\nprocessing:\n- id: a\n  target: n0\ntasks:\n"),
];

#[test]
fn writes_each_shape_of_queue_in_its_own_style() {
    let written = SHAPES.map(|(path, before)| {
        let mut vault = with_queue(path, before);
        apply(&mut vault, &advance("a")).unwrap_or_else(|error| panic!("{before}: {error}"));
        apply(&mut vault, &add("x: y")).unwrap_or_else(|error| panic!("{before}: {error}"));
        text(&vault, path)
    });
    insta::assert_snapshot!(written.join("\n=====\n"));
}

proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn a_new_task_or_version_only_adds_bytes(
        shape in prop::sample::select(&SHAPES[..7]),
        title in r#"t[ a1:#'"\[\]{},&*!|>\\é-]{0,8}z"#,
        line_break in "\r?\n",
    ) {
        let before = shape.1.replace('\n', &line_break);
        let mut vault = with_queue(shape.0, &before);
        let added = apply(&mut vault, &add(&title)).unwrap();
        prop_assert_eq!(added.tasks[0].target.as_ref(), Some(&title));
        prop_assert_eq!(apply(&mut vault, &QueueMigrate {}).is_ok(), !before.starts_with('-'));
        let after = text(&vault, shape.0);
        let mut rest = after.chars();
        prop_assert!(before.chars().all(|old| rest.any(|new| new == old)), "{after}");
        prop_assert!(!before.contains('\r') || !after.replace("\r\n", "").contains('\n'));
    }
}

#[test]
fn starts_a_queue_in_an_empty_file() {
    for (path, before) in [(JSON, ""), (JSON, "{}"), (JSON, "[]"), (YAML, "# soon"), (YAML, "owner: me\n")] {
        let mut vault = with_queue(path, before);
        apply(&mut vault, &add("x")).unwrap_or_else(|error| panic!("{before}: {error}"));
        assert_eq!(QueueList::default().run(&vault).unwrap().tasks[0].id, "claim-001");
        assert!(path == YAML || serde_json::from_str::<serde_json::Value>(&text(&vault, path)).is_ok());
    }
}

#[test]
fn refuses_a_queue_that_it_cannot_change_exactly() {
    for (before, cause) in [
        ("tasks:\n- &t {id: a, target: n0}\nlatest: *t\n", "anchor"),
        ("schema_version: 4\ntasks: [{id: a, target: n0}]", "version 4"),
        ("tasks:\n- id: a: b\n", "line 2"),
        ("tasks: {a: 1}", "not a list"),
        ("tasks: [{id: a}, {id: a}]", "several"),
        ("tasks: [{id: a, target: n0, current_phase: polish}]", "phase_order"),
    ] {
        let error = advance("a").plan(&with_queue(YAML, before)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn numbers_follow_every_queue_and_file_but_no_source() {
    let mut vault = vault(
        "--> ops/queue/queue.json
{\"tasks\": [{\"id\": \"report-2030\", \"type\": \"extract\", \"file\": \"report-2030.md\"}]}
--> ops/queue/report-2030.md
--> ops/queue/archive/2030-01-01-rfc-9110/RFC 9110.md
--> ops/queue/archive/2030-01-01-rfc-9110/rfc-9110.md
--> ops/queue/archive/2030-01-01-rfc-9110/rfc-9110-999.md",
    );
    assert_eq!(apply(&mut vault, &add("x")).unwrap().tasks[0].id, "claim-1000");
    vault.set_file(YAML, "- id: enrich-1200", None).unwrap();
    assert_eq!(apply(&mut vault, &add("y")).unwrap().tasks[0].id, "claim-1201");
}

#[test]
fn seeding_the_inbox_skips_duplicates_and_keeps_links() {
    let words = |range: std::ops::Range<usize>| range.map(|n| format!("w{n} ")).collect::<String>();
    let mut vault = vault(&format!(
        "--> ops/queue/archive/2030-01-01-old/old.md\n{}\n--> inbox/Old.md\nOther words.\n--> inbox/excerpt.md\n{}\n\
         --> inbox/one.md\n{} ![[chart.png]]\n--> inbox/chart.png\n--> inbox/sub/two.md\n{}\n--> inbox/README.md\n\
         --> notes/cites.md\n[[one]]",
        words(0..100),
        words(50..104),
        words(90..200),
        words(90..200) + "chart png",
    ));
    let details = seed_all(&mut vault);
    insta::assert_snapshot!(serde_json::to_string_pretty(&details).unwrap());
    let cited = vault.note("cites").unwrap().resolved_links().next().unwrap().path();
    assert_eq!(cited, Some("ops/queue/archive/2031-06-15-one/one.md"));
    assert!(seed_all(&mut vault).seeded.is_empty());
}

#[test]
fn a_source_outside_the_inbox_stays_and_keeps_its_name_to_itself() {
    let mut vault = vault("");
    let new = apply(&mut vault, &QueueSeed { file: Some("n1".into()), ..QueueSeed::default() })
        .unwrap()
        .seeded
        .remove(0);
    assert_eq!((new.source.as_str(), new.task_file.as_str()), ("notes/n1.md", "ops/queue/n1-extract.md"));
    apply(&mut vault, &advance("n1")).unwrap();
    assert_eq!(
        apply(&mut vault, &QueueArchive { batch: "n1".into() }).unwrap().archive_folder,
        new.archive_folder
    );
}

#[test]
fn next_follows_the_cascade() {
    let many = |count: usize, path: &str| {
        (0..count).map(|n| format!("--> {path}{n}.md\nText {n}.\n")).collect::<String>()
    };
    let broken = "--> notes/index.md\n---\ndescription: Hub\n---\n[[map]] [[gone]]\n";
    let queue = |extra: serde_json::Value| format!("--> {JSON}\n{extra}\n");
    let backlog =
        queue(json!({"tasks": vec![json!({"id": "a", "target": "n0", "current_phase": "reweave"}); 11]}));
    let stack =
        "--> ops/tasks.md\n<!--\n- [ ] An example\n-->\n## Completed\n- [x] Old\n## Current\n- [ ] Read up\n";
    for (fixture, action) in [
        (String::new(), "Take up a goal from ops/goals.md"),
        (format!("{broken}{stack}"), "Read up"),
        ("--> ops/reminders.md\n- [ ] 2031-07-01: Later\n- [ ] 2031-06-15: Now".into(), "2031-06-15: Now"),
        (many(12, "ops/observations/o") + broken, "vaultmd check --select broken-link"),
        (many(10, "ops/observations/o") + &many(6, "inbox/i"), "/rethink"),
        (
            many(9, "ops/observations/o") + &many(6, "inbox/i") + "--> inbox/z.md\nBees.\n" + &backlog,
            "/reduce inbox/z.md",
        ),
        (many(5, "inbox/i") + &backlog, "/reweave notes/n0.md"),
        (many(4, "ops/sessions/s"), "/remember --mine-sessions"),
        (
            many(2, "ops/tensions/t") + &queue(json!({"maintenance_conditions": {"tensions_threshold": 2}})),
            "/rethink",
        ),
        (
            queue(
                json!({"maintenance_conditions": [{"condition_key": "topic_map_oversizing", "threshold": 4}]}),
            ),
            "vaultmd show notes/map.md",
        ),
        (queue(json!({"tasks": [{"id": "maint-1", "action": "/tidy", "priority": "session"}]})), "/tidy"),
        ("--> ops/health/2031-06-01-report.md".into(), "vaultmd health --mode full --save"),
    ] {
        assert_eq!(Next {}.run(&vault(&fixture)).unwrap().recommendation.action, action, "{fixture}");
    }
    let early = crate::testing::vault("--> a.md\n[[gone]]");
    assert_eq!(Next {}.run(&early).unwrap().recommendation.action, "Capture something new");
}

#[test]
fn a_description_that_fits_every_note_finds_none() {
    let note = |n: usize| format!("--> notes/v{n:02}.md\n---\ndescription: Some remarks on bees\n---\n");
    let vault = vault(&(0..12).map(note).collect::<String>());
    let verified = |name: &str| {
        Verify { note: Some(name.into()), ..Verify::default() }.run(&vault).unwrap().notes.remove(0)
    };
    assert_eq!([verified("n3").retrieval_rank, verified("v11").retrieval_rank], [Some(1), Some(12)]);
    assert_eq!(verified("v11").checks[0].status.name(), "warn");
}

#[test]
fn verify_follows_the_configuration() {
    let vault = vault(
        "--> ops/config.yaml\nprocessing: {depth: deep, verification: {link_check: false}}\n--> notes/x.md\n---\ntype: claim\n---\n[[gone]]",
    );
    let report = Verify { note: Some("x".into()), ..Verify::default() }.run(&vault).unwrap();
    assert_eq!((report.checks["links"].skipped, report.checks["schema"].fail, report.open.len()), (1, 1, 4));
}

#[test]
fn architect_reads_our_reports_and_freehand_ones() {
    let mut vault = vault(
        "--> ops/health/2031-05-01-report-2.md
## [3] Link Health ........ FAIL (9)
| Broken links | 0 | PASS |
--> ops/health/2031-05-01-report.md
| Stale notes (few links) | 0 | FAIL |
| Dangling links | 2 | WARN: two |
| Links to maps | 2 | n/a |
--> ops/derivation.md
- **Schema**: dense (for queries)
--> ops/config.yaml
schema: light
--> ops/observations/a.md
---\ncategory: Process gap\n---
--> ops/observations/b.md
---\ncategory: process-gap\n---
--> ops/observations/c.md
---\ncategory: process_gap\n---
--> ops/observations/d.md
---\ncategory: process-gap\nstatus: implemented\n---",
    );
    apply(&mut vault, &crate::ops::health::HealthSave::default()).unwrap();
    vault.set_file("notes/index.md", text(&vault, "notes/index.md") + "[[gone]]", None).unwrap();
    let report = Architect {}.run(&vault).unwrap();
    let links = report.trends.iter().find(|trend| trend.category == "links").unwrap();
    let history: Vec<_> = links.history.iter().map(|saved| (saved.status.name(), saved.findings)).collect();
    assert_eq!(history, [("warn", None), ("fail", None), ("pass", Some(0))]);
    assert_eq!(links.direction.as_deref(), Some("worse"));
    insta::assert_snapshot!(report.leads.join("\n"));
}

#[test]
fn says_when_the_queues_encoding_is_a_guess() {
    let mut vault = vault("");
    vault.set_file(YAML, b"- {id: a, target: caf\xE9}".to_vec(), None).unwrap();
    let report = QueueList::default().run(&vault).unwrap();
    assert_eq!(report.tasks[0].target.as_deref(), Some("café"));
    assert!(report.notices[0].contains("not valid UTF-8"));
}

#[test]
fn migration_leaves_comments_by_their_keys_and_the_tasks_last() {
    let mut vault = with_queue(YAML, "# Ours.\nmaintenance_conditions: {}\n# Work.\ntasks:\n- id: a\n");
    apply(&mut vault, &QueueMigrate {}).unwrap();
    assert_eq!(
        text(&vault, YAML),
        "# Ours.\nmaintenance_conditions: {}\nschema_version: 3\n# Work.\ntasks:\n- id: a\n  priority: pipeline\n"
    );
}
