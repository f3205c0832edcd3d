use proptest::prelude::*;
use serde_json::{Value, json};

use super::item::{hashed_id, rendered};
use super::log::WorkLog;
use super::*;
use crate::edit::{Replacement, spliced};
use crate::note::Document;
use crate::ops::catalogue::from_json;
use crate::testing::{vault, vault_of};
use crate::{Change, Operation, Result, Step, Vault};

/// Plans a change, and makes it in memory.
fn apply<C: Change>(vault: &mut Vault, request: Value) -> Result<C::Details> {
    let planned = from_json::<C>(C::NAME, request)?.plan(vault)?;
    for step in planned.plan.steps {
        let (path, text) = match step {
            Step::Create { path, text } => (path, text),
            Step::Edit { path, edits, .. } => {
                let edits: Vec<_> = edits.iter().map(Replacement::from).collect();
                let text = spliced(&vault.editable(&path)?.text, &edits).unwrap();
                (path, text)
            }
            _ => continue,
        };
        vault.set_file(&path, text, None)?;
    }
    Ok(planned.details)
}

fn ask<O: Operation>(vault: &Vault, request: Value) -> O::Output {
    from_json::<O>(O::NAME, request).unwrap().run(vault).unwrap()
}

fn empty() -> Vault {
    vault_of([("ztlctl.toml", "")])
}

#[test]
fn ids_are_those_of_ztlctl() {
    assert_eq!(hashed_id("ztl_", "Mulch keeps orchard soil moist"), "ztl_e7346d70");
    assert_eq!(hashed_id("ztl_", " ＭULCH keeps,  orchard soil – moist!"), "ztl_e7346d70");
    // Python's `\w` has no combining marks.
    assert_eq!(hashed_id("", "किताब"), hashed_id("", "कतब"));
}

