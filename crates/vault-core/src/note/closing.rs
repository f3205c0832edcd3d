//! What closes a section or a note, and stays below whatever is added to it: a dividing rule, the definitions of
//! footnotes and links, and a plugin's settings.

use super::Document;
use super::block::{Block, BlockKind};
use super::line::margin_at;
use crate::base::text::Span;
use crate::base::text::fold::fold;

impl Block {
    pub(crate) fn is_definition(&self) -> bool {
        matches!(self.kind, BlockKind::Footnote | BlockKind::LinkDefinition)
    }
}

impl Document {
    /// The outermost blocks that start within `span`.
    pub(crate) fn outer_blocks(&self, span: &Span) -> Vec<&Block> {
        // A container starts on the line of its first block, and so may start with a section that it holds.
        let holds_span = |block: &Block| block.span.start < span.start;
        let is_outer = |block: &&Block| block.parent.is_none_or(|parent| holds_span(&self.blocks()[parent]));
        self.blocks_in(span).iter().filter(is_outer).collect()
    }

    /// How many of `blocks`, which follow each other, stand before the closing ones.
    pub(crate) fn before_closing(&self, blocks: &[&Block]) -> usize {
        let mut count = blocks.len();
        while let Some(block) = count.checked_sub(1).map(|last| blocks[last]) {
            let labels_definitions = || blocks.get(count).is_some_and(|next| next.is_definition());
            let closes = match block.kind {
                BlockKind::Comment => self.is_settings(block) || labels_definitions(),
                kind => kind == BlockKind::Rule || block.is_definition(),
            };
            if !closes {
                break;
            }
            count -= 1;
        }
        count
    }

    /// Whether a comment ends the note, and is a plugin's data or never closed.
    pub(crate) fn is_settings(&self, comment: &Block) -> bool {
        let written = self.slice(&comment.span);
        let inner = written.trim_start_matches(['%', '<', '!', '-']).trim_start();
        let first_word = inner.split_whitespace().next().unwrap_or_default();
        let is_data = first_word.trim_end_matches(':').contains(':')
            || inner.starts_with('{')
            || inner.contains("```")
            || inner.lines().next().is_some_and(|line| line.to_lowercase().contains("settings"));
        let is_closed = written.len() >= 4 && (written.ends_with("%%") || written.ends_with("-->"));
        (is_data || !is_closed) && self.text[comment.span.end..].trim().is_empty()
    }

    /// What a definition defines, folded: `^1` for a footnote, and `name` for a link.
    pub(crate) fn label_of(&self, definition: &Block) -> String {
        let written = self.slice(&definition.span).trim_start_matches('[');
        fold(written.split("]:").next().unwrap_or_default().trim()).into_owned()
    }

    /// Each `[label]` within `span` that is not in code, folded, with the place of its text. A definition's own is one.
    pub(crate) fn labels_in(&self, span: &Span) -> Vec<(String, Span)> {
        let (mut found, mut open) = (Vec::new(), None);
        for (at, mark) in self.slice(span).match_indices(['[', ']']) {
            let at = span.start + at;
            if mark == "[" {
                open = Some(at + 1).filter(|_| !self.text[..at].ends_with(['[', '\\']));
            } else if let Some(start) =
                open.take().filter(|start| *start < at && !self.body().is_opaque(*start))
            {
                let is_footnote = self.text[start..].starts_with('^');
                let rest = &self.text[at + 1..];
                let is_text_of_link =
                    rest.starts_with('(') || (rest.starts_with('[') && !rest.starts_with("[]"));
                if is_footnote || !is_text_of_link {
                    found.push((fold(self.text[start..at].trim()).into_owned(), start..at));
                }
            }
        }
        found
    }

    /// What the later lines of a block that starts at `offset` start with, to stay within the blocks around it.
    pub(crate) fn margin_at(&self, offset: usize) -> String {
        margin_at(&self.text, offset)
    }
}
