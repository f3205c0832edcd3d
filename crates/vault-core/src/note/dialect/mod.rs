//! Where apps read the same Markdown differently.

pub(crate) mod dendron;
pub(crate) mod logseq;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::{Body, Link, LinkForm, Place, wikilink};
use crate::base::text::fold::fold;
use crate::base::text::lines::lines_from;
use crate::base::text::{Span, merged, path, slice};

/// How far before an attribute its tag may open.
const LONGEST_TAG: usize = 200;

/// The app whose links a vault is written in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dialect {
    /// Wikilinks as Obsidian reads them, and Markdown links as a browser does.
    #[default]
    Common,
    Obsidian,
    Foam,
    Dendron,
    Logseq,
}

impl Dialect {
    /// Whether wikilinks and properties mean what they do in Obsidian.
    pub(crate) fn follows_obsidian(self) -> bool {
        matches!(self, Self::Common | Self::Obsidian)
    }

    /// A text of the same length, in which CommonMark does not take the app's indented prose for code.
    pub(super) fn without_false_code(self, text: &str, start: usize) -> Cow<'_, str> {
        match self {
            Self::Logseq => logseq::with_quoted_children(text, start),
            Self::Common | Self::Foam => {
                with_marked_html_as_text(with_admonitions_as_items(text, start), start)
            }
            _ => text.into(),
        }
    }

    /// Adds the links that only this app sees, and takes away those that it does not. `taken` are the spans of
    /// all that is written like a link.
    pub(super) fn adjust(self, text: &str, start: usize, taken: &[Span], body: &mut Body) {
        let taken = || merged([taken, &body.opaque].concat());
        match self {
            Self::Common | Self::Obsidian => mark_split_links(text, body),
            Self::Foam => drop_defined_wikilinks(text, &mut body.links),
            Self::Dendron => {
                body.links.extend(dendron::tags(text, start, &taken()));
                body.block_ids = dendron::block_ids(text, start);
            }
            Self::Logseq => {
                body.links.extend(logseq::references(text, start, &taken()));
                // In `[label]([[page]])` and `[label](((id)))` the link is what stands within.
                body.links.retain(|link| !(link.is_url() && link.path.starts_with(['[', '('])));
            }
        }
    }
}

/// MkDocs indents the content of `!!! note`, `??? note` and `=== "Tab"` by four, as a list item may.
fn with_admonitions_as_items(text: &str, start: usize) -> Cow<'_, str> {
    let body = text.as_bytes().get(start..).unwrap_or_default();
    let mut marks = memchr::memchr3_iter(b'!', b'?', b'=', body);
    if !marks.any(|at| {
        matches!(&body[at..], [b'!', b'!', b'!', ..] | [b'?', b'?', b'?', ..] | [b'=', b' ', b'"', ..])
    }) {
        return text.into();
    }
    let mut patched = text.to_owned();
    for line in lines_from(text, start) {
        let content = slice(text, &line).trim_start_matches(' ');
        let rest = ["!!! ", "??? ", "???+", "=== "].iter().find_map(|mark| content.strip_prefix(mark));
        let is_opener = rest.is_some_and(|rest| match content.starts_with('=') {
            true => rest.starts_with('"'),
            false => rest.trim_start().starts_with(|c: char| c.is_ascii_alphabetic()),
        });
        if is_opener {
            let at = line.end - content.len();
            let is_wide = content.starts_with("???+ ");
            patched.replace_range(at..at + 4 + usize::from(is_wide), if is_wide { "-   x" } else { "-   " });
        }
    }
    patched.into()
}

/// MkDocs reads the Markdown within an element that says so, as in `<figure markdown>`.
fn with_marked_html_as_text(mut text: Cow<'_, str>, start: usize) -> Cow<'_, str> {
    let attributes = memchr::memmem::find_iter(text.as_bytes(), " markdown").filter(|at| *at >= start);
    let tags = attributes.filter_map(|at| {
        let before = text[..at].bytes().rev().take(LONGEST_TAG).position(|byte| b"<>\n".contains(&byte))?;
        let is_attribute = text[at + " markdown".len()..].starts_with(['>', '=', ' ']);
        Some(at - before - 1)
            .filter(|open| is_attribute && text[*open..].starts_with('<') && !text[*open..].starts_with("<!"))
    });
    for open in tags.collect::<Vec<_>>() {
        text.to_mut().replace_range(open..=open, "x");
    }
    text
}

/// In a table, a bar without a backslash ends the cell, even within a wikilink.
fn mark_split_links(text: &str, body: &mut Body) {
    if body.tables.is_empty() {
        return;
    }
    for link in body.links.iter_mut().filter(|link| link.form == LinkForm::Wiki) {
        if wikilink::covered(&body.tables, link.span.start) && link.bare_bars(text).next().is_some() {
            link.place = Place::AcrossCells;
        }
    }
    // The bar has split a code span too, which was meant to hide the link.
    let is_quoted =
        |link: &Link| text[..link.span.start].ends_with('`') && text[link.span.end..].starts_with('`');
    body.links.retain(|link| link.place != Place::AcrossCells || !is_quoted(link));
}

/// The name that a link's definition defines.
fn label<'t>(text: &'t str, definition: &Link) -> Option<&'t str> {
    Some(slice(text, &definition.span).strip_prefix('[')?.split_once("]:")?.0)
}

impl super::Document {
    /// The definition that Foam follows `[[name]]` by. It writes them at the end of the note.
    pub(crate) fn foam_definition(&self, name: &str) -> Option<&Link> {
        const MOST_DEFINITIONS: usize = 1000;
        let name = fold(name);
        let mut last = self.body().links.iter().rev().take(MOST_DEFINITIONS);
        last.find(|link| {
            link.form == LinkForm::Definition
                && label(&self.text, link).is_some_and(|label| fold(label) == name)
        })
    }
}

/// Foam follows `[[name]]` to where `[name]: path` says, so that definition is the link. One that merely repeats
/// the file's name was generated, and will be again from the wikilink.
fn drop_defined_wikilinks(text: &str, links: &mut Vec<Link>) {
    let definitions = links.iter().filter(|link| link.form == LinkForm::Definition);
    let stems: FxHashMap<_, _> = definitions
        .filter_map(|link| Some((fold(label(text, link)?), fold(path::stem(&link.path)).into_owned())))
        .collect();
    let mut replaced = FxHashSet::default();
    links.retain(|link| {
        let inner = wikilink::inner(slice(text, &link.span)).filter(|_| link.form == LinkForm::Wiki);
        let name = inner.map(fold);
        let is_own = name
            .as_ref()
            .and_then(|name| stems.get(name))
            .is_none_or(|stem| *stem == fold(path::stem(&link.path)));
        replaced.extend(name.filter(|_| !is_own));
        is_own
    });
    // Such a definition is no citation, even if its path is a bare word.
    for link in links.iter_mut().filter(|link| link.form == LinkForm::Definition && !replaced.is_empty()) {
        link.tentative &= !label(text, link).is_some_and(|label| replaced.contains(&fold(label)));
    }
}
