//! Which commit a folder is at, when it was worked on, and what git leaves out of it.

use std::path::Path;

use jiff::Timestamp;

use super::git::git;
use super::git_command::Git;
use super::repository::is_in_repository;

/// What git prints; nothing without git, a repository or a commit.
fn printed(folder: &Path, arguments: &[&str]) -> String {
    Git::new(git(folder), arguments).line().unwrap_or_default()
}

pub(super) fn head(folder: &Path) -> Option<String> {
    Some(printed(folder, &["rev-parse", "--verify", "HEAD"]).trim().to_owned()).filter(|id| !id.is_empty())
}

pub(super) fn times(folder: &Path, since: Timestamp) -> Vec<Timestamp> {
    let since = format!("--max-age={}", since.as_second().max(0));
    let times = printed(folder, &["log", "--no-color", "--format=%at", &since, "--", "."]);
    times.lines().filter_map(|seconds| Timestamp::from_second(seconds.parse().ok()?).ok()).collect()
}

/// Those of `paths` that are not tracked, and that a rule keeps out.
pub(super) fn ignored(folder: &Path, paths: &[&str]) -> Vec<String> {
    if paths.is_empty() || !is_in_repository(folder) {
        return Vec::new();
    }
    // This command takes no literal paths, but after `./` none is special.
    let check = Git::new(git(folder), &["--no-literal-pathspecs", "check-ignore", "-z", "--stdin"]);
    let (_, ignored) =
        check.items(paths.iter().map(|path| format!("./{path}"))).verdict().unwrap_or_default();
    ignored.iter().filter_map(|path| Some(path.strip_prefix("./")?.to_owned())).collect()
}
