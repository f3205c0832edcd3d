//! `worktree list`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Worktree, Worktrees};
use crate::{Operation, Result, Vault};

/// List the git worktrees, and how far each is ahead of the main branch.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct WorktreeList {}

/// The worktrees of the repository that holds the vault.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorktreeReport {
    /// The name of the main worktree's folder.
    pub repository: String,
    /// The branch that tasks start from, and are merged into.
    pub main_branch: String,
    /// The main worktree, then the others by path.
    pub worktrees: Vec<WorktreeInfo>,
}

/// One worktree.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorktreeInfo {
    /// Its folder, as an absolute path.
    pub path: String,
    /// The branch that is checked out, if one is.
    pub branch: Option<String>,
    /// Its task, if it is on a `task/` branch.
    pub task: Option<String>,
    /// Whether it is the main worktree.
    pub main: bool,
    /// Whether the vault was opened in it.
    pub current: bool,
    /// Whether its folder is gone.
    pub missing: bool,
    /// The commits that it has and the main branch lacks.
    pub ahead: usize,
}

impl Operation for WorktreeList {
    const NAME: &'static str = "worktree_list";
    type Output = WorktreeReport;

    fn run(&self, vault: &Vault) -> Result<WorktreeReport> {
        let worktrees = Worktrees::of(vault)?;
        let main = worktrees.main_branch(vault)?;
        let describe = |(number, worktree): (usize, &Worktree)| {
            Ok(WorktreeInfo {
                path: worktree.path.clone(),
                branch: worktree.branch.clone(),
                task: worktree.task().map(str::to_owned),
                main: number == 0,
                current: worktrees.is_current(worktree),
                missing: worktree.folder().is_none(),
                ahead: worktree.head.as_ref().map_or(Ok(0), |head| worktrees.ahead(&main, head))?,
            })
        };
        let described = worktrees.all().enumerate().map(describe).collect::<Result<_>>()?;
        Ok(WorktreeReport {
            repository: worktrees.name().to_owned(),
            main_branch: main.name,
            worktrees: described,
        })
    }
}
