//! Reads a vault's files from disk, never through a link that leaves it.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use jiff::Timestamp;
use rustc_hash::FxHashSet;

use super::git::Log;
use crate::base::text::encoding::decode;
use crate::base::text::{date, path};
use crate::config::Probe;
use crate::vault::file::{History, Source, Stamp, Unreadable};

#[derive(Debug)]
pub(super) struct Disk {
    /// Canonical.
    root: PathBuf,
    /// Links that the walk met. Any other visible file that it listed is known to be inside the vault.
    symlinks: FxHashSet<String>,
    /// By horizon, so that an answer does not depend on what was asked before.
    logs: Mutex<BTreeMap<Timestamp, Arc<Log>>>,
}

impl Disk {
    pub(super) fn new(root: PathBuf, symlinks: FxHashSet<String>) -> Self {
        Self { root, symlinks, logs: Mutex::default() }
    }

    /// The real place of `path`, which must be inside the vault.
    fn confined(&self, path: &str) -> Result<PathBuf, Unreadable> {
        let real =
            self.root.join(path).canonicalize().map_err(|error| Unreadable::Io(super::cause(&error)))?;
        if real.starts_with(&self.root) { Ok(real) } else { Err(Unreadable::LeavesVault) }
    }

    fn read_at(place: &Path, most: u64) -> Result<(Vec<u8>, Stamp), Unreadable> {
        let failed = |error| Unreadable::Io(super::cause(&error));
        let mut file = fs::File::open(place).map_err(failed)?;
        let stamp = stamp_of(&file.metadata().map_err(failed)?);
        if stamp.size > most {
            return Err(Unreadable::TooLarge(most));
        }
        // Asking for a byte more than there should be shows, in one call, that this is all.
        let size = usize::try_from(stamp.size).unwrap_or_default();
        let mut bytes = vec![0; size + 1];
        let got = file.read(&mut bytes).unwrap_or_default();
        bytes.truncate(got);
        if got != size || size == 0 {
            file.take(most.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
        }
        if bytes.len() as u64 > most { Err(Unreadable::TooLarge(most)) } else { Ok((bytes, stamp)) }
    }

    fn read_unlisted(&self, path: &str, most: u64) -> Result<(Vec<u8>, Stamp), Unreadable> {
        // Opening a pipe would wait for a writer.
        let place =
            Some(self.confined(path)?).filter(|place| place.is_file()).ok_or(Unreadable::Irregular)?;
        Self::read_at(&place, most)
    }

    fn log(&self, horizon: Timestamp) -> Arc<Log> {
        let mut logs = self.logs.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(logs.entry(horizon).or_insert_with(|| Arc::new(Log::read(&self.root, horizon))))
    }
}

pub(super) fn stamp_of(metadata: &Metadata) -> Stamp {
    #[cfg(unix)]
    let touched = {
        use std::os::unix::fs::MetadataExt;
        i32::try_from(metadata.ctime_nsec())
            .ok()
            .and_then(|nanos| Timestamp::new(metadata.ctime(), nanos).ok())
    };
    #[cfg(not(unix))]
    let touched = None;
    let modified = metadata.modified().ok().and_then(date::timestamp);
    let settled =
        touched.or(modified).is_some_and(|last| Timestamp::now().duration_since(last).as_secs() >= 2);
    let created = metadata.created().ok().and_then(date::timestamp);
    Stamp { modified, created, touched, size: metadata.len(), settled }
}

impl Source for Disk {
    fn root(&self) -> &Path {
        &self.root
    }

    fn holds(&self, place: &Path) -> bool {
        place.is_absolute() && crate::Vault::find_root(place).as_ref() == Some(&self.root)
    }

    fn is_writable(&self) -> bool {
        #[cfg(any(target_os = "linux", target_os = "macos"))]
        return rustix::fs::access(&self.root, rustix::fs::Access::WRITE_OK).is_ok();
        #[cfg(not(any(target_os = "linux", target_os = "macos")))]
        return self.root.metadata().is_ok_and(|folder| cfg!(windows) || !folder.permissions().readonly());
    }

    fn read(&self, path: &str, most: u64) -> Result<(Vec<u8>, Stamp), Unreadable> {
        if path::is_hidden(path) || self.symlinks.contains(path) {
            self.read_unlisted(path, most)
        } else {
            Self::read_at(&self.root.join(path), most)
        }
    }

    fn stamp(&self, path: &str) -> Option<Stamp> {
        let path = path::resolve("", path)?;
        fs::metadata(self.root.join(path)).ok().map(|metadata| stamp_of(&metadata))
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = self.confined(folder).ok().and_then(|place| place.read_dir().ok());
        entries.into_iter().flatten().filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect()
    }

    fn history(
        &self,
        path: &str,
        horizon: Timestamp,
        bytes: &dyn Fn() -> Option<Vec<u8>>,
    ) -> Option<History> {
        self.log(horizon).history(path, bytes)
    }

    fn history_gaps(&self) -> Vec<String> {
        let logs = self.logs.lock().unwrap_or_else(PoisonError::into_inner);
        logs.values().next().map(|log| log.gaps.clone()).unwrap_or_default()
    }

    fn was_deleted(&self, name: &str, horizon: Timestamp) -> bool {
        self.log(horizon).was_deleted(name)
    }

    fn renamed(&self, name: &str, horizon: Timestamp) -> Option<String> {
        self.log(horizon).renamed(name)
    }

    fn removed(&self, horizon: Timestamp) -> Vec<(String, Timestamp)> {
        self.log(horizon).removed.clone()
    }

    fn has_uncommitted_changes(&self) -> bool {
        super::git::has_uncommitted_changes(&self.root)
    }

    fn ignored_by_git(&self, paths: &[&str]) -> Vec<String> {
        super::activity::ignored(&self.root, paths)
    }

    fn head_commit(&self) -> Option<String> {
        super::activity::head(&self.root)
    }

    fn commit_times(&self, since: Timestamp) -> Vec<Timestamp> {
        super::activity::times(&self.root, since)
    }
}

/// A folder that has not been walked, as seen while looking for the root.
impl Probe for Disk {
    fn exists(&self, path: &str) -> bool {
        self.stamp(path).is_some()
    }

    fn read(&self, path: &str) -> Option<Result<String, String>> {
        let (bytes, _) = self.read_unlisted(path, 1 << 20).ok()?;
        decode(bytes).ok().map(|decoded| Ok(decoded.text))
    }

    fn list(&self, _: &str) -> Vec<String> {
        Vec::new()
    }

    fn find(&self, name: &str) -> Vec<String> {
        Vec::from_iter(self.exists(name).then(|| name.to_owned()))
    }
}
