use super::finding::Repair;
use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::date::parse_date;
use crate::base::text::path;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "file-name",
    manual: "A note's file name does not match its schema's pattern.

If putting the note's own date in front of the name is all that it takes, as for a TARS decision, the safe fix
renames it, and its links follow.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 11)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for (name, schema) in note.schemas() {
        let Some(pattern) =
            schema.file_name.as_ref().filter(|pattern| pattern.is_match(note.name()) == Ok(false))
        else {
            continue;
        };
        let mut finding = Finding::whole(format!("the name `{}` does not match `{pattern}`", note.name()))
            .graded(schema.severity.unwrap_or(RULE.severity))
            .help(format!(
                "{} asks for that; `vaultmd mv` renames it and keeps its links",
                schema.title(name)
            ));
        let date = note.text_field(&["date", "updated"]).and_then(|date| parse_date(&date).ok());
        let dated = date
            .map(|date| format!("{date}-{}", note.name()))
            .filter(|dated| pattern.is_match(dated) == Ok(true));
        let free = dated
            .map(|dated| path::join(note.folder(), &format!("{dated}.md")))
            .filter(|to| !note.vault().exists(to));
        finding.fix = free.map(|to| Repair {
            title: format!("rename it to `{to}`"),
            safe: true,
            edits: Vec::new(),
            move_to: Some(to),
        });
        findings.push(finding);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn dates_a_decision() {
        let report = crate::testing::check(
            "file-name",
            "
            --> memory/_index.md
            --> memory/decisions/_index.md
            --> memory/decisions/2031-01-05-keep-shed.md
            --> memory/decisions/drop-fax.md
            --> memory/decisions/buy-spade.md
            ---
            date: 2031-03-09
            ---
            ",
        );
        insta::assert_snapshot!(report, @r"
        memory/decisions/buy-spade.md:1:1 warning: the name `buy-spade` does not match `^\d{4}-\d{2}-\d{2}-.+`
          help: the `decision-name` schema asks for that; `vaultmd mv` renames it and keeps its links
          safe fix: memory/decisions/2031-03-09-buy-spade.md
        memory/decisions/drop-fax.md:1:1 warning: the name `drop-fax` does not match `^\d{4}-\d{2}-\d{2}-.+`
          help: the `decision-name` schema asks for that; `vaultmd mv` renames it and keeps its links
        ");
    }
}
