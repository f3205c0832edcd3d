//! `tasks`.

use vault_core::ops::{self, TasksReport};
use vault_core::{ErrorKind, Result};

use crate::Exit;
use crate::flags::Writing;
use crate::output::{FAINT, Page, count, outcome};
use crate::session::Session;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Arguments {
    #[command(flatten)]
    request: ops::Tasks,
    /// Tick the one task of a note that has this text, or is on this line
    #[arg(long, value_name = "TASK", allow_hyphen_values = true)]
    tick: Option<String>,
    /// Open it again
    #[arg(long, value_name = "TASK", allow_hyphen_values = true, conflicts_with = "tick")]
    untick: Option<String>,
    /// Tick it with this character instead of `x`
    #[arg(long, value_name = "CHARACTER", allow_hyphen_values = true, requires = "tick")]
    mark: Option<char>,
    #[command(flatten)]
    writing: Writing,
}

impl Arguments {
    pub(super) fn run(mut self, session: &Session) -> Result<Exit> {
        let mark = self.untick.as_ref().map(|_| ' ').or(self.mark);
        let Some(task) = self.tick.or(self.untick) else {
            return session.read(&session.open(&mut self.request.paths)?, &self.request, write_tasks);
        };
        let mut vault = session.open_for_notes(&mut self.request.paths)?;
        let [note] = self.request.paths.as_slice() else {
            return Err(ErrorKind::InvalidArgument.because("name the one note that has the task"));
        };
        let mut request = ops::TasksTick::new(note);
        (request.line, request.mark) = (task.parse().ok(), mark);
        request.text = request.line.is_none().then_some(task).or(self.request.contains);
        session.write(&mut vault, &request, self.writing, outcome::write)
    }
}

fn write_tasks(page: &mut Page, report: &TasksReport) {
    page.notices(&report.notices);
    for task in &report.tasks {
        page.styled(FAINT, format!("{}:{}: ", task.path, task.line))
            .line(format!("[{}] {}", task.mark, task.text));
    }
    let shown =
        if report.tasks.len() < report.total { format!("{} of ", report.tasks.len()) } else { String::new() };
    page.styled(FAINT, format!("{shown}{}", count(report.total, "task"))).end_line();
}
