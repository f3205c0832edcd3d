//! The inbox: monthly files in which each `## ` heading starts an entry.

use jiff::civil::Date;

use super::{INBOX, citation};
use crate::Vault;
use crate::base::text::date::date_at_first_digit;
use crate::base::text::{Span, sha256, trim_span};
use crate::note::{Document, Line, LineKind, comment};
use crate::vault::Note;

/// The context of the entries that a hook leaves, which hold no knowledge unless someone adds it and cites a line.
pub(crate) const REMINDER: &str = "Session ended";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Waiting,
    Absorbed,
    Reminder,
    /// On the way of working, and not on the project. It waits for a person.
    Feedback,
}

#[derive(Debug, Clone)]
pub(crate) struct InboxEntry<'v> {
    pub(crate) file: Note<'v>,
    /// From its heading to the end of its last line with text.
    pub(crate) span: Span,
    pub(crate) heading: &'v str,
    pub(crate) date: Option<Date>,
    pub(crate) state: State,
}

/// Whether a file is an entry that another writer could not append, and left beside the month's file.
pub(crate) fn is_leftover(file: Note<'_>) -> bool {
    file.name().contains(".tmp.")
}

pub(crate) fn files(vault: &Vault) -> impl Iterator<Item = Note<'_>> {
    vault.files_below(INBOX).filter(|file| (file.is_note() && file.name() != "README") || is_leftover(*file))
}

/// The entries that have yet to be absorbed, in the order of their files.
pub(crate) fn waiting(vault: &Vault) -> Vec<InboxEntry<'_>> {
    in_state(vault, State::Waiting)
}

pub(crate) fn in_state(vault: &Vault, state: State) -> Vec<InboxEntry<'_>> {
    files(vault).flat_map(entries).filter(|entry| entry.state == state).collect()
}

/// Each entry's heading. They are read by the line, since a leftover is no note, and since a `---` that ends an
/// entry is not meant to underline its last line.
pub(crate) fn headings(document: &Document) -> Vec<Line> {
    let is_heading = |line: &Line| {
        line.kind == LineKind::Heading(2) && line.indent() == 0 && !document.body().is_opaque(line.span.start)
    };
    document.lines_in(&document.body_span()).filter(is_heading).collect()
}

/// Whether a line says that its entry has been dealt with.
pub(crate) fn is_mark(line: &str) -> bool {
    let comment = comment::opened_by(line).unwrap_or_default().trim_start().to_lowercase();
    ["absorbed", "superseded"].iter().any(|word| comment.starts_with(word))
}

fn is_feedback(line: &str) -> bool {
    let tag = line.trim_start_matches(['\\', '*', '`']).strip_prefix("[SKILL-");
    tag.is_some_and(|tag| ["FIX", "IDEA", "COMPAT"].iter().any(|kind| tag.starts_with(kind)))
}

pub(crate) fn entries(file: Note<'_>) -> Vec<InboxEntry<'_>> {
    let document = file.document();
    let headings = headings(document);
    let ends = headings.iter().skip(1).map(|next| next.span.start).chain([document.text.len()]);
    let entry = |(line, end): (&Line, usize)| {
        let span = trim_span(&document.text, line.span.start..end);
        let heading = document.slice(&line.text).trim_end();
        // In a code block a mark is an example, unless it ends one that was left open.
        let last = span.end;
        let counts =
            |line: &Span| line.end >= last || !document.body().is_opaque(line.start.saturating_sub(1));
        let mut entry =
            InboxEntry { file, heading, date: date_at_first_digit(heading), state: State::Waiting, span };
        if document
            .lines_in(&entry.span)
            .any(|line| is_mark(document.slice(&line.span)) && counts(&line.span))
        {
            entry.state = State::Absorbed;
        } else if document.lines_in(&entry.span).any(|line| is_feedback(document.slice(&line.text))) {
            entry.state = State::Feedback;
        } else if entry.context().eq_ignore_ascii_case(REMINDER)
            && citation::within(file, &entry.span).iter().all(|cited| cited.line.is_none())
        {
            entry.state = State::Reminder;
        }
        entry
    };
    headings.iter().zip(ends).map(entry).collect()
}

impl<'v> InboxEntry<'v> {
    pub(crate) fn text(&self) -> &'v str {
        self.file.document().slice(&self.span)
    }

    /// The lines below the heading.
    pub(crate) fn body(&self) -> &'v str {
        self.text().split_once(['\n', '\r']).map_or("", |(_, body)| body.trim_start_matches(['\n', '\r']))
    }

    /// The heading without its date and time.
    pub(crate) fn context(&self) -> &'v str {
        let parts = [" — ", " – ", " -- ", " - "].iter().filter_map(|dash| self.heading.split_once(dash));
        let first = parts.min_by_key(|(before, _)| before.len()).filter(|_| self.date.is_some());
        first.map_or(self.heading, |(_, context)| context.trim())
    }

    /// It depends on the words alone, so it holds while other entries come and go.
    pub(crate) fn id(&self) -> String {
        let words: Vec<_> = self.text().split_whitespace().collect();
        sha256(words.join(" ").as_bytes()).chars().take(10).collect()
    }
}
