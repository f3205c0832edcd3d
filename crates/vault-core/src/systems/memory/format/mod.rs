//! Reads an agent's memory: its logs, its registry of keys and its tiers of notes. Nothing here edits.

mod compliance;
pub(crate) mod items;
pub(crate) mod keys;
mod ledger;
pub(crate) mod log;
mod pointers;
pub(crate) mod registry;

pub(crate) use compliance::Compliance;
use jiff::civil::Date;
pub(crate) use keys::Key;
pub(crate) use ledger::Ledger;
pub(crate) use pointers::PointerTarget;

use super::settings::Memory;
use crate::Vault;
use crate::base::text::date::{leading_day, utc_day};
use crate::base::text::path;
use crate::config::Role;
use crate::vault::Note;

// Paths from the memory's folder.
pub(crate) const TODAY: &str = "TODAY.md";
pub(crate) const SUMMARY: &str = "SUMMARY.md";
pub(crate) const REGISTRY: &str = "MEM_REGISTRY.md";
pub(crate) const REGISTRY_ARCHIVE: &str = "MEM_REGISTRY_ARCHIVE.md";
pub(crate) const LAST_RUN: &str = ".last_consolidation";
pub(crate) const DAILY: &str = "daily";
pub(crate) const LEARNINGS: &str = "core/LEARNINGS.md";
pub(crate) const MISTAKES: &str = "core/MISTAKES.md";
pub(crate) const PREFERENCES: &str = "core/PREFERENCES.md";
pub(crate) const TIERS: [&str; 4] = ["core", "semantic", "episodic", "procedural"];
const APPEND_ONLY: &str = "episodic/archive";

/// A vault, seen as a memory.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Brain<'v> {
    pub(crate) vault: &'v Vault,
    pub(crate) settings: &'v Memory,
}

impl<'v> Brain<'v> {
    pub(crate) fn of(vault: &'v Vault) -> Self {
        Self { vault, settings: &vault.config().memory }
    }

    /// The vault's path for a path from the memory's folder.
    pub(crate) fn path(self, name: &str) -> String {
        path::join(&self.settings.folder, name)
    }

    /// A path in the vault, as a path from the memory's folder.
    pub(crate) fn name(self, path: &str) -> &str {
        path::below(path, &self.settings.folder).unwrap_or(path)
    }

    pub(crate) fn note(self, name: &str) -> Option<Note<'v>> {
        self.vault.file_at(&self.path(name))
    }

    /// Empty if the file is missing or unreadable.
    pub(crate) fn text(self, name: &str) -> &'v str {
        self.vault.document_at(&self.path(name)).and_then(Result::ok).map_or("", |document| &document.text)
    }

    pub(crate) fn notes_in(self, folder: &str) -> impl Iterator<Item = Note<'v>> + use<'v> {
        self.vault.files_below(&self.path(folder)).filter(|file| file.is_note())
    }

    fn notes(self) -> impl Iterator<Item = Note<'v>> {
        let is_report = move |note: &Note<'_>| note.folder() == self.settings.reports;
        let files = self.vault.files_below(&self.settings.folder);
        files.filter(move |file| file.is_note() && file.role() != Role::Archive && !is_report(file))
    }

    /// Before there was a folder for them, logs lay in the memory's own.
    fn is_log(self, note: Note<'_>) -> bool {
        let name = self.name(note.path());
        path::is_within(name, DAILY) || (path::without_md(name).len() == 10 && leading_day(name).is_some())
    }

    /// The archived logs.
    pub(crate) fn logs(self) -> impl Iterator<Item = Note<'v>> {
        self.notes().filter(move |note| self.is_log(*note))
    }

    /// The notes that keep what was promoted.
    pub(crate) fn content(self) -> impl Iterator<Item = Note<'v>> {
        self.notes().filter(move |note| {
            !self.is_log(*note)
                && ![TODAY, SUMMARY, REGISTRY, REGISTRY_ARCHIVE].contains(&self.name(note.path()))
        })
    }

    /// The notes whose entries follow their keys' statuses.
    pub(crate) fn maintained(self) -> impl Iterator<Item = Note<'v>> {
        let content =
            self.content().filter(move |note| !path::is_within(self.name(note.path()), APPEND_ONLY));
        content.chain(self.note(SUMMARY))
    }

    /// The present day. A memory's days are UTC's, wherever its agent runs.
    pub(crate) fn today(self) -> Date {
        utc_day(self.vault.now().timestamp())
    }

    /// The reports of past runs, each with the day in its name.
    pub(crate) fn reports(self) -> impl Iterator<Item = (Date, &'v str)> {
        let paths = self.vault.paths_below(&self.settings.reports);
        paths.filter_map(|path| Some((leading_day(path::file_name(path))?, path)))
    }

    /// The day of the last consolidation. Its own file is seldom committed, so the reports count too.
    pub(crate) fn last_run(self) -> Option<Date> {
        let reports = self.reports().filter(|(_, path)| path.contains("-memory-consolidation"));
        let days = reports.map(|(day, _)| day).chain(leading_day(self.text(LAST_RUN).trim_start()));
        days.filter(|day| *day <= self.today()).max()
    }
}
