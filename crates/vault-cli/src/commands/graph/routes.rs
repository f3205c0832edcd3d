//! `vaultmd graph forward`, `backward` and `path`.

use vault_core::ops::{GraphPathReport, GraphTree};

use super::listing::{self, examples, next_step};
use crate::output::{FAINT, Page, WARNING, count};

/// Deeper notes are indented no further, or a long chain would print the square of its length.
const DEEPEST_INDENT: usize = 16;

pub(super) fn forward(page: &mut Page, tree: &GraphTree) {
    write_tree(page, tree, "Leads to", "Dead ends");
}

pub(super) fn backward(page: &mut Page, tree: &GraphTree) {
    write_tree(page, tree, "Reached from", "Entry points");
}

fn write_tree(page: &mut Page, tree: &GraphTree, reach: &str, ends: &str) {
    // For each note above the current one, how many of its children are yet to be shown.
    let mut waiting: Vec<usize> = Vec::new();
    for entry in &tree.notes {
        close_branches(page, &mut waiting, entry.depth);
        if let Some((left, above)) = waiting.split_last_mut() {
            *left = left.saturating_sub(1);
            page.styled(FAINT, rails(above) + if *left > 0 { "├─ " } else { "└─ " });
        }
        let remark =
            if entry.depth > DEEPEST_INDENT { format!("depth {}", entry.depth) } else { String::new() };
        let indent = rails(&waiting) + if entry.children > 0 { "│ " } else { "  " };
        listing::note(page, &entry.note, &remark, &indent);
        waiting.push(entry.children);
    }
    close_branches(page, &mut waiting, 0);
    page.end_line().line(format!(
        "{reach} {} within {}.",
        count(tree.reached, "note"),
        count(tree.depth, "link")
    ));
    if !tree.ends.is_empty() {
        page.line(format!("{ends}: {}", examples(&tree.ends, tree.total_ends)));
    }
    if !tree.cycles.is_empty() {
        let links: Vec<_> =
            tree.cycles.iter().map(|link| format!("{} → {}", link.source, link.target)).collect();
        page.line(format!("Cycles, not followed: {}", examples(&links, tree.total_cycles)));
    }
    next_step(page, tree.next_step.as_ref());
}

/// Leaves the branches deeper than `depth`, saying what each left out.
fn close_branches(page: &mut Page, waiting: &mut Vec<usize>, depth: usize) {
    while waiting.len() > depth {
        let left_out = waiting.pop().unwrap_or_default();
        listing::more(page, &(rails(waiting) + "└─ "), left_out);
    }
}

fn rails(waiting: &[usize]) -> String {
    waiting.iter().take(DEEPEST_INDENT).map(|&left| if left > 0 { "│  " } else { "   " }).collect()
}

pub(super) fn path(page: &mut Page, report: &GraphPathReport) {
    for (place, step) in report.notes.iter().enumerate() {
        match (place, step.backwards) {
            (0, _) => page.text("  "),
            (_, true) => page.styled(WARNING, "← "),
            (_, false) => page.styled(FAINT, "→ "),
        };
        listing::note(page, &step.note, "", "    ");
    }
    match report.length.map(|length| count(length, "link")) {
        None => page.line("No chain of links joins the two, in either direction."),
        Some(links) if report.directed => page.end_line().line(format!("{links}.")),
        Some(links) => page.end_line().line(format!("{links}; those marked ← point the other way.")),
    };
    next_step(page, report.next_step.as_ref());
}
