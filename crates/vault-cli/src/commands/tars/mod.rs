//! `vaultmd tars`.

mod flags;
mod input;
mod script;
mod upkeep;

use std::path::PathBuf;

use vault_core::ops::{self, TarsScript};
use vault_core::{ErrorKind, NoDetails, Options, Planned, Result, Vault};

use crate::Exit;
use crate::output::outcome;
use crate::session::{Session, Writing};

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
    #[group(skip)]
    RollUp {
        #[command(flatten)]
        request: ops::TarsRollUp,
        #[command(flatten)]
        writing: Writing,
    },
    /// Find notes in memory that may be doubles, or no longer of use
    Redundancy(upkeep::Tasks),
    /// Find overdue, stale and loose tasks, and the names in them that memory lacks
    Triage(upkeep::Tasks),
    /// List the inbox items that wait
    Inbox,
    /// Take inbox items, so that no other session does
    #[group(skip)]
    Claim {
        #[command(flatten)]
        request: ops::TarsClaim,
        #[command(flatten)]
        writing: Writing,
    },
    /// File a claimed inbox item as done, or as failed
    #[group(skip)]
    Finish {
        #[command(flatten)]
        request: ops::TarsFinish,
        #[command(flatten)]
        writing: Writing,
    },
    // The scripts have grammars of their own, which clap must leave alone.
    #[command(external_subcommand)]
    Script(Vec<String>),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let Self::Tars(command) = self;
        let open = || session.open([]);
        match command {
            Tars::Script(arguments) => return script::run(session, arguments),
            Tars::Install { folder, writing } => install(session, &folder, writing),
            Tars::RollUp { request, writing } => {
                session.print(&session.change(&mut open()?, &request, writing)?, outcome::write)
            }
            Tars::Claim { request, writing } => {
                session.print(&session.change(&mut open()?, &request, writing)?, outcome::write)
            }
            Tars::Finish { request, writing } => {
                session.print(&session.change(&mut open()?, &request, writing)?, outcome::write)
            }
            Tars::Redundancy(tasks) => upkeep::redundancy(session, &open()?, &tasks),
            Tars::Triage(tasks) => upkeep::triage(session, &open()?, &tasks),
            Tars::Inbox => upkeep::inbox(session, &open()?),
        }?;
        Ok(Exit::Fine)
    }
}

fn install(session: &Session, folder: &std::path::Path, writing: Writing) -> Result<()> {
    let options = Options::default().layout("plain");
    let plan = |vault: &Vault| TarsScript::install(vault).map(Planned::<NoDetails>::from);
    let done = if writing.dry_run {
        let vault = if folder.exists() {
            Vault::open_with(folder, &options)?
        } else {
            script::no_workspace("plain")?
        };
        plan(&vault)?.preview(&vault)?
    } else {
        std::fs::create_dir_all(folder)
            .map_err(|error| ErrorKind::Io.because(format!("cannot make `{}`: {error}", folder.display())))?;
        Vault::open_with(folder, &options)?.commit_with(plan)?
    };
    session.print(&done, outcome::write)
}
