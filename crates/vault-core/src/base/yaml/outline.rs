//! Finds where keys and values stand in YAML text, valid or not. serde_yaml gives no positions.

use crate::base::text::lines::{has_break, line_end, line_start, lines_from, next_line};
use crate::base::text::{Span, slice, trim_span};

/// How a scalar is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    SingleQuoted,
    DoubleQuoted,
    /// After `|` or `>`.
    Block,
}

/// One scalar in the text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Scalar {
    /// With its quotes.
    pub(crate) span: Span,
    pub(crate) style: Style,
    pub(crate) is_key: bool,
    /// How many `[` and `{` are open around it.
    pub(crate) brackets: usize,
}

/// A top-level key and its value. In a list, the `key` is the dash, bracket or comma before the item.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) key: Scalar,
    /// The value without comments around it. If there is none, empty and just after the colon.
    pub(crate) value: Span,
    /// The scalars within the value, nested keys included.
    pub(crate) scalars: Vec<Scalar>,
}

/// The entries of one map or list.
#[derive(Debug)]
pub(crate) struct Collection {
    pub(crate) entries: Vec<Entry>,
    /// Where its bracket or brace opens; `None` in block style.
    pub(crate) opening: Option<usize>,
}

impl Style {
    /// The text that `raw`, a part of a scalar in this style, stands for.
    pub(crate) fn unescape(self, raw: &str) -> String {
        match self {
            Self::SingleQuoted => raw.replace("''", "'"),
            Self::DoubleQuoted if raw.contains('\\') => {
                let parsed = super::parse(&format!("\"{raw}\""), super::Budget::default()).ok();
                parsed.as_ref().and_then(|value| value.as_str()).unwrap_or(raw).to_owned()
            }
            _ => raw.to_owned(),
        }
    }
}

impl Scalar {
    /// The scalar without its quotes.
    pub(crate) fn inner(&self) -> Span {
        match self.style {
            Style::SingleQuoted | Style::DoubleQuoted => self.span.start + 1..self.span.end - 1,
            Style::Plain | Style::Block => self.span.clone(),
        }
    }

    pub(crate) fn text(&self, source: &str) -> String {
        self.style.unescape(slice(source, &self.inner()))
    }
}

impl Entry {
    /// The scalars of the value that are not keys.
    pub(crate) fn values(&self) -> impl Iterator<Item = &Scalar> {
        self.scalars.iter().filter(|scalar| !scalar.is_key)
    }
}

/// The top-level entries of the mapping at `span` of `text`. Positions are in `text`.
pub(crate) fn outline(text: &str, span: Span) -> Vec<Entry> {
    Lexer::new(text.get(..span.end).unwrap_or_default(), span.start).run().entries
}

/// The map or list at `span` of `text`, which may be a value at any depth.
pub(crate) fn collection(text: &str, span: Span, is_list: bool) -> Collection {
    let mut lexer = Lexer { is_list, ..Lexer::new(text.get(..span.end).unwrap_or_default(), span.start) };
    // Columns mean nothing within brackets, where a line may be very long.
    if !slice(text, &span).starts_with(['[', '{']) {
        lexer.line_start = line_start(text, span.start);
    }
    let Lexer { mut entries, opening, .. } = lexer.run();
    if is_list && opening.is_some() {
        entries.retain(|entry| !entry.value.is_empty());
    }
    Collection { entries, opening }
}

/// Where brackets first nest deeper than `most`.
pub(super) fn bracket_deeper_than(text: &str, most: usize) -> Option<usize> {
    Lexer { most_brackets: most, ..Lexer::new(text, 0) }.run().too_deep
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    line_start: usize,
    /// Whether the entries are the items of a list.
    is_list: bool,
    /// The column of the top-level keys or dashes.
    root_column: Option<usize>,
    /// The bracket or brace around all entries, as JSON has one.
    opening: Option<usize>,
    /// The column of the latest key or dash: lines indented further continue its value.
    parent_column: usize,
    brackets: usize,
    most_brackets: usize,
    too_deep: Option<usize>,
    /// Quote characters that are known not to close anywhere further on.
    unclosed: Vec<u8>,
    entries: Vec<Entry>,
}

impl<'t> Lexer<'t> {
    fn new(text: &'t str, at: usize) -> Self {
        Self {
            text,
            at,
            line_start: at,
            root_column: None,
            is_list: false,
            opening: None,
            parent_column: 0,
            brackets: 0,
            most_brackets: usize::MAX,
            too_deep: None,
            unclosed: Vec::new(),
            entries: Vec::new(),
        }
    }

    fn run(mut self) -> Self {
        while let (Some(byte), None) = (self.byte(self.at), self.too_deep) {
            self.step(byte);
        }
        self
    }

    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    fn is_break_at(&self, at: usize) -> bool {
        self.byte(at).is_none_or(|byte| byte.is_ascii_whitespace())
    }

