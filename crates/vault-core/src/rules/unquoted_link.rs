use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::lines::{line_end, line_start};
use crate::base::yaml::scalar_text;
use crate::edit::Replacement;
use crate::note::{Link, Place};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unquoted-link",
    manual: r#"A link in a property has no quotes.

YAML reads `up: [[Garden]]` as a list within a list, so Obsidian sees no link, and does not update it on a
rename. The safe fix writes `up: "[[Garden]]"`."#,
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 13)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let is_link = |link: &&Link| {
        link.place == Place::Unquoted
            && (!link.tentative || note.vault().resolve(note.path(), link).id().is_some())
    };
    let text = note.text();
    for link in note
        .document()
        .frontmatter()
        .links
        .iter()
        .filter(is_link)
        .filter(|_| note.valid_properties().is_some())
    {
        let raw = note.document().slice(&link.span);
        let before = text[line_start(text, link.span.start)..link.span.start].trim_end();
        let after = text[link.span.end..line_end(text, link.span.end)].trim_start();
        let stands_alone = (before.is_empty() || before.ends_with([':', '-', '[', ',']))
            && (after.is_empty() || after.starts_with(['#', ']', ',']));
        let quoted = scalar_text(raw, true);
        let finding = Finding::at(
            link.span.clone(),
            format!("`{raw}` has no quotes, so YAML reads it as a nested list"),
        );
        let edit = stands_alone.then(|| Replacement::new(link.span.clone(), &quoted));
        findings.push(
            finding
                .about(&*link.path)
                .help(format!("write `{quoted}`"))
                .safe_fix("put the link in quotes", edit),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn leaves_real_nested_lists_alone() {
        let report = crate::testing::check(
            "unquoted-link",
            r#"
            --> a.md
            ---
            up: [[Garden]] # parent
            near:
              - [[Pond|water]]
            pair: [[[Oak]], [[Elm]]]
            grid: [[1, 2], [3, 4]]
            row: [[1, 2]]
            fine: "[[Garden]]"
            ---
            "#,
        );
        insta::assert_snapshot!(report, @r#"
        a.md:2:5 warning: `[[Garden]]` has no quotes, so YAML reads it as a nested list
          help: write `"[[Garden]]"`
          safe fix: up: "[[Garden]]" # parent
        a.md:4:5 warning: `[[Pond|water]]` has no quotes, so YAML reads it as a nested list
          help: write `"[[Pond|water]]"`
          safe fix:   - "[[Pond|water]]"
        a.md:5:8 warning: `[[Oak]]` has no quotes, so YAML reads it as a nested list
          help: write `"[[Oak]]"`
          safe fix: pair: ["[[Oak]]", [[Elm]]]
        a.md:5:17 warning: `[[Elm]]` has no quotes, so YAML reads it as a nested list
          help: write `"[[Elm]]"`
          safe fix: pair: [[[Oak]], "[[Elm]]"]
        "#);
    }
}
