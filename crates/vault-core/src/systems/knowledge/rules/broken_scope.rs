use crate::Severity;
use crate::base::yaml;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::{makes_claims, scope};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "broken-scope",
    manual: "An item of a note's `scope` fits no file or folder of the project.

Nothing then leads an agent to the note, and no change can show it to be out of date. A scope is a path or a glob
from the project's root. One that git ignores passes, since a fresh clone lacks it.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Links, 8)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some((key, value)) = note.field(&["scope"]).filter(|_| makes_claims(note)) else { return };
    let span_of = note.item_spans(key);
    for written in yaml::texts(value) {
        if scope::Scope::new(&written).is_some_and(|scope| scope.is_gone(note.vault())) {
            let finding = Finding::at(span_of(&written), format!("nothing is in the scope `{written}`"));
            findings.push(finding.about(written).help("name where that code is now, or retire this file"));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn takes_folders_files_and_globs() {
        let report = crate::testing::check(
            "broken-scope",
            r#"
            --> src/pay/card.py
            --> app/[id]/page.ts
            --> .github/ci.yml
            --> .agents/knowledge/domains/pay.md
            ---
            scope: [., ./src, src/pay/, src/pa*, "**/*.py", "*.{ts,js}", "app/[id]/", .github/, src/gone/, src/*.go, pay]
            ---
            "#,
        );
        insta::assert_snapshot!(report, @"
        .agents/knowledge/domains/pay.md:2:85 warning: nothing is in the scope `src/gone/`
          help: name where that code is now, or retire this file
        .agents/knowledge/domains/pay.md:2:96 warning: nothing is in the scope `src/*.go`
          help: name where that code is now, or retire this file
        .agents/knowledge/domains/pay.md:2:106 warning: nothing is in the scope `pay`
          help: name where that code is now, or retire this file
        ");
    }
}
