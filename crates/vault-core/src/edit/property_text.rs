//! How a changed property is spelled, following the text around it. [`super::property`] checks the result.

use serde_json::Value;

use super::Replacement;
use crate::base::text::lines::{line_break, line_end, line_start, lines_from, next_line};
use crate::base::text::{Span, slice};
use crate::base::yaml;
use crate::base::yaml::outline::Entry;
use crate::base::yaml::{restyled, scalar_text};
use crate::note::Document;

/// A property as it is written.
pub(super) struct Slot<'d> {
    document: &'d Document,
    text: &'d str,
    entry: Entry,
    /// Where the value before this one ends, and the key after it starts.
    neighbours: (Option<usize>, Option<usize>),
    /// Whether the whole block is in braces.
    is_json: bool,
}

/// Just after the brace that opens a block written as JSON.
fn json_start(document: &Document) -> Option<usize> {
    let yaml = &document.frontmatter().block.as_ref()?.yaml;
    let rest =
        document.slice(yaml).trim_start().strip_prefix('{').filter(|rest| !rest.starts_with(['{', '%']))?;
    Some(yaml.end - rest.len())
}

fn indent_at(text: &str, offset: usize) -> &str {
    let line = slice(text, &(line_start(text, offset)..offset));
    line.strip_suffix(line.trim_start()).unwrap_or_default()
}

/// `items` as the lines of a list, each with a line break before it.
fn dashed(text: &str, indent: &str, items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().map(|item| format!("{}{indent}- {item}", line_break(text))).collect()
}

/// A new last property.
pub(super) fn inserted(document: &Document, key: &str, value: &Value) -> Replacement {
    let (text, entries) = (&document.text, document.frontmatter().entries(&document.text));
    let end = line_break(text);
    if let Some(start) = json_start(document) {
        let pair = format!("{}: {value}", Value::from(key));
        return match entries.last() {
            Some(last) if slice(text, &(start..last.key.span.start)).contains(['\n', '\r']) => {
                Replacement::insert(
                    last.value.end,
                    format!(",{end}{}{pair}", indent_at(text, last.key.span.start)),
                )
            }
            Some(last) => Replacement::insert(last.value.end, format!(", {pair}")),
            None => Replacement::insert(start, pair),
        };
    }
    let indent = entries.first().map_or("", |first| indent_at(text, first.key.span.start));
    let spelled = match value.as_array().filter(|items| !items.is_empty()) {
        Some(items) => dashed(text, &format!("{indent}  "), items.iter().map(yaml::flow)),
        None if value.is_null() => String::new(),
        None => format!(" {}", yaml::flow(value)),
    };
    let line = format!("{indent}{}:{spelled}{end}", scalar_text(key, false));
    match &document.frontmatter().block {
        Some(block) => Replacement::insert(block.yaml.end, line),
        None => Replacement::insert(0, format!("---{end}{line}---{end}")),
    }
}

impl<'d> Slot<'d> {
    pub(super) fn find(document: &'d Document, key: &str) -> Option<Self> {
        let text = document.text.as_str();
        let entries = document.frontmatter().entries(text);
        let number = entries.iter().position(|entry| entry.key.text(text) == key)?;
        let before = number.checked_sub(1).and_then(|before| entries.get(before));
        let neighbours =
            (before.map(|entry| entry.value.end), entries.get(number + 1).map(|entry| entry.key.span.start));
        let entry = entries.into_iter().nth(number)?;
        Some(Self { document, text, entry, neighbours, is_json: json_start(document).is_some() })
    }

    pub(super) fn value(&self) -> Span {
        self.entry.value.clone()
    }

