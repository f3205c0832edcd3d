//! `vaultmd base`.

use vault_core::Result;
use vault_core::ops::{self, BaseReport};

use super::query::styled_rows;
use crate::dispatch::answer;
use crate::output::ranking::{warn, write_total};
use crate::output::{self, FAINT, PLAIN, Page};
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    request: ops::Base,
    /// How to print the rows
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Table,
    Json,
    Csv,
    Markdown,
    /// A path a line
    Paths,
}

pub(super) fn run(session: &Session, Args { mut request, format }: Args) -> Result<Exit> {
    request.text = (request.file == "-").then(|| input::text("-")).transpose()?;
    let file = request.text.is_none().then_some(&mut request.file);
    let vault = session.open(file.into_iter().chain(&mut request.this))?;
    let report = answer(&vault, &request)?;
    let mut page = Page::new();
    match if session.json { Format::Json } else { format } {
        Format::Json => return output::print_json(&report).map(|()| Exit::Fine),
        Format::Csv => output::print_raw(&report.to_csv())?,
        Format::Markdown => output::print_raw(&report.to_markdown())?,
        Format::Table => write_table(&mut page, &report),
        Format::Paths => report.rows.iter().for_each(|row| _ = page.line(&row.path)),
    }
    page.print()?;
    warn(session, &report.notices);
    Ok(Exit::Fine)
}

fn write_table(page: &mut Page, report: &BaseReport) {
    if !report.rows.is_empty() {
        page.table("", &styled_rows(report.to_rows()));
        let summary =
            |[group, column, value]: [String; 3]| vec![(FAINT, group), (FAINT, column), (PLAIN, value)];
        let summaries: Vec<_> = report.summary_rows().into_iter().map(summary).collect();
        if !summaries.is_empty() {
            page.end_line().table("", &summaries);
        }
    }
    write_total(page, report.rows.len(), report.total, "row", None);
    if report.views.len() > 1 {
        page.styled(FAINT, format!("view `{}`, of: {}", report.view, report.views.join(", "))).end_line();
    }
}
