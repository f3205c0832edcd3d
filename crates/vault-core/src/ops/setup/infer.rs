//! The `schema infer` operation.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::base::keyed::Keyed;
use crate::base::order::Gather;
use crate::base::text::fold::fold;
use crate::base::text::{globs, has_placeholder, phrase};
use crate::base::yaml::Map;
use crate::base::{parallel, yaml};
use crate::config::Role;
use crate::config::schema::FieldType;
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, Vault};

/// Fewer notes than this show no pattern.
const LEAST_NOTES: usize = 2;
const MOST_ENUM_VALUES: usize = 8;
const LONGEST_ENUM_VALUE: usize = 30;

/// Draft schemas from the notes: one for each `type`, and one for each top folder of notes without a type.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SchemaInfer {
    /// Notes or folders to learn from; none is the whole vault.
    #[cfg_attr(feature = "clap", arg(value_name = "PATH"))]
    pub paths: Vec<String>,
    /// Require a field that at least this percentage of the notes have. At the default of 100, every note
    /// that was learnt from passes.
    #[cfg_attr(feature = "clap", arg(long, value_name = "PERCENT"))]
    pub required_percent: Option<u8>,
}

/// Drafted schemas.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct InferredSchema {
    /// The value for `schemas` in `vaultmd.yaml`.
    pub schemas: serde_json::Map<String, Value>,
    /// The same as YAML, with a comment on how many notes have each field.
    pub yaml: String,
}

impl Operation for SchemaInfer {
    const NAME: &'static str = "schema_infer";
    type Output = InferredSchema;

    fn run(&self, vault: &Vault) -> Result<InferredSchema> {
        let percent = usize::from(self.required_percent.unwrap_or(100));
        if percent > 100 {
            return Err(
                ErrorKind::InvalidArgument.because(format!("a percentage is at most 100, not {percent}"))
            );
        }
        let mut notes = vault.select(&self.paths)?;
        parallel::map(&notes, |note| note.is_note() && note.valid_properties().is_some());
        notes.retain(|note| {
            note.is_note()
                && !note.is_ignored()
                && note.role() != Role::Templates
                && note.valid_properties().is_some()
        });

        let mut inferred = InferredSchema { schemas: Map::new(), yaml: String::new() };
        for (name, selector, members) in groups(&notes) {
            let name = if inferred.schemas.contains_key(&name) { format!("{name} folder") } else { name };
            if let Some((schema, lines)) = draft(selector, &members, percent) {
                inferred.yaml += &format!(
                    "  {}:  # {}\n{lines}",
                    yaml::scalar_text(&name, false),
                    phrase::count(members.len(), "note")
                );
                inferred.schemas.insert(name, schema);
            }
        }
        let heading = if inferred.schemas.is_empty() {
            "# Too few notes have properties to show a pattern.\nschemas: {}\n"
        } else {
            "schemas:\n"
        };
        inferred.yaml.insert_str(0, heading);
        Ok(inferred)
    }
}

/// Each group's name, selector and notes. A type takes its notes out of their folder's group.
fn groups<'v>(notes: &[Note<'v>]) -> Vec<(String, Value, Vec<Note<'v>>)> {
    let mut types = BTreeMap::<String, Vec<Note<'v>>>::new();
    for note in notes {
        let own: BTreeSet<_> = note
            .types()
            .iter()
            .filter(|name| !has_placeholder(name))
            .map(|name| fold(name).into_owned())
            .gather();
        own.into_iter().for_each(|name| types.entry(name).or_default().push(*note));
    }
    types.retain(|_, members| members.len() >= LEAST_NOTES);
    let mut folders = Keyed::<&str, Vec<Note<'v>>>::new();
    for note in notes.iter().filter(|note| !note.types().iter().any(|name| types.contains_key(&*fold(name))))
    {
        folders.at(note.path().split_once('/').map_or("", |(top, _)| top)).push(*note);
    }
    let by_folder = folders.into_pairs().into_iter().filter(|(_, members)| members.len() >= LEAST_NOTES).map(
        |(folder, members)| match folder {
            "" => ("root".to_owned(), json!({"paths": ["/*.md"]}), members),
            folder => (folder.to_owned(), json!({"paths": [format!("/{}", globs::escape(folder))]}), members),
        },
    );
    types
        .into_iter()
        .map(|(name, members)| (name.clone(), json!({"types": [name]}), members))
        .chain(by_folder)
        .collect()
}

