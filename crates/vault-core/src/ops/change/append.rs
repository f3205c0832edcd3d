//! The `append` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::guard::{EditDetails, new_problems};
use crate::edit::{Draft, Replacement};
use crate::note::Document;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Add lines to the end of a note, or of one of its sections. A blocked secret is refused.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Append {
    /// The note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The Markdown to add. It starts on a line of its own.
    #[cfg_attr(feature = "clap", arg(allow_hyphen_values = true))]
    pub text: String,
    /// Add it at the end of the section under this heading.
    #[cfg_attr(feature = "clap", arg(long))]
    pub heading: Option<String>,
    /// Refuse text that adds a warning or an error, such as a broken link.
    #[cfg_attr(feature = "clap", arg(long))]
    pub strict: bool,
}

impl Change for Append {
    const NAME: &'static str = "append";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let path = vault.note(&self.note)?.path();
        if self.text.trim().is_empty() {
            return Err(ErrorKind::InvalidArgument.because("there is no text to append"));
        }
        let document = vault.editable(path)?;
        let at = match &self.heading {
            None => document.text.len(),
            Some(heading) => section_end(path, document, heading)?,
        };
        let mut draft = Draft::new(vault);
        draft.edit(path, vec![Replacement::lines(&document.text, at, &self.text)])?;
        let problems = new_problems(vault, draft.vault(), &[path.to_owned()], self.strict)?;
        Ok(Planned::new(
            draft.finish(format!("append to `{path}`")),
            EditDetails { problems, skipped: Vec::new() },
        ))
    }
}

/// Just after the last line with text that belongs to a heading or to those nested under it.
fn section_end(path: &str, document: &Document, name: &str) -> Result<usize> {
    let heading = document.body().headings.get(super::rename::heading_number(path, document, name)?);
    let section =
        document.sections().iter().find(|section| heading.is_some_and(|it| it.span == section.title));
    match section {
        Some(section) => Ok(document.end_of_text(&section.span)),
        None => Err(ErrorKind::NotFound.because(format!(
            "the heading `{name}` of `{path}` is in a `%%` comment, and starts no section"
        ))),
    }
}
