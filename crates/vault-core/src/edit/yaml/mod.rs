//! Edits YAML and JSON in place, by key path. Every other byte stays: comments, quotes, blanks and line breaks.
//!
//! An [`Editor`] changes only a value in memory, and traces where each part of it came from. [`Editor::finish`]
//! then works out the replacements (`splice`), and hands them out only if the new text reads back (`source`) as
//! exactly that value. An error is a cause, for the caller to put in a sentence that names the file.

mod source;
mod splice;
#[cfg(test)]
mod tests;

use serde_json::Value;
use source::Source;

use super::{Replacement, spliced};
use crate::base::text::Span;
use crate::base::yaml::{self, Budget, Layout, Map};

/// One step of a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key<'k> {
    /// In its exact letter case.
    Name(&'k str),
    Index(usize),
}

/// Each path names a place in the value as the earlier edits leave it.
#[derive(Debug)]
pub(crate) struct Editor<'t> {
    text: &'t str,
    source: Source<'t>,
    /// For what is new in YAML.
    layout: Layout,
    is_json: bool,
    old: Value,
    new: Value,
    trace: Trace,
}

/// A change that has been read back.
#[derive(Debug)]
pub(crate) struct Edited {
    /// In order; none if nothing changes.
    pub(crate) replacements: Vec<Replacement>,
    pub(crate) text: String,
}

/// How a part of the new value relates to the text.
#[derive(Debug, Default)]
struct Trace {
    /// Its position in the old map or list; `None` if it was added.
    origin: Option<usize>,
    change: Change,
    /// One for each of its keys or items, once an edit has reached into it.
    parts: Option<Vec<Trace>>,
}

#[derive(Debug, Default, PartialEq, Eq)]
enum Change {
    #[default]
    None,
    Replaced,
    /// Replaced, and this is to follow the colon.
    Spelled(String),
    /// A lone value has become the first item of a list.
    Widened,
}

