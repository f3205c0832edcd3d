//! The only code that touches the disk, git or the clock.

mod apply;
mod confine;
mod disk;
mod durable;
mod git;
mod journal;
mod lock;
mod open;
mod rollback;
#[cfg(test)]
mod tests;
mod undo;
mod walk;

use std::io;

pub use undo::{HistoryEntry, HistoryReport, Undo, Undone};

use crate::{Error, ErrorKind};

/// What went wrong, without the "(os error 13)" that means nothing to a reader.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let text = text.split(" (os error").next().unwrap_or_default();
    text.chars().take(1).flat_map(char::to_lowercase).chain(text.chars().skip(1)).collect()
}

fn io_error(action: &str, path: impl std::fmt::Display, error: &io::Error) -> Error {
    ErrorKind::Io.because(format!("cannot {action} `{path}`: {}", cause(error)))
}
