//! The commit of a change's files.

use vault_core::{Plan, Vault};

use super::{AT_ONCE, Repository, assert_says};
use crate::common::TestVault;

const ON_CLOSE: (&str, &str) = ("vaultmd.yaml", "git: {commit: on-close}\n");
const NOTES: [(&str, &str); 4] = [AT_ONCE, ("a.md", "[[b]]\n"), ("b.md", "B\n"), ("c.md", "C\n")];

#[test]
fn nothing_is_committed_unless_asked_for() {
    let repository = Repository::new(&NOTES[1..]);
    assert_eq!(repository.notices(&["append", "b", "More"]), "");
    assert_eq!((repository.commits(), repository.status().as_str()), (1, " M b.md"));
}

#[test]
fn only_the_changed_files_are_committed_and_none_is_pushed() {
    let repository = Repository::new(&NOTES);
    repository.git(&["clone", "-q", "--bare", ".", "../remote"]);
    repository.git(&["remote", "add", "origin", "../remote"]);
    repository.git(&["push", "-q", "-u", "origin", "main"]);
    repository.0.write("c.md", "Staged\n");
    repository.git(&["add", "c.md"]);
    repository.0.write("c.md", "Unstaged\n");
    repository.0.write("loose.md", "");

    let before = repository.state();
    repository.json(&["mv", "b.md", "d.md", "--dry-run"]);
    assert_eq!(repository.state(), before);

    let done = repository.json(&["mv", "b.md", "d.md"]);
    let id = repository.git(&["rev-parse", "--short=10", "HEAD"]);
    assert_eq!(done["notices"], serde_json::json!([format!("committed 3 files as {id}")]));
    assert_eq!(repository.latest(), format!("{}\nM a.md\nD b.md\nA d.md", done["title"].as_str().unwrap()));
    assert_eq!(repository.git(&["show", "-s", "--format=%an %at"]), "Test 1939291200");
    assert_eq!(repository.status(), "MM c.md\n?? loose.md");
    assert_eq!(repository.git(&["show", ":c.md"]), "Staged");
    assert_eq!(repository.git(&["-C", "../remote", "rev-list", "--count", "main"]), "1");
}

#[test]
fn an_undo_is_a_commit_of_its_own() {
    let repository = Repository::new(&NOTES);
    repository.json(&["mv", "b.md", "in/d.md"]);
    assert_says(&repository.notices(&["undo"]), "committed 3 files");
    assert!(repository.latest().starts_with("undo: "));
    assert_eq!(
        (repository.commits(), repository.git(&["diff", "HEAD~2"]), repository.status()),
        (3, "".into(), "".into())
    );

    repository.json(&["mv", "b.md", "d.md"]);
    repository.0.write("a.md", "Edited since\n");
    repository.json(&["undo", "--keep-edits"]);
    assert_eq!(repository.status(), " M a.md");
}

#[test]
fn a_moved_folder_brings_its_files_but_not_the_ignored_ones() {
    let files = [
        AT_ONCE,
        (".gitignore", "*.tmp\nprivate/\n"),
        ("old/a.md", "A\n"),
        ("old/in/b.png", "B"),
        ("old/gone.md", ""),
    ];
    let repository = Repository::new(&files);
    repository.0.write("old/x.tmp", "");
    std::fs::remove_file(repository.0.root.join("old/gone.md")).unwrap();
    assert_says(&repository.notices(&["mv", "old", "new"]), "as ignored by git: `new/x.tmp`");
    assert_says(&repository.latest(), "\nA new/a.md\nA new/in/b.png\nD old/a.md\nD old/in/b.png");
    assert_eq!(repository.status(), " D old/gone.md");

    assert_eq!(
        repository.notices(&["new", "private/p.md"]),
        "left out of the commit, as ignored by git: `private/p.md`"
    );
    repository.git(&["update-index", "--skip-worktree", "new/a.md"]);
    assert_says(&repository.notices(&["append", "new/a.md", "Mine"]), "ignored by git: `new/a.md`");
    assert_eq!(repository.commits(), 2);

    // A file that is tracked is not ignored, whatever the patterns say.
    repository.git(&["add", "-f", "private/p.md"]);
    repository.commit(".", &[]);
    assert_says(&repository.notices(&["append", "private/p.md", "More"]), "committed 1 file");
}

