//! Counts tokens as ztlctl does: four characters each.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Vault;

/// How much of a budget is left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ContextPressure {
    /// At least 15%.
    Normal,
    /// Less than 15%.
    Caution,
    /// What is always included takes more than the budget.
    Exceeded,
}

pub(super) fn text_tokens(text: &str) -> usize {
    (text.chars().count() / 4).max(1)
}

/// The tokens of an item as Python writes JSON: a blank after each `,` and `:`, and only ASCII.
pub(super) fn tokens(item: &impl Serialize) -> usize {
    let (mut length, mut in_text, mut is_escaped) = (0, false, false);
    for c in serde_json::to_string(item).unwrap_or_default().chars() {
        length += match c {
            ',' | ':' if !in_text => 2,
            _ if c.is_ascii() => 1,
            _ => r"\u0000".len() * c.len_utf16(),
        };
        in_text ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
    }
    (length / 4).max(1)
}

#[derive(Debug)]
pub(super) struct Budget {
    pub(super) total: usize,
    pub(super) spent: usize,
    /// The items that did not fit.
    pub(super) omitted: usize,
}

impl Budget {
    pub(super) fn new(vault: &Vault, given: Option<usize>) -> Self {
        Self { total: given.unwrap_or(vault.config().context.budget), spent: 0, omitted: 0 }
    }

    /// Counts `items`, whether or not they fit.
    pub(super) fn charge<'i, T: Serialize + 'i>(&mut self, items: impl IntoIterator<Item = &'i T>) {
        self.spent += items.into_iter().map(tokens).sum::<usize>();
    }

    /// `items`, up to the first that does not fit.
    pub(super) fn fit<T: Serialize>(&mut self, mut items: Vec<T>) -> Vec<T> {
        let mut kept = 0;
        for cost in items.iter().map(tokens) {
            if self.spent + cost > self.total {
                break;
            }
            self.spent += cost;
            kept += 1;
        }
        self.omitted += items.len() - kept;
        items.truncate(kept);
        items
    }

    pub(super) fn pressure(&self) -> ContextPressure {
        match self.total.checked_sub(self.spent) {
            None => ContextPressure::Exceeded,
            Some(left) if (left as f64) < 0.15 * self.total as f64 => ContextPressure::Caution,
            Some(_) => ContextPressure::Normal,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn measures_json_as_python_writes_it() {
        // `{"a": "x,\"y:\\", "b": ["\u00e9\ud83c\udf31", 100]}` has 51 characters, and one more makes a token.
        let item = |number: u32| serde_json::json!({"a": "x,\"y:\\", "b": ["é🌱", number]});
        assert_eq!((super::tokens(&item(100)), super::tokens(&item(1000))), (12, 13));
    }
}
