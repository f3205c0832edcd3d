//! Which commit a folder is at, and when it was worked on.

use std::path::Path;
use std::process::Stdio;

use jiff::Timestamp;

use super::git::git;

/// What git prints; nothing without git, a repository or a commit.
fn printed(folder: &Path, arguments: &[&str]) -> String {
    let output = git(folder).args(arguments).stderr(Stdio::null()).output().ok();
    let output = output.filter(|output| output.status.success());
    output.and_then(|output| String::from_utf8(output.stdout).ok()).unwrap_or_default()
}

pub(super) fn head(folder: &Path) -> Option<String> {
    Some(printed(folder, &["rev-parse", "--verify", "HEAD"]).trim().to_owned()).filter(|id| !id.is_empty())
}

pub(super) fn times(folder: &Path, since: Timestamp) -> Vec<Timestamp> {
    let since = format!("--max-age={}", since.as_second().max(0));
    let times = printed(folder, &["log", "--no-color", "--format=%at", &since, "--", "."]);
    times.lines().filter_map(|seconds| Timestamp::from_second(seconds.parse().ok()?).ok()).collect()
}
