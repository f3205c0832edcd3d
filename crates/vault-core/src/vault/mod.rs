//! A set of files, their configuration, and the links between them.

mod address;
mod backlinks;
mod build_files;
mod clipping;
mod dates;
mod doubt;
#[cfg(test)]
mod doubt_tests;
mod embedder;
mod exact;
pub(crate) mod file;
mod index;
mod lookup;
pub mod model;
mod names;
pub(crate) mod navigation;
mod note;
mod page;
mod page_names;
mod place;
mod redacted;
mod resolve;
mod settings;
mod site;
mod size;
mod sources;
#[cfg(test)]
mod tests;
mod topics;
mod typo;
mod update;
mod verdict;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub(crate) use doubt::Doubt;
#[cfg(feature = "host")]
pub use embedder::Embedder;
pub(crate) use embedder::Model;
use file::{File, Source, Unreadable};
pub(crate) use index::FileId;
#[cfg(feature = "host")]
pub(crate) use index::is_build_folder;
use jiff::ZonedDateTime;
pub use note::Note;
pub(crate) use redacted::Redacted;
pub use resolve::LinkStatus;
pub(crate) use resolve::{Resolved, Target, Via};
pub(crate) use topics::Relation;
#[cfg(feature = "host")]
pub(crate) use update::too_many_files;
pub(crate) use verdict::Verdict;

use crate::base::text::path;
use crate::config::{Config, Role, SettingsProblem};
use crate::note::{Document, Format};

/// How to open a vault.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub(crate) layout: Option<String>,
    pub(crate) now: Option<String>,
    model: Option<Model>,
}

impl Options {
    /// Use this layout, whatever `vaultmd.yaml` or the vault's markers say.
    #[must_use]
    pub fn layout(mut self, name: impl Into<String>) -> Self {
        self.layout = Some(name.into());
        self
    }

    /// Take this ISO 8601 moment as the present, in place of the clock.
    #[must_use]
    pub fn now(mut self, moment: impl Into<String>) -> Self {
        self.now = Some(moment.into());
        self
    }
}

/// A folder of notes.
///
/// Files are read and parsed when something first needs them, and kept. A clone shares that work.
#[derive(Debug, Clone)]
pub struct Vault {
    /// Every known file by path, hidden ones included.
    files: BTreeMap<String, Arc<File>>,
    source: Option<Arc<dyn Source>>,
    /// Paths that could not even be listed.
    unlisted: Vec<(String, Unreadable)>,
    options: Options,
    settings: Arc<settings::Settings>,
    now: ZonedDateTime,
    /// Depends on the set of paths and on the configuration.
    index: OnceLock<index::Index>,
    /// Depends also on the names that notes give themselves.
    names: names::NameIndex,
    /// Depends on everything.
    links: backlinks::Links,
}

impl Vault {
    /// The folder on disk; `None` for a vault made from files in memory.
    pub fn root(&self) -> Option<&Path> {
        self.source.as_deref().map(Source::root)
    }

    /// The name of the layout in use.
    pub fn layout(&self) -> &str {
        &self.config().layout
    }

