//! Chooses and describes the notes that a context or packet names.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::queue::{is_a, is_current, status_of};
use crate::Vault;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::phrase::shorten;
use crate::base::text::{has_placeholder, path};
use crate::config::Role;
use crate::vault::Note;

const LONGEST_TEXT: usize = 300;

/// A note, without its body. What it lacks is left out, and secrets are redacted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContextNote {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Its id.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Its type.
    #[serde(default, rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// Its status.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    /// Its description, cut to 300 characters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
}

impl ContextNote {
    pub(super) fn of(note: Note<'_>) -> Self {
        let redacted = note.redacted();
        let short = |text: Option<String>| {
            text.filter(|text| !has_placeholder(text))
                .map(|text| shorten(&redacted.redact(&text), LONGEST_TEXT))
        };
        Self {
            path: note.path().to_owned(),
            title: short(Some(note.title())).unwrap_or_else(|| note.name().to_owned()),
            id: short(note.stable_id()),
            kind: short(note.types().into_iter().next()),
            status: short(status_of(note)),
            description: short(note.description()),
        }
    }
}

/// Whether a note stands directly in a folder of the agent's own, as `self/identity.md` does.
pub(super) fn is_identity(note: Note<'_>) -> bool {
    let is_own = |folder: &String| {
        path::below_in_any_case(note.path(), folder).is_some_and(|rest| !rest.contains('/'))
    };
    note.is_note()
        && note.role() == Role::Identity
        && note.vault().config().folders.identity.iter().any(is_own)
}

/// Whether a note is worth naming: it is current, and is neither working state nor given in full already.
pub(super) fn is_content(note: Note<'_>) -> bool {
    let is_state = note.role() == Role::Operations && !is_a(note, "task") && !is_a(note, "decision");
    note.is_note() && !note.is_ignored() && is_current(note) && !is_state && !is_identity(note)
}

/// The notes worth naming, in order of path.
pub(super) fn content(vault: &Vault) -> Vec<Note<'_>> {
    let notes: Vec<_> = vault.notes().collect();
    parallel::map(&notes, |note| is_content(*note).then_some(*note)).into_iter().flatten().collect()
}

/// The notes worth naming that `note` links to, and then those that link to it.
pub(super) fn neighbours(note: Note<'_>) -> impl Iterator<Item = Note<'_>> {
    let linked = note.linked_files().into_iter().map(move |id| note.vault().file(id));
    linked.chain(note.backlinks()).filter(|other| is_content(*other))
}

/// `notes`, the last changed first.
pub(super) fn newest<'v>(notes: &[Note<'v>]) -> impl Iterator<Item = Note<'v>> + use<'v> {
    let mut dated = parallel::map(notes, |note| (Reverse(note.modified_roughly()), *note));
    dated.order_by_key(|(date, _)| *date);
    dated.into_iter().map(|(_, note)| note)
}
