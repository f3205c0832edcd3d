//! The scripts of TARS 2, whose notes have bare keys and an `_index.md` in each folder.

pub(super) mod archive;
pub(super) mod health;
mod index;
mod merge;
pub(super) mod names;
pub(super) mod rebuild;
pub(super) mod reference;
pub(super) mod secrets;
mod state;
pub(super) mod sync;

use serde::Serialize;

use super::properties;
use super::workspace::{children, looks_dated, timestamp};
use crate::Vault;
use crate::vault::Note;

/// The folders of `memory/`.
const CATEGORIES: [&str; 7] =
    ["people", "initiatives", "decisions", "products", "vendors", "competitors", "organizational-context"];

/// A report, after the two keys that most start with.
#[derive(Debug, Serialize)]
pub(crate) struct Stamped<R> {
    workspace: String,
    timestamp: String,
    #[serde(flatten)]
    report: R,
}

impl<R> Stamped<R> {
    fn new(vault: &Vault, workspace: &str, report: R) -> Self {
        Self { workspace: workspace.to_owned(), timestamp: timestamp(vault), report }
    }
}

#[derive(Debug, Serialize)]
struct Issue {
    file: String,
    issue: String,
    suggested_fix: String,
}

impl Issue {
    fn new(file: impl Into<String>, issue: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { file: file.into(), issue: issue.into(), suggested_fix: fix.into() }
    }
}

/// The decisions that are not named `YYYY-MM-DD-slug.md`.
fn misnamed_decisions(vault: &Vault) -> Vec<Issue> {
    let is_well_named =
        |name: &str| looks_dated(name) && name.len() > 11 && name.as_bytes().get(10) == Some(&b'-');
    let issue = |note: Note<'_>| {
        let key = if properties::value(note, "date").is_some() { "date" } else { "updated" };
        let fix = match properties::day(note, key) {
            // Callers act on these very words.
            Some(day) => format!("Rename to {day}-{}.md", note.name()),
            None => "Give it a `date`, and start its name with that".to_owned(),
        };
        Issue::new(note.path(), format!("`{}.md` is not named YYYY-MM-DD-slug.md", note.name()), fix)
    };
    children(vault, "memory/decisions")
        .into_iter()
        .filter(|note| !is_well_named(note.name()))
        .map(issue)
        .collect()
}
