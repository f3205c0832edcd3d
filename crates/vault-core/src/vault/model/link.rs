//! A note's links.

use schemars::JsonSchema;
use serde::Serialize;

use crate::base::text::lines::Locator;
use crate::vault::{Note, Resolved};
use crate::{LinkStatus, TextRange};

/// An internal link, and what it reaches.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteLink {
    /// What it names, with any `#heading`, unescaped.
    pub target: String,
    /// What follows the first `#`: a heading, or `^` and a block's id.
    pub fragment: Option<String>,
    /// Whether it starts with `!`.
    pub embed: bool,
    /// The property that holds it, if it is in the frontmatter.
    pub property: Option<String>,
    /// Whether it works.
    pub status: LinkStatus,
    /// The path that it reaches, even if the heading or block is missing.
    pub resolved: Option<String>,
    /// Its line, from 1.
    pub line: usize,
    /// The whole link, with any `!`.
    pub range: TextRange,
    /// The name or path within it, without the fragment or label. Empty in a link to the note itself.
    pub path_range: TextRange,
}

impl Note<'_> {
    /// The links to files of the vault, in the order written, those in properties too. Web addresses are left out.
    pub fn links(self) -> Vec<NoteLink> {
        let (text, locator) = (self.text(), Locator::new(self.text()));
        let entries = self.document().frontmatter().entries(text);
        let property_at = |offset: usize| {
            let number = entries.partition_point(|entry| entry.key.span.start <= offset).checked_sub(1)?;
            let entry = entries.get(number).filter(|_| offset < self.document().body_start())?;
            Some(entry.key.text(text))
        };
        let describe = |found: Resolved<'_>| NoteLink {
            target: found.link.target(),
            fragment: found.link.fragment.as_deref().map(str::to_owned),
            embed: found.link.embed,
            property: property_at(found.link.span.start),
            status: found.status(),
            resolved: found.path().map(str::to_owned),
            line: locator.line(found.link.span.start),
            range: TextRange::new(&locator, &found.link.span),
            path_range: TextRange::new(&locator, &found.link.path_span),
        };
        self.resolved_links().map(describe).collect()
    }
}
