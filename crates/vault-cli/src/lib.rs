//! The `vaultmd` command, as a function, so that the Python package can ship it too. It is no public interface.

mod args;
mod commands;
mod dispatch;
mod flags;
mod input;
mod model;
mod output;
mod session;

use std::ffi::OsString;

use vault_core::{Error, ErrorKind};

use crate::commands::Job;
#[doc(hidden)]
pub use crate::model::NamedModel;
use crate::output::Page;
use crate::session::Session;

/// How a command that could run has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Fine = 0,
    /// There is an error-level finding.
    Findings = 1,
    /// A TARS script was given arguments that make no sense, and has said so.
    Misused = 2,
    /// A TARS script found its workspace missing or unfit, and has said so.
    Unfit = 3,
}

const COULD_NOT_RUN: u8 = 2;

impl Exit {
    fn failing_if(has_errors: bool) -> Self {
        if has_errors { Self::Findings } else { Self::Fine }
    }
}

/// Runs a command line, whose first item is the program's name, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run_command(arguments.into_iter().map(Into::into).collect(), false)
}

/// Runs this process's own command line. It leaves memory to the system to free, so exit afterwards.
pub fn main() -> std::process::ExitCode {
    run_command(std::env::args_os().collect(), true).into()
}

fn run_command(arguments: Vec<OsString>, ends_process: bool) -> u8 {
    let wants_json =
        arguments.iter().take_while(|argument| *argument != "--").any(|argument| argument == "--json");
    let run = |(job, session): (Job, Session)| {
        let session = Session { ends_process, ..session };
        let exit = job(&session);
        Page::new().notices(&session.model().map(NamedModel::take_notices).unwrap_or_default()).eprint();
        exit
    };
    let error = match args::parse(&arguments).map(run) {
        Ok(Ok(exit)) => return exit as u8,
        Ok(Err(error)) => {
            Page::new().styled(output::ERROR, "error: ").message(&error.to_string()).eprint();
            error
        }
        Err(usage) => {
            drop(usage.print());
            if !usage.use_stderr() {
                return Exit::Fine as u8;
            }
            let message = usage.to_string();
            ErrorKind::InvalidArgument
                .because(message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: "))
        }
    };
    if wants_json {
        drop(output::print_json(&error_json(&error)));
    }
    COULD_NOT_RUN
}

fn error_json(error: &Error) -> serde_json::Value {
    serde_json::json!({"error": {"code": error.code(), "message": error.to_string()}})
}
