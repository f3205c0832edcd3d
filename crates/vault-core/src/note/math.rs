//! Display math as Obsidian delimits it: from one `$$` to the next, wherever on their lines they stand.
//!
//! comrak takes only a `$$` that is alone on its line for a fence. Where just one of a pair is, it would open math
//! that hides the rest of the note. So comrak is given a text of the same length, in which such pairs are regular.

use std::borrow::Cow;

use crate::base::text::lines::{line_end, lines_from, next_line};
use crate::base::text::{Span, slice};
use crate::note::line::margin_at;
use crate::note::{Line, LineKind};

/// A text as comrak is to see it, and the math that it will not see there.
pub(super) fn regular(text: &str, start: usize) -> (Cow<'_, str>, Vec<Span>) {
    let mut scan = Scan { text, patched: None, masked: Vec::new(), fence: None, open: None };
    if may_need_patching(text, start) {
        lines_from(text, start).for_each(|line| scan.read(Inner::of(text, line)));
    }
    (
        scan.patched.and_then(|bytes| String::from_utf8(bytes).ok()).map_or(text.into(), Cow::Owned),
        scan.masked,
    )
}

/// Whether a line has `$$`, or a `$` before a backtick.
fn may_need_patching(text: &str, mut at: usize) -> bool {
    while let Some(dollar) = memchr::memchr(b'$', text.as_bytes().get(at..).unwrap_or_default()) {
        let rest = at + dollar..line_end(text, at + dollar);
        if slice(text, &rest).contains("$$") || slice(text, &rest).contains('`') {
            return true;
        }
        at = rest.end;
    }
    false
}

struct Scan<'t> {
    text: &'t str,
    patched: Option<Vec<u8>>,
    masked: Vec<Span>,
    /// The marks of the code fence that is open.
    fence: Option<&'t str>,
    open: Option<Open>,
}

/// A `$$` that waits for the next.
struct Open {
    at: usize,
    first: Inner,
    /// Whether a blank line has come since, and whether the latest line was one.
    has_gap: bool,
    after_blank: bool,
}

/// A line, and where it starts after the marks of the quotes and the item that it is in.
#[derive(Clone)]
struct Inner {
    line: Span,
    /// Where its indentation and its `>` end.
    margin_end: usize,
    start: usize,
    kind: LineKind,
}

impl Inner {
    fn of(text: &str, line: Span) -> Self {
        let margin_end = line.end - slice(text, &line).trim_start_matches([' ', '\t', '>']).len();
        let Line { kind, text: own, .. } = Line::read(text, margin_end..line.end);
        Self { start: if kind == LineKind::Item { own.start } else { margin_end }, margin_end, line, kind }
    }

    fn indent(&self) -> usize {
        self.margin_end - self.line.start
    }
}

impl Scan<'_> {
    fn read(&mut self, inner: Inner) {
        let written = slice(self.text, &(inner.start..inner.line.end)).trim_end();
        let marks = fence_marks(written);
        if let Some(opening) = self.fence {
            self.fence = Some(opening).filter(|_| !(marks.starts_with(opening) && marks == written));
            return;
        }
        if self.open.as_ref().is_some_and(|open| !marks.is_empty() || self.cannot_hold(open, &inner)) {
            self.abandon();
        }
        if !marks.is_empty() {
            self.fence = Some(marks);
        } else if written.contains('$') {
            for at in self.double_dollars(inner.start, written) {
                self.pair(at, &inner);
            }
        }
        if let Some(open) = &mut self.open {
            open.after_blank = inner.kind == LineKind::Blank;
            open.has_gap |= open.after_blank;
        }
    }

    /// No formula has a heading in it, and a price in one item pairs with none in the next.
    fn cannot_hold(&self, open: &Open, inner: &Inner) -> bool {
        let is_in_prose = open.at > open.first.start;
        match inner.kind {
            LineKind::Heading(_) => open.after_blank || is_in_prose,
            LineKind::Item => {
                is_in_prose && open.first.kind == LineKind::Item && inner.indent() <= open.first.indent()
            }
            _ => false,
        }
    }

    fn pair(&mut self, at: usize, inner: &Inner) {
        // From within prose, it reaches past a blank line only to a `$$` that plainly ends something.
        let below = next_line(self.text, at);
        let is_unpaired = |open: &Open| {
            let ends_block = self.ends_line(at + 2) && self.ends_line(below);
            open.has_gap && open.at > open.first.start && (open.after_blank || !ends_block)
        };
        if self.open.as_ref().is_some_and(is_unpaired) {
            self.abandon();
        }
        match self.open.take() {
            None => self.open = Some(Open { at, first: inner.clone(), has_gap: false, after_blank: false }),
            Some(open) if open.first.line != inner.line => self.patch(open.at..at + 2, &open.first, inner),
            Some(_) => {}
        }
    }

    /// Makes the open `$$` mere text, unless it is a fence that ends with its quote or item.
    fn abandon(&mut self) {
        let is_contained = |open: &Open| open.at == open.first.start && open.at - open.first.line.start >= 2;
        if let Some(open) = self.open.take().filter(|open| !is_contained(open)) {
            self.fill(open.at..open.at + 2, b'x');
        }
    }

    fn ends_line(&self, at: usize) -> bool {
        let rest = slice(self.text, &(at..self.text.len())).trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(['\n', '\r'])
    }

    fn fill(&mut self, span: Span, byte: u8) {
        if self.text.as_bytes().get(span.clone()).is_some_and(|old| old.iter().any(|old| *old != byte)) {
            self.patched.get_or_insert_with(|| self.text.into())[span].fill(byte);
        }
    }

    /// Where a line has `$$`, but for those that are escaped, in code, or between two spans of inline math.
    /// A `$` in code is hidden, lest it close math that a `$` in the prose before it seems to open.
    fn double_dollars(&mut self, start: usize, written: &str) -> Vec<usize> {
        let (bytes, mut found) = (written.as_bytes(), Vec::new());
        let (mut at, mut in_display, mut in_inline, mut code) = (0, self.open.is_some(), false, None);
        while let Some(&byte) = bytes.get(at) {
            let run = if b"`$".contains(&byte) {
                bytes[at..].iter().take_while(|next| **next == byte).count()
            } else {
                1
            };
            match (byte, run, code) {
                (b'`', _, None) if !in_display => code = Some((at, run)),
                (b'`', _, Some((opener, length))) if length == run => {
                    for dollar in memchr::memchr_iter(b'$', &bytes[opener..at]).filter(|_| in_inline) {
                        self.fill(start + opener + dollar..start + opener + dollar + 1, b'x');
                    }
                    code = None;
                }
                (.., Some(_)) => {}
                (b'\\', ..) => at += 1,
                (b'$', 1, _) if !in_display => in_inline = !in_inline,
                (b'$', 2, _) if !in_inline => {
                    found.push(start + at);
                    in_display = !in_display;
                }
                _ => {}
            }
            at += run;
        }
        found
    }

    /// Makes `math` a fenced block if it fills its lines and stays within its quote or item, and else mere letters.
    fn patch(&mut self, math: Span, first: &Inner, last: &Inner) {
        let text = self.text;
        let lines = || lines_from(text, first.line.start).take_while(|line| line.start <= last.line.start);
        let margin = margin_at(text, first.start);
        let margin = if margin == " " { "" } else { &margin };
        let is_within = |line: Span| {
            slice(text, &line).starts_with(margin) || slice(text, &line).trim_end() == margin.trim_end()
        };
        if math.start == first.start && self.ends_line(math.end) && lines().skip(1).all(is_within) {
            let closer = last.line.start + margin.len();
            self.fill(math.start + 2..first.line.end, b' ');
            self.fill(closer..closer + 2, b'$');
            self.fill(closer + 2..line_end(text, closer), b' ');
            return;
        }
        for inner in lines().map(|line| Inner::of(text, line)) {
            self.fill(inner.margin_end.max(math.start)..inner.line.end.min(math.end), b'x');
        }
        self.masked.push(math);
    }
}

