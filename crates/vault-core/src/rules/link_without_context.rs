use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "link-without-context",
    manual: "A related note is listed without saying how it relates.

Each entry of `relevant_notes`, or of a `Relevant Notes:` footer, should read `[[note]] -- how it relates`. Any
words beside the link will do.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for relation in note.relations().into_iter().filter(|relation| relation.context.is_empty()) {
        let finding = Finding::at(
            relation.link.span.clone(),
            format!("`{}` is listed without saying how it relates", relation.link.target()),
        );
        findings.push(finding.help("add ` -- ` and what it contributes"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn accepts_any_separator() {
        let report = crate::testing::check(
            "link-without-context",
            r#"
            --> a.md
            ---
            relevant_notes: ["[[b]]", "[[c]] -- gives the mechanism"]
            ---
            Relevant Notes:
            - [[d]] — extends this
            - [[e]] contradicts this
            - [[f]] --
            - [[g]]
              says the same of clay

            Topics:
            - [[soil]]
            "#,
        );
        insta::assert_snapshot!(report, @"
        a.md:2:19 warning: `b` is listed without saying how it relates
          help: add ` -- ` and what it contributes
        a.md:7:3 warning: `f` is listed without saying how it relates
          help: add ` -- ` and what it contributes
        ");
    }
}
