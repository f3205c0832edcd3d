//! `MEM_REGISTRY.md` and its archive: a table of every key that was ever given.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::keys::spelled_out;
use super::{Brain, Key, REGISTRY, REGISTRY_ARCHIVE};
use crate::base::text::date::parse_date;
use crate::base::text::lines::next_line;
use crate::base::text::{Span, collapse_whitespace, slice};
use crate::note::{Document, line, table};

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
    /// The first word of its cell, which may go on with a remark. `None` if it has no such cell.
    pub(crate) status_word: Option<Span>,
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
    pub(crate) columns: Vec<Column>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Column {
    Key,
    Status,
    Created,
    Obsoleted,
    Description,
    /// One of the agent's own.
    Other,
}

pub(crate) const COLUMNS: [Column; 5] =
    [Column::Key, Column::Status, Column::Created, Column::Obsoleted, Column::Description];
const OLDER_COLUMNS: [Column; 4] = [Column::Key, Column::Status, Column::Created, Column::Description];

impl Column {
    fn named(name: &str) -> Self {
        let name = name.trim_matches(['*', '_', '`']).to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match name.as_str() {
            "key" => Self::Key,
            _ if has(&["status", "state"]) => Self::Status,
            _ if has(&["obsolet", "retired", "removed"]) => Self::Obsoleted,
            _ if has(&["creat", "added"]) || name == "date" => Self::Created,
            _ if has(&["desc", "summary", "fact", "text", "content"]) => Self::Description,
            _ => Self::Other,
        }
    }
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

/// Each line that starts with a bar and is no example, and its cells. A fence that was left open must not hide a
/// key, which would then be given twice.
fn lines_with_cells(text: &str) -> impl Iterator<Item = (Span, Vec<Span>)> {
    let document = Document::markdown(text);
    let rows = line::lines(text, 0..text.len())
        .filter_map(|line| Some((line.span.clone(), table::Row::on(text, &line)?.cells)));
    rows.filter(move |(line, _)| !document.is_example(line.start))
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
            let mut columns: Vec<_> = cells.iter().map(|cell| Column::named(slice(text, cell))).collect();
            if columns.first() != Some(&Column::Key) {
                return None;
            }
            // Names that we do not know, as in another language, are taken to stand in the usual order.
            if !columns.contains(&Column::Status) && !columns.contains(&Column::Description) {
                columns = if cells.len() > 4 { COLUMNS.into() } else { OLDER_COLUMNS.into() };
            }
            if !columns.contains(&Column::Description)
                && let Some(last) = columns.iter_mut().rfind(|column| **column == Column::Other)
            {
                *last = Column::Description;
            }
            Some(Self { line, columns })
        })
    }
}

fn rows(file: &'static str, text: &str) -> impl Iterator<Item = Row> {
    let named = Header::of(text).map_or(COLUMNS.into(), |header| header.columns);
    lines_with_cells(text).filter_map(move |(line, cells)| {
        let key_cell = cells.first()?.clone();
        let key = Some(slice(text, &key_cell).trim_matches(['*', '_', '`', '[', ']']))
            .filter(|cell| cell.starts_with("MEM-"))
            .and_then(Key::parse)?;
        let columns = if named == COLUMNS && cells.len() < named.len() { &OLDER_COLUMNS[..] } else { &named };
        let place = |wanted: Column| columns.iter().position(|column| *column == wanted);
        // A bar that nobody escaped belongs to the description too.
        let (described_at, extra) = (place(Column::Description), cells.len().saturating_sub(columns.len()));
        let cell = |wanted: Column| {
            let at = place(wanted)?;
            cells.get(if described_at.is_some_and(|described| at > described) { at + extra } else { at })
        };
        let description = described_at.and_then(|at| Some(cells.get(at)?.start..cells.get(at + extra)?.end));
        let date = |cell: Option<&Span>| parse_date(slice(text, cell?)).ok();
        let status_word = cell(Column::Status).map(|cell| first_word(text, cell));
        Some(Row {
            file,
            line: line.start..next_line(text, line.end),
            key,
            key_cell,
            status: status_word.as_ref().map_or(Status::Active, |word| Status::parse(slice(text, word))),
            status_word,
            created: date(cell(Column::Created)),
            obsoleted: date(cell(Column::Obsoleted)),
            obsoleted_cell: cell(Column::Obsoleted).cloned(),
            description: collapse_whitespace(
                &slice(text, &description.unwrap_or_default()).replace(r"\|", "|"),
            ),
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
