//! Lines marked `[expires: YYYY-MM-DD]`.

use jiff::civil::Date;

use crate::base::text::date::exact_day;
use crate::base::text::lines::{line_start, lines_from, next_line};
use crate::base::text::{Span, merged, trim_span};
use crate::note::Document;
use crate::note::block::{Block, BlockKind};
use crate::note::wikilink::covered;

const MARK: &str = "[expires:";

/// The lines of the body whose every mark has come due, each with its line break. Code is never one.
pub(crate) fn expired_lines(document: &Document, today: Date) -> Vec<Span> {
    if !document.text.contains(MARK) {
        return Vec::new();
    }
    let is_expired = |line: &Span| {
        let marks = document.slice(line).match_indices(MARK).map(|(at, _)| line.start + at);
        let dates = marks.filter(|at| !is_quoted(document, *at, line)).filter_map(|at| {
            let rest = document.slice(&(at + MARK.len()..line.end)).trim_start();
            exact_day(rest.get(..11)?.strip_suffix(']')?)
        });
        dates.max().is_some_and(|last| last <= today)
    };
    let lines = lines_from(&document.text, document.body_start()).filter(is_expired);
    lines.map(|line| line.start..next_line(&document.text, line.end)).collect()
}

/// The whole lines that go when those have expired: a list item goes with all that it holds. Also says why some
/// expired line stays, if one does.
pub(crate) fn expired_blocks(document: &Document, today: Date) -> (Vec<Span>, Option<String>) {
    let (text, lines) = (document.text.as_str(), expired_lines(document, today));
    let (mut going, mut held) = (Vec::new(), None);
    for line in &lines {
        let first = trim_span(text, line.clone());
        let above =
            &document.blocks()[..document.blocks().partition_point(|block| block.span.start < first.end)];
        let outwards = std::iter::successors(above.last(), |block| document.blocks().get(block.parent?));
        let blocks: Vec<_> = outwards.filter(|block| block.span.end > first.start).collect();
        let whole = |block: &Block| line_start(text, block.span.start)..next_line(text, block.span.end);
        let is_own = |block: &&&Block| match block.kind {
            BlockKind::ListItem => true,
            BlockKind::Callout => block.span.start >= line.start,
            _ => false,
        };
        let span = blocks.iter().find(is_own).map_or(line.clone(), |block| whole(block));
        let has_later = lines_from(text, span.start)
            .take_while(|other| other.start < span.end)
            .any(|other| document.slice(&other).contains(MARK) && !covered(&lines, other.start));
        let runs_on = span == *line
            && blocks
                .first()
                .is_some_and(|block| block.kind == BlockKind::Paragraph && block.span.end > line.end)
            && (text[line.end..].starts_with([' ', '\t'])
                || (text[line.end..].starts_with(char::is_lowercase)
                    && !document.slice(&first).ends_with([']', '.', '>'])));
        let cause = match blocks.first().map(|block| block.kind) {
            Some(BlockKind::Heading) => "is a heading, whose section would be left to the one above",
            _ if blocks.iter().any(|block| block.kind == BlockKind::Footnote) => "is in a footnote",
            _ if has_later => "is in an item that also holds one that is not yet due",
            _ if runs_on => "goes on in the next line",
            _ if !document.is_legible(&span) => "is not UTF-8, and may be misread",
            _ => {
                going.push(span);
                continue;
            }
        };
        held = Some(format!("an expired line {cause}"));
    }
    (merged(going), held)
}

/// Whether the mark at `offset` is an example. An HTML comment within its line only hides it from readers.
fn is_quoted(document: &Document, offset: usize, line: &Span) -> bool {
    let is_within_line = |comment: &Span| line.start <= comment.start && comment.end <= line.end;
    document.body().is_opaque(offset) && !document.html_comment_at(offset).is_some_and(is_within_line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spares_code_impossible_dates_and_what_is_not_yet_due() {
        let document = Document::markdown(concat!(
            "---\nk: a [expires: 2030-01-01]\n---\n- today [expires:2031-06-15] x\r\n- not yet [expires: 2031-06-16]\n",
            "- odd [expires: 2026-00-99]\n- `[expires: 2030-01-01]`\n- [expires: 2030-01-01] [expires: 2040-01-01]\n",
            "\n```\n[expires: 2030-01-01]\n```\nhidden <!-- [expires:  2030-01-01] -->",
        ));
        let lines = expired_lines(&document, jiff::civil::date(2031, 6, 15));
        assert_eq!(
            lines.iter().map(|line| document.slice(line)).collect::<Vec<_>>(),
            ["- today [expires:2031-06-15] x\r\n", "hidden <!-- [expires:  2030-01-01] -->"]
        );
    }
}
