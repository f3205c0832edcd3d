//! The `rename_heading` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::edit::{Draft, Replacement, Strays};
use crate::ops::change::review::{EditDetails, one_line};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Reword a heading, and every link to it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct RenameHeading {
    /// The note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The heading's text. `Outer#Inner` picks one of several.
    pub from: String,
    /// Its new text.
    pub to: String,
}

impl Change for RenameHeading {
    const NAME: &'static str = "rename_heading";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let note = vault.note(&self.note)?;
        let (path, document) = (note.path(), vault.editable(note.path())?);
        let (from, to) = (one_line(&self.from, "the heading")?, one_line(&self.to, "the new heading")?);
        let marks = to.trim_start_matches('#');
        let to = if marks.starts_with(' ') { marks.trim_start() } else { to };
        let number = note.heading_number(from)?;
        let mut draft = Draft::new(vault);
        let heading = document.body().headings.get(number);
        draft.edit(
            path,
            heading.map(|heading| Replacement::new(heading.span.clone(), to)).into_iter().collect(),
        )?;
        let wanted =
            document.heading_texts().enumerate().map(|(other, text)| if other == number { to } else { text });
        if !draft.vault().editable(path)?.heading_texts().eq(wanted) {
            return Err(ErrorKind::InvalidArgument
                .because(format!("`{to}` would not be read as that heading's text")));
        }
        draft.keep_links(Strays::RepairOrRefuse)?;
        draft.review(vault, &[path.to_owned()])?;
        let title = format!("rename the heading `{from}` of `{path}` to `{to}`");
        Ok(Planned::edit(draft.finish(title)?))
    }
}
