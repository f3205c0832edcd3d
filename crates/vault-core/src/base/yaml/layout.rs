//! How new keys and values are laid out. Each program that reads them has its own habits.

use serde_json::Value;

use super::outline::Style;
use super::{Map, flow, restyled, scalar_text};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Layout {
    lists: Lists,
    /// Down to which level a map has a line for each key. Deeper ones are in braces.
    block_levels: usize,
    quotes: Quotes,
    /// Whether new frontmatter has the keys whose value is null.
    pub(crate) writes_null: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Lists {
    /// Unless an item is a map in block style.
    Brackets,
    Dashes,
    /// In the column of their key.
    FlushDashes,
}

/// What is quoted besides the text that needs it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Quotes {
    Nothing,
    /// Some readers would take a bare timestamp for a date.
    Timestamps,
    /// In single quotes, for a reader that expects a date as text.
    LeadingDigits,
    /// As in JSON.
    Everything,
}

impl Layout {
    /// Each value on one line: `tags: [a, b]`.
    pub(crate) const FLOW: Self =
        Self { lists: Lists::Brackets, block_levels: 0, quotes: Quotes::Nothing, writes_null: false };
    /// As Obsidian writes properties: a line for each item of a list.
    pub(crate) const DASHED: Self = Self { lists: Lists::Dashes, writes_null: true, ..Self::FLOW };
    /// For files of data: a line for each key at any depth, and lists of scalars in brackets.
    pub(crate) const BLOCK: Self =
        Self { block_levels: 128, quotes: Quotes::Timestamps, writes_null: true, ..Self::FLOW };
    /// As Python's ruamel.yaml writes: dashes below their key, and dates in single quotes.
    pub(crate) const RUAMEL: Self =
        Self { lists: Lists::FlushDashes, block_levels: 1, quotes: Quotes::LeadingDigits, ..Self::FLOW };
    /// Each value as JSON: `globs: ["a","b"]`.
    pub(crate) const JSON_VALUES: Self = Self { quotes: Quotes::Everything, ..Self::FLOW };

    /// The same, but with lists of scalars in brackets.
    pub(crate) fn with_brackets(self) -> Self {
        Self { lists: Lists::Brackets, ..self }
    }

    /// `key: value`, for a key that stands after `margin`.
    pub(crate) fn pair(self, key: &str, value: &Value, margin: &str) -> String {
        let rest = self.lines(value, margin).unwrap_or_else(|| format!(" {}", self.inline(value, false)));
        format!("{}:{rest}", scalar_text(key, false))
    }

    /// The pairs of a map whose first key stands after `margin`.
    pub(crate) fn pairs(self, map: &Map, margin: &str) -> String {
        let pairs: Vec<_> = map.iter().map(|(key, value)| self.pair(key, value, margin)).collect();
        pairs.join(&format!("\n{margin}"))
    }

    /// The lines below a key, each after a line break; `None` if the value belongs beside its key.
    pub(crate) fn lines(self, value: &Value, margin: &str) -> Option<String> {
        let inner = format!("{margin}  ");
        match value {
            Value::Object(map) if self.is_block(value) => {
                Some(format!("\n{inner}{}", self.deeper().pairs(map, &inner)))
            }
            Value::Array(items) if self.is_dashed(items) => {
                let margin = if self.lists == Lists::FlushDashes { margin } else { &inner };
                Some(items.iter().map(|item| format!("\n{margin}- {}", self.item(item, margin))).collect())
            }
            _ => None,
        }
    }

    /// What follows a dash that stands after `margin`, and its blank.
    pub(crate) fn item(self, item: &Value, margin: &str) -> String {
        match item {
            Value::Object(map) if self.deeper().is_block(item) => {
                self.deeper().pairs(map, &format!("{margin}  "))
            }
            _ => self.inline(item, false),
        }
    }

    /// A value on one line.
    pub(crate) fn inline(self, value: &Value, in_brackets: bool) -> String {
        let has_leading_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        match (value, self.quotes) {
            (_, Quotes::Everything) => value.to_string(),
            (Value::String(text), Quotes::Timestamps) if has_leading_digit(text) => scalar_text(text, true),
            (Value::String(text), Quotes::LeadingDigits) if has_leading_digit(text) => {
                restyled(text, Style::SingleQuoted, in_brackets)
            }
            (Value::String(text), _) => scalar_text(text, in_brackets),
            _ => flow(value),
        }
    }

    fn is_block(self, value: &Value) -> bool {
        self.block_levels > 0 && value.as_object().is_some_and(|map| !map.is_empty())
    }

    fn is_dashed(self, items: &[Value]) -> bool {
        items.iter().any(|item| self.lists != Lists::Brackets || self.deeper().is_block(item))
    }

    fn deeper(self) -> Self {
        Self { block_levels: self.block_levels.saturating_sub(1), ..self }
    }
}
