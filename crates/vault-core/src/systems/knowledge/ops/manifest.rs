//! `manifest.json`: read, recovered if need be, and written with all that we do not know left as it is.

use jiff::civil::Date;
use serde_json::{Value, json};

use crate::base::text::date::{iso_utc, parse_moment};
use crate::base::text::{Span, trim_span};
use crate::base::yaml::Map;
use crate::base::yaml::outline::outline;
use crate::edit::{Draft, spliced};
use crate::systems::splice::Splicer;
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
    /// What the file holds, if it can be kept.
    stored: Option<Value>,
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
        let anew = |state| Self { state, stored: None, values: defaults(vault) };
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
            Some(Self { state, stored: Some(stored), values })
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
        let Some(stored) = &self.stored else {
            let aside = (self.state == State::Corrupt)
                .then(|| draft.vault().free_path(&format!("{PATH}.corrupt"), |number| format!(".{number}")));
            aside.iter().try_for_each(|aside| draft.rename(PATH, aside))?;
            return draft.create(PATH, whole).map(|()| aside);
        };
        let text = &draft.vault().editable(PATH)?.text;
        let mut splicer = Splicer::new(text, true);
        let placed = splice(&mut splicer, text, &trim_span(text, 0..text.len()), stored, &self.values);
        let mut edits = splicer.replacements;
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        let after = placed.and_then(|()| serde_json::from_str::<Value>(&spliced(text, &edits)?).ok());
        if after.as_ref() != Some(&self.values) {
            // As when a key is repeated. Every value is still kept, though not its spelling.
            let whole = whole.replace('\n', crate::base::text::lines::line_break(text));
            edits = vec![crate::edit::Replacement::new(0..text.len(), whole)];
        }
        draft.edit(PATH, edits).map(|()| None)
    }
}

/// Whether `new` can be had by changing and adding parts of `old`, which then keeps the bytes of the rest.
fn grows_into(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            !old.is_empty() && old.keys().all(|key| new.contains_key(key))
        }
        (Value::Array(old), Value::Array(new)) => {
            let is_kept =
                |(old, new): (&Value, &Value)| old == new || (old.is_object() && grows_into(old, new));
            !old.is_empty() && old.len() <= new.len() && old.iter().zip(new).all(is_kept)
        }
        _ => false,
    }
}

/// Descends only where values differ, which is no deeper than our own keys.
fn splice(splicer: &mut Splicer<'_>, text: &str, span: &Span, old: &Value, new: &Value) -> Option<()> {
    if let (Some(old), Some(new)) = (old.as_array(), new.as_array()) {
        for ((item, old), new) in
            splicer.items(span).iter().zip(old).zip(new).filter(|((_, old), new)| old != new)
        {
            splice(splicer, text, item, old, new)?;
        }
        splicer.extend(span, new.get(old.len()..)?);
        return Some(());
    }
    let (old, entries, mut changes) = (old.as_object()?, outline(text, span.clone()), Map::new());
    for (key, new) in new.as_object()? {
        match old.get(key) {
            Some(old) if old == new => {}
            Some(old) if grows_into(old, new) => {
                let entry = entries.iter().find(|entry| entry.key.text(text) == *key)?;
                splice(splicer, text, &entry.value, old, new)?;
            }
            _ => drop(changes.insert(key.clone(), new.clone())),
        }
    }
    splicer.set(span, old, &changes, false);
    Some(())
}
