//! `vaultmd check`.

use std::path::{Path, PathBuf};

use vault_core::ops::{self, CheckReport};
use vault_core::{Baseline, ErrorKind, Operation, Result};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::answer;
use crate::output::report::Detail;
use crate::output::{self, Page, count, diagnostics, machine};
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Find broken links, invalid properties, secrets and other flaws
    Check(Args),
}

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    request: ops::Check,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show every finding in full: infos, links to unwritten notes, and all of a long report
    #[arg(long)]
    all: bool,
    /// Report only findings that FILE does not hold. If there is no such file, record today's findings in it
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record today's findings in the baseline, even if it exists
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// With source lines, grouped
    #[default]
    Text,
    /// One line each
    Concise,
    /// The same as --json
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0
    Sarif,
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        let Self::Check(mut args) = self;
        let vault = session.open(&mut args.request.paths)?;
        let mut report = answer(&vault, &args.request)?;
        if let Some(file) = &args.baseline {
            baseline(file, args.update_baseline, &report)?.subtract_from(&mut report);
        }
        let mut page = Page::new();
        match if session.json { Format::Json } else { args.format } {
            Format::Text => {
                let asks_for_infos = !args.request.select.is_empty() || args.request.min_severity.is_some();
                let detail = if asks_for_infos { Detail::WithInfos } else { Detail::Usual };
                output::report::write(
                    &mut page,
                    &vault,
                    &report,
                    if args.all { Detail::All } else { detail },
                );
                page.print()
            }
            Format::Concise => {
                diagnostics::write_concise(&mut page, &report.diagnostics);
                diagnostics::write_summary(&mut page, &report);
                Page::new().notices(&report.notices).eprint();
                page.print()
            }
            Format::Json => output::print_json(&report),
            Format::Github => output::print_raw(&machine::github(&report)),
            Format::Sarif => {
                output::print_json(&machine::sarif(&report, &ops::Rules::default().run(&vault)?.rules))
            }
        }?;
        Ok(Exit::failing_if(report.summary.errors > 0))
    }
}

fn baseline(file: &Path, update: bool, report: &CheckReport) -> Result<Baseline> {
    let failed = |action: &str, error: std::io::Error| {
        ErrorKind::Io.because(format!("cannot {action} the baseline `{}`: {error}", file.display()))
    };
    if file.exists() {
        // Read even when it is to be replaced, so that a slip in its name overwrites nothing else.
        let bytes = std::fs::read(file).map_err(|error| failed("read", error))?;
        let is_blank = bytes.trim_ascii().is_empty();
        match Baseline::from_json(bytes) {
            Ok(present) if !update => return Ok(present),
            Err(error) if !is_blank => {
                return Err(error.kind().because(format!("`{}`: {error}", file.display())));
            }
            _ => {}
        }
    }
    let baseline = Baseline::of(report);
    std::fs::write(file, baseline.to_json()).map_err(|error| failed("write", error))?;
    Page::new()
        .line(format!("Recorded {} in {}.", count(report.diagnostics.len(), "finding"), file.display()))
        .eprint();
    Ok(baseline)
}
