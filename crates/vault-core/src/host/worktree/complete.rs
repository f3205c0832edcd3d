//! `worktree complete`.

use std::path::Path;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::merge::Merge;
use super::preview::Preview;
use super::{Branch, Worktree, Worktrees};
use crate::base::text::{fuzzy, path, phrase};
use crate::host::repository::Repository;
use crate::{Act, Diagnostic, ErrorKind, Outcome, Result, Severity, Vault};

/// Merge a task's git worktree into the main branch and remove it, and say which findings the merge adds.
/// On a conflict, nothing changes.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct WorktreeComplete {
    /// The task, or its branch or folder. Left out, it is the worktree that holds the vault.
    pub task: Option<String>,
    /// Refuse if the merge would add a warning or an error.
    #[cfg_attr(feature = "clap", arg(long))]
    pub strict: bool,
    /// Show what would be merged, and change nothing.
    #[cfg_attr(feature = "clap", arg(long))]
    pub dry_run: bool,
}

/// What completing a worktree merges.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorktreeCompleted {
    /// The worktree's folder, as an absolute path.
    pub path: String,
    /// Its branch, which is kept.
    pub branch: String,
    /// The branch that it is merged into.
    pub main_branch: String,
    /// The commits that the main branch gains, newest first.
    pub commits: Vec<WorktreeCommit>,
    /// The files that change on the main branch.
    pub files: Vec<WorktreeFile>,
    /// The findings that the merge adds.
    pub problems: Vec<Diagnostic>,
    /// The id of the merge commit; null in a dry run, or if there was nothing to merge.
    pub merge: Option<String>,
    /// Whether the worktree is removed, or would be. If not, a notice says why.
    pub removed: bool,
}

/// One commit of a task.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorktreeCommit {
    /// Its id.
    pub id: String,
    /// The first line of its message.
    pub subject: String,
}

/// One file that a merge changes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorktreeFile {
    /// From the vault's root, so a file outside the vault starts with `../`.
    pub path: String,
    /// Lines added; null for a binary file.
    pub lines_added: Option<usize>,
    /// Lines removed; null for a binary file.
    pub lines_removed: Option<usize>,
}

impl Act for WorktreeComplete {
    const NAME: &'static str = "worktree_complete";
    type Details = WorktreeCompleted;

    fn perform(&self, vault: &mut Vault) -> Result<Outcome<WorktreeCompleted>> {
        vault.refresh()?;
        let (worktrees, _lock) = Worktrees::locked(vault, self.dry_run)?;
        let main = worktrees.main_branch(vault)?;
        let target = self.target(&worktrees)?;
        let branch = branch_of(target, &main)?;
        let checkout = target.open(&worktrees.current.prefix)?;
        let obstacle = obstacle_to_removal(target, checkout.as_ref())?;

        let merge = Merge::prepare(vault, &worktrees, &main, &branch)?;
        let preview = merge.as_ref().map(|merge| Preview::of(vault, merge, self.dry_run)).transpose()?;
        let Preview { problems, diff, mut notices, is_checked } = preview.unwrap_or_else(Preview::of_nothing);
        if self.strict {
            refuse_problems(&problems, is_checked)?;
        }
        let commits = merge.as_ref().map_or(Ok(Vec::new()), |merge| merge.commits(vault))?;
        let files = merge.as_ref().map_or(Ok(Vec::new()), Merge::files)?;
        let landed =
            merge.filter(|_| !self.dry_run).map(|merge| merge.land(vault, &mut notices)).transpose()?;
        if !commits.is_empty() && worktrees.holding(&main.name).is_none() {
            notices.push(format!("`{}` is checked out nowhere, so no folder shows the merge", main.name));
        }

        // The merge has landed, so nothing from here on is its failure.
        let is_current = worktrees.is_current(target);
        let remove = || {
            let repository = checkout.as_ref().unwrap_or(&worktrees.current);
            repository.git_in(Path::new(&worktrees.main.path), &["worktree", "remove", &target.path]).run()
        };
        let obstacle = obstacle.or_else(|| Some((!self.dry_run).then(remove)?.err()?.to_string()));
        match &obstacle {
            Some(cause) => {
                notices.push(format!("`{}` is kept, since {cause}; see `git worktree remove`", target.path))
            }
            None if is_current && !self.dry_run => {
                notices.push(format!("this folder is gone; go on in `{}`", worktrees.main.path))
            }
            None => {}
        }
        if !is_current {
            notices.extend(vault.refresh().err().map(|error| error.to_string()));
        }
        Ok(Outcome {
            problems: Vec::new(),
            skipped: Vec::new(),
            title: format!("complete the worktree `{}`", target.task().unwrap_or(&branch.name)),
            dry_run: self.dry_run,
            changed: files.iter().map(|file| file.path.clone()).collect(),
            diff: self.dry_run.then_some(diff),
            notices,
            details: WorktreeCompleted {
                path: target.path.clone(),
                branch: branch.name,
                main_branch: main.name,
                commits,
                files,
                problems,
                merge: landed,
                removed: obstacle.is_none(),
            },
        })
    }
}

