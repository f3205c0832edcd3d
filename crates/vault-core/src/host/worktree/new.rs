//! `worktree new`.

use std::path::Path;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Worktree, Worktrees};
use crate::base::text::{path, phrase};
use crate::base::yaml;
use crate::{Act, ErrorKind, Outcome, Result, Vault};

const EIDOS_SETTINGS: &str = ".eidos-config.yaml";

/// Make a git worktree for a task: a folder beside the repository, on a branch of its own.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct WorktreeNew {
    /// A short name, such as `tidy-tags`. The folder is `REPOSITORY--TASK`, and the branch `task/TASK`.
    pub task: String,
    /// Say what would be made, and make nothing.
    #[cfg_attr(feature = "clap", arg(long))]
    pub dry_run: bool,
}

/// A new worktree.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorktreeCreated {
    /// Its task.
    pub task: String,
    /// Its folder, as an absolute path.
    pub path: String,
    /// The vault's root in it, which differs if the vault is below the repository's root.
    pub root: String,
    /// Its branch.
    pub branch: String,
    /// The branch that it starts from, and will be merged into.
    pub main_branch: String,
}

impl Act for WorktreeNew {
    const NAME: &'static str = "worktree_new";
    type Details = WorktreeCreated;

    fn perform(&self, vault: &mut Vault) -> Result<Outcome<WorktreeCreated>> {
        vault.refresh()?;
        let (worktrees, _lock) = Worktrees::locked(vault, self.dry_run)?;
        let (repository, main) = (&worktrees.current, worktrees.main_branch(vault)?);
        let branch = self.branch(vault, &worktrees)?;
        let place = worktrees.place_for(&self.task);
        let path = place.to_string_lossy().into_owned();
        refuse_taken(&worktrees, &place, &branch)?;

        // A branch that is left from an earlier worktree starts afresh, unless that would drop commits.
        let (mut start, mut notices) = (main.tip.clone(), Vec::new());
        if let Some(earlier) = worktrees.branch(&branch)?
            && let ahead @ 1.. = worktrees.ahead(&main, &earlier.tip)?
        {
            let commits = phrase::count(ahead, "commit");
            notices
                .push(format!("`{branch}` has {commits} that `{}` lacks, and goes on from there", main.name));
            start = earlier.tip;
        }
        let files = repository.git(&["ls-tree", "-r", "-z", "--name-only", &start]).fields()?;
        let files: Vec<_> = files.iter().map(String::as_str).collect();
        if let Some(cause) = repository.needed_filter(&files, Some(&start))? {
            let [branch, path, start] = [&branch, &path, &start].map(|word| phrase::shell_word(word));
            return Err(ErrorKind::Refused
                .because(format!("{cause}; run `git worktree add -B {branch} {path} {start}`")));
        }
        let vault_folder = path::join(&repository.prefix, "");
        if !repository.prefix.is_empty() && !files.iter().any(|file| file.starts_with(&vault_folder)) {
            notices
                .push(format!("the worktree lacks the vault, since `{}` has none of its files", main.name));
        }
        if !self.dry_run {
            add(&worktrees, &path, &branch, &start)?;
        }

        let root = repository.prefix.split_terminator('/').fold(place, |place, part| place.join(part));
        let root = root.to_string_lossy().into_owned();
        Ok(Outcome {
            problems: Vec::new(),
            skipped: Vec::new(),
            title: format!("create the worktree `{}`", self.task),
            dry_run: self.dry_run,
            changed: Vec::new(),
            diff: self.dry_run.then(String::new),
            notices,
            details: WorktreeCreated { task: self.task.clone(), path, root, branch, main_branch: main.name },
        })
    }
}

impl WorktreeNew {
    fn branch(&self, vault: &Vault, worktrees: &Worktrees) -> Result<String> {
        let (task, own) = (&self.task, format!("task/{}", self.task));
        if task.starts_with('-') || task.contains('/') || !worktrees.is_branch_name(&own)? {
            return Err(ErrorKind::InvalidArgument.because(format!(
                "`{task}` cannot name a branch and a folder; use a name such as `tidy-tags`"
            )));
        }
        let prefix = branch_prefix(vault)?;
        let branch = path::join(prefix.trim_matches('/'), &own);
        if !worktrees.is_branch_name(&branch)? {
            return Err(ErrorKind::InvalidConfig.because(format!(
                "`{prefix}` cannot start a branch's name; set `git.branch_prefix` in vaultmd.yaml"
            )));
        }
        Ok(branch)
    }
}

fn branch_prefix(vault: &Vault) -> Result<String> {
    if let Some(prefix) = &vault.config().git.branch_prefix {
        return Ok(prefix.clone());
    }
    if !vault.is_file(EIDOS_SETTINGS) {
        return Ok(String::new());
    }
    let text = &vault.editable(EIDOS_SETTINGS)?.text;
    let invalid = |cause: String| ErrorKind::InvalidConfig.because(format!("{EIDOS_SETTINGS}, {cause}"));
    let settings =
        yaml::parse_loosely(text, Default::default()).map_err(|problem| invalid(problem.describe(text)))?;
    match settings
        .iter()
        .find_map(|document| yaml::at(document, "git_prefix"))
        .filter(|prefix| !prefix.is_null())
    {
        Some(prefix) => {
            yaml::text_of(prefix).map(Into::into).ok_or_else(|| invalid("`git_prefix` must be text".into()))
        }
        None => Ok(String::new()),
    }
}

fn refuse_taken(worktrees: &Worktrees, place: &Path, branch: &str) -> Result<()> {
    let shown = place.display();
    let cause = match worktrees.all().find(|worktree| Path::new(&worktree.path) == place) {
        Some(worktree) if worktree.folder().is_none() => {
            format!("git still lists a worktree at `{shown}`, whose folder is gone; run `git worktree prune`")
        }
        Some(_) => format!("a worktree already exists at `{shown}`; work there, or complete it first"),
        None if place.symlink_metadata().is_ok() => {
            format!("`{shown}` already exists but is not a worktree; choose another name")
        }
        None => match worktrees.holding(branch) {
            Some(other) => {
                format!("the branch `{branch}` is already checked out in `{}`; work there", other.path)
            }
            None => return Ok(()),
        },
    };
    Err(ErrorKind::AlreadyExists.because(cause))
}

fn add(worktrees: &Worktrees, path: &str, branch: &str, start: &str) -> Result<()> {
    let repository = &worktrees.current;
    repository.git(&["worktree", "add", "--quiet", "--no-checkout", "-B", branch, path, start]).run()?;
    // Git's configuration may differ by branch or folder, so it is read there before the files are written.
    let made = Worktree { path: path.to_owned(), ..Worktree::default() }.open("");
    let filled =
        made.and_then(|made| made.map_or(Ok(()), |made| made.git(&["reset", "--quiet", "--hard"]).run()));
    filled.inspect_err(|_| drop(repository.git(&["worktree", "remove", "--force", path]).run()))
}
