//! Finds the maps and lists of a queue or manifest in its JSON or YAML text, and adds to them in their own style.
//!
//! Nothing here is trusted: each caller parses the result again.

use serde_json::Value;

use crate::base::text::lines::{line_break, line_end, line_start, lines_from};
use crate::base::text::{Span, slice, trim_span};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::base::yaml::outline::{Entry, outline};
use crate::edit::Replacement;
use crate::systems::ars_contexta::format::queue::{BARE_LIST, LISTS};

pub(crate) struct Splicer<'t> {
    text: &'t str,
    is_json: bool,
    line_break: &'static str,
    /// One level of indentation.
    step: &'t str,
    pub(crate) replacements: Vec<Replacement>,
}

impl<'t> Splicer<'t> {
    pub(crate) fn new(text: &'t str, is_json: bool) -> Self {
        let mut indents = text.lines().map(indentation).filter(|indent| !indent.is_empty());
        let step = indents.next().filter(|_| is_json).unwrap_or("  ");
        Self { text, is_json, line_break: line_break(text), step, replacements: Vec::new() }
    }

    /// The documents that hold anything, each from the start of its first line with content.
    pub(crate) fn documents(&self) -> Vec<Span> {
        let (mut documents, mut is_open) = (Vec::<Span>::new(), false);
        for line in lines_from(self.text, 0) {
            let content = slice(self.text, &line);
            let is_divider = ["---", "...", "```", "%"].iter().any(|mark| content.starts_with(mark));
            match documents.last_mut() {
                _ if is_divider => is_open = false,
                Some(open) if is_open => open.end = line.end,
                _ if has_content(content) => {
                    documents.push(line);
                    is_open = true;
                }
                _ => {}
            }
        }
        documents
    }

    /// The document that holds a top-level key, and where its value stands.
    pub(crate) fn top_level(&self, key: &str) -> Option<(Span, Span)> {
        self.documents().into_iter().find_map(|document| {
            let value = match (slice(self.text, &document).trim_start().starts_with(['-', '[']), key) {
                (true, BARE_LIST) => trim_span(self.text, document.clone()),
                (true, _) => return None,
                (false, _) => self.entry(&outline(self.text, document.clone()), key)?.value.clone(),
            };
            Some((document, value))
        })
    }

