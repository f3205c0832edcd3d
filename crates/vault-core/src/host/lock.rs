//! One writer at a time. The system drops the lock when its process ends, however that happens.

use std::fs::{File, OpenOptions};

use super::confine::Root;
use super::io_error;
use super::journal::Journal;
use crate::Result;

#[derive(Debug)]
pub(super) struct Lock {
    _held: File,
}

impl Lock {
    /// Waits for the vault's lock.
    pub(super) fn acquire(root: Root<'_>) -> Result<Self> {
        if let Some(lock) = Self::of_folder(root.0) {
            return Ok(lock);
        }
        // Windows and NFS lock only files.
        let place = Journal::open(root)?.lock_file()?;
        let file = OpenOptions::new().append(true).read(true).create(true).open(&place);
        file.and_then(Self::of).map_err(|error| io_error("lock", place.display(), &error))
    }

    /// Waits for the lock on a folder itself, which leaves no trace of a change that is refused.
    pub(super) fn of_folder(folder: &std::path::Path) -> Option<Self> {
        File::open(folder).and_then(Self::of).ok()
    }

    fn of(file: File) -> std::io::Result<Self> {
        file.lock().map(|()| Self { _held: file })
    }
}
