//! Holds the general edits to what `ztlctl update` allows, and does what it does besides.

use super::format::{is_in_use, is_node, out_degree, today};
use crate::base::text::phrase::list;
use crate::edit::{Draft, PropertyEdit};
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

/// Each status of a task, a decision or a reference, and those that may follow it. A note's goes by its links.
const NEXT: [(&str, &[&str]); 10] = [
    ("inbox", &["active", "dropped"]),
    ("active", &["blocked", "done", "dropped"]),
    ("blocked", &["active", "dropped"]),
    ("done", &[]),
    ("dropped", &[]),
    ("proposed", &["accepted"]),
    ("accepted", &["superseded"]),
    ("superseded", &[]),
    ("captured", &["annotated"]),
    ("annotated", &[]),
];
const FIXED: [&str; 3] = ["id", "type", "created"];
/// What may still change in a decision that has been accepted.
const OPEN: [&str; 7] = ["status", "superseded_by", "modified", "tags", "aliases", "topic", "archived"];
/// By the number of notes that a note links to.
const STANDINGS: [&str; 4] = ["draft", "linked", "linked", "connected"];

/// Refuses what ztlctl would refuse of the edits to `paths`, unless `force`; then dates each item, and grades it anew.
pub(crate) fn keep(draft: &mut Draft, before: &Vault, paths: &[String], force: bool) -> Result<()> {
    if !is_in_use(before) {
        return Ok(());
    }
    let after = draft.vault().clone();
    let pairs = paths.iter().filter_map(|path| before.file_at(path).zip(after.file_at(path)));
    for (old, new) in pairs.filter(|(old, new)| is_node(*old) && old.text() != new.text()) {
        if let Some(cause) = breach(old, new).filter(|_| !force) {
            return Err(
                ErrorKind::Refused.because(format!("`{}` {cause}; --force writes it anyway", old.path()))
            );
        }
        let is_kept = |key: &str| new.valid_properties().is_some() && old.value_at(key) == new.value_at(key);
        let is_graded = status(new).is_some_and(|status| STANDINGS.contains(&status.as_str()));
        if is_graded && is_kept("status") {
            let standing = STANDINGS[out_degree(new).min(STANDINGS.len() - 1)];
            draft.edit_property(new.path(), "status", &PropertyEdit::Set(standing.into()))?;
        }
        if is_kept("modified") {
            draft.edit_property(new.path(), "modified", &PropertyEdit::Set(today(before).into()))?;
        }
    }
    Ok(())
}

fn status(note: Note<'_>) -> Option<String> {
    note.text_field(&["status"])
}

fn breach(old: Note<'_>, new: Note<'_>) -> Option<String> {
    let keys = old.properties().keys().chain(new.properties().keys());
    let changed: Vec<_> =
        keys.map(String::as_str).filter(|key| old.value_at(key) != new.value_at(key)).collect();
    if let Some(key) = changed.iter().find(|key| FIXED.contains(key) && old.value_at(key).is_some()) {
        return Some(format!("keeps its `{key}` for good"));
    }
    let (from, to) = (status(old)?, status(new).unwrap_or_default());
    let is_settled = ["accepted", "superseded"].contains(&from.as_str());
    if is_settled && (old.body() != new.body() || changed.iter().any(|key| !OPEN.contains(key))) {
        return Some(format!(
            "is a decision that has been {from}, and is not edited; supersede it with a new one"
        ));
    }
    match NEXT.iter().find(|(known, next)| *known == from && from != to && !next.contains(&to.as_str()))? {
        (_, []) => Some(format!("is `{from}`, which is final")),
        (_, next) => Some(format!("is `{from}`, and from there goes only to {}", list(*next, next.len()))),
    }
}
