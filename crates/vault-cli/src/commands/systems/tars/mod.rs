//! `vaultmd tars`.

mod flags;
mod input;
mod script;
mod upkeep;

use std::path::PathBuf;

use vault_core::ops::{self, TarsScript};
use vault_core::{ErrorKind, Options, Result, Vault};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::carry_out;
use crate::flags::{Writes, Writing};
use crate::output::outcome;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Run a TARS script, or keep a TARS workspace in order
    #[command(subcommand, after_help = flags::listing())]
    Tars(Tars),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Tars {
    /// Write the Python files that TARS's prompts call, keeping a copy of each file replaced
    Install {
        /// The plugin's `scripts` folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        #[command(flatten)]
        writing: Writing,
    },
    /// List each past year's journal entries in one note
    RollUp(Writes<ops::TarsRollUp>),
    /// Find notes in memory that may be doubles, or no longer of use
    Redundancy(upkeep::Tasks),
    /// Find overdue, stale and loose tasks, and the names in them that memory lacks
    Triage(upkeep::Tasks),
    /// List the inbox items that wait
    Inbox,
    /// Take inbox items, so that no other session does
    Claim(Writes<ops::TarsClaim>),
    /// File a claimed inbox item as done, or as failed
    Finish(Writes<ops::TarsFinish>),
    // The scripts have grammars of their own, which clap must leave alone.
    #[command(external_subcommand)]
    Script(Vec<String>),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        let Self::Tars(command) = self;
        let open = || session.open([]);
        match command {
            Tars::Script(arguments) => script::run(session, arguments),
            Tars::Install { folder, writing } => install(session, &folder, writing),
            Tars::RollUp(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Claim(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Finish(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Redundancy(tasks) => upkeep::redundancy(session, &open()?, &tasks),
            Tars::Triage(tasks) => upkeep::triage(session, &open()?, &tasks),
            Tars::Inbox => upkeep::inbox(session, &open()?),
        }
    }
}

fn install(session: &Session, folder: &std::path::Path, writing: Writing) -> Result<Exit> {
    if !writing.dry_run {
        std::fs::create_dir_all(folder)
            .map_err(|error| ErrorKind::Io.because(format!("cannot make `{}`: {error}", folder.display())))?;
    }
    let mut vault = if writing.dry_run && !folder.exists() {
        script::no_workspace("plain")?
    } else {
        Vault::open_with(folder, &Options::default().layout("plain"))?
    };
    session.print_outcome(&carry_out(&mut vault, writing, &mut TarsScript::install)?, outcome::write)
}