    fn step(&mut self, byte: u8) {
        let start = self.at;
        match byte {
            b'\n' | b'\r' => self.start_line(),
            _ if byte.is_ascii_whitespace() => self.at += 1,
            b'#' => self.at = line_end(self.text, start),
            b'[' | b'{' => {
                let opens_all =
                    (byte == b'[') == self.is_list && self.entries.is_empty() && self.brackets == 0;
                if opens_all {
                    self.opening = Some(start);
                }
                self.brackets += 1;
                self.too_deep = (self.brackets > self.most_brackets).then_some(start);
                if opens_all && self.is_list { self.start_item() } else { self.consume(start + 1) }
            }
            b']' | b'}' | b',' if self.brackets > 0 => {
                let between_entries = self.opening.is_some() && self.brackets == 1;
                self.brackets -= usize::from(byte != b',');
                if !between_entries {
                    self.consume(start + 1);
                } else if self.is_list && byte == b',' {
                    self.start_item();
                } else {
                    self.at += 1;
                }
            }
            b'-' if self.brackets == 0 && self.is_break_at(start + 1) => {
                self.parent_column = start - self.line_start;
                if self.is_list && self.is_root_column(self.parent_column) {
                    self.start_item();
                } else {
                    self.consume(start + 1);
                }
            }
            b'&' | b'!'
                if self.byte(start + 1).is_some_and(|next| next.is_ascii_alphanumeric() || next == b'!') =>
            {
                let ends_name = |c: char| c.is_ascii_whitespace() || ",]}".contains(c);
                self.consume(
                    self.text[start..].find(ends_name).map_or(self.text.len(), |length| start + length),
                );
            }
            b'|' | b'>' if self.brackets == 0 && self.is_block_header() => self.block_scalar(),
            b'"' | b'\'' => match self.closing_quote(byte) {
                Some(end) if byte == b'"' => self.scalar(start..end, Style::DoubleQuoted),
                Some(end) => self.scalar(start..end, Style::SingleQuoted),
                None => self.plain_scalar(),
            },
            _ => self.plain_scalar(),
        }
    }

    fn is_root_column(&mut self, column: usize) -> bool {
        column <= *self.root_column.get_or_insert(column)
    }

    fn start_item(&mut self) {
        let key =
            Scalar { span: self.at..self.at + 1, style: Style::Plain, is_key: true, brackets: self.brackets };
        self.at += 1;
        self.entries.push(Entry { key, value: self.at..self.at, scalars: Vec::new() });
    }

    fn start_line(&mut self) {
        self.at += 1;
        self.line_start = self.at;
        // A bracket left open must not swallow the keys after it.
        if self.brackets > 0
            && self.opening.is_none()
            && starts_with_key(&self.text[self.at..line_end(self.text, self.at)])
        {
            self.brackets = 0;
        }
    }

    /// Takes the text up to `end` as part of the current value.
    fn consume(&mut self, end: usize) {
        if let Some(entry) = self.entries.last_mut() {
            entry.value = if entry.value.is_empty() { self.at } else { entry.value.start }..end;
        }
        if has_break(&self.text[self.at..end]) {
            self.line_start = line_start(self.text, end);
        }
        self.at = end;
    }

    fn is_block_header(&self) -> bool {
        let rest =
            self.text[self.at + 1..].trim_start_matches(|c: char| c.is_ascii_digit() || "+- \t".contains(c));
        rest.is_empty() || rest.starts_with(['\n', '\r', '#'])
    }

    fn block_scalar(&mut self) {
        let header_end = line_end(self.text, self.at);
        let end = self.continuation(header_end, false);
        let content = trim_span(self.text, header_end..end);
        let indicators =
            self.text[self.at..header_end].find([' ', '\t']).map_or(header_end, |length| self.at + length);
        self.consume(if content.is_empty() { indicators } else { end });
        self.push(Scalar { span: content, style: Style::Block, is_key: false, brackets: 0 });
    }

    /// The end of the lines after `end` that are indented enough to go on with the same scalar.
    fn continuation(&self, mut end: usize, plain: bool) -> usize {
        for line in lines_from(self.text, next_line(self.text, end)) {
            let content = self.text[line.clone()].trim_start_matches([' ', '\t']);
            if content.is_empty() {
                continue;
            }
            let indent = line.len() - content.len();
            if indent <= self.parent_column || (plain && content.starts_with('#')) {
                break;
            }
            end = if plain { self.plain_end(line.start + indent, false) } else { line.end };
        }
        end
    }

