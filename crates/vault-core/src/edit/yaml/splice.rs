//! Turns an editor's trace into replacements that follow the style of the text around them.
//!
//! Nothing here is trusted, since [`Editor::finish`] reads the result back. `None` means that the text is not
//! laid out as expected. It descends only along the paths that were edited.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::source::{Source, documents};
use super::{Change, Editor, Key, Trace, parts_of};
use crate::base::order::Order;
use crate::base::text::lines::{line_break, line_end, line_start, lines_from, next_line};
use crate::base::text::{Span, slice};
use crate::base::yaml::outline::{Collection, Entry, Style, collection};
use crate::base::yaml::{self, Layout, restyled, scalar_text};
use crate::edit::Replacement;

struct Splicer<'t> {
    text: &'t str,
    layout: Layout,
    is_json: bool,
    /// In frontmatter, what is new within brackets never takes more lines than it must.
    is_compact: bool,
    line_break: &'static str,
    /// One level of indentation in JSON.
    step: &'t str,
    replacements: Vec<Replacement>,
}

/// A value before and after the edits.
#[derive(Clone, Copy)]
struct Node<'e> {
    old: &'e Value,
    new: &'e Value,
    trace: &'e Trace,
}

/// What a key or an item stands in.
#[derive(Clone, Copy)]
struct Within {
    is_list: bool,
    is_flow: bool,
}

pub(super) fn replacements(editor: &Editor<'_>) -> Option<Vec<Replacement>> {
    let Editor { text, source, layout, is_json, .. } = *editor;
    let mut splicer = Splicer {
        text,
        layout,
        is_json,
        is_compact: matches!(source, Source::Frontmatter(_)),
        line_break: line_break(text),
        step: text.lines().map(indentation).find(|indent| !indent.is_empty()).unwrap_or("  "),
        replacements: Vec::new(),
    };
    let root = Node { old: &editor.old, new: &editor.new, trace: &editor.trace };
    match source {
        Source::Stream { .. } => splicer.stream(root)?,
        _ => splicer.document(source.span(text), root, true)?,
    }
    // The sort is stable: of two insertions at one place, the inner was made first.
    splicer.replacements.order_by_key(|replacement| (replacement.span.start, replacement.span.end));
    Some(splicer.replacements)
}

/// The key or item at `path` in the unedited text.
pub(super) fn locate(editor: &Editor<'_>, path: &[Key<'_>]) -> Option<Entry> {
    let text = editor.text;
    let (mut span, path) = match (editor.source, path) {
        (Source::Stream { .. }, [Key::Index(index), rest @ ..]) => {
            (documents(text).into_iter().nth(*index)?, rest)
        }
        (source, _) => (source.span(text), path),
    };
    let mut found = None;
    for key in path {
        let mut entries = collection(text, span, matches!(key, Key::Index(_))).entries.into_iter();
        let entry = match *key {
            Key::Name(name) => entries.find(|entry| entry.key.text(text) == name)?,
            Key::Index(index) => entries.nth(index)?,
        };
        span = entry.value.clone();
        found = Some(entry);
    }
    found
}

/// See [`Editor::written`].
pub(super) fn written(text: &str, entry: &Entry) -> Option<String> {
    if entry.key.brackets > 0 {
        return None;
    }
    let column = margin_at(text, entry.key.span.start).len();
    let whole = slice(text, &(after_mark(text, entry)..line_end(text, entry.value.end)));
    let mut lines = Vec::new();
    for line in lines_from(whole, 0) {
        let cut = if line.start == 0 { 0 } else { indentation(slice(whole, &line)).len().min(column) };
        lines.push(slice(whole, &(line.start + cut..line.end)));
    }
    Some(lines.join("\n"))
}

