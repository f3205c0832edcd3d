use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::edit::Replacement;
use crate::note::artefacts;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "malformed-link",
    manual: "A wikilink has stray opening brackets, as left by a script that linked a name twice.

`[[[[Ada]]|Ada]]`, `[[[[Ada]]` and `[[[Ada]]` become `[[Ada]]`, and `[[[[Ada]]|she]]` becomes `[[Ada|she]]`.
Brackets that balance, and anything in code, are left alone.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 5)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for artefact in artefacts(note.document()) {
        let finding =
            Finding::at(artefact.span.clone(), "this link has stray brackets").about(&artefact.repaired);
        let title = format!("write `{}`", artefact.repaired);
        findings
            .push(finding.help(&title).safe_fix(title, [Replacement::new(artefact.span, artefact.repaired)]));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn repairs_only_what_does_not_balance() {
        let report = crate::testing::check(
            "malformed-link",
            "
            --> a.md
            [[[[Ada]]|Ada]] one
            [[[[Ada]]|she]] two
            [[[[Ada]] three
            [[[Ada|her]] four
            [[[Ada]]] and [[[Ada]], [[Bo]]] and [[[Ada]] wrote](x.md) and `[[[Ada]]` are fine.
            ",
        );
        insta::assert_snapshot!(report, @"
        a.md:1:1 warning: this link has stray brackets
          help: write `[[Ada]]`
          safe fix: [[Ada]] one
        a.md:2:1 warning: this link has stray brackets
          help: write `[[Ada|she]]`
          safe fix: [[Ada|she]] two
        a.md:3:1 warning: this link has stray brackets
          help: write `[[Ada]]`
          safe fix: [[Ada]] three
        a.md:4:1 warning: this link has stray brackets
          help: write `[[Ada|her]]`
          safe fix: [[Ada|her]] four
        ");
    }
}
