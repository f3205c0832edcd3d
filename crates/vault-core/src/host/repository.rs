//! A git work tree, and the one way to run a command that writes to it.
//!
//! No program that git's configuration names is run. Where leaving one out would do harm, we refuse.

use std::path::{Path, PathBuf};

use super::git::git;
use super::git_command::Git;
use super::io_error;
use crate::base::text::{path, phrase};
use crate::{ErrorKind, Result, Vault};

/// What marks each unfinished operation in git's folder.
const UNFINISHED: [(&str, &str); 7] = [
    ("MERGE_HEAD", "a merge"),
    ("rebase-merge", "a rebase"),
    ("rebase-apply", "a rebase"),
    ("CHERRY_PICK_HEAD", "a cherry-pick"),
    ("REVERT_HEAD", "a revert"),
    ("sequencer", "a cherry-pick or revert"),
    ("BISECT_LOG", "a bisection"),
];

#[derive(Debug, Clone)]
pub(super) struct Repository {
    /// The work tree's root, canonical. Git's paths start here.
    pub(super) top: PathBuf,
    /// The path of the folder that it was found from.
    pub(super) prefix: String,
    pub(super) git_folder: PathBuf,
    /// Settings that switch off the programs which the configuration names.
    overrides: Vec<(String, &'static str)>,
}

/// A file that differs between two trees.
#[derive(Debug)]
pub(super) struct Difference {
    pub(super) path: String,
    /// Git's modes; `None` where the tree lacks the file.
    pub(super) before: Option<String>,
    pub(super) after: Option<String>,
}

impl Repository {
    /// The work tree that holds the canonical `folder`.
    pub(super) fn at(folder: &Path) -> Result<Self> {
        let outside =
            || ErrorKind::NotFound.because(format!("`{}` is not in a git repository", folder.display()));
        if !is_in_repository(folder) {
            return Err(outside());
        }
        let place = |option: &str| {
            let printed = Git::new(git(folder), &["rev-parse", option]).line()?;
            Path::new(&printed).canonicalize().map_err(|error| io_error("find", &printed, &error))
        };
        let (top, git_folder) = (place("--show-toplevel")?, place("--absolute-git-dir")?);
        let prefix = folder.strip_prefix(&top).ok().and_then(Path::to_str).ok_or_else(outside)?;
        let prefix = prefix.replace(std::path::MAIN_SEPARATOR, "/");
        let keys = Git::new(git(folder), &["config", "-z", "--name-only", "--list"]).bytes()?;
        // A key that cannot be spelled cannot be overridden.
        let keys = String::from_utf8(keys)
            .map_err(|_| ErrorKind::Refused.because("git's configuration has a key that is not UTF-8"))?;
        let always = [("maintenance.auto", "false"), ("gc.auto", "0"), ("submodule.recurse", "false")];
        let always = always.into_iter().map(|(key, value)| (key.to_owned(), value));
        let overrides = always.chain(keys.split('\0').filter_map(switched_off)).collect();
        Ok(Self { top, prefix, git_folder, overrides })
    }

    pub(super) fn git(&self, arguments: &[&str]) -> Git {
        self.git_in(&self.top, arguments)
    }

    /// A command that runs in another folder of the same repository.
    pub(super) fn git_in(&self, folder: &Path, arguments: &[&str]) -> Git {
        let mut command = git(folder);
        // These would win over the overrides, or change what a path means.
        for variable in ["GIT_CONFIG_PARAMETERS", "GIT_GLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"] {
            command.env_remove(variable);
        }
        // The caller's own settings may be in the first of these variables.
        let given = std::env::var("GIT_CONFIG_COUNT").ok().and_then(|count| count.parse().ok()).unwrap_or(0);
        for (number, (key, value)) in (given..usize::MAX).zip(&self.overrides) {
            command.env(format!("GIT_CONFIG_KEY_{number}"), key);
            command.env(format!("GIT_CONFIG_VALUE_{number}"), value);
            command.env("GIT_CONFIG_COUNT", (number + 1).to_string());
        }
        Git::new(command, arguments)
    }

    /// A command that uses an index in `scratch`, and leaves the user's alone.
    pub(super) fn git_aside(&self, scratch: &Path, arguments: &[&str]) -> Git {
        let whole = ["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"];
        self.git(&[&whole, arguments].concat()).env("GIT_INDEX_FILE", scratch.join("index"))
    }

    /// The id that `name` stands for, if it stands for any.
    pub(super) fn resolve(&self, name: &str) -> Result<Option<String>> {
        self.git(&["rev-parse", "--quiet", "--verify", "--end-of-options", name]).answer()
    }

    pub(super) fn is_set(&self, key: &str) -> Result<bool> {
        Ok(self.git(&["config", "--type=bool", key]).answer()?.is_some_and(|value| value == "true"))
    }

    pub(super) fn differences(&self, before: &str, after: &str) -> Result<Vec<Difference>> {
        let fields = self.git(&["diff-tree", "-r", "-z", "--no-renames", before, after]).fields()?;
        let difference = |[facts, path]: &[String; 2]| {
            let modes = facts.trim_start_matches(':').split(' ');
            let mut modes = modes.map(|mode| (mode != "000000").then(|| mode.to_owned()));
            Difference { path: path.clone(), before: modes.next().flatten(), after: modes.next().flatten() }
        };
        Ok(fields.as_chunks().0.iter().map(difference).collect())
    }

    /// The path of a vault's file, from the root of the work tree.
    pub(super) fn path_of(&self, path: &str) -> String {
        path::join(&self.prefix, path)
    }

    /// The first few of git's paths, as the vault spells them.
    pub(super) fn list<S: AsRef<str>>(&self, paths: impl IntoIterator<Item = S>) -> String {
        phrase::list(paths.into_iter().map(|path| path::relative(&self.prefix, path.as_ref())), 5)
    }

