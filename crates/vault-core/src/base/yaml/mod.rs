//! YAML: values from serde_yaml, which no other module names, and positions from [`outline`].

mod layout;
mod load;
pub(crate) mod outline;
mod simple;
mod write;

pub(crate) use layout::Layout;
pub(crate) use load::{Budget, Problem, ProblemKind, invisible_cause, parse, parse_loosely, parse_settings};
use serde_json::Value;
pub(crate) use write::{flow, restyled, scalar_text};

/// A YAML mapping, in the order of its keys.
pub(crate) type Map = serde_json::Map<String, Value>;

/// The items of a list. A lone value counts as a list of one, and nulls are left out.
pub(crate) fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().filter(|item| !item.is_null())
}

/// A scalar as text, so that the tag `2024` and the title `true` keep their meaning.
pub(crate) fn text_of(value: &Value) -> Option<std::borrow::Cow<'_, str>> {
    match value {
        Value::String(text) => Some(text.into()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string().into()),
        _ => None,
    }
}

/// The non-blank scalars of a list or lone value, trimmed.
pub(crate) fn texts(value: &Value) -> Vec<String> {
    items(value)
        .filter_map(text_of)
        .map(|text| text.trim().to_owned())
        .filter(|text| !text.is_empty())
        .collect()
}

/// The scalars in a value at any depth, without the keys.
pub(crate) fn scalars_within(value: &Value) -> Vec<String> {
    match value {
        Value::Array(items) => items.iter().flat_map(scalars_within).collect(),
        Value::Object(map) => map.values().flat_map(scalars_within).collect(),
        scalar => Vec::from_iter(text_of(scalar).map(Into::into)),
    }
}

/// Whether a value says nothing: null, or only blanks.
pub(crate) fn is_blank(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
}

/// The entry for `key`, whatever its letter case; an exact match wins.
pub(crate) fn entry<'m>(map: &'m Map, key: &str) -> Option<(&'m str, &'m Value)> {
    let found = map
        .iter()
        .filter(|(other, _)| other.eq_ignore_ascii_case(key))
        .min_by_key(|(other, _)| *other != key);
    found.map(|(key, value)| (key.as_str(), value))
}

/// The value at a dotted path of keys, whatever their letter case.
pub(crate) fn at<'v>(value: &'v Value, path: &str) -> Option<&'v Value> {
    path.split('.').try_fold(value, |value, key| Some(entry(value.as_object()?, key)?.1))
}
