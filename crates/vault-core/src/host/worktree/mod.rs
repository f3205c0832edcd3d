//! Worktrees for parallel tasks: each is a folder beside the repository, on a `task/` branch of its own.

mod complete;
mod list;
mod merge;
mod new;
mod preview;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use complete::{WorktreeCommit, WorktreeComplete, WorktreeCompleted, WorktreeFile};
pub use list::{WorktreeInfo, WorktreeList, WorktreeReport};
pub use new::{WorktreeCreated, WorktreeNew};

use super::lock::Lock;
use super::repository::Repository;
use crate::base::order::Gather;
use crate::ops::operation::constructors;
use crate::{ErrorKind, Result, Vault};

constructors! {
    WorktreeComplete(),
    WorktreeList(),
    WorktreeNew(task),
}

/// One worktree, as git lists it.
#[derive(Debug, Clone, Default)]
struct Worktree {
    path: String,
    head: Option<String>,
    branch: Option<String>,
    is_bare: bool,
    is_locked: bool,
}

/// The worktrees of the repository that holds a vault.
struct Worktrees {
    /// The one that the vault was opened in.
    current: Repository,
    main: Worktree,
    linked: Vec<Worktree>,
}

/// A branch, and the commit that it is at.
struct Branch {
    name: String,
    tip: String,
}

impl Worktree {
    fn task(&self) -> Option<&str> {
        let (rest, task) = self.branch.as_deref()?.rsplit_once('/')?;
        (rest == "task" || rest.ends_with("/task")).then_some(task)
    }

    /// Its real folder, unless that has been removed by hand.
    fn folder(&self) -> Option<PathBuf> {
        Path::new(&self.path).canonicalize().ok()
    }

    /// Git in it, with the vault at `prefix`. A bare repository, or a folder that is gone, has no work tree.
    fn open(&self, prefix: &str) -> Result<Option<Repository>> {
        let Some(folder) = self.folder().filter(|_| !self.is_bare) else { return Ok(None) };
        let mut repository = Repository::at(&folder)?;
        if !repository.prefix.is_empty() {
            let cause = format!("`{}` has lost its `.git`; see `git worktree repair`", self.path);
            return Err(ErrorKind::Refused.because(cause));
        }
        repository.prefix = prefix.to_owned();
        Ok(Some(repository))
    }
}

impl Worktrees {
    fn of(vault: &Vault) -> Result<Self> {
        let current = Repository::at(&vault.writable_root()?)?;
        let fields = current.git(&["worktree", "list", "--porcelain", "-z"]).fields()?;
        let read = |fields: &[String]| {
            let mut worktree = Worktree::default();
            for field in fields {
                match field.split_once(' ').unwrap_or((field, "")) {
                    ("worktree", path) => worktree.path = path.to_owned(),
                    ("HEAD", id) if id.contains(|digit| digit != '0') => worktree.head = Some(id.to_owned()),
                    ("branch", name) => worktree.branch = name.strip_prefix("refs/heads/").map(str::to_owned),
                    ("bare", _) => worktree.is_bare = true,
                    ("locked", _) => worktree.is_locked = true,
                    _ => {}
                }
            }
            worktree
        };
        let mut all = fields.split(String::is_empty).filter(|fields| !fields.is_empty()).map(read);
        let mut main = all.next().unwrap_or_default();
        // Where git's folder lies elsewhere, as a submodule's does, git names that in place of the worktree.
        if let Some(folder) = main.folder().filter(|folder| !main.is_bare && !folder.join(".git").exists()) {
            let asked = if folder == current.git_folder { &current.top } else { &folder };
            main.path = current.git_in(asked, &["rev-parse", "--show-toplevel"]).line().unwrap_or(main.path);
        }
        Ok(Self { main, linked: all.collect(), current })
    }

    /// The worktrees, once every writer to this vault in any of them has finished. A dry run does not wait.
    fn locked(vault: &Vault, dry_run: bool) -> Result<(Self, Vec<Lock>)> {
        let worktrees = Self::of(vault)?;
        if dry_run {
            return Ok((worktrees, Vec::new()));
        }
        // Taken in order, so that two of us never wait for each other.
        let vault_in =
            |worktree: &Worktree| worktree.folder()?.join(&worktrees.current.prefix).canonicalize().ok();
        let folders: BTreeSet<_> = worktrees.all().filter_map(vault_in).gather();
        let locks = folders.iter().filter_map(|folder| Lock::of_folder(folder)).collect();
        Ok((Self::of(vault)?, locks))
    }

    fn all(&self) -> impl Iterator<Item = &Worktree> {
        std::iter::once(&self.main).chain(&self.linked)
    }

    fn is_current(&self, worktree: &Worktree) -> bool {
        worktree.folder().as_ref() == Some(&self.current.top)
    }

    fn holding(&self, branch: &str) -> Option<&Worktree> {
        self.all().find(|worktree| worktree.branch.as_deref() == Some(branch))
    }

    /// The repository's name.
    fn name(&self) -> &str {
        let name = Path::new(&self.main.path).file_name().and_then(|name| name.to_str()).unwrap_or_default();
        name.strip_suffix(".git").filter(|_| self.main.is_bare).unwrap_or(name)
    }

    /// Where the worktree of a task belongs.
    fn place_for(&self, task: &str) -> PathBuf {
        Path::new(&self.main.path).with_file_name(format!("{}--{task}", self.name()))
    }

    fn is_branch_name(&self, name: &str) -> Result<bool> {
        let check = self.current.git(&["check-ref-format", &format!("refs/heads/{name}")]);
        Ok(!name.starts_with('-') && !name.contains('\0') && check.answer()?.is_some())
    }

    fn branch(&self, name: &str) -> Result<Option<Branch>> {
        if !self.is_branch_name(name)? {
            return Ok(None);
        }
        Ok(self
            .current
            .resolve(&format!("refs/heads/{name}"))?
            .map(|tip| Branch { name: name.to_owned(), tip }))
    }

    /// The branch that tasks start from, and are merged into.
    fn main_branch(&self, vault: &Vault) -> Result<Branch> {
        if let Some(name) = &vault.config().git.main_branch {
            let cause = format!("`git.main_branch` in vaultmd.yaml is `{name}`, and there is no such branch");
            return self.branch(name)?.ok_or_else(|| ErrorKind::InvalidConfig.because(cause));
        }
        let mut names = ["main", "master"].into_iter().chain(self.main.branch.as_deref());
        names.find_map(|name| self.branch(name).transpose()).unwrap_or_else(|| {
            Err(ErrorKind::NotFound.because(
                "there is no main branch; make a first commit, or set `git.main_branch` in vaultmd.yaml",
            ))
        })
    }

    /// How many commits `tip` has that `main` lacks.
    fn ahead(&self, main: &Branch, tip: &str) -> Result<usize> {
        let count =
            self.current.git(&["rev-list", "--count", &format!("{}..{tip}", main.tip), "--"]).line()?;
        count.parse().map_err(|_| ErrorKind::Io.because(format!("`git rev-list` counted `{count}`")))
    }
}
