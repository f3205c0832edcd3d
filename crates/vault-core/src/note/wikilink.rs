//! Finds `[[wikilinks]]` in source text.
//!
//! comrak misses some that Obsidian sees (`[[a|b|c]]`, `[[a [1] b]]`) and accepts some that it does not, so
//! it only tells us where links cannot be.

use super::dialect::{Dialect, dendron, logseq};
use super::link::{Link, LinkForm};
use crate::base::text::lines::has_break;
use crate::base::text::{Span, slice, trim_span};

/// Whether `offset` lies in one of the sorted, disjoint `spans`.
pub(crate) fn covered(spans: &[Span], offset: usize) -> bool {
    spans.get(spans.partition_point(|span| span.end <= offset)).is_some_and(|span| span.start <= offset)
}

/// What stands between the brackets, if `written` is one wikilink or embed and no more.
pub(crate) fn inner(written: &str) -> Option<&str> {
    let inner = written.trim().trim_start_matches('!').strip_prefix("[[")?.strip_suffix("]]")?;
    (!inner.contains("]]")).then_some(inner)
}

/// The name that a link or a bare name stands for: `[[Ada#Role|her]]` is `Ada`.
pub(crate) fn target(written: &str) -> &str {
    match inner(written).and_then(|inner| inner.split(['|', '#']).next()) {
        Some(name) => name.trim_end_matches('\\').trim(),
        None => written.trim(),
    }
}

/// Whether an odd number of backslashes stands before `offset`.
pub(super) fn is_escaped(text: &str, offset: usize) -> bool {
    text.as_bytes()[..offset].iter().rev().take_while(|byte| **byte == b'\\').count() % 2 == 1
}

/// The span of each `[[…]]` within `range` that `opaque` does not hide, with any leading `!`.
pub(crate) fn find(text: &str, range: Span, opaque: &[Span]) -> Vec<Span> {
    let bytes = text.as_bytes().get(..range.end).unwrap_or_default();
    let mut found = Vec::new();
    let mut open: Option<usize> = None;
    let mut resume = range.start;
    for at in memchr::memchr2_iter(b'[', b']', &bytes[range.start..]).map(|at| range.start + at) {
        if at < resume || bytes.get(at + 1) != Some(&bytes[at]) || covered(opaque, at) {
            continue;
        }
        if bytes[at] == b'[' {
            open = (!is_escaped(text, at)).then_some(at);
        } else if let Some(mut start) = open.take() {
            let inner = &text[start + 2..at];
            if has_break(inner) {
                continue;
            }
            // In `[[[draft] Plan]]` the third bracket belongs to the name.
            if start > range.start
                && bytes[start - 1] == b'['
                && inner.matches(']').count() > inner.matches('[').count()
            {
                start -= 1;
            }
            let embed = start > range.start && bytes[start - 1] == b'!' && !is_escaped(text, start - 1);
            resume = at + 2;
            found.push(start - usize::from(embed)..resume);
        }
    }
    found
}

/// The link at a span that [`find`] gave. `unescape` undoes the quoting of the syntax around it.
pub(super) fn parse(
    text: &str,
    span: Span,
    unescape: Option<&dyn Fn(&str) -> String>,
    dialect: Dialect,
) -> Option<Link> {
    let start = span.start + if text[span.clone()].starts_with('!') { 3 } else { 2 };
    let inner = start..span.end - 2;
    let inner = match dialect {
        Dialect::Dendron => return dendron::wikilink(text, span, inner),
        Dialect::Logseq => return logseq::wikilink(text, span, inner),
        _ => slice(text, &inner),
    };
    let length = inner.split_once('|').map_or(inner.len(), |(target, _)| target.trim_end_matches('\\').len());
    let destination = trim_span(text, start..start + length);
    let raw = slice(text, &destination);
    let unescaped = unescape.map(|unescape| unescape(raw));
    let is_citation = text[span.end..].starts_with("(http");
    let mut link =
        Link::new(text, span, destination, unescaped.as_deref().unwrap_or(raw), LinkForm::Wiki, dialect)?;
    link.tentative |= is_citation;
    Some(link)
}
