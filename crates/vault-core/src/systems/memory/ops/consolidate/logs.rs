//! Retires old logs.

use std::collections::BTreeMap;

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::Run;
use crate::Result;
use crate::base::order::Gather;
use crate::base::text::date::{days_between, leading_day, utc_day};
use crate::base::text::{collapse_whitespace, phrase};
use crate::edit::Replacement;
use crate::edit::SkippedNote;
use crate::ops::change::ArchivedNote;
use crate::systems::memory::format::log::LogEntry;
use crate::systems::memory::format::{Brain, Ledger};
use crate::vault::Note;

/// The last day that a log covers, for a daily one or an older `weekly-*.md`.
fn last_day(log: Note<'_>) -> Option<Date> {
    let Some(week) = log.name().strip_prefix("weekly-") else { return leading_day(log.name()) };
    let numbered = || {
        let (year, number) = week.split_once("-W")?;
        Some(ISOWeekDate::new(year.parse().ok()?, number.parse().ok()?, Weekday::Sunday).ok()?.date())
    };
    leading_day(week).or_else(numbered).or_else(|| log.modified_roughly().map(utc_day))
}

impl Run<'_> {
    pub(super) fn retire_logs(&mut self) -> Result<()> {
        let vault = self.so_far();
        let brain = Brain::of(&vault);
        let ledger = Ledger::of(brain);
        let mut unkeyed = BTreeMap::<_, Vec<_>>::new();
        for entry in ledger.entries.iter().filter(|entry| entry.tagged.tag.key.is_none()) {
            unkeyed.entry(entry.log.path()).or_default().push(entry);
        }
        let mut going = Vec::new();
        for log in brain.logs() {
            let age = last_day(log).map_or(0, |day| days_between(day, brain.today()));
            // Sessions recover their context from today's and yesterday's, whatever the settings say.
            if age <= i64::from(brain.settings.log_days.max(1)) {
                continue;
            }
            match hold(&ledger, log, unkeyed.get(log.path()).map_or(&[], Vec::as_slice)) {
                Some(reason) => self.details.kept.push(SkippedNote { path: log.path().into(), reason }),
                None => going.push((log.path(), format!("{age} days old"))),
            }
        }
        if going.is_empty() {
            return Ok(());
        }
        let places = self.draft.shelve(&going)?;
        let moved: BTreeMap<_, _> =
            going.iter().map(|(from, _)| *from).zip(places.iter().map(String::as_str)).gather();
        // The links in notes follow a log, but a log itself is never edited, not even in its line breaks.
        for log in brain.logs().filter(|log| log.try_document().is_ok()) {
            let path = moved.get(log.path()).copied().unwrap_or(log.path());
            let rewritten = &self.draft.vault().editable(path)?.text;
            if rewritten == log.text() {
                continue;
            }
            self.draft.edit(path, vec![Replacement::new(0..rewritten.len(), log.text())])?;
            let Some(now) = self.draft.vault().file_at(path) else { continue };
            let strays = log.resolved_links().zip(now.resolved_links()).filter_map(|(old, new)| {
                let wanted = old.path().map(|target| moved.get(target).copied().unwrap_or(target))?;
                let message = format!("this link no longer reaches `{wanted}`, and a log is never edited");
                (new.path() != Some(wanted)).then(|| ("broken-link", new.link.span.clone(), message))
            });
            let strays = strays.collect();
            self.draft.report(path, strays);
        }
        let retired = going.iter().zip(&places);
        let retired = retired.map(|((from, reason), to)| ArchivedNote {
            from: (*from).into(),
            to: to.clone(),
            reason: reason.clone(),
        });
        self.details.retired = retired.collect();
        Ok(())
    }
}

/// Why an old log must stay, if it must. `unkeyed` are its entries whose tags have no key.
fn hold(ledger: &Ledger<'_>, log: Note<'_>, unkeyed: &[&LogEntry<'_>]) -> Option<String> {
    if let Err(cause) = log.try_document() {
        return Some(format!("it cannot be searched for keys: {cause}"));
    }
    let written = ledger.brain.tagged(log).into_iter().filter_map(|found| found.tag.key);
    let mut keys: Vec<_> = written.chain(unkeyed.iter().filter_map(|entry| entry.key)).collect();
    keys.retain(|key| ledger.is_unpromoted(*key));
    keys.sort();
    keys.dedup();
    // Every entry's key has a row by now, so this one stands within a sentence and cannot be promoted.
    if let Some(key) = keys.iter().find(|key| ledger.registry.row(**key).is_none()) {
        return Some(format!(
            "it mentions {key}, which the registry lacks; remember what it says, and archive the log"
        ));
    }
    if !keys.is_empty() {
        return Some(format!("no note keeps {} yet", phrase::list(keys.iter().map(ToString::to_string), 5)));
    }
    let is_kept =
        |text: &str| ledger.brain.content().any(|note| collapse_whitespace(note.text()).contains(text));
    let lost = unkeyed.iter().find(|entry| entry.key.is_none() && !is_kept(&entry.description()))?;
    Some(format!(
        "neither the registry nor a note has its tagged entry \"{}\"; remember that, or archive the log",
        phrase::shorten(&lost.description(), 80)
    ))
}
