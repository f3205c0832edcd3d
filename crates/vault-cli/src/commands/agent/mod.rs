//! Commands that an agent's host runs.

mod hook;
mod mcp;

use vault_core::Result;

use crate::Exit;
use crate::commands::Run;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Serve the vault to an agent, by the Model Context Protocol on stdio
    Mcp(mcp::Args),
    /// Check the note that an agent has just written, given the event on stdin
    Hook(hook::Args),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Mcp(args) => mcp::run(session, args)?,
            Self::Hook(args) => hook::run(session, &args),
        }
        Ok(Exit::Fine)
    }
}
