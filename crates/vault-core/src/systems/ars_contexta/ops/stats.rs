//! `stats`: the size and shape of a vault, in numbers.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{LAYOUTS, ops_folder};
use crate::base::order::Gather;
use crate::base::text::fold::fold;
use crate::base::text::phrase::{count, plural};
use crate::rules::{Rule, Selection, broken_link, diagnose, orphan};
use crate::systems::ars_contexta::format::queue::Queue;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

const WEEK_DAYS: i64 = 7;
const LEAST_DESCRIBED_PERCENT: usize = 90;
const LEAST_PROCESSED_PERCENT: usize = 50;
const LEAST_DENSITY: f64 = 0.02;
/// Density falls as a vault grows, however well it is linked; with this many links a note, it is no concern.
const AMPLE_LINKS: f64 = 4.0;

/// Count the vault: notes, maps, links, coverage, this week's growth, and what waits in the pipeline.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Stats {}

/// A vault in numbers. They cover the folders of notes, and quotients are rounded down.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct StatsReport {
    /// The vault's word for its notes.
    pub notes_word: String,
    /// The vault's word for its topic maps.
    pub maps_word: String,
    /// Notes that are not topic maps.
    pub notes: usize,
    /// Topic maps.
    pub maps: usize,
    /// Internal links in both, with repeats.
    pub links: usize,
    /// Links for each note.
    pub average_links: f64,
    /// Links for each ordered pair of notes.
    pub density: f64,
    /// Notes that nothing links to.
    pub orphans: usize,
    /// Distinct targets that links name and do not reach.
    pub dangling: usize,
    /// Distinct notes that are named as a topic.
    pub topics: usize,
    /// The percentage of notes that a map lists.
    pub coverage_percent: usize,
    /// The percentage of notes and maps that have a description.
    pub compliance_percent: usize,
    /// Items in the inbox.
    pub inbox: usize,
    /// Notes, as a percentage of notes and inbox items.
    pub processed_percent: usize,
    /// Notes and maps made in the last seven days.
    pub new_notes: usize,
    /// The links in those.
    pub new_links: usize,
    /// Pending tasks in the queue.
    pub pending_tasks: usize,
    /// Tasks that are done or archived.
    pub done_tasks: usize,
    /// Pending observations.
    pub observations: usize,
    /// Open tensions.
    pub tensions: usize,
    /// Methodology notes.
    pub methodology: usize,
    /// Sessions that have not been mined.
    pub sessions: usize,
    /// What stands out.
    pub remarks: Vec<String>,
}

impl Operation for Stats {
    const NAME: &'static str = "stats";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = StatsReport;

    fn run(&self, vault: &Vault) -> Result<StatsReport> {
        let files: Vec<_> = vault.notes().filter(|note| note.has_notes_role()).collect();
        let found =
            diagnose(vault, &Selection::of_files(files.clone()), &[&broken_link::RULE, &orphan::RULE]);
        let of = |rule: &'static Rule| found.iter().filter(move |found| rule.found(found));
        let (maps, notes): (Vec<Note<'_>>, Vec<_>) = files.iter().partition(|note| note.acts_as_map());
        let is_new = |note: &Note<'_>| {
            note.created_roughly().is_some_and(|made| (0..=WEEK_DAYS).contains(&vault.days_since(made)))
        };
        let new: Vec<_> = files.iter().copied().filter(is_new).collect();
        let links_in =
            |notes: &[Note<'_>]| notes.iter().map(|note| note.resolved_links().count()).sum::<usize>();
        let (links, inbox, size) = (links_in(&files), vault.inbox().len(), notes.len());
        let percent = |part: usize, whole: usize| (100 * part).checked_div(whole).unwrap_or(0);
        let links_per = |whole: u64, scale: u64| {
            (links as u64 * scale).checked_div(whole).unwrap_or(0) as f64 / scale as f64
        };
        let open = |name| ops_folder::backlog(vault, name).map_or(0, |items| items.len());
        let queue = Queue::of(vault);
        let tasks = |is_pending| {
            queue
                .iter()
                .flatten()
                .flat_map(Queue::tasks)
                .filter(|task| task.is_pending() == is_pending)
                .count()
        };
        let words = &vault.config().vocabulary;
        let mut report = StatsReport {
            notes_word: plural(&words.note),
            maps_word: plural(&words.map),
            notes: size,
            maps: maps.len(),
            links,
            average_links: links_per(size as u64, 10),
            density: links_per(size as u64 * size.saturating_sub(1) as u64, 10_000),
            orphans: of(&orphan::RULE)
                .filter(|found| vault.file_at(&found.path).is_some_and(|note| !note.acts_as_map()))
                .count(),
            dangling: of(&broken_link::RULE).map(|found| fold(&found.subject)).gather::<BTreeSet<_>>().len(),
            topics: files
                .iter()
                .flat_map(|note| note.topics())
                .filter_map(|topic| topic.map)
                .gather::<BTreeSet<_>>()
                .len(),
            coverage_percent: percent(
                notes.iter().filter(|note| note.backlinks().any(Note::acts_as_map)).count(),
                size,
            ),
            compliance_percent: percent(
                files.iter().filter(|note| note.described().is_some()).count(),
                files.len(),
            ),
            inbox,
            processed_percent: percent(size, size + inbox),
            new_notes: new.len(),
            new_links: links_in(&new),
            pending_tasks: tasks(true),
            done_tasks: tasks(false),
            observations: open("observations"),
            tensions: open("tensions"),
            methodology: ops_folder::methodology(vault).len(),
            sessions: open("sessions"),
            remarks: Vec::new(),
        };
        report.remarks = queue.err().iter().map(ToString::to_string).chain(remarks(vault, &report)).collect();
        Ok(report)
    }
}

fn remarks(vault: &Vault, report: &StatsReport) -> Vec<String> {
    let noun = &vault.config().vocabulary.note;
    let is_due = |name: &str, open: usize| {
        vault.config().health.backlogs.get(name).is_some_and(|backlog| open >= backlog.threshold.max(1))
    };
    let is_sparse = report.notes > 1 && report.density < LEAST_DENSITY && report.average_links < AMPLE_LINKS;
    let remarks = [
        (report.orphans > 0, format!("nothing links to {}", count(report.orphans, noun))),
        (report.dangling > 0, format!("{} cannot be found", count(report.dangling, "linked note"))),
        (
            report.notes > 0 && report.compliance_percent < LEAST_DESCRIBED_PERCENT,
            format!("only {}% have a description", report.compliance_percent),
        ),
        (
            is_due("observations", report.observations),
            format!("it is time to go through {}", count(report.observations, "observation")),
        ),
        (
            is_due("tensions", report.tensions),
            format!("it is time to go through {}", count(report.tensions, "tension")),
        ),
        (is_sparse, "the graph is sparse; `vaultmd suggest` says where links are missing".into()),
        (
            report.inbox > 0 && report.processed_percent < LEAST_PROCESSED_PERCENT,
            "more waits in the inbox than has been processed".into(),
        ),
        (report.new_notes == 0, format!("no {noun} was added in the last {WEEK_DAYS} days")),
    ];
    remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark).collect()
}