impl Editor<'_> {
    pub(crate) fn get(&self, path: &[Key<'_>]) -> Option<&Value> {
        path.iter().try_fold(&self.new, |value, key| match *key {
            Key::Name(name) => value.get(name),
            Key::Index(index) => value.get(index),
        })
    }

    /// Replaces a whole value, unless it is equal already. A new key goes last.
    pub(crate) fn set(&mut self, path: &[Key<'_>], value: Value) -> Result<(), String> {
        self.set_at(path, usize::MAX, value)
    }

    /// The same, but a new key takes this `position` in its map.
    pub(crate) fn set_at(&mut self, path: &[Key<'_>], position: usize, value: Value) -> Result<(), String> {
        if self.get(path) == Some(&value) {
            return Ok(());
        }
        self.put(path, position, value, Change::Replaced)
    }

    /// Sets a key to what `written` reads as, in that spelling where there is room for it. `written` is what
    /// would follow the colon of a key in the first column, as [`Editor::written`] gives it.
    pub(crate) fn set_written(&mut self, path: &[Key<'_>], written: &str) -> Result<(), String> {
        let mut pair =
            yaml::parse(&format!("k:{written}\n"), Budget::default()).map_err(|problem| problem.message)?;
        let value = pair.get_mut("k").map(Value::take).unwrap_or_default();
        self.put(path, usize::MAX, value, Change::Spelled(written.to_owned()))
    }

    /// Like [`Editor::set`], but a map, and a list that only grows, keep the text of the parts that stay.
    pub(crate) fn update(&mut self, path: &[Key<'_>], value: &Value) -> Result<(), String> {
        match (self.get(path), value) {
            (Some(old), _) if old == value => Ok(()),
            (Some(Value::Object(old)), Value::Object(map)) => {
                let gone: Vec<_> = old.keys().filter(|key| !map.contains_key(*key)).cloned().collect();
                for key in &gone {
                    self.remove(&[path, &[Key::Name(key)]].concat())?;
                }
                for (key, value) in map {
                    self.update(&[path, &[Key::Name(key)]].concat(), value)?;
                }
                Ok(())
            }
            (Some(Value::Array(old)), Value::Array(items)) if grows_into(old, items) => {
                let kept = old.len();
                for (index, item) in items.iter().enumerate().take(kept) {
                    self.update(&[path, &[Key::Index(index)]].concat(), item)?;
                }
                self.append(path, items.iter().skip(kept).cloned().collect())
            }
            _ => self.set(path, value.clone()),
        }
    }

    /// Adds items at the end of a list. A blank or absent value counts as an empty list, and a lone one as a
    /// list of one.
    pub(crate) fn append(&mut self, path: &[Key<'_>], items: Vec<Value>) -> Result<(), String> {
        if items.is_empty() {
            return Ok(());
        }
        match self.get(path).filter(|value| !yaml::is_blank(value)) {
            None => self.set(path, items.into()),
            Some(Value::Object(_)) => Err("it holds a map, not a list".into()),
            Some(Value::Array(_)) => {
                if let (Value::Array(list), traces) = self.open(path)? {
                    list.extend(items);
                    traces.resize_with(list.len(), Trace::default);
                }
                Ok(())
            }
            Some(lone) => {
                let list = std::iter::once(lone.clone()).chain(items).collect();
                self.put(path, usize::MAX, list, Change::Widened)
            }
        }
    }

    /// Removes a key or an item, if it is there. The comment lines around it stay.
    pub(crate) fn remove(&mut self, path: &[Key<'_>]) -> Result<(), String> {
        if self.get(path).is_none() {
            return Ok(());
        }
        let (key, above) = split(path)?;
        let (parent, traces) = self.open(above)?;
        traces.remove(position(parent, key)?);
        match (parent, key) {
            (Value::Object(map), Key::Name(name)) => drop(map.shift_remove(name)),
            (Value::Array(list), Key::Index(index)) => drop(list.remove(index)),
            _ => {}
        }
        Ok(())
    }

    /// Renames a key where it stands, if it is there.
    pub(crate) fn rename(&mut self, path: &[Key<'_>], new: &str) -> Result<(), String> {
        let (key, above) = split(path)?;
        if self.get(path).is_none() || key == Key::Name(new) {
            return Ok(());
        }
        let (parent, _) = self.open(above)?;
        let at = position(parent, key)?;
        let (Value::Object(map), Key::Name(old)) = (parent, key) else {
            return Err("an item of a list has no name".into());
        };
        if map.contains_key(new) {
            return Err(format!("it already has `{new}`; remove one of the two first"));
        }
        let value = map.shift_remove(old).unwrap_or_default();
        map.shift_insert(at, new.to_owned(), value);
        Ok(())
    }

    /// Where a value stands in the unedited text.
    pub(crate) fn span_of(&self, path: &[Key<'_>]) -> Option<Span> {
        Some(splice::locate(self, path)?.value)
    }

    /// What follows the colon of a key of a block map in the unedited text, with its comments, as if the key
    /// stood in the first column.
    pub(crate) fn written(&self, path: &[Key<'_>]) -> Option<String> {
        splice::written(self.text, &splice::locate(self, path)?)
    }

    /// The replacements that make the edits, if the text then reads as exactly the edited value.
    pub(crate) fn finish(self) -> Result<Edited, String> {
        let edited = splice::replacements(&self).and_then(|replacements| {
            let replacements = self.source.with_fences(replacements);
            Some(Edited { text: spliced(self.text, &replacements)?, replacements })
        });
        // As text, since two maps are equal whatever the order of their keys.
        let wanted = self.new.to_string();
        #[expect(
            clippy::cmp_owned,
            reason = "a value compared with a string is asked whether it is that string"
        )]
        let reads_back =
            |edited: &Edited| self.source.read(&edited.text).is_ok_and(|read| read.to_string() == wanted);
        edited.filter(reads_back).ok_or_else(|| {
            "it would not read back with just that change, as when a YAML anchor shares a value, a key is repeated \
             or it would pass `limits.yaml_nodes`; edit it by hand"
                .into()
        })
    }

    fn put(&mut self, path: &[Key<'_>], place: usize, value: Value, change: Change) -> Result<(), String> {
        let (key, above) = split(path)?;
        let (parent, traces) = self.open(above)?;
        if parent.is_null() {
            *parent = Map::new().into();
        }
        if let (Value::Object(map), Key::Name(name)) = (&mut *parent, key)
            && !map.contains_key(name)
        {
            let place = place.min(map.len());
            map.shift_insert(place, name.to_owned(), Value::Null);
            traces.insert(place, Trace::default());
        }
        let (old, trace) = part(parent, traces, key)?;
        // A value that was itself replaced has no text to keep.
        let change =
            if change == Change::Widened && trace.change != Change::None { Change::Replaced } else { change };
        (*old, *trace) = (value, Trace { origin: trace.origin, change, parts: None });
        Ok(())
    }

    /// The value at `path`, and the traces of its parts.
    fn open(&mut self, path: &[Key<'_>]) -> Result<(&mut Value, &mut Vec<Trace>), String> {
        let (mut value, mut trace) = (&mut self.new, &mut self.trace);
        for key in path {
            let traces = trace.open(value);
            (value, trace) = part(value, traces, *key)?;
        }
        let traces = trace.open(value);
        Ok((value, traces))
    }
}

impl Trace {
    fn open(&mut self, value: &Value) -> &mut Vec<Self> {
        if self.change != Change::None {
            self.change = Change::Replaced;
        }
        let kept = |origin| Self { origin: Some(origin), ..Self::default() };
        self.parts.get_or_insert_with(|| (0..parts_of(value).len()).map(kept).collect())
    }
}

/// The values in a map or list, each with its key if it has one.
fn parts_of(value: &Value) -> Vec<(Option<&str>, &Value)> {
    match value {
        Value::Object(map) => map.iter().map(|(key, value)| (Some(key.as_str()), value)).collect(),
        Value::Array(items) => items.iter().map(|item| (None, item)).collect(),
        _ => Vec::new(),
    }
}

fn split<'p, 'k>(path: &'p [Key<'k>]) -> Result<(Key<'k>, &'p [Key<'k>]), String> {
    let (last, above) = path.split_last().ok_or("only a part of it can be changed, not the whole")?;
    Ok((*last, above))
}

fn absent(key: Key<'_>) -> String {
    match key {
        Key::Name(name) => format!("it has no map with the key `{name}`"),
        Key::Index(index) => format!("it has no list with an item {index}"),
    }
}

fn position(parent: &Value, key: Key<'_>) -> Result<usize, String> {
    let found = match (parent, key) {
        (Value::Object(map), Key::Name(name)) => map.keys().position(|other| other == name),
        (Value::Array(list), Key::Index(index)) if index < list.len() => Some(index),
        _ => None,
    };
    found.ok_or_else(|| absent(key))
}

fn part<'v>(
    parent: &'v mut Value,
    traces: &'v mut [Trace],
    key: Key<'_>,
) -> Result<(&'v mut Value, &'v mut Trace), String> {
    let trace = traces.get_mut(position(parent, key)?);
    let value = match key {
        Key::Name(name) => parent.get_mut(name),
        Key::Index(index) => parent.get_mut(index),
    };
    value.zip(trace).ok_or_else(|| absent(key))
}

/// Whether each old item is still in its place, be it a map with other values or more keys.
fn grows_into(old: &[Value], new: &[Value]) -> bool {
    let is_kept = |(old, new): (&Value, &Value)| match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.keys().all(|key| new.contains_key(key)),
        _ => old == new,
    };
    old.len() <= new.len() && old.iter().zip(new).all(is_kept)
}
