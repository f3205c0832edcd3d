//! `TODAY.md` and the daily logs.

use jiff::civil::Date;

use super::items::Tagged;
use super::{Brain, Key};
use crate::base::text::date::leading_day;
use crate::base::text::lines::lines_from;
use crate::base::text::{Span, collapse_whitespace, slice};
use crate::note::wikilink::covered;
use crate::note::{Document, Line, LineKind};
use crate::vault::Note;

/// An entry that a log asks to have remembered.
#[derive(Debug, Clone)]
pub(crate) struct LogEntry<'v> {
    pub(crate) log: Note<'v>,
    pub(crate) tagged: Tagged,
    /// Its tag's key or, for a tag without one, the key that the registry has given its text.
    pub(crate) key: Option<Key>,
}

/// The day that a line such as `# 2031-06-15` starts.
pub(crate) fn header(line: &str) -> Option<Date> {
    let read = Line::read(line, 0..line.len());
    if read.kind != LineKind::Heading(1) || read.indent() > 0 {
        return None;
    }
    leading_day(slice(line, &read.text))
}

/// The day of each header, and where it starts. A line of code is none, but a fence that was left open hides none.
pub(crate) fn headers(text: &str) -> Vec<(Date, usize)> {
    // With a last line that only an open fence takes in.
    let document = Document::markdown(format!("{text}\n\nx"));
    let closed: Vec<_> =
        document.body().opaque.iter().filter(|span| span.end <= text.len()).cloned().collect();
    let is_quoted = |at: usize| {
        covered(&closed, at) && (document.is_in_code(at) || document.html_comment_at(at).is_some())
    };
    let found = lines_from(text, 0).filter_map(|line| Some((header(slice(text, &line))?, line.start)));
    found.filter(|(_, at)| !is_quoted(*at)).collect()
}

/// All of `text`, cut at its headers. What stands before the first goes with it; without any, it is `today`'s.
pub(crate) fn sections(text: &str, today: Date) -> Vec<(Date, Span)> {
    let mut sections: Vec<(Date, Span)> = Vec::new();
    for (day, line_start) in headers(text) {
        let start = if sections.is_empty() { 0 } else { line_start };
        if let Some((_, above)) = sections.last_mut() {
            above.end = start;
        }
        sections.push((day, start..text.len()));
    }
    if sections.is_empty() { vec![(today, 0..text.len())] } else { sections }
}

/// The lines that are neither blank nor a bare header.
pub(crate) fn written_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = lines_from(text, 0).map(|line| slice(text, &line).trim());
    lines.filter(|line| !line.is_empty() && header(line).is_none_or(|day| *line != format!("# {day}")))
}

impl LogEntry<'_> {
    /// What it says, without its bullet, time and tag.
    pub(crate) fn text(&self) -> String {
        let (Tagged { tag, item, .. }, whole) = (&self.tagged, self.log.text());
        let before = slice(whole, &(item.text_start..tag.span.start));
        let after = slice(whole, &(tag.span.end..item.span.end));
        let text = match before.trim_matches([' ', '*', '_']) {
            // Emphasis around the tag alone goes with it.
            "" => match after.strip_prefix(before.trim()) {
                Some(rest) => rest.trim_start_matches(':').to_owned(),
                None => [before, after.trim_start()].concat(),
            },
            _ => [before.trim_end_matches(' '), after].concat(),
        };
        let margin = " ".repeat(item.indent + 2);
        let lines = lines_from(&text, 0).map(|line| slice(&text, &line));
        let lines: Vec<_> = lines.map(|line| line.strip_prefix(&margin).unwrap_or(line)).collect();
        lines.join("\n").trim().to_owned()
    }

    /// What the registry says of it.
    pub(crate) fn description(&self) -> String {
        collapse_whitespace(&self.log.vault().config().secrets.redact(&self.text()))
    }
}

impl<'v> Brain<'v> {
    /// The entries of a log. A key within a sentence is only a mention, but a tag without a key counts anywhere.
    pub(super) fn entries(self, log: Note<'v>) -> Vec<LogEntry<'v>> {
        let tagged = self.tagged(log);
        let of_item = |tags: &[Tagged]| {
            let keyed = tags.iter().find(|found| found.is_leading && found.tag.key.is_some());
            let asks =
                |found: &&Tagged| found.tag.key.is_none() && (found.is_leading || !found.tag.is_placeholder);
            let tagged = keyed.or_else(|| tags.iter().find(asks)).filter(|found| !found.tag.is_obsolete)?;
            Some(LogEntry { log, key: tagged.tag.key, tagged: tagged.clone() })
        };
        let entries = tagged.chunk_by(|one, next| one.item == next.item).filter_map(of_item);
        entries.filter(|entry| !entry.text().is_empty()).collect()
    }
}
