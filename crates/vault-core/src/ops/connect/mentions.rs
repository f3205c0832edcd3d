//! The `mentions` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::parallel;
use crate::base::text::Span;
use crate::base::text::lines::Locator;
use crate::config::Role;
use crate::edit::spell::{Speller, vault_leaning};
use crate::ops::search::NoteFilter;
use crate::search::mention::MentionFinder;
use crate::search::snippet::excerpt;
use crate::vault::{FileId, Note};
use crate::{Operation, Result, TextEdit, Vault};

/// Find where a note's name, title or alias is written without a link.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Mentions {
    /// A path, a name or a `[[link]]`. Without one, the mentions of every note.
    pub note: Option<String>,
    /// Also look in notes that link to it somewhere else.
    #[cfg_attr(feature = "clap", arg(long))]
    pub include_linked: bool,
    /// Give at most this many mentions.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// Which notes to look in.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub filter: NoteFilter,
}

/// The unlinked mentions that were found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MentionsReport {
    /// In order of path and position.
    pub mentions: Vec<Mention>,
    /// How many there are without the limit.
    pub total: usize,
}

/// A note's name that could be a link.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Mention {
    /// The path of the note that it stands in.
    pub source: String,
    /// Its line, from 1.
    pub line: usize,
    /// Its column, from 1.
    pub column: usize,
    /// The path of the note that it names.
    pub target: String,
    /// The name as it is written.
    pub text: String,
    /// The text around it, with secrets redacted.
    pub snippet: String,
    /// The edit to `source` that makes it a link.
    pub edit: TextEdit,
}

/// The mentions at `found` in `source`, but for any that are part of a secret.
pub(super) fn described(source: Note<'_>, speller: Speller<'_>, found: &[(Span, FileId)]) -> Vec<Mention> {
    let redacted = source.redacted();
    let locator = Locator::new(source.text());
    let describe = |(span, id): &(Span, FileId)| {
        let target = source.vault().file(*id);
        let position = locator.position(span.start);
        Some(Mention {
            source: source.path().to_owned(),
            line: position.line,
            column: position.column,
            target: target.path().to_owned(),
            text: Some(redacted.part(span.clone())).filter(|text| text == source.document().slice(span))?,
            snippet: excerpt(source.document(), &redacted, span.start),
            edit: speller.in_place(target, span)?.locate(&locator),
        })
    };
    found.iter().filter_map(describe).collect()
}

impl Operation for Mentions {
    const NAME: &'static str = "mentions";
    type Output = MentionsReport;

    fn run(&self, vault: &Vault) -> Result<MentionsReport> {
        let target = self.note.as_deref().map(|name| vault.note(name)).transpose()?;
        let names = MentionFinder::new(&vault.notes().collect::<Vec<_>>(), target);
        let mut sources = self.filter.select(vault)?;
        sources.retain(|source| source.role() != Role::Templates);
        let leaning = vault_leaning(vault);
        let found = parallel::map(&sources, |source| {
            let linked = source.linked_files();
            let mut found = names.find(*source);
            found.retain(|(_, id)| {
                target.is_none_or(|target| target.id() == *id)
                    && (self.include_linked || linked.binary_search(id).is_err())
            });
            if found.is_empty() {
                Vec::new()
            } else {
                described(*source, Speller::new(*source, || leaning), &found)
            }
        });
        let total = found.iter().map(Vec::len).sum();
        Ok(MentionsReport {
            mentions: found.into_iter().flatten().take(self.limit.unwrap_or(total)).collect(),
            total,
        })
    }
}
