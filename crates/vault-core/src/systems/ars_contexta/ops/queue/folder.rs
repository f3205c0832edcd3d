//! The folder of task files and its archive: names, claim numbers, and what a task's paths lead to.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::order::Gather;
use crate::base::text::date::parse_date;
use crate::base::text::fold::{fold, loose_key};
use crate::base::text::path;
use crate::base::yaml::Layout;
use crate::edit::Draft;
use crate::edit::compose::frontmatter;
use crate::note::wikilink;
use crate::ops::change::review::refuse_secrets;
use crate::systems::ars_contexta::format::queue::{Queue, Task};
use crate::vault::Note;
use crate::{Result, Vault};

/// Leaves room in a file's name for a date before it and a number after.
const LONGEST_NAME_BYTES: usize = 180;

pub(super) struct Folder<'v> {
    vault: &'v Vault,
    tasks: String,
    pub(super) archive: String,
    /// The knowledge notes by the spelling of their names; `None` where several share one.
    notes: FxHashMap<String, Option<Note<'v>>>,
}

impl<'v> Folder<'v> {
    pub(super) fn of(vault: &'v Vault, queue: &Queue) -> Self {
        // `ops/queue.yaml` keeps its task files in `ops/queue/`.
        let tasks = match path::parent(&queue.path) {
            folder if ["queue", "tasks"].contains(&path::file_name(folder)) => folder.to_owned(),
            folder => path::join(folder, "queue"),
        };
        let mut notes = FxHashMap::default();
        for note in vault.notes().filter(|note| note.has_notes_role()) {
            notes.entry(loose_key(note.name())).and_modify(|shared| *shared = None).or_insert(Some(note));
        }
        Self { vault, archive: path::join(&tasks, "archive"), tasks, notes }
    }

    pub(super) fn task_path(&self, file: &str) -> String {
        path::join(&self.tasks, file)
    }

    /// A task's file, in the queue's folder or else in its batch's archive.
    pub(super) fn file_of(&self, task: Task<'_>) -> Option<String> {
        let name = format!("{}.md", path::stem(&task.text("file")?));
        let archived = || Some(path::join(&task.text("archive_folder")?, &name));
        let own = task.status() != "archived";
        own.then(|| self.task_path(&name)).into_iter().chain(archived()).find(|path| self.vault.is_file(path))
    }

    /// An extraction's source. An absolute path may be from another machine, so its ending is tried too.
    pub(super) fn source_of(&self, task: Task<'_>) -> Option<String> {
        let given = task.text("source")?.replace('\\', "/");
        let is_absolute = given.starts_with('/') || given.contains(":/");
        let endings =
            given.match_indices('/').filter(|_| is_absolute).filter_map(|(at, _)| given.get(at + 1..));
        std::iter::once(given.as_str())
            .chain(endings)
            .find(|path| self.vault.is_file(path))
            .map(str::to_owned)
    }

    /// The knowledge note whose name is `title`, in prose or with hyphens.
    pub(super) fn note_titled(&self, title: &str) -> Option<Note<'v>> {
        let title = wikilink::target(title);
        self.vault
            .file_at(title)
            .filter(|file| file.is_note())
            .or_else(|| *self.notes.get(&loose_key(title))?)
    }

    /// The note that a claim became, or that an enrichment adds to.
    pub(super) fn note_of(&self, task: Task<'_>) -> Option<Note<'v>> {
        let recorded = task.text("note");
        let moved = recorded.as_deref().map(|path| path::stem(path).to_owned());
        [recorded, moved, task.text("target")].into_iter().flatten().find_map(|name| self.note_titled(&name))
    }

    /// Each folder in the archive, and the batch that it is for.
    pub(super) fn archived_batches(&self) -> BTreeSet<(&'v str, String)> {
        let inside =
            self.vault.paths_below(&self.archive).filter_map(|file| path::below(file, &self.archive));
        let folders = inside.filter_map(|rest| Some(rest.split_once('/')?.0));
        folders.map(|folder| (undated(folder), path::join(&self.archive, folder))).gather()
    }

    pub(super) fn new_archive(&self, batch: &str) -> String {
        path::join(&self.archive, &format!("{}-{batch}", self.vault.today()))
    }

    /// The first claim number that no queue, task file or archived task file has used.
    pub(super) fn next_number(&self) -> Result<u64> {
        let (mut next, mut batches) = (1, BTreeSet::new());
        // A queue that is no longer the first still holds its numbers.
        for queue in Queue::all(self.vault) {
            for task in queue?.tasks().filter(|task| task.kind() != "maintenance") {
                batches.extend(task.batch());
                let reserved = task.text("next_claim_start").and_then(|number| number.parse::<u32>().ok());
                let names = ["id", "file"].map(|key| task.text(key)).into_iter().flatten();
                let used = names
                    .filter(|_| task.kind() != "extract")
                    .filter_map(|name| claim_number(path::stem(&name)));
                next = used.map(|number| number + 1).chain(reserved.map(u64::from)).fold(next, u64::max);
            }
        }
        // A source may end in digits too, as `report-2030` does.
        batches.extend(self.archived_batches().into_iter().map(|(batch, _)| batch.to_owned()));
        let files = self.vault.paths_below(&self.tasks).filter(|file| path::is_markdown(file));
        let used = files
            .filter(|file| !batches.contains(&batch_name(file)))
            .filter_map(|file| claim_number(path::stem(file)));
        Ok(used.map(|number| number + 1).fold(next, u64::max))
    }
}

fn undated(folder: &str) -> &str {
    match folder.split_at_checked(10) {
        Some((day, rest)) if parse_date(day).is_ok() => rest.trim_start_matches('-'),
        _ => folder,
    }
}

/// The number in `claim-7`, or in `batch-007`.
fn claim_number(name: &str) -> Option<u64> {
    let (start, digits) = name.rsplit_once('-')?;
    let is_numbered = digits.len() >= 3 || ["claim", "enrich"].contains(&start);
    digits.parse::<u32>().ok().filter(|_| is_numbered).map(u64::from)
}

/// A file's name as that of a batch: without its ending, in lower case, with hyphens between the words.
pub(super) fn batch_name(file: &str) -> String {
    let name = path::file_name(file);
    slug(name.rsplit_once('.').map_or(name, |(start, _)| start))
}

pub(super) fn slug(name: &str) -> String {
    let is_break =
        |c: char| c.is_whitespace() || c.is_control() || (c.is_ascii() && !c.is_alphanumeric() && c != '_');
    let joined = fold(name).split(is_break).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let fitting = joined.char_indices().take_while(|(at, _)| *at < LONGEST_NAME_BYTES);
    fitting.map(|(_, c)| c).collect()
}

/// A Markdown file with `facts` as its frontmatter, but for those that are null.
pub(super) fn with_frontmatter(facts: &serde_json::Value, body: &str) -> String {
    frontmatter(facts.as_object().into_iter().flatten(), Layout::FLOW) + "\n" + body
}

/// Refuses a draft that would write a blocked secret to any of `paths`.
pub(super) fn guard(vault: &Vault, draft: &Draft, paths: &[String]) -> Result<()> {
    paths.iter().try_for_each(|path| refuse_secrets(vault, draft.vault(), path))
}
