//! `queue advance` and `queue done`. Neither lets a note with an error past the verify phase.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::super::{LAYOUTS, verify};
use super::edit::QueueEdit;
use super::folder::{self, Folder};
use super::list::{QueuedTasks, described};
use super::phases;
use crate::base::order::Gather;
use crate::base::text::phrase;
use crate::edit::Draft;
use crate::ops::change::Append;
use crate::ops::change::review::one_line;
use crate::systems::ars_contexta::format::queue::{Queue, Task};
use crate::vault::Note;
use crate::{Change, ErrorKind, Plan, Planned, Result, Vault};

/// Finish the phase that a task waits in, and move it to the next. The note must exist by then, and one with an
/// error cannot pass the verify phase.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueAdvance {
    /// The task's id.
    pub id: String,
    /// Refuse unless the task waits in this phase, so that a repeated call skips none.
    #[cfg_attr(feature = "clap", arg(long))]
    pub phase: Option<String>,
    /// The task's note, if its name is not the claim's title.
    #[cfg_attr(feature = "clap", arg(long))]
    pub note: Option<String>,
    /// What was done, as Markdown for the phase's section of the task file.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub summary: Option<String>,
}

/// Close a task whatever phase it is in: a finished extraction, a maintenance task, or a claim whose note has no
/// error. To give a task up, say why in `drop`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueDone {
    /// The task's id.
    pub id: String,
    /// The task's note, if its name is not the claim's title.
    #[cfg_attr(feature = "clap", arg(long))]
    pub note: Option<String>,
    /// Give the task up for this reason, which is recorded. Nothing is verified.
    #[cfg_attr(feature = "clap", arg(long, value_name = "REASON"))]
    pub drop: Option<String>,
}

impl Change for QueueAdvance {
    const NAME: &'static str = "queue_advance";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = QueuedTasks;

    fn plan(&self, vault: &Vault) -> Result<Planned<QueuedTasks>> {
        let queue = Queue::or_new(vault)?;
        let mut work = Work::begin(vault, &queue, &self.id, self.note.as_deref())?;
        let (task, id) = (work.task, work.task.id());
        let (order, phase) = (phases::order(&queue, &task.kind()), phases::current(vault, &queue, task));
        if let Some(expected) =
            self.phase.as_ref().filter(|expected| !phases::is_same(vault, expected, &phase))
        {
            return Err(ErrorKind::Refused.because(format!("`{id}` waits in `{phase}`, not in `{expected}`")));
        }
        let position = order.iter().position(|known| phases::is_same(vault, known, &phase));
        if position.is_none() && !order.is_empty() {
            return Err(ErrorKind::InvalidConfig.because(format!(
                "`{id}` waits in `{phase}`, which is not among {}; add it to `phase_order` in `{}`",
                phrase::list(&order, 10),
                queue.path
            )));
        }
        let has_phases =
            task.phase().is_some_and(|phase| phase != task.kind()) || !task.completed_phases().is_empty();
        if order.is_empty() && has_phases && !["extract", "maintenance"].contains(&task.kind().as_str()) {
            return Err(ErrorKind::InvalidConfig.because(format!(
                "`{id}` waits in `{phase}`, but its type `{}` has no phases; correct the type, or add it to \
                 `phase_order` in `{}`",
                task.kind(),
                queue.path
            )));
        }
        let next = position.and_then(|position| order.get(position + 1));
        work.check_note(next.is_none() || phases::is_same(vault, &phase, "verify"))?;
        if position.is_some() {
            let mut completed = task.completed_phases();
            if !completed.contains(&phase) {
                completed.push(phase.clone());
            }
            work.edit.set(task, "completed_phases", completed);
            work.edit.set(task, task.phase_key(), next.cloned());
        }
        let title = match next {
            Some(next) => format!("move `{id}` from {phase} to {next}"),
            None => {
                work.edit.finish_task(vault, task);
                format!("finish `{id}`")
            }
        };
        let report = self.summary.as_deref().map(|summary| work.report(&phase, summary)).transpose()?;
        let mut planned = work.finish(title)?;
        if let Some(report) = report {
            let Plan { steps, problems, .. } = report.plan(vault)?.plan;
            planned.plan.steps.extend(steps);
            planned.plan.problems.extend(problems);
        }
        Ok(planned)
    }
}

impl Change for QueueDone {
    const NAME: &'static str = "queue_done";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = QueuedTasks;