    /// The Markdown notes that are not excluded, sorted by path.
    pub fn notes(&self) -> impl Iterator<Item = Note<'_>> {
        self.visible_files().filter(|file| file.is_note() && !file.is_ignored())
    }

    /// How many of the notes have been read so far, and how many there are. For a progress bar, from
    /// another thread.
    #[doc(hidden)]
    pub fn progress(&self) -> (usize, usize) {
        self.notes()
            .fold((0, 0), |(read, all), note| (read + usize::from(note.stored().loaded().is_some()), all + 1))
    }

    /// The files read so far whose encoding had to be guessed.
    pub(crate) fn read_by_guess(&self) -> impl Iterator<Item = &str> {
        let is_guess = |file: &&Arc<File>| {
            let document = file.loaded().and_then(|content| content.document.as_ref().ok());
            document.is_some_and(|document| document.encoding.is_guess())
        };
        self.files.values().filter(is_guess).map(|file| file.path.as_str())
    }

    pub(crate) fn config(&self) -> &Config {
        &self.settings.loaded.config
    }

    /// The resolved configuration as data.
    pub(crate) fn config_values(&self) -> &serde_json::Value {
        &self.settings.loaded.values
    }

    pub(crate) fn settings_problems(&self) -> &[SettingsProblem] {
        &self.settings.loaded.problems
    }

    pub(crate) fn unlisted(&self) -> &[(String, Unreadable)] {
        &self.unlisted
    }

    pub(crate) fn now(&self) -> &ZonedDateTime {
        &self.now
    }

    pub(crate) fn source(&self) -> Option<&dyn Source> {
        self.source.as_deref()
    }

    /// Every file that a link can reach, sorted by path: attachments and excluded files too.
    pub(crate) fn visible_files(&self) -> impl ExactSizeIterator<Item = Note<'_>> {
        (0..self.index().entries.len()).map(|number| self.file(FileId::new(number)))
    }

    /// The notes and canvases, excluded ones too: whatever can hold a link.
    pub(crate) fn link_sources(&self) -> Vec<Note<'_>> {
        self.visible_files().filter(|file| file.format() != Format::Other).collect()
    }

    /// The notes and canvases that are not excluded: whatever a search reads.
    pub(crate) fn searched_files(&self) -> Vec<Note<'_>> {
        self.visible_files().filter(|file| file.format() != Format::Other && !file.is_ignored()).collect()
    }

    /// The notes that wait to be processed.
    pub(crate) fn inbox(&self) -> Vec<Note<'_>> {
        self.notes().filter(|note| note.role() == Role::Inbox && !note.is_entry_point()).collect()
    }

    pub(crate) fn file(&self, id: FileId) -> Note<'_> {
        Note::new(self, id)
    }

    /// The visible file at exactly this path.
    pub(crate) fn file_at(&self, path: &str) -> Option<Note<'_>> {
        self.index().id_of(path).map(|id| self.file(id))
    }

    /// The visible files below `folder`, in order.
    pub(crate) fn files_below<'v>(&'v self, folder: &str) -> impl Iterator<Item = Note<'v>> + use<'v> {
        let (entries, prefix) = (&self.index().entries, path::join(folder, ""));
        let start = entries.partition_point(|entry| entry.file.path < prefix);
        let count = entries[start..].partition_point(|entry| entry.file.path.starts_with(&prefix));
        (start..start + count).map(|number| self.file(FileId::new(number)))
    }

    /// The paths of all known files below `folder`, hidden ones included, in order.
    pub(crate) fn paths_below<'v>(&'v self, folder: &str) -> impl Iterator<Item = &'v str> + use<'v> {
        paths_below(&self.files, folder)
    }

    /// Whether a file, hidden or not, was listed at exactly this path.
    pub(crate) fn is_file(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    /// Whether a file, or a folder that holds one, was listed at exactly this path.
    pub(crate) fn is_known(&self, path: &str) -> bool {
        self.is_file(path) || self.paths_below(path).next().is_some()
    }

    /// Whether there is anything at this path, even in a folder that is not listed.
    pub(crate) fn exists(&self, path: &str) -> bool {
        self.is_known(path) || self.source().is_some_and(|source| source.stamp(path).is_some())
    }

    /// The known file at exactly this path, hidden or not.
    pub(crate) fn stored(&self, path: &str) -> Option<&File> {
        self.files.get(path).map(Arc::as_ref)
    }

    /// Any known file as text; `None` if there is no such file.
    pub(crate) fn document_at(&self, path: &str) -> Option<Result<&Document, Unreadable>> {
        self.files.get(path).map(|file| self.document_of(file))
    }

    fn document_of<'v>(&'v self, file: &'v File) -> Result<&'v Document, Unreadable> {
        let limits = &self.config().limits;
        let content = file.loaded().unwrap_or_else(|| file.content(self.source(), &self.config().reading()));
        if content.stamp.size > limits.note_bytes {
            return Err(Unreadable::TooLarge(limits.note_bytes));
        }
        content.document.as_ref().map_err(Clone::clone)
    }

    fn index(&self) -> &index::Index {
        self.index.get_or_init(|| index::Index::new(self))
    }

    /// Whether it has a note besides an index, instructions and the like.
    pub(crate) fn has_begun(&self) -> bool {
        self.notes().any(|note| note.has_notes_role() && !note.is_entry_point())
    }
}

fn paths_below<'f>(
    files: &'f BTreeMap<String, Arc<File>>,
    folder: &str,
) -> impl Iterator<Item = &'f str> + use<'f> {
    let prefix = path::join(folder, "");
    files
        .range(prefix.clone()..)
        .map(|(path, _)| path.as_str())
        .take_while(move |path| path.starts_with(&prefix))
}
