//! Builds a plan a step at a time, each step seeing the vault as the earlier ones leave it.

use rustc_hash::FxHashSet;

use super::definitions::relabelled;
use super::guard::{Meaning, Strays};
use super::plan::paths_of;
use super::prepare::Prepared;
use super::replay::{occupied, undecodable};
use super::trail::Trail;
use super::{Plan, Replacement, SkippedNote, Step, check_path};
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::lines::{Locator, line_break};
use crate::base::text::{Span, name, path};
use crate::vault::file::File;
use crate::{Diagnostic, ErrorKind, Result, Severity, Vault};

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
    pub(super) vault: Vault,
    pub(super) steps: Vec<Step>,
    /// `None` while every link is known to hold.
    trail: Option<Trail>,
    problems: Vec<Diagnostic>,
    skipped: Vec<SkippedNote>,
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
        let wanted = &self.in_existing_folders(wanted);
        let ending_length =
            path::file_name(wanted).rsplit_once('.').map_or(0, |(_, ending)| ending.len() + 1);
        let (name, ending) = wanted.split_at(wanted.len() - ending_length);
        let (mut candidate, mut number) = (wanted.to_owned(), 0);
        while self.exists(&candidate)
            || self.is_offloaded(&candidate)
            || !taken.insert(fold(&candidate).into_owned())
        {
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
        Self {
            vault: vault.clone(),
            steps: Vec::new(),
            trail: None,
            problems: Vec::new(),
            skipped: Vec::new(),
        }
    }

    /// The vault as it would be after the steps so far. Asking it for links after each of many moves or
    /// creations rebuilds its index each time, so work those out first and add them together.
    pub fn vault(&self) -> &Vault {
        &self.vault
    }

    /// See [`Vault::notice`].
    pub(crate) fn notice(&mut self, path: &str) -> Result<()> {
        self.vault.notice(path)
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The paths touched so far, sorted.
    pub(crate) fn changed(&self) -> Vec<String> {
        paths_of(&self.steps)
    }

    /// The plan, once the links that it would lead astray are rewritten or listed.
    pub(crate) fn finish(self, title: impl Into<String>) -> Result<Plan> {
        self.finish_as(title.into())
    }

    fn finish_as(mut self, title: String) -> Result<Plan> {
        self.keep_links(Strays::RepairOrReport)?;
        let Self { steps, mut problems, mut skipped, .. } = self;
        problems.order_by(|one, other| (&one.path, one.range.start).cmp(&(&other.path, other.range.start)));
        // The guard and a rule may both have seen a link break.
        problems.dedup_by(|next, kept| {
            (&next.path, &next.rule, next.range) == (&kept.path, &kept.rule, kept.range)
                && next.rule.starts_with("broken-")
        });
        let mut seen = FxHashSet::default();
        skipped.retain(|note| seen.insert(note.path.clone()));
        skipped.order_by(|one, other| one.path.cmp(&other.path));
        Ok(Plan { title, steps, problems, skipped, closes_work_log: false })
    }

    /// Call this before the vault changes.
    pub(super) fn trail(&mut self) -> &mut Trail {
        self.trail.get_or_insert_with(|| Trail::new(self.vault.clone()))
    }

    pub(super) fn take_trail(&mut self) -> Option<Trail> {
        self.trail.take()
    }

    /// Says that the steps which this draft has more than `earlier` are those of `plan`, and need no second look.
    pub(crate) fn vouch_for(&mut self, plan: &Plan, earlier: &Self) {
        self.trail = None;
        self.problems = [&earlier.problems[..], &plan.problems].concat();
        self.skipped.extend_from_slice(&plan.skipped);
    }

    pub(crate) fn skip(&mut self, path: &str, reason: impl ToString) {
        self.skipped.push(SkippedNote::new(path, reason));
    }

    pub(crate) fn add_problems(&mut self, problems: impl IntoIterator<Item = Diagnostic>) {
        self.problems.extend(problems);
    }

    /// Lists warnings about the file at `path`: each a rule, a place and a message.
    pub(crate) fn report(&mut self, path: &str, found: Vec<(&str, Span, String)>) {
        let has_place = found.iter().any(|(_, span, _)| span.end > 0);
        let text =
            has_place.then(|| self.vault.editable(path).ok()).flatten().map_or("", |document| &document.text);
        let (locator, redactor) = (Locator::new(text), self.vault.config().secrets.redactor(text));
        for (rule, span, message) in found {
            self.problems.push(Diagnostic::at(
                rule,
                Severity::Warning,
                path,
                &locator,
                &span,
                redactor.redact(&message),
            ));
        }
    }

    pub(crate) fn create(&mut self, path: &str, text: impl Into<String>) -> Result<()> {
        self.claim(path, "")?;
        let text = text.into();
        self.trail().created(path);
        let (now, reading) = (self.vault.now().timestamp(), self.vault.config().reading());
        self.vault.put(File::from_bytes(path.to_owned(), text.clone().into_bytes(), Some(now), &reading))?;
        self.steps.push(Step::Create { path: path.to_owned(), text });
        Ok(())
    }

    /// Makes `replacements`, which mean to change the lines that they touch. They may come in any order.
    pub(crate) fn edit(&mut self, path: &str, replacements: Vec<Replacement>) -> Result<()> {
        self.edit_meaning(Meaning::Lines, path, replacements)
    }

    pub(crate) fn edit_meaning(
        &mut self,
        meaning: Meaning,
        path: &str,
        replacements: Vec<Replacement>,
    ) -> Result<()> {
        self.accept(self.vault.prepare(path, replacements, meaning)?)
    }

    /// Takes on an edit that was prepared on the file as it stands.
    pub(crate) fn accept(&mut self, prepared: Option<Prepared>) -> Result<()> {
        let Some(Prepared { path, step, after, size, shifts, anchors, faults }) = prepared else {
            return Ok(());
        };
        self.trail().edited(&path, shifts, anchors);
        let file =
            self.vault.stored(&path).map(|file| file.edited(after, size, self.vault.now().timestamp()));
        file.map(|file| self.vault.put(file)).transpose()?;
        self.steps.push(step);
        self.report(&path, faults.into_iter().map(|(span, what)| ("changed-block", span, what)).collect());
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

    /// Like [`Draft::write`], but refuses to replace a text that a person may have written.
    pub(crate) fn generate(
        &mut self,
        path: &str,
        text: &str,
        is_generated: &dyn Fn(&str) -> bool,
    ) -> Result<()> {
        let old = self.vault.is_file(path).then(|| self.vault.editable(path)).transpose()?;
        if old.is_some_and(|old| !old.text.trim().is_empty() && !is_generated(&old.text)) {
            return Err(ErrorKind::AlreadyExists
                .because(format!("`{path}` was not generated, so it may be your own; move it first")));
        }
        self.write(path, text)
    }

    /// Adds `lines` at the end of a file, with the line breaks that it uses. A new file starts with `header`.
    pub(crate) fn append(&mut self, path: &str, header: &str, lines: &str) -> Result<()> {
        if !self.vault.is_file(path) {
            return self.create(path, [header, lines].concat());
        }
        let document = self.vault.editable(path)?;
        let addition = Replacement::lines(&document.text, document.text.len(), &relabelled(lines, document));
        self.edit(path, vec![addition])
    }

    /// Refuses `path` unless something new can go there, and warns of a name that will not travel. What goes there
    /// comes `from` another path, or else that is empty.
    pub(super) fn claim(&mut self, path: &str, from: &str) -> Result<()> {
        check_path(path)?;
        // The disk still shows what an earlier step has moved away.
        let is_vacated = || {
            super::replay::is_respelling(from, path)
                || self
                    .steps
                    .iter()
                    .any(|step| matches!(step, Step::Move { from, .. } if path::is_within(path, from)))
        };
        if self.vault.is_known(path) || (self.vault.exists(path) && !is_vacated()) {
            return Err(occupied(path));
        }
        if self.vault.is_offloaded(path) {
            return Err(ErrorKind::AlreadyExists.because(format!(
                "`{path}` exists in iCloud, which has taken it off this disk; choose another name"
            )));
        }
        if let Some(file) = path::ancestors(path).find(|folder| self.vault.is_file(folder)) {
            return Err(ErrorKind::InvalidArgument
                .because(format!("cannot write `{path}`: `{file}` is a file, not a folder")));
        }
        let folder = self.vault.existing_spelling(path::parent(path));
        if folder != path::parent(path) {
            return Err(ErrorKind::AlreadyExists.because(format!(
                "cannot write `{path}`: many disks take its folder for `{folder}`, which exists; rename that to match"
            )));
        }
        let new_folders = path::ancestors(path).take_while(|folder| !self.vault.is_known(folder));
        let mut new_names = std::iter::once(path).chain(new_folders).map(path::file_name);
        let cause = new_names.find_map(|new| name::unportable(new).filter(|_| new != path::file_name(from)));
        self.report(path, cause.into_iter().map(|cause| ("unportable-name", 0..0, cause)).collect());
        Ok(())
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
        assert_eq!(draft.changed(), ["a.md", "new.md"]);
    }

    #[test]
    fn free_paths_differ_in_more_than_case() {
        let (vault, mut taken) = (vault_of([("a.md", "")]), FxHashSet::default());
        let free = ["a.md", "a.md", "B", "b"]
            .map(|path| vault.free_path_among(path, &mut taken, |n| format!("_{n}")));
        assert_eq!(free, ["a_1.md", "a_2.md", "B", "b_1"]);
    }
}
