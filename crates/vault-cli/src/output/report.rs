//! The text report of `check`: accidents first, then the notes that are wanted, and last what to do.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use vault_core::ops::CheckReport;
use vault_core::{Cause, Diagnostic, Severity, Vault};

use super::diagnostics::{place, write_group, write_summary};
use super::{ACCENT, FAINT, HEADING, PLAIN, Page, STRONG, count, style_of};

/// A report with more groups than this shows only as many as fit `MOST_LINES`.
const MOST_GROUPS: usize = 20;
const MOST_LINES: usize = 80;
const REPEATS_LISTED: usize = 5;
const WANTED_LISTED: usize = 5;

/// Findings that say the same thing in several places.
type Group<'d> = Vec<&'d Diagnostic>;

/// How much of a report to show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Infos are only counted.
    Usual,
    WithInfos,
    /// Every finding, each in full.
    All,
}

pub(crate) fn write(page: &mut Page, vault: &Vault, report: &CheckReport, detail: Detail) {
    let shown =
        report.diagnostics.iter().filter(|found| found.severity > Severity::Info || detail != Detail::Usual);
    let (unwritten, accidents): (Vec<_>, Vec<_>) =
        shown.partition(|found| found.cause == Some(Cause::Unwritten) && detail != Detail::All);
    let (rules, wanted) = (by_rule(&accidents), most_wanted(&unwritten));
    let is_long = rules.iter().map(Vec::len).sum::<usize>() > MOST_GROUPS;
    let ending = |page: &mut Page, hidden: usize| {
        write_wanted(page, &wanted);
        if is_long || report.diagnostics.len() > MOST_GROUPS {
            write_counts(page, &report.diagnostics);
        }
        if hidden > 0 {
            let ways = "narrow with --select RULE or a path, or use --all or --format concise";
            page.styled(FAINT, format!("{hidden} not shown: {ways}.")).end_line();
        }
        page.notices(&report.notices);
        write_first_steps(page, report, &rules, &wanted);
        write_summary(page, report);
    };

    let (mut taken, mut repeats) = (Vec::from_iter(rules.iter().map(Vec::len)), REPEATS_LISTED);
    if detail == Detail::All {
        repeats = usize::MAX;
    } else if is_long {
        repeats = 0;
        let room = MOST_LINES.saturating_sub(Page::lines_of(|page| ending(page, 1)));
        taken = fitting(&rules, room, |group| Page::lines_of(|page| write_group(page, vault, group, 0)));
    }
    let mut hidden = report.diagnostics.len() - unwritten.len();
    for group in rules.iter().zip(taken).flat_map(|(groups, taken)| groups.iter().take(taken)) {
        write_group(page, vault, group, repeats);
        hidden -= group.len();
    }
    ending(page, hidden);
}

/// How many of each rule's groups fit in `room` lines, if the rules take turns.
fn fitting(rules: &[Vec<Group<'_>>], mut room: usize, lines: impl Fn(&Group<'_>) -> usize) -> Vec<usize> {
    let mut taken = vec![0; rules.len()];
    for round in 0..MOST_LINES {
        for (groups, taken) in rules.iter().zip(&mut taken) {
            let Some(needed) = groups.get(round).map(&lines) else { continue };
            let Some(left) = room.checked_sub(needed) else { continue };
            (room, *taken) = if *taken == round { (left, round + 1) } else { (room, *taken) };
        }
    }
    taken
}

/// Each rule and severity's groups. The worst come first, then those whose repair is known, then the largest.
fn by_rule<'d>(diagnostics: &[&'d Diagnostic]) -> Vec<Vec<Group<'d>>> {
    let mut rules = BTreeMap::<_, BTreeMap<_, Group<'_>>>::new();
    for diagnostic in diagnostics {
        let groups = rules.entry((diagnostic.severity, &diagnostic.rule)).or_default();
        groups.entry((&diagnostic.message, &diagnostic.help)).or_default().push(diagnostic);
    }
    let worth = |group: &Group<'_>| {
        let first = group[0];
        Reverse((first.severity, first.cause != Some(Cause::Unwritten), first.fix.is_some(), group.len()))
    };
    let mut rules: Vec<Vec<Group<'_>>> =
        rules.into_values().map(|groups| groups.into_values().collect()).collect();
    for groups in &mut rules {
        groups.sort_by_key(|group| (worth(group), &group[0].path, group[0].range.start));
    }
    rules.sort_by_key(|groups| worth(&groups[0]));
    rules
}

