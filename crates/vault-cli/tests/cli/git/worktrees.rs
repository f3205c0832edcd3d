//! `worktree new`, `list` and `complete`.

use serde_json::json;

use super::{Repository, assert_says};
use crate::common::TestVault;

const TASK: &str = "../vault--tidy";
const COMPLETE: &[&str] = &["worktree", "complete", "tidy"];
const NOTES: [(&str, &str); 4] =
    [("a.md", "[[b]]\n"), ("b.md", "[[a]]\n"), ("old.md", "[[Nowhere]]\n"), (".gitignore", "*.png\n")];

fn with_a_task(changes: &[(&str, &str)]) -> Repository {
    let repository = Repository::new(&NOTES);
    repository.json(&["worktree", "new", "tidy"]);
    repository.commit(TASK, changes);
    repository
}

#[test]
fn a_task_from_start_to_end() {
    let repository = Repository::new(&NOTES);
    let mut transcript = String::new();
    let mut show = |folder: &str, line: &str| {
        let before = repository.state();
        let mut shown = repository.run_in(folder, &line.split(' ').collect::<Vec<_>>()).stdout;
        assert!(!line.ends_with("--dry-run") || repository.state() == before);
        for id in repository.git(&["log", "--all", "--abbrev=10", "--format=%h"]).lines() {
            shown = shown.replace(id, "ID");
        }
        transcript += &format!("$ vaultmd {line}\n{shown}\n");
    };
    show(".", "worktree new tidy --dry-run");
    show(".", "worktree new tidy");
    // Each side is sound alone; the merge breaks the new note's link.
    repository.git(&["-C", TASK, "mv", "old.md", "moved.md"]);
    repository.commit(TASK, &[("c.md", "[[a]] [[b]]\n")]);
    repository.git(&["mv", "b.md", "d.md"]);
    repository.commit(".", &[("a.md", "[[d]]\n")]);
    show(TASK, "worktree list");
    show(".", "worktree complete tidy --dry-run");
    repository
        .refuses(&["worktree", "complete", "tidy", "--strict"], "`c.md` would break the rule broken-link");
    show(TASK, "worktree complete");
    insta::assert_snapshot!(transcript);

    assert_eq!(repository.git(&["rev-parse", "HEAD^2"]), repository.git(&["rev-parse", "task/tidy"]));
    assert_eq!(repository.git(&["show", "-s", "--format=%s"]), "Merge branch 'task/tidy'");
    assert!(repository.has("c.md") && !repository.has("old.md") && !repository.has(TASK));
    assert_eq!(repository.status(), "");
}

#[test]
fn a_merge_is_never_a_fast_forward_and_spares_other_work() {
    let repository = with_a_task(&[("b.md", "[[a]] ![[photo.png]]\n")]);
    repository.0.write("photo.png", "");
    repository.0.write("old.md", "Staged\n");
    repository.git(&["add", "old.md"]);
    repository.0.write("b.md", "[[a]]\n");
    let done = repository.json(&["worktree", "complete", TASK]);
    assert_eq!(done["merge"], repository.git(&["rev-parse", "HEAD"]));
    assert_eq!((&done["changed"], &done["problems"]), (&json!(["b.md"]), &json!([])));
    assert_eq!((repository.commits(), repository.status().as_str()), (3, "M  old.md"));
}

#[test]
fn new_refuses_what_is_taken() {
    let repository = with_a_task(&[("c.md", "")]);
    let refuses = |task, words| repository.refuses(&["worktree", "new", "--", task], words);
    refuses("tidy", "a worktree already exists at `TMP/vault--tidy`");
    repository.0.write("../vault--mine/keep.md", "");
    refuses("mine", "`TMP/vault--mine` already exists but is not a worktree");
    repository.git(&["worktree", "add", "-q", "-b", "task/far", "../vault-elsewhere"]);
    refuses("far", "the branch `task/far` is already checked out in `TMP/vault-elsewhere`");
    for task in ["", "../up", "a b", "-f", "a..b", "x.lock", "@{-1}"] {
        refuses(task, "cannot name a branch and a folder");
    }
    Repository::new(&[]).refuses(&["worktree", "new", "t"], "make a first commit");
    for command in [&["worktree", "new", "t"][..], &["worktree", "list"], COMPLETE] {
        assert_says(&TestVault::new(NOTES).run(command).stderr, "is not in a git repository");
    }
}

#[test]
fn an_earlier_branch_is_resumed_or_started_afresh() {
    let repository = with_a_task(&[("c.md", "")]);
    repository.git(&["worktree", "remove", TASK]);
    assert_says(&repository.notices(&["worktree", "new", "tidy"]), "has 1 commit that `main` lacks");
    repository.json(COMPLETE);
    assert!(repository.has("c.md"));
    assert_eq!(repository.notices(&["worktree", "new", "tidy"]), "");
    assert_eq!(repository.git(&["rev-parse", "task/tidy"]), repository.git(&["rev-parse", "main"]));
    let done = repository.json(COMPLETE);
    assert_eq!((&done["merge"], &done["removed"], repository.commits()), (&json!(null), &json!(true), 3));
}

