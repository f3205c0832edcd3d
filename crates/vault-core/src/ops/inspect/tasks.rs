//! The `tasks` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::part::without_margin;
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::lines::Locator;
use crate::base::text::{collapse_whitespace, one_or_many};
use crate::config::Role;
use crate::note::Document;
use crate::note::item::Item;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

/// List the checkboxes of some notes, or of the vault.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Tasks {
    /// Notes or folders; none is the whole vault. Templates and excluded notes count only if they are named.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(value_name = "PATH"))]
    pub paths: Vec<String>,
    /// Which to list.
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub status: TaskStatus,
    /// Just those that hold this text, in any letter case.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub contains: Option<String>,
    /// List at most this many.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// Which checkboxes to list.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum TaskStatus {
    /// Both kinds.
    #[default]
    All,
    /// The empty ones.
    Open,
    /// Those with any mark.
    Done,
}

/// The checkboxes found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TasksReport {
    /// By path and line.
    pub tasks: Vec<TaskInfo>,
    /// How many there are, whatever the limit.
    pub total: usize,
    /// Remarks on the run, such as a note that could not be read.
    pub notices: Vec<String>,
}

/// A list item with a checkbox.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TaskInfo {
    /// Its note.
    pub path: String,
    /// The line of its checkbox, from 1.
    pub line: usize,
    /// What follows the checkbox, on one line.
    pub text: String,
    /// The character between the brackets.
    pub mark: char,
    /// Whether that is anything but a space.
    pub checked: bool,
    /// The nearest heading above it.
    pub heading: Option<String>,
}

impl Operation for Tasks {
    const NAME: &'static str = "tasks";
    type Output = TasksReport;

    fn run(&self, vault: &Vault) -> Result<TasksReport> {
        let named: Vec<_> = self.paths.iter().filter_map(|name| Some(vault.note(name).ok()?.id())).collect();
        let mut notes = vault.select(&self.paths)?;
        notes.retain(|note| {
            note.is_note()
                && (named.contains(&note.id()) || !(note.is_ignored() || note.role() == Role::Templates))
        });
        let mut tasks = parallel::map(&notes, |note| self.found_in(*note)).concat();
        let total = tasks.len();
        tasks.truncate(self.limit.unwrap_or(total));
        let unread =
            |note: &Note<'_>| Some(format!("cannot read `{}`: {}", note.path(), note.try_document().err()?));
        Ok(TasksReport { tasks, total, notices: notes.iter().filter_map(unread).collect() })
    }
}

impl Tasks {
    fn found_in(&self, note: Note<'_>) -> Vec<TaskInfo> {
        let document = note.document();
        // Most notes have none, and need no parse.
        let is_box = |(at, _): (usize, &str)| {
            document.text[..at].ends_with([' ', '\t']) && document.text[at..].chars().nth(2) == Some(']')
        };
        if !document.text.match_indices('[').any(is_box) {
            return Vec::new();
        }
        let (locator, redacted, sections) =
            (Locator::new(&document.text), note.redacted(), document.sections());
        let wanted = self.contains.as_deref().map(fold);
        let task = |item: &Item| {
            let checkbox = item.checkbox.as_ref()?;
            let (checked, text) =
                (checkbox.mark != ' ', task_text(document, item, &redacted.part(item.text.clone())));
            let is_wanted = self.status != (if checked { TaskStatus::Open } else { TaskStatus::Done })
                && wanted.as_ref().is_none_or(|wanted| fold(&text).contains(&**wanted));
            let above =
                &sections[..sections.partition_point(|section| section.heading.start < item.span.start)];
            let section = above.iter().rev().find(|section| section.span.contains(&item.span.start));
            is_wanted.then(|| TaskInfo {
                path: note.path().to_owned(),
                line: locator.line(checkbox.span.start),
                heading: section.map(|section| redacted.part(section.title.clone())),
                mark: checkbox.mark,
                checked,
                text,
            })
        };
        document.items().iter().filter_map(task).collect()
    }
}

/// The `written` text of an item on one line.
pub(crate) fn task_text(document: &Document, item: &Item, written: &str) -> String {
    collapse_whitespace(&without_margin(written, &document.margin_at(item.span.start)))
}
