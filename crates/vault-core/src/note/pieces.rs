//! Hands a body to comrak a piece at a time, since its tree can take a hundred times the text's size.

use comrak::nodes::{AstNode, NodeValue};
use comrak::{Arena, Options};

use crate::base::text::lines::{line_start, line_starts, next_line};
use crate::base::text::{Span, slice};

/// How much of a body is parsed at once.
pub(super) const PIECE_BYTES: usize = 8 << 10;
/// A piece grows to hold a block of this size whole.
const LONGEST_BLOCK: usize = 1 << 20;

/// One parsed piece of a text.
pub(super) struct Piece<'t> {
    text: &'t str,
    span: Span,
    line_starts: Vec<usize>,
    /// Whether the piece before it may have ended within a block: between a list's items, or in one too long.
    pub(super) starts_in_block: bool,
}

fn options() -> Options<'static> {
    let mut options = Options::default();
    let extension = &mut options.extension;
    // On so that `$` and backticks within a wikilink open nothing.
    extension.wikilinks_title_after_pipe = true;
    // `ofm_comments` stays off: Obsidian counts links and tags within `%% %%`.
    extension.ofm_callouts = true;
    extension.math_dollars = true;
    extension.math_dollars_block = true;
    extension.table = true;
    extension.footnotes = true;
    options.parse.leave_footnote_definitions = true;
    options.parse.leave_link_reference_definitions = true;
    options
}

/// Visits every node of `text` from `start` on, parsing about `size` bytes at a time. Gives the math that has
/// no node.
///
/// A piece's last block may be incomplete, so the next piece starts with it again. Only a single paragraph,
/// table or quote of more than [`LONGEST_BLOCK`] bytes is cut in two.
pub(super) fn visit_nodes(
    text: &str,
    mut start: usize,
    size: usize,
    mut visit: impl for<'a> FnMut(&Piece<'_>, &'a AstNode<'a>),
) -> Vec<Span> {
    let (mut length, mut longest, mut starts_in_block) = (size, LONGEST_BLOCK, false);
    let (regular, math) = super::math::regular(text, start);
    while start < text.len() {
        let span = start..piece_end(text, start + length);
        let arena = Arena::new();
        let root = comrak::parse_document(&arena, slice(&regular, &span), &options());
        let piece = Piece { text, line_starts: line_starts(&text[span.clone()]), span, starts_in_block };
        let Some(resume) = piece.resume_at(root, longest) else {
            length *= 2;
            continue;
        };
        let is_whole = resume == piece.span.end;
        // Never by recursion: quotes can nest a hundred thousand deep.
        for node in root.descendants() {
            if is_whole || piece.span_of(node).start < resume {
                visit(&piece, node);
            }
        }
        starts_in_block = is_whole
            || root.last_child().is_some_and(|last| is_list(last) && piece.span_of(last).start < resume);
        // The rest of a block that was cut is cut again, into pieces whose trees fit the processor's cache.
        (start, length, longest) = (resume, size, if is_whole { size } else { LONGEST_BLOCK });
    }
    math
}

/// The end of the line that holds `least`; on an enormous line, the next blank.
fn piece_end(text: &str, least: usize) -> usize {
    let Some(rest) = text.as_bytes().get(least..) else { return text.len() };
    let is_enormous =
        rest.get(..LONGEST_BLOCK).is_some_and(|near| memchr::memchr2(b'\n', b'\r', near).is_none());
    let blank = is_enormous.then(|| memchr::memchr3(b' ', b'\n', b'\r', rest)).flatten();
    blank.filter(|at| rest[*at] == b' ').map_or_else(|| next_line(text, least), |at| least + at + 1)
}

fn is_list(node: &AstNode<'_>) -> bool {
    matches!(node.data().value, NodeValue::List(_))
}

/// The first of the blocks that were split off the same paragraph as `node`: definitions, and the text above a
/// table. Without them its first line might read as something else.
fn paragraph_start<'a>(mut node: &'a AstNode<'a>) -> &'a AstNode<'a> {
    while let Some(above) = node.previous_sibling() {
        let is_split = matches!(
            (&above.data().value, &node.data().value),
            (NodeValue::LinkReferenceDefinition(_), _) | (NodeValue::Paragraph, NodeValue::Table(_))
        );
        if !is_split || above.data().sourcepos.end.line + 1 < node.data().sourcepos.start.line {
            break;
        }
        node = above;
    }
    node
}

impl Piece<'_> {
    /// Where a node stands in the whole text.
    pub(super) fn span_of(&self, node: &AstNode<'_>) -> Span {
        let position = node.data().sourcepos;
        let end = self.span.end;
        let offset = |line: usize, column: usize| {
            let line_start =
                self.line_starts.get(line.saturating_sub(1)).map_or(end, |at| self.span.start + at);
            (line_start + column..end).find(|at| self.text.is_char_boundary(*at)).unwrap_or(end)
        };
        let start = offset(position.start.line, position.start.column.saturating_sub(1));
        start..offset(position.end.line, position.end.column).max(start)
    }

    /// Where the next piece starts; `None` if this one must grow, to hold its one block. Code is never cut.
    fn resume_at<'a>(&self, root: &'a AstNode<'a>, longest: usize) -> Option<usize> {
        if self.span.end == self.text.len() {
            return Some(self.span.end);
        }
        let last = root.last_child();
        let last_item = last.filter(|last| is_list(last)).and_then(AstNode::last_child);
        let restarts = last.map(paragraph_start).into_iter().chain(last_item);
        let later = restarts
            .map(|node| line_start(self.text, self.span_of(node).start))
            .find(|at| *at > self.span.start);
        let is_code = |node: &AstNode<'_>| {
            matches!(
                node.data().value,
                NodeValue::CodeBlock(_) | NodeValue::HtmlBlock(_) | NodeValue::MathBlock(_)
            )
        };
        later.or_else(|| {
            (self.span.len() >= longest
                && !std::iter::successors(last, |node| node.last_child()).any(is_code))
            .then_some(self.span.end)
        })
    }
}