    fn entry<'e>(&self, entries: &'e [Entry], key: &str) -> Option<&'e Entry> {
        entries.iter().find(|entry| entry.key.text(self.text) == key)
    }

    /// The items of a list. One that follows a dash starts with its line.
    pub(crate) fn items(&self, list: &Span) -> Vec<Span> {
        if slice(self.text, list).starts_with('[') {
            return self.bracketed_items(list);
        }
        let start = line_start(self.text, list.start);
        let margin = slice(self.text, &(start..list.start));
        let mut items = Vec::<Span>::new();
        for line in lines_from(self.text, start).take_while(|line| line.start < list.end) {
            let content = slice(self.text, &line);
            match items.last_mut() {
                _ if content.strip_prefix(margin).is_some_and(|rest| rest.starts_with('-')) => {
                    items.push(line)
                }
                Some(item) if has_content(content) => item.end = line.end,
                _ => {}
            }
        }
        items
    }

    fn bracketed_items(&self, list: &Span) -> Vec<Span> {
        let bytes = self.text.as_bytes();
        let (mut items, mut item) = (Vec::new(), None::<Span>);
        let (mut at, mut depth, mut previous) = (list.start + 1, 0usize, b'[');
        while let Some(&byte) = bytes.get(at).filter(|_| at < list.end) {
            let start = at;
            at += 1;
            match byte {
                _ if byte.is_ascii_whitespace() => continue,
                b'#' if bytes.get(start - 1).is_some_and(u8::is_ascii_whitespace) => {
                    at = line_end(self.text, start);
                    continue;
                }
                b',' | b']' if depth == 0 => {
                    items.extend(item.take());
                    previous = byte;
                    continue;
                }
                // A quote after a closing one is the `''` that stands for one.
                b'"' | b'\'' if b"[{,:".contains(&previous) || previous == byte => {
                    while let Some(&inner) = bytes.get(at).filter(|inner| **inner != byte) {
                        at += if inner == b'\\' && byte == b'"' { 2 } else { 1 };
                    }
                    at += 1;
                }
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            previous = byte;
            item = Some(item.map_or(start, |item| item.start)..at);
        }
        items
    }

    /// Sets `changes` in the map at `span`, which reads as `old`. New keys go last, unless `above_tasks`.
    pub(crate) fn set(&mut self, span: &Span, old: &Map, changes: &Map, above_tasks: bool) {
        let entries = outline(self.text, span.clone());
        let opening = slice(self.text, span).trim_start_matches(|c: char| c.is_whitespace() || c == '-');
        let braced = opening.starts_with('{');
        let mut added = Vec::new();
        for (key, value) in changes {
            match self.entry(&entries, key) {
                Some(entry) => self.replace(entry, old.get(key).unwrap_or(&Value::Null), value, braced),
                None => added.push((key, value)),
            }
        }
        let (Some(first), Some(last)) = (entries.first(), entries.last()) else {
            let whole = self.nested(&Value::Object(changes.clone()), Some(""));
            return self.push(trim_span(self.text, span.clone()), &whole);
        };
        // Following a key, rather than preceding one, parts no comment from what it explains.
        let above =
            entries.iter().take_while(|entry| !LISTS.contains(&entry.key.text(self.text).as_str())).last();
        let (last, on_top) = (above.filter(|_| above_tasks).unwrap_or(last), above_tasks && above.is_none());
        let anchor = if on_top { first } else { last }.key.span.start;
        for (key, value) in added {
            if braced {
                let (gap, margin) = self.gap_before(anchor);
                let key = if self.is_json { Value::from(key.as_str()).to_string() } else { key.clone() };
                let pair = format!("{key}: {}", self.nested(value, margin));
                match on_top {
                    true => self.push(anchor..anchor, &format!("{pair},{gap}")),
                    false => self.push(last.value.end..last.value.end, &format!(",{gap}{pair}")),
                }
            } else {
                let margin = self.margin_of(anchor);
                let pair = format!("{key}:{}", block(value, &margin));
                let end = line_end(self.text, last.value.end);
                match on_top {
                    true => self.push(anchor..anchor, &format!("{pair}\n{margin}")),
                    false => self.push(end..end, &format!("\n{margin}{pair}")),
                }
            }
        }
    }

    fn replace(&mut self, entry: &Entry, old: &Value, new: &Value, braced: bool) {
        let (span, written) = (entry.value.clone(), slice(self.text, &entry.value));
        let kept = old.as_array().filter(|items| !items.is_empty());
        if let Some(more) = kept.and_then(|kept| new.as_array()?.strip_prefix(kept.as_slice())) {
            return self.extend(&span, more);
        }
        let colon_end = slice(self.text, &(0..span.start)).trim_end().len();
        match new {
            Value::String(_) if written.starts_with('"') => self.push(span, &new.to_string()),
            Value::String(text) if written.starts_with('\'') => {
                self.push(span, &format!("'{}'", text.replace('\'', "''")))
            }
            _ if braced => self.push(span, &self.nested(new, self.gap_before(entry.key.span.start).1)),
            _ if is_flat(new) && !written.is_empty() => self.push(span, &self.nested(new, None)),
            _ if is_flat(new) => self.push(span, &block(new, "")),
            _ => {
                // A comment after `tasks: []` stays on its line.
                let end = line_end(self.text, span.end);
                self.push(if written.is_empty() { span } else { colon_end..span.end }, "");
                self.push(end..end, &block(new, &self.margin_of(entry.key.span.start)));
            }
        }
    }

    /// Adds to a list that has an item already, or is in brackets.
    pub(crate) fn extend(&mut self, list: &Span, more: &[Value]) {
        let Some(last) = self.items(list).pop() else {
            return self.push(list.clone(), &self.nested(&more.into(), Some("")));
        };
        for item in more {
            let addition = if slice(self.text, list).starts_with('[') {
                let (gap, margin) = self.gap_before(last.start);
                format!(",{gap}{}", self.nested(item, margin))
            } else {
                dashed(item, indentation(slice(self.text, &last)))
            };
            self.push(last.end..last.end, &addition);
        }
    }

    /// Writes the first document of a file that has none.
    pub(crate) fn begin(&mut self, document: &Map) {
        let text = match self.is_json {
            true => self.nested(&Value::Object(document.clone()), Some("")),
            false => pairs(document, ""),
        };
        self.replacements.push(Replacement::lines(self.text, self.text.len(), &text));
    }

    fn push(&mut self, span: Span, text: &str) {
        self.replacements.push(Replacement::new(span, text.replace('\n', self.line_break)));
    }

    /// What separates the thing at `at` from the one before and, if it starts a line, its indentation.
    fn gap_before(&self, at: usize) -> (String, Option<&'t str>) {
        let before = slice(self.text, &(0..at));
        let rest = before.trim_end_matches([' ', '\t']);
        match before.strip_prefix(rest).filter(|_| rest.ends_with(['\n', '\r'])) {
            Some(margin) => (format!("\n{margin}"), Some(margin)),
            None => (" ".into(), None),
        }
    }

    /// Blanks that reach the column of the key at `at`.
    fn margin_of(&self, at: usize) -> String {
        slice(self.text, &(line_start(self.text, at)..at)).replace('-', " ")
    }

    /// A value within brackets: over several lines if it has a `margin` in JSON, else on one.
    fn nested(&self, value: &Value, margin: Option<&str>) -> String {
        if !self.is_json {
            return inline(value, true);
        }
        let inner = margin.filter(|_| !is_flat(value)).map(|margin| format!("{margin}{}", self.step));
        let part = |value| self.nested(value, inner.as_deref());
        let (open, parts, close): (_, Vec<_>, _) = match value {
            Value::Array(items) => ('[', items.iter().map(part).collect(), ']'),
            Value::Object(map) => (
                '{',
                map.iter()
                    .map(|(key, value)| format!("{}: {}", Value::from(key.as_str()), part(value)))
                    .collect(),
                '}',
            ),
            scalar => return scalar.to_string(),
        };
        match (&inner, margin) {
            (Some(inner), Some(margin)) => {
                format!("{open}\n{inner}{}\n{margin}{close}", parts.join(&format!(",\n{inner}")))
            }
            _ => format!("{open}{}{close}", parts.join(", ")),
        }
    }
}

