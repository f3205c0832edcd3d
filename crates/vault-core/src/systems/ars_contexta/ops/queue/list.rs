//! `queue list`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::LAYOUTS;
use super::folder::Folder;
use super::{migrate, phases};
use crate::base::keyed::Keyed;
use crate::base::order::Gather;
use crate::base::text::fuzzy;
use crate::systems::ars_contexta::format::queue::{Queue, Task};
use crate::{ErrorKind, Operation, Result, Vault};

/// List the pipeline's pending tasks in the order of work, with totals by phase and by batch.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueList {
    /// Also list the tasks that are done or archived.
    #[cfg_attr(feature = "clap", arg(long))]
    pub all: bool,
    /// Only the tasks of this batch.
    #[cfg_attr(feature = "clap", arg(long))]
    pub batch: Option<String>,
    /// Only the tasks that wait in this phase, by its standard name or the vault's own.
    #[cfg_attr(feature = "clap", arg(long))]
    pub phase: Option<String>,
    /// Only the tasks of this type: `extract`, `claim`, `enrichment` or `maintenance`.
    #[serde(rename = "type")]
    #[cfg_attr(feature = "clap", arg(long = "type", value_name = "TYPE"))]
    pub kind: Option<String>,
    /// Give at most this many tasks.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// What is in the queue.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueueReport {
    /// The queue's file; null if there is none yet.
    pub path: Option<String>,
    /// The version that it states.
    pub schema_version: Option<u32>,
    /// The tasks asked for.
    pub tasks: Vec<QueueTask>,
    /// How many those are without the limit.
    pub total: usize,
    /// Pending tasks in the whole queue.
    pub pending: usize,
    /// Tasks in the whole queue that are done or archived.
    pub done: usize,
    /// How many pending tasks wait in each phase.
    pub phases: BTreeMap<String, usize>,
    /// The batches that are not archived, by name.
    pub batches: Vec<QueueBatch>,
    /// Things to know, such as a second queue file that is not used.
    pub notices: Vec<String>,
}

/// The tasks that came from one source.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueueBatch {
    /// Its name.
    pub name: String,
    /// How many are pending. With none, it can be archived.
    pub pending: usize,
    /// How many are done.
    pub done: usize,
}

/// One task.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueueTask {
    /// Its id.
    pub id: String,
    /// `extract`, `claim`, `enrichment`, `maintenance`, or a type of the vault's own.
    #[serde(rename = "type")]
    pub kind: String,
    /// As the queue states it, usually `pending`, `done` or `archived`.
    pub status: String,
    /// The phase that it waits in, or its type if it has no phases; null once it is done.
    pub phase: Option<String>,
    /// The phases behind it.
    pub completed_phases: Vec<String>,
    /// Its batch.
    pub batch: Option<String>,
    /// The claim, the note to enrich, the source to extract from, or what needs maintenance.
    pub target: Option<String>,
    /// The path of its task file, if that exists.
    pub file: Option<String>,
    /// The path of its note, if that exists.
    pub note: Option<String>,
    /// When it was made.
    pub created: Option<String>,
}

/// The tasks that a change added or moved on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct QueuedTasks {
    /// As they are afterwards.
    pub tasks: Vec<QueueTask>,
}

impl Operation for QueueList {
    const NAME: &'static str = "queue_list";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = QueueReport;

