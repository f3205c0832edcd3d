//! Diagnostics for people: a source line and a caret, or one line each.

use unicode_width::UnicodeWidthStr;
use vault_core::ops::CheckReport;
use vault_core::{Diagnostic, Severity, Vault};

use super::{ACCENT, FAINT, GOOD, Page, STRONG, clean, count, style_of};

/// One diagnostic, and where else it occurs.
pub(crate) fn write_group(page: &mut Page, vault: &Vault, group: &[&Diagnostic], most_repeats: usize) {
    let Some((first, repeats)) = group.split_first() else { return };
    let style = style_of(first.severity);
    let margin = " ".repeat(first.line.to_string().len());
    page.styled(style, format!("{}[{}]", first.severity.name(), first.rule))
        .styled(STRONG, format!(": {}", first.message))
        .end_line();
    page.styled(ACCENT, format!("{margin}--> ")).line(place(first));
    if let Some(excerpt) = vault.excerpt(first) {
        let (before, marked) = (clean(&excerpt.before), clean(&excerpt.marked));
        page.styled(ACCENT, format!("{margin} |")).end_line();
        page.styled(ACCENT, format!("{} | ", first.line))
            .line(format!("{before}{marked}{}", excerpt.after).trim_end());
        page.styled(ACCENT, format!("{margin} | "))
            .text(" ".repeat(before.width()))
            .styled(style, "^".repeat(marked.width().max(1)))
            .end_line();
    }
    let mut note = |label: &str, text: &str| {
        page.styled(ACCENT, format!("{margin} = ")).styled(STRONG, label).line(text);
    };
    first.help.iter().for_each(|help| note("help: ", help));
    first
        .fix
        .iter()
        .for_each(|fix| note(if fix.safe { "safe fix: " } else { "suggested fix: " }, &fix.title));
    repeats.iter().take(most_repeats).for_each(|repeat| note("also: ", &place(repeat)));
    if repeats.len() > most_repeats {
        note("also: ", &count(repeats.len() - most_repeats, "more place"));
    }
    page.end_line();
}

/// `path:line:column`, or just the path for a finding about a whole file.
pub(crate) fn place(diagnostic: &Diagnostic) -> String {
    match diagnostic.range.end {
        0 => diagnostic.path.clone(),
        _ => format!("{}:{}:{}", diagnostic.path, diagnostic.line, diagnostic.column),
    }
}

/// One line each, as editors and grep expect.
pub(crate) fn write_concise(page: &mut Page, diagnostics: &[Diagnostic]) {
    for Diagnostic { path, line, column, severity, rule, message, .. } in diagnostics {
        page.text(format!("{path}:{line}:{column}: "))
            .styled(style_of(*severity), format!("{}[{rule}]", severity.name()));
        page.line(format!(": {message}"));
    }
}

pub(crate) fn write_summary(page: &mut Page, report: &CheckReport) {
    let summary = &report.summary;
    let totals = [
        (Severity::Error, summary.errors),
        (Severity::Warning, summary.warnings),
        (Severity::Info, summary.infos),
    ];
    for (number, (severity, total)) in totals.into_iter().filter(|(_, total)| *total > 0).enumerate() {
        page.text(if number > 0 { ", " } else { "" })
            .styled(style_of(severity), count(total, severity.name()));
    }
    if report.diagnostics.is_empty() {
        page.styled(GOOD, if summary.baselined > 0 { "No new problems" } else { "No problems" });
    }
    page.text(format!(" in {}", count(summary.notes, "note")));
    if summary.baselined > 0 {
        page.text(format!("; the baseline holds {}", summary.baselined));
    }
    page.styled(
        FAINT,
        format!(" ({}, layout {})", report.root.as_deref().unwrap_or_default(), report.layout),
    )
    .end_line();
}
