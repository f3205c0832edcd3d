//! Prints the reports on a workspace's tasks, memory, inbox and schedule.

use std::path::PathBuf;

use vault_core::ops::{
    TarsDateReport, TarsDueReport, TarsInbox, TarsPatternsReport, TarsRedundancy, TarsTask, TarsTriage,
    TarsWorkflowDetails,
};
use vault_core::{Outcome, Result, Vault, catalogue};

use super::flags::misuse;
use crate::output::{FAINT, GOOD, PLAIN, Page, STRONG, count, outcome};
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Args)]
pub(crate) struct Tasks {
    /// A JSON list of open tasks that are kept elsewhere, each with a title and any of id, due, updated,
    /// owner, initiative and notes
    #[arg(long, value_name = "FILE")]
    tasks: Option<PathBuf>,
}

impl Tasks {
    fn read(&self) -> Result<Vec<TarsTask>> {
        let Some(file) = &self.tasks else { return Ok(Vec::new()) };
        let (name, bytes) = (format!("`{}`", file.display()), input::bytes(file)?);
        let json = serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes));
        catalogue::from_json(&name, json.map_err(|error| misuse(format!("{name} is not JSON: {error}")))?)
    }
}

/// Each list that has anything in it, under its heading.
fn sections<const N: usize>(page: &mut Page, sections: [(&str, Vec<String>); N]) {
    if sections.iter().all(|(_, lines)| lines.is_empty()) {
        page.styled(GOOD, "Nothing to review.").end_line();
    }
    for (heading, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        page.styled(STRONG, heading).styled(FAINT, format!(" ({})", lines.len())).end_line();
        for line in lines {
            page.text("  ").line(line);
        }
    }
}

pub(super) fn redundancy(session: &Session, vault: &Vault, tasks: &Tasks) -> Result<Exit> {
    let mut request = TarsRedundancy::default();
    request.tasks = tasks.read()?;
    session.read(vault, &request, |page, report| {
        let [same, similar, aliases] = [&report.same_names, &report.similar_names, &report.shared_aliases]
            .map(|groups| {
                groups.iter().map(|group| format!("{}: {}", group.name, group.notes.join(", "))).collect()
            });
        sections(
            page,
            [
                ("The same name in several folders", same),
                ("Similar names", similar),
                ("Shared aliases", aliases),
                ("People not mentioned for 90 days", report.unmentioned_people.clone()),
                ("Completed initiatives with open tasks", report.completed_with_open_tasks.clone()),
                ("Decisions older than six months", report.old_decisions.clone()),
            ],
        );
    })
}

pub(super) fn triage(session: &Session, vault: &Vault, tasks: &Tasks) -> Result<Exit> {
    let mut request = TarsTriage::default();
    request.tasks = tasks.read()?;
    session.read(vault, &request, |page, report| {
        let [people, initiatives, terms] =
            [&report.undefined_people, &report.undefined_initiatives, &report.undefined_terms].map(|gaps| {
                gaps.iter().map(|gap| format!("{} ({})", gap.name, count(gap.tasks.len(), "task"))).collect()
            });
        page.line(count(report.open_tasks, "open task"));
        sections(
            page,
            [
                ("Overdue", report.overdue.clone()),
                ("Not changed for 30 days", report.stale.clone()),
                ("Without an initiative", report.orphan.clone()),
                ("With an unknown owner", report.unknown_owner.clone()),
                ("People without a note", people),
                ("Initiatives without a note", initiatives),
                ("Unexplained terms", terms),
            ],
        );
    })
}

pub(super) fn inbox(session: &Session, vault: &Vault) -> Result<Exit> {
    session.read(vault, &TarsInbox::default(), |page, report| {
        let items = report.pending.iter().chain(&report.processing);
        let rows = items.map(|item| {
            vec![
                (PLAIN, item.path.clone()),
                (STRONG, format!("{:?}", item.kind).to_lowercase()),
                (FAINT, format!("{} bytes", item.bytes)),
            ]
        });
        page.table("", &rows.collect::<Vec<_>>()).line(format!(
            "{} pending, {} claimed",
            report.pending.len(),
            report.processing.len()
        ));
    })
}

pub(super) fn write_date(page: &mut Page, report: &TarsDateReport) {
    page.line(report.date.as_deref().unwrap_or("backlog"));
}

pub(super) fn write_due(page: &mut Page, report: &TarsDueReport) {
    page.notices(&report.notices);
    sections(
        page,
        [
            ("Jobs today", report.jobs.iter().map(|job| format!("{} {}", job.time, job.name)).collect()),
            ("Jobs to register again", report.jobs_to_renew.clone()),
            (
                "Scheduled items",
                report.items.iter().map(|item| format!("{} {}", item.due, item.description)).collect(),
            ),
            ("Upkeep", report.upkeep.clone()),
        ],
    );
}

pub(super) fn write_workflow(page: &mut Page, done: &Outcome<TarsWorkflowDetails>) {
    outcome::write(page, done);
    for (number, step) in (1..).zip(&done.details.steps) {
        let mode = step.mode.as_ref().map(|mode| format!(" {mode}")).unwrap_or_default();
        page.line(format!("{number}. /{}{mode}", step.skill));
    }
}

pub(super) fn write_patterns(page: &mut Page, report: &TarsPatternsReport) {
    page.notices(&report.notices);
    let lines = |kind: &str| {
        let proposals = report.proposals.iter().filter(|it| it.kind == kind);
        proposals
            .map(|it| format!("{}: {} ({})", it.field, it.after, count(it.evidence.count, "time")))
            .collect()
    };
    sections(page, [("User model", lines("user-model")), ("Workflows", lines("workflow"))]);
}
