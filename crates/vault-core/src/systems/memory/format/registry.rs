//! `MEM_REGISTRY.md` and its archive: a table of every key that was ever given.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::keys::spelled_out;
use super::{Brain, Key, REGISTRY, REGISTRY_ARCHIVE};
use crate::base::text::date::parse_date;
use crate::base::text::lines::next_line;
use crate::base::text::{Span, collapse_whitespace, slice};
use crate::note::{line, table};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Active,
    Obsolete,
    Removed,
    /// A word of the agent's own, such as `PROMOTED`.
    Other,
}

#[derive(Debug, Clone)]
pub(crate) struct Row {
    /// [`REGISTRY`] or [`REGISTRY_ARCHIVE`].
    pub(crate) file: &'static str,
    /// With its line break.
    pub(crate) line: Span,
    pub(crate) key: Key,
    pub(crate) key_cell: Span,
    pub(crate) status: Status,
    /// The first word of its cell, which may go on with a remark.
    pub(crate) status_word: Span,
    pub(crate) created: Option<Date>,
    pub(crate) obsoleted: Option<Date>,
    /// Older tables have no such column.
    pub(crate) obsoleted_cell: Option<Span>,
    pub(crate) description: String,
}

#[derive(Debug, Default)]
pub(crate) struct Registry {
    /// The live file's rows, and then the archive's.
    pub(crate) rows: Vec<Row>,
    /// The place in `rows` of each key's first row.
    first: BTreeMap<Key, usize>,
}

/// The first line of a registry's table.
pub(crate) struct Header {
    pub(crate) line: Span,
    pub(crate) has_obsoleted: bool,
}

impl Status {
    fn parse(word: &str) -> Self {
        match word.to_uppercase().as_str() {
            "ACTIVE" => Self::Active,
            "OBSOLETE" => Self::Obsolete,
            "REMOVED" => Self::Removed,
            _ => Self::Other,
        }
    }

    pub(crate) fn is_retired(self) -> bool {
        matches!(self, Self::Obsolete | Self::Removed)
    }
}

/// Each line that starts with a bar, and its cells. Those in code and comments count too: a fence that was left
/// open must not hide a key, which would then be given twice.
fn lines_with_cells(text: &str) -> impl Iterator<Item = (Span, Vec<Span>)> {
    line::lines(text, 0..text.len())
        .filter_map(|line| Some((line.span.clone(), table::Row::on(text, &line)?.cells)))
}

/// All of `cell` if it has no letter.
fn first_word(text: &str, cell: &Span) -> Span {
    let Some(before) = slice(text, cell).find(char::is_alphabetic) else { return cell.clone() };
    let start = cell.start + before;
    let length = slice(text, &(start..cell.end)).find(|c: char| !c.is_alphabetic());
    start..length.map_or(cell.end, |length| start + length)
}

impl Header {
    pub(crate) fn of(text: &str) -> Option<Self> {
        lines_with_cells(text).find_map(|(line, cells)| {
            let is_header = slice(text, cells.first()?).trim_matches('*').eq_ignore_ascii_case("key");
            is_header.then_some(Self { line, has_obsoleted: cells.len() > 4 })
        })
    }
}

fn rows(file: &'static str, text: &str) -> impl Iterator<Item = Row> {
    let may_be_dated = Header::of(text).is_none_or(|header| header.has_obsoleted);
    lines_with_cells(text).filter_map(move |(line, cells)| {
        let [key_cell, status_cell, rest @ ..] = cells.as_slice() else { return None };
        let key = Some(slice(text, key_cell)).filter(|cell| cell.starts_with("MEM-")).and_then(Key::parse)?;
        let obsoleted_cell = rest.get(1).filter(|_| may_be_dated && rest.len() > 2).cloned();
        let date = |cell: Option<&Span>| parse_date(slice(text, cell?)).ok();
        // A bar that nobody escaped belongs to the description too.
        let description = rest.get(1 + usize::from(obsoleted_cell.is_some())).zip(rest.last());
        let description = description.map_or("", |(first, last)| slice(text, &(first.start..last.end)));
        let status_word = first_word(text, status_cell);
        Some(Row {
            file,
            line: line.start..next_line(text, line.end),
            key,
            key_cell: key_cell.clone(),
            status: Status::parse(slice(text, &status_word)),
            status_word,
            created: date(rest.first()),
            obsoleted: date(obsoleted_cell.as_ref()),
            obsoleted_cell,
            description: collapse_whitespace(&description.replace(r"\|", "|")),
        })
    })
}

impl Registry {
    pub(crate) fn of(brain: Brain<'_>) -> Self {
        let rows: Vec<_> =
            [REGISTRY, REGISTRY_ARCHIVE].into_iter().flat_map(|file| rows(file, brain.text(file))).collect();
        let first = rows.iter().enumerate().rev().map(|(number, row)| (row.key, number)).collect();
        Self { rows, first }
    }

    pub(crate) fn row(&self, key: Key) -> Option<&Row> {
        self.rows.get(*self.first.get(&key)?)
    }

    pub(crate) fn status(&self, key: Key) -> Option<Status> {
        self.row(key).map(|row| row.status)
    }

    /// One row for each key, in order of the keys.
    pub(crate) fn distinct(&self) -> impl Iterator<Item = &Row> {
        self.first.values().filter_map(|number| self.rows.get(*number))
    }

    /// The rows whose key an earlier row has.
    pub(crate) fn repeats(&self) -> impl Iterator<Item = &Row> {
        let repeats = self.rows.iter().enumerate().filter(|(at, row)| self.first.get(&row.key) != Some(at));
        repeats.map(|(_, row)| row)
    }

    /// Each run of keys that have no row, in words, with the row after it.
    pub(crate) fn gaps(&self) -> Vec<(String, &Row)> {
        let (mut gaps, mut last, mut mentioned) = (Vec::new(), 0, 0);
        for row in self.distinct() {
            let before = row.key.0.saturating_sub(1);
            // Writers count on from the highest key that the registry so much as mentions.
            if before > last && before != mentioned {
                let first = Key(last + 1);
                let keys =
                    if first.0 == before { first.to_string() } else { format!("{first} to {}", Key(before)) };
                gaps.push((keys, row));
            }
            last = row.key.0;
            mentioned = spelled_out(&row.description).map(|key| key.0).fold(mentioned, u64::max);
        }
        gaps
    }
}
