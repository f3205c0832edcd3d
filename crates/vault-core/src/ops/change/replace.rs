//! The `replace` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::lines::{
    Locator, line_break, line_end, line_start, next_line, starts_line, trim_lines, with_breaks,
};
use crate::base::text::{Span, collapse_whitespace, phrase, slice};
use crate::config::secrets::REDACTED;
use crate::edit::addition::indented;
use crate::edit::definitions;
use crate::edit::{Draft, Meaning, Replacement};
use crate::note::block::{Block, BlockKind, Detail};
use crate::note::section::Section;
use crate::note::{Document, Line, LineKind};
use crate::ops::inspect::part::without_margin;
use crate::vault::Note;
use crate::{Change, Error, ErrorKind, Planned, Result, Vault};

/// Replace exact text, what stands under a heading, or a block. An edit that would alter the rest of the note is
/// refused, and so is a blocked secret.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Replace {
    /// The note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The new text, which may be empty.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub new: String,
    /// The exact text to replace, which must occur once. With `heading` or `block`, it is looked for only there.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub old: Option<String>,
    /// Replace every occurrence of `old`.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, requires = "old"))]
    pub all: bool,
    /// Replace what stands under this heading, subsections too. The heading stays.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub heading: Option<String>,
    /// Replace the block with this id. The id stays.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "ID"))]
    pub block: Option<String>,
    /// Refuse unless the note still has this hash, as `read` gave it.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "HASH"))]
    pub if_hash: Option<String>,
    /// Write exactly this, even if it alters how the rest of the note is read.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long))]
    pub force: bool,
    /// Refuse an edit that brings a warning or an error, such as a broken link.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(skip))]
    pub strict: bool,
}

/// What `replace` did.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ReplaceDetails {
    /// The note.
    pub path: String,
    /// How many places were replaced.
    pub replaced: usize,
    /// The note's hash afterwards, for the next `if_hash`.
    pub hash: String,
}

impl Change for Replace {
    const NAME: &'static str = "replace";
    type Details = ReplaceDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<ReplaceDetails>> {
        let note = vault.note(&self.note)?;
        let (path, document) = (note.path(), vault.editable(note.path())?);
        note.check_hash(self.if_hash.as_deref())?;
        let section = self.heading.as_deref().map(|heading| note.section_named(heading)).transpose()?;
        let block = self.block.as_deref().map(|id| note.block_named(id)).transpose()?;
        let new = with_breaks(&self.new, "\n");
        let mut edits = match (&self.old, section, block) {
            (None, None, None) | (_, Some(_), Some(_)) => {
                return Err(ErrorKind::InvalidArgument
                    .because("say what to replace: `old` text, a `heading` or a `block`"));
            }
            (Some(old), ..) => {
                let within = section.map(|it| it.span.clone()).or(block.map(|it| it.span.clone()));
                let found = self.occurrences(note, old, within.unwrap_or(0..document.text.len()))?;
                found.into_iter().map(|span| Replacement::new(span, &new)).collect()
            }
            (None, Some(section), _) => vec![of_section(document, section, &new)],
            (None, _, Some(block)) => vec![of_block(document, block, &new)],
        };
        let replaced = edits.len();
        edits.retain(|edit| with_breaks(document.slice(&edit.span), "\n") != edit.text);
        let end = line_break(&document.text);
        edits.iter_mut().for_each(|edit| edit.text = edit.text.replace('\n', end));
        let (mut draft, meaning) =
            (Draft::new(vault), if self.force { Meaning::Bytes } else { Meaning::Lines });
        draft.edit_meaning(meaning, path, edits).map_err(|error| with_remedy(error, self.force))?;
        draft.review_edit(vault, &[path.to_owned()], self.force)?;
        let details =
            ReplaceDetails { path: path.to_owned(), replaced, hash: draft.vault().note(path)?.hash()? };
        Ok(Planned::new(draft.finish(format!("replace text in `{path}`"))?.strict_if(self.strict)?, details))
    }
}

