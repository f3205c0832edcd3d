//! The lists of patterns in both generations' `guardrails.yaml`.

use serde_json::Value;

use crate::base::text::Span;
use crate::base::text::pattern::Pattern;
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::{ErrorKind, Result};

/// A pattern, with the entry that describes it.
#[derive(Debug)]
pub(super) struct Guardrail {
    pub(super) pattern: Pattern,
    entry: Value,
    /// Whether it can tell a line by itself from the same line within a text.
    sees_edges: bool,
}

impl Guardrail {
    pub(super) fn new(entry: Value) -> Result<Self, String> {
        let source = entry.get("pattern").and_then(yaml::text_of).ok_or("an entry has no `pattern`")?;
        let sees_edges = ["^", "$", r"\A", r"\Z", "(?!", "(?<!", "(?>", "*+", "++"]
            .iter()
            .any(|mark| source.contains(mark));
        Ok(Self { pattern: Pattern::new(&source)?, entry, sees_edges })
    }

    /// The entries under `key` of the file at `path`, whose content is `file`.
    pub(super) fn list(path: &str, file: &Map, key: &str) -> Vec<Result<Self>> {
        let refuse = |cause| ErrorKind::InvalidConfig.because(format!("`{path}`, in `{key}`: {cause}"));
        let entries = file.get(key).into_iter().flat_map(yaml::items);
        entries.map(|entry| Self::new(entry.clone()).map_err(refuse)).collect()
    }

    pub(super) fn field(&self, key: &str, default: &str) -> String {
        self.entry.get(key).and_then(yaml::text_of).map_or_else(|| default.to_owned(), Into::into)
    }

    /// One search of a whole text is far quicker than one of each line.
    pub(super) fn may_match_a_line_of(&self, text: &str) -> bool {
        self.sees_edges || self.pattern.is_match(text) != Ok(false)
    }

    /// Every match in `text`, which is called `source`.
    pub(super) fn find(&self, text: &str, source: &str) -> Result<Vec<Span>> {
        self.pattern.find_all(text).map_err(|_| {
            let message = format!("the pattern `{}` is too slow on `{source}`; simplify it", self.pattern);
            ErrorKind::LimitExceeded.because(message)
        })
    }
}
