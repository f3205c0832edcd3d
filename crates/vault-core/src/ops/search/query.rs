//! The `query` operation.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::field::{Comparable, Field, plain, scalars};
use super::filter::NoteFilter;
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::one_or_many;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

/// List or count notes by their properties, tags, folder and links.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Query {
    /// What to give of each note: properties, or `file.` and one of `path`, `name`, `folder`, `title`, `tags`,
    /// `created`, `modified`, `links`, `backlinks`, `words`.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(
        feature = "clap",
        arg(long, visible_alias = "field", value_name = "FIELD", value_delimiter = ',')
    )]
    pub fields: Vec<String>,
    /// Fields to sort by, and to give. `-field` sorts downwards; notes without it come last.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "FIELD", value_delimiter = ',', allow_hyphen_values = true)
    )]
    pub sort: Vec<String>,
    /// Count the notes that have each value of this field, instead of listing them.
    #[cfg_attr(feature = "clap", arg(long, value_name = "FIELD", conflicts_with_all = ["fields", "sort"]))]
    pub count_by: Option<String>,
    /// Give at most this many rows.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// Which notes to take.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub filter: NoteFilter,
}

/// The notes that a query chose.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueryReport {
    /// The fields given of each note, or the one that was counted.
    pub fields: Vec<String>,
    /// The notes, by path unless sorted. Empty if they were counted.
    pub results: Vec<QueryRow>,
    /// If a count was asked for, each value, commonest first.
    pub counts: Option<Vec<QueryCount>>,
    /// How many notes pass the filter.
    pub total: usize,
    /// What may have kept a note from being found.
    pub notices: Vec<String>,
}

/// One note that a query chose.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueryRow {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Each field's value, with secrets redacted; null if it has none.
    pub values: serde_json::Map<String, Value>,
}

/// How many notes have one value. Each item of a list is a value.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueryCount {
    /// As the first note to have it spells it; null for the notes that have none.
    pub value: Option<String>,
    /// The number of notes.
    pub count: usize,
}

impl Operation for Query {
    const NAME: &'static str = "query";
    type Output = QueryReport;

    fn run(&self, vault: &Vault) -> Result<QueryReport> {
        let notes = self.filter.select(vault)?;
        let (total, limit) = (notes.len(), self.limit.unwrap_or(usize::MAX));
        if let Some(name) = &self.count_by {
            let field = Field::parse(name)?;
            let counts = Some(count(&notes, &field).into_iter().take(limit).collect());
            let notices = self.filter.notices(vault, &[&field]);
            return Ok(QueryReport {
                fields: vec![name.clone()],
                results: Vec::new(),
                counts,
                total,
                notices,
            });
        }
        let mut names: Vec<String> = Vec::new();
        for name in
            self.fields.iter().map(|name| name.trim()).chain(self.sort.iter().map(|key| direction(key).0))
        {
            names.extend((!names.iter().any(|known| known == name)).then(|| name.to_owned()));
        }
        let fields = names.iter().map(|name| Field::parse(name)).collect::<Result<Vec<_>>>()?;
        let mut notes = sorted(notes, &self.sort)?;
        notes.truncate(limit);
        let results = parallel::map(&notes, |note| {
            let redacted = note.redacted();
            let values = fields.iter().map(|field| redacted.value(&field.of(*note)));
            let (path, title) = (note.path().to_owned(), redacted.title());
            QueryRow { path, title, values: names.iter().cloned().zip(values).collect() }
        });
        let notices = self.filter.notices(vault, &fields.iter().collect::<Vec<_>>());
        Ok(QueryReport { fields: names, results, counts: None, total, notices })
    }
}

/// A sort key's field, and whether it sorts downwards.
fn direction(key: &str) -> (&str, bool) {
    key.trim().strip_prefix('-').map_or((key.trim(), false), |field| (field, true))
}

fn sorted<'v>(mut notes: Vec<Note<'v>>, keys: &[String]) -> Result<Vec<Note<'v>>> {
    // Stable sorts, the least important key first.
    for (name, downwards) in keys.iter().rev().map(|key| direction(key)) {
        let field = Field::parse(name)?;
        let mut keyed = parallel::map(&notes, |note| {
            (scalars(&field.of(*note)).next().map(|text| Comparable::new(&text)), *note)
        });
        keyed.order_by(|(one, _), (other, _)| match (one, other) {
            (Some(one), Some(other)) if downwards => other.order(one),
            (Some(one), Some(other)) => one.order(other),
            _ => Ord::cmp(&one.is_none(), &other.is_none()),
        });
        notes = keyed.into_iter().map(|(_, note)| note).collect();
    }
    Ok(notes)
}

fn count(notes: &[Note<'_>], field: &Field) -> Vec<QueryCount> {
    let values = parallel::map(notes, |note| {
        let value = note.redacted().value(&field.of(*note));
        let mut own = Keyed::new();
        for text in scalars(&value) {
            own.at_or(Some(plain(&text)), || Some(text.trim().to_owned()));
        }
        let own = own.into_pairs();
        if own.is_empty() { vec![(None, None)] } else { own }
    });
    let mut counts = Keyed::new();
    for (key, value) in values.into_iter().flatten() {
        counts.at_or(key, || QueryCount { value, count: 0 }).count += 1;
    }
    let mut counts = counts.into_values();
    counts.order_by_key(|entry| (entry.value.is_none(), Reverse(entry.count)));
    counts
}
