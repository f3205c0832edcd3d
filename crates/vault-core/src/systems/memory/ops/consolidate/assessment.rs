//! The self-assessment. Each criterion is read off the files as the run leaves them.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::Date;
use serde_json::{Value, json};

use super::{Run, summary, today};
use crate::base::order::Gather;
use crate::base::text::date::{days_between, leading_day, utc_day};
use crate::base::text::lines::next_line;
use crate::base::text::phrase;
use crate::note::block::BlockKind;
use crate::note::item::Item;
use crate::note::{Document, Line};
use crate::systems::memory::format::items::{ItemKind, items};
use crate::systems::memory::format::keys::cited;
use crate::systems::memory::format::{Brain, Compliance, Ledger, SUMMARY, TIERS, TODAY};
use crate::systems::memory::ops::promote::is_kebab_case;
use crate::vault::Note;

pub(super) const HEARTBEAT: &str = "HEARTBEAT.md";

pub(super) struct Criterion {
    pub(super) id: &'static str,
    /// Why it is not met, if it is not.
    pub(super) fault: Option<String>,
}

pub(super) struct Assessment {
    /// The gravest first.
    pub(super) criteria: Vec<Criterion>,
    /// Days with a log, and days with any work, of the last seven.
    pub(super) coverage: (usize, usize),
    pub(super) reflection: Value,
}

/// `what` and then the `items`, if there are any.
fn naming<S: AsRef<str>>(what: &str, items: impl IntoIterator<Item = S>) -> Option<String> {
    Some(phrase::list(items, 3)).filter(|list| !list.is_empty()).map(|list| format!("{what} {list}"))
}

fn unless(holds: bool, fault: &str) -> Option<String> {
    (!holds).then(|| fault.to_owned())
}

/// What is wrong with the keys' presence, and with their sequence.
pub(super) fn integrity(ledger: &Ledger<'_>) -> [Option<String>; 2] {
    let registry = &ledger.registry;
    [
        naming("no note keeps", ledger.unreachable_keys().iter().map(|row| row.key.to_string())),
        naming("the registry repeats", registry.repeats().map(|row| row.key.to_string()))
            .or_else(|| naming("the registry lacks", registry.gaps().into_iter().map(|(keys, _)| keys))),
    ]
}

/// Whether a moment is on or after a day. Anything is, if there is no such day.
pub(super) fn is_since(moment: Option<Timestamp>, day: Option<Date>) -> bool {
    day.is_none_or(|day| moment.is_some_and(|moment| utc_day(moment) >= day))
}

fn has_context(note: &Note<'_>) -> bool {
    let document = note.document();
    items(document).iter().any(|item| {
        let below = document.slice(&(next_line(note.text(), item.span.start)..item.span.end));
        item.kind == ItemKind::Heading(2)
            && ["Context", "Kontext"].contains(&item.title(document))
            && !below.trim().is_empty()
    })
}

fn reflection(brain: Brain<'_>) -> Value {
    let named: Vec<_> =
        brain.notes_in("episodic").filter_map(|note| note.name().strip_prefix("reflection")).collect();
    let day_of = |rest: &&str| leading_day(rest.strip_prefix('-').filter(|day| day.len() == 10)?);
    let last = named.iter().filter_map(day_of).max();
    let days = last.map(|last| days_between(last, brain.today()));
    let is_due = days.is_none_or(|days| days >= i64::from(brain.settings.reflection_days));
    let mut notes = brain.content().filter(|note| !note.name().starts_with("reflection"));
    let is_idle = is_due && !notes.any(|note| is_since(note.modified_roughly(), last));
    json!({
        "lastReflectionDate": last.map(|last| last.to_string()),
        "daysSinceReflection": days,
        "overdueThresholdDays": brain.settings.reflection_days,
        "isOverdue": is_due && !is_idle,
        "idleSkipped": is_idle,
        "nonConformingReflectionFiles": named.iter().filter(|rest| day_of(rest).is_none()).count(),
    })
}

fn is_marked(item: &Item, marks: &[char]) -> bool {
    item.checkbox.as_ref().is_some_and(|checkbox| marks.contains(&checkbox.mark))
}

/// Whether it has more than headings, comments and tasks that are done.
fn has_open_lines(document: &Document) -> bool {
    document.lines_in(&document.body_span()).any(|Line { span, .. }| {
        let is_heading =
            document.blocks_in(&span).first().is_some_and(|block| block.kind == BlockKind::Heading);
        let is_done = document.items_in(&span).iter().any(|item| is_marked(item, &['x', 'X']));
        !is_heading && !is_done && !document.without_comments(&span).trim().is_empty()
    })
}

pub(super) fn open_tasks(brain: Brain<'_>) -> usize {
    let Some(note) = brain.vault.file_at(HEARTBEAT) else { return 0 };
    note.document().items().iter().filter(|item| is_marked(item, &[' '])).count()
}

pub(super) fn heartbeat(brain: Brain<'_>) -> Value {
    json!({
        "present": brain.vault.is_file(HEARTBEAT),
        "nonEmpty": brain.vault.file_at(HEARTBEAT).is_some_and(|note| has_open_lines(note.document())),
        "itemCount": open_tasks(brain),
    })
}

