//! Commands on the journal and on git.

mod history;
mod worktree;

use vault_core::{Result, ops};

use crate::Exit;
use crate::commands::Run;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Take back the latest change, or roll back an interrupted one
    #[group(skip)]
    Undo {
        /// The vault's folder
        #[arg(value_name = "DIR")]
        folder: Option<String>,
        #[command(flatten)]
        request: ops::Undo,
    },
    /// List the changes that can be undone
    History(history::Arguments),
    /// Work on a task in a git worktree of its own, and merge it back
    #[command(subcommand)]
    Worktree(worktree::Command),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Undo { folder, request } => history::undo(session, folder.as_deref(), &request),
            Self::History(arguments) => arguments.run(session),
            Self::Worktree(command) => command.run(session),
        }
    }
}
