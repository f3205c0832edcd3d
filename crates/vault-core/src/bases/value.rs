//! What an expression can come to, and how values are compared and shown.

use std::borrow::Cow;
use std::cmp::Ordering;

use serde_json::Value as Json;

use super::syntax::Regex;
use super::time::{Duration, Moment};
use crate::base::text::fold::{fold, unaccented};
use crate::vault::Note;

/// A value as JSON, or why there is none.
pub(crate) type Outcome = Result<Json, String>;

#[derive(Debug, Clone, Default)]
pub(super) enum Value<'v> {
    #[default]
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    /// With its `#`.
    Tag(String),
    Date(Moment),
    Duration(Duration),
    List(Vec<Value<'v>>),
    Object(Vec<(String, Value<'v>)>),
    Link(Box<Link<'v>>),
    File(Note<'v>),
    Regex(Box<Regex>),
    /// What only the app can draw: its type, and its text.
    Drawn(&'static str, String),
}

#[derive(Debug, Clone)]
pub(super) struct Link<'v> {
    /// As written, with any `#heading`.
    pub(super) target: String,
    pub(super) display: Option<String>,
    pub(super) file: Option<Note<'v>>,
}

impl Link<'_> {
    pub(super) fn path(&self) -> &str {
        self.target.split('#').next().unwrap_or_default()
    }

    pub(super) fn is_alike(&self, other: &Link<'_>) -> bool {
        match (self.file, other.file) {
            (None, None) => self.path() == other.path(),
            (one, other) => one.map(Note::id) == other.map(Note::id),
        }
    }
}

impl<'v> Value<'v> {
    pub(super) fn count(number: usize) -> Self {
        Self::Number(number as f64)
    }

    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "Null",
            Self::Bool(_) => "Boolean",
            Self::Number(_) => "Number",
            Self::Text(_) => "String",
            Self::Tag(_) => "Tag",
            Self::Date(_) => "Date",
            Self::Duration(_) => "Duration",
            Self::List(_) => "List",
            Self::Object(_) => "Object",
            Self::Link(_) => "Link",
            Self::File(_) => "File",
            Self::Regex(_) => "RegExp",
            Self::Drawn(name, _) => name,
        }
    }

    /// The text that a string's functions work on. A link and a tag are kinds of string.
    pub(super) fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Tag(text) | Self::Drawn(_, text) => Some(text),
            Self::Link(link) => Some(&link.target),
            _ => None,
        }
    }

    pub(super) fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// A list's items; nothing for null; else the value alone.
    pub(super) fn into_items(self) -> Vec<Self> {
        match self {
            Self::List(items) => items,
            Self::Null => Vec::new(),
            other => vec![other],
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        match self {
            Self::Null => true,
            Self::List(items) => items.is_empty(),
            Self::Object(entries) => entries.is_empty(),
            other => other.as_text().is_some_and(str::is_empty),
        }
    }

    pub(super) fn is_truthy(&self) -> bool {
        match self {
            Self::Bool(holds) => *holds,
            Self::Number(number) => *number != 0.0 && !number.is_nan(),
            Self::Duration(duration) => duration.milliseconds() != 0.0,
            other => !other.is_empty(),
        }
    }

    /// Roughly the words of memory that it takes; `None` if it is more than `depth` deep.
    pub(super) fn weight(&self, depth: usize) -> Option<usize> {
        let inner = depth.checked_sub(1)?;
        let mut weight = 1 + self.as_text().map_or(0, |text| text.len() / 8);
        match self {
            Self::Link(link) => weight += link.display.as_ref().map_or(0, |text| text.len() / 8),
            Self::Regex(regex) => weight += regex.written.len() / 8,
            Self::List(items) => {
                for item in items {
                    weight += item.weight(inner)?;
                }
            }
            Self::Object(entries) => {
                for (key, value) in entries {
                    weight += key.len() / 8 + value.weight(inner)?;
                }
            }
            _ => {}
        }
        Some(weight)
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Null => "".into(),
            Self::Bool(holds) => holds.to_string().into(),
            Self::Number(number) if number.is_infinite() => {
                number.to_string().replace("inf", "Infinity").into()
            }
            // Adding zero drops the sign of `-0`.
            Self::Number(number) => (number + 0.0).to_string().into(),
            Self::Drawn("Image", source) if source.contains("://") => format!("![]({source})").into(),
            Self::Drawn("Image", source) => format!("![[{source}]]").into(),
            Self::Text(text) | Self::Tag(text) | Self::Drawn(_, text) => text.into(),
            Self::Date(moment) => moment.text().into(),
            Self::Duration(duration) => duration.text().into(),
            Self::List(items) => items.iter().map(Self::text).collect::<Vec<_>>().join(", ").into(),
            Self::Object(_) => self.json().to_string().into(),
            Self::Link(link) => match (&link.display, &link.target) {
                (Some(display), url) if url.contains("://") => format!("[{display}]({url})").into(),
                (None, url) if url.contains("://") => url.into(),
                (Some(display), target) => format!("[[{target}|{display}]]").into(),
                (None, target) => format!("[[{target}]]").into(),
            },
            Self::File(file) => file.path().into(),
            Self::Regex(regex) => regex.written.as_str().into(),
        }
    }

    pub(super) fn json(&self) -> Json {
        const EXACT: f64 = (1u64 << 53) as f64;
        match self {
            Self::Null => Json::Null,
            Self::Bool(holds) => (*holds).into(),
            Self::Number(number) if number.fract() == 0.0 && number.abs() <= EXACT => (*number as i64).into(),
            Self::Number(number) if number.is_finite() => (*number).into(),
            Self::List(items) => items.iter().map(Self::json).collect(),
            Self::Object(entries) => entries.iter().map(|(key, value)| (key.clone(), value.json())).collect(),
            other => other.text().into(),
        }
    }

    /// How two values compare, if they are of kinds that can be. Text is read as the other side's kind.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Text(one), Self::Text(other)) => Some(one.cmp(other)),
            (Self::Date(one), Self::Date(other)) => one.milliseconds().partial_cmp(&other.milliseconds()),
            (Self::Date(one), Self::Text(text)) => {
                self.compare(&Self::Date(Moment::parse(text, one.at.time_zone())?))
            }
            (Self::Duration(_), Self::Text(text)) => self.compare(&Self::Duration(Duration::parse(text)?)),
            (Self::Number(one), Self::Text(text)) => one.partial_cmp(&text.trim().parse().ok()?),
            (Self::Text(_), _) => other.compare(self).map(Ordering::reverse),
            _ => self.magnitude()?.partial_cmp(&other.magnitude()?),
        }
    }

    fn magnitude(&self) -> Option<f64> {
        match self {
            Self::Bool(holds) => Some(u8::from(*holds).into()),
            Self::Duration(duration) => Some(duration.milliseconds()),
            other => other.as_number(),
        }
    }

    /// Values that sort alike have the same key: numbers and dates by size, then text as a person sorts it.
    pub(super) fn sort_key(&self) -> SortKey {
        let text = match self {
            Self::Date(moment) => return SortKey::size(moment.milliseconds()),
            Self::List(items) => {
                return SortKey(items.iter().flat_map(|item| item.sort_key().0).collect());
            }
            Self::Link(link) => {
                link.display.as_deref().or(link.file.map(Note::name)).unwrap_or(&link.target).into()
            }
            Self::File(file) => file.name().into(),
            other => match other.magnitude() {
                Some(size) => return SortKey::size(size),
                None => other.text(),
            },
        };
        SortKey(vec![(true, 0, naturally(&text))])
    }
}

/// For each item, whether it is text, its size if not, and its text.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SortKey(Vec<(bool, i64, String)>);

impl SortKey {
    fn size(size: f64) -> Self {
        // The bits of a float sort as it does, once those of a negative one are turned over.
        let bits = (size + 0.0).to_bits().cast_signed();
        Self(vec![(false, if bits < 0 { bits ^ i64::MAX } else { bits }, String::new())])
    }
}

/// `text` without case or accents, and with each number padded, so that `2` sorts before `10`.
fn naturally(text: &str) -> String {
    let (plain, mut key) = (unaccented(&fold(text)).into_owned(), String::new());
    let mut rest = plain.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let end = start + rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        key += &format!("{}{:0>16}", &rest[..start], &rest[start..end]);
        rest = &rest[end..];
    }
    key + rest
}