impl<'t> Splicer<'t> {
    fn stream(&mut self, root: Node<'_>) -> Option<()> {
        let spans = documents(self.text);
        for (trace, (_, new)) in root.trace.parts.iter().flatten().zip(parts_of(root.new)) {
            if let Some(origin) = trace.origin {
                let node = Node { old: root.old.get(origin)?, new, trace };
                self.document(spans.get(origin)?.clone(), node, false)?;
                continue;
            }
            let document = if self.is_json {
                self.in_brackets(new, Some(""))
            } else {
                self.layout.pairs(new.as_object()?, "")
            };
            self.replacements.push(Replacement::lines(self.text, self.text.len(), &document));
        }
        Some(())
    }

    /// With `is_whole`, a new last key goes at the very end of `span`, below any comments.
    fn document(&mut self, span: Span, node: Node<'_>, is_whole: bool) -> Option<()> {
        if node.trace.parts.is_none() {
            return Some(());
        }
        let found = collection(self.text, span.clone(), node.new.is_array());
        self.parts(&found, node, Some(""), Some(span.end).filter(|_| is_whole && node.new.is_object()))
    }

    /// Edits a map or list part by part. `margin` is that of the line on which it opens, if JSON may take more.
    fn parts(
        &mut self,
        found: &Collection,
        node: Node<'_>,
        margin: Option<&str>,
        end: Option<usize>,
    ) -> Option<()> {
        let Collection { entries, opening } = found;
        let within = Within { is_list: node.new.is_array(), is_flow: opening.is_some() };
        let (old, traces) = (parts_of(node.old), node.trace.parts.as_deref().unwrap_or_default());
        let places = self.places(entries, &old)?;
        let place_of = |trace: &Trace| *places.get(trace.origin?)?;

        let mut stays = vec![true; entries.len()];
        for place in places.iter().flatten() {
            *stays.get_mut(*place)? = false;
        }
        for place in traces.iter().filter_map(place_of) {
            *stays.get_mut(place)? = true;
        }
        match opening {
            Some(_) => self.cut_from_brackets(entries, &stays, within),
            None => self.cut_lines(entries, &stays),
        }

        let first = traces.iter().find_map(place_of).and_then(|place| entries.get(place));
        if let (Some(opening), None) = (opening, first) {
            self.fill(*opening, node.new, margin);
            return Some(());
        }
        let last_old = traces.iter().rposition(|trace| trace.origin.is_some());
        let mut previous = None;
        for (number, (trace, (key, new))) in traces.iter().zip(parts_of(node.new)).enumerate() {
            if let Some(origin) = trace.origin {
                let Some(entry) = place_of(trace).and_then(|place| entries.get(place)) else { continue };
                let (old_key, old) = *old.get(origin)?;
                if let Some(key) = key.filter(|_| key != old_key) {
                    self.push(entry.key.span.clone(), &restyled(key, entry.key.style, within.is_flow));
                }
                self.value(entry, within, Node { old, new, trace })?;
                previous = Some(entry);
            } else if let Some(end) = end.filter(|_| !within.is_flow && last_old < Some(number)) {
                let margin = entries.first().map(|first| margin_at(self.text, first.key.span.start));
                let margin = margin.unwrap_or_default();
                self.push_line(end, &format!("{margin}{}", self.block_part(key, new, trace, &margin)));
            } else {
                self.add(previous.or(first)?, previous.is_some(), within, (key, new), trace);
            }
        }
        Some(())
    }

    /// For each old part, the number of its entry in the text.
    fn places(&self, entries: &[Entry], old: &[(Option<&str>, &Value)]) -> Option<Vec<Option<usize>>> {
        if old.iter().any(|(key, _)| key.is_none()) {
            return (entries.len() == old.len()).then(|| (0..old.len()).map(Some).collect());
        }
        let mut by_key = FxHashMap::default();
        for (place, entry) in entries.iter().enumerate() {
            by_key.entry(entry.key.text(self.text)).or_insert(place);
        }
        Some(old.iter().map(|(key, _)| by_key.get((*key)?).copied()).collect())
    }

