//! The `work_queue` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::path;
use crate::config::Role;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

/// ztlctl's three, and what other layouts call them.
const OPEN: [&str; 7] = ["inbox", "active", "blocked", "open", "todo", "pending", "in-progress"];

/// List the open tasks, the most worthwhile first: `2 × priority + 1.5 × impact + (4 − effort)`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct WorkQueue {
    /// Give at most this many tasks.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The open tasks.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorkQueueReport {
    /// The highest score first, and equals by path.
    pub items: Vec<WorkItem>,
    /// How many there are without the limit.
    pub total: usize,
}

/// An open task.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorkItem {
    /// Its id, or else its name.
    pub id: String,
    /// From 4.5 to 15.5.
    pub score: f64,
    /// Its path.
    pub path: String,
    /// Its title.
    pub title: String,
    /// Its status.
    pub status: String,
    /// `low`, `medium`, `high` or `critical`. Anything else counts as `medium`.
    pub priority: String,
    /// `low`, `medium` or `high`.
    pub impact: String,
    /// `low`, `medium` or `high`.
    pub effort: String,
}

/// Whether a note is of this kind: by its type or subtype or, if it has no type, by a tag such as `tars/task`.
pub(super) fn is_a(note: Note<'_>, kind: &str) -> bool {
    match note.types() {
        types if types.is_empty() => {
            note.list_field(&["tags"]).iter().any(|tag| path::file_name(tag).eq_ignore_ascii_case(kind))
        }
        types => types.iter().chain(&note.text_field(&["subtype"])).any(|own| own.eq_ignore_ascii_case(kind)),
    }
}

/// Whether a note is neither retired nor a template.
pub(super) fn is_current(note: Note<'_>) -> bool {
    !matches!(note.role(), Role::Archive | Role::Templates) && !note.is_marked_archived()
}

pub(super) fn status_of(note: Note<'_>) -> Option<String> {
    note.text_field(&note.vault().config().archive.status)
}

pub(super) fn is_open_task(note: Note<'_>) -> bool {
    let is_open = |status: String| OPEN.iter().any(|open| status.eq_ignore_ascii_case(open));
    is_a(note, "task") && is_current(note) && status_of(note).is_some_and(is_open)
}

fn scored(note: Note<'_>) -> WorkItem {
    // A layout that calls the status `tars-status` calls the priority `tars-priority`.
    let prefixes = note.vault().config().archive.status.iter().filter_map(|key| key.strip_suffix("status"));
    let keys =
        |key: &str| prefixes.clone().chain([""]).map(|prefix| [prefix, key].concat()).collect::<Vec<_>>();
    let level = |key: &str| match note.text_field(&keys(key)).unwrap_or_default().to_lowercase().as_str() {
        "low" => ("low", 1.0),
        "high" => ("high", 3.0),
        "critical" if key == "priority" => ("critical", 4.0),
        _ => ("medium", 2.0),
    };
    let (priority, impact, effort) = (level("priority"), level("impact"), level("effort"));
    WorkItem {
        id: note.stable_id().unwrap_or_else(|| note.name().to_owned()),
        score: 2.0 * priority.1 + 1.5 * impact.1 + (4.0 - effort.1),
        path: note.path().to_owned(),
        title: note.redacted().title(),
        status: status_of(note).unwrap_or_default(),
        priority: priority.0.into(),
        impact: impact.0.into(),
        effort: effort.0.into(),
    }
}

impl Operation for WorkQueue {
    const NAME: &'static str = "work_queue";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Output = WorkQueueReport;

    fn run(&self, vault: &Vault) -> Result<WorkQueueReport> {
        let notes: Vec<_> = vault.notes().collect();
        let items = parallel::map(&notes, |note| is_open_task(*note).then(|| scored(*note)));
        let mut items: Vec<_> = items.into_iter().flatten().collect();
        items.order_by(|one, other| other.score.total_cmp(&one.score));
        let total = items.len();
        items.truncate(self.limit.unwrap_or(total));
        Ok(WorkQueueReport { items, total })
    }
}
