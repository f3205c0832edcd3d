//! The `set` and `unset` operations.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::review::{EditDetails, one_line};
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::{path, phrase};
use crate::base::yaml;
use crate::config::Role;
use crate::config::schema::FieldType;
use crate::edit::{Draft, PropertyEdit};
use crate::rules::{Rule, invalid_value, missing_field, missing_frontmatter, unknown_field};
use crate::vault::Note;
use crate::{Change, Diagnostic, ErrorKind, Planned, Result, Severity, Vault};

/// Set a property, or add to or remove from a list, and change no other byte.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SetProperty {
    /// A note, or a folder of them.
    pub note: String,
    /// The property. One that differs only in letter case is the same.
    pub key: String,
    /// Any value. Text is quoted as needed, so that it reads back as given.
    pub value: Value,
    /// What to do with the value.
    #[serde(default)]
    pub action: SetAction,
    /// More notes and folders to change in the same way.
    #[serde(default)]
    pub also: Vec<String>,
    /// Write a value that the note's schema or life cycle forbids.
    #[serde(default)]
    pub force: bool,
}

/// What `set` does with its value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SetAction {
    /// Make it the property's value.
    #[default]
    Replace,
    /// Append it, or each of its items, to the list, unless it is there.
    Add,
    /// Take it, or each of its items, out of the list.
    Remove,
}

/// Remove a property, and change no other byte.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct UnsetProperty {
    /// A note, or a folder of them.
    pub note: String,
    /// The property, in any letter case.
    pub key: String,
    /// More notes and folders to change in the same way.
    pub also: Vec<String>,
    /// Remove a property that the note's schema requires.
    pub force: bool,
}

impl SetProperty {
    /// A request with every other field at its default.
    pub fn new(note: impl Into<String>, key: impl Into<String>, value: impl Into<Value>) -> Self {
        Self { note: note.into(), key: key.into(), value: value.into(), ..Self::default() }
    }
}

impl Change for SetProperty {
    const NAME: &'static str = "set";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let verb = match self.action {
            SetAction::Replace => "set",
            SetAction::Add => "add to",
            SetAction::Remove => "remove from",
        };
        let batch = Batch { verb, note: &self.note, also: &self.also, key: &self.key, force: self.force };
        batch.plan(vault, |note, key| self.edit(note, key))
    }
}

impl SetProperty {
    fn edit(&self, note: Note<'_>, key: &str) -> PropertyEdit {
        let present = std::cell::LazyCell::new(|| written_items(note, key));
        let identity = |text: &str| match key.eq_ignore_ascii_case("tags") {
            true => fold(text.trim_start_matches('#')).into_owned(),
            false => text.to_owned(),
        };
        let places_of = |item: &Value| -> Vec<usize> {
            let wanted = yaml::text_of(item).map(|text| identity(&text));
            let places = |fits: &dyn Fn(usize) -> bool| {
                (0..present.len()).filter(|place| fits(*place)).collect::<Vec<_>>()
            };
            let as_written =
                places(&|place| wanted.is_some() && present[place].1.as_deref().map(identity) == wanted);
            if as_written.is_empty() { places(&|place| present[place].0 == item) } else { as_written }
        };
        let given = yaml::items(&self.value);
        match self.action {
            SetAction::Replace => PropertyEdit::Set(as_schema_types_it(note, key, &self.value)),
            SetAction::Add => {
                PropertyEdit::AddItems(given.filter(|item| places_of(item).is_empty()).cloned().collect())
            }
            SetAction::Remove => PropertyEdit::RemoveAt(given.flat_map(places_of).collect()),
        }
    }
}

/// The items of a property, each scalar with its text. A number's is as written, since `3.10` is not `3.1`.
fn written_items<'v>(note: Note<'v>, key: &str) -> Vec<(&'v Value, Option<String>)> {
    let Some(value) = note.properties().get(key) else { return Vec::new() };
    let scalars =
        note.document().frontmatter().entry(note.text(), key).map(|entry| entry.scalars).unwrap_or_default();
    // The numbers among them come in the same order as those of the list.
    let mut spellings =
        scalars.iter().filter(|scalar| !scalar.is_key).map(|scalar| note.slice(scalar.span.clone()));
    let mut written = |item: &Value| match item {
        Value::Number(_) => {
            let reads_so =
                |text: &&str| yaml::parse(text, yaml::Budget::default()).is_ok_and(|read| read == *item);
            spellings.find(reads_so).map(str::to_owned).or_else(|| Some(item.to_string()))
        }
        _ => yaml::text_of(item).map(Into::into),
    };
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .map(|item| (item, written(item)))
        .collect()
}

