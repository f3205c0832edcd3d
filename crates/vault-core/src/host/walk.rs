//! Lists a vault's files.

use std::fs::{DirEntry, FileType};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::path;
use crate::vault::file::{File, Unreadable};
use crate::vault::is_build_folder;

#[derive(Debug, Default)]
pub(super) struct Listing {
    pub(super) files: Vec<File>,
    pub(super) unlisted: Vec<(String, Unreadable)>,
    /// Those yet to be entered.
    folders: Vec<String>,
}

/// Lists what is below `folder`, stopping soon after `most` files. Dot-files are listed; dot-folders and
/// build folders are not entered. Ignore files are applied by the core, which must also list what they cover.
///
/// It goes a level at a time. The `ignore` crate's walker waits by sleeping, which took a tenth of a small check.
pub(super) fn walk(root: &Path, folder: &str, most: usize) -> Listing {
    let mut all = Listing { folders: vec![folder.to_owned()], ..Listing::default() };
    let count = AtomicUsize::new(0);
    while !all.folders.is_empty() {
        let level = std::mem::take(&mut all.folders);
        for mut own in parallel::map_each(&level, |folder| list(root, folder, &count, most)) {
            all.files.append(&mut own.files);
            all.unlisted.append(&mut own.unlisted);
            all.folders.append(&mut own.folders);
        }
    }
    all.unlisted.order_by(|one, other| one.0.cmp(&other.0));
    all
}

/// What one folder holds. `count` is of the files in all folders so far.
fn list(root: &Path, folder: &str, count: &AtomicUsize, most: usize) -> Listing {
    let mut own = Listing::default();
    let mut add_all = || -> io::Result<()> {
        for entry in root.join(folder).read_dir()?.take_while(|_| count.load(Ordering::Relaxed) <= most) {
            let entry = entry?;
            // It may have gone since the folder was read.
            let Ok(kind) = entry.file_type() else { continue };
            count.fetch_add(usize::from(kind.is_file()), Ordering::Relaxed);
            own.add(root, folder, &entry, kind);
        }
        Ok(())
    };
    if let Err(error) = add_all() {
        own.unlisted.push((folder.to_owned(), Unreadable::Io(super::cause(&error))));
    }
    own
}

impl Listing {
    fn add(&mut self, root: &Path, folder: &str, entry: &DirEntry, kind: FileType) {
        let name = entry.file_name();
        let spelled = name.to_string_lossy();
        let is_exact = matches!(spelled, std::borrow::Cow::Borrowed(_));
        let (path, is_hidden) = (path::join(folder, &spelled), spelled.starts_with('.'));
        let is_skipped_folder = || is_hidden || is_build_folder(&path, |marker| root.join(marker).exists());
        let problem = if kind.is_dir() && is_skipped_folder() {
            None
        } else if !is_exact {
            (kind.is_dir() || path::is_markdown(&path)).then_some(Unreadable::BadName)
        } else if kind.is_dir() {
            return self.folders.push(path);
        } else if kind.is_symlink() && entry.path().is_dir() {
            // A folder inside the vault is listed under its real name.
            let is_inside = entry.path().canonicalize().is_ok_and(|real| real.starts_with(root));
            (!is_inside && !is_skipped_folder()).then_some(Unreadable::LeavesVault)
        } else if kind.is_file() || kind.is_symlink() {
            return self.files.push(File::unread(path, kind.is_symlink()));
        } else {
            path::is_markdown(&path).then_some(Unreadable::Irregular)
        };
        self.unlisted.extend(problem.filter(|_| !is_hidden).map(|problem| (path, problem)));
    }
}
