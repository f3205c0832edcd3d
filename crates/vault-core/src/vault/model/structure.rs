//! A note's headings, sections, blocks and tasks.

use schemars::JsonSchema;
use serde::Serialize;

use crate::TextRange;
use crate::base::text::Span;
use crate::base::text::lines::Locator;
use crate::note::block::{BlockKind, Detail};
use crate::vault::Note;

/// A heading.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteHeading {
    /// From 1 to 6.
    pub level: u8,
    /// Its text as written, without the marks that make it a heading.
    pub text: String,
    /// Its line, from 1.
    pub line: usize,
    /// Where `text` stands.
    pub range: TextRange,
}

/// A heading and what stands under it, up to the next heading of the same or a higher rank.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteSection {
    /// The heading's level, from 1 to 6.
    pub level: u8,
    /// The heading's text, as written.
    pub title: String,
    /// The heading's line, from 1.
    pub line: usize,
    /// Whole lines, the heading's first.
    pub range: TextRange,
    /// The same, from the line after the heading.
    pub content_range: TextRange,
}

/// A paragraph, list, table or other block.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteBlock {
    /// What it is.
    pub kind: BlockKind,
    /// The index, among the note's blocks, of the one that holds it.
    pub parent: Option<usize>,
    /// The id by which a link reaches it, without the `^`.
    pub id: Option<String>,
    /// The language of fenced code.
    pub language: Option<String>,
    /// The type of a callout, in lower case.
    pub callout: Option<String>,
    /// Its first line, from 1.
    pub line: usize,
    /// From its first mark to its last character that is not blank.
    pub range: TextRange,
    /// Of code, the lines between the fences.
    pub content_range: Option<TextRange>,
}

/// A list item with a checkbox.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteTask {
    /// What follows the checkbox, without any list within the item.
    pub text: String,
    /// The character between the brackets.
    pub mark: char,
    /// Whether that is anything but a space, which is how Obsidian tells.
    pub checked: bool,
    /// How many list items hold it.
    pub depth: usize,
    /// Its first line, from 1.
    pub line: usize,
    /// The whole item, with all that is nested in it.
    pub range: TextRange,
    /// Where `text` stands.
    pub text_range: TextRange,
    /// Where `mark` stands.
    pub mark_range: TextRange,
}

impl Note<'_> {
    /// The headings that a link can reach, in order.
    pub fn headings(self) -> Vec<NoteHeading> {
        let locator = Locator::new(self.text());
        let headings = self.document().body().headings.iter().map(|heading| NoteHeading {
            level: heading.level,
            text: self.slice(heading.span.clone()).to_owned(),
            line: locator.line(heading.span.start),
            range: TextRange::new(&locator, &heading.span),
        });
        headings.collect()
    }

    /// A section for each heading that is not in a comment, in order.
    pub fn sections(self) -> Vec<NoteSection> {
        let locator = Locator::new(self.text());
        let sections = self.document().sections().iter().map(|section| NoteSection {
            level: section.level,
            title: self.slice(section.title.clone()).to_owned(),
            line: locator.line(section.heading.start),
            range: TextRange::new(&locator, &section.span),
            content_range: TextRange::new(&locator, &section.content),
        });
        sections.collect()
    }

    /// The blocks of the body, in order, each before those within it.
    pub fn blocks(self) -> Vec<NoteBlock> {
        let locator = Locator::new(self.text());
        let text = |span: &Span| self.document().slice(span).to_owned();
        let mut blocks = Vec::new();
        for block in self.document().blocks() {
            let mut described = NoteBlock {
                kind: block.kind,
                parent: block.parent,
                id: block.id.as_ref().map(text),
                language: None,
                callout: None,
                line: locator.line(block.span.start),
                range: TextRange::new(&locator, &block.span),
                content_range: None,
            };
            match &block.detail {
                Detail::Code { language, content } => {
                    described.language = language.as_ref().map(text);
                    described.content_range = Some(TextRange::new(&locator, content));
                }
                Detail::Callout { kind, .. } => described.callout = Some(kind.to_string()),
                _ => {}
            }
            blocks.push(described);
        }
        blocks
    }

    /// The list items that have a checkbox and are not in a comment, in order.
    pub fn tasks(self) -> Vec<NoteTask> {
        let locator = Locator::new(self.text());
        let tasks = self.document().items().iter().filter_map(|item| {
            let checkbox = item.checkbox.as_ref()?;
            Some(NoteTask {
                text: self.slice(item.text.clone()).to_owned(),
                mark: checkbox.mark,
                checked: checkbox.mark != ' ',
                depth: item.depth,
                line: locator.line(item.span.start),
                range: TextRange::new(&locator, &item.span),
                text_range: TextRange::new(&locator, &item.text),
                mark_range: TextRange::new(&locator, &(checkbox.span.start + 1..checkbox.span.end - 1)),
            })
        });
        tasks.collect()
    }
}