impl Assessment {
    pub(super) fn of(run: &Run<'_>, ledger: &Ledger<'_>) -> Self {
        let (before, brain, details) = (run.before, ledger.brain, &run.details);
        let (week, reflection) = (Compliance::of(brain), reflection(brain));
        let retired: BTreeMap<_, _> = details.retired.iter().map(|log| (&log.from, &log.to)).gather();
        let due = today::due(before);
        let unarchived = due.iter().filter(|(log, text)| {
            let kept = brain.vault.file_at(retired.get(log).unwrap_or(log));
            !kept.is_some_and(|kept| kept.text().ends_with(*text))
        });
        let unarchived = naming("entries are missing from", unarchived.map(|(log, _)| log));
        let yesterday = brain.today().yesterday().ok().map(|day| today::log_path(brain, day));
        let semantic = || brain.notes_in("semantic");
        // Without an earlier run, nothing tells a session's capture from what was always there.
        let captures =
            || semantic().filter(|note| run.last.is_some() && is_since(note.created_roughly(), run.last));
        let recent = details.logs_to_read.iter().filter_map(|log| brain.vault.file_at(log));
        let recent: String = recent.map(Note::text).collect();
        let is_traced = |note: &Note<'_>| recent.contains(note.name()) || cited(note.text()).next().is_some();
        let edited = before.note(SUMMARY).and_then(Note::modified_roughly).map(utc_day);
        let has_promoted = cited(&recent).any(|key| ledger.homes(key).next().is_some());
        let [presence, sequence] = integrity(ledger);
        let unlogged = week.unlogged.iter().map(Date::to_string).filter(|_| !week.is_covered());
        #[rustfmt::skip]
        let criteria = [
            ("today-md-archived", unarchived.or(unless(today::is_fresh(brain), "TODAY.md was not started afresh"))),
            ("mem-integrity-check", sequence.or(presence)),
            ("at-imports-configured", naming("the instructions lack", &week.missing_imports)),
            ("daily-log-weekly-coverage", naming("work went unlogged on", unlogged)),
            ("daily-log-exists-today", unless(week.logged.contains(&brain.today()), "today has no entry")),
            ("daily-log-continuous-appends", naming("there is no entry in", &week.empty)),
            ("daily-log-recent-retention",
                naming("there is no", yesterday.into_iter().chain([brain.path(TODAY)]).filter(|log| !brain.vault.is_file(log)))),
            ("update-relevant-tiers", naming("promotion is still to come for", details.promotions.iter().map(|open| &open.key))),
            ("summary-md-regenerated", unless(summary::is_indexed(brain) && summary::stamped(brain) == Some(brain.today()),
                "the summary's index or date is out of date")),
            ("no-summary-manual-edit", unless(edited.zip(summary::stamped(before)).is_none_or(|(edited, run)| edited <= run),
                "the summary was edited between consolidations")),
            ("semantic-lifecycle-checked", naming("nothing could be read of", semantic().filter(|note| note.try_document().is_err()).map(Note::path))),
            ("semantic-naming-convention", naming("the name is not kebab-case in", semantic().filter(|note| !is_kebab_case(note.name())).map(Note::path))),
            ("session-capture-has-context", naming("there is no Context in", captures().filter(|note| !has_context(note)).map(Note::path))),
            ("session-capture-logged", naming("no log mentions", captures().filter(|note| !is_traced(note)).map(Note::path))),
            ("reflection-overdue", unless(reflection["isOverdue"] == false, "a reflection is overdue")),
            ("reduce-log-count", unless(has_promoted || !retired.is_empty(), "no log was retired, and no key of the recent ones is promoted")),
        ];
        let criteria = criteria.into_iter().map(|(id, fault)| Criterion { id, fault }).collect();
        Self { criteria, coverage: (week.logged.len(), week.working_days()), reflection }
    }

    pub(super) fn criteria(&self) -> BTreeMap<String, bool> {
        self.criteria.iter().map(|criterion| (criterion.id.to_owned(), criterion.fault.is_none())).gather()
    }

    /// The agent's own critique, and then the faults. Without any, the tier that is used least.
    pub(super) fn critiques(&self, brain: Brain<'_>, own: Option<&str>) -> Vec<String> {
        let own = own
            .map(|own| own.trim().trim_start_matches("[self-critique]").trim())
            .filter(|own| !own.is_empty());
        let faults = self
            .criteria
            .iter()
            .filter_map(|Criterion { id, fault }| Some(format!("{id} fails: {}", fault.as_ref()?)));
        let mut found: Vec<_> =
            own.map(|own| brain.vault.config().secrets.redact(own)).into_iter().chain(faults).collect();
        let least_used =
            TIERS.iter().map(|tier| (brain.notes_in(tier).count(), tier)).min().filter(|_| found.is_empty());
        found.extend(least_used.map(|(notes, tier)| {
            format!(
                "Every check passes, but {tier}/ is the least used tier, with {}",
                phrase::count(notes, "note")
            )
        }));
        found.into_iter().map(|critique| format!("[self-critique] {critique}")).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heartbeat_counts_the_open_tasks_that_are_shown() {
        let settled = "# Tasks\n#\n- [x] a\n<!--\n- [ ] b\n-->\n%% - [ ] c %%\n";
        for (more, count) in [("", 0), ("* [ ] d\n  - [ ] e\n```\n- [ ] f\n```\n", 2)] {
            let vault = crate::testing::vault_of([(HEARTBEAT, &*format!("{settled}{more}"))]);
            assert_eq!(
                heartbeat(Brain::of(&vault)),
                json!({"present": true, "nonEmpty": count > 0, "itemCount": count})
            );
        }
    }
}
