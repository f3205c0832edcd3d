//! What the `knowledge` commands print.

use vault_core::Outcome;
use vault_core::ops::{
    KnowledgeAuditReport, KnowledgeCandidate, KnowledgeEntry, KnowledgeEvolution, KnowledgeHealthReport,
    KnowledgeInitDetails,
};

use crate::output::{
    ACCENT, ERROR, FAINT, GOOD, HEADING, PLAIN, Page, STRONG, WARNING, count, diagnostics, outcome,
};

/// How many of a long list's items are named in a line.
const NAMED: usize = 5;

fn some_of(items: &[String]) -> String {
    let (named, more) = items.split_at(items.len().min(NAMED));
    if more.is_empty() { named.join(", ") } else { format!("{} and {} more", named.join(", "), more.len()) }
}

/// Writes nothing if there are no items.
fn list<T>(page: &mut Page, heading: &str, items: &[T], write: impl Fn(&mut Page, &T)) {
    if !items.is_empty() {
        page.end_line().styled(HEADING, heading).end_line();
        items.iter().for_each(|item| write(page, item));
    }
}

fn item(page: &mut Page, text: &impl std::fmt::Display) {
    page.text("  ").line(text);
}

fn rating(page: &mut Page, rating: &str) {
    let style = match rating {
        "healthy" | "good" => GOOD,
        "critical" | "risky" => ERROR,
        _ => WARNING,
    };
    page.styled(style, rating.replace('-', " ")).end_line();
}

pub(super) fn then_outcome<D>(page: &mut Page, done: &Outcome<D>, report: fn(&mut Page, &D)) {
    report(page, &done.details);
    outcome::write(page.end_line(), done);
}

pub(super) fn init(page: &mut Page, done: &Outcome<KnowledgeInitDetails>) {
    outcome::write(page, done);
    let folders: Vec<_> = done.details.code_folders.keys().cloned().collect();
    if !folders.is_empty() && !done.changed.is_empty() {
        page.line(format!("There is code in {}.", some_of(&folders)));
        page.text("Read each area, then: ")
            .styled(ACCENT, "vaultmd knowledge add domain TITLE --scope FOLDER")
            .end_line();
    }
}

pub(super) fn health(page: &mut Page, report: &KnowledgeHealthReport) {
    if let (Some(score), Some(word)) = (report.score, &report.rating) {
        rating(page.styled(STRONG, format!("Score {score} of 100: ")), word);
        let rows = report.metrics.iter().map(|metric| {
            let points = format!("{:>5.1} × {:.2}", metric.subscore, metric.weight);
            vec![(PLAIN, metric.name.replace('_', " ")), (STRONG, points), (FAINT, metric.measured.clone())]
        });
        page.table("  ", &rows.collect::<Vec<_>>()).end_line();
    }
    let oldest =
        report.inbox_oldest.as_ref().map(|day| format!(", the oldest from {day}")).unwrap_or_default();
    let level = |name: &str| format!("{} {name}", report.confidence.get(name).unwrap_or(&0));
    let evolved = report.days_since_evolution.map(|days| count(usize::try_from(days).unwrap_or(0), "day"));
    let facts = [
        ("Inbox", format!("{} waiting{oldest}", report.inbox_count)),
        ("Files", ["observed", "verified", "canonical"].map(level).join(", ")),
        (
            "Manifest",
            format!("{}, with {} flagged as stale", report.manifest, count(report.flagged.len(), "file")),
        ),
        ("Evolved", evolved.map_or("never".into(), |days| format!("{days} ago"))),
    ];
    page.table("", &facts.map(|(name, fact)| vec![(STRONG, name.to_owned()), (PLAIN, fact)]));
    list(page, "Conflicts", &report.conflicts, item);
    let gaps = Vec::from_iter((!report.coverage_gaps.is_empty()).then(|| some_of(&report.coverage_gaps)));
    list(page, "Changed code outside every scope", &gaps, item);
    list(page, "Findings", &report.diagnostics, |page, found| {
        diagnostics::write_concise(page, std::slice::from_ref(found))
    });
    list(page, "Do first", &report.actions, item);
}

fn entry(page: &mut Page, entry: &KnowledgeEntry) {
    let date = entry.date.as_deref().unwrap_or("undated   ");
    page.text("  ").styled(FAINT, format!("{}  {date}  ", entry.id)).line(&entry.context);
}

fn candidate(page: &mut Page, candidate: &KnowledgeCandidate) {
    page.text("  ")
        .styled(STRONG, &candidate.path)
        .line(format!(" ({}): {}", candidate.step, candidate.evidence));
    candidate.command.iter().for_each(|command| _ = page.text("    ").styled(ACCENT, command).end_line());
}

pub(super) fn evolution(page: &mut Page, report: &KnowledgeEvolution) {
    page.styled(STRONG, format!("Score {} of 100", report.score));
    page.line(format!(" ({} before). The manifest was {}.", report.score_before, report.manifest));
    for theme in &report.themes {
        let about = some_of(if theme.shared_words.is_empty() { &theme.files } else { &theme.shared_words });
        let kind = if theme.recurring { "Recurring theme" } else { "Theme" };
        list(page, &format!("{kind}: {about}"), &theme.entries, entry);
        page.text("    ").styled(ACCENT, &theme.command).end_line();
    }
    list(page, "Entries in no theme", &report.other_entries, entry);
    list(page, "Feedback on a skill, for a person to act on", &report.skill_feedback, entry);
    list(page, "Conflicts", &report.conflicts, item);
    list(page, "Stale", &report.stale, |page, stale| {
        page.text("  ").styled(STRONG, &stale.path);
        page.line(format!(
            ": verified on {}, before changes to {}",
            stale.last_verified,
            some_of(&stale.changed_files)
        ));
    });
    list(page, "To compare with the code", &report.spot_checks, candidate);
    list(page, "To promote or retire", &report.candidates, candidate);
}

pub(super) fn audit(page: &mut Page, report: &KnowledgeAuditReport) {
    rating(page.styled(STRONG, format!("{}: ", report.path)), &report.rating);
    let counts = [
        count(report.lines, "line"),
        count(report.directives, "directive"),
        count(report.references, "path"),
    ];
    page.line(format!("{} of 10 sections, {}", report.points, counts.join(", ")));
    list(page, "Risks", &report.risks, |page, risk| {
        item(page, &format!("line {}: {}", risk.line, risk.kind))
    });
    list(page, "Missing sections", &report.missing_sections, item);
    list(page, "Missing governance", &report.missing_governance, item);
    list(page, "Paths that do not exist", &report.broken_references, item);
}
