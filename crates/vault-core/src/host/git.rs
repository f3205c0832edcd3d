//! Dates and renames from git's history. Without git, or outside a repository, the history is empty.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::git_command::Git;
use super::repository::Repository;
use crate::base::text::fold::fold;
use crate::base::text::{hex, path};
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
    let status = Repository::at(folder).and_then(|repository| repository.status());
    status.is_ok_and(|(uncommitted, _)| !uncommitted.is_empty())
}

/// A history this short is read whole, so that its dates are exact.
const ALWAYS_READ: usize = 200;
/// With more commits than this to read, each day's are taken as one: git needs far longer to compare a commit's
/// files than to list it.
const MOST_READ_SINGLY: usize = 400;
const CHANGES: &str =
    "-z --raw -r --no-abbrev --relative --root -M -l200 --no-ext-diff --no-textconv --no-color";

#[derive(Debug, Default)]
struct Tracked {
    added: Option<Timestamp>,
    /// The last commit that changed the content, not merely the path.
    edited: Option<Timestamp>,
    blob: String,
}

#[derive(Debug, Default)]
pub(super) struct Log {
    files: FxHashMap<String, Tracked>,
    /// The present path of each file by a folded name that it once had.
    renames: FxHashMap<String, String>,
    /// What each path of the commit at hand is called today; `None` before the present file began.
    today: FxHashMap<String, Option<String>>,
    /// Each path that was deleted or moved away, and when.
    pub(super) removed: Vec<(String, Timestamp)>,
    /// The time of the first commit that was not read, if there is one.
    cut_at: Option<Timestamp>,
    /// The folded names of the files that were deleted.
    deleted: FxHashSet<String>,
    /// What is missing from this history, in words.
    pub(super) gaps: Vec<String>,
}

/// Git on a Mac composes the accents that the disk keeps apart.
fn composed(path: &str) -> String {
    path.nfc().collect()
}

/// What keeps git from telling the whole history of the files below `root`.
fn gaps(root: &Path) -> Vec<String> {
    let shallow = Git::new(git(root), &["rev-parse", "--is-shallow-repository"]).line();
    let listed = std::fs::read_to_string(root.join(".gitmodules")).unwrap_or_default();
    let submodules =
        listed.lines().filter_map(|line| line.split_once('=')).filter(|(key, _)| key.trim() == "path");
    let checked_out =
        submodules.map(|(_, folder)| folder.trim()).filter(|folder| root.join(folder).join(".git").exists());
    let history = match shallow.as_deref() {
        Ok("true") => Some("this is a shallow clone, so older notes look as new as its first commit, and earlier renames are unknown; `git fetch --unshallow` gets the rest".into()),
        Ok(_) => None,
        Err(error) => Some(format!("git's history could not be read, so dates are the files' own and renames are unknown: {error}")),
    };
    let in_submodules = checked_out.map(|folder| {
        format!("the history of the submodule `{folder}` is not read, so its dates are the files' own")
    });
    history.into_iter().chain(in_submodules).collect()
}

impl Log {
    /// Reads commits, newest first. A long history is left once it is older than `horizon`.
    pub(super) fn read(root: &Path, horizon: Timestamp) -> Self {
        let mut log = Self::default();
        if !root.ancestors().any(|folder| folder.join(".git").exists()) {
            return log;
        }
        log.gaps = gaps(root);
        if count_since(root, horizon) > MOST_READ_SINGLY {
            let (days, cut_at) = daily_pairs(root, horizon);
            // The day's last commit dates all of its changes, so that none looks older than it is.
            let options = format!("diff-tree --stdin {CHANGES} --format=%ct,%ct -- .");
            stream(root, &options, &days, 0, |fields| log.read_commits(fields, Timestamp::MIN));
            log.cut_at = cut_at;
        } else {
            let options = format!("log {CHANGES} --format=%at,%ct -- .");
            stream(root, &options, "", 0, |fields| log.read_commits(fields, horizon));
        }
        if log.cut_at.is_some() {
            log.add_untouched(root);
        }
        log
    }

    /// Each commit is its two times, then `:modes blobs status` and one or two paths for each change.
    fn read_commits(&mut self, mut fields: impl Iterator<Item = String>, horizon: Timestamp) {
        let (mut time, mut commits) = (Timestamp::UNIX_EPOCH, 0);
        while let Some(field) = fields.next() {
            let field = field.trim_start_matches('\n');
            if let Some([_, _, old_blob, blob, status]) =
                field.strip_prefix(':').map(|change| change.split(' ').collect::<Vec<_>>()).as_deref()
            {
                let former = status.starts_with(['R', 'C']).then(|| fields.next()).flatten();
                let Some(path) = fields.next() else { break };
                self.record(path, former, status, (old_blob, blob), time);
            } else if let Some((written, committed)) = field.split_once(',') {
                let parse = |seconds: &str| Timestamp::from_second(seconds.trim().parse().ok()?).ok();
                time = parse(written).unwrap_or(time);
                commits += 1;
                // Commits come in the order they were made in, which a rebase sets apart from their writing.
                self.cut_at =
                    parse(committed).filter(|committed| commits > ALWAYS_READ && *committed < horizon);
                if self.cut_at.is_some() {
                    break;
                }
            }
        }
    }

