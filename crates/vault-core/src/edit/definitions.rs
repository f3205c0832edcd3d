//! The definitions of footnotes and reference links, which must stay with whatever text uses them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Replacement, spliced};
use crate::base::text::Span;
use crate::base::text::lines::{line_start, next_line};
use crate::note::block::Block;
use crate::note::wikilink::covered;
use crate::note::{Document, Format, closing_line};

/// The outermost definitions of a note.
pub(crate) fn all(document: &Document) -> impl Iterator<Item = &Block> {
    document.blocks().iter().filter(|block| block.parent.is_none() && block.is_definition())
}

/// The labels that the text at `spans` uses, itself or by way of the footnotes that it uses. The definitions
/// within `spans` count only in that way.
pub(crate) fn used_by(document: &Document, spans: &[Span]) -> FxHashSet<String> {
    let defining: Vec<_> = all(document).map(|block| block.span.clone()).collect();
    let mut bodies: FxHashMap<_, _> =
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
pub(crate) fn lines_of(document: &Document, block: &Block) -> Span {
    line_start(&document.text, block.span.start)..next_line(&document.text, block.span.end)
}

/// `text`, and below it `blocks` of `document`. Those that stood apart stay so.
pub(crate) fn followed_by(text: &str, document: &Document, blocks: &[&Block]) -> String {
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

/// The definitions outside `spans` that the text there uses.
pub(crate) fn needed_by<'d>(document: &'d Document, spans: &[Span]) -> Vec<&'d Block> {
    let used = used_by(document, spans);
    all(document)
        .filter(|block| !covered(spans, block.span.start) && used.contains(&document.label_of(block)))
        .collect()
}

/// The ordered `spans`, less the lines of the definitions in them that the rest of the note uses.
pub(crate) fn sparing_those_in_use(document: &Document, spans: &[Span]) -> Vec<Span> {
    let rest = without(&(0..document.text.len()), spans);
    let spared: Vec<_> =
        needed_by(document, &rest).into_iter().map(|block| lines_of(document, block)).collect();
    spans.iter().flat_map(|span| without(span, &spared)).collect()
}

fn without(whole: &Span, holes: &[Span]) -> Vec<Span> {
    let holes = &holes[holes.partition_point(|hole| hole.end <= whole.start)..];
    let (mut parts, mut start) = (Vec::new(), whole.start);
    for hole in holes.iter().take_while(|hole| hole.start < whole.end) {
        parts.push(start..hole.start);
        start = hole.end;
    }
    parts.push(start..whole.end);
    parts.retain(|part| !part.is_empty());
    parts
}

/// `markdown`, with other labels for its definitions wherever `host`, the note that it is to join, has the same.
/// It may use the host's definitions, or bring one that the host lacks.
pub(crate) fn relabelled(markdown: &str, host: &Document) -> String {
    if markdown.contains("]:") && host.format == Format::Markdown {
        relabel(markdown, host, false)
    } else {
        markdown.to_owned()
    }
}

/// The same for the body of another note, so that neither comes to use a definition of the other.
pub(crate) fn kept_apart(markdown: &str, host: &Document) -> String {
    relabel(markdown, host, true)
}

fn relabel(markdown: &str, host: &Document, is_foreign: bool) -> String {
    // After an empty line, so that a `---` starts no frontmatter.
    let new = Document::markdown(format!("\n{markdown}"));
    let (uses, own, hosts) = (new.labels_in(&new.body_span()), by_label(&new), by_label(host));
    let theirs: FxHashSet<_> =
        host.labels_in(&host.body_span()).into_iter().map(|(label, _)| label).collect();
    let mut counts = FxHashMap::<_, usize>::default();
    uses.iter().for_each(|(label, _)| *counts.entry(label.as_str()).or_default() += 1);
    let clashes = |label: &str| match (own.get(label), hosts.get(label)) {
        (Some(one), Some(other)) => one != other || label.starts_with('^') || !one.contains("://"),
        (Some(_), None) => theirs.contains(label) && (is_foreign || counts.get(label) > Some(&1)),
        (None, other) => is_foreign && other.is_some(),
    };
    let edits = uses.iter().filter(|(label, _)| clashes(label)).map(|(label, span)| {
        let is_free = |other: &String| !theirs.contains(other) && !counts.contains_key(other.as_str());
        let free = (2..).map(|number| format!("{label}-{number}")).find(is_free).unwrap_or_default();
        let rest = &new.text[span.end + 1..];
        match label.starts_with('^') {
            false if !own.contains_key(label) => Replacement::insert(span.start - 1, "\\"),
            // `[name]` and `[name][]` show their label, and must go on showing it.
            false if rest.starts_with("[]") => Replacement::insert(span.end + 2, free),
            false if !rest.starts_with(':') && !new.text[..span.start - 1].ends_with(']') => {
                Replacement::insert(span.end + 1, format!("[{free}]"))
            }
            _ => Replacement::new(span.clone(), free),
        }
    });
    spliced(&new.text, &edits.collect::<Vec<_>>()).map_or(markdown.to_owned(), |mut text| text.split_off(1))
}

/// Each definition as it is written.
fn by_label(document: &Document) -> FxHashMap<String, &str> {
    let definitions = document.blocks().iter().filter(|block| block.is_definition());
    definitions.map(|block| (document.label_of(block), document.slice(&block.span))).collect()
}