impl WorktreeComplete {
    fn target<'w>(&self, worktrees: &'w Worktrees) -> Result<&'w Worktree> {
        let name_of =
            |worktree: &'w Worktree| worktree.task().or(worktree.branch.as_deref()).unwrap_or(&worktree.path);
        let names = || worktrees.linked.iter().map(name_of);
        let Some(name) = self.task.as_deref() else {
            return worktrees.linked.iter().find(|worktree| worktrees.is_current(worktree)).ok_or_else(
                || {
                    ErrorKind::InvalidArgument.because(match phrase::list(names(), 20) {
                        names if names.is_empty() => {
                            "this is the main worktree, and there is no other".into()
                        }
                        names => format!("this is the main worktree; name the one to complete: {names}"),
                    })
                },
            );
        };
        let places = [worktrees.place_for(name), name.into()].map(|place| place.canonicalize().ok());
        let is_named =
            |worktree: &&Worktree| worktree.task() == Some(name) || worktree.branch.as_deref() == Some(name);
        let is_there =
            |worktree: &&Worktree| worktree.folder().is_some_and(|folder| places.contains(&Some(folder)));
        let mut found: Vec<_> = worktrees.linked.iter().filter(is_named).collect();
        if found.is_empty() {
            found.extend(worktrees.linked.iter().filter(is_there));
        }
        let main = &worktrees.main;
        match found[..] {
            [one] => Ok(one),
            [] if is_named(&main) || is_there(&main) => Err(ErrorKind::Refused
                .because(format!("`{name}` is the main worktree, which cannot be completed; name a task"))),
            [] if worktrees.linked.is_empty() => {
                Err(ErrorKind::NotFound
                    .because(format!("no worktree for `{name}`; there is only the main one")))
            }
            [] => Err(ErrorKind::NotFound
                .because(format!("no worktree for `{name}`{}", fuzzy::hint(name, names())))),
            _ => {
                let folders = phrase::list(found.iter().map(|worktree| &worktree.path), 20);
                Err(ErrorKind::Ambiguous.because(format!("`{name}` could be {folders}; name its folder")))
            }
        }
    }
}

fn branch_of(target: &Worktree, main: &Branch) -> Result<Branch> {
    let cause = match (&target.branch, &target.head) {
        (Some(name), _) if *name == main.name => format!("has `{name}` itself checked out; name a task"),
        (Some(name), Some(tip)) => return Ok(Branch { name: name.clone(), tip: tip.clone() }),
        _ => "is on no branch with a commit; check one out there first".into(),
    };
    Err(ErrorKind::Refused.because(format!("`{}` {cause}", target.path)))
}

/// Refuses a worktree with uncommitted work, and says why a clean one must stay, if it must.
fn obstacle_to_removal(target: &Worktree, checkout: Option<&Repository>) -> Result<Option<String>> {
    let locked = target.is_locked.then(|| "it is locked".to_owned());
    let Some(checkout) = checkout else { return Ok(locked) };
    checkout.refuse_if_busy()?;
    let (uncommitted, mut unseen) = checkout.status()?;
    if !uncommitted.is_empty() {
        let (folder, files) = (&target.path, checkout.list(uncommitted));
        return Err(ErrorKind::Refused
            .because(format!("`{folder}` has uncommitted changes ({files}); commit or discard them first")));
    }
    // Git would delete these without a word. Only our own journal may go.
    unseen.retain(|file| !path::is_within(file, &checkout.path_of(".vaultmd")));
    let listed = checkout.git(&["ls-files", "-z", "-v"]).fields()?;
    let overlooked = listed.iter().filter_map(|line| line.split_once(' ').filter(|(tag, _)| *tag != "H"));
    unseen
        .extend(overlooked.map(|(_, file)| file.to_owned()).filter(|file| checkout.top.join(file).exists()));
    Ok(locked
        .or((!unseen.is_empty())
            .then(|| format!("it holds files that git ignores ({})", checkout.list(unseen)))))
}

fn refuse_problems(problems: &[Diagnostic], is_checked: bool) -> Result<()> {
    let of = |severity| problems.iter().find(|problem| problem.severity == severity);
    let cause = match of(Severity::Error).or(of(Severity::Warning)) {
        Some(Diagnostic { path, rule, message, .. }) => {
            format!("`{path}` would break the rule {rule}: {message}")
        }
        None if !is_checked => "the merged vault cannot be checked".into(),
        None => return Ok(()),
    };
    Err(ErrorKind::Refused.because(format!("{cause}; correct it, or leave out --strict")))
}
