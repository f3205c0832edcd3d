//! The note model and drafts, taking and giving JSON, for the Python and JavaScript packages.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::catalogue::{Call, Entry, from_json};
use crate::base::yaml::Map;
use crate::edit::{Replacement, Strays};
use crate::{Draft, ErrorKind, Note, Planned, Result, Vault};

/// What is read of a note at once.
#[derive(Serialize, JsonSchema)]
struct NoteData<'v> {
    /// From the vault's root, with `/`.
    path: &'v str,
    /// The name that links use: the file's name without `.md`.
    name: &'v str,
    /// The title property, or else the name.
    title: String,
    /// The description or summary property.
    description: Option<String>,
    /// Those of the `tags` property and then of the body, without `#`.
    tags: Vec<String>,
    /// The values of the `aliases` property.
    aliases: Vec<String>,
    /// The frontmatter, in the order written.
    properties: &'v Map,
    /// The whole text. Secrets are not redacted.
    text: &'v str,
    /// The text after the frontmatter.
    body: &'v str,
}

/// The note that `name` stands for.
pub fn note(vault: &Vault, name: &str) -> Result<Value> {
    let note = vault.note(name)?;
    Ok(json!(NoteData {
        path: note.path(),
        name: note.name(),
        title: note.title(),
        description: note.description(),
        tags: note.tags(),
        aliases: note.aliases(),
        properties: note.properties(),
        text: note.text(),
        body: note.body(),
    }))
}

/// One part of the model of a note that was read earlier. It fits `text`, whatever has become of the file.
pub fn note_part(vault: &Vault, path: &str, text: &str, part: &str) -> Result<Value> {
    if let Some(note) = vault.file_at(path).filter(|note| note.text() == text) {
        return part_of(note, part);
    }
    let mut as_read = vault.clone();
    as_read.set_file(path, text, None)?;
    part_of(as_read.note(path)?, part)
}

fn part_of(note: Note<'_>, part: &str) -> Result<Value> {
    Ok(match part {
        "links" => json!(note.links()),
        "backlinks" => note.backlinks().map(Note::path).collect(),
        "headings" => json!(note.headings()),
        "sections" => json!(note.sections()),
        "blocks" => json!(note.blocks()),
        "tasks" => json!(note.tasks()),
        "typed_properties" => json!(note.typed_properties()),
        "created" => note.created().map(|moment| moment.to_string()).into(),
        "modified" => note.modified().map(|moment| moment.to_string()).into(),
        _ => match part.strip_prefix("property:") {
            Some(key) => json!(note.property(key)),
            None => return Err(ErrorKind::InvalidArgument.because(format!("a note has no `{part}`"))),
        },
    })
}

/// The JSON Schemas from which the packages' types and methods are written.
#[cfg(feature = "answer-schemas")]
pub fn schemas() -> Value {
    use super::catalogue::entries;
    use crate::model::{NoteBlock, NoteHeading, NoteLink, NoteProperty, NoteSection, NoteTask};
    use crate::{Plan, Step};

    let describe = |entry: &Entry| {
        json!({
            "name": entry.name(),
            "changes": matches!(entry.call(), Call::Change(_)),
            "acts": matches!(entry.call(), Call::Act(_)),
            "request": entry.request_schema(),
            "answer": entry.answer_schema(),
        })
    };
    json!({
        "operations": entries().iter().map(describe).collect::<Value>(),
        "plan": output_schema::<Plan>(),
        "step": output_schema::<Step>(),
        "note": output_schema::<NoteData<'_>>(),
        "note_parts": [
            output_schema::<NoteLink>(),
            output_schema::<NoteProperty>(),
            output_schema::<NoteHeading>(),
            output_schema::<NoteSection>(),
            output_schema::<NoteBlock>(),
            output_schema::<NoteTask>(),
        ],
    })
}

#[cfg(feature = "answer-schemas")]
fn output_schema<T: JsonSchema>() -> Value {
    let settings = schemars::generate::SchemaSettings::default().for_serialize();
    settings.into_generator().into_root_schema_for::<T>().to_value()
}

#[derive(Deserialize)]
struct DraftRequest {
    title: String,
    /// The text that each note had when its ranges were taken.
    texts: BTreeMap<String, String>,
    steps: Vec<DraftStep>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum DraftStep {
    /// A path, and for each edit its start and end in bytes and its text.
    Replace(String, Vec<(usize, usize, String)>),
    /// A path and its text.
    CreateFile(String, String),
    /// An operation's name and its request.
    Add(String, Value),
}

/// The plan that a binding's recorded calls to a [`Draft`] make. `find` looks up an operation.
pub fn draft(vault: &Vault, request: Value, find: fn(&str) -> Result<Entry>) -> Result<Planned<Value>> {
    let DraftRequest { title, texts, steps } = from_json("draft", request)?;
    let mut draft = Draft::new(vault);
    for step in steps {
        match step {
            DraftStep::Replace(path, edits) => {
                let note = vault
                    .file_at(&path)
                    .filter(|note| texts.get(&path).is_some_and(|text| text == note.text()));
                let edits = edits.into_iter().map(|(start, end, text)| Replacement::new(start..end, text));
                draft.replace_in(
                    note.ok_or_else(|| super::inspect::part::outdated(&path))?,
                    edits.collect(),
                )?;
            }
            DraftStep::CreateFile(path, text) => draft.create_file(&path, &text)?,
            DraftStep::Add(name, request) => {
                let Call::Change(plan) = find(&name)?.call() else {
                    return Err(ErrorKind::InvalidArgument.because(format!("`{name}` yields no plan")));
                };
                draft.keep_links(Strays::RepairOrReport)?;
                let planned = plan(draft.vault(), request)?;
                draft.add_plan(&planned.plan)?;
            }
        }
    }
    Ok(Planned::new(draft.plan(&title)?, json!({})))
}
