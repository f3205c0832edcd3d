//! Decides when the files of a change are committed. Whatever goes wrong here is only a notice.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::commit::commit_files;
use super::confine::Root;
use super::journal::{FORMAT_VERSION, Journal};
use crate::base::order::Gather;
use crate::base::text::path;
use crate::config::Committing;
use crate::{ErrorKind, Result, Vault};

const GATHERED: &str = "uncommitted.json";

/// The files that a change touches. A moved folder stands for what it holds, so this looks twice: before
/// the change, and after it.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Touched {
    /// The journal's entry for the change; `None` for an undo.
    entry: Option<u64>,
    files: BTreeSet<String>,
}

/// The changes that wait for a work log to close.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Gathered {
    version: u32,
    changes: Vec<Touched>,
}

impl Touched {
    pub(super) fn by(entry: Option<u64>) -> Self {
        Self { entry, files: BTreeSet::new() }
    }

    /// Adds the files that are now at or below `paths`.
    pub(super) fn look(&mut self, vault: &Vault, root: Root<'_>, paths: &[String]) {
        if vault.config().git.commit == Committing::Never {
            return;
        }
        // Git knows a file in a linked folder by its real path.
        let real = |path: &String| {
            let place = root.place(path).ok()?;
            Some(place.strip_prefix(root.0).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
        };
        let mut waiting: Vec<_> = paths.iter().filter_map(real).collect();
        while let Some(path) = waiting.pop() {
            let place = root.0.join(&path);
            match place.symlink_metadata() {
                Ok(found) if found.is_dir() && !place.join(".git").exists() => {
                    let entries = place.read_dir().into_iter().flatten().flatten();
                    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
                    waiting.extend(names.map(|name| path::join(&path, &name)));
                }
                Ok(_) => drop(self.files.insert(path)),
                Err(_) => {}
            }
        }
    }
}

/// What happens after a change, under the writers' lock. Each method returns its notices.
pub(super) struct AutoCommit<'a> {
    pub(super) vault: &'a Vault,
    pub(super) root: Root<'a>,
    pub(super) journal: &'a Journal,
}

impl AutoCommit<'_> {
    pub(super) fn changed(&self, touched: Touched, title: &str, closes_work_log: bool) -> Vec<String> {
        errors_as_notices(match self.vault.config().git.commit {
            Committing::Never => Ok(Vec::new()),
            Committing::AtOnce => commit_files(self.vault, self.root, &touched.files, title, false),
            Committing::OnClose if !crate::systems::has_work_logs(self.vault) => Err(ErrorKind::InvalidConfig.because(
                "`git.commit` is `on-close`, and only a ztlctl vault has work logs to close; use `at-once`",
            )),
            Committing::OnClose => self.gather(touched, closes_work_log.then_some(title)),
        })
    }

    /// A change that still waits is forgotten. For any other, the undo is a change of its own.
    pub(super) fn undone(&self, entry: u64, touched: Touched, title: &str) -> Vec<String> {
        if self.vault.config().git.commit == Committing::OnClose
            && let Ok(mut gathered) = self.gathered()
            && gathered.changes.pop_if(|change| change.entry == Some(entry)).is_some()
        {
            return errors_as_notices(self.keep(gathered.changes).map(|()| Vec::new()));
        }
        self.changed(touched, title, false)
    }

    fn gather(&self, touched: Touched, closing: Option<&str>) -> Result<Vec<String>> {
        let mut changes = self.gathered()?.changes;
        if !touched.files.is_empty() {
            changes.push(touched);
        }
        let files: BTreeSet<_> = changes.iter().flat_map(|change| &change.files).cloned().gather();
        if files.is_empty() {
            return Ok(Vec::new());
        }
        self.keep(changes)?;
        let Some(title) = closing else { return Ok(Vec::new()) };
        let mut notices = commit_files(self.vault, self.root, &files, title, true)
            .map_err(|error| error.kind().because(format!("{error}; the next close tries again")))?;
        notices.extend(self.journal.remove(GATHERED).err().map(|error| error.to_string()));
        Ok(notices)
    }

    fn gathered(&self) -> Result<Gathered> {
        let bytes = self.journal.read(GATHERED)?;
        bytes.map_or_else(|| Ok(Gathered::default()), |bytes| super::journal::parse(GATHERED, &bytes))
    }

    fn keep(&self, changes: Vec<Touched>) -> Result<()> {
        self.journal.write_json(GATHERED, &Gathered { version: FORMAT_VERSION, changes })
    }
}

fn errors_as_notices(outcome: Result<Vec<String>>) -> Vec<String> {
    outcome.unwrap_or_else(|error| vec![format!("not committed: {error}")])
}
