//! Turns comrak's tree into blocks, and keeps all that is read off them.

use comrak::nodes::{AstNode, NodeCodeBlock, NodeValue};

use super::block::{self, Block, BlockKind, Detail};
use super::body::{Body, heading_text};
use super::item::{self, Item};
use super::pieces::{self, Piece};
use super::section::{self, Section};
use super::table::{self, Row, Table};
use super::{Document, comment};
use crate::base::text::lines::{line_end, line_start, lines_from, next_line};
use crate::base::text::{Span, merged, slice, trim_span};

/// Each list is in the order of the text.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Structure {
    pub(super) blocks: Vec<Block>,
    pub(super) comments: Vec<Span>,
    pub(super) sections: Vec<Section>,
    pub(super) items: Vec<Item>,
    pub(super) tables: Vec<Table>,
    pub(super) rows: Vec<Row>,
}

impl Structure {
    /// Parses about `size` bytes at a time.
    pub(super) fn parse(document: &Document, size: usize) -> Self {
        let (text, start, body) = (document.text.as_str(), document.body_start(), document.body());
        let mut comments = document.percent_comments();
        comments.retain(|comment| !comment::is_stray(text, comment));
        let masked = comment::masked(text, &comments);
        let mut reader = Reader { text, body, blocks: Vec::new(), open: Vec::new(), comments };
        pieces::visit_nodes(&masked, start, size, |piece, node| reader.visit(piece, node));

        let (mut blocks, comments) = (reader.blocks, merged(reader.comments));
        for block in blocks.iter_mut().filter(|block| block.kind == BlockKind::Html) {
            if comment::without(text, &block.span, &comments).trim().is_empty() {
                block.kind = BlockKind::Comment;
            }
        }
        // A block that was read in several pieces ends with its last child.
        for number in (0..blocks.len()).rev() {
            if let Some(parent) = blocks[number].parent {
                blocks[parent].span.end = blocks[parent].span.end.max(blocks[number].span.end);
            }
        }
        block::assign_ids(&mut blocks, &body.block_ids);
        let tables = table::tables(&blocks, &comments);
        Self {
            sections: section::find(text, &blocks, &comments),
            items: item::find(text, &blocks, &comments),
            rows: table::rows(text, start, &blocks, &tables, &comments),
            tables,
            blocks,
            comments,
        }
    }
}

struct Reader<'r> {
    text: &'r str,
    body: &'r Body,
    blocks: Vec<Block>,
    /// The last block and those around it, outermost first: each one's node, by address, and its number.
    open: Vec<(usize, usize)>,
    comments: Vec<Span>,
}

fn address(node: &AstNode<'_>) -> usize {
    std::ptr::from_ref(node).addr()
}

