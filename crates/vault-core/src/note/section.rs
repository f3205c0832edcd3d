//! Each heading, and the text under it.

use super::Document;
use super::block::{Block, Detail};
use super::wikilink::covered;
use crate::base::text::Span;
use crate::base::text::fold::fold;
use crate::base::text::lines::{line_start, next_line};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Section {
    pub(crate) level: u8,
    /// The heading's raw text, without its marks.
    pub(crate) title: Span,
    /// With its marks.
    pub(crate) heading: Span,
    /// Whole lines, from the heading's up to that of the next heading of the same or a higher rank.
    pub(crate) span: Span,
    /// The same, from the line after the heading.
    pub(crate) content: Span,
    /// Whether the heading is in a quote, list or footnote. Its section then ends with that, and ends none outside.
    pub(crate) is_nested: bool,
    /// Whether it is written with `===` or `---` below it.
    pub(crate) is_underlined: bool,
}

pub(super) fn find(text: &str, blocks: &[Block], comments: &[Span]) -> Vec<Section> {
    let mut sections = Vec::<Section>::new();
    // The sections that have not ended, each with the block that holds its heading.
    let mut open = Vec::<(usize, Option<usize>)>::new();
    for block in blocks.iter().filter(|block| !covered(comments, block.span.start)) {
        let Detail::Heading { level, ref title, is_underlined } = block.detail else { continue };
        let start = line_start(text, block.span.start);
        while let Some(&(number, parent)) = open.last() {
            let above = &mut sections[number];
            if parent == block.parent && above.level >= level {
                (above.span.end, above.content.end) = (start, start);
            } else if above.span.end > start {
                break;
            }
            open.pop();
        }
        let end = block.parent.map_or(text.len(), |parent| next_line(text, blocks[parent].span.end));
        open.push((sections.len(), block.parent));
        sections.push(Section {
            level,
            title: title.clone(),
            heading: block.span.clone(),
            span: start..end,
            content: next_line(text, block.span.end)..end,
            is_nested: block.parent.is_some(),
            is_underlined,
        });
    }
    sections
}

impl Document {
    /// One for each heading that is not in a comment.
    pub(crate) fn sections(&self) -> &[Section] {
        &self.structure().sections
    }

    /// The sections whose titles hold `words`, in any letter case.
    pub(crate) fn sections_with<'d>(&'d self, words: &str) -> impl Iterator<Item = &'d Section> + use<'d> {
        let words = fold(words).into_owned();
        self.sections().iter().filter(move |section| fold(self.slice(&section.title)).contains(&words))
    }

    /// Where to add to `span`: at the line after its last with text.
    pub(crate) fn end_of_text(&self, span: &Span) -> usize {
        match self.slice(span).trim_end().len() {
            0 => span.start,
            length => next_line(&self.text, span.start + length),
        }
    }
}
