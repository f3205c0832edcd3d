//! Commands that analyse the links between notes.

use vault_core::{Result, ops};

use crate::Exit;
use crate::output;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Analyse the links between notes, or export them
    #[command(subcommand)]
    Graph(Analysis),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Analysis {
    /// Print the whole graph
    Export,
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let Self::Graph(Analysis::Export) = self;
        output::print_json(&session.run(&session.open([])?, &ops::GraphExport::default())?)?;
        Ok(Exit::Fine)
    }
}
