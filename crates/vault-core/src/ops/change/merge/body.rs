//! The text of one note, made fit to stand below that of another.

use rustc_hash::FxHashSet;

use crate::base::text::lines::{trim_lines, with_breaks};
use crate::base::text::phrase::as_markdown_text;
use crate::edit::Replacement;
use crate::edit::definitions::kept_apart;
use crate::note::block::BlockKind;
use crate::note::{Document, closing_line, heading_key, heading_link_text};
use crate::vault::Note;

/// What is added to `staying`: the `callout` and the body of `going`, which is left out if the two are the same.
pub(super) fn arrival(going: Note<'_>, staying: Note<'_>, callout: &str) -> Option<String> {
    let (old, new) = (
        staying.document(),
        Document::markdown(format!("\n{}", kept_apart(going.body(), staying.document()))),
    );
    let mut body = &new.text[trim_lines(&new.text, 0..new.text.len())];
    let lines = |note: Note<'_>| with_breaks(note.body().trim(), "\n");
    if lines(staying) == lines(going) && going.folder() == staying.folder() {
        body = "";
    }
    if body.is_empty() && callout.is_empty() {
        return None;
    }
    // Without a heading of its own it would seem part of the last section, in which it would also be embedded.
    let levels: Vec<_> =
        old.sections().iter().filter(|section| !section.is_nested).map(|section| section.level).collect();
    let has_title = levels.first() == Some(&1) && !levels[1..].contains(&1);
    // And a list or indented code would take in another.
    let blocks = old.outer_blocks(&old.body_span());
    let last = blocks[..old.before_closing(&blocks)].last();
    let would_join = last.is_some_and(|last| matches!(last.kind, BlockKind::List | BlockKind::Code))
        && new.blocks().first().is_some_and(|first| matches!(first.kind, BlockKind::List | BlockKind::Code));
    let level = levels.iter().skip(usize::from(has_title)).min().copied().or(would_join.then_some(2));
    let starts_section = |level: u8| {
        let first = new.sections().first().filter(|first| new.text[..first.span.start].trim().is_empty());
        callout.is_empty() && first.is_some_and(|first| !first.is_nested && first.level <= level)
    };
    let heading = match level.filter(|level| !body.is_empty() && !starts_section(*level)) {
        Some(level) => {
            format!("{} {}\n\n", "#".repeat(level.into()), as_markdown_text(&going.redacted().title()))
        }
        None => String::new(),
    };
    let gap = if staying.body().trim().is_empty() || staying.body().ends_with("\n\n") { "" } else { "\n" };
    let text = [gap, &heading, callout, body].concat();
    Some(format!("{}\n{}", text.trim_end(), closing_line(&text)))
}

/// The edits in `merged` that give other names to the headings and block ids which came from `going`, and whose own
/// would lead to those of `staying`. A heading that no link needs stays as it is.
pub(super) fn told_apart(going: Note<'_>, staying: Note<'_>, merged: &Document) -> Vec<Replacement> {
    let (old, body) = (going.document(), merged.body());
    let links = going.backlinks().chain([going]).flat_map(Note::resolved_links);
    let linked = links
        .filter(|link| link.target.id() == Some(going.id()))
        .filter_map(|found| old.headings_named(found.link.fragment.as_deref()?, found.link.is_url())?.pop());
    let linked: FxHashSet<_> = linked.collect();
    // What came in lies between what `staying` shares with the start and with the end.
    let shared = staying
        .body()
        .bytes()
        .zip(merged.body_text().bytes())
        .take_while(|(one, other)| one == other)
        .count();
    let start = merged.body_start() + shared.saturating_sub(1);
    let end = start + merged.body_text().len().saturating_sub(staying.body().len()) + 1;
    let arrived = crate::note::starting_in(&body.headings, &(start..end), |heading| heading.span.start);
    let (earlier, own) = arrived.split_at(arrived.len().saturating_sub(old.body().headings.len()));
    let added: Vec<_> = earlier.iter().map(|heading| heading_key(merged.slice(&heading.span))).collect();

    let mut edits = Vec::new();
    for (_, heading) in own.iter().enumerate().filter(|(number, _)| linked.contains(number)) {
        let text = merged.slice(&heading.span);
        if staying.document().anchors().headings_called(text) > 0 || added.contains(&heading_key(text)) {
            edits.push(Replacement::insert(
                heading.span.end,
                format!(" ({})", heading_link_text(going.name())),
            ));
        }
    }
    for id in crate::note::starting_in(&body.block_ids, &(start..end), |id| id.start) {
        let text = merged.slice(id);
        if staying.document().anchors().has_block(text) {
            let free = (2..)
                .map(|number| format!("{text}-{number}"))
                .find(|other| !merged.anchors().has_block(other));
            edits.extend(free.map(|free| Replacement::new(id.clone(), free)));
        }
    }
    edits
}
