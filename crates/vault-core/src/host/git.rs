//! Dates and renames from git's history. Without git, or outside a repository, the history is empty.

use std::path::Path;
use std::process::{Command, Stdio};

use jiff::Timestamp;
use rustc_hash::FxHashMap;

use crate::text::fold::fold;
use crate::text::{hex, path};
use crate::vault::file::History;

/// A `git` that runs no program named in the repository's own configuration, and fetches nothing.
pub(super) fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).arg("--no-pager").arg("--literal-pathspecs");
    for setting in [
        "core.fsmonitor=false",
        "core.hooksPath=/dev/null",
        "log.showSignature=false",
        "protocol.allow=never",
    ] {
        command.args(["-c", setting]);
    }
    // A hook that calls us sets these for its own repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    command
        .env("GIT_NO_LAZY_FETCH", "1")
        .env("GIT_ALLOW_PROTOCOL", "")
        .env("GIT_OPTIONAL_LOCKS", "0")
        .stdin(Stdio::null());
    command
}

/// Whether `git status` lists anything. Without git, or outside a work tree, it does not.
pub(super) fn has_uncommitted_changes(folder: &Path) -> bool {
    let printed = |command: &mut Command| {
        command.stderr(Stdio::null()).output().map(|output| output.stdout).unwrap_or_default()
    };
    // `git status` would run the repository's filters, so each is switched off.
    let filters = printed(git(folder).args(["config", "-z", "--name-only", "--get-regexp", r"^filter\."]));
    let filters = String::from_utf8_lossy(&filters);
    let mut status = git(folder);
    for (number, key) in filters.split_terminator('\0').enumerate() {
        status.env(format!("GIT_CONFIG_KEY_{number}"), key).env(format!("GIT_CONFIG_VALUE_{number}"), "");
        status.env("GIT_CONFIG_COUNT", (number + 1).to_string());
    }
    !printed(status.args(["status", "--porcelain", "--ignore-submodules=dirty"])).is_empty()
}

#[derive(Debug)]
struct Tracked {
    added: Timestamp,
    /// The last commit that changed the content, not merely the path.
    edited: Option<Timestamp>,
    blob: String,
}

#[derive(Debug, Default)]
pub(super) struct Log {
    files: FxHashMap<String, Tracked>,
    /// The present path of each file by a folded name that it once had.
    renames: FxHashMap<String, String>,
}

impl Log {
    pub(super) fn read(root: &Path) -> Self {
        if !root.ancestors().any(|folder| folder.join(".git").exists()) {
            return Self::default();
        }
        let options = "log -z --raw --no-abbrev --relative --root -M -l200 --no-ext-diff --no-textconv --no-color --format=%at -- .";
        let output = git(root).args(options.split(' ')).stderr(Stdio::null()).output();
        output.map(|output| Self::parse(&String::from_utf8_lossy(&output.stdout))).unwrap_or_default()
    }

    /// Reads commits, newest first: a time, then `:modes blobs status` and one or two paths for each change.
    fn parse(output: &str) -> Self {
        let mut log = Self::default();
        // What each path of the commit at hand is called today; `None` before the present file began.
        let mut today = FxHashMap::<&str, Option<&str>>::default();
        let mut time = Timestamp::UNIX_EPOCH;
        let mut fields = output.split('\0').map(|field| field.trim_start_matches('\n'));
        while let Some(field) = fields.next() {
            let Some(change) = field.strip_prefix(':') else {
                time = field
                    .trim()
                    .parse()
                    .ok()
                    .and_then(|seconds| Timestamp::from_second(seconds).ok())
                    .unwrap_or(time);
                continue;
            };
            let [_, _, old_blob, blob, status] = change.split(' ').collect::<Vec<_>>()[..] else { continue };
            let former = status.starts_with(['R', 'C']).then(|| fields.next()).flatten();
            let Some(path) = fields.next() else { break };
            let Some(present) = *today.entry(path).or_insert((status != "D").then_some(path)) else {
                continue;
            };
            let tracked = log.files.entry(present.to_owned()).or_insert(Tracked {
                added: time,
                edited: None,
                blob: blob.to_owned(),
            });
            tracked.added = tracked.added.min(time);
            tracked.edited = tracked.edited.or((old_blob != blob).then_some(time));
            if status == "A" || former.is_some() {
                today.insert(path, None);
            }
            if let Some(former) = former.filter(|_| status.starts_with('R')) {
                today.insert(former, Some(present));
                log.renames
                    .entry(fold(path::stem(former)).into_owned())
                    .or_insert_with(|| present.to_owned());
            }
        }
        log
    }

    pub(super) fn history(&self, path: &str, bytes: &dyn Fn() -> Option<Vec<u8>>) -> Option<History> {
        let tracked = self.files.get(path)?;
        // `git status` would answer this too, but it runs the repository's filters.
        let is_committed = bytes().is_some_and(|bytes| {
            let with_lf = || bytes.iter().copied().filter(|byte| *byte != b'\r').collect::<Vec<_>>();
            is_blob(&bytes, &tracked.blob) || is_blob(&with_lf(), &tracked.blob)
        });
        Some(History { added: tracked.added, committed: tracked.edited.filter(|_| is_committed) })
    }

    pub(super) fn renamed(&self, name: &str) -> Option<String> {
        self.renames.get(name).cloned()
    }
}

fn is_blob(bytes: &[u8], id: &str) -> bool {
    use sha1::Digest;
    let object = [format!("blob {}\0", bytes.len()).as_bytes(), bytes].concat();
    id == if id.len() == 64 { crate::text::sha256(&object) } else { hex(&sha1::Sha1::digest(&object)) }
}
