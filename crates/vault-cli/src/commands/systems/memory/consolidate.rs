//! What a consolidation did, and what it leaves to decide.

use vault_core::Outcome;
use vault_core::ops::{MemoryConsolidateDetails, MemoryMatch, MemoryPromotion, MemoryReview};

use crate::output::{ACCENT, FAINT, HEADING, Page, STRONG, WARNING, outcome};

pub(super) fn write(page: &mut Page, done: &Outcome<MemoryConsolidateDetails>) {
    let details = &done.details;
    outcome::write(page, done);
    list(page, "New keys: ", &details.new_keys);
    list(page, "Removed keys: ", &details.removed_keys);
    list(page, "Retired logs: ", details.retired.iter().map(|log| &log.from));
    for log in &details.kept {
        page.styled(WARNING, "kept: ").line(format!("{}: {}", log.path, log.reason));
    }
    list(page, "Logs to read: ", &details.logs_to_read);
    list(
        page,
        "Criteria not met: ",
        details.self_assessment.iter().filter(|(_, met)| !**met).map(|(id, _)| id),
    );
    if !details.promotions.is_empty() {
        page.end_line().styled(HEADING, "To promote").end_line();
        details.promotions.iter().for_each(|promotion| write_promotion(page, promotion));
        page.styled(FAINT, "  vaultmd memory promote KEY --to NOTE, or vaultmd memory obsolete KEY")
            .end_line();
    }
    if !details.reviews.is_empty() {
        page.end_line().styled(HEADING, "To review").end_line();
        details.reviews.iter().for_each(|review| write_review(page, review));
    }
}

fn list<'i>(page: &mut Page, label: &str, items: impl IntoIterator<Item = &'i String>) {
    let items: Vec<_> = items.into_iter().map(String::as_str).collect();
    if !items.is_empty() {
        page.styled(STRONG, label).line(items.join(", "));
    }
}

fn write_matches(page: &mut Page, label: &str, matches: &[MemoryMatch]) {
    for found in matches {
        let text = found.text.as_ref().map_or_else(String::new, |text| format!(": {text}"));
        page.styled(FAINT, format!("    {label} {} ({:.2}){text}", found.name, found.score)).end_line();
    }
}

fn write_promotion(page: &mut Page, promotion: &MemoryPromotion) {
    page.text("  ").styled(ACCENT, &promotion.key).text(" ").line(&promotion.text);
    if let Some((path, line)) = promotion.path.as_ref().zip(promotion.line) {
        page.styled(FAINT, format!("    from {path}:{line}")).end_line();
    }
    write_matches(page, "like", &promotion.similar);
    write_matches(page, "may supersede", &promotion.may_supersede);
}

fn write_review(page: &mut Page, review: &MemoryReview) {
    let line = review.line.map_or_else(String::new, |line| format!(":{line}"));
    page.text("  ").styled(ACCENT, format!("{}{line}", review.path)).text(" ").line(&review.reason);
    if !review.active_keys.is_empty() {
        page.styled(FAINT, format!("    keeps {}", review.active_keys.join(", "))).end_line();
    }
    write_matches(page, "like", &review.similar);
    if let Some(command) = &review.command {
        page.styled(FAINT, format!("    {command}")).end_line();
    }
}
