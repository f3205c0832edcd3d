//! Writes typed links: ids under `links.RELATION`.

use serde_json::{Value, json};

use crate::base::yaml;
use crate::edit::yaml::Key;
use crate::edit::{PropertyEdit, Replacement};
use crate::note::typed_links::KEY;
use crate::vault::Note;
use crate::{ErrorKind, Result};

/// The edits that list `ids` under `links.relation`.
pub(crate) fn add_typed(note: Note<'_>, relation: &str, mut ids: Vec<Value>) -> Result<Vec<Replacement>> {
    let (path, document) = (note.path(), note.document());
    match note.properties().get(KEY) {
        Some(Value::Object(_)) => {
            PropertyEdit::AddItems(ids).replacements_below(path, document, &[Key::Name(KEY)], relation)
        }
        Some(other) if yaml::items(other).any(|item| !yaml::is_blank(item)) => {
            Err(ErrorKind::InvalidNote
                .because(format!("`links` in `{path}` is not a mapping of types to ids")))
        }
        _ => {
            let mut seen = rustc_hash::FxHashSet::default();
            ids.retain(|id| seen.insert(id.clone()));
            PropertyEdit::Set(json!({relation: ids})).replacements(path, document, KEY)
        }
    }
}
