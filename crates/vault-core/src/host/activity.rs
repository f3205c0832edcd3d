//! Which commit a folder is at, and when it was worked on.

use std::path::Path;

use jiff::Timestamp;

use super::git::git;
use super::git_command::Git;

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