    fn closing_quote(&mut self, quote: u8) -> Option<usize> {
        let mut at = self.at + 1;
        while let (Some(byte), false) = (self.byte(at), self.unclosed.contains(&quote)) {
            let escapes =
                if quote == b'"' { byte == b'\\' } else { byte == quote && self.byte(at + 1) == Some(quote) };
            if !escapes && byte == quote {
                return Some(at + 1);
            }
            at += 1 + usize::from(escapes);
        }
        if !self.unclosed.contains(&quote) {
            self.unclosed.push(quote);
        }
        None
    }

    /// Where an unquoted scalar that starts at `start` ends on its line.
    fn plain_end(&self, start: usize, stop_at_colon: bool) -> usize {
        let mut end = start + 1;
        while let Some(byte) = self.byte(end) {
            let stops = match byte {
                b'\n' | b'\r' => true,
                b'#' => self.is_break_at(end - 1),
                b':' => stop_at_colon && self.is_break_at(end + 1),
                b',' | b'[' | b']' | b'{' | b'}' => self.brackets > 0,
                _ => false,
            };
            if stops {
                break;
            }
            end += 1;
        }
        start + self.text[start..end].trim_end_matches([' ', '\t']).len()
    }

    fn plain_scalar(&mut self) {
        let start = self.at;
        // `title: a: b` is one faulty value, not a key within a key.
        let may_be_key = self.brackets > 0
            || self.text.as_bytes()[self.line_start..start].iter().rev().all(|byte| b" \t-".contains(byte));
        let mut end = self.plain_end(start, may_be_key);
        if self.brackets == 0 && self.colon_after(end).is_none() && !self.entries.is_empty() {
            end = self.continuation(end, true);
        }
        self.scalar(start..end, Style::Plain);
    }

    fn colon_after(&self, end: usize) -> Option<usize> {
        let colon = self.text.len() - self.text[end..].trim_start_matches([' ', '\t']).len();
        (self.byte(colon) == Some(b':') && (self.brackets > 0 || self.is_break_at(colon + 1)))
            .then_some(colon)
    }

    fn scalar(&mut self, span: Span, style: Style) {
        let colon = self.colon_after(span.end);
        let column = span.start - self.line_start;
        let scalar = Scalar { span, style, is_key: colon.is_some(), brackets: self.brackets };
        let Some(colon) = colon else {
            self.consume(scalar.span.end);
            return self.push(scalar);
        };
        if self.brackets == 0 {
            self.parent_column = column;
        }
        let top_level = match self.opening {
            _ if self.is_list => false,
            Some(_) => self.brackets == 1,
            None => self.brackets == 0 && self.is_root_column(column),
        };
        if top_level {
            self.at = colon + 1;
            self.entries.push(Entry { key: scalar, value: self.at..self.at, scalars: Vec::new() });
        } else {
            self.consume(colon + 1);
            self.push(scalar);
        }
    }

    fn push(&mut self, scalar: Scalar) {
        if let Some(entry) = self.entries.last_mut() {
            entry.scalars.push(scalar);
        }
    }
}

/// Whether `line` starts, unindented, with a simple key and a colon.
pub(crate) fn starts_with_key(line: &str) -> bool {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || "_-".contains(c));
    rest.len() < line.len() && (rest == ":" || rest.starts_with(": "))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn render(text: &str) -> String {
        let line = |entry: Entry| {
            let values: Vec<_> = entry.values().map(|scalar| scalar.text(text)).collect();
            format!("{} = {:?} {values:?}\n", entry.key.text(text), &text[entry.value.clone()])
        };
        outline(text, 0..text.len()).into_iter().map(line).collect()
    }

    #[test]
    fn outlines_every_shape() {
        insta::assert_snapshot!(render(concat!(
            "# note\nplain: a b  # why\nempty:\n'quoted key': 'it''s'\nflow: [a, \"b, c\",\n  d]\n",
            "list:\n- x\n# between\n- k: v\n  w: z\nblock: |\n  key: no\n\n  # text\nfolded: one\n  two\nurl: http://x#y\n",
        )));
    }

    #[test]
    fn outlines_json_and_faulty_yaml() {
        insta::assert_snapshot!(
            render("{\"a\": [\"x\"], \"b\":{\"c\": 2}}")
                + &render("t: a: b\nopen: [x\nq: \"y\" z\nlast: 'w\n")
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn spans_always_fit(text in r#"([a-c]: |[ \n\n\r\t:#'"\[\]{},&!|>\\é\x0c\u{A0}-]|\n  |- ){0,24}"#) {
            let items = collection(&text, 0..text.len(), true).entries;
            for entry in outline(&text, 0..text.len()).into_iter().chain(items) {
                prop_assert!(text.get(entry.value.clone()).is_some());
                prop_assert!(entry.scalars.iter().all(|scalar| text.get(scalar.inner()).is_some()));
            }
        }
    }
}
