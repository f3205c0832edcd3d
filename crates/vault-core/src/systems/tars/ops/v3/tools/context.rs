//! `workspace_map` and `context_gaps`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jiff::civil::Date;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{INSTALL, content_notes, date_of, day_text, is_task, status_of, title_of};
use crate::base::order::Order;
use crate::base::text::date::{iso_local, leading_day};
use crate::base::text::path;
use crate::base::{parallel, yaml};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::properties::has_tag;
use crate::systems::tars::ops::v3::is_closed;
use crate::systems::tars::ops::workspace::{HOUSEKEEPING, age, settings};
use crate::vault::Note;
use crate::{Operation, Result, Vault};

const MOST_ITEMS: usize = 20;
const SAMPLE: usize = 10;
const DISUSE_DAYS: i64 = 14;
const USUAL_DAYS: i64 = 30;

type Dated<'v> = (Note<'v>, Option<Date>);

/// The workspace's notes, newest first.
pub(crate) struct Survey<'v> {
    vault: &'v Vault,
    notes: Vec<Dated<'v>>,
}

/// Give an overview of the workspace: people, initiatives, tasks, the inbox and the recent journal.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct WorkspaceMap {
    /// The most items in a list: at most 20, which is the default.
    limit: Option<usize>,
}

impl Operation for WorkspaceMap {
    const NAME: &'static str = "workspace_map";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        Ok(Survey::new(vault).map(self.limit.unwrap_or(MOST_ITEMS).min(MOST_ITEMS)))
    }
}

/// Say what has been neglected: the inbox, overdue tasks, stale initiatives, missing transcripts.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Gaps {
    /// The days without a transcript that make a gap; 30 unless given.
    days_without_transcript: Option<i64>,
    /// The days after which an active initiative is stale; 30 unless given.
    stale_days: Option<i64>,
}

impl Operation for Gaps {
    const NAME: &'static str = "context_gaps";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let (survey, stale_days) = (Survey::new(vault), self.stale_days.unwrap_or(USUAL_DAYS));
        let first = |items: Vec<Value>| items.into_iter().take(MOST_ITEMS).collect::<Vec<_>>();
        Ok(json!({
            "generated_at": iso_local(vault.now()),
            "stale_active_initiatives": first(survey.stale_initiatives(stale_days)),
            "overdue_tasks": first(survey.overdue_tasks()),
            "inbox": {"pending_count": pending(vault)},
            "last": survey.last(),
            "gaps": survey.gaps(self.days_without_transcript.unwrap_or(USUAL_DAYS), stale_days),
        }))
    }
}

pub(crate) fn pending(vault: &Vault) -> usize {
    vault.paths_below("inbox/pending").filter(|file| !path::is_hidden(file)).count()
}

fn item((note, date): &Dated<'_>) -> Value {
    let status = note.redacted().redact(&properties::text(*note, "tars-status"));
    json!({"path": note.path(), "title": title_of(*note), "date": day_text(*date), "status": status})
}

fn is_of_kind(note: Note<'_>, folder: &str, tag: &str) -> bool {
    (path::below(note.path(), folder).is_some() || has_tag(note, tag)) && !note.name().starts_with('_')
}

impl<'v> Survey<'v> {
    pub(crate) fn new(vault: &'v Vault) -> Self {
        let mut notes = parallel::map(&content_notes(vault), |note| (*note, date_of(*note)));
        notes.order_by_key(|(_, date)| Reverse(*date));
        Self { vault, notes }
    }

    pub(super) fn notes(&self) -> &[Dated<'v>] {
        &self.notes
    }

    pub(super) fn map(&self, limit: usize) -> Value {
        let mut by_root = BTreeMap::<_, usize>::new();
        for (note, _) in self.active() {
            *by_root.entry(note.path().split_once('/').map_or(".", |(root, _)| root)).or_default() += 1;
        }
        let items = |notes: &[Dated<'_>], most: usize| notes.iter().take(most).map(item).collect::<Vec<_>>();
        let sampled = |folder, tag| {
            let notes = self.of_kind(folder, tag);
            json!({"count": notes.len(), "sample": items(&notes, SAMPLE.min(limit))})
        };
        let (active, initiatives, overdue) =
            (self.active().count(), self.initiatives(), self.overdue_tasks());
        json!({
            "generated_at": iso_local(self.vault.now()),
            "active_file_count": active,
            "archive_file_count": self.notes.len() - active,
            "by_root": by_root,
            "people": sampled("memory/people", "tars/person"),
            "decisions": sampled("memory/decisions", "tars/decision"),
            "initiatives": {
                "active_count": initiatives.len(),
                "active": items(&initiatives, limit),
                "stale_active": self.stale_initiatives(USUAL_DAYS).iter().take(limit).collect::<Vec<_>>(),
            },
            "tasks": {
                "open_count": self.open_tasks().count(),
                "overdue_count": overdue.len(),
                "overdue": overdue.iter().take(limit).collect::<Vec<_>>(),
            },
            "inbox": {"pending_count": pending(self.vault)},
            "recent_journal": items(&self.of_kind("journal", "tars/journal"), limit),
            "context_gap_count": self.gaps(USUAL_DAYS, USUAL_DAYS).len(),
        })
    }

    /// The content of `activity-ledger.yaml`.
    pub(crate) fn ledger(&self) -> Value {
        let tally = |items: Vec<Value>| {
            let oldest = items.iter().filter_map(|item| item["age_days"].as_i64()).max();
            json!({"count": items.len(), "oldest_days": oldest.unwrap_or(0)})
        };
        let is_foreign = |key: &String| {
            !key.starts_with("tars-") && !["tags", "aliases", "title", "cssclasses"].contains(&key.as_str())
        };
        let polluted = self.live().filter(|(note, _)| note.properties().keys().any(is_foreign));
        let (active, gaps) = (self.active().count(), self.gaps(USUAL_DAYS, USUAL_DAYS));
        json!({
            "generated_at": iso_local(self.vault.now()),
            "source": "derived-from-markdown",
            "active_file_count": active,
            "archive_file_count": self.notes.len() - active,
            "last": self.last(),
            "stale_active_initiatives": tally(self.stale_initiatives(USUAL_DAYS)),
            "overdue_tasks": tally(self.overdue_tasks()),
            "inbox": {"pending_count": pending(self.vault)},
            "frontmatter_pollution_count": polluted.count(),
            "context_gaps": gaps.iter().map(|gap| &gap["type"]).collect::<Vec<_>>(),
        })
    }

    fn last(&self) -> Value {
        let recorded = |keys: &[&str]| keys.iter().find_map(|key| self.recorded(HOUSEKEEPING, key));
        let processed = || day_text(self.latest("inbox/processed", "tars/inbox-processed"));
        json!({
            "session_at": self.last_session(),
            "briefing_at": day_text(self.latest("journal/briefings", "tars/briefing")),
            "transcript_at": day_text(self.last_transcript()),
            "inbox_process_at": recorded(&["inbox.last_processed"]).or_else(processed),
            "successful_sync_at": recorded(&["last_sync.date", "last_sync"]),
            "archive_sweep_at": recorded(&["archive.last_sweep", "last_archive_sweep"]),
        })
    }

    fn active(&self) -> impl Iterator<Item = Dated<'v>> {
        self.notes.iter().copied().filter(|(note, _)| !note.is_in_archive())
    }

