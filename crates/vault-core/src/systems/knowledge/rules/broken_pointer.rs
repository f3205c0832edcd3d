use crate::Severity;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::{INSTRUCTIONS, citation, instructions, section};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "broken-pointer",
    manual: "The `Where to Look` section of `AGENTS.md` names a path that does not exist.

Paths count in code spans and alone in a table's cell. Markdown links are left to `broken-link`.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Links, 9)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    if note.path() != INSTRUCTIONS {
        return;
    }
    let routes = section::find(note.document(), instructions::ROUTES).unwrap_or_default();
    for pointer in instructions::pointers(note, &routes) {
        if citation::is_gone(note, &pointer.source) || citation::is_archived(note, &pointer.source) {
            let finding = Finding::at(pointer.span, format!("there is no `{}` to look in", pointer.source));
            findings.push(finding.about(pointer.source).help("correct the path, or remove the row"));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn reads_code_spans_and_cells() {
        let report = crate::testing::check(
            "broken-pointer",
            "
            --> src/main.rs
            --> .agents/knowledge/domains/a.md
            --> AGENTS.md
            `src/elsewhere.rs`
            ## Where to Look
            | Task | Place |
            | --- | --- |
            | CI/CD | `src/main.rs`, `domains/a.md`, `cargo test src/x.rs`, `inbox/YYYY-MM.md` |
            | Node.js | src/gone.rs |
            | Pay | `.agents/knowledge/domains/pay.md` |
            ",
        );
        insta::assert_snapshot!(report, @"
        AGENTS.md:6:13 error: there is no `src/gone.rs` to look in
          help: correct the path, or remove the row
        AGENTS.md:7:10 error: there is no `.agents/knowledge/domains/pay.md` to look in
          help: correct the path, or remove the row
        ");
    }
}
