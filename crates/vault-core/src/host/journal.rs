//! The undo journal in `.vaultmd/journal`. Its format is in docs/safety.md.
//!
//! It may have come with a cloned vault, so nothing in it is trusted: its paths are confined like any
//! others, and its saved bytes must match their hashes.

use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::confine::Root;
use super::durable::{self, Access};
use super::io_error;
use crate::base::order::Gather;
use crate::base::text::sha256;
use crate::{Error, ErrorKind, Result};

pub(super) const FORMAT_VERSION: u32 = 1;
const FOLDER: &str = ".vaultmd";
const PENDING: &str = "pending.json";
const MOST_ENTRIES: usize = 1000;
const MOST_BYTES: u64 = 256 << 20;

/// One change.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct JournalEntry {
    pub(super) version: u32,
    pub(super) title: String,
    pub(super) time: String,
    /// No path is touched twice within a phase, so the disk alone shows which of its actions were done.
    pub(super) phases: Vec<Vec<Action>>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Action {
    /// `after` is a hash. No `before` makes a file, and no `after` removes one.
    Write { path: String, before: Option<Saved>, after: Option<String>, folders: Vec<String> },
    /// `folders` are those made for it, innermost first.
    Rename { from: String, to: String, folders: Vec<String> },
}

/// A file's former content, within the entry's `.bytes` file.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Saved {
    pub(super) hash: String,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) mode: Option<u32>,
}

/// A change or an undo that is under way.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Pending {
    version: u32,
    pub(super) entry: u64,
    /// How many phases may have left a mark.
    pub(super) phases: usize,
}

#[derive(Debug)]
pub(super) struct Journal {
    home: PathBuf,
    folder: PathBuf,
}

impl Action {
    pub(super) fn paths(&self) -> impl Iterator<Item = &str> {
        let (first, second) = match self {
            Self::Write { path, .. } => (path, None),
            Self::Rename { from, to, .. } => (from, Some(to)),
        };
        std::iter::once(first).chain(second).map(String::as_str)
    }
}

impl JournalEntry {
    pub(super) fn changed(&self) -> Vec<String> {
        let paths: std::collections::BTreeSet<_> =
            self.phases.iter().flatten().flat_map(Action::paths).gather();
        paths.into_iter().map(str::to_owned).collect()
    }
}

impl Saved {
    pub(super) fn bytes<'b>(&self, all: &'b [u8]) -> Result<&'b [u8]> {
        let bytes = all.get(self.start..self.end).filter(|bytes| sha256(bytes) == self.hash);
        bytes.ok_or_else(|| damaged("a saved copy", "it does not match its hash"))
    }
}

fn damaged(what: &str, cause: impl std::fmt::Display) -> Error {
    let remedy = "to go on without this history, move that folder away";
    ErrorKind::InvalidJournal.because(format!("cannot use {what} in `{FOLDER}/journal`: {cause}; {remedy}"))
}

impl Journal {
    /// Makes nothing until something is written.
    pub(super) fn open(root: Root<'_>) -> Result<Self> {
        let journal = Self { home: root.0.join(FOLDER), folder: root.0.join(FOLDER).join("journal") };
        if [&journal.home, &journal.folder]
            .iter()
            .any(|place| place.symlink_metadata().is_ok_and(|found| !found.is_dir()))
        {
            return Err(ErrorKind::UnsafePath
                .because(format!("`{FOLDER}` must be a real folder, not a link or file; remove it")));
        }
        Ok(journal)
    }

    fn ensure_folder(&self) -> Result<()> {
        let ignore = self.home.join(".gitignore");
        if self.folder.is_dir() && ignore.exists() {
            return Ok(());
        }
        let made = durable::make_folder(&self.folder)
            .and_then(|()| durable::stage(&ignore, b"*\n", Access::Default)?.replace());
        self.folder.ancestors().take(3).for_each(durable::sync_folder);
        made.map_err(|error| io_error("create", FOLDER, &error))
    }

    pub(super) fn lock_file(&self) -> Result<PathBuf> {
        std::fs::create_dir_all(&self.home).map_err(|error| io_error("create", FOLDER, &error))?;
        Some(self.home.join("lock"))
            .filter(|place| !place.is_symlink())
            .ok_or_else(|| damaged("the lock", "it is a link"))
    }

    fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.ensure_folder()?;
        // Saved copies may be of private notes.
        let written = durable::stage(&self.folder.join(name), bytes, Access::Mode(0o600))
            .and_then(durable::Staged::replace);
        durable::sync_folder(&self.folder);
        written.map_err(|error| io_error("write", format!("{FOLDER}/journal/{name}"), &error))
    }

    pub(super) fn write_json(&self, name: &str, value: &impl Serialize) -> Result<()> {
        self.write(name, &serde_json::to_vec(value).map_err(|error| damaged(name, error))?)
    }

    pub(super) fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let place = self.folder.join(name);
        match place.symlink_metadata() {
            Ok(found) if found.is_file() => {
                std::fs::read(place).map(Some).map_err(|error| damaged(name, super::cause(&error)))
            }
            Ok(_) => Err(damaged(name, "it is not a regular file")),
            Err(_) => Ok(None),
        }
    }

    pub(super) fn remove(&self, name: &str) -> Result<()> {
        durable::remove(&self.folder.join(name))
            .map_err(|error| io_error("remove", format!("{FOLDER}/journal/{name}"), &error))
    }

    /// The numbers of the entries, oldest first.
    pub(super) fn ids(&self) -> Vec<u64> {
        let names = self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
        let id = |name: &str| {
            name.strip_suffix(".json")?
                .parse()
                .ok()
                .filter(|id| name == format!("{id:06}.json") && *id < 1 << 62)
        };
        let mut ids: Vec<u64> = names.filter_map(|name| id(name.to_str()?)).collect();
        ids.sort_unstable();
        ids
    }

    pub(super) fn next_id(&self) -> u64 {
        self.ids().last().map_or(1, |last| last + 1)
    }

    pub(super) fn entry(&self, id: u64) -> Result<JournalEntry> {
        let name = format!("{id:06}.json");
        parse(&name, &self.read(&name)?.ok_or_else(|| damaged(&name, "it is missing"))?)
    }

    pub(super) fn saved_bytes(&self, id: u64) -> Result<Vec<u8>> {
        Ok(self.read(&format!("{id:06}.bytes"))?.unwrap_or_default())
    }

    pub(super) fn pending(&self) -> Result<Option<Pending>> {
        self.read(PENDING)?.map(|bytes| parse(PENDING, &bytes)).transpose()
    }

    /// Records, durably, how far entry `id` may have got.
    pub(super) fn mark(&self, id: u64, phases: usize) -> Result<()> {
        self.write_json(PENDING, &Pending { version: FORMAT_VERSION, entry: id, phases })
    }

    /// Stores an entry that is already marked as pending.
    pub(super) fn store(&self, id: u64, entry: &JournalEntry, saved: &[u8]) -> Result<()> {
        self.write(&format!("{id:06}.bytes"), saved)?;
        self.write_json(&format!("{id:06}.json"), entry)
    }

    /// Declares that nothing is under way.
    pub(super) fn settle(&self) -> Result<()> {
        self.remove(PENDING)?;
        durable::sync_folder(&self.folder);
        Ok(())
    }

    pub(super) fn discard(&self, id: u64) -> Result<()> {
        self.remove(&format!("{id:06}.json"))?;
        self.remove(&format!("{id:06}.bytes"))
    }

    /// Keeps a file's former content where a person can find it, and says where.
    pub(super) fn rescue(&self, hash: &str, path: &str, bytes: &[u8]) -> Result<String> {
        let name: String = crate::base::text::path::file_name(path).chars().take(48).collect();
        let name = format!("kept-{}-{name}", hash.get(..12).unwrap_or_default());
        self.write(&name, bytes).map(|()| format!("{FOLDER}/journal/{name}"))
    }

    /// Drops the oldest entries once there are too many, but never the newest.
    pub(super) fn prune(&self) -> Result<()> {
        let size = |id: &u64, kind: &str| {
            self.folder.join(format!("{id:06}.{kind}")).metadata().map_or(0, |found| found.len())
        };
        let mut total = 0;
        for (newer, id) in self.ids().iter().rev().enumerate() {
            total += size(id, "json") + size(id, "bytes");
            if newer >= MOST_ENTRIES || (newer > 0 && total > MOST_BYTES) {
                self.discard(*id)?;
            }
        }
        Ok(())
    }
}

/// Reads one of the journal's JSON files, if this release knows its version.
pub(super) fn parse<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    match serde_json::from_slice::<Versioned>(bytes).map_err(|error| damaged(name, error))?.version {
        FORMAT_VERSION => serde_json::from_slice(bytes).map_err(|error| damaged(name, error)),
        other => Err(damaged(name, format!("it has format version {other}, from a later vaultmd"))),
    }
}
