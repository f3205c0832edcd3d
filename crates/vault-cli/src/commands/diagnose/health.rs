//! `vaultmd health`.

use std::io::IsTerminal;

use vault_core::ops::{self, Category, CategoryStatus, HealthReport};
use vault_core::{ErrorKind, Result};

use crate::Exit;
use crate::output::diagnostics::place;
use crate::output::{
    self, ACCENT, ERROR, FAINT, GOOD, HEADING, PLAIN, Page, STRONG, WARNING, count, outcome, style_of,
};
use crate::session::{Session, Writing};

const FINDINGS_LISTED: usize = 10;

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

pub(super) fn run(session: &Session, mut args: Args) -> Result<Exit> {
    let format = if session.json { Format::Json } else { args.format };
    if matches!(format, Format::Html) && std::io::stdout().is_terminal() {
        let remedy = "a web page cannot be read on a terminal; add `> health.html`, and open that file";
        return Err(ErrorKind::InvalidArgument.because(remedy));
    }
    let mut vault = session.open(&mut args.request.folder)?;
    let saved = args
        .save
        .then(|| session.change(&mut vault, &ops::HealthSave::from(args.request.clone()), args.writing))
        .transpose()?;
    if matches!(format, Format::Html) {
        let page = session.run(&vault, &ops::HealthHtml::from(args.request))?;
        let mut notice = Page::new();
        saved.iter().for_each(|saved| outcome::write(&mut notice, saved));
        notice.eprint();
        output::print_raw(&page.html)?;
        return Ok(Exit::failing_if(page.summary.fail > 0));
    }
    let report = match &saved {
        Some(saved) => saved.details.report.clone(),
        None => session.run(&vault, &args.request)?,
    };
    match (format, &saved) {
        (Format::Json, Some(saved)) => output::print_json(saved),
        (Format::Json, None) => output::print_json(&report),
        _ => session.print(&report, |page, report| {
            write_report(page, report, if args.all { usize::MAX } else { FINDINGS_LISTED });
            saved.iter().for_each(|saved| outcome::write(page, saved));
        }),
    }?;
    Ok(Exit::failing_if(report.summary.fail > 0))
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
    let (mut listed, rest): (Vec<_>, Vec<_>) =
        category.diagnostics.iter().enumerate().partition(|(_, found)| seen.insert(&found.rule));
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
            format!("      and {} more; --all lists them", category.diagnostics.len() - listed.len()),
        )
        .end_line();
    }
}
