//! Puts new Markdown at the end of a note or a section, as blocks.
//!
//! An item joins its list, a row its table, and prose follows prose. Anything else is set apart from what is above
//! it. The guard sees to what is below.

use super::Replacement;
use crate::base::text::lines::{line_start, lines_from, next_line, starts_line};
use crate::base::text::{Span, slice};
use crate::note::block::{Block, BlockKind, Detail};
use crate::note::section::Section;
use crate::note::{Document, Line, LineKind, closing_line};

/// Of a huge note, only about this much of the end is looked at.
const TAIL_BYTES: usize = 256 << 10;

/// The edit that adds `markdown` to `section`, or else to the note. Its footnotes take no label from the note.
pub(crate) fn addition(document: &Document, section: Option<&Section>, markdown: &str) -> Replacement {
    let start = match section {
        None => document.seams(TAIL_BYTES).into_iter().rev().nth(2).unwrap_or(0),
        Some(_) => 0,
    };
    let markdown = &super::definitions::relabelled(markdown, document);
    let tail = (start > 0).then(|| document.with_text(document.text[start..].into()));
    let (at, lines) = Addition::new(tail.as_ref().unwrap_or(document), section, markdown).placed();
    Replacement::lines(&document.text, start + at, &lines)
}

struct Addition<'a> {
    document: &'a Document,
    section: Option<&'a Section>,
    /// The blocks that it goes below, and the closing ones that it goes above.
    above: Vec<&'a Block>,
    below: Vec<&'a Block>,
    markdown: &'a str,
    /// The same after an empty line, so that a `---` starts no frontmatter.
    new: Document,
}

impl<'a> Addition<'a> {
    fn new(document: &'a Document, section: Option<&'a Section>, markdown: &'a str) -> Self {
        let new = Document::markdown(format!("\n{markdown}"));
        let mut above =
            document.outer_blocks(&section.map_or(document.body_span(), |section| section.content.clone()));
        let mut below = above.split_off(document.before_closing(&above));
        let is_definition = new.blocks().first().is_some_and(Block::is_definition);
        let passed = below.iter().rposition(|block| is_definition && block.is_definition());
        above.extend(below.drain(..passed.map_or(0, |last| last + 1)));
        Self { document, section, above, below, markdown, new }
    }

    /// Where it goes, and its lines.
    fn placed(mut self) -> (usize, String) {
        let text = self.document.text.as_str();
        let (at, lines) = self.joining().unwrap_or_else(|| {
            // A rule that ends a whole note closes nothing: it waits for the next entry.
            if self.section.is_none() && !self.below.iter().any(|block| block.is_definition()) {
                let rules = self.below.iter().take_while(|block| block.kind == BlockKind::Rule).count();
                self.above.extend(self.below.drain(..rules));
            }
            let at = match (self.above.last(), self.section) {
                _ if self.section.is_none() && self.below.is_empty() => text.len(),
                (Some(last), _) => next_line(text, last.span.end),
                (None, Some(section)) => section.content.start,
                (None, None) => self.document.body_start(),
            };
            let gap = if self.needs_gap(at) { "\n" } else { "" };
            (at, [&self.closing(), gap, self.markdown].concat())
        });
        let margin = self
            .section
            .filter(|section| section.is_nested)
            .map(|section| self.document.margin_at(section.heading.start));
        (at, margin.map_or(lines.clone(), |margin| indented(&lines, &margin)))
    }

    /// What closes the block above, if that was left open and would take a fence of the new text for its own.
    fn closing(&self) -> String {
        let last = self.above.last().filter(|last| matches!(last.kind, BlockKind::Code | BlockKind::Math));
        last.map(|last| {
            closing_line(&self.document.text[line_start(&self.document.text, last.span.start)..last.span.end])
        })
        .unwrap_or_default()
    }

    fn first_line(&self) -> Line {
        Line::read(self.markdown, lines_from(self.markdown, 0).next().unwrap_or_default())
    }

