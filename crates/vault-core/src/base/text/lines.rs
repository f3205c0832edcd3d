//! Lines and positions. LF, CRLF and a lone CR each end a line.

use super::Span;

/// Bytes between two stored character counts, so that a position on a huge line is still cheap.
const STRIDE: usize = 512;

/// Where the line that holds `offset` ends, before its line break.
pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    let rest = text.as_bytes().get(offset..).unwrap_or_default();
    memchr::memchr2(b'\n', b'\r', rest).map_or(text.len(), |length| offset + length)
}

/// Where the line that holds `offset` starts.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    let before = text.as_bytes().get(..offset).unwrap_or_default();
    memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)
}

/// Where the line after the one that holds `offset` starts, or the end of the text.
pub(crate) fn next_line(text: &str, offset: usize) -> usize {
    let end = line_end(text, offset);
    let crlf = text.as_bytes()[end..].starts_with(b"\r\n");
    text.len().min(end + if crlf { 2 } else { 1 })
}

/// Each line from `offset` on, without its line break.
pub(crate) fn lines_from(text: &str, mut offset: usize) -> impl Iterator<Item = Span> + '_ {
    std::iter::from_fn(move || {
        (offset < text.len()).then(|| {
            let line = offset..line_end(text, offset);
            offset = next_line(text, line.end);
            line
        })
    })
}

/// The line break that the text uses first.
pub(crate) fn line_break(text: &str) -> &'static str {
    match text.as_bytes()[line_end(text, 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

/// Whether a line starts at `offset`.
pub(crate) fn starts_line(text: &str, offset: usize) -> bool {
    offset.checked_sub(1).is_none_or(|before| matches!(text.as_bytes().get(before), Some(b'\n' | b'\r')))
}

/// `text` with each of its line breaks written as `end`.
pub(crate) fn with_breaks(text: &str, end: &str) -> String {
    text.replace("\r\n", "\n").replace(['\n', '\r'], end)
}

/// `span` without the blank lines at its start, and without the blanks at its end.
pub(crate) fn trim_lines(text: &str, span: Span) -> Span {
    let trimmed = super::trim_span(text, span.clone());
    if trimmed.is_empty() {
        span.start..span.start
    } else {
        line_start(text, trimmed.start).max(span.start)..trimmed.end
    }
}

/// The offset of every line, an empty last one included.
pub(crate) fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut starts = Vec::with_capacity(1 + bytes.len() / 32);
    starts.push(0);
    for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
        if bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n') {
            starts.push(at + 1);
        }
    }
    starts
}

pub(crate) fn has_break(text: &str) -> bool {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some()
}

/// A place in a text. Lines and columns start at 1; columns count characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
    /// UTF-16 units from the start of the text.
    pub(crate) utf16: usize,
}

/// Turns byte offsets into positions.
pub(crate) struct Locator<'t> {
    text: &'t str,
    line_starts: Vec<usize>,
    /// Characters and UTF-16 units before each stride; empty for ASCII.
    counts: Vec<(usize, usize)>,
}

impl<'t> Locator<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        let mut counts = Vec::new();
        if !text.is_ascii() {
            let mut total = (0, 0);
            counts.push(total);
            for chunk in text.as_bytes().chunks(STRIDE) {
                total = count_from(total, chunk);
                counts.push(total);
            }
        }
        Self { text, line_starts: line_starts(text), counts }
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.line(offset);
        let (characters, utf16) = self.count_before(offset);
        let column = characters - self.count_before(self.line_starts[line - 1]).0 + 1;
        Position { line, column, utf16 }
    }

    pub(crate) fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    fn count_before(&self, offset: usize) -> (usize, usize) {
        match self.counts.get(offset / STRIDE) {
            Some(total) => count_from(*total, &self.text.as_bytes()[offset - offset % STRIDE..offset]),
            None => (offset, offset),
        }
    }
}

fn count_from(mut total: (usize, usize), bytes: &[u8]) -> (usize, usize) {
    // Most of any text is ASCII, which needs no counting.
    for chunk in bytes.chunks(32) {
        let (mut leading, mut surrogate_pairs) = (chunk.len(), 0);
        if !chunk.is_ascii() {
            leading = chunk.iter().filter(|byte| **byte & 0xC0 != 0x80).count();
            surrogate_pairs = chunk.iter().filter(|byte| **byte >= 0xF0).count();
        }
        total = (total.0 + leading, total.1 + leading + surrogate_pairs);
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_all_line_breaks_and_wide_characters() {
        let text = format!("a\r\nb\rc\n{}🌱x", "é".repeat(600));
        let position = Locator::new(&text).position(text.len() - 1);
        assert_eq!(position, Position { line: 4, column: 602, utf16: 609 });
        assert_eq!(lines_from("a\r\n\nb", 0).collect::<Vec<_>>(), [0..1, 3..3, 4..5]);
    }
}
