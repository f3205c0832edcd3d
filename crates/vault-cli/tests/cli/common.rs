//! Runs the real binary on a vault in a temporary folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The present, in every test.
pub(crate) const NOW: &str = "2031-06-15T12:00:00Z";

pub(crate) struct TestVault {
    folder: tempfile::TempDir,
    pub(crate) root: PathBuf,
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: i32,
    /// With the vault's path written `ROOT`.
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl TestVault {
    pub(crate) fn new<B: AsRef<[u8]>>(files: impl IntoIterator<Item = (impl AsRef<str>, B)>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let vault = Self { root: folder.path().canonicalize().unwrap().join("vault"), folder };
        std::fs::create_dir(&vault.root).unwrap();
        files.into_iter().for_each(|(path, bytes)| vault.write(path.as_ref(), bytes));
        vault
    }

    /// A copy of a vault in `fixtures/`.
    pub(crate) fn fixture(name: &str) -> Self {
        Self::new(contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)))
    }

    pub(crate) fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let place = self.root.join(path);
        std::fs::create_dir_all(place.parent().unwrap()).unwrap();
        std::fs::write(place, bytes).unwrap();
    }

    /// Dates a file three days before [`NOW`].
    pub(crate) fn touch(&self, path: &str) {
        let recently = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_939_000_000);
        std::fs::File::options()
            .write(true)
            .open(self.root.join(path))
            .unwrap()
            .set_modified(recently)
            .unwrap();
    }

    pub(crate) fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.root.join(path)).unwrap()
    }

    /// Every file but the journal's and git's.
    pub(crate) fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        contents(&self.root)
    }

    /// A place outside the vault, which is removed with it.
    pub(crate) fn beside(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The command, set to run in the vault's root.
    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vaultmd"));
        command
            .args(arguments)
            .current_dir(&self.root)
            .env("VAULTMD_NOW", NOW)
            .env("TZ", "UTC")
            .env("VAULTMD_CACHE", self.beside("vectors"))
            .env_remove("VAULTMD_MODEL")
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        self.finish(&mut self.command(arguments))
    }

    pub(crate) fn finish(&self, command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace(self.root.to_str().unwrap(), "ROOT");
        Run {
            status: output.status.code().unwrap(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Runs with `--json`, and parses the answer.
    pub(crate) fn json(&self, arguments: &[&str]) -> serde_json::Value {
        let run = self.run(&[&["--json"], arguments].concat());
        serde_json::from_str(&run.stdout).map_err(|error| format!("{error}: {run:?}")).unwrap()
    }

    /// Runs git in the vault, as if on `date`.
    pub(crate) fn git(&self, date: &str, arguments: &[&str]) {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"])
            .args(arguments);
        let moment = format!("{date}T12:00:00Z");
        let run = self.finish(
            git.current_dir(&self.root).env("GIT_AUTHOR_DATE", &moment).env("GIT_COMMITTER_DATE", &moment),
        );
        assert_eq!(run.status, 0, "{run:?}");
    }
}

fn contents(root: &Path) -> BTreeMap<String, Vec<u8>> {
    let (mut files, mut folders) = (BTreeMap::new(), vec![root.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        for place in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if !place.is_dir() {
                let path = place.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
                files.insert(path, std::fs::read(place).unwrap());
            } else if !place.ends_with(".vaultmd") && !place.ends_with(".git") {
                folders.push(place);
            }
        }
    }
    files
}
