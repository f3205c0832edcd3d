//! An agent's memory.

mod consolidate;

use vault_core::{Change, Result, ops};

use super::change::text;
use super::flags::Writes;
use crate::Exit;
use crate::output::outcome;
use crate::session::{Session, Writing};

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

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let Self::Memory(verb) = self;
        match verb {
            Verb::Log(Writes { mut request, writing }) => {
                request.text = text(request.text)?;
                write(session, &request, writing)
            }
            Verb::Remember(Writes { mut request, writing }) => {
                request.text = text(request.text)?;
                write(session, &request, writing)
            }
            Verb::Consolidate(Writes { request, writing }) => {
                session.print(&session.change(&mut session.open([])?, &request, writing)?, consolidate::write)
            }
            Verb::Promote(Writes { request, writing }) => write(session, &request, writing),
            Verb::Obsolete(Writes { request, writing }) => write(session, &request, writing),
        }?;
        Ok(Exit::Fine)
    }
}

fn write(session: &Session, request: &impl Change, writing: Writing) -> Result<()> {
    session.print(&session.change(&mut session.open([])?, request, writing)?, outcome::write)
}
