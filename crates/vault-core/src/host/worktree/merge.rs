//! A merge that is worked out among git's objects first, so that a conflict touches no file, index or branch.

use std::collections::BTreeSet;

use super::{Branch, WorktreeCommit, WorktreeFile, Worktrees};
use crate::base::order::{Gather, Order};
use crate::base::text::fold::fold;
use crate::base::text::{path, phrase};
use crate::host::repository::{Difference, Repository};
use crate::{ErrorKind, Result, Vault};

pub(super) struct Merge<'m> {
    /// The worktree that has the main branch checked out, or else the current one.
    pub(super) repository: Repository,
    is_checked_out: bool,
    pub(super) main: &'m Branch,
    branch: &'m Branch,
    pub(super) tree: String,
    pub(super) differences: Vec<Difference>,
}

impl<'m> Merge<'m> {
    /// Refuses a merge that cannot land. There is none if the main branch has every commit already.
    pub(super) fn prepare(
        vault: &Vault,
        worktrees: &Worktrees,
        main: &'m Branch,
        branch: &'m Branch,
    ) -> Result<Option<Self>> {
        if worktrees.ahead(main, &branch.tip)? == 0 {
            return Ok(None);
        }
        let prefix = &worktrees.current.prefix;
        // A branch that is being rebased is not listed as checked out.
        for detached in worktrees.all().filter(|worktree| worktree.branch.is_none()) {
            detached.open(prefix).ok().flatten().map_or(Ok(()), |it| it.refuse_if_rebasing(&main.name))?;
        }
        let checkout = worktrees.holding(&main.name).map_or(Ok(None), |holder| holder.open(prefix))?;
        checkout.as_ref().map_or(Ok(()), Repository::refuse_if_busy)?;
        let is_checked_out = checkout.is_some();
        let repository = checkout.unwrap_or_else(|| worktrees.current.clone());

        let by_hand =
            format!("run `git merge --no-ff {}` on `{}`", phrase::shell_word(&branch.name), main.name);
        repository.refuse_unsigned(vault)?;
        if repository.is_set("merge.verifySignatures")? {
            return Err(ErrorKind::Refused.because(format!(
                "`merge.verifySignatures` is set, and vaultmd checks no signature; {by_hand}"
            )));
        }
        let merging =
            ["merge-tree", "--write-tree", "-z", "--name-only", "--no-messages", &main.tip, &branch.tip];
        let (is_clean, fields) = repository.git(&merging).verdict()?;
        let tree = fields.first().filter(|_| is_clean).cloned().ok_or_else(|| {
            let files = repository.list(fields.iter().skip(1));
            let (branch, main, place) =
                (&branch.name, &main.name, if files.is_empty() { "" } else { " in " });
            ErrorKind::Refused.because(format!(
                "`{branch}` conflicts with `{main}`{place}{files}, so nothing was changed; \
                 merge `{main}` in the worktree, resolve that, and try again"
            ))
        })?;

        let differences = repository.differences(&main.tip, &tree)?;
        let written = differences.iter().filter(|file| file.after.is_some());
        let written: Vec<_> = written.map(|file| file.path.as_str()).collect();
        if let Some(cause) = repository.needed_filter(&written, Some(&tree))? {
            return Err(ErrorKind::Refused.because(format!("{cause}; {by_hand}")));
        }
        let merge = Self { repository, is_checked_out, main, branch, tree, differences };
        if is_checked_out {
            merge.refuse_overwriting()?;
        }
        Ok(Some(merge))
    }

    /// Git itself would overwrite an ignored file, and would not tell a dry run.
    fn refuse_overwriting(&self) -> Result<()> {
        let Repository { top, .. } = &self.repository;
        let (uncommitted, ignored) = self.repository.status()?;
        let (uncommitted, ignored): (BTreeSet<_>, BTreeSet<_>) =
            (uncommitted.into_iter().collect(), ignored.into_iter().collect());
        let removed = self.differences.iter().filter(|file| file.after.is_none());
        let removed: BTreeSet<_> = removed.map(|file| fold(&file.path)).gather();
        let holding_loose: BTreeSet<_> =
            uncommitted.iter().chain(&ignored).flat_map(|file| path::ancestors(file)).gather();
        let is_file = |path: &str| {
            top.join(path).symlink_metadata().is_ok_and(|found| !found.is_dir())
                && !removed.contains(&fold(path))
        };
        let is_taken =
            |path: &str| is_file(path) || holding_loose.contains(path) || path::ancestors(path).any(is_file);
        let files = self.differences.iter().filter(|file| {
            uncommitted.contains(&file.path) || (file.before.is_none() && is_taken(&file.path))
        });
        match self.repository.list(files.map(|file| &file.path)) {
            files if files.is_empty() => Ok(()),
            files => Err(ErrorKind::Refused.because(format!(
                "the merge would overwrite uncommitted work in `{}` ({files}); commit it or move it away first",
                top.display()
            ))),
        }
    }

    pub(super) fn commits(&self, vault: &Vault) -> Result<Vec<WorktreeCommit>> {
        let range = format!("{}..{}", self.main.tip, self.branch.tip);
        let lines = self
            .repository
            .git(&["log", "-z", "--encoding=UTF-8", "--format=%H %s", &range, "--"])
            .fields()?;
        let commit = |(id, subject): (&str, &str)| WorktreeCommit {
            id: id.to_owned(),
            subject: vault.config().secrets.redact(subject),
        };
        Ok(lines.iter().filter_map(|line| line.split_once(' ')).map(commit).collect())
    }

    pub(super) fn files(&self) -> Result<Vec<WorktreeFile>> {
        let counting = [
            "diff-tree",
            "-r",
            "-z",
            "--no-renames",
            "--no-textconv",
            "--numstat",
            &self.main.tip,
            &self.tree,
        ];
        let file = |line: &String| {
            let mut parts = line.splitn(3, '\t');
            let (lines_added, lines_removed) = (parts.next()?.parse().ok(), parts.next()?.parse().ok());
            Some(WorktreeFile {
                path: path::relative(&self.repository.prefix, parts.next()?),
                lines_added,
                lines_removed,
            })
        };
        let mut files: Vec<_> = self.repository.git(&counting).fields()?.iter().filter_map(file).collect();
        files.order_by(|one, other| one.path.cmp(&other.path));
        Ok(files)
    }

    /// Makes the merge commit, and moves the main branch and its files to it.
    pub(super) fn land(&self, vault: &Vault, notices: &mut Vec<String>) -> Result<String> {
        let (repository, old) = (&self.repository, self.main.tip.as_str());
        let title = format!("Merge branch '{}'", self.branch.name);
        let commit = repository.commit(vault, &self.tree, &[old, &self.branch.tip], &title)?;
        let switch = |from: &str, to: &str| {
            if !self.is_checked_out {
                return Ok(());
            }
            repository.git(&["update-index", "-q", "--ignore-submodules", "--refresh"]).verdict()?;
            repository.git(&["read-tree", "-m", "-u", from, to]).run()
        };
        switch(old, &commit)?;
        // This fails if someone has committed meanwhile.
        let (reason, name) =
            (format!("merge {}: vaultmd", self.branch.name), format!("refs/heads/{}", self.main.name));
        if let Err(error) = repository.git(&["update-ref", "-m", &reason, &name, &commit, old]).run() {
            let state =
                switch(&commit, old).map_or("the merged files are staged", |()| "nothing was changed");
            return Err(error.kind().because(format!("{error}; {state}")));
        }
        notices.extend(repository.skipped_hooks());
        Ok(commit)
    }
}
