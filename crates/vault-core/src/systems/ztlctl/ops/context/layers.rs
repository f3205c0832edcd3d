//! The `context` operation.

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::log::{WorkLog, WorkLogEntry, WorkLogEntryKind};
use super::super::queue::{WorkItem, WorkQueue, is_a};
use super::budget::{Budget, ContextPressure, text_tokens};
use super::select::{ContextNote, content, is_identity, neighbours, newest};
use crate::base::text::phrase::shorten;
use crate::ops::graph::GraphGaps;
use crate::search::Keywords;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

/// How many decisions, tasks, neighbours of one match, and recent notes.
const FEW: usize = 5;
const MATCHES: usize = 10;
/// The matches whose neighbours are given.
const EXPANDED: usize = 3;
const GAPS: usize = 3;
const LONGEST_PRIORITIES: usize = 2000;

/// Gather what to know before working on a topic, within a token budget: who the agent is, the work in hand, the
/// notes on the topic, their neighbours, and what is recent. Notes are named, not quoted.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Context {
    /// Words to look for. Left out, the topic of the open work log.
    pub topic: Option<String>,
    /// The tokens to stay within, at four characters each; 8000 unless `context.budget` says.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub budget: Option<usize>,
}

/// Five layers. The first two are always given; each of the others stops at the first note that does not fit.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContextReport {
    /// The topic, if there is one.
    pub topic: Option<String>,
    /// The budget.
    pub budget: usize,
    /// The tokens of all that is given.
    pub total_tokens: usize,
    /// The tokens of each layer, from 0 to 4.
    pub layer_tokens: Vec<usize>,
    /// How much of the budget is left.
    pub pressure: ContextPressure,
    /// How many notes and entries were left out for the budget.
    pub omitted: usize,
    /// Layer 0: the notes directly in `folders.identity`, in full.
    pub identity: Vec<ContextFile>,
    /// Layer 1: the note that `context.priorities` names, cut to 2000 characters.
    pub priorities: Option<ContextFile>,
    /// Layer 1: the open work log.
    pub session: Option<WorkLog>,
    /// Layer 1: its entries from the last checkpoint on. Over budget, the oldest that are not pinned are left out.
    pub entries: Vec<WorkLogEntry>,
    /// Layer 1: the five newest decisions that stand.
    pub decisions: Vec<ContextNote>,
    /// Layer 1: the first five tasks of the work queue.
    pub tasks: Vec<WorkItem>,
    /// Layer 2: the ten best matches for the topic.
    pub matches: Vec<ContextNote>,
    /// Layer 3: up to five neighbours of each of the first three matches.
    pub neighbours: Vec<ContextNote>,
    /// Layer 4: the five notes last changed, of those not named yet.
    pub recent: Vec<ContextNote>,
    /// Layer 4: the three notes whose links are most closed in, as `graph gaps` ranks them.
    pub gaps: Vec<ContextNote>,
}

/// A note that is given in full.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContextFile {
    /// Its path.
    pub path: String,
    /// Its text, with secrets redacted.
    pub text: String,
}

impl ContextFile {
    fn charged(note: Note<'_>, longest: usize, budget: &mut Budget) -> Self {
        let text = shorten(&note.redacted().text(), longest);
        budget.spent += text_tokens(&text);
        Self { path: note.path().to_owned(), text }
    }
}

fn described<'v>(notes: impl IntoIterator<Item = Note<'v>>) -> Vec<ContextNote> {
    notes.into_iter().map(ContextNote::of).collect()
}

