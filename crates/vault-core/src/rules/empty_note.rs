use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::note::Dialect;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "empty-note",
    manual: "Notes link to one that has nothing in it.

For a reader it is as much a dead end as a broken link. Obsidian makes such a note when a broken link is clicked. A
note that has only properties is not empty.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let is_blank = note.try_document().is_ok_and(|document| document.body_text().trim().is_empty());
    // In Logseq a page shows what links to it, so it needs no text.
    let needs_text = note.has_notes_role() && note.document().dialect() != Dialect::Logseq;
    if !(is_blank && needs_text && note.valid_properties().is_some_and(|properties| properties.is_empty())) {
        return;
    }
    if let linking @ 1.. = note.backlinks().count() {
        let finding = Finding::whole(format!(
            "this note is empty, but is linked from {}",
            phrase::count(linking, "other")
        ));
        findings.push(finding.help("write it, or remove it and its links"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_if_linked_and_without_properties() {
        let report = crate::testing::check(
            "empty-note",
            r#"
            --> Home.md
            [[Elf]] [[Dwarf]]
            --> Elf.md

            --> Dwarf.md
            ---
            height: 4
            ---
            --> Unlinked.md
            "#,
        );
        insta::assert_snapshot!(report, @"
        Elf.md:1:1 warning: this note is empty, but is linked from 1 other
          help: write it, or remove it and its links
        ");
    }
}
