//! The Ars Contexta pipeline.

mod evidence;
mod next;
mod queue;
mod verify;

use vault_core::{Result, ops};

use crate::Exit;
use crate::output::{Page, WARNING, outcome};
use crate::session::{Session, Writing};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Recommend the one most valuable thing to do next
    Next {
        /// Log the recommendation, and bring the queue's maintenance tasks up to date
        #[arg(long)]
        record: bool,
        #[command(flatten)]
        writing: Writing,
    },
    /// Take sources through the pipeline's phases
    #[command(subcommand)]
    Queue(queue::Command),
    /// Say whether a note is ready, and what is left to judge
    Verify(ops::Verify),
    /// Count the notes, the links and the work that waits
    Stats(ops::Stats),
    /// Show the health trend, the recorded friction and the drift from the first design
    Architect(ops::Architect),
    /// List the agent skills, with versions, local changes and unfilled placeholders
    Upgrade(ops::Upgrade),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Next { record: false, .. } => {
                let report = session.run(&session.open([])?, &ops::Next::default())?;
                session.print(&report, |page, report| next::write(page, report, false))
            }
            Self::Next { writing, .. } => {
                let done = session.change(&mut session.open([])?, &ops::NextRecord::default(), writing)?;
                session.print(&done, |page, done| {
                    next::write(page, &done.details, true);
                    outcome::write(page.end_line(), done);
                })
            }
            Self::Queue(command) => command.run(session),
            Self::Verify(mut request) => {
                let report = session.run(&session.open(&mut request.note)?, &request)?;
                session.print(&report, |page, report| verify::write(page, report, request.all))?;
                return Ok(Exit::failing_if(report.summary.fail > 0));
            }
            Self::Stats(request) => {
                session.print(&session.run(&session.open([])?, &request)?, evidence::write_stats)
            }
            Self::Architect(request) => {
                session.print(&session.run(&session.open([])?, &request)?, evidence::write_architect)
            }
            Self::Upgrade(request) => {
                session.print(&session.run(&session.open([])?, &request)?, evidence::write_skills)
            }
        }?;
        Ok(Exit::Fine)
    }
}

fn write_notices(page: &mut Page, notices: &[String]) {
    for notice in notices {
        page.styled(WARNING, "note: ").line(notice);
    }
}

fn grade(status: ops::CategoryStatus) -> (anstyle::Style, String) {
    let style = match status {
        ops::CategoryStatus::Pass => crate::output::GOOD,
        ops::CategoryStatus::Warn => WARNING,
        ops::CategoryStatus::Fail => crate::output::ERROR,
        _ => crate::output::FAINT,
    };
    (style, status.name().to_uppercase())
}
