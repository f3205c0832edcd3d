//! Prints `verify`.

use vault_core::ops::{CategoryStatus, VerifiedNote, VerifyReport};

use super::grade;
use crate::output::ranking::by;
use crate::output::{ACCENT, FAINT, PLAIN, Page, STRONG, count, diagnostics};

const NOTES_LISTED: usize = 20;

pub(super) fn write(page: &mut Page, report: &VerifyReport, all: bool) {
    match report.notes.as_slice() {
        [note] if !all => write_note(page, note),
        _ => write_summary(page, report),
    }
    if report.notes.iter().any(|note| note.retrieval_rank.is_some()) {
        page.end_line().styled(FAINT, format!("Retrieval was tested {}.", by(report.method))).end_line();
    }
    let open = report
        .open
        .iter()
        .map(|step| vec![(ACCENT, "OPEN".into()), (STRONG, step.id.clone()), (PLAIN, step.question.clone())]);
    page.end_line().line("Left to judge:").table("  ", &open.collect::<Vec<_>>());
    if let Some(block) = &report.handoff {
        page.end_line().lines(block);
    }
}

fn write_note(page: &mut Page, note: &VerifiedNote) {
    let (style, status) = grade(note.status);
    page.styled(style, status).text(" ").styled(STRONG, &note.path).end_line();
    if let Some(description) = &note.description {
        page.line(description);
    }
    let rows = note
        .checks
        .iter()
        .map(|check| vec![grade(check.status), (STRONG, check.id.clone()), (PLAIN, check.detail.clone())]);
    page.end_line().table("  ", &rows.collect::<Vec<_>>());
    if !note.diagnostics.is_empty() {
        diagnostics::write_concise(page.end_line(), &note.diagnostics);
    }
}

fn write_summary(page: &mut Page, report: &VerifyReport) {
    let totals = &report.summary;
    page.styled(STRONG, count(report.notes.len(), "note"))
        .line(format!(": {} pass, {} warn, {} fail", totals.pass, totals.warn, totals.fail));
    let mut rows =
        vec![["check", "pass", "warn", "fail", "skipped"].map(|title| (FAINT, title.into())).to_vec()];
    for (id, tally) in &report.checks {
        let counts =
            [tally.pass, tally.warn, tally.fail, tally.skipped].map(|number| (PLAIN, number.to_string()));
        rows.push([(STRONG, id.clone())].into_iter().chain(counts).collect());
    }
    page.end_line().table("  ", &rows);
    let faulty: Vec<_> = report.notes.iter().filter(|note| note.status != CategoryStatus::Pass).collect();
    if !faulty.is_empty() {
        page.end_line();
    }
    for note in faulty.iter().take(NOTES_LISTED) {
        let (style, status) = grade(note.status);
        let worst: Vec<_> = note
            .checks
            .iter()
            .filter(|check| check.status == note.status)
            .map(|check| check.id.as_str())
            .collect();
        page.styled(style, status)
            .text(format!(" {} ", note.path))
            .styled(FAINT, format!("({})", worst.join(", ")))
            .end_line();
    }
    if faulty.len() > NOTES_LISTED {
        page.styled(FAINT, format!("and {} more, which --json lists", faulty.len() - NOTES_LISTED))
            .end_line();
    }
}
