//! `queue archive`: a finished batch leaves the queue's folder.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::super::LAYOUTS;
use super::edit::QueueEdit;
use super::folder::{self, Folder};
use super::list::described;
use crate::base::order::Gather;
use crate::base::text::date::iso_utc;
use crate::base::text::phrase::{as_code, as_markdown_text};
use crate::base::text::{path, phrase};
use crate::edit::Draft;
use crate::systems::ars_contexta::format::queue::{Queue, Task};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Archive a batch whose tasks are all done: move its task files beside its source, write a summary, and mark
/// its entries as archived.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueArchive {
    /// The batch, as `queue seed` named it.
    pub batch: String,
}

/// An archived batch.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ArchivedBatch {
    /// Its name.
    pub batch: String,
    /// The folder that holds it.
    pub archive_folder: String,
    /// The summary's path.
    pub summary: String,
    /// How many tasks it had.
    pub tasks: usize,
}

impl Change for QueueArchive {
    const NAME: &'static str = "queue_archive";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = ArchivedBatch;

    fn plan(&self, vault: &Vault) -> Result<Planned<ArchivedBatch>> {
        let queue = Queue::or_new(vault)?;
        let (folder, (batch, mut tasks)) = (Folder::of(vault, &queue), queue.batch(&self.batch)?);
        tasks.retain(|task| task.status() != "archived");
        let pending = phrase::list(tasks.iter().filter(|task| task.is_pending()).map(|task| task.id()), 5);
        if tasks.is_empty() {
            return Err(ErrorKind::Refused.because(format!("the batch `{batch}` is archived already")));
        } else if !pending.is_empty() {
            return Err(ErrorKind::Refused.because(format!("the batch `{batch}` still waits for {pending}")));
        }
        let name = folder::slug(&batch);
        let seeded = folder.archived_batches().into_iter().rfind(|(own, _)| *own == batch || *own == name);
        let archive_folder = seeded.map_or_else(|| folder.new_archive(&name), |(_, path)| path);
        // The extraction's task file has the name of the source, which is there already.
        let place = |file: &str| {
            let suffix = |number| if number == 1 { "-extract".into() } else { format!("-extract-v{number}") };
            vault.free_path(&path::join(&archive_folder, path::file_name(file)), suffix)
        };
        let files: BTreeSet<_> = tasks.iter().filter_map(|task| folder.file_of(*task)).gather();
        let waiting = files.iter().filter(|file| !path::is_within(file, &folder.archive));
        let moves: Vec<_> = waiting.map(|file| (file.clone(), place(file))).collect();

        let (mut draft, mut edit) = (Draft::new(vault), QueueEdit::new(&queue));
        draft.relocate(&moves)?;
        let summary = path::join(&archive_folder, &format!("{name}-summary.md"));
        let summary = draft.vault().free_path(&summary, |number| format!("-v{}", number + 1));
        draft.create(&summary, summarised(vault, &queue, &batch, &tasks))?;
        for task in &tasks {
            edit.set(*task, "status", "archived");
            edit.set(*task, "archive_folder", archive_folder.as_str());
            if let Some(file) = folder.file_of(*task).filter(|file| !path::is_within(file, &folder.archive)) {
                edit.set(*task, "file", path::file_name(&place(&file)));
            }
            // An extraction that gives no batch is known by its file, whose name may just have changed.
            if task.kind() == "extract" {
                edit.set(*task, "batch", batch.as_str());
            }
        }
        edit.write(vault, &mut draft)?;
        let plan = draft.finish(format!("archive the batch `{batch}`"))?;
        Ok(Planned::new(plan, ArchivedBatch { batch, archive_folder, summary, tasks: tasks.len() }))
    }
}

/// Notes are named as text: a link from here would hide an orphan.
fn summarised(vault: &Vault, queue: &Queue, batch: &str, tasks: &[Task<'_>]) -> String {
    let mut body = format!("# Batch {}\n\n", as_code(batch));
    for (task, facts) in tasks.iter().zip(described(vault, queue, tasks.iter().copied())) {
        let subject = facts
            .note
            .or(facts.target)
            .map_or_else(String::new, |subject| format!(": {}", as_code(&subject)));
        let dropped = task.text("dropped").map_or_else(String::new, |why| {
            format!(" (dropped: {})", as_markdown_text(&vault.config().secrets.redact(&why)))
        });
        body += &format!("- {} {}{subject}{dropped}\n", as_markdown_text(&facts.kind), as_code(&facts.id));
    }
    folder::with_frontmatter(
        &json!({"type": "batch-summary", "batch": batch, "archived": iso_utc(vault.now())}),
        &body,
    )
}
