//! The Ars Contexta pipeline.

mod evidence;
mod next;
mod queue;
mod verify;

use vault_core::{Result, ops};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::answer;
use crate::flags::Writing;
use crate::output::{ERROR, FAINT, GOOD, WARNING, outcome};
use crate::session::Session;

// These suit every layout, and the help lists them so.
#[derive(Debug, clap::Subcommand)]
pub(crate) enum General {
    /// Recommend the one most valuable thing to do next
    Next {
        /// Log the recommendation, and bring the queue's maintenance tasks up to date
        #[arg(long)]
        record: bool,
        #[command(flatten)]
        writing: Writing,
    },
    /// Say whether a note is ready, and what is left to judge
    Verify(ops::Verify),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Take sources through the pipeline's phases
    #[command(subcommand)]
    Queue(queue::Command),
    /// Count the notes, the links and the work that waits
    Stats(ops::Stats),
    /// Show the health trend, the recorded friction and the drift from the first design
    Architect(ops::Architect),
    /// List the agent skills, with versions, local changes and unfilled placeholders
    Upgrade(ops::Upgrade),
}

impl Run for General {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Next { record: false, .. } => {
                session.read(&session.open([])?, &ops::Next::default(), |page, report| {
                    next::write(page, report, false)
                })
            }
            Self::Next { writing, .. } => {
                session.write(&mut session.open([])?, &ops::NextRecord::default(), writing, |page, done| {
                    next::write(page, &done.details, true);
                    outcome::write(page.end_line(), done);
                })
            }
            Self::Verify(mut request) => {
                let report = answer(&session.open(&mut request.note)?, &request)?;
                session.print_large(&report, |page, report| verify::write(page, report, request.all))?;
                Ok(Exit::failing_if(report.summary.fail > 0))
            }
        }
    }
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Queue(command) => command.run(session),
            Self::Stats(request) => session.read(&session.open([])?, &request, evidence::write_stats),
            Self::Architect(request) => session.read(&session.open([])?, &request, evidence::write_architect),
            Self::Upgrade(request) => session.read(&session.open([])?, &request, evidence::write_skills),
        }
    }
}

fn grade(status: ops::CategoryStatus) -> (anstyle::Style, String) {
    let style = match status {
        ops::CategoryStatus::Pass => GOOD,
        ops::CategoryStatus::Warn => WARNING,
        ops::CategoryStatus::Fail => ERROR,
        _ => FAINT,
    };
    (style, status.name().to_uppercase())
}