#[test]
fn complete_refuses_and_leaves_everything_as_it_was() {
    let repository =
        with_a_task(&[("a.md", "Task\n"), ("b.md", "Task\n"), (".gitignore", ""), ("p.png", "Task")]);
    repository.refuses(&["worktree", "complete"], "name the one to complete: `tidy`");
    repository.refuses(&["worktree", "complete", "main"], "is the main worktree");
    repository.refuses(&["worktree", "complete", "tidi"], "did you mean `tidy`?");

    repository.git(&["config", "status.showUntrackedFiles", "no"]);
    repository.0.write("../vault--tidy/draft.md", "");
    repository.refuses(COMPLETE, "has uncommitted changes (`draft.md`)");
    repository.commit(TASK, &[]);

    repository.0.write("b.md", "Unsaved\n");
    repository.0.write("p.png", "Ignored here");
    repository.refuses(COMPLETE, "would overwrite uncommitted work in `TMP/vault` (`b.md`, `p.png`)");

    repository.commit(".", &[("a.md", "Main\n")]);
    repository
        .refuses(COMPLETE, "`task/tidy` conflicts with `main` in `a.md`, `b.md`, so nothing was changed");
    repository.refuses(&[COMPLETE, &["--dry-run"]].concat(), "conflicts");
    assert!(!repository.has(".git/MERGE_HEAD") && repository.has("../vault--tidy/draft.md"));

    repository.try_git(&["-C", TASK, "merge", "main"]);
    repository.refuses(COMPLETE, "a merge is in progress");
}

#[test]
fn a_branch_that_cannot_move_takes_its_files_back() {
    let repository = with_a_task(&[("c.md", ""), ("a.md", "Task\n")]);
    repository.0.write(".git/refs/heads/main.lock", "");
    repository.refuses(COMPLETE, "nothing was changed");
}

#[test]
fn ignored_files_keep_a_worktree_but_our_journal_does_not() {
    let repository = with_a_task(&[("c.md", "")]);
    repository.json_in(TASK, &["append", "c", "More"]);
    repository.commit(TASK, &[("only here.png", "")]);
    assert_says(
        &repository.notices(COMPLETE),
        "is kept, since it holds files that git ignores (`only here.png`)",
    );
    assert!(repository.has("c.md"));
    std::fs::remove_file(repository.0.root.join(TASK).join("only here.png")).unwrap();
    assert_eq!(repository.json(COMPLETE)["removed"], true);
    assert!(!repository.has(TASK));
}

#[test]
fn the_main_worktree_stays_on_its_branch_and_a_lost_folder_is_no_obstacle() {
    let repository = with_a_task(&[("c.md", "")]);
    repository.git(&["switch", "-q", "-c", "other"]);
    std::fs::remove_dir_all(repository.0.root.join(TASK)).unwrap();
    let listed = json!({
        "path": "TMP/vault--tidy", "branch": "task/tidy", "task": "tidy",
        "main": false, "current": false, "missing": true, "ahead": 1,
    });
    assert_eq!(repository.json(&["worktree", "list"])["worktrees"][1], listed);
    assert_eq!(repository.notices(COMPLETE), "`main` is checked out nowhere, so no folder shows the merge");
    assert_eq!(
        (repository.git(&["branch", "--show-current"]), repository.status()),
        ("other".into(), "".into())
    );
    assert_says(&repository.git(&["ls-tree", "main"]), "c.md");
}

#[test]
fn a_vault_below_the_root_with_a_prefix_and_another_main_branch() {
    let repository = Repository::new(&[
        ("kb/vaultmd.yaml", ""),
        ("kb/.eidos-config.yaml", "git_prefix: kb\n"),
        ("kb/a.md", ""),
    ]);
    repository.git(&["branch", "-m", "trunk"]);
    let made = repository.json_in("kb", &["worktree", "new", "tidy"]);
    assert_eq!(
        [&made["branch"], &made["main_branch"], &made["root"]],
        ["kb/task/tidy", "trunk", "TMP/vault--tidy/kb"]
    );
    repository.commit(TASK, &[("kb/a.md", "[[Gone]]\n"), ("code.md", "[[Not in the vault]]\n")]);
    let done = repository.json_in("kb", COMPLETE);
    assert_eq!(done["changed"], json!(["../code.md", "a.md"]));
    assert_eq!(
        (done["problems"].as_array().unwrap().len(), &done["problems"][0]["path"]),
        (1, &json!("a.md"))
    );

    repository.0.write("kb/vaultmd.yaml", "git: {branch_prefix: me/}\n");
    assert_eq!(repository.json_in("kb", &["worktree", "new", "t"])["branch"], "me/task/t");
    repository.0.write("kb/vaultmd.yaml", "git: {main_branch: --all}\n");
    assert_says(&repository.run_in("kb", &["worktree", "list"]).stderr, "there is no such branch");
}

#[test]
fn a_merge_that_breaks_the_settings_says_so() {
    let repository = with_a_task(&[("vaultmd.yaml", "layuot: plain\n")]);
    assert_says(&repository.notices(&[COMPLETE, &["--dry-run"]].concat()), "unknown key `layuot`");
    repository.refuses(&[COMPLETE, &["--strict"]].concat(), "cannot be checked");
}

#[test]
fn tasks_may_be_completed_at_the_same_time() {
    let (repository, tasks) = (Repository::new(&NOTES), ["x", "y", "z"]);
    for task in tasks {
        repository.json(&["worktree", "new", task]);
        repository.commit(&format!("../vault--{task}"), &[(&format!("{task}.md"), task)]);
    }
    std::thread::scope(|scope| {
        for task in tasks {
            let repository = &repository;
            scope.spawn(move || repository.json_in(&format!("../vault--{task}"), &["worktree", "complete"]));
        }
    });
    assert_eq!((repository.commits(), repository.status().as_str()), (7, ""));
}

#[test]
fn an_old_finding_about_a_moved_note_is_not_an_added_one() {
    let repository = Repository::new(&[("a.md", "[[b#Gone]]\n"), ("b.md", "[[a]]\n")]);
    repository.json(&["worktree", "new", "move"]);
    repository.json_in("../vault--move", &["mv", "b.md", "in/c.md"]);
    repository.commit("../vault--move", &[]);
    let done = repository.json(&["worktree", "complete", "move", "--strict"]);
    assert_eq!(done["problems"], json!([]));
}