impl Reader<'_> {
    fn visit<'a>(&mut self, piece: &Piece<'_>, node: &'a AstNode<'a>) {
        let value = &node.data().value;
        let Some(parent) = node.parent() else { return };
        if !value.block() && !matches!(value, NodeValue::HtmlInline(_)) {
            return;
        }
        let mut span = self.trim_end(piece.span_of(node));
        let mut detail = Detail::None;
        let kind = match value {
            NodeValue::Heading(heading) => {
                let title = heading_text(self.text, span.clone());
                detail = Detail::Heading { level: heading.level, title, is_underlined: heading.setext };
                BlockKind::Heading
            }
            NodeValue::CodeBlock(code) => {
                detail = self.code(&span, code);
                BlockKind::Code
            }
            NodeValue::Callout(callout) => {
                let title = node.first_child().filter(|first| first.data().value == NodeValue::CalloutTitle);
                let title = title.map(|title| trim_span(self.text, piece.span_of(title)));
                let title = title.filter(|title| !title.is_empty());
                detail = Detail::Callout { kind: callout.callout_type.as_str().into(), title };
                BlockKind::Callout
            }
            // The blocks of the title are the callout's own first ones.
            NodeValue::CalloutTitle => {
                let callout = self.open.last().map(|(_, callout)| (address(node), *callout));
                return self.open.extend(callout);
            }
            NodeValue::HtmlInline(_) => return self.comments.extend(comment::in_html(self.text, &span)),
            NodeValue::HtmlBlock(_) => {
                self.comments.extend(comment::in_html(self.text, &span));
                BlockKind::Html
            }
            NodeValue::TableRow(_) => {
                if let Some(&(_, table)) = self.open.last() {
                    self.add_row(table, span.start..line_end(self.text, span.start));
                }
                return;
            }
            NodeValue::Paragraph if is_display_math(node) => BlockKind::Math,
            NodeValue::Paragraph => BlockKind::Paragraph,
            NodeValue::List(_) => BlockKind::List,
            NodeValue::Item(_) => BlockKind::ListItem,
            NodeValue::Table(_) => BlockKind::Table,
            NodeValue::BlockQuote => BlockKind::Quote,
            NodeValue::MathBlock(_) => BlockKind::Math,
            NodeValue::FootnoteDefinition(_) => BlockKind::Footnote,
            NodeValue::LinkReferenceDefinition(_) => BlockKind::LinkDefinition,
            NodeValue::ThematicBreak(_) => BlockKind::Rule,
            _ => return,
        };
        if kind != BlockKind::Code {
            span = trim_span(self.text, span);
        }
        if parent.parent().is_none() {
            let starts_piece = piece.starts_in_block && node.previous_sibling().is_none();
            if starts_piece && self.resume(node, kind, &span) {
                return;
            }
            self.open.clear();
        }
        while self.open.last().is_some_and(|(open, _)| *open != address(parent)) {
            self.open.pop();
        }
        let parent = self.open.last().map(|(_, number)| *number);
        self.open.push((address(node), self.blocks.len()));
        self.blocks.push(Block { kind, span, parent, id: None, detail });
    }

    /// Joins the first node of a piece to the block in which the last piece ended, if it is the rest of that.
    fn resume(&mut self, node: &AstNode<'_>, kind: BlockKind, span: &Span) -> bool {
        let Some(&(_, number)) = self.open.first() else { return false };
        let above = &mut self.blocks[number];
        let is_adjacent = line_start(self.text, span.start) <= next_line(self.text, above.span.end);
        let is_rest = match (above.kind, kind) {
            (BlockKind::List, BlockKind::List) => true,
            (BlockKind::Quote | BlockKind::Callout, BlockKind::Quote)
            | (BlockKind::Paragraph | BlockKind::Table, BlockKind::Paragraph) => is_adjacent,
            _ => false,
        };
        if !is_rest {
            return false;
        }
        above.span.end = span.end;
        self.open = vec![(address(node), number)];
        // Without its header, the rest of a table reads as a paragraph.
        if above.kind == BlockKind::Table {
            let done = self.blocks.last().map_or(0, |last| last.span.end);
            for line in lines_from(self.text, span.start).take_while(|line| line.start < span.end) {
                if line_start(self.text, line.start) > done {
                    self.add_row(number, line);
                }
            }
        }
        true
    }

    /// The cells are not comrak's, which ends one at the bar of a wikilink and drops those past the header's width.
    fn add_row(&mut self, table: usize, line: Span) {
        let span = trim_span(self.text, line);
        let ids = &self.body.block_ids;
        if ids.binary_search_by_key(&(span.start + 1), |id| id.start).is_ok() {
            return;
        }
        let comments = comment::in_html(self.text, &span);
        let is_unread =
            |found: &Span| !self.body.is_opaque(found.start) && slice(self.text, found).ends_with("-->");
        self.comments.extend(comments.into_iter().filter(is_unread));
        let block =
            |kind, span, parent| Block { kind, span, parent: Some(parent), id: None, detail: Detail::None };
        let (row, cells) = (self.blocks.len(), table::cells(self.text, &span));
        self.blocks.push(block(BlockKind::TableRow, span, table));
        self.blocks.extend(cells.into_iter().map(|cell| block(BlockKind::TableCell, cell, row)));
    }

    fn code(&self, span: &Span, code: &NodeCodeBlock) -> Detail {
        if !code.fenced {
            return Detail::Code { language: None, content: span.clone() };
        }
        let info = trim_span(self.text, span.start + code.fence_length..line_end(self.text, span.start));
        let word = slice(self.text, &info).split_whitespace().next();
        let start = next_line(self.text, span.start).min(span.end);
        let mut end = span.end;
        if code.closed {
            let lines = slice(self.text, &(start..line_start(self.text, end)));
            let lines = lines.strip_suffix('\n').unwrap_or(lines);
            end = start + lines.strip_suffix('\r').unwrap_or(lines).len();
        }
        Detail::Code { language: word.map(|word| info.start..info.start + word.len()), content: start..end }
    }

    fn trim_end(&self, span: Span) -> Span {
        span.start..span.start + slice(self.text, &span).trim_end().len()
    }
}

/// Whether a paragraph is `$$x$$` and no more.
fn is_display_math<'a>(paragraph: &'a AstNode<'a>) -> bool {
    paragraph.first_child().is_some_and(|only| {
        only.next_sibling().is_none()
            && matches!(&only.data().value, NodeValue::Math(math) if math.display_math)
    })
}
