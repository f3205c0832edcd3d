//! Commands that change notes, and take changes back.

mod archive;
mod fix;
mod history;
mod mv;
mod property;
mod worktree;
mod write;

use vault_core::{Result, Vault, ops};
pub(super) use write::text;

use super::flags::Writes;
use crate::Exit;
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
    /// Add lines to a note; a TEXT of `-` is read from standard input
    Append(Writes<ops::Append>),
    /// Move a note to the archive, or sweep for stale notes and expired lines
    Archive(Writes<ops::Archive>),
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

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Rename {
    /// Reword a heading, and every link to it
    Heading(Writes<ops::RenameHeading>),
    /// Rename a tag, and the tags nested under it, in every note
    Tag(Writes<ops::RenameTag>),
    /// Rename a property in every note
    Property(Writes<ops::RenameProperty>),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Fix(arguments) => arguments.run(session),
            Self::Mv(arguments) => arguments.run(session),
            Self::Rename(rename) => rename.run(session),
            Self::Set(arguments) => arguments.run(session),
            Self::Unset(arguments) => arguments.run(session),
            Self::New(arguments) => arguments.run(session),
            Self::Append(arguments) => write::append(session, arguments),
            Self::Archive(arguments) => archive::run(session, arguments),
            Self::Undo { folder, request } => history::undo(session, folder.as_deref(), &request),
            Self::History(arguments) => arguments.run(session),
            Self::Worktree(command) => command.run(session),
        }?;
        Ok(Exit::Fine)
    }
}

/// Like [`Session::open`], but a folder here that has a note's name is not taken for the vault's root.
fn open_for_notes<'a>(session: &Session, notes: impl IntoIterator<Item = &'a mut String>) -> Result<Vault> {
    let notes: Vec<_> = notes.into_iter().collect();
    let places: Vec<_> = notes.iter().map(|note| note.as_str()).chain(["."]).collect();
    let vault = session.open_at(&session.root(&places))?;
    for note in notes {
        *note = session.locate(&vault, note)?;
    }
    Ok(vault)
}

impl Rename {
    fn run(self, session: &Session) -> Result<()> {
        let outcome = match self {
            Self::Heading(Writes { mut request, writing }) => {
                session.change(&mut open_for_notes(session, [&mut request.note])?, &request, writing)
            }
            Self::Tag(Writes { request, writing }) => {
                session.change(&mut session.open([])?, &request, writing)
            }
            Self::Property(Writes { request, writing }) => {
                session.change(&mut session.open([])?, &request, writing)
            }
        }?;
        session.print(&outcome, outcome::write_edit)
    }
}