    fn value(&mut self, entry: &Entry, within: Within, node: Node<'_>) -> Option<()> {
        if node.trace.change != Change::None {
            self.replace(entry, within, node.new, &node.trace.change);
            return Some(());
        }
        let Some(traces) = &node.trace.parts else { return Some(()) };
        let found = collection(self.text, entry.value.clone(), node.new.is_array());
        let is_in_place = match found.opening {
            // An alias, for one, has no parts of its own.
            None if within.is_flow || found.entries.is_empty() => false,
            Some(opening) if found.entries.is_empty() => {
                let holds_comment = slice(self.text, &(opening..entry.value.end)).contains('#');
                within.is_flow || holds_comment || self.layout.with_brackets().lines(node.new, "").is_none()
            }
            _ => traces.iter().any(|trace| trace.origin.is_some()),
        };
        if is_in_place {
            return self.parts(&found, node, self.own_line(start_of(entry, within)), None);
        }
        if node.old != node.new {
            self.replace(entry, within, node.new, &Change::Replaced);
        }
        Some(())
    }

    fn replace(&mut self, entry: &Entry, within: Within, value: &Value, change: &Change) {
        let (text, span) = (self.text, entry.value.clone());
        let lone = entry.scalars.first().filter(|scalar| scalar.span == span && scalar.style != Style::Plain);
        let inline = match (value, lone, change) {
            _ if self.is_json && within.is_flow => {
                self.in_brackets(value, self.own_line(start_of(entry, within)))
            }
            (_, _, Change::Spelled(written))
                if !within.is_flow && !written.trim().is_empty() && !written.contains(['\n', '#']) =>
            {
                written.trim().to_owned()
            }
            (Value::String(string), Some(scalar), _) => restyled(string, scalar.style, within.is_flow),
            _ => self.layout.inline(value, within.is_flow),
        };
        if within.is_flow {
            return self.push(span.clone(), &format!("{}{inline}", if span.is_empty() { " " } else { "" }));
        }
        let (mark_end, first_line_end) = (after_mark(text, entry), line_end(text, entry.key.span.end));
        let (starts_below, below) = (span.start > first_line_end, first_line_end..line_end(text, span.end));
        if within.is_list && value.is_object() {
            let item = self.layout.item(value, &margin_at(text, entry.key.span.start));
            self.push(mark_end..span.end, &format!(" {item}"));
        } else if let Some(lines) = self.lines_below(entry, value, change).filter(|_| !within.is_list) {
            // A comment beside the key stays there.
            if !starts_below {
                self.push(mark_end..span.end.min(first_line_end), "");
            }
            self.push(below, &lines);
        } else if !span.is_empty() && !starts_below {
            self.push(span, &inline);
        } else {
            let is_bare = slice(text, &(mark_end..first_line_end)).trim().is_empty();
            self.push(mark_end..if is_bare { first_line_end } else { mark_end }, &format!(" {inline}"));
            self.push(below, "");
        }
    }

    /// The lines that a key's new value takes below it, if any. A list keeps its dashes, or its brackets.
    fn lines_below(&self, entry: &Entry, value: &Value, change: &Change) -> Option<String> {
        let (written, margin) = (slice(self.text, &entry.value), margin_at(self.text, entry.key.span.start));
        let first_line_end = line_end(self.text, entry.key.span.end);
        let dashed = |margin: &str, items: &[Value]| -> String {
            items.iter().map(|item| format!("\n{margin}- {}", self.layout.item(item, margin))).collect()
        };
        match value.as_array().map(Vec::as_slice) {
            Some([_, more @ ..]) if *change == Change::Widened && entry.value.end <= first_line_end => {
                Some(format!("\n{margin}  - {written}{}", dashed(&format!("{margin}  "), more)))
            }
            Some(items @ [_, ..]) if entry.value.start > first_line_end && written.starts_with('-') => {
                Some(dashed(&margin_at(self.text, entry.value.start), items))
            }
            _ if written.starts_with('[') => self.layout.with_brackets().lines(value, &margin),
            _ => self.layout.lines(value, &margin),
        }
    }

