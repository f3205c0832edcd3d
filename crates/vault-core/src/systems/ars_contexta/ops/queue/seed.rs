//! `queue seed`: a source becomes a batch.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::super::LAYOUTS;
use super::duplicates::{Content, SeenSources};
use super::edit::QueueEdit;
use super::folder::{self, Folder, batch_name};
use crate::base::text::date::iso_utc;
use crate::base::text::fold::fold;
use crate::base::text::phrase::{as_code, as_markdown_text};
use crate::base::text::{path, phrase};
use crate::config::Role;
use crate::edit::Draft;
use crate::edit::SkippedNote;
use crate::note::Document;
use crate::systems::ars_contexta::format::queue::Queue;
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Queue a source for extraction: refuse a duplicate, move it from the inbox to its batch's archive folder, and
/// write its task file and queue entry. A source elsewhere in the vault stays where it is.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueSeed {
    /// The source: a path, or the name of a file in the inbox.
    pub file: Option<String>,
    /// Seed everything in the inbox, and skip the duplicates.
    #[cfg_attr(feature = "clap", arg(long))]
    pub all: bool,
    /// Seed it even if it looks like a duplicate.
    #[cfg_attr(feature = "clap", arg(long))]
    pub force: bool,
    /// What to extract, if not everything.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub scope: Option<String>,
    /// The text of a source that is not in the vault. A copy is archived, under the name in `file`.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub text: Option<String>,
}

/// What `queue seed` did.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SeedDetails {
    /// The new batches.
    pub seeded: Vec<SeededSource>,
    /// The duplicates that were left in the inbox.
    pub skipped: Vec<SkippedNote>,
}

/// A new batch.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SeededSource {
    /// Its name, which is also the id of its extraction task.
    pub batch: String,
    /// Where the source was.
    pub original_path: String,
    /// Where it is now.
    pub source: String,
    /// How many lines it has; null if it is not text.
    pub lines: Option<usize>,
    /// The folder that will hold the finished batch.
    pub archive_folder: String,
    /// The extraction's task file.
    pub task_file: String,
    /// The lowest number that its claims can get.
    pub next_claim_start: u64,
}

impl Change for QueueSeed {
    const NAME: &'static str = "queue_seed";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = SeedDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<SeedDetails>> {
        let queue = Queue::or_new(vault)?;
        let (sources, folder) = (self.sources(vault)?, Folder::of(vault, &queue));
        let (mut earlier, next_claim_start) =
            (SeenSources::of(vault, &queue, &folder), folder.next_number()?);
        let mut namesakes = FxHashMap::<_, Vec<_>>::default();
        vault.notes().for_each(|note| namesakes.entry(fold(note.name())).or_default().push(note));
        let given = self.text.as_deref().map(Document::markdown);
        let mut details = SeedDetails::default();
        for original in sources {
            let content = given.as_ref().map_or_else(|| Content::at(vault, &original), Content::of);
            if let Some(cause) = earlier.duplicate(&original, &content).filter(|_| !self.force) {
                let reason = format!("`{original}` looks like a duplicate: {cause}; --force seeds it anyway");
                if !self.all {
                    return Err(ErrorKind::AlreadyExists.because(reason));
                }
                details.skipped.push(SkippedNote { path: original, reason });
                continue;
            }
            let name = Some(batch_name(&original)).filter(|name| !name.is_empty()).unwrap_or("source".into());
            let mut names =
                std::iter::once(name.clone()).chain((2..).map(|number| format!("{name}-v{number}")));
            let batch = names.find(|name| !earlier.has_name(name)).unwrap_or_default();
            let archive_folder = folder.new_archive(&batch);
            let stays = given.is_none() && vault.config().folders.role_of(&original) != Role::Inbox;
            // A task file of the same name could take the links that are meant for a note.
            let is_wanted =
                |note: &Note<'_>| stays || note.path() != original || note.backlinks().next().is_some();
            let is_taken = namesakes.get(batch.as_str()).is_some_and(|notes| notes.iter().any(is_wanted));
            let task_file =
                folder.task_path(&format!("{batch}{}.md", if is_taken { "-extract" } else { "" }));
            earlier.add(&batch, original.clone(), content);
            details.seeded.push(SeededSource {
                source: if stays {
                    original.clone()
                } else {
                    path::join(&archive_folder, path::file_name(&original))
                },
                lines: given
                    .as_ref()
                    .or_else(|| vault.editable(&original).ok())
                    .map(|read| read.text.lines().count()),
                task_file: vault.free_path(&task_file, |number| format!("-v{}", number + 1)),
                original_path: original,
                batch,
                archive_folder,
                next_claim_start,
            });
        }
        let title = match details.seeded.as_slice() {
            [only] => format!("seed `{}`", only.original_path),
            several => format!("seed {}", phrase::count(several.len(), "source")),
        };
        Ok(Planned::new(self.draft(vault, &queue, &details.seeded)?.finish(title)?, details))
    }
}

