//! `vaultmd query`.

use anstyle::Style;
use vault_core::Result;
use vault_core::ops::{self, QueryReport};

use crate::Exit;
use crate::dispatch::answer;
use crate::output::ranking::{warn, write_total};
use crate::output::{self, FAINT, HEADING, PLAIN, Page, count};
use crate::session::Session;

/// The characters of a value that a table shows.
const WIDEST_CELL: usize = 80;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Conditions, as for --where
    #[arg(value_name = "CONDITION")]
    more_conditions: Vec<String>,
    /// How to print the notes
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    request: ops::Query,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Table,
    Json,
    Csv,
    /// A path a line; with --count-by, a value a line
    Paths,
}

pub(super) fn run(session: &Session, Args { more_conditions, format, mut request }: Args) -> Result<Exit> {
    request.filter.conditions.extend(more_conditions);
    let vault = session.open_filtered(None, &mut request.filter)?;
    let report = answer(&vault, &request)?;
    let mut page = Page::new();
    match if session.json { Format::Json } else { format } {
        Format::Json => return output::print_json(&report).map(|()| Exit::Fine),
        Format::Csv => output::print_raw(&report.to_csv())?,
        Format::Table => write_table(&mut page, &report),
        Format::Paths => {
            for first in report.to_rows().iter().skip(1).filter_map(|row| row.first()) {
                page.line(first);
            }
        }
    }
    page.print()?;
    warn(session, &report.notices);
    Ok(Exit::Fine)
}

/// A table whose first row holds the headings.
pub(super) fn styled_rows(rows: Vec<Vec<String>>) -> Vec<Vec<(Style, String)>> {
    let cell = |row: usize, column: usize, text: String| match text.char_indices().nth(WIDEST_CELL) {
        _ if row == 0 => (HEADING, text),
        _ if column == 0 && text.is_empty() => (FAINT, "(none)".into()),
        Some((at, _)) if column > 0 => (PLAIN, format!("{}…", &text[..at])),
        _ => (PLAIN, text),
    };
    let styled = |(row, cells): (usize, Vec<String>)| {
        cells.into_iter().enumerate().map(|(column, text)| cell(row, column, text)).collect()
    };
    rows.into_iter().enumerate().map(styled).collect()
}

fn write_table(page: &mut Page, report: &QueryReport) {
    // A bare list, or an empty one, needs no heading.
    let has_heading = !report.fields.is_empty() && report.total > 0;
    page.table("", &styled_rows(report.to_rows())[usize::from(!has_heading)..]);
    match report.counts {
        Some(_) => _ = page.styled(FAINT, count(report.total, "note")).end_line(),
        None => write_total(page, report.results.len(), report.total, "note", None),
    }
}
