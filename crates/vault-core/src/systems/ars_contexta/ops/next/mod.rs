//! `next`: `signals` measures, `conditions` judges, `cascade` ranks, and `record` writes it down.

mod cascade;
mod conditions;
mod notebook;
mod record;
mod signals;

pub(super) use conditions::standard_conditions;
pub use record::NextRecord;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
pub(super) use signals::config_lead_days;

use crate::systems::ars_contexta::format::queue::Queue;
use crate::systems::{self, Upkeep};
use crate::{Operation, Result, Vault};

/// Recommend the one most valuable thing to do next, with its reason and every signal behind it. Writes nothing.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Next {}

/// What to do next, and why.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NextReport {
    /// The one thing to do.
    pub recommendation: Recommendation,
    /// The second best.
    pub after_that: Option<Recommendation>,
    /// What ranks higher, but was recommended in one of the last two recorded runs.
    pub passed_over: Vec<Recommendation>,
    /// How many notes the vault has.
    pub notes: usize,
    /// Everything that was measured, whether or not it calls for work.
    pub signals: Vec<NextSignal>,
    /// The changes that bring the queue's maintenance tasks in line with the signals. Only recording makes them.
    pub maintenance: Vec<String>,
    /// Things to know, such as a queue that cannot be read.
    pub notices: Vec<String>,
}

/// Something to do.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Recommendation {
    /// The vault's own agent command for it, else a shell command, else a task in words.
    pub action: String,
    /// A shell command that gives the evidence, or starts the work.
    pub command: Option<String>,
    /// Why, and what gets worse if it waits.
    pub reason: String,
    /// How soon.
    pub priority: NextPriority,
    /// The id of the signal behind it.
    pub signal: Option<String>,
}

/// How soon neglect does harm, soonest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NextPriority {
    /// The user asked for it, in the task stack or a reminder.
    Task,
    /// It harms the present session.
    Session,
    /// It builds up over days.
    MultiSession,
    /// It can wait.
    Slow,
    /// Nothing is wrong.
    Idle,
}

/// One measure of the vault.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NextSignal {
    /// The key of its condition, such as `orphan_notes`.
    pub id: String,
    /// A count, a number of days or an average.
    pub value: f64,
    /// What the value is held against.
    pub threshold: f64,
    /// Whether it calls for work.
    pub triggered: bool,
    /// How soon it then does.
    pub priority: NextPriority,
    /// The value in words.
    pub summary: String,
}

impl NextPriority {
    /// The name used in JSON and in the queue.
    pub fn name(self) -> &'static str {
        match self {
            Self::Task => "task",
            Self::Session => "session",
            Self::MultiSession => "multi_session",
            Self::Slow => "slow",
            Self::Idle => "idle",
        }
    }
}

impl Operation for Next {
    const NAME: &'static str = "next";
    type Output = NextReport;

    fn run(&self, vault: &Vault) -> Result<NextReport> {
        Ok(Survey::of(vault).report(vault))
    }
}

/// What both the answer and the record are made from.
struct Survey {
    queue: Option<Queue>,
    readings: Vec<signals::Reading>,
    /// The routine work of the vault's own system.
    upkeep: Vec<Upkeep>,
    notices: Vec<String>,
}

fn signal_of(upkeep: &Upkeep) -> NextSignal {
    NextSignal {
        id: upkeep.id.replace('-', "_"),
        value: upkeep.count as f64,
        threshold: upkeep.threshold as f64,
        triggered: upkeep.count >= upkeep.threshold,
        priority: NextPriority::Session,
        summary: upkeep.summary.clone(),
    }
}

impl Survey {
    fn of(vault: &Vault) -> Self {
        let queue = Queue::of(vault);
        let notices = queue.as_ref().err().map(ToString::to_string).into_iter().collect();
        let queue = queue.ok().flatten();
        Self {
            readings: signals::gather(vault, queue.as_ref()),
            upkeep: systems::upkeep(vault),
            queue,
            notices,
        }
    }

    fn report(&self, vault: &Vault) -> NextReport {
        let notes = vault.notes().filter(|note| note.has_notes_role()).count();
        let (recommendation, after_that, passed_over) = cascade::choose(vault, self, notes);
        NextReport {
            recommendation,
            after_that,
            passed_over,
            notes,
            signals: self
                .upkeep
                .iter()
                .map(signal_of)
                .chain(self.readings.iter().map(|it| it.signal.clone()))
                .collect(),
            maintenance: self
                .queue
                .iter()
                .flat_map(|queue| record::reconcile(vault, queue, &self.readings).1)
                .collect(),
            notices: self.notices.clone(),
        }
    }
}
