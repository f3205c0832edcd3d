//! The `read` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::part::{lines_named, without_margin};
use crate::base::text::lines::Locator;
use crate::base::text::one_or_many;
use crate::note::wikilink;
use crate::{ErrorKind, Operation, Result, Vault};

/// Read notes as they are written: whole, or one section, block or range of lines. Each comes with the hash that
/// `replace` can ask for.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Read {
    /// The note: a path, a name or a `[[link]]`. A `#heading` or `#^id` in it names the part.
    pub note: String,
    /// More notes to read in the same way.
    #[serde(deserialize_with = "one_or_many")]
    pub also: Vec<String>,
    /// Just this heading and what stands under it.
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub heading: Option<String>,
    /// Just the block with this id.
    #[cfg_attr(feature = "clap", arg(long, value_name = "ID"))]
    pub block: Option<String>,
    /// Just these lines, such as `10..20`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "A..B"))]
    pub lines: Option<String>,
}

/// What was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ReadReport {
    /// The first note.
    #[serde(flatten)]
    pub note: NoteText,
    /// The others, in the order given.
    pub also: Vec<NoteText>,
}

/// A note, or a part of one.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteText {
    /// The note.
    pub path: String,
    /// As written, but for secrets. A block comes without the indentation of those around it.
    pub text: String,
    /// The SHA-256 of the whole file.
    pub hash: String,
    /// Its first line, from 1.
    pub line: usize,
    /// Its last line.
    pub end_line: usize,
    /// Whether `[REDACTED]` stands for a secret in it.
    pub redacted: bool,
}

impl Operation for Read {
    const NAME: &'static str = "read";
    type Output = ReadReport;

    fn run(&self, vault: &Vault) -> Result<ReadReport> {
        let note = self.one(vault, &self.note)?;
        Ok(ReadReport {
            note,
            also: self.also.iter().map(|name| self.one(vault, name)).collect::<Result<_>>()?,
        })
    }
}

impl Read {
    fn one(&self, vault: &Vault, name: &str) -> Result<NoteText> {
        let (note, fragment) =
            match (vault.file_at(name), wikilink::inner(name).unwrap_or(name).split_once('#')) {
                (None, Some((file, fragment)))
                    if vault.note(name).is_err() || wikilink::inner(name).is_some() =>
                {
                    (vault.note(file)?, fragment.split('|').next())
                }
                _ => (vault.note(name)?, None),
            };
        let (path, document) = (note.path(), vault.editable(note.path())?);
        let (mut heading, mut block) = (self.heading.as_deref(), self.block.as_deref());
        if (heading, block, &self.lines) == (None, None, &None) {
            *(if fragment.is_some_and(|it| it.starts_with('^')) { &mut block } else { &mut heading }) =
                fragment;
        }
        let span = match (heading, block, &self.lines) {
            (None, None, None) => 0..document.text.len(),
            (Some(heading), None, None) => note.section_named(heading)?.span.clone(),
            (None, Some(id), None) => note.block_named(id)?.span.clone(),
            (None, None, Some(lines)) => lines_named(path, document, lines)?,
            _ => {
                return Err(
                    ErrorKind::InvalidArgument.because("give just one of `heading`, `block` and `lines`")
                );
            }
        };
        let (text, locator) = (note.redacted().part(span.clone()), Locator::new(&document.text));
        Ok(NoteText {
            path: path.to_owned(),
            hash: note.hash()?,
            line: locator.line(span.start),
            end_line: locator.line(span.end.saturating_sub(1).max(span.start)),
            redacted: text != document.slice(&span),
            text: without_margin(&text, &document.margin_at(span.start)),
        })
    }
}
