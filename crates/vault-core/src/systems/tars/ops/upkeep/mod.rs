//! The steps of TARS's maintenance that need no judgement, but that it has no script for.

pub(super) mod backlog;
mod cron;
pub(super) mod date;
pub(super) mod due;
pub(super) mod inbox;
pub(super) mod log;
pub(super) mod patterns;
pub(super) mod record;
pub(super) mod redundancy;
pub(super) mod roll_up;
pub(super) mod triage;
pub(super) mod workflow;

use super::properties::{self, has_tag};
use super::v3::is_closed;
use super::workspace::plain_notes_in;
use crate::Vault;
use crate::vault::Note;

/// The layouts of what version 2 has no files for.
const V3: &[&str] = &["tars-v3"];
const USER_MODEL: &str = "_system/user-model.md";

fn kebab_case(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

/// The values of a property, under version 3's name for it or else version 2's.
fn values_in_any_version(note: Note<'_>, key: &str) -> Vec<String> {
    Some(properties::list(note, &format!("tars-{key}")))
        .filter(|values| !values.is_empty())
        .unwrap_or_else(|| properties::list(note, key))
}

fn open_tasks(vault: &Vault) -> Vec<Note<'_>> {
    let notes = plain_notes_in(vault, &["memory", "tasks"]).into_iter();
    notes.filter(|note| has_tag(*note, "tars/task") && !is_closed(*note)).collect()
}
