use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::{Note, Resolved};

pub(crate) static RULE: Rule = Rule {
    name: "self-link",
    manual: "A note links to itself.

Usually another note of the same title or alias was meant. A link to one of its own headings or blocks is fine.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Links, 6)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let is_loop =
        |found: &Resolved<'_>| found.target.id() == Some(note.id()) && found.link.fragment.is_none();
    for Resolved { link, .. } in note.resolved_links().filter(is_loop) {
        let finding = Finding::at(link.span.clone(), format!("`{}` is this note itself", link.path));
        findings
            .push(finding.about(&*link.path).help("remove the link, or point it at the note that you mean"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn in_the_body_or_by_id() {
        let report = crate::testing::check(
            "self-link",
            "
            --> ztlctl.toml
            --> notes/a.md
            ---
            id: ztl_1
            title: Peas
            links: {supports: [ztl_1]}
            ---
            # Top
            [[Peas]], unlike [[#Top]].
            ",
        );
        insta::assert_snapshot!(report, @"
        notes/a.md:4:20 error: `ztl_1` is this note itself
          help: remove the link, or point it at the note that you mean
        notes/a.md:7:1 error: `Peas` is this note itself
          help: remove the link, or point it at the note that you mean
        ");
    }
}
