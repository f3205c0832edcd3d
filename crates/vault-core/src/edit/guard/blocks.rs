//! Outside the lines that an edit touches, each block keeps its kind, its text, its place and its id; and each
//! link, comment and definition stays one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::touched::Comparison;
use super::{Fault, Meaning};
use crate::base::text::{Span, trim_span};
use crate::note::block::{Block, BlockKind, Detail};
use crate::note::{Document, Link, LinkForm, starting_in};

pub(super) fn faults(edit: &Comparison<'_>, meaning: Meaning) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut report = |span: &Span, what: Option<String>| {
        faults.extend(what.map(|what| Fault { span: span.clone(), what }));
    };
    let (before, after) = (edit.before, edit.after);
    let leaves: Vec<_> = after.blocks().iter().filter(|block| is_leaf(block)).collect();
    let named: FxHashMap<_, _> =
        after.blocks().iter().filter_map(|block| Some((block.id.clone()?, block))).collect();
    for block in before.blocks() {
        let renamed = || {
            let id = block.id.as_ref()?;
            let start = edit.head(id.start)?;
            let holds =
                named.get(&(start..start + id.len())).is_some_and(|now| edit.is_same_named(block, now));
            (!holds).then(|| format!("would lose its id `^{}`", before.slice(id)))
        };
        let fault = edit.head_fault(block).or_else(|| edit.tail_fault(block, &leaves)).or_else(renamed);
        report(&block.span, fault.map(|fault| format!("the {} {fault}", name(block.kind))));
    }
    for comment in before.comments() {
        report(
            comment,
            (!edit.keeps_comment(comment)).then(|| "a comment would start or end elsewhere".into()),
        );
    }
    for link in &before.body().links {
        let follow = if meaning == Meaning::Words {
            edit.shifts.reworded(&link.span)
        } else {
            edit.shifts.kept(&link.span)
        };
        let is_lost = follow.is_some_and(|span| {
            // A tag takes brackets to name a page of several words.
            let is_same =
                |now: &Link| link.form == LinkForm::Name || (now.span == span && now.form == link.form);
            !after.body().links_in(&span).first().is_some_and(is_same)
        });
        report(&link.span, is_lost.then(|| "a link would no longer be read as one".into()));
    }
    for (definition, fault) in edit.definition_faults() {
        report(&definition.span, Some(format!("`[{}]` {fault}", before.label_of(definition))));
    }
    let outline = |document: &Document| {
        let blocks = document.blocks().iter().map(|block| (block.kind, block.parent, block.id.is_some()));
        (blocks.collect::<Vec<_>>(), document.comments().len())
    };
    if meaning == Meaning::Words && outline(before) != outline(after) {
        report(
            edit.touched.first().unwrap_or(&(0..0)),
            Some("the new words would be read as Markdown".into()),
        );
    }
    faults
}

/// A table counts as one, since its rows are its lines.
fn is_leaf(block: &Block) -> bool {
    use BlockKind::*;
    !matches!(block.kind, List | ListItem | Quote | Callout | Footnote | TableRow | TableCell)
}

fn name(kind: BlockKind) -> &'static str {
    match kind {
        BlockKind::Heading => "heading",
        BlockKind::Paragraph => "paragraph",
        BlockKind::List => "list",
        BlockKind::ListItem => "list item",
        BlockKind::Table | BlockKind::TableRow | BlockKind::TableCell => "table",
        BlockKind::Quote => "quote",
        BlockKind::Callout => "callout",
        BlockKind::Code => "code",
        BlockKind::Math => "math",
        BlockKind::Html => "HTML",
        BlockKind::Comment => "comment",
        BlockKind::Footnote => "footnote",
        BlockKind::LinkDefinition => "link definition",
        BlockKind::Rule => "rule",
    }
}

/// The item, quote or footnote around a block. A list may gain and lose items, and so counts for nothing.
fn holder<'d>(document: &'d Document, block: &Block) -> Option<&'d Block> {
    let parent = &document.blocks()[block.parent?];
    if parent.kind == BlockKind::List { Some(&document.blocks()[parent.parent?]) } else { Some(parent) }
}

fn level(block: &Block) -> u8 {
    if let Detail::Heading { level, .. } = block.detail { level } else { 0 }
}

