//! The `append` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::review::EditDetails;
use crate::edit::Draft;
use crate::edit::addition::addition;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Add Markdown to the end of a note or of a section: an item joins its list, and a row its table. A blocked secret
/// is refused.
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
    /// Add to a note that its system holds to be final, such as an accepted decision.
    #[cfg_attr(feature = "clap", arg(long))]
    pub force: bool,
    /// Refuse text that adds a warning or an error, such as a broken link.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub strict: bool,
}

impl Change for Append {
    const NAME: &'static str = "append";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let path = vault.note(&self.note)?.path();
        let mut draft = Draft::new(vault);
        draft.add_markdown(path, self.heading.as_deref(), &self.text)?;
        draft.review_edit(vault, &[path.to_owned()], self.force)?;
        Ok(Planned::edit(draft.finish(format!("append to `{path}`"))?.strict_if(self.strict)?))
    }
}

impl Draft {
    /// Adds `markdown` to the note at `path`, or to its section under `heading`.
    pub(crate) fn add_markdown(&mut self, path: &str, heading: Option<&str>, markdown: &str) -> Result<()> {
        if markdown.trim().is_empty() {
            return Err(ErrorKind::InvalidArgument.because("there is no text to append"));
        }
        let (note, document) = (self.vault().note(path)?, self.vault().editable(path)?);
        let section = heading.map(|heading| note.section_named(heading)).transpose()?;
        self.edit(path, vec![addition(document, section, markdown)])
    }
}
