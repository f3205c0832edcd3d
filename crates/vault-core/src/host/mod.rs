//! The only code that touches the disk, git or the clock.

mod activity;
mod apply;
mod auto_commit;
mod commit;
mod confine;
mod disk;
mod durable;
mod git;
mod git_command;
mod journal;
mod lock;
mod open;
mod repository;
mod rollback;
#[cfg(test)]
mod tests;
mod undo;
mod walk;
mod worktree;

use std::io;

use crate::ops::catalogue::Entry;
use crate::{Error, ErrorKind};

pub(crate) mod api {
    pub use super::undo::{History, HistoryEntry, HistoryReport, Undo, Undone};
    pub use super::worktree::{
        WorktreeCommit, WorktreeComplete, WorktreeCompleted, WorktreeCreated, WorktreeFile, WorktreeInfo,
        WorktreeList, WorktreeNew, WorktreeReport,
    };
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::act::<api::Undo>().tool("undo", 260),
        Entry::read::<api::History>(),
        Entry::act::<api::WorktreeNew>().additive(),
        Entry::read::<api::WorktreeList>(),
        Entry::act::<api::WorktreeComplete>(),
    ]
}

/// What went wrong, without the "(os error 13)" that means nothing to a reader.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let text = text.split(" (os error").next().unwrap_or_default();
    text.chars().take(1).flat_map(char::to_lowercase).chain(text.chars().skip(1)).collect()
}

fn io_error(action: &str, path: impl std::fmt::Display, error: &io::Error) -> Error {
    ErrorKind::Io.because(format!("cannot {action} `{path}`: {}", cause(error)))
}
