//! Prints `stats`, `architect` and `upgrade`.

use vault_core::ops::{ArchitectReport, SkillChanges, StatsReport, UpgradeReport};

use super::grade;
use crate::output::{FAINT, HEADING, PLAIN, Page, STRONG, WARNING, count};

/// How many of a category's latest saved grades are shown.
const GRADES_SHOWN: usize = 8;

pub(super) fn write_stats(page: &mut Page, stats: &StatsReport) {
    let rows = [
        (
            "Size",
            format!(
                "{}: {}, {}: {}, topics: {}",
                stats.notes_word, stats.notes, stats.maps_word, stats.maps, stats.topics
            ),
        ),
        ("Links", format!("{}, {:.1} each, density {:.4}", stats.links, stats.average_links, stats.density)),
        (
            "Faults",
            format!("{}, {}", count(stats.orphans, "orphan"), count(stats.dangling, "dangling target")),
        ),
        (
            "Coverage",
            format!("{}% in a map, {}% described", stats.coverage_percent, stats.compliance_percent),
        ),
        ("Inbox", format!("{} waiting, {}% processed", stats.inbox, stats.processed_percent)),
        ("Queue", format!("{} pending, {} done", stats.pending_tasks, stats.done_tasks)),
        ("This week", format!("{} new, with {}", stats.new_notes, count(stats.new_links, "link"))),
        (
            "To review",
            [(stats.observations, "observation"), (stats.tensions, "tension"), (stats.sessions, "session")]
                .map(|(number, noun)| count(number, noun))
                .join(", "),
        ),
        ("Methodology", count(stats.methodology, "note")),
    ];
    page.table("", &rows.map(|(label, text)| vec![(STRONG, label.into()), (PLAIN, text)]));
    if !stats.remarks.is_empty() {
        page.end_line().notices(&stats.remarks);
    }
}

pub(super) fn write_architect(page: &mut Page, report: &ArchitectReport) {
    let lines = |texts: &[String]| texts.iter().map(|text| vec![(PLAIN, text.clone())]).collect::<Vec<_>>();
    let trends = report.trends.iter().map(|trend| {
        let latest = trend.history.iter().skip(trend.history.len().saturating_sub(GRADES_SHOWN));
        let history = latest.map(|saved| saved.status.name()).collect::<Vec<_>>().join(" ");
        let direction = trend.direction.clone().unwrap_or_default();
        vec![
            (STRONG, trend.category.clone()),
            (FAINT, history),
            grade(trend.status),
            (PLAIN, direction),
            (FAINT, trend.reason.clone()),
        ]
    });
    let friction = report.friction.iter().map(|group| {
        let category = group.category.clone().unwrap_or("no category".into());
        let verdict = if group.pattern { "a pattern" } else { "" };
        vec![
            (STRONG, group.source.clone()),
            (PLAIN, category),
            (PLAIN, group.paths.len().to_string()),
            (WARNING, verdict.into()),
        ]
    });
    let dimensions = report.dimensions.iter().map(|dimension| {
        let [derived, configured] = [&dimension.derived, &dimension.configured]
            .map(|text| (PLAIN, text.clone().unwrap_or("?".into())));
        vec![
            (STRONG, dimension.name.clone()),
            derived,
            configured,
            (WARNING, if dimension.drifted { "drifted" } else { "" }.into()),
        ]
    });
    let sections = [
        ("Look first at", lines(&report.leads)),
        ("Health: saved reports, oldest first, then now", trends.collect()),
        ("Friction", friction.collect()),
        ("Dimensions: derived, then configured", dimensions.collect()),
        ("Risks foreseen", lines(&report.risks)),
    ];
    for (heading, rows) in sections.iter().filter(|(_, rows)| !rows.is_empty()) {
        page.styled(HEADING, heading).end_line().table("  ", rows).end_line();
    }
    page.notices(&report.notices);
}

pub(super) fn write_skills(page: &mut Page, report: &UpgradeReport) {
    let engine =
        report.engine_version.as_ref().map_or_else(String::new, |version| format!(", engine {version}"));
    page.styled(STRONG, count(report.skills.len(), "skill")).line(engine);
    let rows = report.skills.iter().map(|skill| {
        let [version, origin] =
            [&skill.version, &skill.generated_from].map(|text| (PLAIN, text.clone().unwrap_or("-".into())));
        let changes = (
            if skill.changes == SkillChanges::Unchanged { FAINT } else { WARNING },
            skill.changes.name().into(),
        );
        let outdated = skill.outdated.then(|| "outdated".to_owned());
        let remarks: Vec<_> = outdated.into_iter().chain(skill.placeholders.iter().cloned()).collect();
        vec![(STRONG, skill.name.clone()), version, origin, changes, (WARNING, remarks.join(" "))]
    });
    page.table("  ", &rows.collect::<Vec<_>>());
    if report.skills.is_empty() || report.skills.iter().any(|skill| skill.outdated) {
        page.styled(FAINT, "`vaultmd init --skills` installs ours, and renews those that were not edited.")
            .end_line();
    }
    page.notices(&report.notices);
}
