use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::date::{DateProblem, parse_date};
use crate::base::text::has_placeholder;
use crate::base::yaml;
use crate::config::schema::FieldType;
use crate::note::Dialect;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "invalid-date",
    manual: "A note's created or modified date cannot be read, or could mean two days.

Such a date is never guessed at, so the note never looks stale or long orphaned because of it. Most spellings
are understood, such as `2031-03-19`, `19.03.2031`, `March 19, 2031` and `2031年3月19日`; `01/02/2031` is not.
The properties are those in `fields.created` and `fields.modified`.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 15)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let fields = &note.vault().config().fields;
    for (key, value) in [&fields.created, &fields.modified].into_iter().filter_map(|keys| note.field(keys)) {
        let Some(text) = yaml::text_of(value).filter(|text| !has_placeholder(text)) else { continue };
        // A schema that asks for a date reports this itself.
        let is_typed = || {
            note.schemas().iter().any(|(_, schema)| {
                schema.fields.get(key).is_some_and(|field| field.types == [FieldType::Date])
            })
        };
        let message = match parse_date(&text) {
            Ok(_) => continue,
            Err(DateProblem::Ambiguous(one, other)) => {
                format!("`{key}` is `{text}`, which could be {one} or {other}")
            }
            // Dendron counts milliseconds, so any number will do.
            Err(_) if value.is_number() && note.document().dialect() == Dialect::Dendron => continue,
            // `date` is often a year or an era, and then says nothing about the note.
            Err(DateProblem::Unreadable) if key.eq_ignore_ascii_case("date") => continue,
            Err(DateProblem::Unreadable) => format!("`{key}` is `{text}`, which is not a date"),
        };
        findings.extend(
            (!is_typed()).then(|| {
                Finding::at(note.value_span(key), message).about(key).help("write it as YYYY-MM-DD")
            }),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn never_guesses() {
        let report = crate::testing::check(
            "invalid-date",
            "
            --> a.md
            ---
            created: 01/02/2031
            updated: last week
            ---
            --> fine.md
            ---
            date: 1066
            modified: 19 March 2031
            ---
            ",
        );
        insta::assert_snapshot!(report, @"
        a.md:2:10 warning: `created` is `01/02/2031`, which could be 2031-02-01 or 2031-01-02
          help: write it as YYYY-MM-DD
        a.md:3:10 warning: `updated` is `last week`, which is not a date
          help: write it as YYYY-MM-DD
        ");
    }
}
