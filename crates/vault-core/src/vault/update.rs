//! Makes a vault from files, and changes it a file at a time.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::SystemTime;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::file::{File, Source};
use super::settings::Settings;
use super::{Options, Vault};
use crate::base::text::{date, path};
use crate::note::Format;
use crate::{ErrorKind, Result};

impl Vault {
    /// A vault of the given paths and contents, which never touches a disk.
    ///
    /// Hidden files count as they do on disk: `.obsidian/app.json` configures, and is no note. The present
    /// is 1970 until [`Options::now`] or [`Vault::set_now`] says otherwise, and files have no dates.
    ///
    /// ```
    /// # use vault_core::{Options, Vault};
    /// let vault = Vault::from_files([("a.md", "See [[b]].")], &Options::default())?;
    /// assert_eq!(vault.check().summary.errors, 1);
    /// # Ok::<(), vault_core::Error>(())
    /// ```
    pub fn from_files<P: AsRef<str>, B: Into<Vec<u8>>>(
        files: impl IntoIterator<Item = (P, B)>,
        options: &Options,
    ) -> Result<Self> {
        let mut vault = Self::assemble(
            BTreeMap::new(),
            None,
            options,
            Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC),
        )?;
        for (path, bytes) in files {
            let file =
                File::from_bytes(checked(path.as_ref())?, bytes.into(), None, &vault.config().reading());
            vault.files.insert(file.path.clone(), Arc::new(file));
        }
        vault.reconfigure()?;
        vault.refuse_too_many_files()?;
        Ok(vault)
    }

    pub(crate) fn assemble(
        files: BTreeMap<String, Arc<File>>,
        source: Option<Arc<dyn Source>>,
        options: &Options,
        now: ZonedDateTime,
    ) -> Result<Self> {
        let settings = Arc::new(Settings::load(&files, source.as_deref(), options.layout.as_deref())?);
        let (index, names, links, unlisted) = Default::default();
        let mut vault =
            Self { files, source, unlisted, options: options.clone(), settings, now, index, names, links };
        options.now.as_deref().map(|moment| vault.set_now(moment)).transpose()?;
        Ok(vault)
    }

    /// Adds a file, or replaces its content. Only this value changes: nothing is written to disk.
    ///
    /// # Errors
    /// If the path leaves the vault. If the file makes the configuration invalid, it is kept, and so is the
    /// last valid configuration.
    pub fn set_file(
        &mut self,
        path: &str,
        bytes: impl Into<Vec<u8>>,
        modified: Option<SystemTime>,
    ) -> Result<()> {
        let modified = modified.and_then(date::timestamp);
        self.put(File::from_bytes(checked(path)?, bytes.into(), modified, &self.config().reading()))
    }

    /// Forgets a file, if it is known.
    pub fn remove_file(&mut self, path: &str) -> Result<()> {
        let path = checked(path)?;
        if self.files.remove(&path).is_none() {
            return Ok(());
        }
        self.forget_paths();
        if self.settings.depends_on(&path, false) { self.reconfigure() } else { Ok(()) }
    }

    /// Notes that a file has moved. No link is rewritten.
    pub fn rename_file(&mut self, from: &str, to: &str) -> Result<()> {
        let (from, to) = (checked(from)?, checked(to)?);
        let file = self
            .files
            .get(&from)
            .ok_or_else(|| ErrorKind::NotFound.because(format!("no file at `{from}`")))?;
        // An attachment may be huge, and nothing needs its content.
        let is_other =
            |path: &str| self.config().reading().format_of(path) == Format::Other && !path::is_base(path);
        let is_attachment = file.loaded().is_none() && is_other(&from) && is_other(&to);
        let moved = if is_attachment {
            File::unread(to, file.is_symlink)
        } else {
            file.moved(to, self.source(), &self.config().reading())
        };
        let removed = self.remove_file(&from);
        self.put(moved).and(removed)
    }

    /// Sets the present, as an ISO 8601 moment. Its offset decides which day it is.
    pub fn set_now(&mut self, moment: &str) -> Result<()> {
        self.now = date::parse_moment(moment, self.now.time_zone()).map_err(|_| {
            ErrorKind::InvalidArgument
                .because(format!("`{moment}` is not a moment such as 2031-03-09T07:15:00Z"))
        })?;
        Ok(())
    }

    /// Makes a file known that is on disk, in a folder that is not listed.
    pub(crate) fn notice(&mut self, path: &str) -> Result<()> {
        if self.is_file(path) || !self.exists(path) {
            Ok(())
        } else {
            self.put(File::unread(path.to_owned(), false))
        }
    }

    pub(crate) fn put(&mut self, file: File) -> Result<()> {
        let (path, file) = (file.path.clone(), Arc::new(file));
        let known =
            self.index.get().and_then(|index| index.id_of(&path)).filter(|_| !path.ends_with(".gitignore"));
        let names_before = known.and_then(|id| self.names.in_use().then(|| self.file(id).own_names()));
        self.files.insert(path.clone(), Arc::clone(&file));
        match (known, self.index.get_mut()) {
            (Some(id), Some(index)) => {
                index.entries[id.number()].file = file;
                self.links = Default::default();
                if let Some(before) = names_before {
                    let after = self.file(id).own_names();
                    self.names.replace(id, before, after);
                }
            }
            _ => self.forget_paths(),
        }
        if self.settings.depends_on(&path, true) { self.reconfigure() } else { Ok(()) }
    }

    /// Takes over a fresh listing of the source, keeping what was parsed of the files that are `unchanged`.
    #[cfg(feature = "host")]
    pub(crate) fn adopt(&mut self, mut fresh: Self, unchanged: impl Fn(&File) -> bool + Sync) {
        if fresh.config().reading() == self.config().reading() {
            let files: Vec<_> = self.files.values().collect();
            let kept = crate::base::parallel::map(&files, |file| unchanged(file));
            let is_same = kept.iter().all(|kept| *kept)
                && self.files.keys().eq(fresh.files.keys())
                && (&self.unlisted, &self.settings.loaded.values, &self.settings.loaded.problems)
                    == (&fresh.unlisted, &fresh.settings.loaded.values, &fresh.settings.loaded.problems);
            if is_same && !self.changed_beyond_listing() {
                (self.now, self.source) = (fresh.now, fresh.source);
                return;
            }
            for (file, _) in
                files.into_iter().zip(kept).filter(|(file, kept)| *kept && file.loaded().is_some())
            {
                fresh.files.entry(file.path.clone()).and_modify(|slot| *slot = Arc::clone(file));
            }
            fresh.forget_paths();
        }
        *self = fresh;
    }

    /// Adds what a walk found.
    #[cfg(feature = "host")]
    pub(crate) fn extend(
        &mut self,
        files: impl IntoIterator<Item = File>,
        unlisted: Vec<(String, super::file::Unreadable)>,
    ) -> Result<()> {
        self.files.extend(files.into_iter().map(|file| (file.path.clone(), Arc::new(file))));
        self.unlisted.extend(unlisted);
        self.forget_paths();
        self.refuse_too_many_files()
    }

    #[cfg(feature = "host")]
    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    fn refuse_too_many_files(&self) -> Result<()> {
        match self.config().limits.files {
            most if self.files.len() > most => Err(too_many_files(most)),
            _ => Ok(()),
        }
    }

    fn forget_paths(&mut self) {
        (self.index, self.names, self.links) = Default::default();
    }

    fn reconfigure(&mut self) -> Result<()> {
        let before = self.config().reading();
        self.settings = Arc::new(Settings::load(&self.files, self.source(), self.options.layout.as_deref())?);
        let reading = self.config().reading();
        if reading != before {
            for file in self.files.values_mut().filter(|file| file.loaded().is_some()) {
                *file = Arc::new(file.reread(file.path.clone(), None, &reading));
            }
        }
        self.forget_paths();
        Ok(())
    }
}

pub(crate) fn too_many_files(most: usize) -> crate::Error {
    let remedy = "name the folder of the notes, or raise the limit in vaultmd.yaml";
    ErrorKind::LimitExceeded
        .because(format!("the vault has more than {most} files (`limits.files`); {remedy}"))
}

fn checked(given: &str) -> Result<String> {
    let inside = path::resolve("", given).filter(|path| !path.is_empty() && !given.starts_with('/'));
    inside.ok_or_else(|| ErrorKind::UnsafePath.because(format!("`{given}` is not a path inside the vault")))
}
