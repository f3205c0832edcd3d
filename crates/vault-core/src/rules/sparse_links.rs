use rustc_hash::FxHashSet;

use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::fold::fold;
use crate::base::text::phrase;
use crate::note::Place;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "sparse-links",
    manual: "A note's body links to fewer than two other notes.

Such a note takes little part in the graph. Footers count; frontmatter and attachments do not. The number is
`thresholds.min_links`.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let config = note.vault().config();
    if !note.has_notes_role() || note.try_document().is_err() {
        return;
    }
    // A broken link is reported as that, and still shows the intent to connect.
    let links = note.resolved_links().filter(|found| {
        found.link.place == Place::Body
            && found.file().is_none_or(|file| file.is_note() && file.id() != note.id())
    });
    let count =
        links.map(|found| fold(found.path().unwrap_or(&found.link.path))).collect::<FxHashSet<_>>().len();
    if count < config.thresholds.min_links && note.is_claim() {
        let message = format!(
            "the body links to {}; expected at least {}",
            phrase::count(count, "other note"),
            config.thresholds.min_links
        );
        findings.push(
            Finding::whole(message).help("link to the notes that it builds on, supports or contradicts"),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_distinct_notes_in_the_body() {
        let report = crate::testing::check(
            "sparse-links",
            r#"
            --> a.md
            ---
            up: "[[c]]"
            ---
            [[b]] [[b|again]] ![[p.png]]
            --> b.md
            [[a]] [[c]]
            --> c.md
            ---
            type: moc
            ---
            --> p.png
            "#,
        );
        insta::assert_snapshot!(report, @"
        a.md:1:1 warning: the body links to 1 other note; expected at least 2
          help: link to the notes that it builds on, supports or contradicts
        ");
    }
}
