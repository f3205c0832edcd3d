//! Commands that say what is in a vault, and what is wrong with it.

mod check;
mod health;
mod show;

use vault_core::{Result, ops};

use crate::Exit;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Find broken links, invalid properties, secrets and other flaws
    Check(check::Args),
    /// Grade the vault in eight categories, and say what to do first
    Health(health::Args),
    /// List internal links, and what each reaches
    Links(ops::Links),
    /// Describe one note
    Show(ops::Show),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Check(args) => check::run(session, args),
            Self::Health(args) => health::run(session, args),
            Self::Links(request) => show::links(session, request),
            Self::Show(request) => show::note(session, request),
        }
    }
}
