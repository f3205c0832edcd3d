//! `worktree new`, `list` and `complete`.

use vault_core::{Outcome, Result, ops};

use crate::Exit;
use crate::output::{ACCENT, FAINT, GOOD, PLAIN, Page, STRONG, WARNING, count, diagnostics, outcome};
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Make a folder beside the repository, on a branch of its own
    New(ops::WorktreeNew),
    /// List the worktrees, and how far each is ahead of the main branch
    List,
    /// Merge a worktree into the main branch and remove it, and show the findings that this adds
    Complete(ops::WorktreeComplete),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let mut vault = session.open([])?;
        match self {
            Self::New(request) => session.act(&mut vault, &request, write_created),
            Self::List => session.read(&vault, &ops::WorktreeList::default(), write_list),
            Self::Complete(request) => session.act(&mut vault, &request, write_completed),
        }
    }
}

fn write_created(page: &mut Page, done: &Outcome<ops::WorktreeCreated>) {
    let ops::WorktreeCreated { path, root, branch, .. } = &done.details;
    let mut facts = vec![("Path", path.clone()), ("Branch", branch.clone())];
    facts.extend((root != path).then(|| ("Vault", root.clone())));
    write_end(page, done, facts);
}

fn write_list(page: &mut Page, report: &ops::WorktreeReport) {
    let row = |worktree: &ops::WorktreeInfo| {
        let ahead = format!("{} ahead of {}", count(worktree.ahead, "commit"), report.main_branch);
        vec![
            (ACCENT, if worktree.current { "→" } else { "" }.into()),
            (PLAIN, worktree.path.clone()),
            (STRONG, worktree.branch.as_deref().unwrap_or("(no branch)").into()),
            (FAINT, if worktree.main { "main worktree".into() } else { ahead }),
            (WARNING, if worktree.missing { "folder is gone" } else { "" }.into()),
        ]
    };
    page.line(format!("Worktrees of {}:", report.repository));
    page.table("", &report.worktrees.iter().map(row).collect::<Vec<_>>());
}

fn write_completed(page: &mut Page, done: &Outcome<ops::WorktreeCompleted>) {
    let ops::WorktreeCompleted { path, branch, main_branch, commits, files, problems, removed, .. } =
        &done.details;
    outcome::write_diff(page, done.diff.as_deref().unwrap_or_default());
    let commit = |commit: &ops::WorktreeCommit| {
        vec![(FAINT, commit.id.chars().take(10).collect()), (PLAIN, commit.subject.clone())]
    };
    let file = |file: &ops::WorktreeFile| {
        let lines =
            file.lines_added.zip(file.lines_removed).map(|(added, removed)| format!("+{added} -{removed}"));
        vec![(PLAIN, file.path.clone()), (FAINT, lines.unwrap_or("binary".into()))]
    };
    let merge = if commits.is_empty() {
        format!("none, since {main_branch} has every commit of {branch}")
    } else {
        page.styled(STRONG, count(commits.len(), "commit")).end_line();
        page.table("  ", &commits.iter().map(commit).collect::<Vec<_>>());
        page.styled(STRONG, count(files.len(), "file")).end_line();
        page.table("  ", &files.iter().map(file).collect::<Vec<_>>());
        page.styled(STRONG, count(problems.len(), "added finding")).end_line();
        diagnostics::write_concise(page, problems);
        page.end_line();
        format!("{branch} → {main_branch}")
    };
    write_end(page, done, vec![("Merge", merge), (if *removed { "Remove" } else { "Keep" }, path.clone())]);
}

fn write_end<D>(page: &mut Page, done: &Outcome<D>, facts: Vec<(&str, String)>) {
    page.notices(&done.notices);
    let (style, verdict) = if done.dry_run { (ACCENT, "Dry run: ") } else { (GOOD, "Done: ") };
    page.styled(style, verdict).line(&done.title);
    let rows: Vec<_> =
        facts.into_iter().map(|(name, fact)| vec![(FAINT, name.into()), (PLAIN, fact)]).collect();
    page.table("  ", &rows);
}
