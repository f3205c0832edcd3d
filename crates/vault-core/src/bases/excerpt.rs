//! A text that stands within another, quoted or indented, and the way back to its place there.

use crate::base::text::lines::lines_from;
use crate::base::text::{Span, slice};
use crate::base::yaml::outline::Style;

#[derive(Debug, Clone, Default)]
pub(crate) struct Excerpt {
    pub(crate) text: String,
    /// For each byte, where its character is spelled in the outer text.
    places: Vec<Span>,
    /// All of it, there.
    pub(crate) span: Span,
}

impl Excerpt {
    pub(super) fn whole(text: &str) -> Self {
        Self { text: text.into(), places: Vec::new(), span: 0..text.len() }
    }

    /// The lines of a code block, each without the first `margin` bytes of blanks and `>`.
    pub(super) fn lines(outer: &str, span: Span, margin: usize) -> Self {
        let mut excerpt = Self { span: span.clone(), ..Self::default() };
        for line in lines_from(outer, span.start).take_while(|line| line.start < span.end) {
            let skipped =
                slice(outer, &line).bytes().take(margin).take_while(|byte| b" \t>".contains(byte)).count();
            let start = line.start + skipped;
            for (at, c) in slice(outer, &(start..line.end)).char_indices() {
                excerpt.push(c, start + at..start + at + c.len_utf8());
            }
            excerpt.push('\n', line.end..line.end);
        }
        excerpt
    }

    /// `value`, which is spelled at `span` in this style. A JSON string is double-quoted.
    pub(crate) fn scalar(value: &str, outer: &str, span: Span, style: Style) -> Self {
        let (mut excerpt, mut at) = (Self { span: span.clone(), ..Self::default() }, span.start);
        for c in value.chars() {
            let rest = |at: usize| slice(outer, &(at..span.end));
            // Folding and indentation leave blanks in the source that the value lacks, and the other way round.
            if !c.is_whitespace() {
                at = span.end - rest(at).trim_start().len().min(span.end);
                while style == Style::DoubleQuoted
                    && ["\\\n", "\\\r"].iter().any(|end| rest(at).starts_with(end))
                {
                    at = span.end - rest(at + 1).trim_start().len();
                }
            }
            let width = match (style, rest(at).as_bytes()) {
                (Style::DoubleQuoted, [b'\\', b'u', ..]) => 6 * c.len_utf16(),
                (Style::DoubleQuoted, [b'\\', b'U', ..]) => 10,
                (Style::DoubleQuoted, [b'\\', b'x', ..]) => 4,
                (Style::DoubleQuoted, [b'\\', ..]) | (Style::SingleQuoted, [b'\'', ..]) => 2,
                _ if c.is_whitespace() && !rest(at).starts_with(c) => 0,
                _ => c.len_utf8(),
            };
            let end = (at + width).min(span.end);
            excerpt.push(c, at..end);
            at = end;
        }
        excerpt
    }

    fn push(&mut self, c: char, place: Span) {
        self.text.push(c);
        self.places.resize(self.text.len(), place);
    }

    /// Where a part of the text stands in the outer one.
    pub(crate) fn outer(&self, part: &Span) -> Span {
        let Some(last) = self.places.last() else {
            return part.start + self.span.start..part.end + self.span.start;
        };
        let start = self.places.get(part.start).map_or(last.end, |place| place.start);
        let end =
            part.end.checked_sub(1).and_then(|end| self.places.get(end)).map_or(start, |place| place.end);
        start..end.max(start)
    }

    /// The same text, placed in what holds `holder`.
    pub(super) fn within(self, holder: &Self) -> Self {
        let places = self.places.iter().map(|place| holder.outer(place)).collect();
        Self { places, span: holder.outer(&self.span), text: self.text }
    }
}