    fn run(&self, vault: &Vault) -> Result<QueueReport> {
        let queue = Queue::or_new(vault)?;
        let mut chosen = match &self.batch {
            Some(name) => queue.batch(name)?.1,
            None => queue.tasks().collect(),
        };
        chosen.retain(|task| self.all || task.is_pending());
        if let Some(kind) = &self.kind {
            let standard = ["extract", "claim", "enrichment", "maintenance"].map(String::from);
            known("type", kind, standard.into_iter().chain(queue.tasks().map(Task::kind)), |one, other| {
                one == other
            })?;
            chosen.retain(|task| task.kind() == *kind);
        }
        if let Some(phase) = &self.phase {
            let is_same = |one: &str, other: &str| phases::is_same(vault, one, other);
            let usual = ["claim", "enrichment"].into_iter().flat_map(|kind| phases::order(&queue, kind));
            let names = usual.chain(["extract".into()]).chain(by_phase(vault, &queue).into_keys());
            known("phase", phase, names, is_same)?;
            chosen.retain(|task| task.is_pending() && is_same(&phases::current(vault, &queue, *task), phase));
        }
        let total = chosen.len();
        chosen.truncate(self.limit.unwrap_or(total));
        Ok(QueueReport {
            path: vault.is_file(&queue.path).then(|| queue.path.clone()),
            schema_version: migrate::version(&queue),
            tasks: described(vault, &queue, chosen),
            total,
            pending: queue.tasks().filter(|task| task.is_pending()).count(),
            done: queue.tasks().filter(|task| !task.is_pending()).count(),
            phases: by_phase(vault, &queue),
            batches: batches(&queue),
            notices: notices(vault, &queue),
        })
    }
}

fn notices(vault: &Vault, queue: &Queue) -> Vec<String> {
    let others =
        vault.config().health.queues.iter().filter(|path| **path != queue.path && vault.is_file(path));
    let unused = others.map(|path| format!("`{path}` is not used, since `{}` comes first", queue.path));
    let is_guessed = vault.editable(&queue.path).is_ok_and(|read| read.encoding.is_guess());
    let guessed = is_guessed.then(|| {
        format!("`{}` is not valid UTF-8, so some letters may be misread; save it as UTF-8", queue.path)
    });
    unused.chain(guessed).collect()
}

/// A misspelt filter would look like an empty queue.
fn known(
    noun: &str,
    given: &str,
    names: impl Iterator<Item = String>,
    is_same: impl Fn(&str, &str) -> bool,
) -> Result<()> {
    let names: std::collections::BTreeSet<_> = names.gather();
    if names.iter().any(|name| is_same(name, given)) {
        return Ok(());
    }
    let hint = fuzzy::hint(given, names.iter().map(String::as_str));
    Err(ErrorKind::InvalidArgument.because(format!("no {noun} is named `{given}`{hint}")))
}

fn by_phase(vault: &Vault, queue: &Queue) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for task in queue.tasks().filter(|task| task.is_pending()) {
        *counts.entry(phases::current(vault, queue, task)).or_default() += 1;
    }
    counts
}

fn batches(queue: &Queue) -> Vec<QueueBatch> {
    let mut batches = Keyed::new();
    for task in queue.tasks().filter(|task| task.status() != "archived") {
        let Some(name) = task.batch() else { continue };
        let batch = batches.at_or(name.clone(), || QueueBatch { name, ..QueueBatch::default() });
        *if task.is_pending() { &mut batch.pending } else { &mut batch.done } += 1;
    }
    batches.into_values()
}

pub(crate) fn described<'q>(
    vault: &Vault,
    queue: &Queue,
    tasks: impl IntoIterator<Item = Task<'q>>,
) -> Vec<QueueTask> {
    let (folder, redactor) = (Folder::of(vault, queue), vault.config().secrets.redactor(&queue.text));
    let describe = |task: Task<'_>| {
        let target = task.text("target").or_else(|| folder.source_of(task)).or_else(|| task.text("source"));
        QueueTask {
            id: task.id(),
            kind: task.kind(),
            status: task.status(),
            phase: task.is_pending().then(|| phases::current(vault, queue, task)),
            completed_phases: task.completed_phases(),
            batch: task.batch(),
            target: target.map(|target| redactor.redact(&target)),
            file: folder.file_of(task),
            note: folder.note_of(task).map(|note| note.path().to_owned()),
            created: task.text("created"),
        }
    };
    tasks.into_iter().map(describe).collect()
}