fn has_content(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with('#')
}

fn indentation(line: &str) -> &str {
    line.strip_suffix(line.trim_start_matches([' ', '\t'])).unwrap_or_default()
}

/// Whether a value is written on one line.
fn is_flat(value: &Value) -> bool {
    !yaml::items(value).any(Value::is_object)
}

fn inline(value: &Value, in_brackets: bool) -> String {
    match value {
        // Some readers would take a bare timestamp for a date.
        Value::String(text) if text.starts_with(|c: char| c.is_ascii_digit()) => {
            yaml::scalar_text(text, true)
        }
        Value::String(text) => yaml::scalar_text(text, in_brackets),
        other => yaml::flow(other),
    }
}

/// What follows the colon of a YAML key that stands after `margin`. Values are ours, so nest little.
fn block(value: &Value, margin: &str) -> String {
    let inner = format!("{margin}  ");
    match value {
        Value::Object(map) => format!("\n{inner}{}", pairs(map, &inner)),
        Value::Array(items) if !is_flat(value) => items.iter().map(|item| dashed(item, &inner)).collect(),
        flat => format!(" {}", inline(flat, false)),
    }
}

fn pairs(map: &Map, margin: &str) -> String {
    let pairs: Vec<_> = map.iter().map(|(key, value)| format!("{key}:{}", block(value, margin))).collect();
    pairs.join(&format!("\n{margin}"))
}

fn dashed(item: &Value, margin: &str) -> String {
    let text = item.as_object().map_or_else(|| inline(item, false), |map| pairs(map, &format!("{margin}  ")));
    format!("\n{margin}- {text}")
}
