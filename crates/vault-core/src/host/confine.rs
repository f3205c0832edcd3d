//! Keeps every write inside the vault, whatever symbolic links it holds.

use std::path::{Path, PathBuf};

use super::io_error;
use crate::base::text::path;
use crate::edit::check_path;
use crate::edit::overlay::moved;
use crate::edit::replay::{Effect, Files};
use crate::{ErrorKind, Result};

/// A vault's canonical root.
#[derive(Debug, Clone, Copy)]
pub(super) struct Root<'r>(pub(super) &'r Path);

impl Root<'_> {
    /// Where `path` is on disk. Its folders are resolved and checked; its last part may be a link.
    pub(super) fn place(self, path: &str) -> Result<PathBuf> {
        check_path(path)?;
        let Some(folder) =
            path::ancestors(path).find(|folder| self.0.join(folder).symlink_metadata().is_ok())
        else {
            return Ok(self.0.join(path));
        };
        Ok(self.0.join(self.real(folder)?).join(&path[folder.len() + 1..]))
    }

    /// The path, free of links, of the existing file or folder that `path` leads to.
    pub(super) fn real(self, path: &str) -> Result<String> {
        let real = self.0.join(path).canonicalize().map_err(|error| io_error("find", path, &error))?;
        let inside = real.strip_prefix(self.0).ok().and_then(Path::to_str).ok_or_else(|| {
            ErrorKind::UnsafePath
                .because(format!("will not write through `{path}`: it is a link that leads out of the vault"))
        })?;
        let inside = inside.replace(std::path::MAIN_SEPARATOR, "/");
        if inside.is_empty() { Ok(inside) } else { check_path(&inside).map(|()| inside) }
    }

    /// The bytes of the regular file at `path`; `None` if nothing is there.
    pub(super) fn content(self, path: &str) -> Result<Option<Vec<u8>>> {
        let place = self.place(path)?;
        match place.symlink_metadata() {
            Ok(metadata) if metadata.is_file() => {
                std::fs::read(place).map(Some).map_err(|error| io_error("read", path, &error))
            }
            Ok(_) => {
                Err(ErrorKind::UnsafePath
                    .because(format!("will not replace `{path}`: it is not a regular file")))
            }
            Err(_) => Ok(None),
        }
    }

    /// Refuses renames that would leave one of `symlinks` pointing at nothing.
    pub(super) fn check_symlinks<'s>(
        self,
        symlinks: impl Iterator<Item = &'s str>,
        effects: &[Effect],
    ) -> Result<()> {
        let after = |start: &str| {
            effects.iter().fold(start.to_owned(), |path, effect| match effect {
                Effect::Rename { from, to } => moved(&path, from, to).unwrap_or(path),
                Effect::Write { .. } => path,
            })
        };
        for link in symlinks {
            let Ok(text) = self.0.join(link).read_link() else { continue };
            let leads_to = |link: &str| match text.strip_prefix(self.0) {
                Ok(inside) => inside.to_str().map(str::to_owned),
                Err(_) if text.is_absolute() => None,
                Err(_) => path::resolve(path::parent(link), text.to_str()?),
            };
            let (moved_link, target) = (after(link), leads_to(link));
            let climbs_differently = target.is_none()
                && text.is_relative()
                && moved_link.matches('/').count() != link.matches('/').count();
            if climbs_differently || target.map(|target| after(&target)) != leads_to(&moved_link) {
                let cause = format!(
                    "the move would break the symbolic link `{link}`; move or remove that link first"
                );
                return Err(ErrorKind::Refused.because(cause));
            }
        }
        Ok(())
    }
}

impl Files for Root<'_> {
    fn exists(&self, path: &str) -> bool {
        self.0.join(path).symlink_metadata().is_ok()
    }

    fn read(&self, path: &str) -> Result<Vec<u8>> {
        self.content(&self.real(path)?)?.ok_or_else(|| crate::edit::replay::stale(path))
    }
}
