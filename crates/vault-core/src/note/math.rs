//! Display math as Obsidian delimits it: from one `$$` to the next, wherever on their lines they stand.
//!
//! comrak takes only a `$$` that is alone on its line for a fence. Where just one of a pair is, it would open math
//! that hides the rest of the note. So comrak is given a text of the same length, in which such pairs are regular.

use std::borrow::Cow;

use crate::base::text::lines::lines_from;
use crate::base::text::{Span, slice};
use crate::note::{Line, LineKind};

/// A line, after the marks of the quotes and the item that it is in.
#[derive(Clone)]
struct Inner {
    line: Span,
    /// Where its indentation and its `>` end.
    margin_end: usize,
    start: usize,
}

/// `text`, with the math from `start` on made regular.
pub(super) fn regular(text: &str, start: usize) -> Cow<'_, str> {
    if memchr::memmem::find(slice(text, &(start..text.len())).as_bytes(), b"$$").is_none() {
        return text.into();
    }
    let (mut patched, mut fence) = (None::<Vec<u8>>, None::<&str>);
    // An open `$$`, and the lines since.
    let mut open = None::<(usize, Vec<Inner>)>;
    for inner in lines_from(text, start).map(|line| Inner::of(text, line)) {
        let written = slice(text, &(inner.start..inner.line.end)).trim_end();
        let marks = fence_marks(written);
        if let Some(opening) = fence {
            fence = Some(opening).filter(|_| !(marks.starts_with(opening) && marks == written));
            continue;
        }
        if !marks.is_empty() {
            (fence, open) = (Some(marks), None);
            continue;
        }
        // Two dollar signs in prose open nothing that reaches far.
        open = open.filter(|(at, lines)| {
            let is_heading = matches!(Line::read(text, inner.line.clone()).kind, LineKind::Heading(_));
            lines[0].is_alone(text, *at) || !(is_heading || (written.is_empty() && *at > lines[0].start))
        });
        open.iter_mut().for_each(|(_, lines)| lines.push(inner.clone()));
        for at in double_dollars(written, open.is_some()).into_iter().map(|at| inner.start + at) {
            match open.take() {
                None => open = Some((at, vec![inner.clone()])),
                Some((opener, lines)) if lines.len() > 1 => patch(text, &mut patched, opener..at + 2, &lines),
                Some(_) => {}
            }
        }
    }
    patched.and_then(|bytes| String::from_utf8(bytes).ok()).map_or(text.into(), Cow::Owned)
}

impl Inner {
    fn of(text: &str, line: Span) -> Self {
        let margin_end = line.end - slice(text, &line).trim_start_matches([' ', '\t', '>']).len();
        let read = Line::read(text, margin_end..line.end);
        Self {
            start: if read.kind == LineKind::Item { read.text.start } else { margin_end },
            margin_end,
            line,
        }
    }

    fn is_alone(&self, text: &str, at: usize) -> bool {
        at == self.start && self.ends_with(text, at + 2)
    }

    fn ends_with(&self, text: &str, end: usize) -> bool {
        slice(text, &(end..self.line.end)).trim().is_empty()
    }
}

/// The backticks or tildes of a code fence; empty if `written` is none.
fn fence_marks(written: &str) -> &str {
    let Some(mark @ ('`' | '~')) = written.chars().next() else { return "" };
    let (marks, rest) = written.split_at(written.len() - written.trim_start_matches(mark).len());
    if marks.len() < 3 || (mark == '`' && rest.contains('`')) { "" } else { marks }
}

/// Where a line has `$$`, but for those that are escaped, in code, or between two spans of inline math.
fn double_dollars(written: &str, mut in_display: bool) -> Vec<usize> {
    let (bytes, mut found) = (written.as_bytes(), Vec::new());
    let (mut at, mut in_code, mut in_inline) = (0, 0, false);
    while let Some(&byte) = bytes.get(at) {
        let run = if b"`$".contains(&byte) {
            bytes[at..].iter().take_while(|next| **next == byte).count()
        } else {
            1
        };
        match (byte, run) {
            (b'`', _) if !in_display && (in_code == 0 || in_code == run) => in_code = run - in_code,
            _ if in_code > 0 => {}
            (b'\\', _) => at += 1,
            (b'$', 1) if !in_display => in_inline = !in_inline,
            (b'$', 2) if !in_inline => {
                found.push(at);
                in_display = !in_display;
            }
            _ => {}
        }
        at += run;
    }
    found
}

/// Makes the `math` on `lines` a fenced block if it fills them, and else inline math of mere letters.
fn patch(text: &str, patched: &mut Option<Vec<u8>>, math: Span, lines: &[Inner]) {
    let [first, .., last] = lines else { return };
    let column = first.start - first.line.start;
    let margin = |inner: &Inner| inner.margin_end - inner.line.start;
    let is_within = |inner: &Inner| inner.margin_end == inner.line.end || margin(inner) >= column;
    let is_in_item_or_quote =
        slice(text, &(first.line.start..first.start)).contains(|c| c != ' ') || column > 3;
    let stays_within = !is_in_item_or_quote || lines[1..].iter().all(is_within);
    let (opens, closes) =
        (first.is_alone(text, math.start), math.end - 2 == last.margin_end && last.ends_with(text, math.end));
    if opens
        && closes
        && stays_within
        && margin(last) < column + 3
        && !text[last.line.start + column.min(margin(last))..last.margin_end].contains('\t')
    {
        return;
    }
    let bytes = patched.get_or_insert_with(|| text.into());
    if math.start == first.start && last.ends_with(text, math.end) && stays_within {
        let closer = last.line.start + column.min(margin(last));
        bytes[math.start + 2..first.line.end].fill(b' ');
        bytes[closer..last.line.end].fill(b' ');
        bytes[closer..closer + 2].fill(b'$');
    } else {
        for inner in lines {
            bytes[inner.margin_end.max(math.start)..inner.line.end.min(math.end)].fill(b'x');
        }
        (bytes[math.start], bytes[math.end - 1]) = (b'$', b'$');
    }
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
        for other in ["Price: $$", "`$$`", "```\n$$ x\n```", "\\$$", "$a$$b$", "$$$", "$$ cheap"] {
            let document = Document::markdown(format!("{other}\n\n## H\n[[yes]]\n\n$$\ny\n$$\n"));
            assert_eq!(links_and_headings(&document), ["[[yes]]", "H"], "{other}");
        }
    }
}
