//! Holds a change to what it means to change.
//!
//! Each edit is read back as it is made: `blocks` and `properties` find what it would alter besides, and `padding`
//! mends that where blank lines can. Once names or anchors have come or gone, `links` looks at the whole vault.

mod anchors;
mod blocks;
mod links;
mod navigation;
mod padding;
mod paths;
mod properties;
mod queries;
#[cfg(test)]
mod tests;
mod touched;
mod unread;

pub(super) use anchors::{heading_line, id_with_caret};
pub(crate) use links::Strays;
use touched::Comparison;

use super::shifts::Shifts;
use super::{Replacement, spliced};
use crate::base::text::Span;
use crate::note::{Document, Format};

/// A note larger than this is read back a part at a time.
const WHOLE_BYTES: usize = 256 << 10;
const PART_BYTES: usize = 64 << 10;
/// How much is read on either side of such a part.
const CONTEXT_BYTES: usize = 4 << 10;

/// What an edit means to change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// The lines that it touches. It gets the blank lines that keep the other blocks as they are, or is refused.
    Lines,
    /// Words within links or tags. Any change to a block or a link, even one that it touches, is refused.
    Words,
    /// Exactly the bytes that it gives. What else that changes is reported.
    Bytes,
}

/// Something that an edit would change, and does not mean to.
#[derive(Debug)]
pub(super) struct Fault {
    /// In the text before the edit.
    pub(super) span: Span,
    /// Such as "the table would take in the text below it".
    pub(super) what: String,
}

/// How an edit changes what `#…` can point at.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct AnchorChange {
    pub(super) loses: bool,
    pub(super) gains: bool,
}

/// An edit that has been read back.
pub(super) struct ReadBack {
    pub(super) replacements: Vec<Replacement>,
    pub(super) shifts: Shifts,
    pub(super) after: Document,
    pub(super) anchors: AnchorChange,
    pub(super) faults: Vec<Fault>,
}

/// Makes the ordered `replacements`, padded if that avoids a fault. `None` if they overlap or do not fit.
pub(super) fn read_back(
    before: &Document,
    replacements: Vec<Replacement>,
    meaning: Meaning,
) -> Option<ReadBack> {
    let plain = ReadBack::of(before, replacements, meaning)?;
    if plain.faults.is_empty() || meaning != Meaning::Lines {
        return Some(plain);
    }
    Some(padding::mended(before, &plain).unwrap_or(plain))
}

impl ReadBack {
    fn of(before: &Document, replacements: Vec<Replacement>, meaning: Meaning) -> Option<Self> {
        let after = before.with_text(spliced(&before.text, &replacements)?);
        let shifts = Shifts::new(&replacements);
        let (mut anchors, mut faults) = (AnchorChange::default(), Vec::new());
        match before.format {
            Format::Other => {}
            Format::Canvas if before.body().problem.is_none() && after.body().problem.is_some() => {
                faults.push(Fault { span: 0..0, what: "the canvas would not be valid JSON".into() });
            }
            Format::Canvas => {}
            Format::Markdown => {
                faults = properties::faults(before, &after, &shifts, meaning);
                if before.body_text() != after.body_text() {
                    anchors = check_body([before, &after], &replacements, &shifts, meaning, &mut faults)?;
                }
            }
        }
        Some(Self { replacements, shifts, after, anchors, faults })
    }
}

fn check_body(
    [before, after]: [&Document; 2],
    replacements: &[Replacement],
    shifts: &Shifts,
    meaning: Meaning,
    faults: &mut Vec<Fault>,
) -> Option<AnchorChange> {
    let mut in_body =
        &replacements[replacements.partition_point(|edit| edit.span.end < before.body_start())..];
    if meaning == Meaning::Words && in_body.iter().all(|edit| is_inert(before, edit)) {
        let body = before.body();
        let mut anchors = body.headings.iter().map(|heading| &heading.span).chain(&body.block_ids);
        return Some(AnchorChange { loses: anchors.any(|span| shifts.kept(span).is_none()), gains: false });
    }
    if before.text.len() <= WHOLE_BYTES {
        faults.extend(blocks::faults(&Comparison::new(before, after, shifts), meaning));
        return Some(anchor_change(before, after));
    }
    let (seams, mut anchors) = (before.seams(CONTEXT_BYTES), AnchorChange::default());
    let seam = |number: usize| seams.get(number).copied().unwrap_or(before.text.len());
    let first_seam_after = |offset: usize| seams.partition_point(|seam| *seam <= offset);
    while let Some(first) = in_body.first() {
        let limit = seam(first_seam_after(first.span.start + PART_BYTES));
        let (edits, rest) = in_body.split_at(in_body.partition_point(|edit| edit.span.start <= limit));
        let start = seam(first_seam_after(first.span.start).saturating_sub(2));
        let end = seam(first_seam_after(edits.last()?.span.end) + 1);
        let moved =
            |edit: &Replacement| Replacement::new(edit.span.start - start..edit.span.end - start, &edit.text);
        let edits: Vec<_> = edits.iter().map(moved).collect();
        let part = before.with_text(before.slice(&(start..end)).into());
        let edited = part.with_text(spliced(&part.text, &edits)?);
        for Fault { span, what } in
            blocks::faults(&Comparison::new(&part, &edited, &Shifts::new(&edits)), meaning)
        {
            faults.push(Fault { span: span.start + start..span.end + start, what });
        }
        let change = anchor_change(&part, &edited);
        anchors = AnchorChange { loses: anchors.loses || change.loses, gains: anchors.gains || change.gains };
        in_body = rest;
    }
    Some(anchors)
}

/// Whether an edit within a link or tag swaps plain words for plain words, which Markdown cannot tell apart.
fn is_inert(before: &Document, edit: &Replacement) -> bool {
    let is_plain = |words: &str| {
        words.starts_with(|c: char| c.is_alphanumeric() || c == '.')
            && words.ends_with(char::is_alphanumeric)
            && words.replace("%20", " ").chars().all(|c| c.is_alphanumeric() || " /.,-'".contains(c))
    };
    before.text[..edit.span.start].ends_with(['[', '(', '#'])
        && is_plain(before.slice(&edit.span))
        && is_plain(&edit.text)
}

fn anchor_change(before: &Document, after: &Document) -> AnchorChange {
    let anchors = |document: &Document| {
        let body = document.body();
        let headings =
            body.headings.iter().map(|heading| (heading.level, document.slice(&heading.span).to_owned()));
        let ids = body.block_ids.iter().map(|id| (0, document.slice(id).to_owned()));
        let html = body.opaque.iter().map(|span| document.slice(span));
        let html =
            html.filter(|html| html.starts_with('<') && (html.contains(" id=") || html.contains(" name=")));
        headings.chain(ids).chain(html.map(|html| (0, html.to_owned()))).collect::<Vec<_>>()
    };
    let (old, new) = (anchors(before), anchors(after));
    let mut left = new.iter();
    AnchorChange {
        loses: !old.iter().all(|anchor| left.any(|other| other == anchor)),
        gains: new.len() > old.len(),
    }
}
