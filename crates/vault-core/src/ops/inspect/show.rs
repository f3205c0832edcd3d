//! The `show` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::links::{LinkInfo, links_of};
use crate::base::text::lines::Locator;
use crate::{ErrorKind, Operation, Result, Vault};

/// Describe one note: its properties, tags, headings, links and backlinks.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Show {
    /// A path, a name or a `[[link]]`.
    pub note: String,
}

/// What a note holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteInfo {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Its frontmatter, with secrets redacted.
    pub properties: serde_json::Map<String, serde_json::Value>,
    /// From the frontmatter and the body, without `#`.
    pub tags: Vec<String>,
    /// Its aliases.
    pub aliases: Vec<String>,
    /// Its headings.
    pub headings: Vec<HeadingInfo>,
    /// Its block ids, without `^`.
    pub blocks: Vec<String>,
    /// Its internal links.
    pub links: Vec<LinkInfo>,
    /// The paths of the other notes and canvases that link to it.
    pub backlinks: Vec<String>,
}

/// One heading.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct HeadingInfo {
    /// From 1 to 6.
    pub level: u8,
    /// Its text, as written.
    pub text: String,
    /// Its line, from 1.
    pub line: usize,
}

impl Operation for Show {
    const NAME: &'static str = "show";
    type Output = NoteInfo;

    fn run(&self, vault: &Vault) -> Result<NoteInfo> {
        let note = vault.note(&self.note)?;
        let document = note.try_document().map_err(|cause| {
            ErrorKind::InvalidNote.because(format!("cannot read `{}`: {cause}", note.path()))
        })?;
        let locator = Locator::new(note.text());
        let redacted = note.redacted();
        let headings = document.body().headings.iter().map(|heading| HeadingInfo {
            level: heading.level,
            text: redacted.part(heading.span.clone()),
            line: locator.line(heading.span.start),
        });
        Ok(NoteInfo {
            path: note.path().to_owned(),
            title: redacted.title(),
            properties: redacted.properties(),
            tags: redacted.tags(),
            aliases: redacted.aliases(),
            headings: headings.collect(),
            blocks: document.body().block_ids.iter().map(|id| redacted.part(id.clone())).collect(),
            links: links_of(note),
            backlinks: note.backlinks().map(|source| source.path().to_owned()).collect(),
        })
    }
}
