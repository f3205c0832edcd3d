//! Foam's settings in `.vscode/settings.json`.

use serde_json::{Value, json};

use super::script::literals;
use crate::base::text::path;
use crate::config::import::Import;

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    // Read as a script, since it may have comments.
    let text = import.text(".vscode/settings.json").unwrap_or_default();
    let named = literals(&text).into_iter().find(|literal| literal.key == "foam.openDailyNote.directory");
    let folder = named.and_then(|named| path::resolve("", named.text)).filter(|folder| !folder.is_empty());
    let folder = folder.unwrap_or("journal".into());
    json!({"folders": {"journal": [folder]}, "daily": {"folder": folder}})
}
