//! ztlctl's workflows, and `context`.

mod context;
mod create;
mod work_log;

use vault_core::Result;
use vault_core::ops::{self, WorkItem};

use crate::Exit;
use crate::commands::Run;
use crate::flags::Writes;
use crate::output::{ACCENT, FAINT, PLAIN, Page, STRONG};
use crate::session::Session;

// This suits every layout, and the help lists it so.
#[derive(Debug, clap::Subcommand)]
pub(crate) enum General {
    /// Gather what to know about a topic, within a token budget
    Context(context::Arguments),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Create ztlctl's notes, references and tasks
    #[command(subcommand)]
    Ztlctl(create::Command),
    /// Capture a text, Markdown or captions as a ztlctl reference (`-` reads standard input)
    Ingest(Writes<ops::Ingest>),
    /// Keep ztlctl work logs, and recall them
    #[command(subcommand)]
    Session(work_log::Command),
    /// List the open tasks, the most worthwhile first
    WorkQueue(ops::WorkQueue),
}

impl Run for General {
    fn run(self, session: &Session) -> Result<Exit> {
        let Self::Context(arguments) = self;
        arguments.run(session)
    }
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Ztlctl(command) => command.run(session),
            Self::Ingest(arguments) => create::ingest(session, arguments),
            Self::Session(command) => command.run(session),
            Self::WorkQueue(request) => session.read(&session.open([])?, &request, |page, queue| {
                write_tasks(page, "", &queue.items);
                write_rest(page, queue.items.len(), queue.total, "No task is open.");
            }),
        }
    }
}

fn write_tasks(page: &mut Page, indent: &str, tasks: &[WorkItem]) {
    let row = |task: &WorkItem| {
        let facts = format!(
            "{}; priority {}, impact {}, effort {}",
            task.status, task.priority, task.impact, task.effort
        );
        vec![
            (ACCENT, format!("{:4.1}", task.score)),
            (STRONG, task.id.clone()),
            (PLAIN, task.title.clone()),
            (FAINT, facts),
        ]
    };
    page.table(indent, &tasks.iter().map(row).collect::<Vec<_>>());
}

/// Ends a list of which `shown` are above.
fn write_rest(page: &mut Page, shown: usize, total: usize, if_none: &str) {
    if total == 0 {
        page.line(if_none);
    } else if total > shown {
        page.styled(FAINT, format!("and {} more", total - shown)).end_line();
    }
}
