//! Commits exactly the given files. The commit is built in an index of its own, so whatever else is staged
//! stays staged, and out of it.

use std::collections::{BTreeMap, BTreeSet};

use super::confine::Root;
use super::durable;
use super::git_command::Git;
use super::repository::{Difference, Repository, scratch, short};
use crate::base::order::Gather;
use crate::base::text::fold::fold;
use crate::base::text::{path, phrase};
use crate::edit::check_path;
use crate::{ErrorKind, Result, Vault};

/// A file's mode and blob, by its path.
type Entries = BTreeMap<String, String>;

/// Commits a vault's `files` as they are on disk, and returns what there is to say. After an error, the
/// branch and the index are as they were, and a later try may succeed.
pub(super) fn commit_files(
    vault: &Vault,
    root: Root<'_>,
    files: &BTreeSet<String>,
    title: &str,
    with_counts: bool,
) -> Result<Vec<String>> {
    if files.is_empty() {
        return Ok(Vec::new());
    }
    let repository = Repository::at(root.0)?;
    refuse_bad_moment(&repository)?;
    repository.refuse_unsigned(vault)?;
    let head = repository.resolve("HEAD")?;
    let base = match &head {
        Some(head) => head.clone(),
        None => repository.git(&["hash-object", "-t", "tree", "--stdin"]).line()?,
    };
    let (choice, mut notices) = Choice::of(&repository, files)?;
    if let Some(cause) = repository.needed_filter(&choice.present(), None)? {
        // No later try would do better, so this is no error.
        return Ok(vec![format!("not committed: {cause}; commit the change with git")]);
    }

    let scratch = scratch()?;
    let aside = |arguments: &[&str]| repository.git_aside(scratch.path(), arguments);
    aside(&["read-tree", &base]).run()?;
    let committed = Index::read(&aside)?.entries;
    choice.stage(&aside)?;
    let tree = aside(&["write-tree"]).line()?;
    let differences = repository.differences(&base, &tree)?;
    if differences.is_empty() {
        return Ok(notices);
    }
    let title = if with_counts { format!("{title} ({})", counts(&differences)) } else { title.to_owned() };
    let commit = repository.commit(vault, &tree, head.as_deref().as_slice(), &title)?;
    let replaced = choice.replaced(&repository, &committed, &Index::read(&aside)?.entries);

    // This fails if someone has committed meanwhile.
    let advance =
        ["update-ref", "-m", "commit: vaultmd", "HEAD", &commit, head.as_deref().unwrap_or_default()];
    let landed = choice.stage(&|arguments| repository.git(arguments));
    if let Err(error) = landed.and_then(|()| repository.git(&advance).run()) {
        choice.unstage(&repository, commit.len());
        return Err(error);
    }
    notices
        .insert(0, format!("committed {} as {}", phrase::count(differences.len(), "file"), short(&commit)));
    Ok(notices.into_iter().chain(replaced).chain(repository.skipped_hooks()).collect())
}

fn refuse_bad_moment(repository: &Repository) -> Result<()> {
    repository.refuse_if_busy()?;
    // Git sets this for the hooks of a commit, which would fail if the branch moved under it.
    if std::env::var_os("GIT_INDEX_FILE").is_some() {
        return Err(ErrorKind::Refused.because("vaultmd was started by a git hook (GIT_INDEX_FILE is set)"));
    }
    let branch = repository.git(&["symbolic-ref", "--quiet", "HEAD"]).answer()?;
    branch.map(drop).ok_or_else(|| ErrorKind::Refused.because("no branch is checked out"))
}

fn counts(differences: &[Difference]) -> String {
    let created = differences.iter().filter(|file| file.before.is_none()).count();
    let removed = differences.iter().filter(|file| file.after.is_none()).count();
    let counts = format!("{created} created, {} updated", differences.len() - created - removed);
    if removed == 0 { counts } else { format!("{counts}, {removed} removed") }
}

#[derive(Default)]
struct Index {
    entries: Entries,
    /// Files whose changes git has been told to overlook.
    overlooked: BTreeSet<String>,
}

impl Index {
    fn read(git: &dyn Fn(&[&str]) -> Git) -> Result<Self> {
        let mut index = Self::default();
        for line in git(&["ls-files", "-z", "--stage", "-v"]).fields()? {
            let Some((facts, path)) = line.split_once('\t') else { continue };
            let [tag, mode, blob, "0"] = facts.split(' ').collect::<Vec<_>>()[..] else {
                return Err(ErrorKind::Refused.because(format!("`{path}` has a conflict; resolve it first")));
            };
            index.entries.insert(path.to_owned(), format!("{mode} {blob}"));
            if tag != "H" {
                index.overlooked.insert(path.to_owned());
            }
        }
        Ok(index)
    }
}