    fn plan(&self, vault: &Vault) -> Result<Planned<QueuedTasks>> {
        let queue = Queue::or_new(vault)?;
        let mut work = Work::begin(vault, &queue, &self.id, self.note.as_deref())?;
        let task = work.task;
        match &self.drop {
            Some(reason) => work.edit.set(task, "dropped", one_line(reason, "the reason")?),
            None => work.check_note(true)?,
        }
        if task.phase().is_some() && task.fields.contains_key("type") {
            work.edit.set(task, task.phase_key(), Value::Null);
        }
        work.edit.finish_task(vault, task);
        work.finish(format!("{} `{}`", if self.drop.is_some() { "drop" } else { "finish" }, task.id()))
    }
}

/// A change to one pending task.
struct Work<'w> {
    vault: &'w Vault,
    folder: Folder<'w>,
    task: Task<'w>,
    note: Option<Note<'w>>,
    edit: QueueEdit<'w>,
}

impl<'w> Work<'w> {
    fn begin(vault: &'w Vault, queue: &'w Queue, id: &str, named: Option<&str>) -> Result<Self> {
        let (task, folder, mut edit) = (queue.task(id)?, Folder::of(vault, queue), QueueEdit::new(queue));
        if !task.is_pending() {
            return Err(ErrorKind::Refused.because(format!("`{id}` is {} already", task.status())));
        }
        let named = named.map(|name| vault.note(name)).transpose()?;
        if let Some(note) = named {
            edit.set(task, "note", note.path());
        }
        let by_other_name = || vault.note(&task.text("target")?).ok().filter(|note| note.has_notes_role());
        let note = named.or_else(|| folder.note_of(task)).or_else(by_other_name);
        Ok(Self { vault, folder, task, note, edit })
    }

    /// A claim or enrichment goes on only with its note and, if `verified`, without errors in it.
    fn check_note(&self, verified: bool) -> Result<()> {
        let (id, noun) = (self.task.id(), &self.vault.config().vocabulary.note);
        if !["claim", "enrichment"].contains(&self.task.kind().as_str()) {
            return Ok(());
        }
        let note = self.note.filter(|note| note.has_notes_role()).ok_or_else(|| {
            let target = self.vault.config().secrets.redact(&self.task.text("target").unwrap_or_default());
            ErrorKind::NotFound.because(format!(
                "`{id}` has no {noun} in the folder of notes named `{target}`; write it, or name it with --note"
            ))
        })?;
        let errors = if verified { verify::errors(self.vault, note) } else { Vec::new() };
        let rules: std::collections::BTreeSet<_> = errors.iter().map(|error| error.rule.as_str()).gather();
        if rules.is_empty() {
            return Ok(());
        }
        Err(ErrorKind::Refused.because(format!(
            "`{id}` cannot pass verification: `{}` has {} ({}); `vaultmd verify {}` lists them",
            note.path(),
            phrase::count(errors.len(), "error"),
            rules.into_iter().collect::<Vec<_>>().join(", "),
            phrase::shell_word(note.path())
        )))
    }

    /// Adds `summary` to the phase's section of the task file, or to a new one.
    fn report(&self, phase: &str, summary: &str) -> Result<Append> {
        let vault = self.vault;
        let file = self.folder.file_of(self.task).ok_or_else(|| {
            ErrorKind::NotFound
                .because(format!("`{}` has no task file to write the summary in", self.task.id()))
        })?;
        let section = if phase == "extract" { "Execution Notes" } else { phase };
        let heading =
            vault.editable(&file)?.heading_texts().find(|text| phases::is_same(vault, text, section));
        let text = match heading {
            Some(_) => format!("\n{summary}"),
            None => format!("\n## {}\n\n{summary}", phases::heading(vault, section)),
        };
        Ok(Append { heading: heading.map(str::to_owned), note: file, text, ..Append::default() })
    }

    fn finish(self, title: String) -> Result<Planned<QueuedTasks>> {
        let mut draft = Draft::new(self.vault);
        let after = self.edit.write(self.vault, &mut draft)?;
        folder::guard(self.vault, &draft, std::slice::from_ref(&after.path))?;
        let tasks = described(self.vault, &after, after.tasks().filter(|task| task.place == self.task.place));
        Ok(Planned::new(draft.finish(title)?, QueuedTasks { tasks }))
    }
}
