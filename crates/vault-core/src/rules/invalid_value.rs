use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::yaml;
use crate::edit::Replacement;
use crate::note::{Document, LinkForm};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "invalid-value",
    manual: "A property's value breaks its schema.

The message names the field, the value found and what is allowed: a type, one of a list of values, a length, a
pattern, or a link that resolves. A schema's `severity` grades it; those from templates and from Obsidian's
property types give warnings.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 9)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some(properties) = note.valid_properties() else { return };
    let resolves = |text: &str| {
        let target = match Document::markdown(text).body().links.first() {
            Some(link) => note.vault().resolve(note.path(), link),
            None => note.vault().resolve_path(note.path(), text.trim(), LinkForm::Wiki),
        };
        target.id().is_some()
    };
    for (name, schema) in note.schemas() {
        for (wanted, field) in &schema.fields {
            let entry = yaml::entry(properties, wanted).filter(|(key, _)| schema.any_case || key == wanted);
            let Some((key, value)) = entry else { continue };
            let span_of = note.item_spans(key);
            for violation in field.violations(value, &resolves) {
                let item = yaml::text_of(violation.value).filter(|_| value.is_array());
                let span = item.map_or_else(|| note.value_span(key), |item| span_of(&item));
                let finding =
                    Finding::at(span.clone(), format!("`{key}` {}", violation.complaint)).about(key);
                let finding = finding.graded(schema.severity.unwrap_or(RULE.severity));
                findings.push(match violation.meant {
                    Some(meant) => finding.help(format!("did you mean `{meant}`?")).suggested_fix(
                        format!("write `{meant}`"),
                        [Replacement::new(span, yaml::scalar_text(&meant, true))],
                    ),
                    None => finding.help(format!("change the value, or {}", schema.title(name))),
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_the_field_the_value_and_what_is_allowed() {
        let report = crate::testing::check(
            "invalid-value",
            r#"
            --> vaultmd.yaml
            schemas:
              plant:
                fields:
                  status: {enum: [sown, harvested]}
                  rows: {type: number}
                  hardy: {type: checkbox}
                  sown: {type: date}
                  code: {pattern: '^P\d+$', max_length: 4}
                  beds: {type: list, items: link, must_resolve: true}
            --> North.md
            --> pea.md
            ---
            status: Harvested
            rows: "2"
            hardy: yes
            sown: spring
            code: pea-12
            beds: ["[[North]]", "[[South]]", East]
            ---
            --> fine.md
            ---
            status: sown
            rows: 2.5
            sown: "{{date}}"
            beds:
            ---
            "#,
        );
        insta::assert_snapshot!(report, @r#"
        pea.md:2:9 error: `status` is `Harvested`; expected one of `sown`, `harvested`
          help: did you mean `harvested`?
          suggested fix: status: harvested
        pea.md:3:7 error: `rows` is the text `2`; expected a number
          help: change the value, or the `plant` schema
        pea.md:4:8 error: `hardy` is the text `yes`; expected a checkbox (`true` or `false`)
          help: change the value, or the `plant` schema
        pea.md:5:7 error: `sown` is the text `spring`; expected a date (YYYY-MM-DD)
          help: change the value, or the `plant` schema
        pea.md:6:7 error: `code` has 6 characters; expected at most 4
          help: change the value, or the `plant` schema
        pea.md:6:7 error: `code` is `pea-12`; expected a match for `^P\d+$`
          help: change the value, or the `plant` schema
        pea.md:7:21 error: `beds` holds `[[South]]`; expected a file that is in the vault
          help: change the value, or the `plant` schema
        pea.md:7:34 error: `beds` holds the text `East`; expected a link ("[[Note]]")
          help: change the value, or the `plant` schema
        "#);
    }
}
