//! The `base` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::base::text::fuzzy;
use crate::base::text::path::is_base;
use crate::bases::{Outcome, Query, Table, View};
use crate::note::{heading_key, wikilink};
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, Vault};

/// Run a view of an Obsidian base.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Base {
    /// A `.base` file, or a note with a `base` block. With `text`, give `-`.
    pub file: String,
    /// The view's name, or its number from 1. Without it, the first.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub view: Option<String>,
    /// The note that `this` stands for. Without it, the file itself.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NOTE"))]
    pub this: Option<String>,
    /// Give at most this many rows.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// A base's YAML, to run instead of a file's.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub text: Option<String>,
}

/// The table of one view. A date, duration or link in it is text, and a value that fails is `{"error": cause}`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BaseReport {
    /// The view's name.
    pub view: String,
    /// The names of all the views in the file.
    pub views: Vec<String>,
    /// As the view writes them, such as `file.name` or `formula.age`.
    pub columns: Vec<String>,
    /// What Obsidian shows above each column.
    pub headings: Vec<String>,
    /// In the view's order, group by group.
    pub rows: Vec<BaseRow>,
    /// Empty unless the view has `groupBy`.
    pub groups: Vec<BaseGroup>,
    /// By column, over all the rows.
    pub summaries: Map<String, Value>,
    /// How many files pass the filters.
    pub total: usize,
    /// Formulas that are faulty, and files on which the filters fail.
    pub notices: Vec<String>,
}

/// One file in a view.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BaseRow {
    /// Its path.
    pub path: String,
    /// By column, with secrets redacted.
    pub values: Map<String, Value>,
}

/// The next `count` rows of a view, which share a value.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BaseGroup {
    /// Null for the rows that have none.
    pub value: Value,
    /// The number of its rows.
    pub count: usize,
    /// By column, over its rows.
    pub summaries: Map<String, Value>,
}

fn cell(outcome: Outcome) -> Value {
    outcome.unwrap_or_else(|cause| json!({"error": cause}))
}

fn cells(outcomes: Vec<(String, Outcome)>) -> Map<String, Value> {
    outcomes.into_iter().map(|(column, outcome)| (column, cell(outcome))).collect()
}

/// The view that has this name or number.
fn chosen<'q>(views: &[(&'q Query, &'q View)], wanted: &str) -> Result<(&'q Query, &'q View)> {
    let alike = views.iter().filter(|(_, view)| heading_key(&view.name) == heading_key(wanted));
    let numbered = || views.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    alike.min_by_key(|(_, view)| view.name != wanted).or_else(numbered).copied().ok_or_else(|| {
        let hint = fuzzy::hint(wanted, views.iter().map(|(_, view)| view.name.as_str()));
        ErrorKind::NotFound.because(format!("there is no view `{wanted}`{hint}"))
    })
}

/// The file that has this name; or, if that holds no base, the one that has it with `.base`.
fn holder<'v>(vault: &'v Vault, name: &str) -> Result<Note<'v>> {
    match vault.find_file(name) {
        Ok(file) if is_base(file.path()) || !file.bases().is_empty() => Ok(file),
        other => vault.find_file(&format!("{name}.base")).or(other),
    }
}

impl Operation for Base {
    const NAME: &'static str = "base";
    type Output = BaseReport;

    fn run(&self, vault: &Vault) -> Result<BaseReport> {
        let written = wikilink::inner(&self.file).unwrap_or(&self.file);
        let (named, view_in_name) = match written.split_once('#').filter(|_| vault.file_at(written).is_none())
        {
            Some((named, view)) => (named, Some(view)),
            None => (written, None),
        };
        let (bases, file, text) = match &self.text {
            Some(text) => (vec![Query::base(text)], None, text.as_str()),
            None => {
                let file = holder(vault, named)?;
                (file.bases(), Some(file), vault.editable(file.path())?.text.as_str())
            }
        };
        let name = file.map_or("the base".into(), |file| format!("`{}`", file.path()));
        let views: Vec<_> =
            bases.iter().flat_map(|base| base.views().iter().map(move |view| (base, view))).collect();
        let (base, view) = match (views.first(), self.view.as_deref().or(view_in_name)) {
            (None, _) => {
                return Err(ErrorKind::NotFound
                    .because(format!("{name} is no `.base` file, and has no `base` block")));
            }
            (Some(first), Some(wanted)) if first.0.view_names().is_some() || bases.len() > 1 => {
                chosen(&views, wanted)?
            }
            (Some(first), _) => *first,
        };
        let this = self.this.as_deref().map(|this| vault.find_file(this)).transpose()?.or(file);
        let hide = |said: &str| vault.config().secrets.redactor(text).redact(said);
        let Table { columns, headings, rows, groups, summaries, total, notices } = base
            .run(text, view, vault, this, self.limit)
            .map_err(|cause| ErrorKind::InvalidArgument.because(hide(&format!("{name}, {cause}"))))?;
        let row = |(file, values): (Note<'_>, Vec<Outcome>)| BaseRow {
            path: file.path().into(),
            values: columns.iter().cloned().zip(values.into_iter().map(cell)).collect(),
        };
        let group =
            |(value, count, summaries)| BaseGroup { value: cell(value), count, summaries: cells(summaries) };
        Ok(BaseReport {
            view: view.name.clone(),
            views: views.iter().map(|(_, view)| view.name.clone()).collect(),
            rows: rows.into_iter().map(row).collect(),
            groups: groups.into_iter().map(group).collect(),
            summaries: cells(summaries),
            notices: notices.iter().map(|notice| hide(notice)).collect(),
            columns,
            headings,
            total,
        })
    }
}