fn with_remedy(error: Error, is_forced: bool) -> Error {
    if is_forced || error.kind() != ErrorKind::Refused || error.to_string().contains(REDACTED) {
        return error;
    }
    error.kind().because(format!("{error}; take that text in too, or use --force"))
}

impl Replace {
    /// Where `old` stands in `within`. Any line break matches any other.
    fn occurrences(&self, note: Note<'_>, old: &str, within: Span) -> Result<Vec<Span>> {
        let (path, text) = (note.path(), note.text());
        if old.is_empty() {
            return Err(ErrorKind::InvalidArgument.because("`old` is empty; `vaultmd append` adds text"));
        }
        let (old, plain) = (with_breaks(old, "\n"), with_breaks(slice(text, &within), "\n"));
        // Where each CRLF has become one byte.
        let joins =
            slice(text, &within).match_indices("\r\n").enumerate().map(|(earlier, (at, _))| at - earlier);
        let joins: Vec<_> = joins.collect();
        let place = |at: usize| within.start + at + joins.partition_point(|join| *join < at);
        let mut starts: Vec<_> = plain.match_indices(&old).map(|(at, _)| at).collect();
        if !self.all && starts.len() == 1 {
            // One that overlaps the first is another.
            starts.extend(plain.rfind(&old));
            starts.dedup();
        }
        match starts.len() {
            0 => {
                let hint = if old.contains(REDACTED) {
                    "`[REDACTED]` stands for a secret, so name only the text around it"
                } else if collapse_whitespace(&plain).contains(&collapse_whitespace(&old)) {
                    "it differs only in blanks or line breaks, so copy it from `vaultmd read`"
                } else {
                    "it must match exactly, so copy it from `vaultmd read`"
                };
                Err(ErrorKind::NotFound.because(format!("`{path}` does not have that text; {hint}")))
            }
            count if count > 1 && !self.all => {
                let locator = Locator::new(text);
                let mut lines: Vec<_> =
                    starts.iter().map(|at| locator.line(place(*at)).to_string()).collect();
                lines.dedup();
                Err(ErrorKind::Ambiguous.because(format!(
                    "`{path}` has that text {count} times, at {} {}; give more of it, or use --all",
                    if lines.len() == 1 { "line" } else { "lines" },
                    phrase::list(lines, 5).replace('`', "")
                )))
            }
            _ => Ok(starts.into_iter().map(|at| place(at)..place(at + old.len())).collect()),
        }
    }
}

/// The heading stays, and so do the blank lines around the text, what closes the section, and the definitions that
/// are still in use. `new` may bring its own of each, as it does if it was read from here.
fn of_section(document: &Document, section: &Section, new: &str) -> Replacement {
    let text = document.text.as_str();
    let given = Document::markdown(format!("\n{new}"));
    let own_heading = given.sections().first().filter(|first| {
        given.text[..first.span.start].trim().is_empty()
            && (first.level, given.slice(&first.title)) == (section.level, document.slice(&section.title))
    });
    let start = own_heading.map_or(0, |heading| heading.content.start);
    let (new, new_blocks) = (
        given.slice(&trim_lines(&given.text, start..given.text.len())),
        given.outer_blocks(&(start..usize::MAX)),
    );

    let blocks = document.outer_blocks(&section.content);
    let (content, closing) = blocks.split_at(document.before_closing(&blocks));
    let identity = |document: &Document, block: &Block| {
        (block.kind, block.is_definition().then(|| document.label_of(block)))
    };
    let brought = new_blocks.iter().enumerate();
    let closes_from = given.before_closing(&new_blocks);
    let brought = brought.filter(|(number, block)| *number >= closes_from || block.is_definition());
    let brought: rustc_hash::FxHashSet<_> = brought.map(|(_, block)| identity(&given, block)).collect();
    let is_left = |block: &&Block| !brought.contains(&identity(document, block));

    let mut used =
        definitions::used_by(document, &[0..section.content.start, section.content.end..text.len()]);
    used.extend(given.labels_in(&(0..given.text.len())).into_iter().map(|(label, _)| label));
    let is_needed = |block: &&Block| block.is_definition() && used.contains(&document.label_of(block));
    let mut kept: Vec<_> = content.iter().copied().filter(is_needed).filter(is_left).collect();
    let mut end = closing.first().map_or(section.content.end, |first| line_start(text, first.span.start));
    if !closing.iter().all(is_left) {
        kept.extend(closing.iter().copied().filter(is_left));
        end = section.content.end;
    }
    let mut lines = definitions::followed_by(new, document, &kept);
    let margin = if section.is_nested { document.margin_at(section.heading.start) } else { String::new() };
    if !margin.is_empty() && !lines.starts_with(margin.trim_end()) {
        lines = indented(&lines, &margin).trim_end().to_owned();
    }
    let old = trim_lines(text, section.content.start..end);
    match (old.is_empty(), lines.is_empty()) {
        (true, true) => Replacement::insert(old.start, ""),
        (true, false) => Replacement::insert(
            old.start,
            [if starts_line(text, old.start) { "" } else { "\n" }, &lines, "\n"].concat(),
        ),
        (false, true) => Replacement::new(section.content.start..next_line(text, old.end), ""),
        (false, false) => Replacement::new(old, lines),
    }
}

