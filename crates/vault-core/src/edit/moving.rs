//! Moves files in a draft.

use super::guard::Strays;
use super::overlay::moved;
use super::trail::Heir;
use super::{Draft, Step, check_path};
use crate::base::text::{globs, path, sha256};
use crate::note::Format;
use crate::{ErrorKind, Result};

/// Where Obsidian puts what is deleted.
const TRASH: &str = ".trash";

impl Draft {
    /// Moves each file or folder to its new path, and rewrites the links that would go astray, or refuses. Returns
    /// how many those are. This reads every note, so give it all the moves at once.
    pub(crate) fn relocate(&mut self, moves: &[(String, String)]) -> Result<usize> {
        if moves.is_empty() {
            return Ok(0);
        }
        self.keep_links(Strays::RepairOrReport)?;
        moves.iter().try_for_each(|(from, to)| self.rename(from, to))?;
        self.keep_links(Strays::RepairOrRefuse)
    }

    /// Moves a file or folder. Its links are seen to later, with [`Draft::keep_links`].
    pub(crate) fn rename(&mut self, from: &str, to: &str) -> Result<()> {
        check_path(from)?;
        if path::below(to, from).is_some() {
            return Err(ErrorKind::InvalidArgument.because(format!("cannot move `{from}` into itself")));
        }
        self.refuse_submodule(from)?;
        self.claim(to, from)?;
        let is_file = self.vault.is_file(from);
        let files = is_file.then_some(from).into_iter().chain(self.vault.paths_below(from));
        let files: Vec<_> =
            files.filter_map(|file| Some((file.to_owned(), moved(file, from, to)?))).collect();
        if files.is_empty() && !self.vault.exists(from) {
            return Err(ErrorKind::NotFound.because(format!("no file or folder at `{from}`")));
        }
        let content = (self.vault.config().reading().format_of(from) != Format::Other)
            .then(|| self.vault.bytes_at(from).ok())
            .flatten();
        if !is_file {
            self.trail().folder_moved(from, to);
        }
        for (old, new) in &files {
            self.trail().file_moved(old, new);
            self.vault.rename_file(old, new)?;
        }
        let hash = content.map(|bytes| sha256(&bytes));
        self.steps.push(Step::Move { from: from.to_owned(), to: to.to_owned(), hash });
        Ok(())
    }

    /// Git keeps a submodule's path in three places of its own, which we never write.
    fn refuse_submodule(&self, folder: &str) -> Result<()> {
        let checked_out = self.vault.paths_below(folder).filter_map(|file| file.strip_suffix("/.git"));
        let mut all = self.vault.submodules().chain(checked_out);
        match all.find(|place| path::is_within(place, folder)) {
            Some(place) => Err(ErrorKind::Refused.because(format!(
                "`{place}` is a git submodule or worktree, which a move would break; use `git mv` or `git worktree move`"
            ))),
            None => Ok(()),
        }
    }

    /// Moves a file to the trash, and returns its path there. The links to it are to reach `heir`, or nothing.
    pub(crate) fn discard(&mut self, file: &str, heir: Option<&str>) -> Result<String> {
        let to = self
            .vault
            .free_path(&path::join(TRASH, path::file_name(file)), |number| format!(" {}", number + 1));
        self.keep_out_of_git(&[(file.to_owned(), to.clone())])?;
        self.rename(file, &to)?;
        self.hand_over(&to, heir);
        Ok(to)
    }

    /// Has the links to the file that is now at `path` reach `heir` instead, or nothing.
    pub(crate) fn hand_over(&mut self, path: &str, heir: Option<&str>) {
        let trail = self.trail();
        let (number, heir) = (trail.number(path), heir.map(|heir| trail.number(heir)));
        trail.files[number].heir = heir.map_or(Heir::Nothing, Heir::Other);
    }

    /// For text that is about to go from one path to another without the user choosing where: what git ignored
    /// stays ignored. The `.gitignore` that says so ignores itself, since a name may be private too.
    pub(crate) fn keep_out_of_git(&mut self, moves: &[(String, String)]) -> Result<()> {
        let ignored =
            self.vault.ignored_by_git(&moves.iter().flat_map(|(from, to)| [&**from, to]).collect::<Vec<_>>());
        let is_ignored = |path: &String| ignored.binary_search(path).is_ok();
        let mut exposed: Vec<_> =
            moves.iter().filter(|(from, to)| is_ignored(from) && !is_ignored(to)).map(|(_, to)| to).collect();
        exposed.dedup();
        for files in exposed.chunk_by(|one, next| path::parent(one) == path::parent(next)) {
            let lines: String =
                files.iter().map(|file| format!("/{}\n", globs::escape(path::file_name(file)))).collect();
            let list = path::join(path::parent(files[0]), ".gitignore");
            // A hidden folder is not listed, but its own list may be there.
            self.vault.notice(&list)?;
            self.append(&list, "# Ignored where they came from.\n/.gitignore\n", &lines)?;
        }
        Ok(())
    }
}
