//! What can be filtered, sorted, counted and shown of a note: its properties, and facts about its file.

use std::borrow::Cow;
use std::cmp::Ordering;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use serde_json::Value;

use crate::base::text::date::parse_moment;
use crate::base::text::fold::searchable;
use crate::base::text::fuzzy;
use crate::base::yaml;
use crate::note::wikilink;
use crate::vault::Note;
use crate::{ErrorKind, Result};

type Fact = fn(Note<'_>) -> Value;

const FACTS: [(&str, Fact); 10] = [
    ("file.path", |note| note.path().into()),
    ("file.name", |note| note.name().into()),
    ("file.folder", |note| note.folder().into()),
    ("file.title", |note| note.title().into()),
    ("file.tags", |note| note.tags().into()),
    ("file.created", |note| local(note, note.created_roughly())),
    ("file.modified", |note| local(note, note.modified_roughly())),
    ("file.links", |note| note.linked_files().len().into()),
    ("file.backlinks", |note| note.backlinks().count().into()),
    ("file.words", |note| crate::base::text::words::pieces(note.body()).count().into()),
];

#[derive(Debug, Clone)]
pub(super) enum Field {
    /// A key, or a dotted path of keys.
    Property(String),
    Fact(Fact),
}

/// A scalar as it is sorted and compared.
#[derive(Debug, Clone, PartialEq, PartialOrd)]
pub(super) enum Comparable {
    /// Always finite.
    Number(f64),
    /// As written, whatever its zone.
    Moment(DateTime),
    Text(String),
}

impl Field {
    pub(super) fn parse(name: &str) -> Result<Self> {
        let name = name.trim();
        match FACTS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, fact)) => Ok(Self::Fact(*fact)),
            None if name.is_empty() => {
                Err(ErrorKind::InvalidArgument.because("a property's name is missing"))
            }
            None if name.starts_with("file.") => {
                let hint = fuzzy::hint(name, FACTS.iter().map(|(known, _)| *known));
                Err(ErrorKind::InvalidArgument.because(format!("no field is named `{name}`{hint}")))
            }
            None => Ok(Self::Property(name.to_owned())),
        }
    }

    /// Null if the note has none.
    pub(super) fn of<'v>(&self, note: Note<'v>) -> Cow<'v, Value> {
        match self {
            Self::Fact(fact) => Cow::Owned(fact(note)),
            Self::Property(key) => note.value_at(key).map_or(Cow::Owned(Value::Null), Cow::Borrowed),
        }
    }
}

fn local(note: Note<'_>, moment: Option<Timestamp>) -> Value {
    let zone = note.vault().now().time_zone();
    moment.map(|moment| format!("{:.0}", zone.to_datetime(moment))).into()
}

/// The scalars of a value that say something, as text. An unquoted `[[link]]` is a list within a list.
pub(super) fn scalars(value: &Value) -> impl Iterator<Item = Cow<'_, str>> {
    yaml::items(value)
        .flat_map(yaml::items)
        .flat_map(yaml::items)
        .filter_map(yaml::text_of)
        .filter(|text| !text.trim().is_empty())
}

/// Text as it is matched: without case or accents, and a `[[link|label]]` as its target.
pub(super) fn plain(text: &str) -> String {
    let text = text.trim();
    searchable(wikilink::inner(text).and_then(|inner| inner.split('|').next()).unwrap_or(text)).into_owned()
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn moment(text: &str) -> Option<DateTime> {
    parse_moment(text, &TimeZone::UTC).ok().map(|moment| moment.datetime())
}

impl Comparable {
    pub(super) fn new(text: &str) -> Self {
        number(text)
            .map(Self::Number)
            .or_else(|| moment(text).map(Self::Moment))
            .unwrap_or_else(|| Self::Text(plain(text)))
    }

    pub(super) fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }
}
