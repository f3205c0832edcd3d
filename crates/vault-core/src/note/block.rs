//! The blocks of a body, as a flat list.

use schemars::JsonSchema;
use serde::Serialize;

use crate::base::text::Span;

/// What a block of Markdown is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BlockKind {
    /// A heading, written with `#` or underlined.
    Heading,
    /// A run of text.
    Paragraph,
    /// A bulleted or numbered list. It holds list items.
    List,
    /// One item of a list, with all that is nested in it.
    ListItem,
    /// A table. It holds rows, the header first.
    Table,
    /// A row of a table. The line of dashes under the header is not one.
    TableRow,
    /// What stands between two bars of a row, without the blanks around it.
    TableCell,
    /// A block quote.
    Quote,
    /// A quote that starts with a type, such as `> [!note]`.
    Callout,
    /// Fenced or indented code.
    Code,
    /// Math between `$$` marks.
    Math,
    /// Raw HTML.
    Html,
    /// A `%% %%` or `<!-- -->` comment on lines of its own.
    Comment,
    /// The definition of a footnote: `[^name]: text`.
    Footnote,
    /// The definition of a reference link: `[name]: address`.
    LinkDefinition,
    /// A horizontal rule, such as `---`.
    Rule,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) kind: BlockKind,
    /// From its first mark to its last character that is not blank. Its later lines include the `>` and the
    /// indentation of the blocks around it.
    pub(crate) span: Span,
    /// The place in the list of the block that holds it.
    pub(crate) parent: Option<usize>,
    /// The `^id` that names it, without the `^`. One on a line of its own names the block above, so it may lie
    /// outside `span`.
    pub(crate) id: Option<Span>,
    pub(crate) detail: Detail,
}

/// What only some kinds of block have.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Detail {
    None,
    Heading {
        level: u8,
        title: Span,
        is_underlined: bool,
    },
    Code {
        language: Option<Span>,
        /// The lines between the fences, without the last line break.
        content: Span,
    },
    Callout {
        /// In lower case, such as `note`.
        kind: Box<str>,
        title: Option<Span>,
    },
}

/// Gives each of `ids` to the block that a link to it would show.
pub(super) fn assign_ids(blocks: &mut [Block], ids: &[Span]) {
    for id in ids {
        if let Some(number) = named_by(blocks, id) {
            blocks[number].id.get_or_insert(id.clone());
        }
    }
}

fn named_by(blocks: &[Block], id: &Span) -> Option<usize> {
    let outwards = |from: usize| std::iter::successors(Some(from), |number| blocks[*number].parent);
    let last = blocks.partition_point(|block| block.span.start < id.start).checked_sub(1)?;
    let number = outwards(last).find(|number| {
        let block = &blocks[*number];
        block.span.contains(&id.start) && block.kind != BlockKind::TableCell
    })?;
    let block = &blocks[number];
    if block.kind == BlockKind::Comment {
        return None;
    }
    let is_alone = block.kind == BlockKind::Paragraph && block.span.start + 1 == id.start;
    let above = || outwards(number.checked_sub(1)?).find(|other| blocks[*other].parent == block.parent);
    let around = block.parent.filter(|parent| match blocks[*parent].kind {
        BlockKind::ListItem => true,
        BlockKind::Quote | BlockKind::Callout | BlockKind::Table => blocks[*parent].span.end == id.end,
        _ => false,
    });
    let wider = if is_alone { above().or(around) } else { around };
    Some(wider.filter(|wider| blocks[*wider].id.is_none()).unwrap_or(number))
}