/// A group's schema, and its lines of YAML; `None` if its notes have no properties.
fn draft(selector: Value, notes: &[Note<'_>], percent: usize) -> Option<(Value, String)> {
    let mut seen = Keyed::<&str, Vec<(Note<'_>, &Value)>>::new();
    for note in notes {
        let redacted = note.redacted();
        for (key, value) in note.properties().iter().filter(|(key, _)| redacted.redact(key) == **key) {
            seen.at(key).extend((!yaml::is_blank(value)).then_some((*note, value)));
        }
    }
    let seen = seen.into_pairs();
    let (mut required, mut optional) = (Vec::new(), Vec::new());
    for (key, values) in &seen {
        let is_required = values.len() * 100 >= percent.max(1) * notes.len();
        if is_required { &mut required } else { &mut optional }.push(*key);
    }
    let mut schema =
        json!({"applies_to": selector, "group": "inferred", "required": required, "optional": optional});
    let mut lines: String = schema
        .as_object()?
        .iter()
        .map(|(key, value)| format!("    {key}: {}\n", yaml::flow(value)))
        .collect();
    lines += "    fields:\n";
    for (key, values) in &seen {
        let field = field(key, values);
        lines += &format!(
            "      {}: {}  # in {}\n",
            yaml::scalar_text(key, false),
            yaml::flow(&field),
            values.len()
        );
        schema["fields"][*key] = field;
    }
    (!seen.is_empty()).then_some((schema, lines))
}

fn field(key: &str, values: &[(Note<'_>, &Value)]) -> Value {
    use FieldType::{Checkbox, Date, Link, List, Number, Text};
    let type_of = |value: &Value| {
        [Checkbox, Number, List, Link, Date, Text].into_iter().find(|kind| kind.accepts(value))
    };
    let real =
        values.iter().map(|(_, value)| *value).filter(|value| !value.as_str().is_some_and(has_placeholder));
    let Some(mut types) = real.clone().map(type_of).collect::<Option<BTreeSet<_>>>() else {
        return json!({});
    };
    if types.contains(&Text) {
        types.retain(|kind| !matches!(kind, Link | Date));
    }
    let mut field = match Vec::from_iter(types.iter().map(|kind| kind.name())).as_slice() {
        [] => json!({}),
        [only] => json!({"type": only}),
        several => json!({"type": several}),
    };
    let items: Vec<_> = real.flat_map(yaml::items).collect();
    if types.iter().eq([&List]) && !items.is_empty() && items.iter().all(|item| Link.accepts(item)) {
        field["items"] = Link.name().into();
    }
    let distinct: BTreeSet<_> = items.iter().filter_map(|item| item.as_str()).gather();
    let is_secret = |(note, value): &(Note<'_>, &Value)| note.redacted().value(value) != **value;
    // A few short values that each recur are a vocabulary; anything else is free text.
    let is_vocabulary = (2..=MOST_ENUM_VALUES).contains(&distinct.len())
        && items.len() >= 2 * distinct.len()
        && distinct.iter().all(|value| value.len() <= LONGEST_ENUM_VALUE);
    if types.iter().eq([&Text])
        && is_vocabulary
        && !["title", "description", "aliases", "tags"].contains(&key)
        && !values.iter().any(is_secret)
    {
        field["enum"] = distinct.into_iter().collect();
    }
    field
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drafts_schemas_that_the_notes_pass() {
        let plant = |n: usize| {
            let yaml = format!(
                "type: plant\nstatus: {}\nsown: 2031-03-0{n}\nbeds: [\"[[North]]\"]",
                ["sown", "grown"][n % 2]
            );
            (
                format!("beds/plant {n}.md"),
                format!("---\n{yaml}\n{}---\n", if n == 1 { "rows: 2\n" } else { "" }),
            )
        };
        let beds = [("North", "size: 2"), ("South", "size: large")]
            .map(|(name, yaml)| (format!("beds/{name}.md"), format!("---\n{yaml}\n---\n")));
        let mut vault = crate::testing::vault_of((1..=4).map(plant).chain(beds));
        let inferred = SchemaInfer::default().run(&vault).unwrap();
        insta::assert_snapshot!(inferred.yaml, @"
        schemas:
          plant:  # 4 notes
            applies_to: {types: [plant]}
            group: inferred
            required: [beds, sown, status, type]
            optional: [rows]
            fields:
              beds: {type: list, items: link}  # in 4
              rows: {type: number}  # in 1
              sown: {type: date}  # in 4
              status: {type: text, enum: [grown, sown]}  # in 4
              type: {type: text}  # in 4
          beds:  # 2 notes
            applies_to: {paths: [/beds]}
            group: inferred
            required: [size]
            optional: []
            fields:
              size: {type: [text, number]}  # in 2
        ");

        assert_eq!(
            yaml::parse(&inferred.yaml, Default::default()).unwrap()["schemas"],
            json!(inferred.schemas)
        );
        vault.set_file("vaultmd.yaml", inferred.yaml, None).unwrap();
        assert_eq!(vault.check().summary.errors, 0);
        vault.set_file("beds/new.md", "---\ntype: plant\nstatus: dead\n---\n", None).unwrap();
        assert_eq!(vault.check().summary.errors, 3);
    }
}
