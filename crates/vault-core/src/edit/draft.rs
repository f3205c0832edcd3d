//! Builds a plan a step at a time, each step seeing the vault as the earlier ones leave it.

use rustc_hash::FxHashSet;

use super::overlay::moved;
use super::replay::{edited, is_respelling, occupied, undecodable};
use super::{Plan, Replacement, Step, check_path};
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::lines::{Locator, line_break};
use crate::base::text::{path, sha256};
use crate::note::Format;
use crate::vault::file::File;
use crate::{ErrorKind, Result, Vault};

/// A change in the making. Nothing is written: it yields a [`Plan`], which is applied whole or not at all, only
/// to the text that it was made from, and can be undone.
///
/// ```
/// use vault_core::{Draft, Options, Vault, ops};
///
/// let vault = Vault::from_files([("a.md", "Ask [[Ann]].\n")], &Options::default())?;
/// let note = vault.note("a")?;
/// let mut draft = Draft::new(&vault);
/// draft.replace(note, note.links()[0].path_range, "Anne")?;
/// draft.add(&ops::Append::new("a", "Then ask Bo."))?;
/// assert_eq!(draft.vault().note("a")?.text(), "Ask [[Anne]].\nThen ask Bo.\n");
/// assert_eq!(draft.plan("Ask both")?.changed(), ["a.md"]);
/// # Ok::<(), vault_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Draft {
    vault: Vault,
    steps: Vec<Step>,
}

impl Vault {
    /// `wanted` if nothing is there; else the first free path with `suffix(1)`, `suffix(2)`, … after its name.
    pub(crate) fn free_path(&self, wanted: &str, suffix: impl Fn(usize) -> String) -> String {
        self.free_path_among(wanted, &mut FxHashSet::default(), suffix)
    }

    /// The same for one of several paths, which share `taken`. No two differ only in letter case, since many
    /// file systems ignore it.
    pub(crate) fn free_path_among(
        &self,
        wanted: &str,
        taken: &mut FxHashSet<String>,
        suffix: impl Fn(usize) -> String,
    ) -> String {
        let ending_length =
            path::file_name(wanted).rsplit_once('.').map_or(0, |(_, ending)| ending.len() + 1);
        let (name, ending) = wanted.split_at(wanted.len() - ending_length);
        let (mut candidate, mut number) = (wanted.to_owned(), 0);
        while self.exists(&candidate) || !taken.insert(fold(&candidate).into_owned()) {
            number += 1;
            candidate = format!("{name}{}{ending}", suffix(number));
        }
        candidate
    }

    /// The bytes of any known text file.
    pub(crate) fn bytes_at(&self, path: &str) -> Result<Vec<u8>> {
        self.editable(path)?.bytes().ok_or_else(|| undecodable(path))
    }

    /// Any known text file, or the reason that it cannot be changed.
    pub(crate) fn editable(&self, path: &str) -> Result<&crate::note::Document> {
        let document = self
            .document_at(path)
            .ok_or_else(|| ErrorKind::NotFound.because(format!("no file at `{path}`")))?;
        document.map_err(|cause| ErrorKind::InvalidNote.because(format!("cannot read `{path}`: {cause}")))
    }
}

impl Draft {
    /// No change yet. The draft has a copy of the vault, which shares its files.
    pub fn new(vault: &Vault) -> Self {
        Self { vault: vault.clone(), steps: Vec::new() }
    }

