use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::fuzzy;
use crate::base::yaml;
use crate::edit::Replacement;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "missing-field",
    manual: "A field that the note's schema requires is absent or empty.

Null and blank text count as empty; `[]` does not. A key in another letter case is a different key to most
tools, so it is pointed out rather than accepted.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 6)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let frontmatter = note.document().frontmatter();
    let Some(properties) = note.valid_properties().filter(|_| frontmatter.block.is_some()) else { return };
    let schemas = note.schemas();
    let is_stray =
        |key: &&str| schemas.iter().all(|(_, schema)| schema.known_fields().all(|known| known != *key));
    for (name, schema) in &schemas {
        for field in schema.required.iter().filter(|field| properties.get(*field).is_none_or(yaml::is_blank))
        {
            if findings.iter().any(|finding| finding.subject == *field) {
                continue;
            }
            let required = format!("{} requires it", schema.title(name));
            let misspelt = fuzzy::closest(field, properties.keys().map(String::as_str).filter(is_stray));
            let finding = match misspelt.and_then(|key| frontmatter.entry(note.text(), key)) {
                _ if properties.contains_key(field) => {
                    Finding::at(note.value_span(field), format!("`{field}` is empty")).help(required)
                }
                Some(entry) => Finding::at(entry.key.span.clone(), format!("`{field}` is missing"))
                    .help(format!("{required}; is `{}` meant to be it?", entry.key.text(note.text())))
                    .suggested_fix(
                        format!("rename the key to `{field}`"),
                        [Replacement::new(entry.key.span, yaml::scalar_text(field, false))],
                    ),
                None => Finding::whole(format!("`{field}` is missing")).help(required),
            };
            findings.push(finding.about(field));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tells_absent_from_empty_and_misspelt() {
        let report = crate::testing::check(
            "missing-field",
            r#"
            --> vaultmd.yaml
            schemas: {plant: {applies_to: {tags: plant}, required: [sown, variety, bed, pests]}}
            --> pea.md
            ---
            tags: [plant/legume]
            sown: ""
            Variety: Alderman
            pests: []
            ---
            --> invalid.md
            ---
            title: a: b
            ---
            #plant
            "#,
        );
        insta::assert_snapshot!(report, @"
        pea.md:1:1 error: `bed` is missing
          help: the `plant` schema requires it
        pea.md:3:7 error: `sown` is empty
          help: the `plant` schema requires it
        pea.md:4:1 error: `variety` is missing
          help: the `plant` schema requires it; is `Variety` meant to be it?
          suggested fix: variety: Alderman
        ");
    }
}