/// The entries from the last checkpoint on: it and the pinned ones always, and of the rest the latest that fit.
fn fitted_entries(mut entries: Vec<WorkLogEntry>, budget: &mut Budget) -> Vec<WorkLogEntry> {
    let is_checkpoint = |entry: &WorkLogEntry| entry.kind == WorkLogEntryKind::Checkpoint;
    let is_kept = |entry: &WorkLogEntry| entry.pinned || is_checkpoint(entry);
    entries.drain(..entries.iter().rposition(is_checkpoint).unwrap_or(0));
    budget.charge(entries.iter().filter(|entry| is_kept(entry)));
    let optional: Vec<_> = entries.iter().rev().filter(|entry| !is_kept(entry)).collect();
    let mut dropped = optional.len() - budget.fit(optional).len();
    entries.retain(|entry| {
        let goes = dropped > 0 && !is_kept(entry);
        dropped -= usize::from(goes);
        !goes
    });
    entries
}

impl Operation for Context {
    const NAME: &'static str = "context";
    type Output = ContextReport;

    fn run(&self, vault: &Vault) -> Result<ContextReport> {
        let (mut budget, notes) = (Budget::new(vault, self.budget), content(vault));
        let mut layer_tokens = Vec::new();
        let mut end_layer =
            |budget: &Budget| layer_tokens.push(budget.spent - layer_tokens.iter().sum::<usize>());

        let own = vault.visible_files().filter(|file| is_identity(*file));
        let identity = own.map(|note| ContextFile::charged(note, usize::MAX, &mut budget)).collect();
        end_layer(&budget);

        let standing = vault.config().context.priorities.as_ref().and_then(|path| vault.file_at(path));
        let priorities = standing.map(|note| ContextFile::charged(note, LONGEST_PRIORITIES, &mut budget));
        let session = WorkLog::open(vault)?;
        let decided: Vec<_> =
            notes.iter().copied().filter(|note| is_a(*note, "decision") && !note.is_superseded()).collect();
        let decisions = described(newest(&decided).take(FEW));
        let tasks = WorkQueue { limit: Some(FEW) }.run(vault)?.items;
        budget.charge(&session);
        budget.charge(&decisions);
        budget.charge(&tasks);
        let entries =
            fitted_entries(session.iter().flat_map(|log| log.entries(vault)).collect(), &mut budget);
        end_layer(&budget);

        let topic = self.topic.clone().or_else(|| Some(session.as_ref()?.topic.clone()));
        let mut found = topic
            .as_ref()
            .map_or_else(Vec::new, |topic| Keywords::of_topic(vault, topic).rank(vault, &notes).ranked());
        found.truncate(MATCHES);
        let matches = budget.fit(described(found.iter().copied()));
        found.truncate(matches.len());
        end_layer(&budget);

        let mut named: FxHashSet<_> = found.iter().map(|note| note.id()).collect();
        let mut near = Vec::new();
        for note in found.iter().take(EXPANDED) {
            near.extend(neighbours(*note).filter(|other| named.insert(other.id())).take(FEW));
        }
        let neighbours = budget.fit(described(near));
        end_layer(&budget);

        let given = decisions.iter().map(|note| &note.path).chain(tasks.iter().map(|task| &task.path));
        named.extend(given.filter_map(|path| Some(vault.file_at(path)?.id())));
        let latest = described(newest(&notes).filter(|note| !named.contains(&note.id())).take(FEW));
        let closed_in = GraphGaps::default().run(vault)?.ranking.notes;
        let closed_in = closed_in.iter().filter_map(|ranked| vault.file_at(&ranked.note.path));
        let is_named = |note: &Note<'_>| notes.binary_search_by_key(&note.id(), |other| other.id()).is_ok();
        let latest_count = latest.len();
        let mut recent = budget.fit([latest, described(closed_in.filter(is_named).take(GAPS))].concat());
        let gaps = recent.split_off(latest_count.min(recent.len()));
        end_layer(&budget);

        Ok(ContextReport {
            topic,
            budget: budget.total,
            total_tokens: budget.spent,
            layer_tokens,
            pressure: budget.pressure(),
            omitted: budget.omitted,
            identity,
            priorities,
            session,
            entries,
            decisions,
            tasks,
            matches,
            neighbours,
            recent,
            gaps,
        })
    }
}
