//! `manifest.json`: read, recovered if need be, and written with all that we do not know left as it is.

use jiff::civil::Date;
use serde_json::{Value, json};

use crate::base::text::date::{iso_utc, parse_moment};
use crate::base::yaml::{Budget, Layout};
use crate::edit::Draft;
use crate::edit::yaml::Editor;
use crate::vault::file::Unreadable;
use crate::{ErrorKind, Result, Vault};

pub(super) const PATH: &str = ".agents/knowledge/manifest.json";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Sound,
    /// It lacks keys, which get their defaults.
    Incomplete,
    Missing,
    Corrupt,
}

#[derive(Debug)]
pub(super) struct Manifest {
    pub(super) state: State,
    /// Has every key of `defaults`, each map and list of the same type.
    values: Value,
}

impl State {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Sound => "sound",
            Self::Incomplete => "incomplete",
            Self::Missing => "missing",
            Self::Corrupt => "corrupt",
        }
    }
}

pub(super) fn timestamp(vault: &Vault) -> String {
    iso_utc(vault.now())
}

fn defaults(vault: &Vault) -> Value {
    json!({
        "schema_version": "1.0",
        "created_at": timestamp(vault),
        "last_evolved_at": null,
        "last_health_check": null,
        "project": {"name": super::survey::project_name(vault), "initialized_from": "recovered"},
        "inventory": [],
        "health": {
            "total_files": 0,
            "by_type": {},
            "by_confidence": {},
            "inbox_count": 0,
            "inbox_oldest_unprocessed": null,
            "stale_candidates": [],
            "conflicts": [],
            "days_since_evolution": null,
        },
        "skills": {"pending_review": [], "installed": []},
    })
}

/// Adds what `values` lacks of `defaults`. `None` if that would overwrite something.
fn complete(values: &mut Value, defaults: &Value) -> Option<()> {
    match defaults {
        _ if values.is_null() => *values = defaults.clone(),
        Value::Object(defaults) => {
            let values = values.as_object_mut()?;
            for (key, default) in defaults {
                complete(values.entry(key).or_insert(Value::Null), default)?;
            }
        }
        Value::Array(_) if !values.is_array() => return None,
        _ => {}
    }
    Some(())
}

impl Manifest {
    pub(super) fn read(vault: &Vault) -> Result<Self> {
        let anew = |state| Self { state, values: defaults(vault) };
        let stored = match vault.document_at(PATH) {
            None => return Ok(anew(State::Missing)),
            Some(Err(Unreadable::Binary)) => None,
            Some(Err(cause)) => {
                return Err(ErrorKind::Io.because(format!("cannot read `{PATH}`: {cause}; mend that first")));
            }
            Some(Ok(document)) => serde_json::from_str::<Value>(&document.text).ok().filter(Value::is_object),
        };
        let kept = stored.and_then(|stored| {
            let mut values = stored.clone();
            complete(&mut values, &defaults(vault))?;
            let state = if values == stored { State::Sound } else { State::Incomplete };
            Some(Self { state, values })
        });
        Ok(kept.unwrap_or_else(|| anew(State::Corrupt)))
    }

    /// The items of the list at a JSON pointer.
    pub(super) fn list(&self, pointer: &str) -> &[Value] {
        self.values.pointer(pointer).and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    /// Sets a key of one of the maps that every manifest has.
    pub(super) fn set(&mut self, pointer: &str, value: impl Into<Value>) {
        let (parent, key) = pointer.rsplit_once('/').unwrap_or_default();
        if let Some(map) = self.values.pointer_mut(parent).and_then(Value::as_object_mut) {
            map.insert(key.to_owned(), value.into());
        }
    }

    pub(super) fn push(&mut self, pointer: &str, item: Value) {
        self.set(pointer, [self.list(pointer), &[item]].concat());
    }

    pub(super) fn day(&self, vault: &Vault, key: &str) -> Option<Date> {
        let moment = parse_moment(self.values.get(key)?.as_str()?, vault.now().time_zone()).ok()?;
        Some(vault.day_of(moment.timestamp()))
    }

    /// A corrupt file is moved aside, and where it went is returned.
    pub(super) fn write(self, draft: &mut Draft) -> Result<Option<String>> {
        let whole = format!("{:#}\n", self.values);
        if matches!(self.state, State::Missing | State::Corrupt) {
            let aside = (self.state == State::Corrupt)
                .then(|| draft.vault().free_path(&format!("{PATH}.corrupt"), |number| format!(".{number}")));
            aside.iter().try_for_each(|aside| draft.rename(PATH, aside))?;
            return draft.create(PATH, whole).map(|()| aside);
        }
        let text = &draft.vault().editable(PATH)?.text;
        let edited = Editor::file(text, Layout::BLOCK, Budget::default()).and_then(|mut editor| {
            editor.update(&[], &self.values)?;
            editor.finish()
        });
        match edited {
            Ok(edited) => draft.edit(PATH, edited.replacements)?,
            // As when a key is repeated. Every value is still kept, though not its spelling.
            Err(_) => draft.write(PATH, &whole)?,
        }
        Ok(None)
    }
}
