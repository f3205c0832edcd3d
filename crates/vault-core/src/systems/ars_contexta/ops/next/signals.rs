//! Measures the vault, and says for each measure what would mend it.

use std::cmp::Reverse;

use super::super::ops_folder::{self, backlog};
use super::super::queue::list::described;
use super::conditions::{Condition, conditions};
use super::{NextSignal, Recommendation, notebook};
use crate::base::order::Order;
use crate::base::text::date::days_between;
use crate::base::text::phrase::{count, plural, shell_word};
use crate::rules::{
    Rule, Selection, broken_link, diagnose, invalid_frontmatter, invalid_value, missing_field,
    missing_frontmatter, orphan, stale_note,
};
use crate::search::{Corpus, View};
use crate::systems::ars_contexta::format::queue::{Queue, Task};
use crate::systems::ars_contexta::format::saved_report;
use crate::vault::Note;
use crate::{Diagnostic, Severity, Vault};

/// Of a large inbox, only the oldest are weighed against the notes.
const INBOX_ITEMS_WEIGHED: usize = 50;
/// A smaller vault has no need of a first health report.
const NOTES_FOR_A_REPORT: usize = 10;
const SCHEMA_RULES: [&Rule; 4] =
    [&invalid_frontmatter::RULE, &missing_frontmatter::RULE, &missing_field::RULE, &invalid_value::RULE];

pub(super) struct Reading {
    pub(super) condition: Condition,
    pub(super) signal: NextSignal,
    /// Only if there is anything to mend.
    pub(super) remedy: Option<Recommendation>,
}

/// A value, the same in words, and what mends it.
type Measure = (f64, String, Option<Remedy>);

struct Remedy {
    agent_command: Option<String>,
    command: String,
    /// A sentence on what gets worse, and one on where to start.
    why: String,
}

struct SignalReader<'g> {
    vault: &'g Vault,
    queue: Option<&'g Queue>,
    notes: Vec<Note<'g>>,
    found: Vec<Diagnostic>,
    /// Oldest first, each with its age in days.
    inbox: Vec<(Note<'g>, i64)>,
}

/// The measures that apply to this vault.
pub(super) fn gather(vault: &Vault, queue: Option<&Queue>) -> Vec<Reading> {
    let rules = [&broken_link::RULE, &orphan::RULE, &stale_note::RULE].into_iter().chain(SCHEMA_RULES);
    let rules: Vec<_> = rules.filter(|rule| rule.is_enabled(vault.config())).collect();
    let notes: Vec<_> = vault.notes().filter(|note| note.has_notes_role()).collect();
    let age = |note: Note<'_>| note.created_roughly().map_or(0, |created| vault.days_since(created).max(0));
    let mut inbox: Vec<_> = vault.inbox().into_iter().map(|note| (note, age(note))).collect();
    inbox.order_by_key(|(_, age)| Reverse(*age));
    let reader = SignalReader {
        vault,
        queue,
        found: diagnose(vault, &Selection::of_files(notes.clone()), &rules),
        notes,
        inbox,
    };
    let read = |condition: Condition| {
        let (value, summary, remedy) = reader.measure(&condition)?;
        let (id, priority) = (condition.key.to_owned(), condition.priority);
        let remedy = remedy.map(|Remedy { agent_command, command, why }| Recommendation {
            action: agent_command.unwrap_or_else(|| command.clone()),
            command: Some(command),
            reason: format!("{summary}. {why}"),
            priority,
            signal: Some(id.clone()),
        });
        let triggered = remedy.is_some() && condition.is_met_by(value);
        let signal = NextSignal { id, value, threshold: condition.threshold, triggered, priority, summary };
        Some(Reading { condition, signal, remedy })
    };
    conditions(vault, queue).into_iter().filter_map(read).collect()
}

