//! The `extract` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::destination::new_note_path;
use crate::base::text::lines::{line_break, line_start, next_line, trim_lines, with_breaks};
use crate::base::text::{Span, merged};
use crate::edit::definitions;
use crate::edit::spell::Speller;
use crate::edit::{Draft, Replacement, Strays};
use crate::note::Document;
use crate::note::block::{Block, BlockKind};
use crate::note::wikilink::covered;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Make a note of a section. Its heading stays, above a link to the new note, and the links into it follow.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Extract {
    /// The note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The section's heading.
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub heading: String,
    /// The new note's path. Just a name goes where new notes go, or else beside the old one.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub to: String,
}

/// What `extract` did.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ExtractDetails {
    /// The note that had the section.
    pub from: String,
    /// The new note.
    pub to: String,
    /// How many links were rewritten.
    pub links: usize,
}

impl Change for Extract {
    const NAME: &'static str = "extract";
    type Details = ExtractDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<ExtractDetails>> {
        let note = vault.note(&self.note)?;
        let (from, document, section) = (note.path(), note.document(), note.section_named(&self.heading)?);
        let refuse = |cause: &str| {
            ErrorKind::InvalidArgument
                .because(format!("cannot extract `{}` from `{from}`: {cause}", self.heading))
        };
        if section.is_nested {
            return Err(refuse("it is within a quote, list or footnote"));
        }
        let blocks = document.outer_blocks(&section.content);
        let end = blocks
            .get(document.before_closing(&blocks))
            .map(|first| line_start(&document.text, first.span.start));
        let content = trim_lines(&document.text, section.content.start..end.unwrap_or(section.content.end));
        if content.is_empty() {
            return Err(refuse("nothing stands under it"));
        }
        if let Some(tag) = unpaired_tag(document, &blocks) {
            return Err(refuse(&format!("it holds just one end of a `<{tag}>`")));
        }
        let to = new_note_path(vault, &self.to, Some(note.folder()))?;
        let cut = Cut::new(document, section.span.start..content.end);

        let mut draft = Draft::new(vault);
        let mut cargoes =
            vec![draft.pick_up(from, &[std::slice::from_ref(&cut.span), &cut.dropped].concat())?];
        let shared = cut
            .copied
            .iter()
            .map(|block| block.span.clone())
            .filter(|span| !covered(&cut.dropped, span.start));
        cargoes.push(draft.pick_up(from, &shared.collect::<Vec<_>>())?.links_only());
        let text = definitions::followed_by(document.slice(&cut.span), document, &cut.copied) + "\n";
        draft.keep_out_of_git(&[(from.to_owned(), to.clone())])?;
        draft.create_note(&to, with_breaks(&text, line_break(&document.text)))?;
        draft.set_down(cargoes, &to)?;

        let link = Speller::of(draft.vault().note(from)?).link(draft.vault().note(&to)?);
        let left = definitions::followed_by(
            &link.ok_or_else(|| refuse("no link can spell the new name"))?,
            document,
            &cut.left,
        );
        let mut edits = vec![Replacement::new(content, with_breaks(&left, line_break(&document.text)))];
        edits.extend(cut.dropped.into_iter().map(|lines| Replacement::new(lines, "")));
        draft.edit(from, edits)?;
        let links = draft.keep_links(Strays::RepairOrRefuse)?;
        draft.review_moved_text(vault, &[from], &to)?;
        let plan = draft.finish(format!("extract `{}` from `{from}` to `{to}`", self.heading))?;
        Ok(Planned::new(plan, ExtractDetails { from: from.to_owned(), to, links }))
    }
}

/// An HTML element that holds Markdown, and that `blocks` open more or less often than they close it.
fn unpaired_tag(document: &Document, blocks: &[&Block]) -> Option<&'static str> {
    let shown = blocks.iter().filter(|block| matches!(block.kind, BlockKind::Html | BlockKind::Paragraph));
    let count = |mark: String| {
        let places = shown.clone().flat_map(|block| {
            document.slice(&block.span).match_indices(&mark).map(|(at, _)| block.span.start + at)
        });
        places.filter(|at| !document.is_in_code(*at)).count()
    };
    ["details", "div"].into_iter().find(|tag| count(format!("<{tag}")) != count(format!("</{tag}")))
}

/// The text that goes, and what that means for the note's definitions.
struct Cut<'d> {
    span: Span,
    /// Those outside it that it uses.
    copied: Vec<&'d Block>,
    /// Those within it that the rest uses.
    left: Vec<&'d Block>,
    /// The lines of the copied ones that nothing else uses.
    dropped: Vec<Span>,
}

impl<'d> Cut<'d> {
    fn new(document: &'d Document, span: Span) -> Self {
        let going = definitions::used_by(document, std::slice::from_ref(&span));
        let staying = definitions::used_by(document, &[0..span.start, span.end..document.text.len()]);
        let (mut copied, mut left, mut dropped) = (Vec::new(), Vec::new(), Vec::new());
        for block in definitions::all(document) {
            let label = document.label_of(block);
            if span.contains(&block.span.start) {
                left.extend(staying.contains(&label).then_some(block));
            } else if going.contains(&label) {
                copied.push(block);
                let lines = definitions::lines_of(document, block);
                // A blank line goes with it, unless it sets off another definition that stays.
                let is_alone =
                    document.text[lines.end..next_line(&document.text, lines.end)].trim().is_empty();
                let start = if is_alone { document.end_of_text(&(0..lines.start)) } else { lines.start };
                dropped.extend((!staying.contains(&label)).then_some(start..lines.end));
            }
        }
        Self { span, copied, left, dropped: merged(dropped) }
    }
}
