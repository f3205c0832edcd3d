//! An agent's memory.

mod consolidate;

use vault_core::{Result, ops};

use crate::commands::Run;
use crate::flags::Writes;
use crate::output::outcome;
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Keep an agent's memory: log, remember, consolidate
    #[command(subcommand)]
    Memory(Verb),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Verb {
    /// Add an entry to today's log; a TEXT of `-` is read from standard input
    Log(Writes<ops::MemoryLog>),
    /// Log something that must not be lost, under a new key; a TEXT of `-` is read from standard input
    Remember(Writes<ops::MemoryRemember>),
    /// Archive the log, tend the keys and the summary, and list what is left to decide
    Consolidate(Writes<ops::MemoryConsolidate>),
    /// Write a key's entry, or a mistake's lesson, into the note that will keep it
    Promote(Writes<ops::MemoryPromote>),
    /// Mark a key as no longer true
    Obsolete(Writes<ops::MemoryObsolete>),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        let Self::Memory(verb) = self;
        let open = || session.open([]);
        match verb {
            Verb::Log(mut log) => {
                log.request.text = input::lines(log.request.text)?;
                log.run(session, &mut open()?, outcome::write)
            }
            Verb::Remember(mut remember) => {
                remember.request.text = input::lines(remember.request.text)?;
                remember.run(session, &mut open()?, outcome::write)
            }
            Verb::Consolidate(change) => change.run(session, &mut open()?, consolidate::write),
            Verb::Promote(change) => change.run(session, &mut open()?, outcome::write),
            Verb::Obsolete(change) => change.run(session, &mut open()?, outcome::write),
        }
    }
}
