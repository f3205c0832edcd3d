//! `vaultmd search` and `vaultmd similar`.

use vault_core::Result;
use vault_core::ops::{self, SearchHit};

use crate::dispatch::answer;
use crate::flags::Listed;
use crate::output::ranking::{UNDER, warn, write_ranked, write_total};
use crate::output::{ACCENT, FAINT, Page};
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Args)]
pub(crate) struct SearchArgs {
    #[command(flatten)]
    listed: Listed<ops::Search>,
    /// Print each note's best passage, in place of one line of it
    #[arg(long)]
    passages: bool,
    /// The rest of a query that is not in quotes
    #[arg(hide = true)]
    more_words: Vec<String>,
}

pub(super) fn search(
    session: &Session,
    SearchArgs { listed, passages, more_words }: SearchArgs,
) -> Result<Exit> {
    let mut request = listed.limited(session, |request| &mut request.limit);
    request.query = [vec![request.query], more_words].concat().join(" ");
    let vault = session.open_filtered(None, &mut request.filter)?;
    let report = answer(&vault, &request)?;
    session.print(&report, |page, report| {
        report.results.iter().for_each(|hit| write_hit(page, hit, passages));
        write_total(page, report.results.len(), report.total, "note", Some(report.method));
    })?;
    warn(session, &report.notices);
    Ok(Exit::Fine)
}

pub(super) fn similar(session: &Session, listed: Listed<ops::Similar>) -> Result<Exit> {
    let mut request = listed.limited(session, |request| &mut request.limit);
    if request.text == "-" {
        request.text = input::stdin()?;
    }
    let vault = session.open_filtered(None, &mut request.filter)?;
    let report = answer(&vault, &request)?;
    session.print(&report, |page, report| {
        for note in &report.results {
            write_ranked(page, note.score, &note.path, &note.title);
            if let Some(description) = &note.description {
                page.text(UNDER).line(description);
            }
            if !note.shared_words.is_empty() {
                page.text(UNDER)
                    .styled(FAINT, format!("shared words: {}", note.shared_words.join(", ")))
                    .end_line();
            }
        }
        write_total(page, report.results.len(), report.total, "note", Some(report.method));
    })?;
    warn(session, &report.notices);
    Ok(Exit::Fine)
}

fn write_hit(page: &mut Page, hit: &SearchHit, shows_passage: bool) {
    let place = hit.line.map_or_else(|| hit.path.clone(), |line| format!("{}:{line}", hit.path));
    write_ranked(page, hit.score, &place, &hit.title);
    if shows_passage {
        let lines = hit.lines.iter().map(|lines| format!("lines {lines}"));
        let place: Vec<_> =
            hit.heading.iter().map(|heading| format!("under {heading}")).chain(lines).collect();
        if !place.is_empty() {
            page.text(UNDER).styled(FAINT, place.join(", ")).end_line();
        }
        for line in hit.passage.lines().filter(|line| !line.trim().is_empty()) {
            page.text(UNDER).line(line);
        }
        return;
    }
    if hit.snippet.is_empty() {
        return;
    }
    let part = |start: usize, end: usize| hit.snippet.get(start..end).unwrap_or_default();
    let mut at = 0;
    page.text(UNDER);
    for range in &hit.highlights {
        page.text(part(at, range.start)).styled(ACCENT, part(range.start, range.end));
        at = range.end;
    }
    page.line(part(at, hit.snippet.len()));
}