#[cfg(unix)]
#[test]
fn a_name_is_never_an_option_or_a_pattern() {
    let names = ["--all.md", "*.md", ":(glob)*.md", ":!b.md", "[ab].md", "tab\there é.md"];
    let repository = Repository::new(&[&NOTES[..], &[(".gitignore", "b.md\n")]].concat());
    repository.0.write("a.md", "Not to be committed\n");
    for name in names {
        repository.0.write(name, "Text\n");
        assert_says(&repository.notices(&["append", &format!("./{name}"), "More"]), "committed 1 file");
        assert_eq!(repository.git(&["show", "--format=", "--name-only", "-z"]), format!("{name}\0"));
    }
    assert_eq!(repository.status(), " M a.md");
}

#[cfg(unix)]
#[test]
fn an_edit_through_a_link_commits_its_target() {
    let repository = Repository::new(&NOTES);
    std::os::unix::fs::symlink("b.md", repository.0.root.join("link.md")).unwrap();
    repository.json(&["append", "link.md", "More"]);
    assert!(repository.latest().ends_with("\nM b.md"));
    assert_eq!(repository.status(), "?? link.md");
}

#[test]
fn a_vault_may_be_below_the_root_or_hold_another_repository() {
    let repository =
        Repository::new(&[("my notes/vaultmd.yaml", AT_ONCE.1), ("my notes/a.md", "A\n"), ("a.md", "")]);
    repository.0.write("a.md", "Outside\n");
    repository.json_in("my notes", &["append", "a.md", "More"]);
    assert!(repository.latest().ends_with("\nM my notes/a.md"));
    assert_eq!(repository.status(), " M a.md");

    repository.git(&["init", "-q", "my notes/inner"]);
    let done = repository.json_in("my notes", &["new", "inner/n.md"]);
    assert_eq!(done["notices"][0], "left out of the commit, as in another repository: `inner/n.md`");
    assert_eq!(repository.commits(), 2);
}

#[test]
fn the_first_commit_of_a_repository_can_be_ours() {
    let repository = Repository::new(&[]);
    repository.0.write(AT_ONCE.0, AT_ONCE.1);
    repository.git(&["add", "."]);
    repository.json(&["new", "first.md"]);
    assert!(repository.latest().ends_with("\nA first.md"));
    assert_eq!(repository.status(), "A  vaultmd.yaml");
}

#[test]
fn a_staged_version_that_the_commit_replaces_can_be_found() {
    let repository = Repository::new(&NOTES);
    repository.0.write("b.md", "Only staged\n");
    repository.git(&["add", "b.md"]);
    repository.0.write("b.md", "On disk\n");
    let notices = repository.notices(&["append", "b", "More"]);
    let blob = notices.split("`git show ").nth(1).unwrap().split('`').next().unwrap();
    assert_eq!(repository.git(&["show", blob]), "Only staged");
}

