//! Lines marked `[expires: YYYY-MM-DD]`.

use jiff::civil::Date;

use crate::base::text::Span;
use crate::base::text::date::exact_day;
use crate::base::text::lines::{lines_from, next_line};
use crate::note::Document;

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
