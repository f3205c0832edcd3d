//! Changes a YAML file of state, and no byte of it but those meant.

use serde_json::{Value, json};

use crate::base::yaml::{self, Budget, Layout};
use crate::edit::Draft;
use crate::edit::yaml::{Editor, Key};
use crate::ops::change::review::refuse_secrets_in;
use crate::{ErrorKind, Result};

/// A map as a whole file.
pub(crate) fn yaml_text(map: &Value) -> String {
    map.as_object().map(|map| Layout::BLOCK.pairs(map, "") + "\n").unwrap_or_default()
}

/// Makes the edits of `change` in the file at `path`, which need not exist.
pub(super) fn edit_state(
    draft: &mut Draft,
    path: &str,
    change: &mut dyn FnMut(&mut Editor<'_>) -> Result<(), String>,
) -> Result<()> {
    let vault = draft.vault();
    let old = if vault.is_file(path) { Some(vault.editable(path)?.text.as_str()) } else { None };
    let edited = Editor::file(old.unwrap_or_default(), Layout::BLOCK, Budget::default())
        .and_then(|mut editor| change(&mut editor).and_then(|()| editor.finish()))
        .map_err(|cause| ErrorKind::InvalidConfig.because(format!("cannot change `{path}`: {cause}")))?;
    refuse_secrets_in(vault, path, old.unwrap_or_default(), &edited.text)?;
    match old {
        Some(_) => draft.edit(path, edited.replacements),
        None => draft.create(path, edited.text),
    }
}

pub(super) fn keys<'k>(names: &[&'k str]) -> Vec<Key<'k>> {
    names.iter().map(|name| Key::Name(name)).collect()
}

/// Sets a nested key, with the maps above it. An empty `{}` gives way to block style, which is all that TARS reads.
pub(super) fn put(editor: &mut Editor<'_>, names: &[&str], value: Value) -> Result<(), String> {
    let is_vacant = |depth: &usize| {
        let found = editor.get(&keys(&names[..*depth]));
        found.is_none_or(|found| yaml::is_blank(found) || *found == json!({}) || *found == json!([]))
    };
    match (1..=names.len()).find(is_vacant).map(|depth| names.split_at(depth)) {
        Some((above, below)) => {
            editor.set(&keys(above), below.iter().rev().fold(value, |inner, name| json!({*name: inner})))
        }
        None => editor.update(&keys(names), &value),
    }
}
