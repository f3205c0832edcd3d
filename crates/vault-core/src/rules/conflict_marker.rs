use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::lines::line_end;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "conflict-marker",
    manual: "A note still has the markers of a merge conflict.

Both versions are there, between `<<<<<<<` and `>>>>>>>`. Markers in a code block are taken for an example.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::File(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let text = note.text();
    let line_starts = |mark: &'static str| {
        let places = memchr::memmem::find_iter(text.as_bytes(), mark);
        places.filter(|at| *at == 0 || text[..*at].ends_with(['\n', '\r']))
    };
    let last_closer = std::cell::LazyCell::new(|| line_starts(">>>>>>> ").last());
    for start in line_starts("<<<<<<< ") {
        if last_closer.is_some_and(|end| end > start) && !note.document().body().is_opaque(start) {
            let finding = Finding::at(start..line_end(text, start), "a merge conflict was never resolved");
            findings.push(finding.help("keep what you want of the two versions, and remove the markers"));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn but_not_in_an_example() {
        let report = crate::testing::check(
            "conflict-marker",
            r#"
            --> a.md
            <<<<<<< HEAD
            Dig in March.
            =======
            Dig in April.
            >>>>>>> main
            --> git.md
            ```
            <<<<<<< HEAD
            =======
            >>>>>>> main
            ```
            "#,
        );
        insta::assert_snapshot!(report, @"
        a.md:1:1 warning: a merge conflict was never resolved
          help: keep what you want of the two versions, and remove the markers
        ");
    }
}
