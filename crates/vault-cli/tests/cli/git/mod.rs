//! Commits and worktrees, on real repositories.

mod commits;
#[cfg(unix)]
mod programs;
mod worktrees;

use std::process::Command;

use serde_json::Value;

use crate::common::{Run, TestVault};

/// A repository in the folder `vault`. Other folders are named from there, such as `../vault--task`.
struct Repository(TestVault);

impl Repository {
    /// On `main`, with `files` committed if there are any.
    fn new(files: &[(&str, &str)]) -> Self {
        let repository = Self(TestVault::new(files.iter().copied()));
        repository.git(&["init", "-q", "-b", "main"]);
        repository.git(&["config", "user.name", "Test"]);
        repository.git(&["config", "user.email", "test@example.com"]);
        if !files.is_empty() {
            repository.commit(".", &[]);
        }
        repository
    }

    /// Without the settings of whoever runs the tests, and with the temporary folder written `TMP`.
    fn finish(&self, command: &mut Command) -> Run {
        let nowhere = self.0.root.with_file_name("no-settings");
        let run = self.0.finish(command.env("GIT_CONFIG_GLOBAL", nowhere).env("GIT_CONFIG_NOSYSTEM", "1"));
        Run {
            stdout: run.stdout.replace("ROOT", "TMP/vault"),
            stderr: run.stderr.replace("ROOT", "TMP/vault"),
            ..run
        }
    }

    fn try_git(&self, arguments: &[&str]) -> Run {
        self.finish(
            Command::new("git")
                .args(["-c", "core.quotePath=false"])
                .args(arguments)
                .current_dir(&self.0.root),
        )
    }

    #[track_caller]
    fn git(&self, arguments: &[&str]) -> String {
        let run = self.try_git(arguments);
        assert_eq!(run.status, 0, "{run:?}");
        run.stdout.trim_end().to_owned()
    }

    /// Writes `files` in `folder`, and commits everything there.
    fn commit(&self, folder: &str, files: &[(&str, &str)]) {
        files.iter().for_each(|(path, text)| self.0.write(&format!("{folder}/{path}"), text));
        self.git(&["-C", folder, "add", "-A"]);
        self.git(&["-C", folder, "commit", "-q", "-m", "Write"]);
    }

    fn run_in(&self, folder: &str, arguments: &[&str]) -> Run {
        self.finish(self.0.command(arguments).current_dir(self.0.root.join(folder)))
    }

    #[track_caller]
    fn json_in(&self, folder: &str, arguments: &[&str]) -> Value {
        let run = self.run_in(folder, &[&["--json"], arguments].concat());
        assert_eq!(run.status, 0, "{run:?}");
        serde_json::from_str(&run.stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, arguments: &[&str]) -> Value {
        self.json_in(".", arguments)
    }

    /// The notices of a command that must succeed.
    #[track_caller]
    fn notices(&self, arguments: &[&str]) -> String {
        let notices: Vec<String> = serde_json::from_value(self.json(arguments)["notices"].take()).unwrap();
        notices.join("\n")
    }

    /// Checks that a command is refused with these words, and changes nothing.
    #[track_caller]
    fn refuses(&self, arguments: &[&str], words: &str) {
        let before = self.state();
        let run = self.run_in(".", arguments);
        assert!(run.status == 2 && run.stderr.contains(words), "{run:?}");
        assert_eq!(self.state(), before);
    }

    /// The branches, the worktrees, the index and the files.
    fn state(&self) -> String {
        let listings =
            [&["show-ref", "--head"][..], &["worktree", "list", "--porcelain"], &["ls-files", "--stage"]];
        format!("{:?} {:?}", listings.map(|listing| self.try_git(listing).stdout), self.0.contents())
    }

    fn status(&self) -> String {
        self.git(&["status", "--porcelain"])
    }

    /// The latest commit's subject, and its files.
    fn latest(&self) -> String {
        let shown = self.git(&["show", "--format=%s", "--name-status", "--no-renames"]);
        shown.replace("\n\n", "\n").replace('\t', " ")
    }

    fn commits(&self) -> usize {
        self.git(&["rev-list", "--count", "HEAD"]).parse().unwrap()
    }

    fn has(&self, path: &str) -> bool {
        self.0.root.join(path).exists()
    }
}

const AT_ONCE: (&str, &str) = ("vaultmd.yaml", "git: {commit: at-once}\n");

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "{text}");
}