/// The files that go into the commit, by git's paths.
struct Choice {
    /// Whether each is on disk.
    files: BTreeMap<String, bool>,
    /// The user's index, as it was.
    staged: Entries,
}

impl Choice {
    /// Also says which files are left out.
    fn of(repository: &Repository, files: &BTreeSet<String>) -> Result<(Self, Vec<String>)> {
        let top = &repository.top;
        let index = Index::read(&|arguments| repository.git(arguments))?;
        // The list may have come with a cloned vault.
        let paths = files.iter().filter(|file| check_path(file).is_ok()).map(|file| repository.path_of(file));
        let is_nested = |path: &String| {
            path::ancestors(path).chain([path.as_str()]).any(|folder| top.join(folder).join(".git").exists())
        };
        let (nested, paths): (Vec<_>, Vec<_>) = paths.partition(is_nested);

        let mut spellings = BTreeMap::<_, usize>::new();
        paths.iter().for_each(|path| *spellings.entry(fold(path)).or_default() += 1);
        let is_present = |path: &str| {
            // Where letter case is ignored, a respelled file answers to its old name too.
            let is_respelled = spellings.get(&fold(path)).is_some_and(|count| *count > 1);
            let is_spelled_so =
                || path::ancestors(path).chain([path]).all(|part| durable::is_listed(&top.join(part)));
            top.join(path).symlink_metadata().is_ok_and(|found| !found.is_dir())
                && !path::ancestors(path).any(|folder| top.join(folder).is_symlink())
                && (!is_respelled || is_spelled_so())
        };
        let mut files: BTreeMap<_, _> = paths.iter().map(|path| (path.clone(), is_present(path))).gather();

        // This command takes no literal paths, but after `./` none is special.
        let untracked =
            files.iter().filter(|(path, present)| **present && !index.entries.contains_key(*path));
        let check =
            repository.git(&["--no-literal-pathspecs", "check-ignore", "--no-index", "-z", "--stdin"]);
        let (_, ignored) = check.items(untracked.map(|(path, _)| format!("./{path}"))).verdict()?;
        let ignored = ignored.iter().filter_map(|path| path.strip_prefix("./"));
        let ignored = ignored.chain(index.overlooked.iter().map(String::as_str));
        let ignored: Vec<_> = ignored.filter(|path| files.remove(*path).is_some()).collect();

        let left_out = [
            (repository.list(ignored), "ignored by git"),
            (repository.list(nested), "in another repository"),
        ];
        let left_out = left_out.into_iter().filter(|(list, _)| !list.is_empty());
        let notices =
            left_out.map(|(list, why)| format!("left out of the commit, as {why}: {list}")).collect();
        Ok((Self { files, staged: index.entries }, notices))
    }

    fn present(&self) -> Vec<&str> {
        self.files.iter().filter(|(_, present)| **present).map(|(path, _)| path.as_str()).collect()
    }

    fn stage(&self, git: &dyn Fn(&[&str]) -> Git) -> Result<()> {
        let gone = self.files.iter().filter(|(_, present)| !**present).map(|(path, _)| path);
        git(&["update-index", "--force-remove", "-z", "--stdin"]).items(gone).run()?;
        git(&["update-index", "--add", "--replace", "-z", "--stdin"]).items(self.present()).run()
    }

    /// Puts the user's entries back. If the index is locked, they were never changed.
    fn unstage(&self, repository: &Repository, id_length: usize) {
        let absent = format!("0 {}", "0".repeat(id_length));
        let former =
            self.files.keys().map(|path| format!("{}\t{path}", self.staged.get(path).unwrap_or(&absent)));
        drop(repository.git(&["update-index", "-z", "--index-info"]).items(former).run());
    }

    /// Says where to find each staged version that is in neither the old commit nor the new one.
    fn replaced(&self, repository: &Repository, old: &Entries, new: &Entries) -> Vec<String> {
        let kept: BTreeSet<_> =
            self.files.keys().flat_map(|path| [old.get(path), new.get(path)]).flatten().gather();
        let notice = |path: &String| {
            let (_, blob) = self.staged.get(path).filter(|entry| !kept.contains(entry))?.split_once(' ')?;
            let file = repository.list([path]);
            Some(format!("{file} had another version staged, which `git show {}` prints", short(blob)))
        };
        self.files.keys().filter_map(notice).collect()
    }
}
