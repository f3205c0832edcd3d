//! What one field may hold.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::base::text::date::parse_date;
use crate::base::text::pattern::Pattern;
use crate::base::text::{fuzzy, has_placeholder, one_or_many, phrase};
use crate::base::yaml;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FieldType {
    Text,
    Number,
    Checkbox,
    Date,
    List,
    Link,
}

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Field {
    /// `text`, `number`, `checkbox`, `date`, `list` or `link`; or a list of those that are allowed.
    #[serde(rename = "type", deserialize_with = "one_or_many")]
    pub(crate) types: Vec<FieldType>,
    /// The type of each item, if the value is a list.
    pub(crate) items: Option<FieldType>,
    /// The only values allowed, for the field or for each of its items.
    #[serde(rename = "enum")]
    pub(crate) values: Vec<Value>,
    /// The fewest characters of a text, or items of a list.
    pub(crate) min_length: Option<usize>,
    /// The most characters of a text, or items of a list.
    pub(crate) max_length: Option<usize>,
    /// A regular expression that must be found in the text, or in each item.
    #[schemars(with = "Option<String>")]
    pub(crate) pattern: Option<Pattern>,
    /// The value, or each item, must lead to a file in the vault, whether it is a link or a bare name.
    pub(crate) must_resolve: bool,
}

/// One way in which a value breaks its field's rules.
#[derive(Debug)]
pub(crate) struct Violation<'v> {
    /// The item at fault, or the whole value.
    pub(crate) value: &'v Value,
    /// Completes "`field` …".
    pub(crate) complaint: String,
    /// The allowed value that was probably meant.
    pub(crate) meant: Option<String>,
}

impl FieldType {
    pub(crate) fn accepts(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Text, Value::String(_))
            | (Self::Number, Value::Number(_))
            | (Self::Checkbox, Value::Bool(_))
            | (Self::List, Value::Array(_)) => true,
            (Self::Date, _) => yaml::text_of(value).is_some_and(|text| parse_date(&text).is_ok()),
            (Self::Link, Value::String(text)) => {
                let text = text.trim().trim_start_matches('!');
                text.starts_with('[')
                    && (text.ends_with("]]") || (text.contains("](") && text.ends_with(')')))
            }
            _ => false,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.names().0
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Text => ("text", "text"),
            Self::Number => ("number", "a number"),
            Self::Checkbox => ("checkbox", "a checkbox (`true` or `false`)"),
            Self::Date => ("date", "a date (YYYY-MM-DD)"),
            Self::List => ("list", "a list"),
            Self::Link => ("link", "a link (\"[[Note]]\")"),
        }
    }
}

/// A value and its kind, for a message.
fn describe(value: &Value) -> String {
    match value {
        Value::String(text) => format!("the text `{text}`"),
        Value::Number(_) => format!("the number `{value}`"),
        Value::Bool(_) => format!("the checkbox `{value}`"),
        Value::Array(_) => format!("the list `{}`", yaml::flow(value)),
        Value::Object(_) => format!("the map `{}`", yaml::flow(value)),
        Value::Null => "empty".into(),
    }
}

impl Field {
    /// What is wrong with `value`. An empty value or a template's placeholder breaks nothing.
    pub(crate) fn violations<'v>(
        &self,
        value: &'v Value,
        resolves: &dyn Fn(&str) -> bool,
    ) -> Vec<Violation<'v>> {
        let is_set = |value: &&Value| !yaml::is_blank(value) && !value.as_str().is_some_and(has_placeholder);
        let violation = |value, complaint| Violation { value, complaint, meant: None };
        if !is_set(&value) {
            return Vec::new();
        }
        if let Some(complaint) = wrong_type(&self.types, value) {
            return vec![violation(value, format!("is {complaint}"))];
        }
        let mut found: Vec<_> =
            self.wrong_length(value).map(|complaint| violation(value, complaint)).into_iter().collect();
        for item in yaml::items(value).filter(is_set) {
            let verb = if value.is_array() { "holds" } else { "is" };
            let complaint =
                wrong_type(self.items.as_slice(), item).or_else(|| self.wrong_item(item, resolves));
            found.extend(complaint.map(|complaint| Violation {
                meant: item.as_str().and_then(|text| self.meant(text)),
                ..violation(item, format!("{verb} {complaint}"))
            }));
        }
        found
    }

    fn wrong_length(&self, value: &Value) -> Option<String> {
        let (length, unit) = match value {
            Value::String(text) => (text.trim().chars().count(), "character"),
            Value::Array(items) => (items.len(), "item"),
            _ => return None,
        };
        let allowed = match (self.min_length, self.max_length) {
            (Some(least), _) if length < least => format!("at least {least}"),
            (_, Some(most)) if length > most => format!("at most {most}"),
            _ => return None,
        };
        Some(format!("has {}; expected {allowed}", phrase::count(length, unit)))
    }

    fn wrong_item(&self, item: &Value, resolves: &dyn Fn(&str) -> bool) -> Option<String> {
        let same =
            |allowed: &Value| allowed == item || (allowed.is_number() && allowed.as_f64() == item.as_f64());
        if !self.values.is_empty() && !self.values.iter().any(same) {
            let allowed = phrase::list(self.values.iter().map(yaml::flow), 30);
            return Some(format!("`{}`; expected one of {allowed}", yaml::flow(item)));
        }
        let text = yaml::text_of(item)?;
        match &self.pattern {
            Some(pattern) if pattern.is_match(&text) == Ok(false) => {
                Some(format!("`{text}`; expected a match for `{pattern}`"))
            }
            _ if self.must_resolve && !resolves(&text) => {
                Some(format!("`{text}`; expected a file that is in the vault"))
            }
            _ => None,
        }
    }

    fn meant(&self, text: &str) -> Option<String> {
        fuzzy::closest(text, self.values.iter().filter_map(Value::as_str))
            .filter(|meant| *meant != text)
            .map(Into::into)
    }
}

fn wrong_type(types: &[FieldType], value: &Value) -> Option<String> {
    if types.is_empty() || types.iter().any(|kind| kind.accepts(value)) {
        return None;
    }
    let expected: Vec<_> = types.iter().map(|kind| kind.names().1).collect();
    Some(format!("{}; expected {}", describe(value), expected.join(" or ")))
}
