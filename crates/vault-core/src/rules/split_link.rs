use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::edit::Replacement;
use crate::note::Place;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "split-link",
    manual: "In a table, a wikilink's bar ends the cell, so there is no link.

The safe fix writes the bar as `\\|`. Until then the link still follows a move.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 7)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let split = note.document().links().filter(|link| link.place == Place::AcrossCells);
    for link in split.filter(|_| note.is_for_obsidian()) {
        let finding = Finding::at(link.span.clone(), "the `|` ends the table's cell, so this is no link");
        let edits = link.bare_bars(note.text()).map(|bar| Replacement::insert(bar, "\\"));
        findings.push(finding.about(&*link.path).help(r"write it as `\|`").safe_fix("escape the bar", edits));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_bare_bar_in_a_table() {
        let report = crate::testing::check(
            "split-link",
            r#"
            --> Bed.md
            --> a.md
            [[Bed|outside]]

            | Crop | Bed |
            | --- | --- |
            | Peas | [[Bed|north]] |
            | Kale | [[Bed\|south]] |
            "#,
        );
        insta::assert_snapshot!(report, @r"
        a.md:5:10 warning: the `|` ends the table's cell, so this is no link
          help: write it as `\|`
          safe fix: | Peas | [[Bed\|north]] |
        ");
    }
}
