use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "description-length",
    manual: "A description is too short to choose a note by, or too long to skim.

Between 50 and 200 characters is ideal; outside that is information, and under 30 or over 250 a warning. The
numbers are in `thresholds`. Where a schema sets a maximum, `invalid-value` reports that instead.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Descriptions, 1)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some((key, text)) = note.described() else { return };
    let limits = &note.vault().config().thresholds;
    let length = text.chars().count();
    let has_maximum = || {
        note.schemas()
            .iter()
            .any(|(_, schema)| schema.fields.get(key).is_some_and(|field| field.max_length.is_some()))
    };
    let (verdict, is_far_off, help) = match length {
        _ if length < limits.description_ideal_min.max(limits.description_min) => {
            ("short", length < limits.description_min, "add its mechanism, scope or consequence")
        }
        _ if length > limits.description_ideal_max.min(limits.description_max) && !has_maximum() => {
            ("long", length > limits.description_max, "move the detail to the body")
        }
        _ => return,
    };
    let ideal = format!("{} to {}", limits.description_ideal_min, limits.description_ideal_max);
    let finding = Finding::at(
        note.value_span(key),
        format!("the {key} is {verdict}: {length} characters, where {ideal} are ideal"),
    );
    findings.push(finding.about(verdict).help(help).graded(if is_far_off {
        Severity::Warning
    } else {
        Severity::Info
    }));
}

#[cfg(test)]
mod tests {
    #[test]
    fn grades_by_distance_from_the_ideal() {
        let files = [29, 30, 50, 200, 250, 251]
            .map(|n| (format!("{n:03}.md"), format!("---\ndescription: {}\n---\n", "é".repeat(n))));
        insta::assert_snapshot!(crate::testing::findings("description-length", &crate::testing::vault_of(files)), @"
        029.md:2:14 warning: the description is short: 29 characters, where 50 to 200 are ideal
          help: add its mechanism, scope or consequence
        030.md:2:14 info: the description is short: 30 characters, where 50 to 200 are ideal
          help: add its mechanism, scope or consequence
        250.md:2:14 info: the description is long: 250 characters, where 50 to 200 are ideal
          help: move the detail to the body
        251.md:2:14 warning: the description is long: 251 characters, where 50 to 200 are ideal
          help: move the detail to the body
        ");
    }
}
