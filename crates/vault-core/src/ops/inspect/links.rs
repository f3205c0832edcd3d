//! The `links` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::note::Format;
use crate::vault::Note;
use crate::{LinkStatus, Operation, Result, TextRange, Vault};

/// List internal links, and what each reaches.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Links {
    /// Notes or folders whose links to list; none is the whole vault.
    #[cfg_attr(feature = "clap", arg(value_name = "PATH"))]
    pub paths: Vec<String>,
    /// List only the links that do not work.
    #[cfg_attr(feature = "clap", arg(long))]
    pub broken: bool,
}

/// A list of links.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct LinksReport {
    /// Sorted by source and position.
    pub links: Vec<LinkInfo>,
}

/// One internal link.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct LinkInfo {
    /// The note or canvas that holds it.
    pub source: String,
    /// Its line, from 1.
    pub line: usize,
    /// Its first character, from 1.
    pub column: usize,
    /// Its extent as offsets.
    pub range: TextRange,
    /// What it names, with any `#heading`, unescaped.
    pub target: String,
    /// Whether it starts with `!`, or is a canvas card.
    pub embed: bool,
    /// Whether it works.
    pub status: LinkStatus,
    /// The path that it reaches, even if the heading or block is missing.
    pub resolved: Option<String>,
}

pub(super) fn links_of(note: Note<'_>) -> Vec<LinkInfo> {
    let (locator, redacted) = (Locator::new(note.text()), note.redacted());
    let describe = |found: crate::vault::Resolved<'_>| {
        let position = locator.position(found.link.span.start);
        LinkInfo {
            source: note.path().to_owned(),
            line: position.line,
            column: position.column,
            range: TextRange::new(&locator, &found.link.span),
            target: redacted.redact(&found.link.target()),
            embed: found.link.embed,
            status: found.status(),
            resolved: found.path().map(str::to_owned),
        }
    };
    note.resolved_links().map(describe).collect()
}

impl Operation for Links {
    const NAME: &'static str = "links";
    type Output = LinksReport;

    fn run(&self, vault: &Vault) -> Result<LinksReport> {
        let mut sources = vault.select(&self.paths)?;
        sources.retain(|file| file.format() != Format::Other && !file.is_ignored());
        let links = parallel::map(&sources, |source| links_of(*source)).into_iter().flatten();
        Ok(LinksReport {
            links: links.filter(|link| !self.broken || link.status != LinkStatus::Ok).collect(),
        })
    }
}
