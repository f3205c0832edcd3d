//! Whether the agent has kept its log, over the last week.

use std::collections::BTreeSet;

use jiff::Timestamp;
use jiff::civil::Date;

use super::log::{sections, written_lines};
use super::{Brain, SUMMARY, TODAY};
use crate::base::text::date::{days_between, leading_day, utc_day};
use crate::base::text::slice;

const DAYS: i64 = 7;

#[derive(Debug)]
pub(crate) struct Compliance<'v> {
    brain: Brain<'v>,
    /// The days that have an entry, archived or not.
    pub(crate) logged: BTreeSet<Date>,
    /// The days that have a commit or a report, but no entry.
    pub(crate) unlogged: BTreeSet<Date>,
    /// The logs that hold at most a header.
    pub(crate) empty: Vec<&'v str>,
    /// The `@` imports that the instructions lack.
    pub(crate) missing_imports: Vec<String>,
}

impl<'v> Compliance<'v> {
    pub(crate) fn of(brain: Brain<'v>) -> Self {
        let is_recent = |day: &Date| (0..DAYS).contains(&days_between(*day, brain.today()));
        let has_entries = |text: &str| written_lines(text).next().is_some();
        let (mut logged, mut empty) = (BTreeSet::new(), Vec::new());
        for log in brain.logs() {
            let Some(day) = leading_day(log.name()).filter(is_recent) else { continue };
            if has_entries(log.text()) || log.try_document().is_err() {
                logged.insert(day);
            } else {
                empty.push(log.path());
            }
        }
        let working = brain.text(TODAY);
        let written = sections(working, brain.today())
            .into_iter()
            .filter(|(_, span)| has_entries(slice(working, span)));
        logged.extend(written.map(|(day, _)| day).filter(is_recent));

        let since = Timestamp::from_second(brain.vault.now().timestamp().as_second() - DAYS * 24 * 60 * 60);
        let commits = brain.vault.source().zip(since.ok()).map(|(source, since)| source.commit_times(since));
        let worked = commits.into_iter().flatten().map(utc_day).chain(brain.reports().map(|(day, _)| day));
        let unlogged = worked.filter(|day| is_recent(day) && !logged.contains(day)).collect();

        let instructions = brain.vault.document_at(&brain.settings.instructions).and_then(Result::ok);
        // An import in code is not followed.
        let is_imported = |path: &String| {
            let mut spellings = [format!("@{path}"), format!("@./{path}")].into_iter();
            instructions.is_some_and(|document| {
                spellings.any(|import| {
                    document.text.match_indices(&import).any(|(at, _)| !document.body().is_opaque(at))
                })
            })
        };
        let imports = [SUMMARY, TODAY].map(|name| brain.path(name)).into_iter();
        let missing_imports =
            imports.filter(|path| !is_imported(path)).map(|path| format!("@{path}")).collect();
        Self { brain, logged, unlogged, empty, missing_imports }
    }

    pub(crate) fn working_days(&self) -> usize {
        self.logged.len() + self.unlogged.len()
    }

    pub(crate) fn is_covered(&self) -> bool {
        self.logged.len() * 100 >= self.working_days().saturating_mul(self.brain.settings.coverage_percent)
    }
}
