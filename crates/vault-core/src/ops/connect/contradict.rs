//! The `contradictions_confirm` change, which is `contradictions --confirm`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::insert::link_in;
use super::typed::add_typed;
use crate::edit::Draft;
use crate::ops::search::contradictions::CONTRADICTS;
use crate::{Change, ErrorKind, NoDetails, Planned, Result, Vault};

/// Record in each of two notes that it contradicts the other.
///
/// Where links are typed, as in ztlctl, each id joins `links.contradicts`. Otherwise each note joins the other's
/// list of related notes. A note that says so already is left as it is.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ContradictionsConfirm {
    /// One note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The note that it contradicts.
    pub other: String,
    /// What they disagree on, to be written in each list of related notes.
    #[serde(default)]
    pub reason: Option<String>,
}

impl Change for ContradictionsConfirm {
    const NAME: &'static str = "contradictions_confirm";
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let (one, other) = (vault.note(&self.note)?, vault.note(&self.other)?);
        if one.id() == other.id() {
            return Err(ErrorKind::InvalidArgument
                .because(format!("both names stand for `{}`; name two notes", one.path())));
        }
        let reason = self.reason.as_deref().map(str::trim).filter(|reason| !reason.is_empty());
        let why = reason.map_or_else(|| CONTRADICTS.to_owned(), |reason| format!("{CONTRADICTS}: {reason}"));
        let mut draft = Draft::new(vault);
        for (note, target) in [(one, other), (other, one)] {
            vault.editable(note.path())?;
            if note.contradicted().contains(&target.id()) {
                continue;
            }
            let id = target.stable_id().filter(|_| vault.config().links.typed);
            // A typed link has no room for a reason.
            if id.is_none() || reason.is_some() {
                link_in(&mut draft, note, &[target], Some(&why))?;
            }
            if let Some(id) = id {
                let edits = add_typed(draft.vault().note(note.path())?, CONTRADICTS, vec![id.into()])?;
                draft.edit(note.path(), edits)?;
            }
        }
        Ok(draft.finish(format!("Record that {} contradicts {}", one.path(), other.path()))?.into())
    }
}
