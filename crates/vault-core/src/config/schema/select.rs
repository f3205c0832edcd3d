//! Which schemas a note is held to.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::Schema;
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::globs::Globs;
use crate::base::text::{one_or_many, path};

/// Conditions that must all hold.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Selector {
    /// The note's path matches one of these patterns.
    #[schemars(with = "Vec<String>")]
    paths: Globs,
    /// The note's type is one of these.
    #[serde(deserialize_with = "one_or_many")]
    types: Vec<String>,
    /// The note has all of these tags, or tags nested under them.
    #[serde(deserialize_with = "one_or_many")]
    tags: Vec<String>,
    /// The note has each of these properties, with this text.
    properties: BTreeMap<String, String>,
}

/// What selectors look at.
pub(crate) struct Candidate<'n> {
    pub(crate) path: &'n str,
    pub(crate) types: &'n [String],
    pub(crate) properties: &'n crate::base::yaml::Map,
    /// Asked for only when needed, since tags take a parse of the body.
    pub(crate) tags: &'n dyn Fn() -> Vec<String>,
    pub(crate) is_map: &'n dyn Fn() -> bool,
}

impl Candidate<'_> {
    fn has_type<'t>(&self, mut among: impl Iterator<Item = &'t str>) -> bool {
        among.any(|name| self.types.iter().any(|own| fold(own) == fold(name)))
    }
}

impl Selector {
    fn matches(&self, note: &Candidate<'_>) -> bool {
        let has_tags = || {
            let own = (note.tags)();
            let has = |tag: &String| {
                own.iter().any(|own| path::is_within(&fold(own), &fold(tag.trim_start_matches('#'))))
            };
            self.tags.iter().all(has)
        };
        (self.types.is_empty() || note.has_type(self.types.iter().map(String::as_str)))
            && (self.paths.is_empty() || self.paths.covers(note.path))
            && self
                .properties
                .iter()
                .all(|(key, text)| note.properties.get(key).is_some_and(|own| own == text))
            && (self.tags.is_empty() || has_tags())
    }
}

/// How closely `schema` fits `note`, if at all. A schema that lists the note's type among its values fits
/// better than one that merely covers its folder.
fn specificity(schema: &Schema, note: &Candidate<'_>) -> Option<(bool, bool, usize, usize, i32)> {
    if schema.except_maps && (note.is_map)() {
        return None;
    }
    let listed = schema.fields.get("type").into_iter().flat_map(|field| &field.values);
    let lists_type = note.has_type(listed.filter_map(|value| value.as_str()));
    let rank = |selector: &Selector| {
        (
            !selector.types.is_empty(),
            lists_type,
            selector.tags.len(),
            selector.paths.narrowness(note.path),
            schema.priority,
        )
    };
    if schema.applies_to.is_empty() {
        return Some(rank(&Selector::default()));
    }
    schema.applies_to.iter().filter(|selector| selector.matches(note)).map(rank).max()
}

/// The places among `schemas` of those that apply to `note`, the closest first.
pub(crate) fn applicable(schemas: &BTreeMap<String, Schema>, note: &Candidate<'_>) -> Vec<usize> {
    let numbered = schemas.values().enumerate();
    let mut fitting: Vec<_> =
        numbered.filter_map(|(place, schema)| Some((specificity(schema, note)?, place, schema))).collect();
    fitting.order_by_key(|(specificity, _, schema)| (schema.fallback, std::cmp::Reverse(*specificity)));
    let (mut chosen, mut groups) = (Vec::new(), Vec::new());
    for (_, place, schema) in fitting {
        if schema.group.is_none() || !groups.contains(&&schema.group) {
            chosen.push(place);
            groups.push(&schema.group);
        }
    }
    chosen
}
