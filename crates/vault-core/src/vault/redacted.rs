//! A note as it may be shown. Whatever an operation quotes from a note comes from here.

use std::sync::OnceLock;

use serde_json::Value;

use super::Note;
use crate::base::text::Span;
use crate::base::yaml::Map;
use crate::config::secrets::Redactor;
use crate::note::Document;

/// A note with its secrets hidden. It is searched for them once, when something is first asked for.
pub(crate) struct Redacted<'v> {
    note: Note<'v>,
    is_readable: bool,
    redactor: OnceLock<Redactor<'v>>,
}

impl<'v> Note<'v> {
    pub(crate) fn redacted(self) -> Redacted<'v> {
        Redacted { note: self, is_readable: false, redactor: OnceLock::new() }
    }

    /// The same, where spans are of the `readable` document, which differs for a canvas.
    pub(crate) fn redacted_readable(self) -> Redacted<'v> {
        Redacted { is_readable: true, ..self.redacted() }
    }
}

impl<'v> Redacted<'v> {
    fn document(&self) -> &'v Document {
        if self.is_readable { self.note.document().readable() } else { self.note.document() }
    }

    fn source(&self) -> &'v str {
        &self.document().text
    }

    /// Reads the document with blanks in place of its secrets. A search that found one would confirm a guess at it.
    pub(crate) fn with_blanks<T>(&self, read: impl FnOnce(&Document) -> T) -> T {
        match self.redactor().blanked() {
            Some(text) => read(&self.document().with_text(text)),
            None => read(self.document()),
        }
    }

    fn redactor(&self) -> &Redactor<'v> {
        self.redactor.get_or_init(|| self.note.vault().config().secrets.redactor(self.source()))
    }

    pub(crate) fn title(&self) -> String {
        self.redact(&self.note.title())
    }

    pub(crate) fn description(&self) -> Option<String> {
        self.note.description().map(|text| self.redact(&text))
    }

    pub(crate) fn aliases(&self) -> Vec<String> {
        self.note.aliases().iter().map(|alias| self.redact(alias)).collect()
    }

    pub(crate) fn tags(&self) -> Vec<String> {
        self.note.tags().iter().map(|tag| self.redact(tag)).collect()
    }

    pub(crate) fn properties(&self) -> Map {
        self.redactor().map(self.note.properties())
    }

    /// The first of `keys` that has a value.
    pub(crate) fn text_field(&self, keys: &[&str]) -> Option<String> {
        self.note.text_field(keys).map(|text| self.redact(&text))
    }

    pub(crate) fn text(&self) -> String {
        self.part(0..self.source().len())
    }

    /// A part of the text.
    pub(crate) fn part(&self, span: Span) -> String {
        self.redactor().part(span)
    }

    /// Something that may quote the note, such as a message about it.
    pub(crate) fn redact(&self, quoting: &str) -> String {
        self.redactor().redact(quoting)
    }

    /// A value that was read from the note.
    pub(crate) fn value(&self, value: &Value) -> Value {
        self.redactor().value(value)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::catalogue::{self, Call};
    use crate::testing::vault_of;

    #[test]
    fn no_operation_that_reads_shows_a_secret() {
        let token = format!("ghp_{}", "a1B2c3D4".repeat(5));
        let leaky = "---\ntitle: pond T\naliases: [T]\ntags: [T]\ndescription: pond T\ntype: T\nstatus: T\nT: {T: T}\n---\n\
                     # Pond T\n\nA pond is not T deep. #T [[T]] [[b#T]] [[b|T]]\n"
            .replace('T', &token);
        let vault =
            vault_of([("n.md", leaky.as_str()), ("b.md", "The pond is deep. [[n]]"), ("c.md", "pond")]);
        let requests = [
            json!({}),
            json!({"note": "n"}),
            json!({"note": "c"}),
            json!({"file": "n"}),
            json!({"query": "pond"}),
            json!({"text": "pond"}),
            json!({"topic": "pond"}),
            json!({"mode": "full"}),
        ];
        let mut answered = Vec::new();
        for entry in catalogue::entries() {
            let Call::Read(run) = entry.call() else { continue };
            for answer in requests.iter().filter_map(|request| run(&vault, request.clone()).ok()) {
                let answer = answer.to_string();
                assert!(!answer.to_lowercase().contains("a1b2c3d4"), "{}: {answer}", entry.name());
                answered.push(entry.name());
            }
        }
        for name in ["show", "links", "read_note", "search", "query", "check", "schema_infer"] {
            assert!(answered.contains(&name), "{name}");
        }
    }
}