    /// The vault as it would be after the steps so far. Asking it for links after each of many moves or
    /// creations rebuilds its index each time, so work those out first and add them together.
    pub fn vault(&self) -> &Vault {
        &self.vault
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn finish(self, title: impl Into<String>) -> Plan {
        Plan { title: title.into(), steps: self.steps, ..Plan::default() }
    }

    pub(crate) fn create(&mut self, path: &str, text: impl Into<String>) -> Result<()> {
        self.check_free(path)?;
        let text = text.into();
        self.store(path, text.clone().into_bytes())?;
        self.steps.push(Step::Create { path: path.to_owned(), text });
        Ok(())
    }

    /// Makes `replacements`, which may come in any order but must not overlap.
    pub(crate) fn edit(&mut self, path: &str, mut replacements: Vec<Replacement>) -> Result<()> {
        check_path(path)?;
        let document = self.vault.editable(path)?;
        replacements
            .retain(|replacement| document.text.get(replacement.span.clone()) != Some(&replacement.text));
        if replacements.is_empty() {
            return Ok(());
        }
        replacements.order_by_key(|replacement| (replacement.span.start, replacement.span.end));
        let before = self.vault.bytes_at(path)?;
        let hash = sha256(&before);
        let after = edited(path, before, &replacements)?;
        let locator = Locator::new(&document.text);
        let edits = replacements.into_iter().map(|replacement| replacement.locate(&locator)).collect();
        self.store(path, after)?;
        self.steps.push(Step::Edit { path: path.to_owned(), hash, edits });
        Ok(())
    }

    /// Gives a file this text. One that exists keeps its encoding and its kind of line break, and is left alone
    /// if only its line breaks differ.
    pub(crate) fn write(&mut self, path: &str, text: &str) -> Result<()> {
        if !self.vault.is_file(path) {
            return self.create(path, text);
        }
        let (old, text) = (&self.vault.editable(path)?.text, text.replace("\r\n", "\n"));
        if old.replace("\r\n", "\n") == text {
            return Ok(());
        }
        let whole = Replacement::new(0..old.len(), text.replace('\n', line_break(old)));
        self.edit(path, vec![whole])
    }

    /// Adds `lines` at the end of a file, with the line breaks that it uses. A new file starts with `header`.
    pub(crate) fn append(&mut self, path: &str, header: &str, lines: &str) -> Result<()> {
        if !self.vault.is_file(path) {
            return self.create(path, [header, lines].concat());
        }
        let text = &self.vault.editable(path)?.text;
        let addition = Replacement::lines(text, text.len(), lines);
        self.edit(path, vec![addition])
    }

    /// Moves a file or folder, and touches no link. [`Draft::relocate`] keeps them working.
    pub(crate) fn rename(&mut self, from: &str, to: &str) -> Result<()> {
        check_path(from)?;
        if path::below(to, from).is_some() {
            return Err(ErrorKind::InvalidArgument.because(format!("cannot move `{from}` into itself")));
        }
        if !is_respelling(from, to) || self.vault.is_known(to) {
            self.check_free(to)?;
        }
        let files = self.vault.is_file(from).then_some(from).into_iter().chain(self.vault.paths_below(from));
        let files: Vec<_> =
            files.filter_map(|file| Some((file.to_owned(), moved(file, from, to)?))).collect();
        if files.is_empty() && !self.vault.exists(from) {
            return Err(ErrorKind::NotFound.because(format!("no file or folder at `{from}`")));
        }
        let content = (Format::of(from) != Format::Other).then(|| self.vault.bytes_at(from).ok()).flatten();
        files.iter().try_for_each(|(old, new)| self.vault.rename_file(old, new))?;
        self.steps.push(Step::Move {
            from: from.to_owned(),
            to: to.to_owned(),
            hash: content.map(|bytes| sha256(&bytes)),
        });
        Ok(())
    }

    fn store(&mut self, path: &str, bytes: Vec<u8>) -> Result<()> {
        self.vault.put(File::from_bytes(
            path.to_owned(),
            bytes,
            Some(self.vault.now().timestamp()),
            &self.vault.config().limits,
        ))
    }

    fn check_free(&self, path: &str) -> Result<()> {
        check_path(path)?;
        // The disk still shows what an earlier step has moved away.
        let is_vacated = || {
            self.steps
                .iter()
                .any(|step| matches!(step, Step::Move { from, .. } if path::is_within(path, from)))
        };
        if self.vault.is_known(path) || (self.vault.exists(path) && !is_vacated()) {
            return Err(occupied(path));
        }
        match path::ancestors(path).find(|folder| self.vault.is_file(folder)) {
            Some(file) => Err(ErrorKind::InvalidArgument
                .because(format!("cannot write `{path}`: `{file}` is a file, not a folder"))),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::vault_of;

    #[test]
    fn writing_keeps_line_breaks_and_encoding() {
        let vault = vault_of([("a.md", &b"caf\xE9\r\n"[..]), ("same.md", b"a\r\nb\n")]);
        let mut draft = Draft::new(&vault);
        for (path, text) in [("a.md", "é\nb\r\n"), ("same.md", "a\nb\n"), ("new.md", "n\n")] {
            draft.write(path, text).unwrap();
        }
        assert_eq!(draft.vault().bytes_at("a.md").unwrap(), b"\xE9\r\nb\r\n");
        assert_eq!(draft.finish("").changed(), ["a.md", "new.md"]);
    }

    #[test]
    fn free_paths_differ_in_more_than_case() {
        let (vault, mut taken) = (vault_of([("a.md", "")]), FxHashSet::default());
        let free = ["a.md", "a.md", "B", "b"]
            .map(|path| vault.free_path_among(path, &mut taken, |n| format!("_{n}")));
        assert_eq!(free, ["a_1.md", "a_2.md", "B", "b_1"]);
    }
}
