//! `vaultmd graph hubs`, `betweenness` and `gaps`.

use vault_core::ops::{GraphBetweennessReport, GraphGapsReport, GraphHubsReport, GraphRanking};

use super::listing::{self, UNDER, heading, next_step, numbered};
use crate::output::{FAINT, Page, WARNING};

pub(super) fn hubs(page: &mut Page, report: &GraphHubsReport) {
    heading(page, "PageRank", "where following links leads most often");
    write(page, &report.pagerank, true);
    heading(page.end_line(), "Authorities", "most links in");
    write(page, &report.authorities, false);
    heading(page.end_line(), "Hubs", "most links out");
    write(page, &report.hubs, false);
    heading(page.end_line(), "Synthesisers", "in the top quarter both ways, and no map");
    write(page, &report.synthesisers, false);
    next_step(page, report.next_step.as_ref());
}

pub(super) fn betweenness(page: &mut Page, report: &GraphBetweennessReport) {
    heading(page, "Betweenness", "the share of shortest paths that pass through a note");
    if let Some(sources) = report.sampled {
        page.styled(WARNING, "note: ")
            .line(format!("estimated from {sources} notes; --exact takes them all"));
    }
    write(page, &report.ranking, true);
    next_step(page, report.next_step.as_ref());
}

pub(super) fn gaps(page: &mut Page, report: &GraphGapsReport) {
    heading(page, "Gaps", "notes whose links all lead into one circle, by Burt's constraint");
    write(page, &report.ranking, true);
    next_step(page, report.next_step.as_ref());
}

fn write(page: &mut Page, ranking: &GraphRanking, shows_score: bool) {
    if ranking.total == 0 {
        page.styled(FAINT, "  none").end_line();
    }
    numbered(page, &ranking.notes, ranking.total, |page, ranked| {
        let score = if shows_score { format!("{:.6}, ", ranked.score) } else { String::new() };
        listing::note(
            page,
            &ranked.note,
            &format!("{score}{} in, {} out", ranked.in_degree, ranked.out_degree),
            UNDER,
        );
    });
}
