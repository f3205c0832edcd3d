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
        let locked = |file: File| file.lock().map(|()| Self { _held: file });
        // Locking the folder itself leaves no trace of a change that is refused.
        if let Ok(lock) = File::open(root.0).and_then(locked) {
            return Ok(lock);
        }
        // Windows and NFS lock only files.
        let place = Journal::open(root)?.lock_file()?;
        let file = OpenOptions::new().append(true).read(true).create(true).open(&place);
        file.and_then(locked).map_err(|error| io_error("lock", place.display(), &error))
    }
}