    /// Adds a key or item after `beside` if it can, since that parts no comment from what it explains.
    fn add(
        &mut self,
        beside: &Entry,
        follows: bool,
        within: Within,
        (key, value): (Option<&str>, &Value),
        trace: &Trace,
    ) {
        let (start, end) = (start_of(beside, within), beside.value.end);
        if within.is_flow {
            let margin = self.own_line(start).filter(|_| !(self.is_compact && within.is_list));
            let gap = margin.map_or(" ".to_owned(), |margin| format!("\n{margin}"));
            let part = self.flow_part(key, value, margin);
            if follows {
                self.push(end..end, &format!(",{gap}{part}"))
            } else {
                self.push(start..start, &format!("{part},{gap}"))
            }
        } else {
            let (margin, end) = (margin_at(self.text, start), line_end(self.text, end));
            let part = self.block_part(key, value, trace, &margin);
            if follows {
                self.push(end..end, &format!("\n{margin}{part}"))
            } else {
                self.push(start..start, &format!("{part}\n{margin}"))
            }
        }
    }

    /// Writes all of `value` between brackets that hold nothing else.
    fn fill(&mut self, opening: usize, value: &Value, margin: Option<&str>) {
        let (whole, rest) =
            (self.bracketed(value, margin), slice(self.text, &(opening + 1..self.text.len())));
        let inner = slice(&whole, &(1..whole.len().saturating_sub(1)));
        let blanks = if inner.contains('\n') { rest.len() - rest.trim_start().len() } else { 0 };
        self.push(opening + 1..opening + 1 + blanks, inner);
    }

    fn cut_lines(&mut self, entries: &[Entry], stays: &[bool]) {
        for (number, (entry, _)) in entries.iter().zip(stays).enumerate().filter(|(_, (_, stays))| !**stays) {
            let (start, end) = (entry.key.span.start, line_end(self.text, entry.value.end));
            let before = slice(self.text, &(line_start(self.text, start)..start));
            if !before.contains('-') {
                self.push(start - before.len()..next_line(self.text, end), "");
                continue;
            }
            // It shares its line with the dash of the item that it is in. The next one moves up, if it can.
            let next = entries.get(number + 1).filter(|_| stays.get(number + 1) == Some(&true));
            let next = next
                .map(|next| next.key.span.start)
                .filter(|next| slice(self.text, &(end..*next)).trim().is_empty());
            self.push(
                next.map_or(start - (before.len() - before.trim_end().len())..end, |next| start..next),
                "",
            );
        }
    }

    fn cut_from_brackets(&mut self, entries: &[Entry], stays: &[bool], within: Within) {
        let gap_before = |number: usize| {
            Some(entries.get(number.checked_sub(1)?)?.value.end..start_of(entries.get(number)?, within))
        };
        let has_comments =
            (1..entries.len()).filter_map(gap_before).any(|gap| slice(self.text, &gap).contains('#'));
        let last_kept = stays.iter().rposition(|stays| *stays);
        for (number, (entry, _)) in entries.iter().zip(stays).enumerate().filter(|(_, (_, stays))| !**stays) {
            let (start, end) = (start_of(entry, within), entry.value.end);
            let span = if has_comments || last_kept.is_none() {
                self.with_comma(start..end)
            } else if Some(number) < last_kept {
                start..gap_before(number + 1).map_or(end, |gap| gap.end)
            } else {
                gap_before(number).map_or(start, |gap| gap.start)..end
            };
            self.push(span, "");
        }
    }

