//! How ztlctl sees a note.

use crate::Vault;
use crate::base::text::date::utc_day;
use crate::base::text::path;
use crate::vault::Note;

/// Whether ztlctl would index the note.
pub(crate) fn is_node(note: Note<'_>) -> bool {
    ["notes", "ops"].iter().any(|folder| path::is_within(note.path(), folder)) && note.stable_id().is_some()
}

/// Today, as ztlctl dates a note.
pub(crate) fn today(vault: &Vault) -> String {
    utc_day(vault.now().timestamp()).to_string()
}

/// The other notes that `note` links to.
pub(crate) fn out_degree(note: Note<'_>) -> usize {
    note.linked_files().into_iter().filter(|id| note.vault().file(*id).is_note()).count()
}

/// Whether the vault keeps ztlctl's files, which it does wherever their typed links count.
pub(crate) fn is_in_use(vault: &Vault) -> bool {
    vault.config().links.typed
}
