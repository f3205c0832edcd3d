//! Opens a vault on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::ZonedDateTime;

use super::disk::Disk;
use super::walk::walk;
use crate::base::text::path;
use crate::base::{parallel, yaml};
use crate::config::{self, Probe, apps, layout};
use crate::vault::file::{File, Source};
use crate::vault::too_many_files;
use crate::{ErrorKind, Options, Result, Vault, systems};

/// Replaces the clock, as an ISO 8601 moment.
const NOW_VARIABLE: &str = "VAULTMD_NOW";

impl Vault {
    /// Opens the vault whose root is `folder`. Nothing is written.
    ///
    /// The present is the clock's, unless the environment variable `VAULTMD_NOW` gives one.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(folder, &Options::default())
    }

    /// Like [`Vault::open`], with options.
    pub fn open_with(folder: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let root = existing_folder(folder.as_ref())?;
        let list = || file_limit(&root).map(|most| (walk(&root, "", most), most));
        // Finding the time zone takes as long as listing a small vault.
        let (listed, now) = parallel::join(list, || {
            layout::read_markers_ahead();
            ZonedDateTime::now()
        });
        let (listing, most) = listed?;
        if listing.files.len() > most {
            return Err(too_many_files(most));
        }
        let symlinks =
            listing.files.iter().filter(|file| file.is_symlink).map(|file| file.path.clone()).collect();
        let source: Arc<dyn Source> = Arc::new(Disk::new(root.clone(), symlinks));
        let files = listing.files.into_iter().map(|file| (file.path.clone(), Arc::new(file))).collect();
        let mut vault = Self::assemble(files, Some(source), options, now)?;
        vault.extend([], listing.unlisted)?;

        let named = vault.config().folders.all().map(|(folder, _)| folder.to_owned());
        let skipped: Vec<_> =
            named.filter(|folder| path::is_hidden(folder) && is_plain_folder(&root, folder)).collect();
        for folder in skipped {
            let listing = walk(&root, &folder, most);
            vault.extend(listing.files, listing.unlisted)?;
        }
        let given =
            std::env::var(NOW_VARIABLE).ok().filter(|moment| !moment.is_empty() && options.now.is_none());
        if let Some(Err(error)) = given.map(|moment| vault.set_now(&moment)) {
            return Err(error.kind().because(format!("{NOW_VARIABLE}: {error}")));
        }
        Ok(vault)
    }

    /// The root of the vault that holds `path`: the nearest folder at or above it with a `vaultmd.yaml`, an
    /// `.obsidian` or a layout's marker. `None` if there is no such folder.
    pub fn find_root(path: impl AsRef<Path>) -> Option<PathBuf> {
        let start = path.as_ref().canonicalize().ok()?;
        let root = |folder: &Path| {
            let probe = Disk::new(folder.to_path_buf(), Default::default());
            if probe.exists(config::FILE_NAME) || probe.exists(".obsidian") {
                return Some(folder.to_path_buf());
            }
            layout::marked(&probe).filter(|layout| claims(layout, folder, &start))?;
            let exists_above = |levels, place: &str| {
                folder.ancestors().nth(levels).is_some_and(|above| above.join(place).exists())
            };
            folder
                .ancestors()
                .nth(systems::levels_below_root(&probe, &exists_above).unwrap_or(0))
                .map(Path::to_path_buf)
        };
        start.ancestors().find_map(root)
    }

    /// Catches up with the disk and the clock, reading again only the files that changed. A vault made
    /// from files in memory is left as it is.
    pub fn refresh(&mut self) -> Result<()> {
        let Some(root) = self.root().map(Path::to_path_buf) else { return Ok(()) };
        let fresh = Self::open_with(&root, self.options())?;
        let disk = Disk::new(root, Default::default());
        let unchanged = |file: &File| {
            file.loaded()
                .is_none_or(|content| content.stamp.settled && disk.stamp(&file.path) == Some(content.stamp))
        };
        self.adopt(fresh, unchanged);
        Ok(())
    }
}

/// Whether the marker of `layout` in `root` makes that the root for `start`. Notes that lie beside a site are not its
/// pages, and a folder that has been changed as a vault stays one, with its journal.
fn claims(layout: &str, root: &Path, start: &Path) -> bool {
    let mut between = start.ancestors().take_while(|folder| *folder != root);
    let has_journal = between.any(|folder| folder.join(".vaultmd").is_dir());
    let holds_start = || {
        let Ok(loaded) = config::load(&Disk::new(root.to_path_buf(), Default::default()), Some(layout))
        else {
            return true;
        };
        start == root || loaded.config.folders.all().any(|(folder, _)| start.starts_with(root.join(folder)))
    };
    !(has_journal && layout::yields(layout)) && (!apps::has_layout(layout) || holds_start())
}

pub(super) fn existing_folder(given: &Path) -> Result<PathBuf> {
    let refuse = |cause: &str| ErrorKind::VaultNotFound.because(format!("`{}` {cause}", given.display()));
    match given.canonicalize() {
        Ok(root) if root.is_dir() => match root.read_dir() {
            Ok(_) => Ok(root),
            Err(error) => Err(super::io_error("read", given.display(), &error)),
        },
        Ok(_) => Err(refuse("is a file; name the folder of the vault")),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            Err(refuse("does not exist; name the folder of the vault"))
        }
        Err(error) => Err(super::io_error("open", given.display(), &error)),
    }
}

/// Whether `folder` is a folder of the vault, reached through no link, and not one of a tool's own.
fn is_plain_folder(root: &Path, folder: &str) -> bool {
    let place = root.join(folder);
    !folder.split('/').any(|part| [".git", ".vaultmd", ".."].contains(&part))
        && place.canonicalize().is_ok_and(|real| real == place && real.is_dir())
}

/// The limit on files, which is needed before the walk that the rest of the configuration waits for.
fn file_limit(root: &Path) -> Result<usize> {
    let own = Probe::read(&Disk::new(root.to_path_buf(), Default::default()), config::FILE_NAME);
    let own = own.and_then(|text| yaml::parse(&text.ok()?, Default::default()).ok());
    let limit =
        |values: &serde_json::Value| usize::try_from(yaml::at(values, "limits.files")?.as_u64()?).ok();
    let preset = layout::preset(layout::PLAIN)?;
    Ok(own.as_ref().and_then(limit).or_else(|| limit(&preset)).unwrap_or(usize::MAX))
}