    /// A part in brackets with the comma after it, or its whole lines if it has them to itself.
    fn with_comma(&self, part: Span) -> Span {
        let rest = slice(self.text, &(part.end..self.text.len()));
        let rest = rest.trim_start().strip_prefix(',').unwrap_or(rest);
        let end = self.text.len() - rest.len();
        match self.own_line(part.start) {
            Some(margin) if rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r', '#']) => {
                part.start - margin.len()..next_line(self.text, end)
            }
            _ => part.start..end,
        }
    }

    /// `key: value` or `- item`, to stand after `margin`.
    fn block_part(&self, key: Option<&str>, value: &Value, trace: &Trace, margin: &str) -> String {
        match (key, &trace.change) {
            (None, _) => format!("- {}", self.layout.item(value, margin)),
            (Some(key), Change::Spelled(written)) => {
                format!("{}:{}", scalar_text(key, false), written.replace('\n', &format!("\n{margin}")))
            }
            (Some(key), _) if value.is_null() => format!("{}:", scalar_text(key, false)),
            (Some(key), _) => self.layout.pair(key, value, margin),
        }
    }

    fn flow_part(&self, key: Option<&str>, value: &Value, margin: Option<&str>) -> String {
        let value = self.in_brackets(value, margin);
        match key {
            Some(key) if self.is_json => format!("{}: {value}", Value::from(key)),
            Some(key) => format!("{}: {value}", scalar_text(key, true)),
            None => value,
        }
    }

    /// A value within brackets.
    fn in_brackets(&self, value: &Value, margin: Option<&str>) -> String {
        match value {
            _ if !self.is_json => self.layout.inline(value, true),
            Value::Array(_) | Value::Object(_) if !self.is_compact => self.bracketed(value, margin),
            _ => value.to_string(),
        }
    }

    /// A list in brackets or a map in braces. In a JSON file, one with a `margin` and a map in it takes several lines.
    fn bracketed(&self, value: &Value, margin: Option<&str>) -> String {
        let (open, close) = if value.is_array() { ('[', ']') } else { ('{', '}') };
        let parts = parts_of(value);
        let is_tall =
            self.is_json && !self.is_compact && !parts.is_empty() && yaml::items(value).any(Value::is_object);
        let inner = margin.filter(|_| is_tall).map(|margin| format!("{margin}{}", self.step));
        let parts: Vec<_> =
            parts.into_iter().map(|(key, value)| self.flow_part(key, value, inner.as_deref())).collect();
        match (inner, margin) {
            (Some(inner), Some(margin)) => {
                format!("{open}\n{inner}{}\n{margin}{close}", parts.join(&format!(",\n{inner}")))
            }
            _ => format!("{open}{}{close}", parts.join(", ")),
        }
    }

    /// The indentation of what stands at `at`, if that starts a line.
    fn own_line(&self, at: usize) -> Option<&'t str> {
        let before = slice(self.text, &(0..at));
        let rest = before.trim_end_matches([' ', '\t']);
        before.strip_prefix(rest).filter(|_| rest.ends_with(['\n', '\r']))
    }

    /// Adds a line at the start of a line, or at the end of a text whose last line may be open.
    fn push_line(&mut self, at: usize, line: &str) {
        let is_closed = line_start(self.text, at) == at
            || self
                .replacements
                .last()
                .is_some_and(|last| last.span == (at..at) && last.text.ends_with(self.line_break));
        self.push(at..at, &format!("{}{line}\n", if is_closed { "" } else { "\n" }));
    }

    fn push(&mut self, span: Span, text: &str) {
        if !span.is_empty() || !text.is_empty() {
            self.replacements.push(Replacement::new(span, text.replace('\n', self.line_break)));
        }
    }
}

fn start_of(entry: &Entry, within: Within) -> usize {
    if within.is_list && within.is_flow { entry.value.start } else { entry.key.span.start }
}

/// Just after a key's colon, or an item's dash.
fn after_mark(text: &str, entry: &Entry) -> usize {
    let rest = slice(text, &(entry.key.span.end..entry.value.start));
    entry.value.start - rest.trim_start().strip_prefix(':').unwrap_or(rest).len()
}

fn indentation(line: &str) -> &str {
    line.strip_suffix(line.trim_start_matches([' ', '\t'])).unwrap_or_default()
}

/// Blanks that reach the column of the key or dash at `at`.
fn margin_at(text: &str, at: usize) -> String {
    slice(text, &(line_start(text, at)..at)).replace('-', " ")
}
