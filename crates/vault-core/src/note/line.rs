//! Lines, each read by how it starts. For the formats that agents write without the blank lines and the
//! indentation that Markdown asks for, and for text that is not a note. A line knows nothing of code around it.

use super::Document;
use crate::base::text::lines::{line_start, lines_from};
use crate::base::text::{Span, slice};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineKind {
    Blank,
    Heading(u8),
    Item,
    /// It starts with a bar.
    Row,
    Text,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Line {
    pub(crate) kind: LineKind,
    /// Without the line break.
    pub(crate) span: Span,
    /// A heading's marks or an item's marker. On other lines it is empty, and stands after the indentation.
    pub(crate) marker: Span,
    /// From the first character after the marker that is not blank.
    pub(crate) text: Span,
}

impl Line {
    pub(crate) fn read(text: &str, span: Span) -> Self {
        let written = slice(text, &span).trim_start();
        let hashes = written.bytes().take_while(|byte| *byte == b'#').count();
        let digits = written.bytes().take_while(u8::is_ascii_digit).count();
        let markers: &[char] = if digits > 0 { &['.', ')'] } else { &['-', '*', '+'] };
        let is_blank_at = |at: usize| written[at..].starts_with(char::is_whitespace);
        let (kind, length) = match u8::try_from(hashes) {
            Ok(level @ 1..=6) if is_blank_at(hashes) => (LineKind::Heading(level), hashes),
            _ if written[digits..].starts_with(markers) && is_blank_at(digits + 1) => {
                (LineKind::Item, digits + 1)
            }
            _ if written.starts_with('|') => (LineKind::Row, 0),
            _ if written.is_empty() => (LineKind::Blank, 0),
            _ => (LineKind::Text, 0),
        };
        let (start, rest) = (span.end - written.len(), written[length..].trim_start());
        Self { kind, marker: start..start + length, text: span.end - rest.len()..span.end, span }
    }

    /// Whether it is a rule, or starts a quote or fenced code, and so goes on with no line of prose.
    pub(crate) fn interrupts(&self, text: &str) -> bool {
        let written = slice(text, &(self.marker.start..self.span.end)).trim_end();
        let is_rule = written.len() >= 3
            && ['-', '*', '_'].iter().any(|mark| written.trim_matches([*mark, ' ']).is_empty());
        is_rule || [">", "```", "~~~"].iter().any(|mark| written.starts_with(mark))
    }

    /// In bytes.
    pub(crate) fn indent(&self) -> usize {
        self.marker.start - self.span.start
    }
}

/// What stands before `offset` on its line, with blanks in place of all but quote marks and tabs.
pub(super) fn margin_at(text: &str, offset: usize) -> String {
    let before = slice(text, &(line_start(text, offset)..offset));
    before.chars().map(|c| if c == '>' || c == '\t' { c } else { ' ' }).collect()
}

/// The lines that start within `span`.
pub(crate) fn lines(text: &str, span: Span) -> impl Iterator<Item = Line> + '_ {
    let lines = lines_from(text, span.start).take_while(move |line| line.start < span.end);
    lines.map(|line| Line::read(text, line))
}

impl Document {
    /// The lines that start within `span`, be they code or not.
    pub(crate) fn lines_in<'d>(&'d self, span: &Span) -> impl Iterator<Item = Line> + use<'d> {
        lines(&self.text, span.clone())
    }

    /// The text of each line of the body that starts as a list item does. It needs no parse.
    pub(crate) fn list_items(&self) -> impl Iterator<Item = Span> {
        let is_item = |line: &Line| {
            line.kind == LineKind::Item && self.text[line.marker.end..].starts_with([' ', '\t'])
        };
        self.lines_in(&self.body_span()).filter(is_item).map(|line| line.text)
    }
}
