//! The `read_note` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Operation, Result, Vault};

/// Read one note: its frontmatter as data, and its body as text.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadNote {
    /// A path, a name or a `[[link]]`.
    pub file: String,
}

/// What a note says.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteContent {
    /// Its path.
    pub path: String,
    /// Its properties, in the order written.
    pub frontmatter: serde_json::Map<String, serde_json::Value>,
    /// The text after the frontmatter. If that is invalid, the whole text, so that none of it is hidden.
    pub body: String,
    /// Whether it starts with a frontmatter block.
    pub has_frontmatter: bool,
    /// Why the frontmatter is invalid, if it is.
    pub problem: Option<String>,
    /// Whether `[REDACTED]` stands for a secret here, so that this text must not be written back.
    pub redacted: bool,
}

impl Operation for ReadNote {
    const NAME: &'static str = "read_note";
    type Output = NoteContent;

    fn run(&self, vault: &Vault) -> Result<NoteContent> {
        let note = vault.note(&self.file)?;
        let document = vault.editable(note.path())?;
        let (text, frontmatter) = (document.text.as_str(), document.frontmatter());
        let redacted = note.redacted();
        let problem = frontmatter.problem.as_ref().map(|problem| redacted.redact(&problem.describe(text)));
        let start = if problem.is_some() { 0 } else { document.body_start() };
        Ok(NoteContent {
            path: note.path().to_owned(),
            frontmatter: redacted.properties(),
            body: redacted.part(start..text.len()),
            has_frontmatter: frontmatter.block.is_some(),
            problem,
            redacted: redacted.text() != text,
        })
    }
}
