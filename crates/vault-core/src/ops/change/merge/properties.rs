//! The properties of two notes that become one.

use serde_json::Value;

use crate::base::text::fold::fold;
use crate::base::text::phrase::{as_code, as_markdown_text};
use crate::base::text::{Span, collapse_whitespace};
use crate::base::yaml;
use crate::config::Addressing;
use crate::edit::Replacement;
use crate::edit::yaml::{Editor, Key};
use crate::note::wikilink;
use crate::vault::Note;
use crate::{ErrorKind, Result};

/// Those that Obsidian takes for lists, even if they are written as one value.
const LISTS: [&str; 3] = ["tags", "aliases", "cssclasses"];

pub(super) struct United {
    /// In the note that stays.
    pub(super) replacements: Vec<Replacement>,
    /// The keys that keep their value there, each with the other note's as Markdown.
    pub(super) conflicts: Vec<(String, String)>,
}

impl United {
    /// Empty if there is no conflict.
    pub(super) fn callout(&self, going: Note<'_>) -> String {
        if self.conflicts.is_empty() {
            return String::new();
        }
        let lines =
            self.conflicts.iter().map(|(key, value)| format!("> - {}: {value}\n", as_markdown_text(key)));
        format!(
            "> [!note] Other values, from {}\n{}\n",
            as_markdown_text(going.name()),
            lines.collect::<String>()
        )
    }
}

pub(super) fn united(going: Note<'_>, staying: Note<'_>) -> Result<United> {
    let refuse = |note: Note<'_>, cause: String| {
        ErrorKind::InvalidNote.because(format!("cannot merge the properties of `{}`: {cause}", note.path()))
    };
    let source = Editor::frontmatter(going.document()).map_err(|cause| refuse(going, cause))?;
    let editor = Editor::frontmatter(staying.vault().editable(staying.path())?);
    let editor = editor.map_err(|cause| refuse(staying, cause))?;
    let merger = Merger { going, staying, source, editor, conflicts: Vec::new() };
    merger.run().map_err(|cause| refuse(staying, cause))
}

struct Merger<'m> {
    going: Note<'m>,
    staying: Note<'m>,
    source: Editor<'m>,
    editor: Editor<'m>,
    conflicts: Vec<(String, String)>,
}

impl Merger<'_> {
    fn run(mut self) -> Result<United, String> {
        let fields = &self.staying.vault().config().fields;
        let is_among = |keys: &[String], key: &str| keys.iter().any(|other| other.eq_ignore_ascii_case(key));
        for (key, value) in self.going.properties().iter().filter(|(_, value)| !yaml::is_blank(value)) {
            let (own_key, own) = yaml::entry(self.staying.properties(), key).unwrap_or((key, &Value::Null));
            let is_list =
                LISTS.iter().any(|list| list.eq_ignore_ascii_case(key)) || value.is_array() || own.is_array();
            if own == value || is_among(&fields.title, key) {
                continue;
            }
            if yaml::is_blank(own) && !is_among(&fields.id, key) {
                self.copy(key, own_key, value)?;
            } else if is_list
                && !own.is_object()
                && !value.is_object()
                && !self.is_unquoted_link(key, own_key)
            {
                let items =
                    yaml::items(value).enumerate().map(|(index, item)| self.as_written(key, index, item));
                self.add(own_key, items.collect())?;
            } else {
                self.conflicts.push((key.clone(), self.as_markdown(key, value)));
            }
        }
        let own_names = [self.staying.name().to_owned(), self.staying.title()];
        let mut names = vec![self.going.name().to_owned(), self.going.title()];
        // Other apps make no use of an alias, and mdBook would print it.
        let has_aliases = self.staying.document().dialect().follows_obsidian()
            && self.staying.site().is_none_or(|site| site.addressing == Addressing::Slug);
        names.retain(|name| has_aliases && own_names.iter().all(|own| fold(own) != fold(name)));
        let spelled =
            [self.staying, self.going].into_iter().find_map(|note| yaml::entry(note.properties(), "aliases"));
        self.add(spelled.map_or("aliases", |(key, _)| key), names.into_iter().map(Value::from).collect())?;
        Ok(United { replacements: self.editor.finish()?.replacements, conflicts: self.conflicts })
    }

    /// With its own spelling and comments, where that reads the same by itself.
    fn copy(&mut self, key: &str, own_key: &str, value: &Value) -> Result<(), String> {
        let at = [Key::Name(own_key)];
        let written =
            self.source.written(&[Key::Name(key)]).filter(|written| !written.trim_start().starts_with('&'));
        let is_copied = written.is_some_and(|written| self.editor.set_written(&at, &written).is_ok());
        if is_copied && self.editor.get(&at) == Some(value) {
            Ok(())
        } else {
            self.editor.set(&at, value.clone())
        }
    }

    fn add(&mut self, key: &str, mut items: Vec<Value>) -> Result<(), String> {
        let identity = |item: &Value| match yaml::text_of(item) {
            Some(text) if LISTS.contains(&&*key.to_lowercase()) => {
                fold(text.trim_start_matches('#')).into_owned()
            }
            text => text.map_or_else(|| item.to_string(), Into::into),
        };
        let present = self.editor.get(&[Key::Name(key)]).into_iter().flat_map(yaml::items);
        let mut seen: rustc_hash::FxHashSet<_> = present.map(identity).collect();
        items.retain(|item| seen.insert(identity(item)));
        self.editor.append(&[Key::Name(key)], items)
    }

    /// YAML reads `[[A]]` as a list within a list, which is none to add to.
    fn is_unquoted_link(&self, key: &str, own_key: &str) -> bool {
        let is_link = |note: Note<'_>, key: &str| wikilink::inner(note.slice(note.value_span(key))).is_some();
        is_link(self.going, key) || is_link(self.staying, own_key)
    }

    /// A number such as `3.10` would lose its spelling, so it goes as text.
    fn as_written(&self, key: &str, index: usize, item: &Value) -> Value {
        let span = self.source.span_of(&[Key::Name(key), Key::Index(index)]).filter(|_| item.is_number());
        let written = span.map(|span: Span| self.going.slice(span));
        written
            .filter(|written| Some(*written) != yaml::text_of(item).as_deref())
            .map_or(item.clone(), Value::from)
    }

    /// A link stays one. Anything else stays text.
    fn as_markdown(&self, key: &str, value: &Value) -> String {
        let written = collapse_whitespace(self.going.slice(self.going.value_span(key)));
        match value.as_str().map(collapse_whitespace) {
            Some(text) if wikilink::inner(&text).is_some() => text,
            Some(text) => as_code(&text),
            None if wikilink::inner(&written).is_some() => written,
            None if value.is_object() || value.is_array() => as_code(&yaml::flow(value)),
            None => as_code(&written),
        }
    }
}
