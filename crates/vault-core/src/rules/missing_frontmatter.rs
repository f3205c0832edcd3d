use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "missing-frontmatter",
    manual: "A note has no frontmatter, though its schema requires fields.

It is reported once, rather than once for each field. The block must start on the very first line.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 5)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    if note.valid_properties().is_none() || note.document().frontmatter().block.is_some() {
        return;
    }
    let mut required: Vec<_> = note.schemas().into_iter().flat_map(|(_, schema)| &schema.required).collect();
    required.sort();
    required.dedup();
    if !required.is_empty() {
        let finding =
            Finding::whole(format!("no frontmatter; this note needs {}", phrase::list(required, 8)));
        findings.push(match note.text().trim_start().starts_with("---") {
            true => finding.help("`---` must be the very first line"),
            false => finding.help("start the note with its properties, between two lines `---`"),
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_where_a_schema_applies() {
        let report = crate::testing::check(
            "missing-frontmatter",
            "
            --> vaultmd.yaml
            schemas: {plant: {applies_to: {paths: plants}, required: [sown, bed]}}
            --> plants/pea.md
            Peas.
            --> diary.md
            Rain.
            ",
        );
        insta::assert_snapshot!(report, @"
        plants/pea.md:1:1 error: no frontmatter; this note needs `bed`, `sown`
          help: start the note with its properties, between two lines `---`
        ");
    }
}