impl Comparison<'_> {
    /// What is wrong where `block` starts.
    fn head_fault(&self, block: &Block) -> Option<String> {
        if matches!(block.kind, BlockKind::List | BlockKind::TableRow | BlockKind::TableCell) {
            return None;
        }
        let start = self.head(block.span.start)?;
        let there = self.after.blocks_in(&(start..start + 1));
        match (there.iter().find(|now| now.kind == block.kind && level(now) == level(block)), there.first()) {
            (Some(now), _) => self.holder_fault(block, now),
            (None, Some(other)) => Some(format!("would become part of a {}", name(other.kind))),
            (None, None) => Some("would become part of the text above it".into()),
        }
    }

    fn holder_fault(&self, block: &Block, now: &Block) -> Option<String> {
        match (holder(self.before, block), holder(self.after, now)) {
            (None, None) => None,
            (Some(old), Some(new))
                if self
                    .head(old.span.start)
                    .map_or(self.is_fresh(new.span.start), |start| start == new.span.start) =>
            {
                None
            }
            (_, Some(new)) => Some(format!("would become part of another {}", name(new.kind))),
            // The edit has taken the mark from the paragraph's own first line.
            (Some(_), None)
                if block.kind == BlockKind::Paragraph && self.head(block.span.start).is_none() =>
            {
                None
            }
            (Some(old), None) => Some(format!("would fall out of its {}", name(old.kind))),
        }
    }

    /// What is wrong where `block` ends. `leaves` are those after the edit.
    fn tail_fault(&self, block: &Block, leaves: &[&Block]) -> Option<String> {
        let end = self.tail(block.span.end).filter(|_| is_leaf(block) && !block.span.is_empty())?;
        let now = leaves[..leaves.partition_point(|leaf| leaf.span.start < end)].last();
        let Some(now) = now.filter(|now| now.kind == block.kind && now.span.end >= end) else {
            return Some("would end early, and the rest be read as something else".into());
        };
        if self.shifts.kept(&block.span).is_some()
            && self.head(block.span.start).is_some_and(|start| start != now.span.start)
        {
            return Some("would be split in two".into());
        }
        let growth = trim_span(&self.after.text, end..now.span.end);
        if !growth.is_empty() && !self.may_grow(block, &growth) {
            return Some("would take in the text below it".into());
        }
        self.holder_fault(block, now)
    }

    fn may_grow(&self, block: &Block, growth: &Span) -> bool {
        let added = self.after.slice(growth);
        let is_all_new = self.is_fresh(growth.start) && self.is_fresh(growth.end - 1);
        is_all_new
            && match block.kind {
                BlockKind::Paragraph => block.parent.is_none() && block.id.is_none(),
                BlockKind::Table => {
                    added.lines().all(|line| line.contains('|') || line.trim_start().starts_with('^'))
                }
                _ => is_closing_mark(added),
            }
    }

    /// Whether `now`, which has the id that `block` had, is that block or stands in its place.
    fn is_same_named(&self, block: &Block, now: &Block) -> bool {
        match self.head(block.span.start) {
            Some(start) => now.kind == block.kind && now.span.contains(&start),
            None => {
                self.is_fresh(now.span.start) || now.kind == block.kind && self.tail(block.span.end).is_some()
            }
        }
    }

    /// The definitions that would get a rival, or go while they are in use.
    fn definition_faults(&self) -> Vec<(&Block, &'static str)> {
        let meanings = |document: &Document| {
            let mut all = FxHashMap::<_, FxHashSet<_>>::default();
            for block in document.blocks().iter().filter(|block| block.is_definition()) {
                all.entry(document.label_of(block))
                    .or_default()
                    .insert(document.slice(&block.span).to_owned());
            }
            all
        };
        let (old, new) = (meanings(self.before), meanings(self.after));
        let used = std::cell::LazyCell::new(|| {
            let uses = self.after.labels_in(&self.after.body_span()).into_iter();
            uses.filter(|(_, at)| !self.is_fresh(at.start)).map(|(label, _)| label).collect::<FxHashSet<_>>()
        });
        let fault = |label: String| match new.get(&label) {
            Some(now) if now.len() > 1 && old.get(&label).is_some_and(|was| was.len() == 1) => {
                Some("would be defined twice")
            }
            None if used.contains(&label) => Some("would lose its definition, but is still used"),
            _ => None,
        };
        let definitions = self.before.blocks().iter().filter(|block| block.is_definition());
        definitions.filter_map(|block| Some((block, fault(self.before.label_of(block))?))).collect()
    }

    fn keeps_comment(&self, comment: &Span) -> bool {
        let comments = self.after.comments();
        let opener = self.shifts.kept(&(comment.start..comment.start + 2));
        let closer = self.shifts.kept(&(comment.end.saturating_sub(2)..comment.end));
        let still_ends = |closer: Span| {
            let now = comments.get(comments.partition_point(|now| now.end < closer.end));
            now.is_some_and(|now| {
                now.start <= closer.start && is_closing_mark(self.after.slice(&(closer.end..now.end)).trim())
            })
        };
        // Whoever takes out both marks means to show the text. Whoever takes out one leaves the other astray.
        opener.is_none_or(|opener| !starting_in(comments, &opener, |now| now.start).is_empty())
            && closer.is_none_or(still_ends)
    }
}

/// Whether `added` does no more than close code, math or a comment that was left open.
fn is_closing_mark(added: &str) -> bool {
    ["-->", "%%", "$$"].contains(&added)
        || added.trim_start_matches('`').is_empty()
        || added.trim_start_matches('~').is_empty()
}
