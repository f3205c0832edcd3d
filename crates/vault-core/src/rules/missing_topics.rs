use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "missing-topics",
    manual: "A note names no topic map.

Topics may be given in a property (`fields.topics`), as links or bare names, or in a footer under `Topics:`.
Maps and entry points need none, nor does a note whose schema lists the field as optional.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Schema, 7)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    if note.has_notes_role()
        && note.valid_properties().is_some()
        && note.topics().is_empty()
        && note.is_claim()
        && !is_optional(note)
    {
        let config = note.vault().config();
        let (words, key) =
            (&config.vocabulary, config.fields.topics.first().map_or("topics", String::as_str));
        let finding = Finding::whole(format!("this {} names no {} in `{key}`", words.note, words.map));
        findings.push(finding.about(key).help(format!("add `{key}: [\"[[name]]\"]`, or a `Topics:` footer")));
    }
}

fn is_optional(note: Note<'_>) -> bool {
    let keys = &note.vault().config().fields.topics;
    let names = |fields: &[String]| keys.first().is_some_and(|key| fields.contains(key));
    let schemas = note.schemas();
    schemas.iter().any(|(_, schema)| names(&schema.optional))
        && !schemas.iter().any(|(_, schema)| names(&schema.required))
}

#[cfg(test)]
mod tests {
    #[test]
    fn reads_properties_and_footers() {
        let report = crate::testing::check(
            "missing-topics",
            "
            --> .arscontexta
            --> notes/soil.md
            ---
            type: moc
            ---
            --> notes/property.md
            ---
            areas: [soil]
            ---
            --> notes/footer.md
            **Topics:**
            - [[soil]]
            --> notes/none.md
            ---
            topics: []
            ---
            See [[soil]].
            ",
        );
        insta::assert_snapshot!(report, @r#"
        notes/none.md:1:1 error: this note names no topic map in `topics`
          help: add `topics: ["[[name]]"]`, or a `Topics:` footer
        "#);
    }
}
