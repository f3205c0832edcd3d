//! List items, and their checkboxes.

use super::Document;
use super::block::{Block, BlockKind};
use super::wikilink::covered;
use crate::base::text::{Span, slice, trim_span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Item {
    /// Its place among the blocks.
    pub(crate) block: usize,
    /// The place among the items of the one that holds it.
    pub(crate) parent: Option<usize>,
    /// How many items hold it.
    pub(crate) depth: usize,
    /// From its marker to the end of what is nested in it.
    pub(crate) span: Span,
    /// `-` or `12.`
    pub(crate) marker: Span,
    pub(crate) checkbox: Option<Checkbox>,
    /// What follows the marker and the checkbox, up to the first list within it. It may have several lines.
    pub(crate) text: Span,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Checkbox {
    /// A space if the task is open. Obsidian allows any character.
    pub(crate) mark: char,
    /// With the brackets.
    pub(crate) span: Span,
}

pub(super) fn find(text: &str, blocks: &[Block], comments: &[Span]) -> Vec<Item> {
    let mut items = Vec::<Item>::new();
    // For each block, the innermost item that is it or holds it.
    let mut innermost = Vec::<Option<usize>>::with_capacity(blocks.len());
    // For each item, whether a list within it has started.
    let mut has_list = Vec::new();
    for (number, block) in blocks.iter().enumerate() {
        let parent = block.parent.and_then(|parent| innermost[parent]);
        if block.kind == BlockKind::ListItem && !covered(comments, block.span.start) {
            let digits = slice(text, &block.span).bytes().take_while(u8::is_ascii_digit).count();
            let marker = block.span.start..block.span.end.min(block.span.start + digits + 1);
            innermost.push(Some(items.len()));
            has_list.push(false);
            items.push(Item {
                block: number,
                parent,
                depth: parent.map_or(0, |parent| items[parent].depth + 1),
                span: block.span.clone(),
                text: marker.end..marker.end,
                marker,
                checkbox: None,
            });
            continue;
        }
        innermost.push(parent);
        let Some(owner) = parent.filter(|owner| block.parent == Some(items[*owner].block)) else { continue };
        has_list[owner] |= block.kind == BlockKind::List;
        if has_list[owner] {
            continue;
        }
        let item = &mut items[owner];
        if number == item.block + 1 && block.kind == BlockKind::Paragraph {
            item.checkbox = checkbox(text, &block.span);
        }
        let start = item.checkbox.as_ref().map_or(item.marker.end, |checkbox| checkbox.span.end);
        item.text = start..block.span.end;
    }
    for item in &mut items {
        item.text = trim_span(text, item.text.clone());
    }
    items
}

fn checkbox(text: &str, paragraph: &Span) -> Option<Checkbox> {
    let mut rest = slice(text, paragraph).strip_prefix('[')?.chars();
    let mark = rest.next().filter(|mark| !matches!(mark, '\n' | '\r' | ']'))?;
    let is_box = rest.next() == Some(']') && rest.next().is_none_or(char::is_whitespace);
    is_box.then(|| Checkbox { mark, span: paragraph.start..paragraph.start + mark.len_utf8() + 2 })
}

impl Document {
    /// The list items that are not in a comment, each before those within it.
    pub(crate) fn items(&self) -> &[Item] {
        &self.structure().items
    }

    /// Those that start within `span`.
    pub(crate) fn items_in(&self, span: &Span) -> &[Item] {
        super::starting_in(self.items(), span, |item| item.span.start)
    }
}
