//! Runs a view: chooses its rows, orders and groups them, and works out its cells.

use std::cmp::Ordering;

use super::definition::{Definition, Formula, Ordered, View};
use super::evaluate::{Context, Evaluated, Row};
use super::functions::{FORMER, identity};
use super::query::Query;
use super::syntax::Fault;
use super::value::{Outcome, SortKey, Value};
use crate::Vault;
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::text::{phrase, slice};
use crate::vault::Note;

const MOST_NOTICES: usize = 10;

/// By column.
type Summaries = Vec<(String, Outcome)>;

#[derive(Debug, Default)]
pub(crate) struct Table<'v> {
    pub(crate) columns: Vec<String>,
    pub(crate) headings: Vec<String>,
    /// Group by group.
    pub(crate) rows: Vec<(Note<'v>, Vec<Outcome>)>,
    /// Each one's value, the number of its rows, and its summaries.
    pub(crate) groups: Vec<(Outcome, usize, Summaries)>,
    pub(crate) summaries: Summaries,
    /// How many files pass the filters.
    pub(crate) total: usize,
    pub(crate) notices: Vec<String>,
}

/// A file that passes, with its key for each order; `None` for a value that is empty or fails.
struct Chosen<'v> {
    file: Note<'v>,
    keys: Vec<Option<SortKey>>,
}

fn outcome(value: &Evaluated<'_>) -> Outcome {
    value.as_ref().map(Value::json).map_err(Clone::clone)
}

fn sort_key(value: &Evaluated<'_>) -> Option<SortKey> {
    value.as_ref().ok().filter(|value| !value.is_empty()).map(Value::sort_key)
}

/// What has no value comes last, in either direction.
fn compare(one: &Option<SortKey>, other: &Option<SortKey>, order: &Ordered) -> Ordering {
    match (one, other) {
        (Some(one), Some(other)) if order.is_descending => other.cmp(one),
        (Some(one), Some(other)) => one.cmp(other),
        _ => one.is_none().cmp(&other.is_none()),
    }
}

/// The first fault that keeps `formula` from being evaluated, with a caret.
fn refusal(base: &Definition, formula: &Formula) -> Option<String> {
    let text = &formula.written.value;
    let is_former = |fault: &Fault| FORMER.iter().any(|(name, _)| *name == slice(text, &fault.span));
    base.faults_of(formula).iter().find(|fault| !is_former(fault)).map(|fault| fault.with_caret(text))
}

impl Definition {
    pub(super) fn selects(&self, view: &View, row: &mut Row<'_, '_>) -> Result<bool, String> {
        match row.passes(&self.filter) {
            Ok(false) => Ok(false),
            own => Ok(row.passes(&view.filter)? && own?),
        }
    }

    fn heading(&self, column: &str) -> String {
        let bare = |id: &str| id.strip_prefix("note.").unwrap_or(id).to_owned();
        let given = self.headings.iter().find(|(id, _)| bare(id) == bare(column));
        given.map_or_else(
            || bare(column.strip_prefix("formula.").unwrap_or(column)),
            |(_, heading)| heading.clone(),
        )
    }

    /// The files that pass, in the view's order, and a notice if the filters failed on some.
    fn choose<'v>(&self, view: &View, context: &Context<'_, 'v>) -> (Vec<Note<'v>>, Option<String>) {
        let by_name = Ordered { column: "file.name".into(), is_descending: false };
        let orders: Vec<_> = view.sort.iter().chain([&by_name]).collect();
        let files: Vec<_> = context.vault.visible_files().filter(|file| !file.is_ignored()).collect();
        let verdicts = parallel::map(&files, |file| {
            let mut row = context.row(*file);
            let is_chosen =
                self.selects(view, &mut row).map_err(|cause| format!("`{}`: {cause}", file.path()))?;
            let keys = || orders.iter().map(|order| sort_key(&row.column(&order.column))).collect();
            Ok::<_, String>(is_chosen.then(keys).map(|keys| Chosen { file: *file, keys }))
        });
        let failures: Vec<_> = verdicts.iter().filter_map(|verdict| verdict.as_ref().err()).collect();
        let notice = failures.first().map(|first| {
            format!(
                "the filters fail on {}, which the view leaves out; on {first}",
                phrase::count(failures.len(), "file")
            )
        });
        let mut chosen: Vec<_> = verdicts.into_iter().flatten().flatten().collect();
        chosen.order_by(|one, other| {
            let keys = one.keys.iter().zip(&other.keys).zip(&orders);
            keys.map(|((one, other), order)| compare(one, other, order))
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        });
        (chosen.into_iter().map(|chosen| chosen.file).collect(), notice)
    }

    fn summarise<'v>(&self, view: &View, context: &Context<'_, 'v>, files: &[Note<'v>]) -> Summaries {
        let mut summaries = Vec::new();
        for (column, name) in &view.summaries {
            let values = parallel::map(files, |file| context.row(*file).column(column).unwrap_or_default());
            let summary = files.first().map_or(Ok(Value::Null), |first| {
                context.row_with(*first, files.len()).summary(self, &name.value, values)
            });
            summaries.push((column.clone(), outcome(&summary)));
        }
        summaries
    }
}

