//! Lists a vault's files.

use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::base::order::Order;
use crate::base::text::path;
use crate::vault::file::{File, Unreadable};
use crate::vault::is_build_folder;

#[derive(Debug, Default)]
pub(super) struct Listing {
    pub(super) files: Vec<File>,
    pub(super) unlisted: Vec<(String, Unreadable)>,
}

/// Lists what is below `folder`, stopping soon after `most` files. Dot-files are listed; dot-folders and
/// build folders are not entered.
pub(super) fn walk(root: &Path, folder: &str, most: usize) -> Listing {
    let all = Mutex::new(Listing::default());
    let count = AtomicUsize::new(0);
    // Ignore files are applied by the core, which must also list what they cover.
    let mut builder = WalkBuilder::new(root.join(folder));
    builder.standard_filters(false).threads(crate::base::parallel::thread_count()).build_parallel().run(
        || {
            let mut walker = Walker { root, own: Listing::default(), all: &all };
            let count = &count;
            Box::new(move |entry| match entry {
                _ if count.load(Ordering::Relaxed) > most => WalkState::Quit,
                Ok(entry) => {
                    count.fetch_add(
                        usize::from(entry.file_type().is_some_and(|kind| kind.is_file())),
                        Ordering::Relaxed,
                    );
                    walker.visit(&entry)
                }
                Err(error) => walker.fail(&error),
            })
        },
    );
    let mut all = all.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
    all.unlisted.order_by(|one, other| one.0.cmp(&other.0));
    all
}

struct Walker<'w> {
    root: &'w Path,
    own: Listing,
    all: &'w Mutex<Listing>,
}

impl Walker<'_> {
    /// The vault's spelling of `place`, and whether it is exact.
    fn relative(&self, place: &Path) -> (String, bool) {
        let whole = place.as_os_str().as_encoded_bytes();
        let relative = String::from_utf8_lossy(whole.get(self.root.as_os_str().len()..).unwrap_or_default());
        let exact = matches!(relative, std::borrow::Cow::Borrowed(_));
        let relative = relative.trim_start_matches(std::path::MAIN_SEPARATOR);
        (if cfg!(windows) { relative.replace('\\', "/") } else { relative.to_owned() }, exact)
    }

    fn visit(&mut self, entry: &DirEntry) -> WalkState {
        let Some(kind) = entry.file_type().filter(|_| entry.depth() > 0) else { return WalkState::Continue };
        let (path, exact) = self.relative(entry.path());
        let is_hidden = path::file_name(&path).starts_with('.');
        let is_skipped_folder =
            || is_hidden || is_build_folder(&path, |marker| self.root.join(marker).exists());
        let problem = if kind.is_dir() && is_skipped_folder() {
            return WalkState::Skip;
        } else if !exact {
            (kind.is_dir() || path::is_markdown(&path)).then_some(Unreadable::BadName)
        } else if kind.is_dir() {
            return WalkState::Continue;
        } else if kind.is_symlink() && entry.path().is_dir() {
            // A folder inside the vault is listed under its real name.
            let is_inside = entry.path().canonicalize().is_ok_and(|real| real.starts_with(self.root));
            (!is_inside && !is_skipped_folder()).then_some(Unreadable::LeavesVault)
        } else if kind.is_file() || kind.is_symlink() {
            self.own.files.push(File::unread(path, kind.is_symlink()));
            return WalkState::Continue;
        } else {
            path::is_markdown(&path).then_some(Unreadable::Irregular)
        };
        self.own.unlisted.extend(problem.filter(|_| !is_hidden).map(|problem| (path, problem)));
        WalkState::Skip
    }

    fn fail(&mut self, mut error: &ignore::Error) -> WalkState {
        let mut path = String::new();
        while let ignore::Error::WithDepth { err, .. } | ignore::Error::WithPath { err, .. } = error {
            if let ignore::Error::WithPath { path: place, .. } = error {
                path = self.relative(place).0;
            }
            error = err;
        }
        let cause = error.io_error().map_or_else(|| error.to_string(), super::cause);
        self.own.unlisted.push((path, Unreadable::Io(cause)));
        WalkState::Continue
    }
}

impl Drop for Walker<'_> {
    fn drop(&mut self) {
        let mut all = self.all.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        all.files.append(&mut self.own.files);
        all.unlisted.append(&mut self.own.unlisted);
    }
}