impl<'g> SignalReader<'g> {
    fn measure(&self, condition: &Condition) -> Option<Measure> {
        let (vault, noun) = (self.vault, self.vault.config().vocabulary.note.as_str());
        let counted = |number: usize, noun: &str, rest: &str, remedy| {
            Some((number as f64, count(number, noun) + rest, remedy))
        };
        let has_inbox = !vault.config().folders.inbox.is_empty();
        match condition.key {
            "dangling_links" => {
                let broken: Vec<_> =
                    self.found.iter().filter(|found| found.rule == broken_link::RULE.name).collect();
                let remedy = broken.first().map(|first| Remedy {
                    agent_command: None,
                    command: "vaultmd check --select broken-link".into(),
                    why: format!(
                        "Each is a dead end for whoever follows it. The first is in `{}`.",
                        first.path
                    ),
                });
                counted(broken.len(), "broken link", &format!(" in the {}", plural(noun)), remedy)
            }
            "orphan_notes" => {
                let orphans = self.flagged(&[&orphan::RULE], Severity::Info);
                let oldest = orphans.iter().min_by_key(|note| note.created_roughly());
                let why = "Only a search finds them, so nothing gets built on them. This one is the oldest.";
                counted(
                    orphans.len(),
                    noun,
                    " that nothing links to",
                    oldest.map(|note| self.on(*note, "reflect", "suggest", why)),
                )
            }
            "observation_accumulation" => self.backlog("observations", "pending observation"),
            "tension_accumulation" => self.backlog("tensions", "open tension"),
            "unprocessed_sessions" => self.backlog("sessions", "unmined session"),
            "inbox_pressure" if has_inbox => {
                counted(self.inbox.len(), "item", " in the inbox", self.best_source())
            }
            "inbox_age" if has_inbox => {
                let why = "The longer a capture waits, the less of its context is remembered.";
                let days = self.inbox.first().map_or(0, |(_, age)| *age as usize);
                counted(
                    days,
                    "day",
                    " that the oldest item has waited in the inbox",
                    self.inbox.first().map(|(note, _)| self.reduce(*note, why)),
                )
            }
            "queue_backlog" => self.tasks(self.queue?.backlog().collect(), " pending in the pipeline"),
            "pipeline_stalled" => {
                let stalled = self.queue?.backlog().filter(|task| task.is_stalled(vault)).collect();
                self.tasks(stalled, &format!(" pending for over {} days", vault.config().health.stalled_days))
            }
            "schema_violations" => {
                let faulty = self.flagged(&SCHEMA_RULES, Severity::Error);
                let why = "Queries by property miss them.";
                let remedy = faulty.first().map(|note| self.on(*note, "validate", "verify", why));
                counted(faulty.len(), noun, " with invalid or incomplete properties", remedy)
            }
            "stale_notes" => {
                let stale = self.flagged(&[&stale_note::RULE], Severity::Info);
                let best = stale.iter().min_by_key(|note| {
                    (Reverse(note.linked_files().len() + note.backlinks().count()), note.modified_roughly())
                });
                let why = "They know nothing of what was written since. This one has the most links, so its update reaches furthest.";
                counted(
                    stale.len(),
                    &format!("stale {noun}"),
                    "",
                    best.map(|note| self.on(*note, "reweave", "suggest", why)),
                )
            }
            "methodology_convergence" => {
                let (category, notes) =
                    ops_folder::by_category(&ops_folder::methodology(vault)).into_iter().next()?;
                let remedy = self.rethink("So many corrections of one kind point to a rule that is missing.");
                counted(notes.len(), "methodology note", &format!(" on `{}`", category?), Some(remedy))
            }
            "stale_health_check" => self.last_report(condition),
            "moc_oversize" => {
                let maps = self.notes.iter().filter(|note| note.acts_as_map());
                let (size, map) =
                    maps.map(|map| (map.members().len(), map)).min_by_key(|(size, _)| Reverse(*size))?;
                let remedy =
                    self.on(*map, "", "show", "Split it by subtopic, before it is too long to take in.");
                counted(
                    size,
                    noun,
                    &format!(" in the largest {}", vault.config().vocabulary.map),
                    Some(remedy),
                )
            }
            "low_link_density" => {
                let links = |note: &Note<'_>| {
                    note.linked_files().into_iter().filter(|id| vault.file(*id).is_note()).count()
                };
                let claims: Vec<_> = self.notes.iter().copied().filter(|note| note.is_claim()).collect();
                let sparsest = *claims.iter().min_by_key(|note| links(note))?;
                let average = (100 * claims.iter().map(links).sum::<usize>() / claims.len()) as f64 / 100.0;
                let why = "With so few, one idea seldom leads to another. This one has the fewest.";
                Some((
                    average,
                    format!("{average} links for each {noun}"),
                    Some(self.on(sparsest, "reweave", "suggest", why)),
                ))
            }
            "methodology_drift" => {
                let remedy = self.rethink("The written methodology may describe settings that have changed.");
                counted(
                    config_lead_days(vault)?,
                    "day",
                    " that the configuration is newer than the methodology",
                    Some(remedy),
                )
            }
            _ => None,
        }
    }

    /// The notes that have a finding of these rules.
    fn flagged(&self, rules: &[&Rule], least: Severity) -> Vec<Note<'g>> {
        let counts =
            |found: &&Diagnostic| found.severity >= least && rules.iter().any(|rule| rule.name == found.rule);
        let mut notes: Vec<_> =
            self.found.iter().filter(counts).filter_map(|found| self.vault.file_at(&found.path)).collect();
        notes.dedup_by_key(|note| note.id());
        notes
    }

    fn agent_command(&self, step: &str) -> Option<String> {
        self.vault.config().vocabulary.commands.get(step).cloned()
    }

    /// An agent's `step`, and our `command`, on one note.
    fn on(&self, note: Note<'_>, step: &str, command: &str, why: &str) -> Remedy {
        Remedy {
            agent_command: self.agent_command(step).map(|own| format!("{own} {}", note.path())),
            command: format!("vaultmd {command} {}", shell_word(note.path())),
            why: why.into(),
        }
    }

    fn rethink(&self, why: &str) -> Remedy {
        Remedy {
            agent_command: self.agent_command("rethink"),
            command: "vaultmd architect".into(),
            why: why.into(),
        }
    }

    fn reduce(&self, note: Note<'_>, why: &str) -> Remedy {
        self.on(note, "reduce", if ops_folder::has_pipeline(self.vault) { "queue seed" } else { "show" }, why)
    }

    fn backlog(&self, name: &str, noun: &str) -> Option<Measure> {
        let (items, settings) = (backlog(self.vault, name)?, self.vault.config().health.backlogs.get(name)?);
        let remedy = (!items.is_empty()).then(|| Remedy {
            agent_command: self.agent_command(&settings.step),
            ..self.rethink(&format!(
                "Until `{}` is gone through, the same trouble keeps coming back.",
                settings.folder
            ))
        });
        Some((items.len() as f64, count(items.len(), noun), remedy))
    }

    /// The item that is most like the goals or, failing that, like the notes.
    fn best_source(&self) -> Option<Remedy> {
        let (oldest, _) = *self.inbox.first()?;
        let (corpus, items) = (Corpus::of(self.vault), self.inbox.iter().map(|(note, _)| *note));
        let best = |scored: Vec<(Note<'g>, f64)>| {
            scored
                .into_iter()
                .rev()
                .filter(|(_, score)| *score > 0.0)
                .max_by_key(|(_, score)| (score * 1e6) as u64)
        };
        let like = |note| corpus.likeness(&corpus.profile(note, View::Whole), View::Whole);
        let by_goals = notebook::goals(self.vault)
            .map(like)
            .and_then(|scores| best(items.clone().map(|item| (item, scores[item.id()])).collect()));
        let by_notes = || {
            let closeness = |item| {
                let scores = like(item);
                (item, self.notes.iter().map(|note| scores[note.id()]).fold(0.0, f64::max))
            };
            best(items.clone().take(INBOX_ITEMS_WEIGHED).map(closeness).collect())
        };
        let (item, choice) = (by_goals.map(|(item, _)| (item, "is closest to the goals")))
            .or_else(|| by_notes().map(|(item, _)| (item, "is closest to what the vault already holds")))
            .unwrap_or((oldest, "is the oldest"));
        Some(self.reduce(
            item,
            &format!("Nothing can link to an idea until it is written as a note. This one {choice}."),
        ))
    }

    fn tasks(&self, tasks: Vec<Task<'_>>, state: &str) -> Option<Measure> {
        let first = described(self.vault, self.queue?, tasks.first().copied()).pop();
        let remedy = first.map(|task| {
            let phase = task.phase.unwrap_or_default();
            let step = if task.kind == "extract" { "reduce" } else { &phase };
            let subject = task.note.or(task.target).unwrap_or_default();
            let batch =
                task.batch.map_or_else(String::new, |batch| format!(" --batch {}", shell_word(&batch)));
            Remedy {
                agent_command: self.agent_command(step).map(|own| format!("{own} {subject}")),
                command: format!("vaultmd queue list{batch}"),
                why: format!(
                    "What they hold stays unconnected until they are done. `{}` is first, and waits in `{}`.",
                    task.id,
                    ops_folder::own_word(self.vault, &phase)
                ),
            }
        });
        Some((tasks.len() as f64, count(tasks.len(), "task") + state, remedy))
    }

    fn last_report(&self, condition: &Condition) -> Option<Measure> {
        let (days, summary) = match saved_report::reports(self.vault).pop() {
            Some(last) => {
                let days = days_between(last.date, self.vault.today()).max(0) as usize;
                (days as f64, format!("{} since the last health report", count(days, "day")))
            }
            None if self.notes.len() < NOTES_FOR_A_REPORT => return None,
            None => (condition.threshold, "no health report has been saved".into()),
        };
        let why = "Faults of structure are cheapest to mend while they are few.".into();
        Some((
            days,
            summary,
            Some(Remedy { agent_command: None, command: "vaultmd health --mode full --save".into(), why }),
        ))
    }
}

/// By how many days `config.yaml` is newer than every methodology note.
pub(crate) fn config_lead_days(vault: &Vault) -> Option<usize> {
    let config = vault.file_at(&ops_folder::path_of(vault, "config.yaml"))?.modified_roughly()?;
    let newest = ops_folder::methodology(vault).into_iter().filter_map(Note::modified_roughly).max()?;
    Some(usize::try_from(config.duration_since(newest).as_hours() / 24).unwrap_or(0))
}
