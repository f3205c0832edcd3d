//! Prints `next`.

use vault_core::ops::NextReport;

use crate::output::{ACCENT, FAINT, GOOD, PLAIN, Page, STRONG, WARNING, count};

pub(super) fn write(page: &mut Page, report: &NextReport, is_recording: bool) {
    page.notices(&report.notices);
    let triggered = report.signals.iter().filter(|signal| signal.triggered);
    let rows: Vec<_> = triggered
        .map(|signal| {
            vec![(WARNING, signal.priority.name().replace('_', "-")), (PLAIN, signal.summary.clone())]
        })
        .collect();
    page.styled(STRONG, "State: ").text(count(report.notes, "note"));
    if rows.is_empty() {
        page.styled(GOOD, ", and no signal is over its threshold");
    }
    page.end_line().table("  ", &rows).end_line();

    let chosen = &report.recommendation;
    page.styled(STRONG, "Recommended: ").styled(ACCENT, &chosen.action).end_line();
    page.styled(STRONG, "Why: ").line(&chosen.reason);
    if let Some(command) = chosen.command.as_ref().filter(|command| **command != chosen.action) {
        page.styled(STRONG, "Start with: ").line(command);
    }
    if let Some(second) = &report.after_that {
        page.styled(STRONG, "After that: ").line(&second.action);
    }
    for repeat in &report.passed_over {
        page.styled(FAINT, format!("Not repeated: {}", repeat.action)).end_line();
    }
    if !report.maintenance.is_empty() {
        let heading = if is_recording { "Maintenance tasks:" } else { "With --record, the queue would:" };
        page.end_line().styled(FAINT, heading).end_line();
        for change in &report.maintenance {
            page.text("  ").line(change);
        }
    }
}