/// The files by their value of the order's column.
fn grouped<'v>(
    files: &[Note<'v>],
    order: &Ordered,
    context: &Context<'_, 'v>,
) -> Vec<(Evaluated<'v>, Vec<Note<'v>>)> {
    let mut groups = Keyed::new();
    for (file, value) in
        files.iter().zip(parallel::map(files, |file| context.row(*file).column(&order.column)))
    {
        let value = value.map(|value| if value.is_empty() { Value::Null } else { value });
        let key = value.as_ref().map_or_else(Clone::clone, identity);
        groups.at_or(key, || (sort_key(&value), value, Vec::new())).2.push(*file);
    }
    let mut groups = groups.into_values();
    groups.order_by(|one, other| compare(&one.0, &other.0, order));
    groups.into_iter().map(|(_, value, files)| (value, files)).collect()
}

impl Query {
    /// The table of one of its own views. The error is why the rows cannot be chosen; `text` is that of its file.
    pub(crate) fn run<'v>(
        &self,
        text: &str,
        view: &View,
        vault: &'v Vault,
        this: Option<Note<'v>>,
        limit: Option<usize>,
    ) -> Result<Table<'v>, String> {
        let Some(base) = self.definition() else { return Ok(Table::default()) };
        let locator = Locator::new(text);
        let at_line =
            |place, cause: &str| format!("line {}: {cause}", locator.line(self.source.outer(&place).start));
        if let Some(flaw) = base.flaws.first() {
            return Err(at_line(flaw.span.clone(), &flaw.with_caret(&self.source.text)));
        }
        let refusal = |formula: &Formula| {
            Some(at_line(formula.written.place(&self.source.text, &(0..0)), &refusal(base, formula)?))
        };
        if let Some(cause) = base.filter.tests().into_iter().chain(view.filter.tests()).find_map(refusal) {
            return Err(cause);
        }
        let context = Context::new(vault, this, &base.formulas);
        let (mut files, failures) = base.choose(view, &context);
        let mut table = Table { total: files.len(), columns: view.columns.clone(), ..Table::default() };
        table.notices.extend(
            base.formulas
                .iter()
                .filter_map(|(_, formula)| refusal(formula))
                .take(MOST_NOTICES)
                .chain(failures),
        );
        files.truncate(view.limit.into_iter().chain(limit).min().unwrap_or(usize::MAX));
        if let Some(order) = &view.group {
            for (value, members) in grouped(&std::mem::take(&mut files), order, &context) {
                table.groups.push((outcome(&value), members.len(), base.summarise(view, &context, &members)));
                files.extend(members);
            }
        }
        if table.columns.is_empty() {
            table.columns.push("file.name".into());
        }
        table.headings = table.columns.iter().map(|column| base.heading(column)).collect();
        table.summaries = base.summarise(view, &context, &files);
        table.rows = parallel::map(&files, |file| {
            let mut row = context.row(*file);
            (*file, table.columns.iter().map(|column| outcome(&row.column(column))).collect())
        });
        Ok(table)
    }
}

/// Those of `notes` for which an expression holds. It is an error if it holds for none, and fails on some.
pub(crate) fn select_notes<'v>(
    vault: &'v Vault,
    notes: Vec<Note<'v>>,
    expression: &str,
) -> Result<Vec<Note<'v>>, String> {
    let (formula, context) = (Formula::alone(expression), Context::new(vault, None, &[]));
    if let Some(cause) = refusal(&Definition::default(), &formula) {
        return Err(cause);
    }
    let verdicts = parallel::map(&notes, |note| {
        Ok::<_, String>(context.row(*note).evaluate_formula(&formula)?.is_truthy())
    });
    let judged = || notes.iter().zip(&verdicts);
    let chosen: Vec<_> =
        judged().filter(|(_, verdict)| **verdict == Ok(true)).map(|(note, _)| *note).collect();
    match judged().find_map(|(note, verdict)| Some((note, verdict.as_ref().err()?))) {
        Some((note, cause)) if chosen.is_empty() => Err(format!("on `{}`: {cause}", note.path())),
        _ => Ok(chosen),
    }
}