    pub(super) fn refuse_if_busy(&self) -> Result<()> {
        match UNFINISHED.iter().find(|(mark, _)| self.git_folder.join(mark).exists()) {
            Some((_, what)) => Err(ErrorKind::Refused
                .because(format!("{what} is in progress in `{}`; finish it first", self.top.display()))),
            None => Ok(()),
        }
    }

    pub(super) fn refuse_if_rebasing(&self, branch: &str) -> Result<()> {
        let rebased = |mark: &str| std::fs::read_to_string(self.git_folder.join(mark).join("head-name")).ok();
        match rebased("rebase-merge").or_else(|| rebased("rebase-apply")) {
            Some(name) if name.trim_end().strip_prefix("refs/heads/") == Some(branch) => {
                self.refuse_if_busy()
            }
            _ => Ok(()),
        }
    }

    /// The files that are changed or untracked, and the ignored files and folders.
    pub(super) fn status(&self) -> Result<(Vec<String>, Vec<String>)> {
        let options = "status --porcelain -z --no-renames --untracked-files=all --ignored=matching \
            --ignore-submodules=dirty";
        let (mut uncommitted, mut ignored) = (Vec::new(), Vec::new());
        for line in self.git(&options.split(' ').collect::<Vec<_>>()).fields()? {
            let list = if line.starts_with("!!") { &mut ignored } else { &mut uncommitted };
            list.extend(line.get(3..).map(str::to_owned));
        }
        Ok((uncommitted, ignored))
    }

    /// Why we cannot carry `paths` between git and the disk, if a filter such as git-crypt or LFS must see
    /// any. The attributes are those of `tree`, or else those on disk.
    pub(super) fn needed_filter(&self, paths: &[&str], tree: Option<&str>) -> Result<Option<String>> {
        let scratch = scratch()?;
        let mut arguments = vec!["check-attr", "-z", "--stdin", "filter"];
        let check = match tree {
            Some(tree) => {
                self.git_aside(scratch.path(), &["read-tree", tree]).run()?;
                arguments.insert(1, "--cached");
                self.git_aside(scratch.path(), &arguments)
            }
            None => self.git(&arguments),
        };
        let fields = check.items(paths).fields()?;
        let is_filtered = |[_, _, name]: &&[String; 3]| !["unspecified", "unset"].contains(&name.as_str());
        let filtered: Vec<_> = fields.as_chunks().0.iter().filter(is_filtered).collect();
        Ok(filtered.first().map(|[_, _, name]| {
            let files = self.list(filtered.iter().map(|[path, ..]| path));
            format!("{files} must pass through the git filter `{name}`, and vaultmd runs no filter")
        }))
    }

    pub(super) fn refuse_unsigned(&self, vault: &Vault) -> Result<()> {
        if !vault.config().git.allow_unsigned && self.is_set("commit.gpgSign")? {
            return Err(ErrorKind::Refused.because(
                "`commit.gpgSign` asks for a signature, and vaultmd runs no signing program; \
                 use git, or set `git.allow_unsigned` in vaultmd.yaml",
            ));
        }
        Ok(())
    }

    /// Names the hooks which `git commit` would have let object.
    pub(super) fn skipped_hooks(&self) -> Option<String> {
        // The value in force is our own, which comes last.
        let named =
            self.git(&["config", "-z", "--type=path", "--get-all", "core.hooksPath"]).fields().ok()?;
        let folder = match named.iter().rev().nth(1) {
            Some(folder) => self.top.join(folder),
            None => self.top.join(self.git(&["rev-parse", "--git-common-dir"]).line().ok()?).join("hooks"),
        };
        let hooks = ["pre-commit", "pre-merge-commit", "commit-msg"];
        let present = phrase::list(hooks.iter().filter(|hook| folder.join(hook).is_file()), hooks.len());
        (!present.is_empty()).then(|| format!("vaultmd runs no git hook, so it skipped {present}"))
    }

    /// Makes a commit at the vault's present. No branch has it yet.
    pub(super) fn commit(&self, vault: &Vault, tree: &str, parents: &[&str], title: &str) -> Result<String> {
        let mut arguments = vec!["commit-tree", "--no-gpg-sign", tree];
        arguments.extend(parents.iter().flat_map(|parent| ["-p", parent]));
        let date = format!("@{} {}", vault.now().timestamp().as_second(), vault.now().strftime("%z"));
        let commit = self.git(&arguments).env("GIT_AUTHOR_DATE", &date).env("GIT_COMMITTER_DATE", &date);
        commit.input(vault.config().secrets.redact(title).replace(char::is_control, " ") + "\n").line()
    }
}

/// The override for a key that names a program.
fn switched_off(key: &str) -> Option<(String, &'static str)> {
    let (driver, setting) = key.rsplit_once('.')?;
    match (driver.split_once('.')?.0, setting) {
        ("filter", _) => Some((key.to_owned(), "")),
        // A file that needs its driver then counts as a conflict.
        ("merge", "driver") => Some((key.to_owned(), "exit 1")),
        ("hook", "command") => Some((format!("{driver}.enabled"), "false")),
        _ => None,
    }
}

pub(super) fn is_in_repository(folder: &Path) -> bool {
    folder.ancestors().any(|folder| folder.join(".git").exists())
}

/// A private folder, which is removed when dropped.
pub(super) fn scratch() -> Result<tempfile::TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let made = builder.prefix("vaultmd-").tempdir();
    made.map_err(|error| io_error("write to", std::env::temp_dir().display(), &error))
}

/// An id as people quote it.
pub(super) fn short(id: &str) -> &str {
    id.get(..10).unwrap_or(id)
}
