//! `vaultmd health`.

use std::io::IsTerminal;

use vault_core::ops::{self, Category, CategoryStatus, HealthReport};
use vault_core::{Cause, ErrorKind, Result, Severity};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::{answer, change, print_outcome_json};
use crate::flags::Writing;
use crate::output::diagnostics::place;
use crate::output::{
    self, ACCENT, ERROR, FAINT, GOOD, HEADING, PLAIN, Page, STRONG, WARNING, count, outcome, style_of,
};
use crate::session::Session;

const FINDINGS_LISTED: usize = 10;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Grade the vault in eight categories, and say what to do first
    Health(Args),
}

#[derive(Debug, clap::Args)]
#[command(mut_arg("mode", |mode| mode.default_value_if("format", "html", "full")))]
pub(crate) struct Args {
    #[command(flatten)]
    request: ops::Health,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every finding, instead of ten for each category
    #[arg(long)]
    all: bool,
    /// Also keep the report as a dated note in the vault's reports folder
    #[arg(long)]
    save: bool,
    #[command(flatten)]
    writing: Writing,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// For a terminal
    #[default]
    Text,
    /// The same as --json
    Json,
    /// One web page with the link graph, to redirect to a file. The mode is then `full` unless given
    Html,
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        let Self::Health(mut args) = self;
        let format = if session.json { Format::Json } else { args.format };
        if matches!(format, Format::Html) && std::io::stdout().is_terminal() {
            let remedy = "a web page cannot be read on a terminal; add `> health.html`, and open that file";
            return Err(ErrorKind::InvalidArgument.because(remedy));
        }
        let mut vault = session.open(&mut args.request.folder)?;
        let mut saved = None;
        if args.save {
            saved = Some(change(&mut vault, &ops::HealthSave::from(args.request.clone()), args.writing)?);
        }
        let mut page = Page::new();
        if matches!(format, Format::Html) {
            let web_page = answer(&vault, &ops::HealthHtml::from(args.request))?;
            if let Some(saved) = &saved {
                outcome::write(&mut page, saved);
                page.eprint();
            }
            output::print_raw(&web_page.html)?;
            return Ok(Exit::failing_if(web_page.summary.fail > 0));
        }
        let report = match &saved {
            Some(saved) => &saved.details.report,
            None => &answer(&vault, &args.request)?,
        };
        match (format, &saved) {
            (Format::Json, Some(saved)) => _ = print_outcome_json(saved.with_details(&saved.details))?,
            (Format::Json, None) => output::print_json(report)?,
            _ => {
                write_report(&mut page, report, if args.all { usize::MAX } else { FINDINGS_LISTED });
                if let Some(saved) = &saved {
                    outcome::write(&mut page, saved);
                }
                page.print()?;
            }
        }
        Ok(Exit::failing_if(report.summary.fail > 0))
    }
}

fn write_report(page: &mut Page, report: &HealthReport, most: usize) {
    let totals = &report.summary;
    page.styled(STRONG, format!("Health of {}", report.root.as_deref().unwrap_or_default())).end_line();
    page.styled(
        FAINT,
        format!(
            "{}, {} mode, layout {}, {}",
            report.date,
            report.mode.name(),
            report.layout,
            count(totals.notes, "note")
        ),
    );
    page.end_line().end_line();
    report.categories.iter().for_each(|category| write_category(page, category, most));
    if !report.signals.is_empty() {
        let row = |signal: &ops::Signal| {
            let verdict =
                if signal.triggered { (WARNING, signal.advice.clone()) } else { (FAINT, "fine".into()) };
            vec![
                (PLAIN, signal.id.clone()),
                (STRONG, signal.count.to_string()),
                (FAINT, format!("threshold {}", signal.threshold)),
                verdict,
            ]
        };
        page.end_line()
            .styled(HEADING, "Signals")
            .end_line()
            .table("  ", &report.signals.iter().map(row).collect::<Vec<_>>());
    }
    page.notices(&report.notices);
    if !report.actions.is_empty() {
        page.end_line().styled(HEADING, "Do first").end_line();
    }
    for (number, action) in (1..).zip(&report.actions) {
        page.styled(STRONG, format!("  {number}. {}", action.path))
            .end_line()
            .line(format!("     {}", action.reason));
        page.styled(ACCENT, format!("     {}", action.command)).end_line();
        if let Some(command) = &action.agent_command {
            page.styled(FAINT, "     or, for an agent: ").line(command);
        }
    }
    page.end_line().line(format!(
        "{} fail, {} warn, {} pass, {} skipped",
        totals.fail, totals.warn, totals.pass, totals.skipped
    ));
}

fn write_category(page: &mut Page, category: &Category, most: usize) {
    let (style, label) = match category.status {
        CategoryStatus::Fail => (ERROR, "FAIL"),
        CategoryStatus::Warn => (WARNING, "WARN"),
        CategoryStatus::Pass => (GOOD, "PASS"),
        _ => (FAINT, "SKIP"),
    };
    page.styled(style, label)
        .styled(STRONG, format!("  {}", category.title))
        .styled(FAINT, format!(": {}", category.reason))
        .end_line();
    // One of each rule comes first, so that a flood from one does not hide the others.
    let mut seen = std::collections::BTreeSet::new();
    let shown =
        category.diagnostics.iter().filter(|found| found.severity > Severity::Info || most == usize::MAX);
    let (unwritten, accidents): (Vec<_>, Vec<_>) =
        shown.partition(|found| found.cause == Some(Cause::Unwritten));
    let (mut listed, rest): (Vec<_>, Vec<_>) =
        accidents.into_iter().chain(unwritten).enumerate().partition(|(_, found)| seen.insert(&found.rule));
    listed.extend(rest);
    listed.truncate(most);
    listed.sort_by_key(|(order, _)| *order);
    for (_, found) in &listed {
        page.styled(style_of(found.severity), format!("      {:7} ", found.severity.name())).line(format!(
            "{}: {}",
            place(found),
            found.message
        ));
    }
    if category.diagnostics.len() > listed.len() {
        page.styled(
            FAINT,
            format!("      {} not shown; --all lists them", category.diagnostics.len() - listed.len()),
        )
        .end_line();
    }
}