    fn record(
        &mut self,
        path: String,
        former: Option<String>,
        status: &str,
        (old_blob, blob): (&str, &str),
        time: Timestamp,
    ) {
        if status.starts_with(['D', 'R']) {
            self.removed.push((former.as_ref().unwrap_or(&path).clone(), time));
        }
        if status == "D" {
            self.deleted.insert(fold(path::stem(&path)).into_owned());
        }
        let Some(present) =
            self.today.entry(path.clone()).or_insert_with(|| (status != "D").then(|| path.clone())).clone()
        else {
            return;
        };
        let tracked = self
            .files
            .entry(composed(&present))
            .or_insert_with(|| Tracked { blob: blob.to_owned(), ..Tracked::default() });
        tracked.edited = tracked.edited.or((old_blob != blob).then_some(time));
        if status.starts_with(['A', 'C']) {
            tracked.added = Some(time);
        }
        if status == "A" || former.is_some() {
            self.today.insert(path, None);
        }
        if let Some(former) = former.filter(|_| status.starts_with('R')) {
            self.renames.entry(fold(path::stem(&former)).into_owned()).or_insert_with(|| present.clone());
            self.today.insert(former, Some(present));
        }
    }

    /// Adds the committed files that no commit read has touched.
    fn add_untouched(&mut self, root: &Path) {
        let Ok(tree) = git(root).args(["ls-tree", "-r", "-z", "HEAD"]).stderr(Stdio::null()).output() else {
            return;
        };
        for (facts, path) in
            String::from_utf8_lossy(&tree.stdout).split('\0').filter_map(|line| line.split_once('\t'))
        {
            let blob = facts.rsplit(' ').next().unwrap_or_default().to_owned();
            self.files.entry(composed(path)).or_insert(Tracked { blob, ..Tracked::default() });
        }
    }

    pub(super) fn history(&self, path: &str, bytes: &dyn Fn() -> Option<Vec<u8>>) -> Option<History> {
        let tracked = self.files.get(&composed(path))?;
        // `git status` would answer this too, but it runs the repository's filters.
        let is_committed = bytes().is_some_and(|bytes| {
            let with_lf = || bytes.iter().copied().filter(|byte| *byte != b'\r').collect::<Vec<_>>();
            is_blob(&bytes, &tracked.blob) || is_blob(&with_lf(), &tracked.blob)
        });
        Some(History {
            added: tracked.added.or(self.cut_at).or(tracked.edited)?,
            committed: tracked.edited.or(self.cut_at).filter(|_| is_committed),
            cut_at: self.cut_at,
        })
    }

    pub(super) fn was_deleted(&self, name: &str) -> bool {
        self.deleted.contains(name)
    }

    pub(super) fn renamed(&self, name: &str) -> Option<String> {
        self.renames.get(name).cloned()
    }
}

/// Hands `read` what git prints, split at `separator`, and stops git when `read` has seen enough.
fn stream(
    root: &Path,
    options: &str,
    input: &str,
    separator: u8,
    read: impl FnOnce(&mut dyn Iterator<Item = String>),
) {
    let mut command = git(root);
    command.args(options.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let Ok(mut child) = command.spawn() else { return };
    let (Some(mut stdin), Some(stdout)) = (child.stdin.take(), child.stdout.take()) else { return };
    std::thread::scope(|scope| {
        // Apart, since git answers before it has read everything.
        drop(std::thread::Builder::new().spawn_scoped(scope, move || stdin.write_all(input.as_bytes())));
        let fields = BufReader::new(stdout).split(separator).map_while(Result::ok);
        read(&mut fields.map(|field| String::from_utf8_lossy(&field).into_owned()));
        drop(child.kill().and_then(|()| child.wait()));
    });
}

/// The commits since `horizon`, counted only as far as it matters.
fn count_since(root: &Path, horizon: Timestamp) -> usize {
    let (most, since) = (MOST_READ_SINGLY + 1, horizon.as_second().max(1));
    let mut count = 0;
    stream(root, &format!("rev-list --max-count={most} --max-age={since} HEAD --"), "", b'\n', |ids| {
        count = ids.count()
    });
    count
}

/// A line for each day of the main line of history back to `horizon`: its last commit, and that of the day
/// before. Also the time of the first commit left out, if any is.
fn daily_pairs(root: &Path, horizon: Timestamp) -> (String, Option<Timestamp>) {
    let (mut ends, mut cut_at, mut day, mut oldest) = (Vec::new(), None, None, String::new());
    stream(root, "rev-list --first-parent --timestamp HEAD --", "", b'\n', |lines| {
        for line in lines {
            let Some((Ok(seconds), id)) = line.split_once(' ').map(|(time, id)| (time.parse::<i64>(), id))
            else {
                continue;
            };
            id.clone_into(&mut oldest);
            cut_at = Timestamp::from_second(seconds).ok().filter(|time| *time < horizon);
            if cut_at.is_some() {
                break;
            }
            if day.replace(seconds / 86_400) != Some(seconds / 86_400) {
                ends.push(id.to_owned());
            }
        }
    });
    ends.push(oldest.clone());
    ends.dedup();
    let pairs = ends.windows(2).map(|pair| pair.join(" ") + "\n");
    // The first commit of all is compared with nothing.
    (pairs.chain(cut_at.is_none().then(|| oldest + "\n")).collect(), cut_at)
}

fn is_blob(bytes: &[u8], id: &str) -> bool {
    use sha1::Digest;
    let object = [format!("blob {}\0", bytes.len()).as_bytes(), bytes].concat();
    id == if id.len() == 64 { crate::base::text::sha256(&object) } else { hex(&sha1::Sha1::digest(&object)) }
}