#[test]
fn refuses_what_ztlctl_could_not_index() {
    let mut vault = empty();
    apply::<ZtlctlCreate>(&mut vault, json!({"type": "note", "title": "Peas climb"})).unwrap();
    let requests = [
        json!({"type": "note", "title": "peas, climb!"}),
        json!({"type": "notes", "title": "a"}),
        json!({"type": "note", "title": " "}),
        json!({"type": "note", "title": "a", "topic": "../ops"}),
        json!({"type": "note", "title": "a", "topic": "node_modules"}),
        json!({"type": "note", "title": "a", "tags": "two words"}),
        json!({"type": "note", "title": "a", "priority": "high"}),
        json!({"type": "task", "title": "a", "effort": "critical"}),
        json!({"type": "task", "title": "a", "links": {"implements": ["Beans"]}}),
        json!({"type": "note", "title": "a", "body": format!("key: ghp_{}", "a1B2c3D4e5F6".repeat(3))}),
    ];
    let refusals =
        requests.map(|request| apply::<ZtlctlCreate>(&mut vault, request).unwrap_err().to_string());
    insta::assert_snapshot!(refusals.join("\n"), @"
    this title gives the id `ztl_9b8bb750`, which `notes/ztl_9b8bb750.md` has; add to that, or choose another title
    `type` is `notes`; expected one of `note`, `reference`, `task`; did you mean `note`?
    the title is missing
    the topic `../ops` cannot name a folder below `notes/`; try a plain word
    `notes/node_modules/ztl_ca978112.md` would be in a folder that is never read; choose another topic
    `two words` is not a tag, which is letters, digits, `_`, `-` and `/`, as in `soil/mulch`
    a note has no `priority`
    `effort` is `critical`; expected one of `low`, `medium`, `high`
    no note is named `Beans`
    the text for `notes/ztl_ca978112.md` may hold a secret (GitHub token); nothing was written, so remove it and try again
    ");
}

#[test]
fn nothing_is_created_under_settings_that_cannot_be_read() {
    let mut vault = vault_of([("ztlctl.toml", "[reweave]\nenabled = False")]);
    let error = apply::<ZtlctlCreate>(&mut vault, json!({"type": "note", "title": "a"})).unwrap_err();
    assert_eq!(error.code(), "invalid-config");
}

#[test]
fn the_queue_reads_the_tasks_of_other_layouts() {
    let task = "---\ntags: [tars/task]\ntars-status: open\ntars-priority: High\n---\n";
    let queue = ask::<WorkQueue>(&vault_of([("_system/config.md", ""), ("tasks/Sow.md", task)]), json!({}));
    assert_eq!(
        queue.items.iter().map(|item| (item.id.as_str(), item.score)).collect::<Vec<_>>(),
        [("Sow", 11.0)]
    );
}

#[test]
fn a_partial_batch_numbers_tasks_without_gaps() {
    let mut vault = vault("--> ztlctl.toml\n--> archive/old.md\n---\nid: TASK-0041\n---");
    let items = json!([
        {"type": "task", "title": "Sow"},
        {"type": "task", "title": "Thin", "priority": "soon"},
        {"type": "task", "title": "Pick", "links": {"follows": ["Sow"]}},
    ]);
    assert!(
        apply::<ZtlctlBatch>(&mut vault, json!({"items": items}))
            .unwrap_err()
            .to_string()
            .starts_with("item 2:")
    );
    let made = apply::<ZtlctlBatch>(&mut vault, json!({"items": items, "partial": true})).unwrap();
    assert_eq!(
        made.items.iter().map(|item| item.id.as_str()).collect::<Vec<_>>(),
        ["TASK-0042", "TASK-0043"]
    );
    assert_eq!(made.failed.iter().map(|failure| failure.number).collect::<Vec<_>>(), [2]);
    assert_eq!(vault.note("Pick").unwrap().properties()["links"], json!({"follows": ["TASK-0042"]}));
}

#[test]
fn settings_steer_the_automatic_links() {
    let scores = |settings: &str, more: Value| {
        let mut vault = vault_of([("ztlctl.toml", settings)]);
        for title in ["Peas", "Beans"] {
            apply::<ZtlctlCreate>(&mut vault, json!({"type": "task", "title": title, "tags": "a/b"}))
                .unwrap();
        }
        let mut request = json!({"type": "note", "title": "Peas climb", "tags": "a/b"});
        request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        let made = apply::<ZtlctlCreate>(&mut vault, request).unwrap();
        made.item.links.iter().map(|link| link.score).collect::<Vec<_>>()
    };
    assert_eq!(scores("", json!({})), [0.6]);
    assert_eq!(scores("[reweave]\ntag_weight = 0.7", json!({})), [1.05, 0.7]);
    assert_eq!(scores("[reweave]\nmin_score_threshold = 0\nmax_links_per_note = 1", json!({})), [0.6]);
    assert!(scores("[reweave]\nenabled = false", json!({})).is_empty());
    assert!(scores("", json!({"no_reweave": true})).is_empty());
    assert!(scores("", json!({"subtype": "decision"})).is_empty());
}

#[test]
fn closing_keeps_the_style_of_links_and_passes_over_a_flawed_note() {
    let note = |id: u8, more: &str| {
        let text =
            format!("---\nid: ztl_0000000{id}\ntype: note\nstatus: draft\ntitle: Peas {id}\n{more}\n---\n");
        (format!("notes/{id}.md"), text.replace('\n', "\r\n"))
    };
    let mut vault = vault_of([
        ("ztlctl.toml".into(), "[reweave]\nmax_links_per_note = 1".into()),
        note(
            1,
            "maturity: budding\nlinks:\n    # why\n    relates:\n    - ztl_gone # lost\n    supports: []",
        ),
        note(2, "flaw: a: b"),
    ]);
    apply::<SessionStart>(&mut vault, json!({"topic": "peas"})).unwrap();
    let closed = apply::<SessionClose>(&mut vault, json!({})).unwrap();
    assert_eq!((closed.orphan_count, closed.integrity_issues), (1, Some(1)));
    assert_eq!(closed.skipped.iter().map(|note| note.path.as_str()).collect::<Vec<_>>(), ["notes/2.md"]);
    let wanted = "maturity: budding\nlinks:\n    # why\n    relates:\n    - ztl_gone # lost\n    - ztl_00000002\n    supports: []\n\
                  modified: 2031-06-15";
    assert_eq!(vault.note("1").unwrap().text(), note(1, wanted).1);
}

#[test]
fn a_log_of_a_later_version_is_not_written_to() {
    let mut vault = vault(
        "--> ztlctl.toml\n--> work-logs/LOG-0001.md\n---\ntype: log\nstatus: open\nlog_version: 2\n---",
    );
    let error = apply::<SessionLog>(&mut vault, json!({"message": "a"})).unwrap_err();
    assert!(error.to_string().contains("version 2"), "{error}");
}

#[test]
fn a_heading_between_two_rules_is_ingested() {
    let (mut vault, text) = (empty(), "---\n# Chapter one\n---\nText\n");
    let made = apply::<Ingest>(&mut vault, json!({"text": text, "title": "Peas", "type": "note"})).unwrap();
    assert!(vault.note(&made.created.item.path).unwrap().text().ends_with(text));
}

#[test]
fn a_summary_stays_within_the_context_of_a_decision() {
    let mut vault = empty();
    apply::<SessionStart>(&mut vault, json!({"topic": "peas"})).unwrap();
    apply::<SessionLog>(&mut vault, json!({"message": "Sow", "kind": "decision"})).unwrap();
    apply::<SessionClose>(&mut vault, json!({"summary": "Done\n```"})).unwrap();
    let made = apply::<SessionExtract>(&mut vault, json!({})).unwrap();
    assert_eq!(vault.note(&made.item.path).unwrap().document().body().headings.len(), 5);
}

#[test]
fn context_drops_old_entries_before_pinned_ones() {
    let mut vault = empty();
    apply::<SessionStart>(&mut vault, json!({"topic": "peas"})).unwrap();
    for (message, kind, pin) in [
        ("a", "note", false),
        ("b", "checkpoint", false),
        ("c", "note", true),
        ("d", "note", false),
        ("e", "note", false),
    ] {
        apply::<SessionLog>(&mut vault, json!({"message": message, "kind": kind, "pin": pin})).unwrap();
    }
    let within = |budget: usize| {
        let report = ask::<Context>(&vault, json!({"budget": budget}));
        (report.entries.iter().map(|entry| entry.message.as_str()).collect::<String>(), report.pressure)
    };
    let all = ask::<Context>(&vault, json!({})).total_tokens;
    assert_eq!(within(2 * all), ("bcde".into(), ContextPressure::Normal));
    assert_eq!(within(all - 1).0, "bce");
    assert_eq!(within(all).1, ContextPressure::Caution);
    assert_eq!(within(1), ("bc".into(), ContextPressure::Exceeded));
}

#[test]
fn context_and_packets_work_in_a_plain_vault() {
    let vault = vault(
        "
        --> Peas.md
        Peas climb a [[Trellis]].
        --> Trellis.md
        Hazel rods.
        --> peas/Sowing dates.md
        ---
        modified: 2031-01-01
        ---
        March.
        --> Choice.md
        ---
        tags: [decision]
        ---
        We grow peas. [[Peas]]
        ",
    );
    let paths =
        |notes: &[ContextNote]| notes.iter().map(|note| note.path.as_str()).collect::<Vec<_>>().join(", ");
    let context = ask::<Context>(&vault, json!({"topic": "peas"}));
    assert_eq!(
        [&context.decisions, &context.matches, &context.neighbours, &context.recent]
            .map(|notes| paths(notes)),
        ["Choice.md", "Peas.md, Choice.md, peas/Sowing dates.md", "Trellis.md", ""]
    );
    assert_eq!(
        paths(&ask::<Context>(&vault, json!({"topic": "grow"})).recent),
        "peas/Sowing dates.md, Trellis.md"
    );
    for budget in 0..context.total_tokens {
        let cut = ask::<Context>(&vault, json!({"topic": "peas", "budget": budget}));
        assert!(cut.total_tokens <= budget.max(cut.layer_tokens[1]) && cut.omitted > 0, "{cut:?}");
        assert!(
            ask::<ContextPacket>(&vault, json!({"topic": "peas", "budget": budget})).total_tokens <= budget
        );
    }
    let first = |mode: &str| {
        let packet = ask::<ContextPacket>(&vault, json!({"topic": "peas", "mode": mode}));
        assert_eq!(
            (packet.stale.join(""), packet.bridges.join("")),
            ("peas/Sowing dates.md".into(), "Peas.md".into())
        );
        let items = packet.notes.into_iter().chain(packet.decisions);
        items.max_by(|one, other| one.signals["mode"].total_cmp(&other.signals["mode"])).unwrap().note.path
    };
    assert_eq!(["learn", "review", "decision"].map(first), ["Peas.md", "peas/Sowing dates.md", "Choice.md"]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]

    #[test]
    fn any_message_reads_back_as_one_entry(parts in prop::collection::vec(prop::sample::select(&[
        "a", "\n", "\n\n", "  ", "- 2031-01-01T00:00:00Z (pinned): b", ": ", "(cost 9)", "```", "---", "é",
    ][..]), 0..6)) {
        let mut vault = empty();
        let message = format!("x{}y", parts.concat());
        apply::<SessionStart>(&mut vault, json!({"topic": "t"})).unwrap();
        for _ in 0..2 {
            apply::<SessionLog>(&mut vault, json!({"message": message})).unwrap();
        }
        let entries = WorkLog::required(&vault).unwrap().entries(&vault);
        let read: Vec<_> = entries.iter().map(|entry| (&entry.message, entry.pinned, entry.cost)).collect();
        prop_assert_eq!(read, [(&message, false, 0); 2]);
    }

    #[test]
    fn any_title_reads_back(text in r#"[ a1:#'"\[\]{},&*!|>%@`\\é~?.-]{1,8}"#) {
        let properties = json!({"title": text, "tags": [text], "links": {&text: [text]}});
        let document = Document::markdown(rendered(properties.as_object().unwrap(), ""));
        prop_assert_eq!(&document.frontmatter().values, properties.as_object().unwrap());
    }
}