    fn written(&self) -> &'d str {
        slice(self.text, &self.entry.value)
    }

    fn key_line_end(&self) -> usize {
        line_end(self.text, self.entry.key.span.end)
    }

    fn after_colon(&self) -> usize {
        let key_end = self.entry.key.span.end;
        key_end + slice(self.text, &(key_end..self.entry.value.start)).find(':').map_or(0, |colon| colon + 1)
    }

    fn starts_below(&self) -> bool {
        self.entry.value.start > self.key_line_end()
    }

    fn is_dashed(&self) -> bool {
        self.starts_below() && self.written().starts_with('-')
    }

    fn item_indent(&self) -> String {
        match self.is_dashed() {
            true => indent_at(self.text, self.entry.value.start).into(),
            false => format!("{}  ", indent_at(self.text, self.entry.key.span.start)),
        }
    }

    pub(super) fn renamed(&self, key: &str) -> Vec<Replacement> {
        vec![Replacement::new(self.entry.key.span.clone(), restyled(key, self.entry.key.style, self.is_json))]
    }

    pub(super) fn removed(&self) -> Vec<Replacement> {
        let (start, end) = (self.entry.key.span.start, self.entry.value.end);
        let span = match self.neighbours {
            _ if !self.is_json => line_start(self.text, start)..next_line(self.text, end),
            (_, Some(next)) => start..next,
            (previous, None) => previous.unwrap_or(start)..end,
        };
        let body = Document::markdown(self.document.body_text());
        let is_body_plain = || body.frontmatter().block.is_none() && body.frontmatter().problem.is_none();
        let emptied =
            self.document.frontmatter().block.as_ref().filter(|block| block.yaml == span && is_body_plain());
        vec![Replacement::new(emptied.map_or(span, |block| 0..block.end), "")]
    }

    pub(super) fn replaced(&self, value: &Value) -> Vec<Replacement> {
        let lone = self.entry.scalars.first().filter(|scalar| scalar.span == self.entry.value);
        let spelled = match (value, lone) {
            _ if self.is_json => return vec![Replacement::new(self.value(), value.to_string())],
            (Value::Array(items), _) if !items.is_empty() && !self.written().starts_with('[') => {
                return self.as_lines(items.iter().map(yaml::flow));
            }
            (Value::String(string), Some(scalar)) => restyled(string, scalar.style, false),
            _ => yaml::flow(value),
        };
        if !self.entry.value.is_empty() && !self.starts_below() {
            return vec![Replacement::new(self.value(), spelled)];
        }
        let rest = self.after_colon()..self.key_line_end();
        let blanks = if slice(self.text, &rest).trim().is_empty() { rest } else { rest.start..rest.start };
        vec![Replacement::new(blanks, format!(" {spelled}")), Replacement::new(self.lines_below(), "")]
    }

    /// What the value takes up after the key's own line.
    fn lines_below(&self) -> Span {
        self.key_line_end()..line_end(self.text, self.entry.value.end)
    }

    /// Puts a list below the key, in place of the value.
    fn as_lines(&self, items: impl IntoIterator<Item = String>) -> Vec<Replacement> {
        let beside = (!self.starts_below())
            .then(|| Replacement::new(self.after_colon()..self.entry.value.end.min(self.key_line_end()), ""));
        let below = Replacement::new(self.lines_below(), dashed(self.text, &self.item_indent(), items));
        beside.into_iter().chain([below]).collect()
    }

    /// Turns `old` into `list`, which is `old` and some more items.
    pub(super) fn extended(&self, old: &Value, list: &Value) -> Vec<Replacement> {
        let (items, end) = (list.as_array().into_iter().flatten(), self.entry.value.end);
        match old.as_array() {
            Some(old) if self.is_dashed() => {
                let lines = dashed(self.text, &self.item_indent(), items.skip(old.len()).map(yaml::flow));
                vec![Replacement::insert(line_end(self.text, end), lines)]
            }
            Some(old) if self.written().ends_with(']') => {
                let added = Value::from_iter(items.skip(old.len()).cloned());
                let added = if self.is_json { added.to_string() } else { yaml::flow(&added) };
                let added = slice(&added, &(1..added.len() - 1));
                let last = self.entry.scalars.last().filter(|_| old.last().and_then(yaml::text_of).is_some());
                vec![match last {
                    _ if old.is_empty() => Replacement::insert(self.entry.value.start + 1, added),
                    last => {
                        Replacement::insert(last.map_or(end - 1, |last| last.span.end), format!(", {added}"))
                    }
                }]
            }
            None if !yaml::is_blank(old) && !self.is_json && end <= self.key_line_end() => {
                self.as_lines([self.written().to_owned()].into_iter().chain(items.skip(1).map(yaml::flow)))
            }
            _ => self.replaced(list),
        }
    }

    /// Cuts `unwanted` out of the list `old`; `None` if the whole value must be written again.
    pub(super) fn shortened(&self, old: &Value, unwanted: &[Value]) -> Option<Vec<Replacement>> {
        let goes: Vec<_> = old.as_array()?.iter().map(|item| unwanted.contains(item)).collect();
        let last_kept = goes.iter().rposition(|goes| !goes)?;
        let spans = match self.is_dashed() {
            true => self.dashed_items(),
            false => self.entry.scalars.iter().map(|scalar| scalar.span.clone()).collect(),
        };
        let cut = |number: usize| {
            let span = spans.get(number)?;
            Some(match number < last_kept {
                _ if self.is_dashed() => span.clone(),
                true => span.start..spans.get(number + 1)?.start,
                false => spans.get(number - 1)?.end..span.end,
            })
        };
        let cuts = goes.iter().enumerate().filter(|(_, goes)| **goes);
        let cuts = cuts.map(|(number, _)| Some(Replacement::new(cut(number)?, "")));
        (spans.len() == goes.len()).then(|| cuts.collect())?
    }

    /// The lines of each item, without the comment lines after it.
    fn dashed_items(&self) -> Vec<Span> {
        let dash = format!("{}-", self.item_indent());
        let mut items: Vec<Span> = Vec::new();
        let lines = lines_from(self.text, line_start(self.text, self.entry.value.start));
        for line in lines.take_while(|line| line.start < self.entry.value.end) {
            let (content, end) = (slice(self.text, &line), next_line(self.text, line.end));
            if content.starts_with(&dash) {
                items.push(line.start..end);
            } else if let Some(item) = items.last_mut().filter(|_| !content.trim_start().starts_with('#')) {
                item.end = end;
            }
        }
        items
    }
}
