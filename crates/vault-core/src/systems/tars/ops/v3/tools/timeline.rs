//! `entity_timeline` and `context_bundle`.

use regex::{Regex, RegexBuilder};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::context::Survey;
use super::{day_text, invalid, mentions, tags_of, title_of};
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::{collapse_whitespace, slice};
use crate::systems::tars::ops::properties::has_tag;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

/// The characters shown on each side of a hit.
const MARGIN: usize = 110;

/// List the notes that mention something, newest first, archived ones too.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Timeline {
    /// Text that the path, frontmatter or body contains, in any case.
    query: String,
    /// Only notes with the tag `KIND` or `tars/KIND`.
    kind: Option<String>,
    /// The most notes to give: 25 unless given, and at most 100.
    limit: Option<usize>,
}

impl Operation for Timeline {
    const NAME: &'static str = "entity_timeline";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let limit = self.limit.unwrap_or(25).min(100);
        let (count, entries) = entries(&Survey::new(vault), &self.query, self.kind.as_deref(), limit)?;
        Ok(json!({"query": self.query, "kind": self.kind, "count": count, "entries": entries}))
    }
}

/// Give the timeline of something together with the state of the workspace.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Bundle {
    /// Text that the path, frontmatter or body contains, in any case.
    query: String,
    /// The most notes to give: 10 unless given, and at most 50.
    limit: Option<usize>,
}

impl Operation for Bundle {
    const NAME: &'static str = "context_bundle";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let (survey, limit) = (Survey::new(vault), self.limit.unwrap_or(10).min(50));
        let ((_, timeline), map) = (entries(&survey, &self.query, None, limit)?, survey.map(limit.min(20)));
        let workspace = json!({
            "active_file_count": map["active_file_count"],
            "context_gap_count": map["context_gap_count"],
            "inbox": map["inbox"],
            "tasks": map["tasks"],
            "stale_active_initiatives": map["initiatives"]["stale_active"],
        });
        Ok(
            json!({"generated_at": map["generated_at"], "query": self.query, "timeline": timeline, "workspace": workspace}),
        )
    }
}

/// How many notes fit, and the first `limit` of them.
fn entries(
    survey: &Survey<'_>,
    query: &str,
    kind: Option<&str>,
    limit: usize,
) -> Result<(usize, Vec<Value>)> {
    let folded = fold(query.trim());
    if folded.is_empty() {
        return Err(invalid("the query is empty"));
    }
    let finder = RegexBuilder::new(&regex::escape(query.trim())).case_insensitive(true).build();
    let finder = finder.map_err(|_| invalid("the query is too long"))?;
    let fitting = parallel::map(survey.notes(), |(note, _)| {
        kind.is_none_or(|kind| has_tag(*note, kind) || has_tag(*note, &format!("tars/{kind}")))
            && mentions(*note, &folded)
    });
    let found: Vec<_> = survey.notes().iter().zip(fitting).filter(|(_, fits)| *fits).collect();
    let entries = found.iter().take(limit).map(|((note, date), _)| {
        json!({
            "path": note.path(), "title": title_of(*note), "date": day_text(*date), "tags": tags_of(*note),
            "snippet": snippet(*note, &finder),
        })
    });
    Ok((found.len(), entries.collect()))
}

/// The body around its first hit, or else its opening.
fn snippet(note: Note<'_>, finder: &Regex) -> String {
    let redacted = note.redacted();
    let body = redacted.part(note.document().body_start()..note.text().len());
    let body = collapse_whitespace(&body);
    let hit = finder.find(&body).map_or(0..0, |hit| hit.range());
    let start = slice(&body, &(0..hit.start)).char_indices().nth_back(MARGIN - 1).map_or(0, |(at, _)| at);
    let end = slice(&body, &(hit.end..body.len()))
        .char_indices()
        .nth(MARGIN)
        .map_or(body.len(), |(at, _)| hit.end + at);
    let dots = |is_cut| if is_cut { "..." } else { "" };
    [dots(start > 0), slice(&body, &(start..end)), dots(end < body.len())].concat()
}
