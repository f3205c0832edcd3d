//! `queue add`: claims and enrichments join a batch.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::super::LAYOUTS;
use super::edit::QueueEdit;
use super::folder::{self, Folder};
use super::list::{QueuedTasks, described};
use super::phases;
use crate::base::text::date::iso_utc;
use crate::base::text::fold::loose_key;
use crate::base::text::phrase;
use crate::base::text::phrase::{as_code, as_markdown_text};
use crate::edit::Draft;
use crate::ops::change::review::one_line;
use crate::systems::ars_contexta::format::queue::{Queue, Task};
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Queue the claims found in a batch's source, or enrichments of existing notes. Each gets a number that is
/// never reused, and a task file.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueAdd {
    /// The batch, as `queue seed` named it.
    pub batch: String,
    /// The title of each claim; with `enrich` or `written`, each note.
    #[cfg_attr(feature = "clap", arg(required = true, value_name = "TARGET"))]
    pub targets: Vec<String>,
    /// The source adds to notes that exist.
    #[cfg_attr(feature = "clap", arg(long))]
    pub enrich: bool,
    /// What the source says on it, or where. An enrichment needs this.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub detail: Option<String>,
    /// The claim is an open question rather than a settled one.
    #[cfg_attr(feature = "clap", arg(long))]
    pub open: bool,
    /// The notes are written already, so their tasks start at the second phase.
    #[cfg_attr(feature = "clap", arg(long))]
    pub written: bool,
    /// Start the batch if there is none, as for what was learned in a conversation.
    #[cfg_attr(feature = "clap", arg(long))]
    pub new_batch: bool,
}

impl Change for QueueAdd {
    const NAME: &'static str = "queue_add";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = QueuedTasks;

    fn plan(&self, vault: &Vault) -> Result<Planned<QueuedTasks>> {
        if self.targets.is_empty() || (self.enrich && self.detail.is_none()) {
            return Err(ErrorKind::InvalidArgument.because(
                "give at least one target and, for an enrichment, what the source adds as --detail",
            ));
        }
        let queue = Queue::or_new(vault)?;
        let (folder, (batch, siblings)) = (Folder::of(vault, &queue), self.batch_in(&queue)?);
        let source = siblings.iter().find_map(|task| folder.source_of(*task));
        let (kind, prefix) = if self.enrich { ("enrichment", "enrich") } else { ("claim", "claim") };
        let order = phases::order(&queue, kind);
        let passed = usize::from(self.written && order.len() > 1);
        let claims = queue.backlog().filter(|task| task.kind() == "claim");
        let mut claimed: FxHashMap<_, _> =
            claims.filter_map(|task| Some((loose_key(&task.text("target")?), task.id()))).collect();

        let (mut draft, mut edit, mut files) = (Draft::new(vault), QueueEdit::new(&queue), Vec::new());
        for (number, given) in (folder.next_number()?..).zip(&self.targets) {
            let (id, file) =
                (format!("{prefix}-{number:03}"), format!("{}-{number:03}.md", folder::slug(&batch)));
            let note = self.note(vault, &folder, one_line(given, "a target")?)?;
            let target = note.map_or(given.trim(), Note::name);
            if let Some(other) =
                (!self.enrich).then(|| claimed.insert(loose_key(target), id.clone())).flatten()
            {
                return Err(
                    ErrorKind::AlreadyExists.because(format!("`{target}` is queued already, as `{other}`"))
                );
            }
            let classification = (!self.enrich).then_some(if self.open { "open" } else { "closed" });
            edit.add(json!({
                "id": id,
                "type": kind,
                "status": "pending",
                "target": target,
                "note": note.map(Note::path),
                "classification": classification,
                "source_detail": self.detail,
                "batch": batch,
                "file": file,
                "created": iso_utc(vault.now()),
                "current_phase": order.get(passed),
                "completed_phases": order.get(..passed),
            }));
            let facts = json!({
                "id": id,
                "type": kind,
                (if self.enrich { "target_note" } else { "claim" }): target,
                "classification": classification,
                "source_task": batch,
                "created": iso_utc(vault.now()),
            });
            let mut parts =
                vec![format!("# {} {number:03}: {}", phases::heading(vault, kind), as_markdown_text(target))];
            parts.extend(source.iter().map(|source| format!("From {}.", as_code(source))));
            parts.extend(self.detail.as_deref().map(as_markdown_text));
            parts.extend(
                order.iter().map(|phase| format!("## {}", as_markdown_text(&phases::heading(vault, phase)))),
            );
            let path = folder.task_path(&file);
            draft.create(&path, folder::with_frontmatter(&facts, &(parts.join("\n\n") + "\n")))?;
            files.push(path);
        }
        let after = edit.write(vault, &mut draft)?;
        folder::guard(vault, &draft, &files)?;
        let mut tasks = described(draft.vault(), &after, after.backlog());
        tasks.retain(|task| task.file.as_ref().is_some_and(|file| files.contains(file)));
        let title = format!("add {} to `{batch}`", phrase::count(tasks.len(), kind));
        Ok(Planned::new(draft.finish(title)?, QueuedTasks { tasks }))
    }
}

impl QueueAdd {
    fn batch_in<'q>(&self, queue: &'q Queue) -> Result<(String, Vec<Task<'q>>)> {
        let name = folder::slug(&self.batch);
        match queue.batch(&self.batch).or_else(|error| queue.batch(&name).map_err(|_| error)) {
            Ok((name, tasks)) if tasks.iter().all(|task| task.status() == "archived") => {
                Err(ErrorKind::Refused
                    .because(format!("the batch `{name}` is archived; start another with --new-batch")))
            }
            Err(_) if self.new_batch && !name.is_empty() => Ok((name, Vec::new())),
            Err(error) => Err(error.kind().because(format!("{error} (--new-batch starts one)"))),
            found => found,
        }
    }

    /// The note that a target names. A new claim must name none.
    fn note<'v>(&self, vault: &'v Vault, folder: &Folder<'v>, target: &str) -> Result<Option<Note<'v>>> {
        match (folder.note_titled(target), self.enrich || self.written) {
            (None, true) => vault.note(target).map(Some),
            (Some(note), false) => Err(ErrorKind::AlreadyExists.because(format!(
                "`{}` has that title; add to it with --enrich, or queue it as it is with --written",
                note.path()
            ))),
            (note, _) => Ok(note),
        }
    }
}
