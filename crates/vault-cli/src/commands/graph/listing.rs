//! The pieces that every graph report is written from.

use vault_core::ops::GraphNote;

use crate::output::{ACCENT, FAINT, HEADING, Page, STRONG};

/// How many names a line gives as examples.
const EXAMPLES: usize = 3;

/// A note's path, with its title if the file's name does not give it, and then its description below.
pub(super) fn note(page: &mut Page, note: &GraphNote, remark: &str, indent: &str) {
    page.styled(STRONG, &note.path);
    if !note.path.contains(&note.title) {
        page.text(format!(" ({})", note.title));
    }
    if !remark.is_empty() {
        page.text("  ").text(remark);
    }
    page.end_line();
    if let Some(description) = &note.description {
        page.text(indent).styled(FAINT, description).end_line();
    }
}

/// The indent of what belongs to a numbered entry.
pub(super) const UNDER: &str = "     ";

/// Numbered entries, and how many of `total` were left out.
pub(super) fn numbered<T>(page: &mut Page, entries: &[T], total: usize, write: impl Fn(&mut Page, &T)) {
    for (number, entry) in (1..).zip(entries) {
        write(page.styled(FAINT, format!("{number:>3}. ")), entry);
    }
    more(page, UNDER, total - entries.len());
}

pub(super) fn more(page: &mut Page, indent: &str, left_out: usize) {
    if left_out > 0 {
        page.text(indent).styled(FAINT, format!("and {left_out} more; --all lists them")).end_line();
    }
}

/// A few of `total` names on one line.
pub(super) fn examples<'n>(names: impl IntoIterator<Item = &'n String>, total: usize) -> String {
    let named: Vec<_> = names.into_iter().take(EXAMPLES).map(String::as_str).collect();
    match total.saturating_sub(named.len()) {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

/// A labelled line under an entry, unless there is nothing to name.
pub(super) fn detail(page: &mut Page, label: &str, names: &[String]) {
    if !names.is_empty() {
        page.text(UNDER).styled(FAINT, format!("{label}: ")).line(examples(names, names.len()));
    }
}

pub(super) fn heading(page: &mut Page, title: &str, explanation: &str) {
    page.styled(HEADING, title).styled(FAINT, format!("  {explanation}")).end_line();
}

pub(super) fn next_step(page: &mut Page, step: Option<&String>) {
    if let Some(step) = step {
        page.end_line().styled(ACCENT, "Next: ").line(step);
    }
}
