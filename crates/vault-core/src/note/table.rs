//! Tables, and the rows that agents write without making one.

use super::Document;
use super::block::{Block, BlockKind};
use super::line::{self, Line, LineKind};
use super::wikilink::{self, covered};
use crate::base::order::Order;
use crate::base::text::lines::{line_end, next_line};
use crate::base::text::{Span, merged, slice, trim_span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) span: Span,
    /// The header first.
    pub(crate) rows: Vec<Row>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Row {
    pub(crate) span: Span,
    /// As many as are written, without the blanks around each.
    pub(crate) cells: Vec<Span>,
    /// Whether a line of dashes stands under it.
    pub(crate) is_header: bool,
}

/// The cells of a row. A bar that is escaped or within a wikilink divides nothing.
pub(super) fn cells(text: &str, row: &Span) -> Vec<Span> {
    let (links, written) = (wikilink::find(text, row.clone(), &[]), slice(text, row));
    let (mut cells, mut start) = (Vec::new(), row.start);
    for (at, _) in written.match_indices('|') {
        if written[..at].ends_with('\\') || covered(&links, row.start + at) {
            continue;
        }
        if at > 0 {
            cells.push(trim_span(text, start..row.start + at));
        }
        start = row.start + at + 1;
    }
    if start < row.end {
        cells.push(trim_span(text, start..row.end));
    }
    cells
}

fn is_delimiter(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-: \t".contains(c))
}

impl Row {
    /// The row on a line that starts with a bar, unless that is the line of dashes under a header.
    pub(crate) fn on(text: &str, line: &Line) -> Option<Self> {
        if line.kind != LineKind::Row || is_delimiter(slice(text, &line.span)) {
            return None;
        }
        let (span, next) = (trim_span(text, line.span.clone()), next_line(text, line.span.end));
        let is_header = is_delimiter(slice(text, &(next..line_end(text, next))));
        Some(Self { cells: cells(text, &span), span, is_header })
    }
}

pub(super) fn tables(blocks: &[Block], comments: &[Span]) -> Vec<Table> {
    let (mut tables, mut is_hidden) = (Vec::<Table>::new(), false);
    for block in blocks {
        let span = block.span.clone();
        if block.kind == BlockKind::Table {
            is_hidden = covered(comments, span.start);
            if !is_hidden {
                tables.push(Table { span, rows: Vec::new() });
            }
        } else if !is_hidden && let Some(Table { rows, .. }) = tables.last_mut() {
            if block.kind == BlockKind::TableRow {
                rows.push(Row { span, cells: Vec::new(), is_header: rows.is_empty() });
            } else if block.kind == BlockKind::TableCell
                && let Some(row) = rows.last_mut()
            {
                row.cells.push(span);
            }
        }
    }
    tables
}

pub(super) fn rows(
    text: &str,
    start: usize,
    blocks: &[Block],
    tables: &[Table],
    comments: &[Span],
) -> Vec<Row> {
    // Only whole blocks count as code: a stray backtick or `$` in each of two rows hides none between them.
    let taken = blocks
        .iter()
        .filter(|block| matches!(block.kind, BlockKind::Code | BlockKind::Math | BlockKind::Table));
    let taken = merged(taken.map(|block| block.span.clone()).collect());
    let loose = line::lines(text, start..text.len()).filter(|line| !covered(&taken, line.marker.start));
    let mut rows: Vec<_> = loose.filter_map(|line| Row::on(text, &line)).collect();
    // A table also takes in a line of prose right below it, and the dashes of a second header.
    for row in tables.iter().flat_map(|table| &table.rows) {
        let written = slice(text, &row.span);
        if written.contains('|') && !is_delimiter(written) {
            let next = next_line(text, row.span.end);
            let is_header = row.is_header || is_delimiter(slice(text, &(next..line_end(text, next))));
            rows.push(Row { is_header, ..row.clone() });
        }
    }
    rows.retain(|row| !covered(comments, row.span.start));
    rows.order_by_key(|row| row.span.start);
    rows
}

impl Document {
    /// What renders as a table.
    pub(crate) fn tables(&self) -> &[Table] {
        &self.structure().tables
    }

    /// The rows of the tables, and every other line that starts with a bar, outside code, math and comments.
    /// Lines of dashes are left out.
    pub(crate) fn rows(&self) -> &[Row] {
        &self.structure().rows
    }

    /// Those that start within `span`.
    pub(crate) fn rows_in(&self, span: &Span) -> &[Row] {
        super::starting_in(self.rows(), span, |row| row.span.start)
    }

    /// What each cell of `row` says: without comments, and with `\|` as a bar.
    pub(crate) fn cell_texts(&self, row: &Row) -> Vec<String> {
        row.cells.iter().map(|cell| self.without_comments(cell).trim().replace(r"\|", "|")).collect()
    }
}