/// The links to each unwritten note, those with most first.
fn most_wanted<'d>(links: &[&'d Diagnostic]) -> Vec<Group<'d>> {
    let mut notes = BTreeMap::<_, Group<'_>>::new();
    links.iter().for_each(|link| notes.entry(link.subject.to_lowercase()).or_default().push(link));
    let mut notes: Vec<_> = notes.into_values().collect();
    notes.sort_by_key(|links| Reverse(links.len()));
    notes
}

fn write_wanted(page: &mut Page, wanted: &[Group<'_>]) {
    let Some(first) = wanted.first().map(|links| links[0]) else { return };
    let links = count(wanted.iter().map(Vec::len).sum(), "link");
    page.styled(style_of(first.severity), format!("{}[{}]", first.severity.name(), first.rule))
        .styled(STRONG, format!(": {links} to {} not written yet", count(wanted.len(), "note")))
        .end_line();
    let row = |links: &Group<'_>| {
        vec![
            (STRONG, format!("{:>6}", links.len())),
            (PLAIN, links[0].subject.clone()),
            (FAINT, place(links[0])),
        ]
    };
    let most = if wanted.len() > 2 * WANTED_LISTED { WANTED_LISTED } else { wanted.len() };
    page.table("", &wanted.iter().take(most).map(row).collect::<Vec<_>>());
    if first.severity > Severity::Info {
        page.styled(ACCENT, "  = ").styled(STRONG, "help: ");
        page.line("if you link ahead on purpose, put `links: {unwritten: info}` in vaultmd.yaml");
    }
    page.end_line();
}

/// A row for each rule's errors and warnings, and one for all infos.
fn write_counts(page: &mut Page, diagnostics: &[Diagnostic]) {
    let mut counts = BTreeMap::<_, usize>::new();
    diagnostics
        .iter()
        .for_each(|found| *counts.entry((Reverse(found.severity), &found.rule)).or_default() += 1);
    let row = |total: usize, severity: Severity, what: String| {
        vec![(STRONG, format!("{total:>6}")), (style_of(severity), severity.name().into()), (PLAIN, what)]
    };
    let (mut rows, mut infos, mut total) = (Vec::new(), Vec::new(), 0);
    for ((Reverse(severity), rule), number) in counts {
        if severity == Severity::Info {
            infos.push(format!("{rule} ({number})"));
            total += number;
        } else {
            rows.push(row(number, severity, rule.clone()));
        }
    }
    rows.extend((total > 0).then(|| row(total, Severity::Info, infos.join(", "))));
    page.table("", &rows).end_line();
}

/// What repairs most for the least work.
fn write_first_steps(page: &mut Page, report: &CheckReport, rules: &[Vec<Group<'_>>], wanted: &[Group<'_>]) {
    let fixes = |safe| {
        report
            .diagnostics
            .iter()
            .filter(|found| found.fix.as_ref().is_some_and(|fix| fix.safe == safe))
            .count()
    };
    let mut steps = Vec::new();
    for (safe, command, verb, what) in
        [(true, "fix", "applies", "safe"), (false, "fix --interactive", "offers", "suggested")]
    {
        let noun = if fixes(safe) == 1 { "fix" } else { "fixes" };
        steps.extend(
            (fixes(safe) > 0).then(|| format!("`vaultmd {command}` {verb} {} {what} {noun}.", fixes(safe))),
        );
    }
    // Links that fail in the same way are all mended by one thing.
    let alike = rules
        .iter()
        .flatten()
        .filter(|group| group[0].cause.is_some() && group[0].fix.is_none() && group.len() > 1);
    if let Some(links) = alike.min_by_key(|group| Reverse((group[0].severity, group.len()))) {
        steps.push(format!("Mend the {} to `{}`.", count(links.len(), "link"), links[0].subject));
    }
    if let Some(links) = wanted.first().filter(|links| links.len() > 1) {
        steps.push(format!("Writing `{}` mends {}.", links[0].subject, count(links.len(), "link")));
    }
    for (number, step) in steps.iter().enumerate() {
        page.styled(HEADING, if number == 0 { "Do first: " } else { "Then: " }).line(step);
    }
}
