//! Commands that change notes.

mod archive;
mod fix;
mod mv;
mod property;
mod tasks;
mod write;

use std::slice;

use vault_core::{Result, ops};

use crate::Exit;
use crate::commands::Run;
use crate::flags::Writes;
use crate::output::outcome;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Apply safe fixes until none remain
    Fix(fix::Arguments),
    /// Move or rename a note, attachment or folder, and keep every link working
    Mv(mv::Arguments),
    /// Rename a heading, tag or property across the vault
    #[command(subcommand)]
    Rename(Rename),
    /// Set a property, or add to or remove from a list
    Set(property::Set),
    /// Remove a property
    Unset(property::Unset),
    /// Create a note, from the vault's template if it has one
    New(write::New),
    /// Add Markdown to a note or a section; a TEXT of `-` is read from standard input
    Append(Writes<ops::Append>),
    /// Replace exact text, a section or a block
    Replace(Writes<ops::Replace>),
    /// List checkboxes, or tick one
    Tasks(tasks::Arguments),
    /// Find or make today's note, and perhaps add to it
    Daily(Writes<ops::Daily>),
    /// Merge one note into another, and keep every link working
    Merge(Writes<ops::Merge>),
    /// Make a note of a section, and keep every link working
    Extract(Writes<ops::Extract>),
    /// Move a note or attachment to `.trash/`, unless a link reaches it
    Rm(Writes<ops::Remove>),
    /// Move a note to the archive, or sweep for stale notes and expired lines
    Archive(Writes<ops::Archive>),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Rename {
    /// Reword a heading, and every link to it
    Heading(Writes<ops::RenameHeading>),
    /// Rename a tag, and the tags nested under it, in every note
    Tag(Writes<ops::RenameTag>),
    /// Rename a property in every note
    Property(Writes<ops::RenameProperty>),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Fix(arguments) => arguments.run(session),
            Self::Mv(arguments) => arguments.run(session),
            Self::Rename(rename) => rename.run(session),
            Self::Set(arguments) => arguments.run(session),
            Self::Unset(arguments) => arguments.run(session),
            Self::New(arguments) => arguments.run(session),
            Self::Append(arguments) => write::append(session, arguments),
            Self::Replace(arguments) => write::replace(session, arguments),
            Self::Tasks(arguments) => arguments.run(session),
            Self::Daily(arguments) => write::daily(session, arguments),
            Self::Merge(arguments) => mv::merge(session, arguments),
            Self::Extract(arguments) => mv::extract(session, arguments),
            Self::Rm(arguments) => mv::remove(session, arguments),
            Self::Archive(arguments) => archive::run(session, arguments),
        }
    }
}

impl Rename {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Heading(mut rename) => {
                let mut vault = session.open_for_notes(slice::from_mut(&mut rename.request.note))?;
                rename.run(session, &mut vault, outcome::write)
            }
            Self::Tag(rename) => rename.run(session, &mut session.open([])?, outcome::write),
            Self::Property(rename) => rename.run(session, &mut session.open([])?, outcome::write),
        }
    }
}
