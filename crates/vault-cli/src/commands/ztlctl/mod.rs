//! ztlctl's workflows, and `context`.

mod context;
mod create;
mod work_log;

use vault_core::Result;
use vault_core::ops::{self, WorkItem};

use super::flags::Writes;
use crate::Exit;
use crate::output::{ACCENT, FAINT, PLAIN, Page, STRONG};
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Gather what to know about a topic, within a token budget
    Context(context::Arguments),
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

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Context(arguments) => arguments.run(session),
            Self::Ztlctl(command) => command.run(session),
            Self::Ingest(arguments) => create::ingest(session, arguments),
            Self::Session(command) => command.run(session),
            Self::WorkQueue(request) => {
                session.print(&session.run(&session.open([])?, &request)?, |page, queue| {
                    write_tasks(page, "", &queue.items);
                    write_rest(page, queue.items.len(), queue.total, "No task is open.");
                })
            }
        }?;
        Ok(Exit::Fine)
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
