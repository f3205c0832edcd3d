//! What a merge would do to the vault, found by checking a scratch copy before it and after it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::merge::Merge;
use crate::base::order::Gather;
use crate::base::text::date::iso_local;
use crate::base::text::path;
use crate::edit::diff;
use crate::edit::replay::Effect;
use crate::host::confine::Root;
use crate::host::io_error;
use crate::host::repository::{Repository, scratch};
use crate::note::Format;
use crate::ops::check::CheckReport;
use crate::{Baseline, Diagnostic, Result, Vault};

/// A larger untracked attachment is stood in for by an empty file: a link needs only its name.
const MOST_COPIED: u64 = 64 << 10;

pub(super) struct Preview {
    pub(super) problems: Vec<Diagnostic>,
    pub(super) is_checked: bool,
    pub(super) diff: String,
    pub(super) notices: Vec<String>,
}

/// The repository's files, in a scratch folder.
struct ScratchCopy<'c> {
    repository: &'c Repository,
    scratch: &'c Path,
    top: PathBuf,
}

impl Preview {
    pub(super) fn of_nothing() -> Self {
        Self { problems: Vec::new(), is_checked: true, diff: String::new(), notices: Vec::new() }
    }

    pub(super) fn of(vault: &Vault, merge: &Merge<'_>, with_diff: bool) -> Result<Self> {
        let scratch = scratch()?;
        let copy = ScratchCopy::new(&merge.repository, scratch.path())?;
        let shown = if with_diff { merge.differences.as_slice() } else { &[] };
        let most = vault.config().limits.note_bytes;

        copy.check_out(&merge.main.tip)?;
        copy.add_untracked(vault);
        let former: Vec<_> =
            shown.iter().map(|file| file.before.as_ref().map(|_| copy.read(&file.path, most))).collect();
        let before = copy.check(vault);
        copy.check_out(&merge.tree)?;
        let effects = shown.iter().zip(former).map(|(file, before)| Effect::Write {
            path: path::relative(&merge.repository.prefix, &file.path),
            before,
            after: file.after.as_ref().map(|_| copy.read(&file.path, most)),
        });
        let diff =
            diff::unified(&effects.collect::<Vec<_>>(), &vault.config().secrets, vault.config().encoding);

        let mut preview = Self { diff, ..Self::of_nothing() };
        match copy.check(vault) {
            Ok(mut after) => {
                match before {
                    Ok(before) => subtract_old(before, &mut after, merge)?,
                    Err(_) => preview.notices.push(format!(
                        "the vault on `{}` cannot be checked, so every finding counts as added",
                        merge.main.name
                    )),
                }
                preview.problems = after.diagnostics;
            }
            Err(error) => {
                preview.is_checked = false;
                preview.notices.push(format!("the merged vault cannot be checked: {error}"));
            }
        }
        Ok(preview)
    }
}

/// Leaves the added findings in `after`. An old one stays old if its note has moved, or the note that it names.
fn subtract_old(mut before: CheckReport, after: &mut CheckReport, merge: &Merge<'_>) -> Result<()> {
    let listing = ["diff-tree", "-r", "-z", "-M", "--diff-filter=R", &merge.main.tip, &merge.tree];
    let fields = merge.repository.git(&listing).fields()?;
    let inside = |file| path::below(file, &merge.repository.prefix);
    let renames = fields.as_chunks().0.iter().filter_map(|[_, from, to]| inside(from).zip(inside(to)));
    let renames: BTreeMap<_, _> = renames.gather();
    for diagnostic in &mut before.diagnostics {
        if let Some(to) = renames.get(diagnostic.path.as_str()) {
            diagnostic.path = (*to).to_owned();
        }
    }
    let present = Baseline::of(after);
    Baseline::of(&before).subtract_from(after);
    present.subtract_from(&mut before);

    // A link that a move has rewritten is another subject, so it is known by its message.
    let mut reworded = BTreeMap::<_, usize>::new();
    for old in &before.diagnostics {
        let parts = old.message.split('`').map(|part| renames.get(part).copied().unwrap_or(part));
        let message = parts.collect::<Vec<_>>().join("`");
        if message != old.message {
            *reworded.entry((old.path.clone(), old.rule.clone(), message)).or_default() += 1;
        }
    }
    after.diagnostics.retain(|found| {
        let count = reworded.get_mut(&(found.path.clone(), found.rule.clone(), found.message.clone()));
        count.filter(|count| **count > 0).map(|count| *count -= 1).is_none()
    });
    Ok(())
}

impl<'c> ScratchCopy<'c> {
    fn new(repository: &'c Repository, scratch: &'c Path) -> Result<Self> {
        let top = scratch.join("files");
        let made = fs::create_dir(&top).and_then(|()| top.canonicalize());
        Ok(Self {
            repository,
            scratch,
            top: made.map_err(|error| io_error("create", top.display(), &error))?,
        })
    }

    fn check_out(&self, tree: &str) -> Result<()> {
        let command = self.repository.git_aside(self.scratch, &["read-tree", "--reset", "-u", tree]);
        command.env("GIT_DIR", &self.repository.git_folder).env("GIT_WORK_TREE", &self.top).run()
    }

    /// The vault's folder in the copy, unless the tree lacks it or has a link there.
    fn vault_folder(&self) -> Option<PathBuf> {
        let folder = self.top.join(&self.repository.prefix);
        folder.canonicalize().ok().filter(|real| *real == folder && real.is_dir())
    }

    /// Adds the notes, attachments and Obsidian settings that git does not track, since they will be there
    /// after the merge too. One that cannot be copied is missing both before and after.
    fn add_untracked(&self, vault: &Vault) -> Option<()> {
        let (from, to) = (self.repository.top.join(&self.repository.prefix), self.vault_folder()?);
        let listed = Vault::open_with(&from, vault.options()).ok()?;
        let others = self.repository.git_in(&from, &["ls-files", "-z", "--others"]).fields().ok()?;
        let is_setting = |file: &str| file.starts_with(".obsidian/") && file.ends_with(".json");
        let add = |file: &String| {
            let place = Root(&to).place(file).ok().filter(|place| place.symlink_metadata().is_err())?;
            let source = from.join(file);
            let is_read = Format::of(file) != Format::Other || is_setting(file);
            let most = if is_read { vault.config().limits.note_bytes } else { MOST_COPIED };
            let is_copied =
                source.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() <= most);
            fs::create_dir_all(place.parent()?).ok()?;
            if is_copied { fs::copy(source, place).map(drop) } else { fs::write(place, "") }.ok()
        };
        for file in others.iter().filter(|file| listed.is_file(file) || is_setting(file)) {
            add(file);
        }
        Some(())
    }

    fn check(&self, vault: &Vault) -> Result<CheckReport> {
        let now = iso_local(vault.now());
        let options = vault.options().clone().now(now);
        let copy = match self.vault_folder() {
            Some(folder) => Vault::open_with(folder, &options),
            None => Vault::from_files::<&str, &str>([], &options),
        };
        Ok(copy?.check())
    }

    /// What a diff shows of a file of the tree that is checked out.
    fn read(&self, file: &str, most: u64) -> Vec<u8> {
        let place = self.top.join(file);
        let content = match place.symlink_metadata() {
            Ok(found) if found.is_file() && found.len() <= most => fs::read(place).ok(),
            Ok(found) if found.is_symlink() => {
                place.read_link().ok().map(|to| to.into_os_string().into_encoded_bytes())
            }
            _ => None,
        };
        content.unwrap_or_else(|| b"(not shown)\n".to_vec())
    }
}
