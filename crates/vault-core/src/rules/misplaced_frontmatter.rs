use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::yaml::outline;
use crate::config::Addressing;
use crate::edit::Replacement;
use crate::note::{Frontmatter, frontmatter};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "misplaced-frontmatter",
    manual: "A block of properties does not start on the first line, so it is read as text.

The fix removes the blanks above it. It is only suggested, since the properties then take effect.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 5)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let text = note.text();
    let rest = text.trim_start_matches(|c: char| c.is_whitespace() || ['\u{200B}', '\u{FEFF}'].contains(&c));
    let start = text.len() - rest.len();
    if start == 0 || !note.is_note() {
        return;
    }
    // Quartz and Hugo pass over the blanks.
    let is_lenient =
        note.site().is_some_and(|site| site.addressing == Addressing::Slug) && !note.is_for_obsidian();
    let Some(block) = frontmatter::locate(rest).filter(|_| !is_lenient) else {
        return;
    };
    let meant = note.document().with_text(rest[..block.end].to_owned());
    let is_key = |key: &String| key.split(' ').count() <= 3 && !key.starts_with(['#', '*', '[']);
    let Frontmatter { values, problem, .. } = meant.frontmatter();
    if problem.is_none()
        && !values.is_empty()
        && values.keys().all(is_key)
        && outline::starts_with_key(&rest[block.yaml])
    {
        let finding =
            Finding::at(start..start + 3, "these properties do not start on line 1, so they are mere text");
        let remedy = "remove the blanks above them";
        findings.push(finding.help(remedy).suggested_fix(remedy, [Replacement::new(0..start, "")]));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tells_properties_from_rules() {
        let report = crate::testing::check(
            "misplaced-frontmatter",
            r#"
            --> heron.md

            ---
            seen: 2031-04-02
            ---
            --> ruled.md

            ---
            A line between two rules.
            ---
            "#,
        );
        insta::assert_snapshot!(report, @"
        heron.md:2:1 warning: these properties do not start on line 1, so they are mere text
          help: remove the blanks above them
          suggested fix: seen: 2031-04-02
        ");
    }
}
