//! Commands that an agent's host runs.

use vault_core::Result;

use crate::Exit;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {}

impl Command {
    pub(super) fn run(self, _session: &Session) -> Result<Exit> {
        match self {}
    }
}
