//! `vaultmd graph bridges` and `clusters`.

use vault_core::ops::{GraphBridgesReport, GraphClustersReport, GraphCommunity};

use super::listing::{self, UNDER, detail, examples, heading, next_step, numbered};
use crate::output::{FAINT, Page, STRONG, count};

pub(super) fn bridges(page: &mut Page, report: &GraphBridgesReport) {
    if report.total == 0 {
        page.line("No bridges: no one note holds the graph together.");
        return;
    }
    heading(
        page,
        "Bridges",
        &format!("{} without which the graph would fall apart", count(report.total, "note")),
    );
    numbered(page, &report.bridges, report.total, |page, bridge| {
        let Some((largest, others)) = bridge.pieces.split_first() else { return };
        let remark = format!("joins {} to the other {}", count(bridge.cut_off, "note"), largest.size);
        listing::note(page, &bridge.note, &remark, UNDER);
        let stranded = examples(others.iter().flat_map(|piece| &piece.sample), bridge.cut_off);
        page.text(UNDER).styled(FAINT, "would cut off: ").line(stranded);
    });
    next_step(page, report.next_step.as_ref());
}

pub(super) fn clusters(page: &mut Page, report: &GraphClustersReport) {
    page.line(format!(
        "{} of linked notes, and {}",
        count(report.total, "component"),
        count(report.total_isolated, "isolated note")
    ));
    for component in &report.components {
        let size = format!("{}, {}", count(component.size, "note"), count(component.links, "link"));
        heading(page.end_line(), &format!("Component {}", component.id), &size);
        numbered(page, &component.communities, component.total_communities, write_community);
    }
    listing::more(page, "", report.total - report.components.len());
    if report.total_isolated > 0 {
        heading(page.end_line(), "Isolated", "no link in or out");
        numbered(page, &report.isolated, report.total_isolated, |page, note| {
            listing::note(page, note, "", UNDER)
        });
    }
    next_step(page, report.next_step.as_ref());
}

fn write_community(page: &mut Page, community: &GraphCommunity) {
    page.styled(STRONG, format!("Community of {}", count(community.size, "note")));
    page.line(format!("  {} within, {} to others", count(community.links, "link"), community.outside_links));
    for note in &community.key_notes {
        listing::note(page.text(UNDER), note, "", &format!("{UNDER}  "));
    }
    detail(page, "maps", &community.maps);
    let is_key = |path: &&String| community.key_notes.iter().any(|note| note.path == **path);
    let others: Vec<_> = community.notes.iter().filter(|path| !is_key(path)).collect();
    let total = community.size - community.key_notes.len();
    if others.len() < total {
        listing::more(page, UNDER, total);
    } else {
        for path in others {
            page.text(UNDER).line(path);
        }
    }
}
