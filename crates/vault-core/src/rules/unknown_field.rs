use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::fuzzy;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unknown-field",
    manual: "A note has a field that its closed schema does not name.

A schema is closed if it says `closed: true`, or comes from a template that lists its optional fields. `tags`,
`aliases` and `cssclasses` are always known, as are the layout's title, description, date and related-note fields.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 10)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let schemas = note.schemas();
    let Some((name, closed)) = schemas.iter().find(|(_, schema)| schema.closed) else { return };
    let fields = &note.vault().config().fields;
    let meaningful = [&fields.title, &fields.description, &fields.created, &fields.modified, &fields.related];
    let known = schemas
        .iter()
        .flat_map(|(_, schema)| schema.known_fields())
        .chain(meaningful.into_iter().flatten().map(String::as_str));
    for entry in note
        .valid_properties()
        .map(|_| note.document().frontmatter().entries(note.text()))
        .unwrap_or_default()
    {
        let key = entry.key.text(note.text());
        if known.clone().all(|field| field != key) {
            let help = match fuzzy::closest(&key, known.clone())
                .filter(|meant| !note.properties().contains_key(*meant))
            {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("remove it, or add it to the optional fields of {}", closed.title(name)),
            };
            findings.push(
                Finding::at(entry.key.span, format!("`{key}` is not a field of this note's schema"))
                    .about(key)
                    .help(help),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_in_a_closed_schema() {
        let report = crate::testing::check(
            "unknown-field",
            "
            --> vaultmd.yaml
            schemas:
              plant: {applies_to: {types: plant}, optional: [type, variety], closed: true}
            --> pea.md
            ---
            type: plant
            tags: [legume]
            varietty: Alderman
            colour: green
            ---
            --> spade.md
            ---
            colour: red
            ---
            ",
        );
        insta::assert_snapshot!(report, @"
        pea.md:4:1 warning: `varietty` is not a field of this note's schema
          help: did you mean `variety`?
        pea.md:5:1 warning: `colour` is not a field of this note's schema
          help: remove it, or add it to the optional fields of the `plant` schema
        ");
    }
}
