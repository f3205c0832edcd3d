//! The definitions of footnotes and reference links, which must stay with whatever text uses them.

use rustc_hash::FxHashSet;

use crate::base::text::Span;
use crate::base::text::lines::{line_start, next_line};
use crate::note::block::Block;
use crate::note::wikilink::covered;
use crate::note::{Document, closing_line};

/// The outermost definitions of a note.
pub(super) fn all(document: &Document) -> impl Iterator<Item = &Block> {
    document.blocks().iter().filter(|block| block.parent.is_none() && block.is_definition())
}

/// The labels that the text at `spans` uses, itself or by way of the footnotes that it uses. The definitions
/// within `spans` count only in that way.
pub(super) fn used_by(document: &Document, spans: &[Span]) -> FxHashSet<String> {
    let defining: Vec<_> = all(document).map(|block| block.span.clone()).collect();
    let mut bodies: rustc_hash::FxHashMap<_, _> =
        all(document).map(|block| (document.label_of(block), &block.span)).collect();
    let direct = spans
        .iter()
        .flat_map(|span| document.labels_in(span))
        .filter(|(_, at)| !covered(&defining, at.start));
    let (mut due, mut used): (Vec<_>, _) = (direct.map(|(label, _)| label).collect(), FxHashSet::default());
    while let Some(label) = due.pop() {
        due.extend(
            bodies
                .remove(&label)
                .into_iter()
                .flat_map(|body| document.labels_in(body))
                .map(|(label, _)| label),
        );
        used.insert(label);
    }
    used
}

/// A block's whole lines.
pub(super) fn lines_of(document: &Document, block: &Block) -> Span {
    line_start(&document.text, block.span.start)..next_line(&document.text, block.span.end)
}

/// `text`, and below it `blocks` of `document`. Those that stood apart stay so.
pub(super) fn followed_by(text: &str, document: &Document, blocks: &[&Block]) -> String {
    let (mut whole, mut above) = (text.trim_end().to_owned(), None);
    let closing = if blocks.is_empty() { String::new() } else { closing_line(&whole) };
    if !closing.is_empty() {
        whole.extend(["\n", closing.trim_end()]);
    }
    for block in blocks {
        let lines = lines_of(document, block);
        let gap = if above == Some(lines.start) { "\n" } else { "\n\n" };
        whole.extend([
            if whole.is_empty() { "" } else { gap },
            document.slice(&(lines.start..block.span.end)),
        ]);
        above = Some(lines.end);
    }
    whole
}
