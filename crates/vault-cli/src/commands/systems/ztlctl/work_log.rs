//! The `session` commands.

use vault_core::ops::{self, SessionClosed, SessionRecallReport, WorkLog, WorkLogEntry, WorkLogEntryKind};
use vault_core::{Outcome, Result};

use super::create::{write_created, write_links};
use super::write_rest;
use crate::flags::Writes;
use crate::output::{ACCENT, FAINT, Page, STRONG, count, outcome};
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Open a work log
    Start(Writes<ops::SessionStart>),
    /// Add an entry to the open log (`-` reads standard input)
    Log(Writes<ops::SessionLog>),
    /// Close the log, link its notes and the orphans, and check the vault
    Close(Writes<ops::SessionClose>),
    /// Find logs by date or topic
    Recall(ops::SessionRecall),
    /// Add up the costs of a log's entries
    Cost(ops::SessionCost),
    /// Make a decision of a log's pinned entries
    Extract(Writes<ops::SessionExtract>),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let vault = &mut session.open([])?;
        match self {
            Self::Start(start) => start.run(session, vault, outcome::write),
            Self::Log(mut log) => {
                if log.request.message == "-" {
                    log.request.message = input::text("-")?;
                }
                log.run(session, vault, outcome::write)
            }
            Self::Close(close) => close.run(session, vault, write_closed),
            Self::Recall(request) => session.read(vault, &request, write_recalled),
            Self::Cost(request) => session.read(vault, &request, |page, report| {
                let rest = report.remaining.map(|left| {
                    format!("; {} {}", left.unsigned_abs(), if left < 0 { "over" } else { "left" })
                });
                page.styled(STRONG, &report.session_id).line(format!(
                    ": {} tokens{}",
                    report.cost,
                    rest.unwrap_or_default()
                ));
            }),
            Self::Extract(extract) => {
                extract.run(session, vault, |page, done| write_created(page, done, &done.details))
            }
        }
    }
}

fn write_closed(page: &mut Page, done: &Outcome<SessionClosed>) {
    let closed = &done.details;
    outcome::write(page, done);
    write_links(page, &closed.links);
    page.styled(STRONG, "Reweave: ").line(count(closed.reweave_count, "new link"));
    page.styled(STRONG, "Orphan sweep: ").text(format!("{} linked", count(closed.orphan_count, "note")));
    page.line(if closed.orphans_left > 0 {
        format!("; {} not looked at", closed.orphans_left)
    } else {
        String::new()
    });
    page.styled(STRONG, "Integrity: ")
        .line(closed.integrity_issues.map_or("not checked".into(), |errors| count(errors, "error")));
    outcome::write_problems(page, &closed.problems);
}

fn write_recalled(page: &mut Page, report: &SessionRecallReport) {
    for found in &report.sessions {
        write_log(page, "", &found.log, &found.entries);
        for item in &found.items {
            page.styled(FAINT, "  made ").line(item);
        }
    }
    write_rest(page, report.sessions.len(), report.total, "No work log was found.");
}

pub(super) fn write_log(page: &mut Page, indent: &str, log: &WorkLog, entries: &[WorkLogEntry]) {
    page.text(indent).styled(STRONG, &log.id).text(format!(" {}", log.topic));
    let started = log.started.as_ref().map(|time| format!(", started {time}"));
    page.styled(FAINT, format!(" ({}{})", log.status, started.unwrap_or_default())).end_line();
    if let Some(summary) = &log.summary {
        page.text(indent).text("  ").line(summary);
    }
    for entry in entries {
        let mark = match entry.kind {
            WorkLogEntryKind::Decision => "decision: ",
            WorkLogEntryKind::Checkpoint => "checkpoint: ",
            _ if entry.pinned => "pinned: ",
            _ => "",
        };
        let mut lines = entry.message.lines();
        page.text(indent).text("  - ").styled(ACCENT, mark).line(lines.next().unwrap_or_default());
        for line in lines {
            page.text(indent).text("    ").line(line);
        }
    }
}