/// The backticks or tildes of a code fence; empty if `written` is none.
fn fence_marks(written: &str) -> &str {
    let Some(mark @ ('`' | '~')) = written.chars().next() else { return "" };
    let (marks, rest) = written.split_at(written.len() - written.trim_start_matches(mark).len());
    if marks.len() < 3 || (mark == '`' && rest.contains('`')) { "" } else { marks }
}

#[cfg(test)]
mod tests {
    use crate::note::Document;
    use crate::note::block::BlockKind;

    fn links_and_headings(document: &Document) -> Vec<&str> {
        document.links().map(|link| document.slice(&link.span)).chain(document.heading_texts()).collect()
    }

    #[test]
    fn math_ends_at_the_next_two_dollars() {
        for (math, is_block) in [
            ("$$\n[[no]]\n$$", true),
            ("$$\\begin{é}\n[[no]]\n\n- b\n$$", true),
            ("$$\na\n=\n[[no]] é$$", true),
            ("$$a\n\n[[no]]$$", true),
            ("$$\r\n[[no]]\r\n    $$", true),
            ("> $$a\n> [[no]]\n> $$", true),
            ("- $$\n  [[no]]$$", true),
            ("- $$\n[[no]]\n$$", false),
            ("1. A:\n   $$\n[[no]]\n$$", false),
            ("1.  a\n\t$$[[no]]\n  y$$", false),
            ("> $$\n   [[no]]$$", false),
            ("> [!note] $$a\n> [[no]]\n> $$", false),
            ("So $$a\n\n[[no]]\n$$", false),
            ("So $$\n[[no]]\n$$", false),
            ("$$\n[[no]]\n$$ holds", false),
        ] {
            let document = Document::markdown(format!("{math}\n\n## H\n[[yes]]\n\n$$\ny\n$$\n"));
            assert_eq!(links_and_headings(&document), ["[[yes]]", "H"], "{math}");
            let first = document.blocks().iter().find(|block| block.kind == BlockKind::Math).unwrap();
            assert_eq!(first.span.end == math.len(), is_block, "{math}");
        }
    }

    #[test]
    fn other_dollars_open_nothing() {
        for other in ["Price: $$", "`$$`", "```\n$$ x\n```", "\\$$", "$a$$b$", "$$$", "$$ cheap", "$$"] {
            let document = Document::markdown(format!("{other}\n\n## H\n[[yes]]\n\n$$\ny\n$$\n"));
            assert_eq!(links_and_headings(&document), ["[[yes]]", "H"], "{other}");
        }
    }

    #[test]
    fn prices_and_variables_hide_no_link() {
        for text in
            ["- [[yes]] $$\n- b $$", "- a $$\n- [[yes]] $$", "Use $PATH, [[yes]] and `$HOME`, not `[[no]]`."]
        {
            assert_eq!(links_and_headings(&Document::markdown(text)), ["[[yes]]"], "{text}");
        }
    }

    #[test]
    fn an_id_may_touch_the_math_that_it_names() {
        let document = Document::markdown("$$x$$^a\n\n$$\ny\n$$^b\n");
        assert!(document.anchors().has_block("a") && document.anchors().has_block("b"));
    }
}
