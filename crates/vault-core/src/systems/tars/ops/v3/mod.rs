//! The scripts of TARS 3, whose notes have `tars-*` keys and their kind as a tag.

pub(super) mod aliases;
pub(super) mod archive;
pub(super) mod extensions;
pub(super) mod fix;
mod flags;
pub(super) mod heal;
pub(super) mod health;
mod kinds;
pub(super) mod prefixes;
pub(super) mod secrets;
pub(super) mod sync;
pub(super) mod telemetry;
pub(super) mod tools;
pub(super) mod validate;

use super::properties;
use crate::vault::Note;

const GUARDRAILS: &str = "_system/guardrails.yaml";

/// Whether a task's status is one that ends it.
pub(super) fn is_closed(task: Note<'_>) -> bool {
    let status = properties::text(task, "tars-status").to_lowercase();
    ["done", "completed", "cancelled", "canceled", "archived"].contains(&status.as_str())
}
