//! No program that a repository names is run.

use std::os::unix::fs::PermissionsExt;

use super::{AT_ONCE, Repository, assert_says};

/// Writes a program that leaves a mark beside the repository, and returns its path.
fn program(repository: &Repository, path: &str) -> String {
    repository.0.write(
        path,
        format!("#!/bin/sh\ntouch '{}'\ncat\n", repository.0.root.with_file_name("ran").display()),
    );
    let place = repository.0.root.join(path);
    std::fs::set_permissions(&place, std::fs::Permissions::from_mode(0o755)).unwrap();
    place.to_str().unwrap().to_owned()
}

fn with_a_task(files: &[(&str, &str)], task: &[(&str, &str)]) -> Repository {
    let repository = Repository::new(&[&[AT_ONCE, ("a.md", "1\n2\n3\n4\n5\n")], files].concat());
    repository.git(&["worktree", "add", "-q", "-b", "task/t", "../vault--t"]);
    repository.commit("../vault--t", task);
    repository
}

#[test]
fn hooks_are_skipped_and_named() {
    let repository = with_a_task(&[], &[("b.md", "B\n")]);
    for hook in
        "pre-commit post-commit post-checkout post-merge post-index-change reference-transaction".split(' ')
    {
        program(&repository, &format!(".git/hooks/{hook}"));
    }
    repository.git(&["config", "core.fsmonitor", &program(&repository, ".git/monitor")]);
    let skipped = "vaultmd runs no git hook, so it skipped `pre-commit`";
    assert_says(&repository.notices(&["append", "a", "More"]), skipped);
    repository.json(&["worktree", "new", "u"]);
    assert_eq!(repository.notices(&["worktree", "complete", "t"]), skipped);
    assert!(!repository.has("../ran"));
    repository.git(&["commit", "-q", "--allow-empty", "-m", "Git itself does run them"]);
    assert!(repository.has("../ran"));
}

#[test]
fn a_file_that_needs_a_filter_is_refused() {
    let files = [(".gitattributes", "secret* filter=crypt\n"), ("secret.md", "S\n")];
    let repository = with_a_task(&files, &[("secret too.md", "T\n")]);
    for key in ["filter.crypt.clean", "filter.crypt.smudge"] {
        repository.git(&["config", key, &program(&repository, ".git/crypt")]);
    }
    repository.git(&["config", "filter.crypt.required", "true"]);
    // Git must now read the file to know that it has not changed.
    repository.0.write("secret.md", "S\n");
    assert_says(&repository.notices(&["append", "a", "More"]), "committed 1 file");
    let needs = "must pass through the git filter `crypt`";
    assert_says(
        &repository.notices(&["append", "secret.md", "More"]),
        &format!("not committed: `secret.md` {needs}"),
    );
    assert_eq!(repository.commits(), 2);
    repository.refuses(&["worktree", "new", "u"], needs);
    repository.refuses(&["worktree", "complete", "t"], needs);

    std::fs::remove_file(repository.0.root.join("../vault--t/secret too.md")).unwrap();
    repository.git(&["-C", "../vault--t", "update-ref", "HEAD", "HEAD~"]);
    repository.git(&["-C", "../vault--t", "read-tree", "HEAD"]);
    assert_eq!(repository.json(&["worktree", "complete", "t"])["removed"], true);
    assert!(!repository.has("../ran"));
}

#[test]
fn a_signature_is_neither_made_nor_silently_left_out() {
    let repository = with_a_task(&[], &[("b.md", "B\n")]);
    repository.git(&["config", "gpg.program", &program(&repository, ".git/sign")]);
    repository.git(&["config", "commit.gpgSign", "true"]);
    assert_says(&repository.notices(&["append", "a", "More"]), "not committed: `commit.gpgSign`");
    repository.refuses(&["worktree", "complete", "t"], "git.allow_unsigned");

    repository.0.write("vaultmd.yaml", "git: {commit: at-once, allow_unsigned: true}\n");
    assert_says(&repository.notices(&["append", "a", "More"]), "committed 1 file");
    repository.git(&["config", "merge.verifySignatures", "true"]);
    repository.refuses(&["worktree", "complete", "t"], "checks no signature");
    assert!(!repository.has("../ran"));
}

#[test]
fn a_file_that_needs_a_merge_driver_is_a_conflict() {
    let repository = with_a_task(&[(".gitattributes", "a.md merge=own\n")], &[("a.md", "one\n2\n3\n4\n5\n")]);
    repository.commit(".", &[("a.md", "1\n2\n3\n4\nfive\n")]);
    repository.git(&["config", "merge.own.driver", &program(&repository, ".git/driver")]);
    repository.refuses(&["worktree", "complete", "t"], "conflicts with `main` in `a.md`");
    assert!(!repository.has("../ran"));

    repository.git(&["config", "--unset", "merge.own.driver"]);
    repository.json(&["worktree", "complete", "t"]);
    assert_eq!(repository.0.read("a.md"), "one\n2\n3\n4\nfive\n");
}
