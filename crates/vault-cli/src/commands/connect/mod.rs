//! Commands that find the links that notes are missing, and add them.

mod contradictions;
mod suggest;

use vault_core::{Result, ops};

use crate::Exit;
use crate::commands::Run;
use crate::flags::Listed;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Rank the links that a note is missing, or the notes that most need links
    Suggest(suggest::Args),
    /// Find where a note's name or alias is written without a link
    Mentions(Listed<ops::Mentions>),
    /// Find pairs of notes that may contradict each other, or record that two do
    Contradictions(contradictions::Args),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Suggest(args) => suggest::run(session, args),
            Self::Mentions(args) => suggest::mentions(session, args),
            Self::Contradictions(args) => contradictions::run(session, args),
        }
    }
}