    /// A template has the tags of the notes that it makes, and is none of them.
    fn live(&self) -> impl Iterator<Item = Dated<'v>> {
        self.active().filter(|(note, _)| note.role() != crate::config::Role::Templates)
    }

    fn of_kind(&self, folder: &str, tag: &str) -> Vec<Dated<'v>> {
        self.live().filter(|(note, _)| is_of_kind(*note, folder, tag)).collect()
    }

    fn initiatives(&self) -> Vec<Dated<'v>> {
        let mut notes = self.of_kind("memory/initiatives", "tars/initiative");
        notes.retain(|(note, _)| {
            ["", "active", "planned", "in-progress"].contains(&status_of(*note).as_str())
        });
        notes
    }

    /// The stalest first.
    fn stale_initiatives(&self, most_days: i64) -> Vec<Value> {
        let stale = |dated: &Dated<'_>| {
            let days = Some(age(self.vault, dated.1?)).filter(|days| *days > most_days)?;
            let mut item = item(dated);
            item["age_days"] = days.into();
            Some(item)
        };
        self.initiatives().iter().rev().filter_map(stale).collect()
    }

    fn open_tasks(&self) -> impl Iterator<Item = Dated<'v>> {
        self.live().filter(|(note, _)| is_task(*note) && !note.name().starts_with('_') && !is_closed(*note))
    }

    fn overdue_tasks(&self) -> Vec<Value> {
        let due = self.open_tasks().filter_map(|dated| Some((properties::day(dated.0, "tars-due")?, dated)));
        let mut overdue: Vec<_> = due.filter(|(due, _)| *due < self.vault.today()).collect();
        overdue.order_by_key(|(due, _)| *due);
        let described = |(due, dated): &(Date, Dated<'_>)| {
            let mut item = item(dated);
            (item["due"], item["age_days"]) = (due.to_string().into(), age(self.vault, *due).into());
            item
        };
        overdue.iter().map(described).collect()
    }

    fn latest(&self, folder: &str, tag: &str) -> Option<Date> {
        let is_one =
            |note: Note<'_>| is_of_kind(note, folder, tag) && note.role() != crate::config::Role::Templates;
        self.notes.iter().find(|(note, _)| is_one(*note))?.1
    }

    fn last_transcript(&self) -> Option<Date> {
        self.latest("archive/transcripts", "tars/transcript")
    }

    fn recorded(&self, file: &str, key: &str) -> Option<String> {
        yaml::texts(yaml::at(&settings(self.vault, file).ok()??.into(), key)?).pop()
    }

    fn last_session(&self) -> Option<String> {
        self.recorded(INSTALL, "last_session_at")
    }

    fn gaps(&self, transcript_days: i64, stale_days: i64) -> Vec<Value> {
        let counted = |kind: &str, count: usize| (count > 0).then(|| json!({"type": kind, "count": count}));
        let stale = self.stale_initiatives(stale_days).len();
        let idle =
            self.last_session().and_then(|moment| leading_day(&moment)).map(|day| age(self.vault, day));
        let transcript = self.last_transcript();
        let gaps = [
            counted("pending_inbox", pending(self.vault)),
            counted("overdue_tasks", self.overdue_tasks().len()),
            (stale > 0)
                .then(|| json!({"type": "stale_active_initiatives", "count": stale, "days": stale_days})),
            idle.filter(|days| *days >= DISUSE_DAYS).map(|days| json!({"type": "long_disuse", "days": days})),
            transcript
                .is_none_or(|day| age(self.vault, day) > transcript_days)
                .then(|| json!({"type": "sparse_transcripts", "last_transcript_at": day_text(transcript)})),
        ];
        gaps.into_iter().flatten().collect()
    }
}