impl QueueSeed {
    fn sources(&self, vault: &Vault) -> Result<Vec<String>> {
        let refuse = |message: String| Err(ErrorKind::InvalidArgument.because(message));
        // An attachment that a note shows belongs to that note.
        let is_source = |file: &Note<'_>| {
            file.role() == Role::Inbox
                && !file.is_ignored()
                && !file.is_entry_point()
                && (file.is_note() || file.backlinks().next().is_none())
        };
        let inbox = || vault.visible_files().filter(is_source).map(|file| file.path().to_owned());
        match (self.file.as_deref(), &self.text) {
            (None, None) if self.all => Ok(inbox().collect()),
            _ if self.all => refuse("name one source or use --all, not both".into()),
            (None, _) => refuse(match phrase::list(inbox(), 10) {
                waiting if waiting.is_empty() => "name a source; the inbox is empty".into(),
                waiting => format!("name a source, or use --all; the inbox has {waiting}"),
            }),
            (Some(file), Some(text)) if text.trim().is_empty() => refuse(format!(
                "`{file}` is empty or is not text; a file of another kind can be seeded from the inbox"
            )),
            (Some(file), Some(_)) => Ok(vec![file.replace('\\', "/")]),
            (Some(file), None) if file.contains("://") => {
                refuse(format!("`{file}` is an address; save what it says in the inbox first"))
            }
            (Some(file), None) if vault.is_file(file) => Ok(vec![file.to_owned()]),
            (Some(file), None) if vault.is_known(file.trim_end_matches('/')) => {
                refuse(format!("`{file}` is a folder; name a file, or use --all for the inbox"))
            }
            (Some(file), None) => {
                let ending = fold(&format!("/{}", path::without_md(file))).into_owned();
                let named: Vec<_> =
                    inbox().filter(|path| fold(path::without_md(path)).ends_with(&ending)).collect();
                Ok(if named.len() == 1 { named } else { vec![vault.find_file(file)?.path().to_owned()] })
            }
        }
    }

    fn draft(&self, vault: &Vault, queue: &Queue, seeded: &[SeededSource]) -> Result<Draft> {
        let (mut draft, mut edit, mut written) = (Draft::new(vault), QueueEdit::new(queue), Vec::new());
        let moved = seeded.iter().filter(|new| self.text.is_none() && new.source != new.original_path);
        let moves: Vec<_> = moved.map(|new| (new.original_path.clone(), new.source.clone())).collect();
        draft.keep_out_of_git(&moves)?;
        draft.relocate(&moves)?;
        for new in seeded {
            if let Some(text) = &self.text {
                draft.create(&new.source, text.as_str())?;
                written.push(new.source.clone());
            } else if new.source == new.original_path {
                // A plan makes no empty folder, and git would not keep one.
                draft.create(&path::join(&new.archive_folder, ".gitkeep"), "")?;
            }
            draft.create(&new.task_file, self.task_file(vault, new))?;
            written.push(new.task_file.clone());
            edit.add(json!({
                "id": new.batch,
                "type": "extract",
                "status": "pending",
                "source": new.source,
                "scope": self.scope,
                "batch": (path::stem(&new.task_file) != new.batch).then_some(&new.batch),
                "file": path::file_name(&new.task_file),
                "created": iso_utc(vault.now()),
                "next_claim_start": new.next_claim_start,
            }));
        }
        edit.write(vault, &mut draft)?;
        folder::guard(vault, &draft, &written)?;
        Ok(draft)
    }

    fn task_file(&self, vault: &Vault, new: &SeededSource) -> String {
        let facts = json!({
            "id": new.batch,
            "type": "extract",
            "source": new.source,
            "original_path": new.original_path,
            "archive_folder": new.archive_folder,
            "scope": self.scope,
            "created": iso_utc(vault.now()),
            "next_claim_start": new.next_claim_start,
        });
        let body = format!(
            "# Extract {notes} from {name}\n\n## Source\n\n{source}, {size}.\n\n## Scope\n\n{scope}\n\n## Execution Notes\n\n## Outputs\n",
            notes = as_markdown_text(&phrase::plural(&vault.config().vocabulary.note)),
            name = as_code(path::file_name(&new.source)),
            source = as_code(&new.source),
            size = new.lines.map_or("which is not text".into(), |lines| phrase::count(lines, "line")),
            scope = self.scope.as_deref().map_or("The whole source.".into(), as_markdown_text),
        );
        folder::with_frontmatter(&facts, &body)
    }
}
