//! `append_note`, `update_frontmatter` and `move_note`.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

use super::guard::{check_links, check_prefixes, check_protected, existing, is_yaml, note_path};
use super::invalid;
use crate::base::yaml;
use crate::edit::{Draft, Meaning, PropertyEdit, Replacement, Strays};
use crate::ops::change::destination::check_name;
use crate::ops::change::review::refuse_secrets;
use crate::systems::tars::ops::logs::log_at;
use crate::systems::tars::ops::state::{edit_state, keys, put};
use crate::systems::tars::ops::workspace::edit_with_copy;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Add text to the end of a note, exactly as given: no line break is added. A missing daily note or
/// changelog is made.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Append {
    /// The note's path in the workspace, or its name.
    file: String,
    /// The text.
    content: String,
    /// The bytes that count as one of `chunks`; 40000 unless given. The write is always one.
    chunk_size: Option<std::num::NonZeroUsize>,
    /// Allow `_system/`, `_views/`, `archive/` and `index.md`.
    #[serde(default)]
    allow_protected_paths: bool,
}

impl Change for Append {
    const NAME: &'static str = "append_note";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let log = log_at(vault, &note_path(vault, &self.file)?);
        let path = match &log {
            Some(log) => log,
            None => existing(vault, &self.file)?.path(),
        };
        // Every workflow ends with a line in the changelog.
        check_protected(path, self.allow_protected_paths || log.is_some())?;
        let (mut draft, mut end) = (Draft::new(vault), 0);
        if vault.is_file(path) {
            end = vault.editable(path)?.text.len();
            draft.edit_meaning(
                Meaning::Bytes,
                path,
                vec![Replacement::insert(end, self.content.as_str())],
            )?;
        } else {
            draft.create(path, self.content.as_str())?;
        }
        check_links(&draft.vault().editable(path)?.text, end)?;
        refuse_secrets(vault, draft.vault(), path)?;
        let chunks = self.content.len().div_ceil(self.chunk_size.map_or(40_000, Into::into));
        let details = json!({"path": path, "bytes_appended": self.content.len(), "chunks": chunks});
        Ok(Planned::new(draft.finish(format!("append to `{path}`"))?, details))
    }
}

/// Set or remove properties of a note, and change no other byte. In a `.yaml` file, `a.b` is a nested key.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct UpdateFrontmatter {
    /// The note's path in the workspace, or its name.
    file: String,
    /// The new values by key. Null removes a key.
    updates: Option<yaml::Map>,
    /// One key, in place of `updates`.
    property: Option<String>,
    /// Its value. Null removes it.
    #[serde(default, deserialize_with = "even_if_null", skip_serializing_if = "Option::is_none")]
    value: Option<Value>,
    /// Allow keys other than `tars-*`, `tags`, `aliases` and `title`.
    #[serde(default)]
    allow_user_properties: bool,
    /// Allow `_system/`, `_views/`, `archive/` and `index.md`.
    #[serde(default)]
    allow_protected_paths: bool,
}

fn even_if_null<'de, D: Deserializer<'de>>(given: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(given).map(Some)
}

impl Change for UpdateFrontmatter {
    const NAME: &'static str = "update_frontmatter";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let note = existing(vault, &self.file)?;
        let (path, mut updates) = (note.path(), self.updates.clone().unwrap_or_default());
        updates.extend(self.property.clone().zip(self.value.clone()));
        if updates.is_empty() || (self.property.is_some() && self.value.is_none()) {
            return Err(invalid("give `updates`, or `property` and `value`"));
        }
        check_protected(path, self.allow_protected_paths)?;
        if is_yaml(path) {
            return update_yaml(vault, path, &updates);
        }
        let note = vault.note(path)?;
        check_prefixes(updates.keys(), self.allow_user_properties)?;
        let present = &vault.editable(path)?.text;
        let (mut text, mut updated, mut removed) = (present.clone(), Vec::new(), Vec::new());
        for (key, value) in updates {
            let edit = if value.is_null() { PropertyEdit::Remove } else { PropertyEdit::Set(value) };
            text = edit.made_in(path, text, &key)?;
            match edit {
                PropertyEdit::Remove => removed.extend(note.properties().contains_key(&key).then_some(key)),
                _ => updated.push(key),
            }
        }
        let mut draft = Draft::new(vault);
        if text != *present {
            edit_with_copy(
                &mut draft,
                note,
                ".bak",
                vec![Replacement::new(0..present.len(), text).narrowed(present)],
            )?;
        }
        refuse_secrets(vault, draft.vault(), path)?;
        let details = json!({"path": path, "updated": updated, "removed": removed});
        Ok(Planned::new(draft.finish(format!("update the frontmatter of `{path}`"))?, details))
    }
}

fn update_yaml(vault: &Vault, path: &str, updates: &yaml::Map) -> Result<Planned<Value>> {
    let (mut draft, mut updated, mut removed) = (Draft::new(vault), Vec::new(), Vec::new());
    edit_state(&mut draft, path, &mut |file| {
        for (key, value) in updates {
            let is_literal = file.get(&keys(&[key])).is_some();
            let names = if is_literal { vec![key.as_str()] } else { key.split('.').collect() };
            if value.is_null() {
                removed.extend(file.get(&keys(&names)).map(|_| key));
                file.remove(&keys(&names))?;
            } else {
                updated.push(key);
                put(file, &names, value.clone())?;
            }
        }
        Ok(())
    })?;
    let details = json!({"path": path, "updated": updated, "removed": removed});
    Ok(Planned::new(draft.finish(format!("update `{path}`"))?, details))
}

/// Move or rename a note, and keep every link to it working.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Move {
    /// Its path in the workspace, or its name.
    src: String,
    /// Its new path, where there must be nothing.
    dst: String,
    /// Rewrite the links; true unless given.
    rewrite_wikilinks: Option<bool>,
    /// Allow `_system/`, `_views/`, `archive/` and `index.md`.
    #[serde(default)]
    allow_protected_paths: bool,
}

impl Change for Move {
    const NAME: &'static str = "move_note";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let (from, to) = (existing(vault, &self.src)?.path(), note_path(vault, &self.dst)?);
        [from, &to].iter().try_for_each(|path| check_protected(path, self.allow_protected_paths))?;
        if vault.is_known(&to) {
            return Err(ErrorKind::AlreadyExists.because(format!("`{to}` already exists")));
        }
        check_name(vault, &to, Some(from))?;
        let mut draft = Draft::new(vault);
        let links = match self.rewrite_wikilinks {
            Some(false) => draft.rename(from, &to).and_then(|()| draft.keep_links(Strays::Report)),
            _ => draft.relocate(&[(from.to_owned(), to.clone())]),
        }?;
        let details = json!({"from": from, "to": to, "references_rewritten": links});
        Ok(Planned::new(draft.finish(format!("move `{from}` to `{to}`"))?, details))
    }
}
