//! What people and earlier runs have written down: the task stack, reminders, goals and the log.

use super::super::ops_folder;
use super::{NextPriority, NextReport, Recommendation};
use crate::Vault;
use crate::base::text::date::{day_and_time, parse_date};
use crate::base::text::phrase::{as_code, as_markdown_text};
use crate::base::text::{collapse_whitespace, path};
use crate::vault::Note;

/// The first words of headings under which a bullet without a box is a task.
const OPEN_SECTIONS: [&str; 6] = ["current", "active", "pending", "in progress", "todo", "to do"];
/// And of those under which not even an empty box is.
const CLOSED_SECTIONS: [&str; 5] = ["completed", "done", "discoveries", "archive", "someday"];
const RECOMMENDED: &str = "**Recommended:**";
const SIGNAL: &str = "**Signal:**";

/// A recommendation in the log.
pub(super) struct Logged {
    pub(super) action: String,
    pub(super) value: Option<f64>,
}

/// The open items of `tasks.md`, top first, and then the reminders that are due.
pub(super) fn own_tasks(vault: &Vault) -> Vec<Recommendation> {
    let items =
        |name: &str| vault.file_at(&ops_folder::path_of(vault, name)).into_iter().flat_map(open_items);
    let is_due = |text: &str| {
        text.get(..10).and_then(|day| parse_date(day).ok()).is_some_and(|day| day <= vault.today())
    };
    let due = items("reminders.md").filter(|(_, text)| is_due(text));
    let recommended = |(note, text): (Note<'_>, String)| Recommendation {
        action: note.redacted().redact(&text),
        command: None,
        reason: format!(
            "It is open in `{}`, and what you chose to do comes before anything that was measured.",
            note.path()
        ),
        priority: NextPriority::Task,
        signal: None,
    };
    items("tasks.md").chain(due).map(recommended).collect()
}

fn open_items(note: Note<'_>) -> Vec<(Note<'_>, String)> {
    let (document, mut open) = (note.document(), Vec::new());
    let sections = document.sections();
    for item in document.items() {
        let above = sections.partition_point(|section| section.span.start < item.span.start).checked_sub(1);
        let title =
            above.and_then(|at| sections.get(at)).map_or("", |section| document.slice(&section.title));
        let title = title.to_lowercase();
        let is_under = |words: &[&str]| words.iter().any(|word| title.starts_with(word));
        let text = document.slice(&item.text).split(['\n', '\r']).next().unwrap_or_default().trim_end();
        let is_filler = text.starts_with(['(', '_', '~'])
            || ["none", "empty"].contains(&text.to_lowercase().trim_matches('.'));
        let is_open = match &item.checkbox {
            Some(checkbox) => checkbox.mark == ' ' && !is_under(&CLOSED_SECTIONS),
            None => is_under(&OPEN_SECTIONS) && !is_filler,
        };
        if is_open && !text.is_empty() {
            open.push((note, text.to_owned()));
        }
    }
    open
}

pub(super) fn goals(vault: &Vault) -> Option<Note<'_>> {
    let own = vault.config().folders.identity.iter().map(|folder| path::join(folder, "goals.md"));
    own.chain([ops_folder::path_of(vault, "goals.md")]).find_map(|path| vault.file_at(&path))
}

/// Without a pipeline there is no `ops/`, and the log lies with the health reports, which are not notes.
pub(super) fn log_path(vault: &Vault) -> String {
    match ops_folder::has_pipeline(vault) {
        true => ops_folder::path_of(vault, "next-log.md"),
        false => path::join(&vault.config().folders.reports, "next-log.md"),
    }
}

/// Oldest first.
pub(super) fn log(vault: &Vault) -> Vec<Logged> {
    let mut entries = Vec::<Logged>::new();
    for line in vault.editable(&log_path(vault)).iter().flat_map(|document| document.text.lines()) {
        if let Some(action) = line.strip_prefix(RECOMMENDED) {
            entries.push(Logged { action: bare(action), value: None });
        } else if let (Some(signal), Some(last)) = (line.strip_prefix(SIGNAL), entries.last_mut()) {
            last.value = signal.split_whitespace().last().and_then(|value| value.parse().ok());
        }
    }
    entries
}

/// An action as the log compares it.
pub(super) fn bare(action: &str) -> String {
    collapse_whitespace(&action.replace('`', ""))
}

/// Everything is written as text, so that the log links to nothing and rescues no orphan.
pub(super) fn log_entry(vault: &Vault, report: &NextReport) -> String {
    let chosen = &report.recommendation;
    let state =
        report.signals.iter().map(|signal| format!(" | {}: {}", signal.id.replace('_', " "), signal.value));
    let behind = report.signals.iter().find(|signal| chosen.signal.as_ref() == Some(&signal.id));
    format!(
        "\n## {}\n\n**State:** notes: {}{}\n{RECOMMENDED} {}\n**Rationale:** {}\n**Priority:** {}\n{}",
        day_and_time(vault.now()),
        report.notes,
        state.collect::<String>(),
        as_code(&chosen.action),
        as_markdown_text(&chosen.reason),
        chosen.priority.name().replace('_', "-"),
        behind.map_or_else(String::new, |signal| format!("{SIGNAL} `{}` {}\n", signal.id, signal.value)),
    )
}