/// A command line cannot tell the number 1984 from the title, nor one item from a list of one; a schema can.
fn as_schema_types_it(note: Note<'_>, key: &str, value: &Value) -> Value {
    let schemas = note.schemas();
    let mut types = schemas.iter().filter_map(|(_, schema)| Some(&schema.fields.get(key)?.types));
    let unmet = types.find(|types| !types.iter().any(|kind| kind.accepts(value)));
    match (unmet, yaml::text_of(value)) {
        (Some(types), Some(text)) if types.contains(&FieldType::Text) => text.into(),
        (Some(types), Some(_)) if types.contains(&FieldType::List) => vec![value.clone()].into(),
        _ => value.clone(),
    }
}

impl Change for UnsetProperty {
    const NAME: &'static str = "unset";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let batch =
            Batch { verb: "unset", note: &self.note, also: &self.also, key: &self.key, force: self.force };
        batch.plan(vault, |_, _| PropertyEdit::Remove)
    }
}

/// One property of one note or many.
struct Batch<'r> {
    verb: &'r str,
    note: &'r String,
    also: &'r [String],
    key: &'r str,
    force: bool,
}

impl Batch<'_> {
    fn plan(
        &self,
        vault: &Vault,
        edit: impl Fn(Note<'_>, &str) -> PropertyEdit,
    ) -> Result<Planned<EditDetails>> {
        let key = one_line(self.key, "the key")?;
        let (mut draft, mut paths) = (Draft::new(vault), Vec::new());
        for (note, is_named) in self.notes(vault)? {
            let key = yaml::entry(note.properties(), key).map_or(key, |(spelled, _)| spelled);
            match draft.edit_property(note.path(), key, &edit(note, key)) {
                Ok(()) => paths.push(note.path().to_owned()),
                Err(error) if is_named => return Err(error),
                Err(error) => draft.skip(note.path(), error),
            }
        }
        draft.review_edit(vault, &paths, self.force)?;
        let place = match paths.as_slice() {
            [path] => format!("`{path}`"),
            paths => phrase::count(paths.len(), "note"),
        };
        let plan = draft.finish(format!("{} `{key}` in {place}", self.verb))?;
        match plan.problems.iter().find(|problem| !self.force && breaks_schema(problem, key)) {
            Some(Diagnostic { path, rule, message, .. }) => Err(ErrorKind::Refused.because(format!(
                "`{path}` would break the rule {rule}: {message}; --force writes it anyway"
            ))),
            None => Ok(Planned::edit(plan)),
        }
    }

    /// Each note once, and whether it was named rather than found in a folder.
    fn notes<'v>(&self, vault: &'v Vault) -> Result<Vec<(Note<'v>, bool)>> {
        let mut notes = Vec::new();
        for given in std::iter::once(self.note).chain(self.also) {
            let place = path::resolve("", one_line(given, "the note")?);
            let Some(folder) =
                place.filter(|place| place.is_empty() || vault.paths_below(place).next().is_some())
            else {
                notes.push((vault.note(given)?, true));
                continue;
            };
            // `Project` beside `Project.md` is the note: changing many must be asked for.
            if let Some(note) = vault.file_at(&format!("{given}.md")) {
                notes.push((note, true));
                continue;
            }
            let within = vault.paths_below(&folder).filter_map(|path| vault.file_at(path));
            let within =
                within.filter(|file| file.is_note() && !file.is_ignored() && file.role() != Role::Templates);
            let count = notes.len();
            notes.extend(within.map(|note| (note, false)));
            if notes.len() == count {
                return Err(ErrorKind::NotFound
                    .because(format!("`{given}` holds no notes but excluded ones and templates")));
            }
        }
        notes.order_by_key(|(note, is_named)| (note.id(), !is_named));
        notes.dedup_by_key(|(note, _)| note.id());
        Ok(notes)
    }
}

/// A new type may bring required fields that are yet to be set, so only a finding about `key` itself counts.
fn breaks_schema(problem: &Diagnostic, key: &str) -> bool {
    let is = |rule: &Rule| problem.rule == rule.name;
    let is_about_key = problem.subject.eq_ignore_ascii_case(key)
        && [&invalid_value::RULE, &missing_field::RULE, &unknown_field::RULE].into_iter().any(is);
    problem.severity == Severity::Error && (is_about_key || is(&missing_frontmatter::RULE))
}
