//! Diagnostics for people: a source line and a caret, with repeats grouped.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;
use vault_core::ops::CheckReport;
use vault_core::{Diagnostic, Severity, Vault};

use super::{ACCENT, FAINT, GOOD, PLAIN, Page, STRONG, clean, count, style_of};

/// About how many groups a long report shows, shared among its rules.
const GROUPS_SHOWN: usize = 30;
const LEAST_PER_RULE: usize = 2;
const REPEATS_LISTED: usize = 5;

/// Findings that say the same thing in several places.
type Group<'d> = Vec<&'d Diagnostic>;

/// A whole report. A long one shows only each rule's largest groups, unless `all` is set.
pub(crate) fn write_report(page: &mut Page, vault: &Vault, report: &CheckReport, all: bool) {
    let rules = by_rule(&report.diagnostics);
    let is_long = rules.iter().map(Vec::len).sum::<usize>() > GROUPS_SHOWN;
    let most = if all || !is_long { usize::MAX } else { (GROUPS_SHOWN / rules.len()).max(LEAST_PER_RULE) };
    let mut hidden = 0;
    for groups in &rules {
        for group in groups.iter().take(most) {
            write_group(page, vault, group, if all { usize::MAX } else { REPEATS_LISTED });
        }
        hidden += groups.iter().skip(most).map(Vec::len).sum::<usize>();
    }
    if is_long || report.diagnostics.len() > GROUPS_SHOWN {
        let row = |groups: &Vec<Group<'_>>| {
            let first = groups[0][0];
            let total = groups.iter().map(Vec::len).sum::<usize>();
            vec![
                (STRONG, format!("{total:>6}")),
                (style_of(first.severity), first.severity.name().into()),
                (PLAIN, first.rule.clone()),
            ]
        };
        page.table("", &rules.iter().map(row).collect::<Vec<_>>()).end_line();
    }
    if hidden > 0 {
        page.styled(
            FAINT,
            format!(
                "{hidden} not shown: narrow with --select RULE or a path, or use --all or --format concise."
            ),
        )
        .end_line();
    }
    let fixes = |safe| {
        report
            .diagnostics
            .iter()
            .filter(|found| found.fix.as_ref().is_some_and(|fix| fix.safe == safe))
            .count()
    };
    for (safe, command, what) in [(true, "fix", "safe"), (false, "fix --interactive", "suggested")] {
        if fixes(safe) > 0 {
            let verb = if safe { "applies" } else { "offers" };
            let noun = if fixes(safe) == 1 { "fix" } else { "fixes" };
            page.styled(FAINT, format!("`vaultmd {command}` {verb} {} {what} {noun}.", fixes(safe)))
                .end_line();
        }
    }
    write_summary(page, report);
}

/// Each rule and severity's groups, worst first, and within those the largest first.
fn by_rule(diagnostics: &[Diagnostic]) -> Vec<Vec<Group<'_>>> {
    let mut rules = BTreeMap::<_, BTreeMap<_, Group<'_>>>::new();
    for diagnostic in diagnostics {
        let groups = rules.entry((Reverse(diagnostic.severity), &diagnostic.rule)).or_default();
        groups.entry((&diagnostic.message, &diagnostic.help)).or_default().push(diagnostic);
    }
    let mut rules: Vec<Vec<Group<'_>>> =
        rules.into_values().map(|groups| groups.into_values().collect()).collect();
    for groups in &mut rules {
        groups.sort_by_key(|group| (Reverse(group.len()), &group[0].path, group[0].range.start));
    }
    rules
}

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
        note("also: ", &format!("{} more", repeats.len() - most_repeats));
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
