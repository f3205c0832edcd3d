//! The kinds of `_system/schemas.yaml`, as the configuration has imported them.

use std::cmp::Reverse;

use serde_json::Value;

use crate::Vault;
use crate::base::order::Order;
use crate::base::text::phrase;
use crate::base::yaml;
use crate::config::schema::{Field, Schema};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::properties::has_tag;
use crate::vault::Note;

pub(super) const SCHEMAS: &str = "_system/schemas.yaml";

pub(super) struct NoteKind<'v> {
    pub(super) name: &'v str,
    tags: Vec<String>,
    schema: &'v Schema,
}

/// The most specific first.
pub(super) struct Kinds<'v>(Vec<NoteKind<'v>>);

impl<'v> Kinds<'v> {
    pub(super) fn new(vault: &'v Vault) -> Self {
        let imported =
            vault.config().schemas.iter().filter(|(_, schema)| schema.source.as_deref() == Some(SCHEMAS));
        let kind = |(name, schema): (&'v String, _)| NoteKind {
            name,
            tags: yaml::texts(&vault.config_values()["schemas"][name]["applies_to"]["tags"]),
            schema,
        };
        let mut kinds: Vec<_> = imported.map(kind).collect();
        kinds.order_by_key(|kind| Reverse((kind.tags.len(), kind.schema.priority)));
        Self(kinds)
    }

    /// Unlike `check`, TARS goes by the frontmatter's tags alone, and takes no nested tag for its parent.
    pub(super) fn of(&self, note: Note<'_>) -> Option<&NoteKind<'v>> {
        self.0.iter().find(|kind| kind.tags.iter().all(|tag| has_tag(note, tag.trim_start_matches('#'))))
    }

    /// Why the MCP tools will not write `note`. They also take the kind that a tag names, and check no types.
    pub(super) fn refusal(&self, note: Note<'_>) -> Option<String> {
        let named = || self.0.iter().find(|kind| has_tag(note, &format!("tars/{}", kind.name)));
        let kind = self.of(note).or_else(named)?;
        let absent = kind.tags.iter().filter(|tag| !has_tag(note, tag.trim_start_matches('#')));
        let mut errors: Vec<_> = absent.map(|tag| format!("the tag `{tag}` is required")).collect();
        errors.extend(kind.errors_by(note, outside_enum));
        (!errors.is_empty()).then(|| format!("breaks the `{}` schema: {}", kind.name, errors.join("; ")))
    }
}

impl<'v> NoteKind<'v> {
    pub(super) fn missing(&self, note: Note<'_>) -> Vec<&'v str> {
        self.schema
            .required
            .iter()
            .map(String::as_str)
            .filter(|key| properties::value(note, key).is_none())
            .collect()
    }

    /// A message for each missing property, and for each way in which a value breaks its rule.
    pub(super) fn errors(&self, note: Note<'_>) -> Vec<String> {
        self.errors_by(note, complaints)
    }

    fn errors_by(&self, note: Note<'_>, judge: fn(&Field, &Value) -> Vec<String>) -> Vec<String> {
        let mut errors: Vec<_> =
            self.missing(note).iter().map(|key| format!("`{key}` is required, and has no value")).collect();
        for (key, field) in &self.schema.fields {
            let Some(value) = note.properties().get(key).filter(|value| !value.is_null()) else { continue };
            let mut complaints = judge(field, value);
            if !complaints.is_empty()
                && let Some(read) = properties::in_yaml_1_1(note, key)
            {
                complaints = judge(field, &read);
            }
            errors.extend(complaints.into_iter().map(|complaint| format!("`{key}` {complaint}")));
        }
        errors
    }
}

/// Stricter than `Field::violations`, which lets empty text and placeholders pass, and stops at a wrong type.
fn complaints(field: &Field, value: &Value) -> Vec<String> {
    let mistyped = field.types.iter().filter(|kind| !kind.accepts(value));
    let mistyped = mistyped.map(|kind| format!("is `{}`; expected a {}", yaml::flow(value), kind.name()));
    outside_enum(field, value).into_iter().chain(mistyped).collect()
}

fn outside_enum(field: &Field, value: &Value) -> Vec<String> {
    let is_allowed = |item: &Value| {
        let is_same =
            |allowed: &Value| allowed == item || (allowed.is_number() && allowed.as_f64() == item.as_f64());
        field.values.is_empty() || field.values.iter().any(is_same)
    };
    let outside = yaml::items(value).filter(|item| !is_allowed(item)).map(|item| {
        format!(
            "has `{}`; expected one of {}",
            yaml::flow(item),
            phrase::list(field.values.iter().map(yaml::flow), 30)
        )
    });
    outside.collect()
}
