//! Commands that find notes.

mod base;
mod model;
mod query;
mod ranked;

use vault_core::{Result, ops};

use crate::Exit;
use crate::commands::Run;
use crate::flags::Listed;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Find notes by their words, and with --model their meaning, best first
    Search(ranked::SearchArgs),
    /// List or count notes by their properties, tags, folder and links
    Query(query::Args),
    /// Run a view of an Obsidian base (`-` reads standard input)
    Base(base::Args),
    /// Find the notes that already say something like a text (`-` reads standard input)
    Similar(Listed<ops::Similar>),
    /// Download a model, to search by meaning too
    #[command(subcommand)]
    Model(model::Command),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Search(args) => ranked::search(session, args),
            Self::Query(args) => query::run(session, args),
            Self::Base(args) => base::run(session, args),
            Self::Similar(args) => ranked::similar(session, args),
            Self::Model(command) => model::run(session, command),
        }
    }
}
