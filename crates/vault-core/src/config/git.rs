//! The settings of commits and worktrees.

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Git {
    /// When to commit the files that a change touched: `never`, `at-once`, or `on-close` of a work log.
    #[schemars(with = "String")]
    pub(crate) commit: Committing,
    /// Commit without a signature where `commit.gpgSign` asks for one, instead of refusing.
    pub(crate) allow_unsigned: bool,
    /// The branch that worktrees start from and are merged into. `null` is `main`, else `master`, else the
    /// main worktree's branch.
    pub(crate) main_branch: Option<String>,
    /// What comes before `task/` in a worktree's branch. `null` is `git_prefix` in `.eidos-config.yaml`, if any.
    pub(crate) branch_prefix: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Committing {
    Never,
    AtOnce,
    OnClose,
}