    /// The place and the lines, if the text goes on with the list or table above it.
    fn joining(&self) -> Option<(usize, String)> {
        let (document, first) = (self.document, self.first_line());
        let is_lone_id =
            |block: &Block| block.kind == BlockKind::Paragraph && is_id(document.slice(&block.span));
        // The Advanced Tables plugin keeps a table's formulas below it.
        let is_formula = |block: &Block| document.slice(&block.span).starts_with("<!-- TBLFM");
        let mut above = self.above.iter().rev();
        let last = *above.find(|block| !is_lone_id(block) && !is_formula(block))?;
        let is_own = |block: &&Block| {
            block.parent.is_some_and(|parent| std::ptr::eq(&document.blocks()[parent], last))
        };
        let parts: Vec<_> = document.blocks_in(&last.span).iter().filter(is_own).collect();
        let at = next_line(&document.text, parts.last()?.span.end);
        let new_kind = self.new.blocks().first()?.kind;
        if last.kind == BlockKind::Table {
            // The line of dashes is no row.
            let at = if parts.len() == 1 { next_line(&document.text, at) } else { at };
            let has_bars = first.kind == LineKind::Row
                || (!document.slice(&last.span).starts_with('|')
                    && slice(self.markdown, &first.span).contains('|'));
            return (has_bars && new_kind == BlockKind::Paragraph).then(|| (at, self.rows()));
        }
        if last.kind != BlockKind::List || first.kind != LineKind::Item || new_kind == BlockKind::Rule {
            return None;
        }
        let is_spaced = matches!(parts[..], [.., one, other] if next_line(&document.text, one.span.end) < line_start(&document.text, other.span.start));
        if first.indent() > 1 || self.markdown.starts_with('\t') {
            return Some((at, self.markdown.to_owned()));
        }
        let mark =
            document.slice(&parts.last()?.span).trim_start_matches(|c: char| c.is_ascii_digit()).get(..1)?;
        let is_numbered = |mark: &str| mark.ends_with(['.', ')']);
        if is_numbered(mark) != is_numbered(slice(self.markdown, &first.marker)) {
            return None;
        }
        // Another mark would start another list.
        let mut lines = self.new.text.clone();
        for item in self.new.items().iter().filter(|item| self.new.blocks()[item.block].parent == Some(0)) {
            lines.replace_range(item.marker.end - 1..item.marker.end, mark);
        }
        Some((at, lines.split_off(usize::from(!is_spaced))))
    }

    /// The text, with a blank line where its rows end.
    fn rows(&self) -> String {
        let mut lines = lines_from(self.markdown, 0);
        match lines.find(|line| !slice(self.markdown, line).contains('|')).filter(|line| !line.is_empty()) {
            Some(Span { start, .. }) => [&self.markdown[..start], "\n", &self.markdown[start..]].concat(),
            None => self.markdown.to_owned(),
        }
    }

    fn needs_gap(&self, at: usize) -> bool {
        let (document, Some(new)) = (self.document, self.new.blocks().first()) else { return false };
        let Some(last) = self.above.last() else { return false };
        let is_adjacent = at == next_line(&document.text, last.span.end) || !starts_line(&document.text, at);
        if !is_adjacent || self.first_line().kind == LineKind::Blank {
            return false;
        }
        let written = self.new.slice(&new.span);
        let is_fenced = |written: &str| written.starts_with("```") || written.starts_with("~~~");
        match last.kind {
            _ if new.kind == BlockKind::Table || last.id.is_some() || is_id(document.slice(&last.span)) => {
                true
            }
            BlockKind::Heading | BlockKind::Rule => false,
            _ if last.parent.is_some() => true,
            BlockKind::Code => !is_fenced(document.slice(&last.span)),
            BlockKind::Footnote | BlockKind::LinkDefinition => new.kind != last.kind,
            // What can start right below a line of prose.
            BlockKind::Paragraph => !match new.kind {
                BlockKind::Paragraph => new.id.is_none() || is_id(written),
                BlockKind::Heading => matches!(new.detail, Detail::Heading { is_underlined: false, .. }),
                BlockKind::List => {
                    let first = self.first_line();
                    !first.text.is_empty()
                        && matches!(slice(self.markdown, &first.marker), "-" | "*" | "+" | "1." | "1)")
                }
                BlockKind::Quote | BlockKind::Callout => true,
                BlockKind::Code => is_fenced(written) && self.first_line().indent() == 0,
                _ => false,
            },
            _ => true,
        }
    }
}

/// Whether `written` is a block id and no more.
fn is_id(written: &str) -> bool {
    written.strip_prefix('^').is_some_and(|id| id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'))
}

/// `lines` with `margin` before each.
pub(crate) fn indented(lines: &str, margin: &str) -> String {
    let line = |span| match slice(lines, &span) {
        "" => format!("{}\n", margin.trim_end()),
        line => format!("{margin}{line}\n"),
    };
    lines_from(lines, 0).map(line).collect()
}
