//! Takes a journal entry back. An undo and the recovery from an interruption are this same walk, which can
//! itself be interrupted and run again.

use super::apply::sync_folders;
use super::confine::Root;
use super::durable::{self, Access};
use super::io_error;
use super::journal::{Action, Journal, JournalEntry, Saved};
use crate::Result;
use crate::base::text::sha256;
use crate::edit::replay::{Files, is_respelling};

pub(super) struct Rollback<'r> {
    pub(super) root: Root<'r>,
    pub(super) journal: &'r Journal,
    pub(super) id: u64,
    pub(super) entry: &'r JournalEntry,
    pub(super) saved: &'r [u8],
}

/// An interrupted change that has been rolled back.
pub(super) struct Recovered {
    pub(super) entry: JournalEntry,
    /// What could not be restored without overwriting something.
    pub(super) left: Vec<String>,
}

impl Recovered {
    pub(super) fn notices(self) -> Vec<String> {
        std::iter::once(format!("rolled back an interrupted change: {}", self.entry.title))
            .chain(self.left)
            .collect()
    }
}

/// Rolls back the change or undo that was under way, if one was and it had touched the vault.
pub(super) fn recover(root: Root<'_>, journal: &Journal) -> Result<Option<Recovered>> {
    let Some(pending) = journal.pending()? else { return Ok(None) };
    if pending.phases == 0 {
        journal.discard(pending.entry)?;
        return journal.settle().map(|()| None);
    }
    let (entry, saved) = (journal.entry(pending.entry)?, journal.saved_bytes(pending.entry)?);
    let left =
        Rollback { root, journal, id: pending.entry, entry: &entry, saved: &saved }.run(pending.phases)?;
    Ok(Some(Recovered { entry, left }))
}

impl Rollback<'_> {
    /// Refuses an entry that is damaged or unsafe, before any of it is acted on.
    pub(super) fn validate(&self) -> Result<()> {
        for action in self.entry.phases.iter().flatten() {
            let (Action::Write { folders, .. } | Action::Rename { folders, .. }) = action;
            action
                .paths()
                .chain(folders.iter().map(String::as_str))
                .try_for_each(|path| self.root.place(path).map(drop))?;
            if let Action::Write { before: Some(saved), .. } = action {
                saved.bytes(self.saved)?;
            }
        }
        Ok(())
    }

    /// Takes back the first `phases` phases, and drops the entry. Says what it had to leave.
    pub(super) fn run(&self, phases: usize) -> Result<Vec<String>> {
        if phases > 0 {
            self.validate()?;
        }
        let mut left = Vec::new();
        for (number, phase) in self.entry.phases.iter().enumerate().take(phases).rev() {
            for action in phase.iter().rev() {
                left.extend(self.take_back(action)?);
            }
            sync_folders(self.root, phase);
            self.journal.mark(self.id, number)?;
        }
        self.journal.discard(self.id)?;
        self.journal.settle().map(|()| left)
    }

    fn take_back(&self, action: &Action) -> Result<Option<String>> {
        let (left, folders) = match action {
            Action::Write { path, before, after, folders } => {
                (self.restore(path, before.as_ref(), after.as_deref())?, folders)
            }
            Action::Rename { from, to, folders } => (self.move_back(from, to)?, folders),
        };
        for folder in folders {
            durable::remove_folder_if_empty(&self.root.place(folder)?)
                .map_err(|error| io_error("remove", folder, &error))?;
        }
        Ok(left)
    }

    fn restore(&self, path: &str, before: Option<&Saved>, after: Option<&str>) -> Result<Option<String>> {
        let failed = |error| io_error("restore", path, &error);
        let place = self.root.place(path)?;
        durable::discard_staged(&place).map_err(failed)?;
        let present = place.symlink_metadata().ok();
        let hash = match &present {
            Some(found) if !found.is_file() => Some(String::new()),
            _ => self.root.content(path)?.map(|bytes| sha256(&bytes)),
        };
        match before {
            _ if hash.as_ref() == before.map(|saved| &saved.hash) => Ok(None),
            None if hash.as_deref() == after => durable::remove(&place).map(|()| None).map_err(failed),
            None => Ok(Some(format!("`{path}` was edited since, and is left as it is"))),
            Some(saved) if hash.as_deref() == after => {
                let bytes = saved.bytes(self.saved)?;
                let written = match &present {
                    Some(present) => durable::stage(&place, bytes, Access::Like(present))
                        .and_then(durable::Staged::replace),
                    None => durable::make_folder(place.parent().unwrap_or(&place)).and_then(|()| {
                        durable::stage(&place, bytes, saved.mode.map_or(Access::Default, Access::Mode))?
                            .create()
                    }),
                };
                written.map(|()| None).map_err(failed)
            }
            Some(saved) => {
                let copy = self.journal.rescue(&saved.hash, path, saved.bytes(self.saved)?)?;
                Ok(Some(format!(
                    "`{path}` was edited since, and is left as it is; its earlier text is in `{copy}`"
                )))
            }
        }
    }

    fn move_back(&self, from: &str, to: &str) -> Result<Option<String>> {
        let (old, new) = (self.root.place(from)?, self.root.place(to)?);
        let exists = |path, place| {
            if is_respelling(from, to) { durable::is_listed(place) } else { self.root.exists(path) }
        };
        match (exists(from, &old), exists(to, &new)) {
            (true, false) => Ok(None),
            (false, true) => durable::make_folder(old.parent().unwrap_or(&old))
                .and_then(|()| durable::rename_new(&new, &old))
                .map(|()| None)
                .map_err(|error| io_error("move back", to, &error)),
            (true, true) => Ok(Some(format!("`{to}` is left where it is, since `{from}` exists too"))),
            (false, false) => Ok(Some(format!("`{to}` is gone, so it was not moved back to `{from}`"))),
        }
    }
}
