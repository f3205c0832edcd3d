//! What a change did.

use vault_core::ops::SkippedNote;
use vault_core::{Diagnostic, Outcome};

use super::{ACCENT, FAINT, GOOD, PLAIN, Page, STRONG, WARNING, count, diagnostics};

const PATHS_LISTED: usize = 10;

pub(crate) fn write<D>(page: &mut Page, outcome: &Outcome<D>) {
    write_summary(page, &outcome.with_details(()));
    write_skipped(page, &outcome.skipped);
    write_problems(page, &outcome.problems);
}

fn write_summary(page: &mut Page, outcome: &Outcome<()>) {
    page.notices(&outcome.notices);
    if let Some(diff) = &outcome.diff {
        write_diff(page, diff);
    }
    let changed = count(outcome.changed.len(), "path");
    if outcome.changed.is_empty() {
        page.text(&outcome.title).styled(FAINT, " (nothing changed)").end_line();
    } else if outcome.dry_run {
        page.styled(ACCENT, "Dry run: ")
            .text(&outcome.title)
            .styled(FAINT, format!(" ({changed} would change)"))
            .end_line();
    } else {
        page.styled(GOOD, "Done: ")
            .text(&outcome.title)
            .styled(FAINT, format!(" ({changed} changed)"))
            .end_line();
        for path in outcome.changed.iter().take(PATHS_LISTED) {
            page.text("  ").line(path);
        }
        if outcome.changed.len() > PATHS_LISTED {
            page.styled(FAINT, format!("  and {} more", outcome.changed.len() - PATHS_LISTED)).end_line();
        }
    }
}

pub(crate) fn write_skipped(page: &mut Page, skipped: &[SkippedNote]) {
    for note in skipped {
        page.styled(WARNING, "skipped: ").line(&note.reason);
    }
}

/// The findings that a change adds.
pub(crate) fn write_problems(page: &mut Page, problems: &[Diagnostic]) {
    let (listed, more) = problems.split_at(problems.len().min(PATHS_LISTED));
    diagnostics::write_concise(page, listed);
    if !more.is_empty() {
        page.styled(FAINT, format!("and {} more, which --json lists", more.len())).end_line();
    }
}

pub(crate) fn write_diff(page: &mut Page, diff: &str) {
    for line in diff.lines() {
        let style = match line.as_bytes() {
            [b'+', b'+', b'+', b' ', ..] | [b'-', b'-', b'-', b' ', ..] | [b'r', ..] => STRONG,
            [b'+', ..] => anstyle::AnsiColor::Green.on_default(),
            [b'-', ..] => anstyle::AnsiColor::Red.on_default(),
            [b'@', ..] => FAINT,
            _ => PLAIN,
        };
        for (number, part) in line.split('\t').enumerate() {
            page.tabs(number.min(1)).styled(style, part);
        }
        page.end_line();
    }
}