/// The id stays. Of a list item, text without a marker takes the place of just the item's own text.
fn of_block(document: &Document, block: &Block, new: &str) -> Replacement {
    let text = document.text.as_str();
    let new = slice(new, &trim_lines(new, 0..new.len()));
    let id = block.id.clone().unwrap_or_default();
    if new.is_empty() {
        let end = next_line(text, block.span.end.max(id.end));
        let start = line_start(text, block.span.start);
        // One of the two blank lines around it goes too.
        let is_between_blanks = text[..start].trim_end_matches([' ', '\t']).ends_with("\n\n")
            && end < text.len()
            && line_end(text, end) == end;
        return Replacement::new(start..if is_between_blanks { next_line(text, end) } else { end }, "");
    }
    let is_item = Line::read(new, 0..line_end(new, 0)).kind == LineKind::Item;
    let own_text =
        document.items_in(&block.span).first().filter(|_| block.kind == BlockKind::ListItem && !is_item);
    // The paragraphs below the one with the id stay.
    let span = own_text.map_or(block.span.clone(), |item| item.text.start..item.text.end.min(id.end));
    let margin_at =
        own_text.and_then(|item| item.checkbox.as_ref()).map_or(span.start, |checkbox| checkbox.span.start);
    let margin = document.margin_at(margin_at);
    if without_margin(&with_breaks(document.slice(&span), "\n"), &margin) == new {
        return Replacement::insert(span.start, "");
    }
    let new =
        if span.contains(&id.start) { with_id(new, document.slice(&id), block.kind) } else { new.to_owned() };
    let (first, rest) = new.split_once('\n').unwrap_or((&new, ""));
    Replacement::new(span, format!("{first}\n{}", indented(rest, &margin)).trim_end_matches('\n'))
}

/// `markdown` with `^id` where it names its last block or, in place of an item, its first item.
fn with_id(markdown: &str, id: &str, kind: BlockKind) -> String {
    let given = Document::markdown(format!("\n{markdown}"));
    if given.anchors().has_block(id) {
        return markdown.to_owned();
    }
    let last = given.outer_blocks(&given.body_span()).pop();
    let first_item = given.items().first().filter(|_| kind == BlockKind::ListItem);
    let paragraph = first_item.and_then(|item| given.blocks().get(item.block + 1)).or(last);
    let ends_in_words = |block: &&Block| {
        block.kind == BlockKind::Paragraph
            || matches!(block.detail, Detail::Heading { is_underlined: false, .. })
    };
    match paragraph.filter(ends_in_words) {
        Some(block) => {
            format!("{} ^{id}{}", given.slice(&(1..block.span.end)), &given.text[block.span.end..])
        }
        None => format!("{markdown}\n\n^{id}"),
    }
}
