//! `vaultmd graph triangles` and `siblings`.

use vault_core::ops::{GraphNote, GraphSiblingsReport, GraphTrianglesReport};

use super::listing::{self, UNDER, detail, heading, next_step, numbered};
use crate::output::{FAINT, Page, count};

pub(super) fn triangles(page: &mut Page, report: &GraphTrianglesReport) {
    if report.open_pairs == 0 {
        page.line("No open triangles. Pairs within one topic map count only with --same-map.");
        return;
    }
    heading(
        page,
        "Open triangles",
        &format!("{} with a common parent and no link", count(report.open_pairs, "pair")),
    );
    numbered(page, &report.triangles, report.total, |page, triangle| {
        write_pair(page, &triangle.notes);
        detail(page, "both linked from", &triangle.parents);
    });
    next_step(page, report.next_step.as_ref());
}

pub(super) fn siblings(page: &mut Page, report: &GraphSiblingsReport) {
    let unlinked = count(usize::try_from(report.unlinked).unwrap_or(usize::MAX), "unlinked pair");
    listing::note(page, &report.map, &format!("{}, {unlinked}", count(report.members, "member")), "");
    if report.total > 0 {
        page.end_line();
    }
    numbered(page, &report.pairs, report.total, |page, pair| {
        write_pair(page, &pair.notes);
        detail(page, "both linked with", &pair.shared_neighbours);
        detail(page, "both say", &pair.shared_words);
        if pair.shared_neighbours.is_empty() && pair.shared_words.is_empty() {
            page.text(UNDER).styled(FAINT, "nothing in common but the map").end_line();
        }
    });
    next_step(page, report.next_step.as_ref());
}

fn write_pair(page: &mut Page, [one, other]: &[GraphNote; 2]) {
    let indent = format!("{UNDER}  ");
    listing::note(page, one, "", &indent);
    listing::note(page.text(UNDER), other, "", &indent);
}
