//! The views of a workspace, as Obsidian's bases.

use super::VIEWS;

const OPEN: &str = r#"note["tars-status"] == "open" || note["tars-status"] == "in-progress""#;
const LIVE: &str = r#"!file.inFolder("archive")"#;
const TASK: &str = r#"file.hasTag("tars/task")"#;

/// Each view's name, its conditions, and the properties that it shows, without `tars-`.
#[rustfmt::skip]
const ALL: [(&str, &[&str], &str); 17] = [
    ("all-people", &[r#"file.hasTag("tars/person")"#, LIVE], "summary modified"),
    ("all-vendors", &[r#"file.hasTag("tars/vendor")"#, LIVE], "summary modified"),
    ("all-competitors", &[r#"file.hasTag("tars/competitor")"#, LIVE], "summary modified"),
    ("all-products", &[r#"file.hasTag("tars/product")"#, LIVE], "summary status owner"),
    ("all-initiatives", &[r#"file.hasTag("tars/initiative")"#, LIVE], "summary status owner"),
    ("all-decisions", &[r#"file.hasTag("tars/decision")"#, LIVE], "summary status date"),
    ("all-transcripts", &[r#"file.hasTag("tars/transcript")"#], "date journal-entry"),
    ("all-documents", &[r#"file.hasTag("tars/companion")"#, LIVE], "original-file original-type"),
    ("active-tasks", &[TASK, OPEN], "owner due priority"),
    ("overdue-tasks", &[TASK, OPEN, r#"note["tars-due"] && date(note["tars-due"]) < today()"#], "owner due priority"),
    ("backlog", &[r#"file.hasTag("tars/backlog")"#], "status severity occurrence-count"),
    ("broken-links", &[r#"file.ext == "md""#, r#"!file.inFolder("_system")"#,
        "file.links.filter(!value.asFile()).length > 0"], "modified"),
    ("flagged-content", &[r#"note["tars-has-flagged-content"] == true"#], "summary modified"),
    ("inbox-pending", &[r#"file.inFolder("inbox/pending")"#], "created"),
    ("recent-journal", &[r#"file.hasTag("tars/journal")"#,
        r#"note["tars-date"] && date(note["tars-date"]) >= today() - "30d""#], "date participants"),
    ("skill-activity", &[r#"file.inFolder("_system/changelog")"#], "created"),
    ("stale-memory", &[r#"file.inFolder("memory")"#, r#"note["tars-staleness"] != "durable""#,
        r#"note["tars-modified"] && date(note["tars-modified"]) < today() - if(note["tars-staleness"] == "transient", "90d", "180d")"#],
        "staleness modified"),
];

pub(super) fn files() -> impl Iterator<Item = (String, String)> {
    ALL.into_iter().map(|(name, conditions, shown)| {
        // A template has the tags of the notes that it makes.
        let conditions = [conditions, &[r#"!file.inFolder("templates")"#]].concat();
        let conditions: String =
            conditions.iter().map(|condition| format!("    - '{condition}'\n")).collect();
        let order: String = shown.split(' ').map(|key| format!(", tars-{key}")).collect();
        let view =
            format!("  - type: table\n    name: {}\n    order: [file.name{order}]\n", name.replace('-', " "));
        (format!("{VIEWS}/{name}.base"), format!("filters:\n  and:\n{conditions}views:\n{view}"))
    })
}
