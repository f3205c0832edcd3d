//! The `context_packet` operation.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::queue::is_a;
use super::budget::Budget;
use super::select::{ContextNote, content};
use super::survey::Survey;
use crate::base::text::words::Tokenizer;
use crate::{ErrorKind, Operation, Result, Vault};

const USUAL_LIMIT: usize = 12;

/// Gather what the vault holds on a topic, to learn it, review it or decide on it: notes with excerpts, what
/// supports and contradicts them, what is stale, and what to do next.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ContextPacket {
    /// Words to look for. A note whose `topic`, tag or folder has this name counts too.
    pub topic: String,
    /// What the packet is for, which decides what ranks first.
    #[serde(default)]
    pub mode: PacketMode,
    /// The most notes on the topic; 12 if left out.
    pub limit: Option<usize>,
    /// The tokens to stay within, at four characters each; 8000 unless `context.budget` says.
    pub budget: Option<usize>,
}

/// What a packet is for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum PacketMode {
    /// Prefer the notes that others link to.
    #[default]
    Learn,
    /// Prefer what is stale, unlinked or not yet annotated.
    Review,
    /// Prefer decisions, open tasks, and notes that support or contradict others.
    Decision,
}

/// What the vault holds on a topic. Each list has the best first, and what is superseded last.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContextPacketReport {
    /// The topic.
    pub topic: String,
    /// What the packet is for.
    pub mode: PacketMode,
    /// The budget.
    pub budget: usize,
    /// The tokens of all that is given.
    pub total_tokens: usize,
    /// How many notes are on the topic, whatever the limit and the budget.
    pub total: usize,
    /// How many things were left out for the budget.
    pub omitted: usize,
    /// The notes on the topic that are none of the next three.
    pub notes: Vec<PacketItem>,
    /// The references on it.
    pub references: Vec<PacketItem>,
    /// The decisions on it.
    pub decisions: Vec<PacketItem>,
    /// The tasks on it.
    pub tasks: Vec<PacketItem>,
    /// Links to or from those, of the types `contradicts`, `opposes` and `conflicts`.
    pub conflicts: Vec<PacketLink>,
    /// Their `supports`, `supersedes`, `implements` and `relates` links. A plain link between two of them relates.
    pub supporting: Vec<PacketLink>,
    /// Other notes that are linked with them, by how many.
    pub adjacent: Vec<ContextNote>,
    /// The paths of those on the topic that have not changed for more than `thresholds.stale_days`.
    pub stale: Vec<String>,
    /// The paths of those on the topic or adjacent through which most shortest paths pass.
    pub bridges: Vec<String>,
    /// What might be done next.
    pub actions: Vec<String>,
}

/// A note on a packet's topic.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PacketItem {
    /// The note.
    #[serde(flatten)]
    pub note: ContextNote,
    /// `0.5 × keywords + 0.3 × scope + 0.2 × mode`.
    pub score: f64,
    /// Those signals, each from 0 to 1: how well its words match, whether it is filed under the topic, and how well
    /// it suits the mode.
    pub signals: BTreeMap<String, f64>,
    /// The passage that fits best.
    pub excerpt: String,
    /// Where it says that it came from: its `url`, `source`, `source_bundle_path` and `session`.
    pub provenance: BTreeMap<String, String>,
}

/// A link, with its type.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PacketLink {
    /// The path of the note that holds it.
    pub source: String,
    /// Its type.
    pub relation: String,
    /// The path that it reaches.
    pub target: String,
}

impl Operation for ContextPacket {
    const NAME: &'static str = "context_packet";
    type Output = ContextPacketReport;

    fn run(&self, vault: &Vault) -> Result<ContextPacketReport> {
        if !self.topic.contains(char::is_alphanumeric) {
            return Err(ErrorKind::InvalidArgument.because("the topic has no word to look for"));
        }
        let mut budget = Budget::new(vault, self.budget);
        let mut survey = Survey::new(vault, &content(vault), &self.topic, self.mode);
        let total = survey.ranking.cut(None, Some(self.limit.unwrap_or(USUAL_LIMIT)));
        let mut tokenizer = Tokenizer::default();
        let items =
            survey.ranking.notes.iter().map(|(note, score)| survey.item(*note, *score, &mut tokenizer));
        let items = budget.fit(items.collect());
        survey.ranking.notes.truncate(items.len());

        let mut report =
            ContextPacketReport { topic: self.topic.clone(), mode: self.mode, total, ..Default::default() };
        for (note, item) in survey.ranking.ranked().into_iter().zip(items) {
            let lists = [
                ("decision", &mut report.decisions),
                ("task", &mut report.tasks),
                ("reference", &mut report.references),
            ];
            let own = lists.into_iter().find(|(kind, _)| is_a(note, kind));
            own.map_or(&mut report.notes, |(_, list)| list).push(item);
        }
        let ((conflicts, supporting), adjacent) = (survey.links(), survey.adjacent());
        let actions = survey.actions(&conflicts);
        report.conflicts = budget.fit(conflicts);
        report.actions = budget.fit(actions);
        report.stale = budget.fit(survey.stale());
        report.bridges = budget.fit(survey.bridges(&adjacent)?);
        report.adjacent = budget.fit(adjacent.into_iter().map(ContextNote::of).collect());
        report.supporting = budget.fit(supporting);
        Ok(ContextPacketReport {
            budget: budget.total,
            total_tokens: budget.spent,
            omitted: budget.omitted,
            ..report
        })
    }
}
