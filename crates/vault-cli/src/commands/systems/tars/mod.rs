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
    /// Give the date that words such as "next week" mean
    Date(ops::TarsDate),
    /// List the jobs, scheduled items and upkeep that are due
    Due,
    /// Mark a scheduled item as done, and give a recurring one its next date
    Advance(Writes<ops::TarsAdvance>),
    /// Say what was done in today's note and changelog
    Log(Writes<ops::TarsLog>),
    /// Put an issue or idea in the backlog, or count another occurrence
    Backlog(Writes<ops::TarsBacklog>),
    /// Find the saved workflow that a request triggers, and count the use
    Workflow(Writes<ops::TarsWorkflow>),
    /// Note that a session has begun, or that some upkeep was done today
    Record(Writes<ops::TarsRecord>),
    /// Bring the activity ledger up to date
    Ledger(Writes<ops::TarsLedger>),
    /// Propose workflows and changes to the user model, from the telemetry
    Patterns(ops::TarsPatterns),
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
            Tars::Advance(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Log(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Backlog(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Record(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Ledger(change) => change.run(session, &mut open()?, outcome::write),
            Tars::Workflow(change) => change.run(session, &mut open()?, upkeep::write_workflow),
            Tars::Date(request) => session.read(&open()?, &request, upkeep::write_date),
            Tars::Due => session.read(&open()?, &ops::TarsDue::new(), upkeep::write_due),
            Tars::Patterns(request) => session.read(&open()?, &request, upkeep::write_patterns),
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
