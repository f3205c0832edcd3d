//! The operations that read work logs.

use std::cmp::Reverse;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::log::{WorkLog, WorkLogEntry, total_cost};
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::date::{DateProblem, parse_date};
use crate::base::text::words::{Term, content_stems};
use crate::{ErrorKind, Operation, Result, Vault};

/// Find work logs by date or by topic, with their entries and the items made during each.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SessionRecall {
    /// Words to look for in topics, summaries and entries.
    pub query: Option<String>,
    /// Keep the logs that were open on this day or later.
    #[cfg_attr(feature = "clap", arg(long, value_name = "DATE"))]
    pub since: Option<String>,
    /// Keep the logs that were open on this day or earlier.
    #[cfg_attr(feature = "clap", arg(long, value_name = "DATE"))]
    pub until: Option<String>,
    /// Give at most this many logs.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The work logs that were found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SessionRecallReport {
    /// Those that hold most of the query's words first, and then the latest.
    pub sessions: Vec<RecalledSession>,
    /// How many there are without the limit.
    pub total: usize,
}

/// A work log that was found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RecalledSession {
    /// The log.
    #[serde(flatten)]
    pub log: WorkLog,
    /// Its entries: all, unless it was found only by some of them.
    pub entries: Vec<WorkLogEntry>,
    /// The cost of all its entries.
    pub cost: u64,
    /// The paths of the items that were created while it was open.
    pub items: Vec<String>,
}

fn day(key: &str, given: Option<&str>) -> Result<Option<Date>> {
    given.map(parse_date).transpose().map_err(|problem| {
        let cause = match problem {
            DateProblem::Ambiguous(one, other) => format!("could be {one} or {other}"),
            DateProblem::Unreadable => "is not a date".into(),
        };
        let given = given.unwrap_or_default();
        ErrorKind::InvalidArgument.because(format!("`{key}` is `{given}`, which {cause}; write YYYY-MM-DD"))
    })
}

/// The first and last day on which a log was open.
fn days(vault: &Vault, log: &WorkLog) -> Option<(Date, Date)> {
    let day = |moment: &Option<String>| parse_date(moment.as_deref()?).ok();
    let first = day(&log.started)?;
    Some((first, if log.is_open() { vault.today().max(first) } else { day(&log.closed).unwrap_or(first) }))
}

/// A log with how many of the `wanted` words it holds, unless words are wanted and it holds none.
fn recalled(vault: &Vault, log: &WorkLog, wanted: &FxHashSet<Term>) -> Option<(usize, RecalledSession)> {
    let mut entries = log.entries(vault);
    let (cost, mut held) = (total_cost(&entries), FxHashSet::default());
    if !wanted.is_empty() {
        let mut holds = |text: &str| {
            let found: Vec<_> =
                content_stems(text).into_iter().filter(|term| wanted.contains(term)).collect();
            held.extend(found.iter().copied());
            !found.is_empty()
        };
        let is_about = holds(&format!("{}\n{}", log.topic, log.summary.as_deref().unwrap_or_default()));
        entries.retain(|entry| holds(&entry.message) || is_about);
    }
    let session = RecalledSession { log: log.clone(), entries, cost, items: Vec::new() };
    (wanted.is_empty() || !held.is_empty()).then_some((held.len(), session))
}

impl Operation for SessionRecall {
    const NAME: &'static str = "session_recall";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Output = SessionRecallReport;

    fn run(&self, vault: &Vault) -> Result<SessionRecallReport> {
        let (since, until) = (day("since", self.since.as_deref())?, day("until", self.until.as_deref())?);
        if let Some((since, until)) = since.zip(until).filter(|(since, until)| since > until) {
            return Err(
                ErrorKind::InvalidArgument.because(format!("`since` ({since}) is after `until` ({until})"))
            );
        }
        let wanted: FxHashSet<_> = self.query.iter().flat_map(|query| content_stems(query)).collect();
        if self.query.is_some() && wanted.is_empty() {
            return Err(ErrorKind::InvalidArgument.because("the query has no word to look for"));
        }
        let mut logs = WorkLog::all(vault)?;
        logs.retain(|log| match days(vault, log) {
            Some((first, last)) => {
                since.is_none_or(|day| last >= day) && until.is_none_or(|day| first <= day)
            }
            None => since.or(until).is_none(),
        });
        let found = parallel::map(&logs, |log| recalled(vault, log, &wanted));
        let mut found: Vec<_> = found.into_iter().rev().flatten().collect();
        found.order_by_key(|(held, _)| Reverse(*held));
        let total = found.len();
        found.truncate(self.limit.unwrap_or(total));

        let notes: Vec<_> = vault.notes().collect();
        let mut items = FxHashMap::<_, Vec<_>>::default();
        for (note, session) in notes.iter().zip(parallel::map(&notes, |note| note.text_field(&["session"]))) {
            session.into_iter().for_each(|id| items.entry(id).or_default().push(note.path().to_owned()));
        }
        let with_items = |(_, session): (usize, RecalledSession)| RecalledSession {
            items: items.remove(&session.log.id).unwrap_or_default(),
            ..session
        };
        Ok(SessionRecallReport { sessions: found.into_iter().map(with_items).collect(), total })
    }
}

/// Add up the costs that a work log's entries record.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SessionCost {
    /// The log's id. Left out, the open one, or else the latest.
    pub log: Option<String>,
    /// The tokens that the work may take.
    #[cfg_attr(feature = "clap", arg(long, alias = "report", value_name = "TOKENS"))]
    pub budget: Option<u64>,
}

/// What the work has cost.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SessionCostReport {
    /// The log's id.
    pub session_id: String,
    /// How many entries it has.
    pub entries: usize,
    /// The sum of their costs.
    pub cost: u64,
    /// What is left of the budget, if one was given; negative if it is overspent.
    pub remaining: Option<i64>,
}

impl Operation for SessionCost {
    const NAME: &'static str = "session_cost";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Output = SessionCostReport;

    fn run(&self, vault: &Vault) -> Result<SessionCostReport> {
        let log = WorkLog::named(vault, self.log.as_deref())?;
        let entries = log.entries(vault);
        let cost = total_cost(&entries);
        let remaining =
            self.budget.map(|budget| i64::try_from(budget).unwrap_or(i64::MAX).saturating_sub_unsigned(cost));
        Ok(SessionCostReport { session_id: log.id, entries: entries.len(), cost, remaining })
    }
}
