//! The kinds of text that can be edited, and how each is read.

use serde_json::Value;

use super::{Editor, Trace};
use crate::base::text::lines::{line_break, lines_from};
use crate::base::text::{Span, slice};
use crate::base::yaml::{self, Budget, Layout, Map};
use crate::edit::Replacement;
use crate::note::Document;

#[derive(Debug, Clone, Copy)]
pub(super) enum Source<'t> {
    Frontmatter(&'t Document),
    Json,
    Yaml(Budget),
    /// A list of the documents that hold anything. Strict JSON must stay strict.
    Stream {
        budget: Budget,
        is_strict: bool,
    },
}

impl<'t> Editor<'t> {
    /// A note's properties. The block comes with the first key, and goes with the last unless it holds comments.
    pub(crate) fn frontmatter(document: &'t Document) -> Result<Self, String> {
        let source = Source::Frontmatter(document);
        let yaml = document.slice(&source.span(&document.text)).trim_start();
        // `{{` and `{%` open a template's placeholder.
        let is_json = yaml.strip_prefix('{').is_some_and(|rest| !rest.starts_with(['{', '%']));
        Ok(Self::new(&document.text, source, Layout::DASHED, is_json, properties(document)?))
    }

    /// A file that is JSON, or one YAML document. An empty one is an empty map.
    pub(crate) fn file(text: &'t str, layout: Layout, budget: Budget) -> Result<Self, String> {
        if let Ok(value) = Source::Json.read(text) {
            return Ok(Self::new(text, Source::Json, layout, true, value));
        }
        let source = Source::Yaml(budget);
        Ok(Self::new(text, source, layout, false, source.read(text)?))
    }

    /// A file as [`yaml::parse_loosely`] reads it. A path starts with the index of a document, not counting the
    /// empty ones. With `is_json`, what is new is JSON even if the file is not yet.
    pub(crate) fn stream(
        text: &'t str,
        is_json: bool,
        layout: Layout,
        budget: Budget,
    ) -> Result<Self, String> {
        let is_strict = Source::Json.read(text).is_ok();
        let source = Source::Stream { budget, is_strict };
        Ok(Self::new(text, source, layout, is_json || is_strict, source.read(text)?))
    }

    fn new(text: &'t str, source: Source<'t>, layout: Layout, is_json: bool, old: Value) -> Self {
        Self { text, source, layout, is_json, new: old.clone(), old, trace: Trace::default() }
    }
}

fn properties(document: &Document) -> Result<Value, String> {
    let frontmatter = document.frontmatter();
    if frontmatter.problem.is_some() {
        return Err("its frontmatter is invalid; `vaultmd check` says where".into());
    }
    Ok(frontmatter.values.clone().into())
}

impl Source<'_> {
    pub(super) fn read(self, text: &str) -> Result<Value, String> {
        let invalid = |problem: yaml::Problem| format!("it is not valid YAML, {}", problem.describe(text));
        match self {
            Self::Frontmatter(before) => {
                let after = Document::markdown(text);
                if after.body_text() != before.body_text() {
                    return Err("its body would change".into());
                }
                properties(&after)
            }
            Self::Json => serde_json::from_str(text).map_err(|error| error.to_string()),
            Self::Yaml(budget) => match yaml::parse(text, budget).map_err(invalid)? {
                Value::Null => Ok(Map::new().into()),
                value => Ok(value),
            },
            Self::Stream { budget, is_strict } => {
                let documents = if is_strict {
                    vec![Self::Json.read(text)?]
                } else {
                    yaml::parse_loosely(text, budget).map_err(invalid)?
                };
                Ok(documents.into_iter().filter(|document| !document.is_null()).collect())
            }
        }
    }

    /// The part of `text` that is YAML or JSON.
    pub(super) fn span(self, text: &str) -> Span {
        match self {
            Self::Frontmatter(document) => {
                document.frontmatter().block.as_ref().map_or(0..0, |block| block.yaml.clone())
            }
            _ => 0..text.len(),
        }
    }

    /// Adds the `---` lines around a note's first property, and removes those that would enclose nothing.
    pub(super) fn with_fences(self, replacements: Vec<Replacement>) -> Vec<Replacement> {
        let Self::Frontmatter(document) = self else { return replacements };
        if replacements.is_empty() {
            return replacements;
        }
        let added: String = replacements.iter().map(|replacement| replacement.text.as_str()).collect();
        let Some(block) = &document.frontmatter().block else {
            let end = line_break(&document.text);
            return vec![Replacement::insert(0, format!("---{end}{added}---{end}"))];
        };
        let removed: usize = replacements.iter().map(|replacement| replacement.span.len()).sum();
        if added.is_empty() && removed == block.yaml.len() {
            // A body that starts with `---` would then pass for frontmatter.
            let body = Document::markdown(document.body_text());
            if body.frontmatter().block.is_none() && body.frontmatter().problem.is_none() {
                return vec![Replacement::new(0..block.end, "")];
            }
        }
        replacements
    }
}

/// The documents of a stream that hold anything, each from the start of its first line with content.
pub(super) fn documents(text: &str) -> Vec<Span> {
    let (mut documents, mut is_open) = (Vec::<Span>::new(), false);
    for line in lines_from(text, 0) {
        let content = slice(text, &line);
        if ["---", "...", "```", "%"].iter().any(|divider| content.starts_with(divider)) {
            is_open = false;
        } else if is_open && let Some(open) = documents.last_mut() {
            open.end = line.end;
        } else if !content.trim().is_empty() && !content.trim_start().starts_with('#') {
            documents.push(line);
            is_open = true;
        }
    }
    documents
}
