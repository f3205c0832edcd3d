//! Finds the note that a user means.

use super::{Note, Target, Vault, Via};
use crate::base::order::Order;
use crate::base::text::{path, phrase};
use crate::config::NameKind;
use crate::note::{LinkForm, wikilink};
use crate::{ErrorKind, Result};

impl Vault {
    /// The note that a path, a name, an alias or a `[[link]]` stands for.
    ///
    /// # Errors
    /// If none does, or if several fit equally well.
    pub fn note(&self, name: &str) -> Result<Note<'_>> {
        match self.find_file(name)? {
            note if note.is_note() => Ok(note),
            other => {
                Err(ErrorKind::InvalidArgument.because(format!("`{}` is not a Markdown note", other.path())))
            }
        }
    }

    /// Like [`Vault::note`], for any visible file.
    pub(crate) fn find_file(&self, name: &str) -> Result<Note<'_>> {
        if let Some(file) = self.file_at(name) {
            return Ok(file);
        }
        let name = wikilink::target(name);
        let candidates = match self
            .by_file_name("", name)
            .filter(|_| !self.config().links.exact)
            .unwrap_or_else(|| self.resolve_path("", name, LinkForm::Wiki))
        {
            Target::File(id, Via::Path) => vec![self.file(id)],
            Target::File(_, Via::Guess) => self.namesakes(name),
            _ => [NameKind::Alias, NameKind::Title, NameKind::Id]
                .into_iter()
                .map(|kind| self.notes_calling_themselves(kind, name))
                .find(|ids| !ids.is_empty())
                .map_or_else(Vec::new, |ids| ids.iter().map(|id| self.file(*id)).collect()),
        };
        let listed = |files: &[Note<'_>]| phrase::list(files.iter().map(|file| file.path()), 5);
        match candidates.as_slice() {
            [file] => Ok(*file),
            [] => Err(ErrorKind::NotFound.because(match self.near_matches(name).as_slice() {
                [] => format!("no note is named `{name}`"),
                near => format!("no note is named `{name}`; did you mean {}?", listed(near)),
            })),
            several => {
                Err(ErrorKind::Ambiguous
                    .because(format!("`{name}` could be {}; give its path", listed(several))))
            }
        }
    }

    /// The visible files that `paths` name: a folder stands for all that it holds, and none for the vault.
    pub(crate) fn select(&self, paths: &[String]) -> Result<Vec<Note<'_>>> {
        if paths.is_empty() {
            return Ok(self.visible_files().collect());
        }
        let mut chosen = Vec::new();
        for given in paths {
            match path::resolve("", given).filter(|path| path.is_empty() || self.exists(path)) {
                Some(path) => {
                    chosen.extend(self.file_at(&path).into_iter().chain(self.files_below(&path)));
                }
                None => chosen.push(self.find_file(given).map_err(|error| match error.kind() {
                    ErrorKind::NotFound => {
                        error.kind().because(format!("there is no such file or folder, and {error}"))
                    }
                    _ => error,
                })?),
            }
        }
        chosen.order_by_key(|file| file.id());
        chosen.dedup_by_key(|file| file.id());
        Ok(chosen)
    }
}