#[test]
fn a_failure_of_git_is_a_notice_and_leaves_git_as_it_was() {
    let conflict = |repository: &Repository| {
        repository.git(&["switch", "-q", "-c", "side"]);
        repository.commit(".", &[("c.md", "Side\n")]);
        repository.git(&["switch", "-q", "main"]);
        repository.commit(".", &[("c.md", "Main\n")]);
        assert_eq!(repository.try_git(&["merge", "side"]).status, 1);
    };
    type Upset<'u> = &'u dyn Fn(&Repository);
    let cases: [(Upset<'_>, &str); 5] = [
        (&conflict, "a merge is in progress"),
        (&|repository| drop(repository.git(&["switch", "-q", "--detach"])), "no branch is checked out"),
        (&|repository| repository.0.write(".git/index.lock", ""), "index.lock"),
        (&|repository| repository.0.write(".git/refs/heads/main.lock", ""), "main.lock"),
        (&|repository| drop(repository.git(&["config", "user.name", ""])), "empty ident name"),
    ];
    for (upset, words) in cases {
        let repository = Repository::new(&NOTES);
        upset(&repository);
        let state = || [repository.git(&["rev-parse", "HEAD"]), repository.git(&["ls-files", "--stage"])];
        let before = state();
        let notices = repository.notices(&["mv", "b.md", "d.md"]);
        assert!(notices.starts_with("not committed: ") && notices.contains(words), "{notices}");
        assert_eq!((state(), repository.0.read("a.md").as_str()), (before, "[[d]]\n"), "{words}");
    }

    let repository = Repository::new(&NOTES);
    for (variable, words) in [("PATH", "cannot run `git`"), ("GIT_INDEX_FILE", "started by a git hook")] {
        let run = repository.finish(repository.0.command(&["append", "b", "More"]).env(variable, "nowhere"));
        assert!(run.status == 0 && run.stdout.contains(words), "{run:?}");
    }
    let run = TestVault::new(NOTES).run(&["append", "b", "More"]);
    assert!(
        run.status == 0 && run.stdout.contains("not committed: `ROOT` is not in a git repository"),
        "{run:?}"
    );
}

#[test]
fn concurrent_writers_each_get_a_commit() {
    let repository = Repository::new(&NOTES);
    std::thread::scope(|scope| {
        for number in 0..6 {
            let repository = &repository;
            scope.spawn(move || {
                assert_says(&repository.notices(&["new", &format!("{number}.md")]), "committed 1 file")
            });
        }
    });
    assert_eq!((repository.commits(), repository.status().as_str()), (7, ""));
}

#[test]
fn changes_gather_until_a_work_log_closes() {
    let repository = Repository::new(&[&NOTES[1..], &[ON_CLOSE, ("ztlctl.toml", "")]].concat());
    let close = || {
        let mut plan = Plan::default();
        (plan.title, plan.closes_work_log) = ("close LOG-0001".into(), true);
        Vault::open(&repository.0.root).unwrap().apply(&plan).unwrap().notices.join("\n")
    };
    repository.git(&["config", "commit.gpgSign", "false"]);
    repository.0.write("c.md", "My own edit\n");
    for command in [
        &["new", "n.md"][..],
        &["mv", "b.md", "d.md"],
        &["mv", "n.md", "m.md"],
        &["append", "c", "x"],
        &["undo"],
    ] {
        assert_eq!(repository.notices(command), "");
    }
    assert_eq!((repository.commits(), repository.git(&["diff", "--cached"]).as_str()), (1, ""));

    repository.git(&["switch", "-q", "--detach"]);
    assert_eq!(close(), "not committed: no branch is checked out; the next close tries again");
    repository.git(&["switch", "-q", "main"]);
    assert_says(&close(), "committed 4 files");
    assert_eq!(
        repository.latest(),
        "close LOG-0001 (2 created, 1 updated, 1 removed)\nM a.md\nD b.md\nA d.md\nA m.md"
    );
    assert_eq!((close(), repository.status()), ("".into(), " M c.md".into()));

    // The undo of a change that has been committed waits for the next close.
    repository.json(&["undo"]);
    close();
    assert!(repository.latest().ends_with("\nD m.md\nA n.md"));

    repository.0.write(".vaultmd/journal/uncommitted.json", r#"{"version": 2}"#);
    assert_says(&repository.notices(&["append", "c", "x"]), "format version 2");
}

#[test]
fn a_vault_without_work_logs_is_told_that_none_will_close() {
    let repository = Repository::new(&[ON_CLOSE, ("b.md", "B\n")]);
    assert_says(&repository.notices(&["append", "b", "More"]), "use `at-once`");
}

#[test]
fn session_close_commits_the_work_and_the_links_that_it_adds() {
    let old = "---\nid: ztl_00000001\ntype: note\nstatus: draft\ntitle: Peas like cool soil\n---\n";
    let repository = Repository::new(&[ON_CLOSE, ("ztlctl.toml", ""), ("notes/old.md", old)]);
    repository.0.write("mine.txt", "");
    for command in [
        &["session", "start", "peas"][..],
        &["ztlctl", "create", "task", "Sow peas"],
        &["session", "log", "Bought seed"],
        &["session", "close", "--dry-run"],
    ] {
        assert_eq!(repository.notices(command), "");
    }
    assert_eq!(repository.commits(), 1);

    assert_says(&repository.notices(&["session", "close"]), "committed 3 files");
    assert_eq!(
        repository.latest(),
        "close LOG-0001: peas (2 created, 1 updated)\nM notes/old.md\nA ops/tasks/TASK-0001.md\nA work-logs/LOG-0001.md"
    );
    assert_says(&repository.git(&["show", "HEAD:work-logs/LOG-0001.md"]), "status: closed");
    assert_eq!((repository.commits(), repository.status().as_str()), (2, "?? mine.txt"));
}

#[test]
fn what_git_ignored_is_not_committed_from_the_archive_or_the_trash() {
    let repository = Repository::new(&[AT_ONCE, (".gitignore", "/private/\n"), ("a.md", "A\n")]);
    for name in ["b", "c", "d"] {
        repository.0.write(&format!("private/{name}.md"), "# H\nPrivate\n");
    }
    for command in
        [&["archive", "b"][..], &["rm", "c"], &["extract", "d", "--heading", "H", "--to", "open/e"]]
    {
        assert_eq!(repository.0.run(command).status, 0, "{command:?}");
        assert_eq!((repository.commits(), repository.status().as_str()), (1, ""), "{command:?}");
    }
    assert_eq!(repository.0.json(&["merge", "d", "a"])["error"]["code"], "refused");
}
