//! `archive`.

use vault_core::ops::{self, ArchiveDetails};
use vault_core::{Outcome, Result};

use crate::Exit;
use crate::dispatch::change;
use crate::flags::Writes;
use crate::output::{FAINT, PLAIN, Page, STRONG, count, outcome};
use crate::session::Session;

pub(super) fn run(
    session: &Session,
    Writes { mut request, mut writing }: Writes<ops::Archive>,
) -> Result<Exit> {
    let mut vault = session.open_for_notes(request.note.as_mut_slice())?;
    // A sweep that is not told to apply is a dry run, which shows its diff only if asked.
    let is_report = request.note.is_none() && !request.apply && !writing.dry_run;
    (writing.dry_run, request.apply) = (writing.dry_run || is_report, true);
    let mut archived = change(&mut vault, &request, writing)?;
    if is_report && !session.json {
        archived.diff = None;
    }
    session.print_outcome(&archived, |page, archived| {
        write_details(page, &archived.details);
        outcome::write(page, archived);
        if request.note.is_none() {
            write_advice(page, archived, is_report);
        }
    })
}

fn write_details(page: &mut Page, details: &ArchiveDetails) {
    let notes =
        details.archived.iter().map(|note| [format!("{} -> {}", note.from, note.to), note.reason.clone()]);
    let lines =
        details.expired.iter().map(|line| [format!("{}:{}", line.path, line.line), line.text.clone()]);
    let kept = details.protected.iter().map(|note| [note.path.clone(), note.reason.clone()]);
    let store = details.expired.first().map(|line| line.to.as_str()).unwrap_or_default();
    let sections: [(_, Vec<_>); 3] = [
        ("To the archive".to_owned(), notes.collect()),
        (format!("Expired lines, kept in {store}"), lines.collect()),
        ("Protected".to_owned(), kept.collect()),
    ];
    for (heading, rows) in sections.into_iter().filter(|(_, rows)| !rows.is_empty()) {
        let rows: Vec<_> = rows.into_iter().map(|[what, why]| vec![(PLAIN, what), (FAINT, why)]).collect();
        page.styled(STRONG, heading).end_line().table("  ", &rows).end_line();
    }
}

fn write_advice(page: &mut Page, archived: &Outcome<ArchiveDetails>, is_report: bool) {
    let advice = if archived.changed.is_empty() {
        " Notes go stale by the `tiers` setting."
    } else if is_report {
        " --apply carries this out, and --dry-run shows the diff."
    } else {
        ""
    };
    let ArchiveDetails { scanned, pinned, .. } = archived.details;
    page.styled(FAINT, format!("Looked at {}, {pinned} pinned.{advice}", count(scanned, "note"))).end_line();
}
