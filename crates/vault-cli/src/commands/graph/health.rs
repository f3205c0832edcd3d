//! `vaultmd graph health`.

use vault_core::ops::{GraphHealthReport, GraphMapVerdict, GraphVerdict};

use super::listing::{self, UNDER, heading, numbered};
use crate::output::{ERROR, FAINT, GOOD, PLAIN, Page, STRONG, WARNING, count};

pub(super) fn write(page: &mut Page, report: &GraphHealthReport) {
    let (style, verdict) = match report.verdict {
        GraphVerdict::Healthy => (GOOD, "healthy"),
        GraphVerdict::Fragmented => (ERROR, "fragmented"),
        _ => (WARNING, "needs attention"),
    };
    let (note, map) = (&report.note_word, &report.map_word);
    let row = |name: &str, value: String, remark: String| {
        vec![(PLAIN, name.to_owned()), (STRONG, value), (FAINT, remark)]
    };
    let mean = report.links as f64 / report.notes.max(1) as f64;
    let coverage = match report.coverage {
        // Rounded down, so that 100% means all.
        Some(share) => (format!("{}%", (share * 100.0 + 1e-9).floor()), format!("are listed in a {map}")),
        None => ("-".into(), format!("no {map} lists a {note}")),
    };
    let rows = [
        row("Notes", report.notes.to_string(), format!("with {}", count(report.total_maps, "map"))),
        row("Links", report.links.to_string(), format!("{mean:.1} a {note}")),
        row("Density", format!("{:.4}", report.density), report.density_reading.clone()),
        row(
            "Components",
            report.components.to_string(),
            format!("the largest holds {}", report.largest_component),
        ),
        row("Coverage", coverage.0, coverage.1),
    ];
    page.styled(STRONG, "Graph: ").styled(style, verdict).end_line().end_line().table("  ", &rows);
    if report.total_maps > 0 {
        heading(page.end_line(), "Map sizes", &count(report.total_maps, "map"));
        numbered(page, &report.maps, report.total_maps, |page, map| {
            let advice = match map.verdict {
                GraphMapVerdict::Small => ", too few: merge it",
                GraphMapVerdict::Large => ", close to the limit",
                GraphMapVerdict::Oversized => ", too many: split it",
                _ => "",
            };
            listing::note(page, &map.note, &format!("{}{advice}", count(map.members, "member")), UNDER);
        });
    }
    if report.total_orphans > 0 {
        heading(page.end_line(), "Orphans", &format!("{} that nothing links to", report.total_orphans));
        numbered(page, &report.orphans, report.total_orphans, |page, orphan| {
            listing::note(page, orphan, "", UNDER)
        });
    }
    if report.total_dangling > 0 {
        heading(page.end_line(), "Dangling links", &count(report.total_dangling, "missing target"));
        numbered(page, &report.dangling, report.total_dangling, |page, missing| {
            listing::detail(page.styled(STRONG, &missing.target).end_line(), "linked from", &missing.sources);
        });
    }
    listing::next_step(page, report.next_step.as_ref());
}
