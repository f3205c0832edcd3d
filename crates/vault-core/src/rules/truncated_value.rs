use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::lines::{has_break, line_end};
use crate::base::text::trim_span;
use crate::base::yaml::outline::Style;
use crate::base::yaml::scalar_text;
use crate::edit::Replacement;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "truncated-value",
    manual: "A ` #` in an unquoted property starts a comment, so the rest of the text is lost.

In `title: Fix for ticket #212`, the title is `Fix for ticket`. A `#` with a blank after it is taken for a comment that
is meant. The suggested fix puts the whole text in quotes.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 16)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (document, text) = (note.document(), note.text());
    if !text[..document.body_start()].contains(" #") || note.valid_properties().is_none() {
        return;
    }
    for entry in document.frontmatter().entries(text) {
        let key = entry.key.text(text);
        for scalar in entry.values().filter(|scalar| scalar.style == Style::Plain && scalar.brackets == 0) {
            let whole = trim_span(text, scalar.span.start..line_end(text, scalar.span.end));
            let (kept, lost) = (document.slice(&scalar.span), document.slice(&(scalar.span.end..whole.end)));
            let Some(next) = lost.strip_prefix(" #").and_then(|rest| rest.chars().next()) else { continue };
            let is_prose =
                kept.contains(char::is_alphabetic) && (kept.contains(' ') || next.is_ascii_digit());
            if is_prose && next.is_alphanumeric() && !key.eq_ignore_ascii_case("tags") && !has_break(kept) {
                let finding = Finding::at(
                    whole.clone(),
                    format!("`{key}` ends before `{}`, which YAML takes for a comment", lost.trim()),
                );
                let edit = Replacement::new(whole.clone(), scalar_text(document.slice(&whole), true));
                let remedy = "put the value in quotes";
                findings.push(finding.about(&key).help(remedy).suggested_fix(remedy, [edit]));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tells_prose_from_a_comment() {
        let report = crate::testing::check(
            "truncated-value",
            r#"
            --> a.md
            ---
            title: The pump and ticket #212 again
            status: open # or done
            rows: 4 #per bed
            quoted: "ticket #212"
            ---
            "#,
        );
        insta::assert_snapshot!(report, @r#"
        a.md:2:8 warning: `title` ends before `#212 again`, which YAML takes for a comment
          help: put the value in quotes
          suggested fix: title: "The pump and ticket #212 again"
        "#);
    }
}
