//! What a note's properties should be. Every source of schemas fills this one model.

mod field;
mod select;

use std::collections::BTreeMap;

pub(crate) use field::{Field, FieldType};
use schemars::JsonSchema;
pub(crate) use select::{Candidate, Selector, applicable};
use serde::Deserialize;

use crate::Severity;
use crate::base::text::one_or_many;
use crate::base::text::pattern::Pattern;

/// Keys that Obsidian or vaultmd gives a meaning in any note.
const ALWAYS_KNOWN: [&str; 4] = ["tags", "aliases", "cssclasses", "vaultmd-ignore"];

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Schema {
    /// Which notes are held to it: one selector, or a list of which any may match. Left out, all notes are.
    #[serde(deserialize_with = "one_or_many")]
    pub(crate) applies_to: Vec<Selector>,
    /// Of the matching schemas that share a group, only the most specific applies.
    pub(crate) group: Option<String>,
    /// Apply only where no other schema of the group does.
    pub(crate) fallback: bool,
    /// Leave out topic maps.
    pub(crate) except_maps: bool,
    /// Breaks a tie within a group; the highest wins.
    pub(crate) priority: i32,
    /// Fields that must be there, and not be empty text.
    #[serde(deserialize_with = "one_or_many")]
    pub(crate) required: Vec<String>,
    /// Fields that may be there.
    #[serde(deserialize_with = "one_or_many")]
    pub(crate) optional: Vec<String>,
    /// Report fields that no applicable schema names.
    pub(crate) closed: bool,
    /// Match `fields` to properties in any letter case, as Obsidian does with its types.
    pub(crate) any_case: bool,
    /// A regular expression that must be found in the file's name, without `.md`.
    #[schemars(with = "Option<String>")]
    pub(crate) file_name: Option<Pattern>,
    /// The severity of a value or file name that breaks this schema; `error` unless given.
    pub(crate) severity: Option<Severity>,
    /// What each field may hold.
    pub(crate) fields: BTreeMap<String, Field>,
    /// The file to name in messages as the place to change this schema.
    pub(crate) source: Option<String>,
}

impl Schema {
    /// Every field that the schema names.
    pub(crate) fn known_fields(&self) -> impl Iterator<Item = &str> + Clone {
        self.required
            .iter()
            .chain(&self.optional)
            .chain(self.fields.keys())
            .map(String::as_str)
            .chain(ALWAYS_KNOWN)
    }

    /// "the `person` schema", and where it is defined.
    pub(crate) fn title(&self, name: &str) -> String {
        match &self.source {
            Some(source) => format!("the `{name}` schema ({source})"),
            None => format!("the `{name}` schema"),
        }
    }
}
