//! The only calls that change the disk. Each leaves a file either as it was or as it should be.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Where new content waits beside its file. The name is fixed so that a rollback can clear it away, and one
/// is enough because only the holder of the lock writes.
fn staging(place: &Path) -> PathBuf {
    place.with_file_name(".vaultmd-new")
}

/// Who may use a new file.
#[derive(Debug, Clone, Copy)]
pub(super) enum Access<'m> {
    Default,
    /// The same, and whoever may read it may run it.
    Executable,
    /// Permission bits, where the system has them.
    Mode(u32),
    /// The permissions and owner of the file that it replaces.
    Like(&'m Metadata),
}

/// Content that is on disk, but not yet in its place.
pub(super) struct Staged<'p> {
    place: &'p Path,
}

pub(super) fn stage<'p>(place: &'p Path, bytes: &[u8], access: Access<'_>) -> io::Result<Staged<'p>> {
    discard_staged(place)?;
    faults::next()?;
    let mut file = OpenOptions::new().write(true).create_new(true).open(staging(place))?;
    let staged = Staged { place };
    set_access(&file, access)?;
    faults::next()?;
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(staged)
}

impl Staged<'_> {
    pub(super) fn replace(self) -> io::Result<()> {
        faults::next()?;
        fs::rename(staging(self.place), self.place)
    }

    pub(super) fn create(self) -> io::Result<()> {
        rename_new(&staging(self.place), self.place)
    }
}

impl Drop for Staged<'_> {
    fn drop(&mut self) {
        // If this fails too, the rollback tries again.
        drop(discard_staged(self.place));
    }
}

pub(super) fn discard_staged(place: &Path) -> io::Result<()> {
    if staging(place).symlink_metadata().is_ok() { remove(&staging(place)) } else { Ok(()) }
}

fn set_access(file: &File, access: Access<'_>) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        match access {
            Access::Mode(mode) => drop(file.set_permissions(fs::Permissions::from_mode(mode & 0o777))),
            // Only root may give a file away; anyone else keeps at least its group.
            Access::Like(old) => drop(
                fchown(file, Some(old.uid()), Some(old.gid()))
                    .or_else(|_| fchown(file, None, Some(old.gid()))),
            ),
            Access::Executable => {
                let mode = file.metadata()?.mode() & 0o777;
                drop(file.set_permissions(fs::Permissions::from_mode(mode | (mode & 0o444) >> 2)));
            }
            Access::Default => {}
        }
    }
    match access {
        Access::Like(old) if file.metadata()?.permissions() != old.permissions() => {
            file.set_permissions(old.permissions())
        }
        _ => Ok(()),
    }
}

pub(super) fn mode_of(metadata: &Metadata) -> Option<u32> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::MetadataExt::mode(metadata) & 0o777);
    #[cfg(not(unix))]
    return metadata.permissions().readonly().then_some(0o444);
}

/// Whether the folder lists exactly this name, even where look-ups ignore case.
pub(super) fn is_listed(place: &Path) -> bool {
    let entries = place.parent().and_then(|folder| folder.read_dir().ok());
    entries.into_iter().flatten().flatten().any(|entry| Some(&*entry.file_name()) == place.file_name())
}

/// Renames without ever replacing anything.
pub(super) fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    faults::next()?;
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if rustix::fs::renameat_with(
        rustix::fs::CWD,
        from,
        rustix::fs::CWD,
        to,
        rustix::fs::RenameFlags::NOREPLACE,
    )
    .is_ok()
    {
        return Ok(());
    }
    // The file system lacks that call, or takes `to` for another spelling of `from`.
    let is_respelling = crate::edit::replay::is_respelling(&from.to_string_lossy(), &to.to_string_lossy());
    if to.symlink_metadata().is_ok() && (!is_respelling || is_listed(to)) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    fs::rename(from, to)
}

pub(super) fn remove(place: &Path) -> io::Result<()> {
    faults::next()?;
    fs::remove_file(place)
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

pub(super) fn make_folder(place: &Path) -> io::Result<()> {
    faults::next()?;
    fs::create_dir_all(place)
}

/// Removes a folder unless something is in it.
pub(super) fn remove_folder_if_empty(place: &Path) -> io::Result<()> {
    faults::next()?;
    drop(fs::remove_dir(place));
    Ok(())
}

/// Makes the renames within a folder survive a power cut, on systems that can.
pub(super) fn sync_folder(folder: &Path) {
    drop(File::open(folder).and_then(|folder| folder.sync_all()));
}

#[cfg(not(test))]
pub(crate) mod faults {
    pub(super) fn next() -> std::io::Result<()> {
        Ok(())
    }
}

/// Lets a test fail any range of the steps above.
#[cfg(test)]
pub(super) mod faults {
    use std::cell::Cell;
    use std::ops::Range;

    thread_local! {
        static TAKEN: Cell<usize> = const { Cell::new(0) };
        static FAILING: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    }

    pub(super) fn next() -> std::io::Result<()> {
        let (step, (first, end)) = (TAKEN.replace(TAKEN.get() + 1), FAILING.get());
        if (first..end).contains(&step) { Err(std::io::ErrorKind::StorageFull.into()) } else { Ok(()) }
    }

    /// Runs `task` with the steps in `failing` failing, and says how many it attempted.
    pub(in crate::host) fn with<T>(failing: Range<usize>, task: impl FnOnce() -> T) -> (T, usize) {
        TAKEN.set(0);
        FAILING.set((failing.start, failing.end));
        let result = task();
        FAILING.set((0, 0));
        (result, TAKEN.get())
    }
}
