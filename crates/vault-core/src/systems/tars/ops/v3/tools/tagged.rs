//! `search_by_tag`. Unlike `query`, it takes only the frontmatter's tags, and compares values as text.

use std::cmp::Ordering;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{invalid, mentions, tags_of, title_of};
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::base::{parallel, yaml};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::workspace::notes_in;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

const SUMMARY: [&str; 5] = ["tars-date", "tars-status", "tars-owner", "tars-updated", "tars-due"];

type Test = fn(Ordering) -> bool;

const SUFFIXES: [(&str, Test); 5] = [
    ("__ne", Ordering::is_ne),
    ("__gt", Ordering::is_gt),
    ("__gte", Ordering::is_ge),
    ("__lt", Ordering::is_lt),
    ("__lte", Ordering::is_le),
];

/// List the notes that have a tag, in the whole workspace.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct SearchByTag {
    /// The tag, such as `tars/person`.
    tag: String,
    /// Text that the path, frontmatter or body must contain, in any case.
    query: Option<String>,
    /// Values that properties must have. A key may end in `__ne`, `__gt`, `__gte`, `__lt` or `__lte`.
    frontmatter: Option<yaml::Map>,
    /// The most notes to give: 50 unless given, and at most 200.
    limit: Option<usize>,
    /// Also take the tags nested under it.
    #[serde(default)]
    prefix_match: bool,
}

impl Operation for SearchByTag {
    const NAME: &'static str = "search_by_tag";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let tag = self.tag.trim().trim_start_matches('#');
        if tag.is_empty() {
            return Err(invalid("the tag is empty"));
        }
        let (wanted, query) = (fold(tag), self.query.as_deref().map(fold));
        let is_wanted = |own: &String| {
            let own = fold(own);
            own == wanted || (self.prefix_match && path::is_within(&own, &wanted))
        };
        let passing = |note: &Note<'_>| {
            tags_of(*note).iter().any(is_wanted)
                && self.frontmatter.iter().flatten().all(|(key, value)| holds(*note, key, value))
                && query.as_ref().is_none_or(|query| mentions(*note, query))
        };
        let notes = notes_in(vault, &[""]);
        let found: Vec<_> =
            notes.iter().zip(parallel::map(&notes, passing)).filter(|(_, passes)| *passes).collect();
        let results: Vec<_> =
            found.iter().take(self.limit.unwrap_or(50).min(200)).map(|(note, _)| result(**note)).collect();
        Ok(json!({"tag": tag, "count": results.len(), "total": found.len(), "results": results}))
    }
}

fn holds(note: Note<'_>, written: &str, wanted: &Value) -> bool {
    let suffixed = SUFFIXES.iter().find_map(|(suffix, test)| Some((written.strip_suffix(suffix)?, *test)));
    let (key, test) = suffixed.unwrap_or((written, Ordering::is_eq));
    let (values, wanted) = (properties::list(note, key), yaml::texts(wanted));
    let tests =
        values.iter().flat_map(|value| wanted.iter().map(move |other| test(fold(value).cmp(&fold(other)))));
    let tests: Vec<_> = tests.collect();
    note.properties().contains_key(key)
        && if written.ends_with("__ne") { !tests.contains(&false) } else { tests.contains(&true) }
}

fn result(note: Note<'_>) -> Value {
    let redacted = note.redacted();
    let present = SUMMARY
        .iter()
        .filter_map(|key| Some(((*key).to_owned(), redacted.value(note.properties().get(*key)?))));
    let summary: yaml::Map = present.collect();
    json!({"path": note.path(), "tags": tags_of(note), "title": title_of(note), "frontmatter_summary": summary})
}
