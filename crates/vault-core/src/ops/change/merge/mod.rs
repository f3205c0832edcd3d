//! The `merge` operation.

mod body;
mod properties;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::edit::addition::addition;
use crate::edit::{Draft, Strays};
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Merge one note into another: both texts, lists united, differing values kept in a callout, the old name as an
/// alias, and every link following. The first note goes to `.trash/`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Merge {
    /// The note that goes: a path, a name or a `[[link]]`.
    pub from: String,
    /// The note that stays.
    pub into: String,
}

/// What `merge` did.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MergeDetails {
    /// The path of the note that went.
    pub from: String,
    /// The note that stays.
    pub into: String,
    /// The first note's path in the trash.
    pub trashed: String,
    /// How many links were rewritten.
    pub links: usize,
    /// The properties in which the two differed. The first note's values stand in a callout above its text.
    pub conflicts: Vec<String>,
}

impl Change for Merge {
    const NAME: &'static str = "merge";
    type Details = MergeDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<MergeDetails>> {
        let (going, staying) = (vault.note(&self.from)?, vault.note(&self.into)?);
        let (from, into) = (going.path(), staying.path());
        if from == into {
            return Err(
                ErrorKind::InvalidArgument.because(format!("both names stand for `{from}`; name two notes"))
            );
        }
        refuse_to_mix(going, staying)?;
        let whole = 0..vault.editable(from)?.text.len();
        let united = properties::united(going, staying)?;
        let arrival = body::arrival(going, staying, &united.callout(going));

        let mut draft = Draft::new(vault);
        let cargo = draft.pick_up(from, &[whole])?;
        let mut edits = united.replacements;
        edits.extend(arrival.as_ref().map(|text| addition(staying.document(), None, text)));
        if !edits.is_empty() {
            draft.edit(into, edits)?;
            draft.set_down(vec![cargo], into)?;
        }
        if arrival.is_some() {
            let edits = body::told_apart(going, staying, draft.vault().editable(into)?);
            draft.edit(into, edits)?;
        }
        let trashed = draft.discard(from, Some(into))?;
        let links = draft.keep_links(Strays::RepairOrRefuse)?;
        draft.review_moved_text(vault, &[from], into)?;
        let conflicts = united.conflicts.into_iter().map(|(key, _)| going.redacted().redact(&key)).collect();
        let details =
            MergeDetails { from: from.to_owned(), into: into.to_owned(), trashed, links, conflicts };
        Ok(Planned::new(draft.finish(format!("merge `{from}` into `{into}`"))?, details))
    }
}

/// Refuses what would hide one note's text in a plugin's view, break an app's use of it, or show it to git.
fn refuse_to_mix(going: Note<'_>, staying: Note<'_>) -> Result<()> {
    let (from, into) = (going.path(), staying.path());
    let has = |key: &str| [going, staying].iter().any(|note| note.properties().contains_key(key));
    let listings = going.vault().listings();
    let is_listed = |note: Note<'_>| {
        note.is_in_contents() || listings.iter().any(|listing| listing.target.as_deref() == Some(note.path()))
    };
    let cause = if has("excalidraw-plugin") || has("kanban-plugin") {
        "a drawing or a Kanban board shows only what its plugin has written"
    } else if going.is_record() {
        "the first is a record, which stays as it is"
    } else if is_listed(going) && is_listed(staying) {
        "the site's navigation would list one page twice; remove the first one's entry"
    } else if going.document().has_page_properties() {
        "the first has `key:: value` properties, which would become a block's; move those over first"
    } else if going.vault().ignored_by_git(&[from, into]) == [from] {
        "git ignores only the first, whose text would then be committed; move it out first"
    } else {
        return Ok(());
    };
    Err(ErrorKind::Refused.because(format!("cannot merge `{from}` into `{into}`: {cause}")))
}
