use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::Span;
use crate::base::text::fold::fold;
use crate::note::wikilink;
use crate::vault::Note;
use rustc_hash::FxHashSet;

pub(crate) static RULE: Rule = Rule {
    name: "undefined-footnote",
    manual: "A footnote's mark has no definition in its note.

The mark is then shown as it is typed. Code, math and comments are not looked at.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

/// Where each `[^label]` stands.
fn marks(text: &str) -> impl Iterator<Item = Span> {
    memchr::memmem::find_iter(text.as_bytes(), "[^").filter_map(|start| {
        let rest = &text[start + 2..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c))?;
        (length > 0 && rest[length..].starts_with(']')).then_some(start..start + length + 3)
    })
}

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (document, text) = (note.document(), note.text());
    let in_body = marks(text).filter(|mark| note.is_note() && mark.start >= document.body_start());
    let (definitions, mut uses): (Vec<_>, Vec<_>) = in_body.partition(|mark| {
        let before = text[..mark.start].trim_end_matches([' ', '\t', '>', '-', '*']);
        text[mark.end..].starts_with(':') && (before.is_empty() || before.ends_with(['\n', '\r']))
    });
    let mut known: FxHashSet<_> = definitions.iter().map(|mark| fold(document.slice(mark))).collect();
    uses.retain(|mark| !known.contains(&fold(document.slice(mark))));
    // What a page includes may define it.
    if uses.is_empty() || !note.included().is_empty() {
        return;
    }
    let comments = document.percent_comments();
    for mark in uses {
        let (before, label, after) =
            (&text[..mark.start], &text[mark.start + 2..mark.end - 1], &text[mark.end..]);
        // `[^a-z]+` is a regular expression.
        let is_label = !["a-z", "A-Z", "0-9"].iter().any(|range| label.contains(range))
            && (label.contains(char::is_numeric) || !definitions.is_empty() || label.len() > 4);
        let is_mark = !before.ends_with(['\\', '#', '[']) && !after.starts_with(['(', '+', '{']);
        let is_shown = !document.body().is_opaque(mark.start) && !wikilink::covered(&comments, mark.start);
        if is_label && is_mark && is_shown && known.insert(fold(document.slice(&mark))) {
            let finding = Finding::at(mark, format!("the footnote `{label}` is not defined")).about(label);
            findings
                .push(finding.help(format!("add a line that starts with `[^{label}]:`, or remove the mark")));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn passes_over_code_and_patterns() {
        let report = crate::testing::check(
            "undefined-footnote",
            r#"
            --> a.md
            Bees see ultraviolet.[^1] They cannot see red.[^Red]
            `[^2]`, [^0-9], [^3](page.md) and %% [^4] %% are no marks.

            [^red]: From a field guide.
            "#,
        );
        insta::assert_snapshot!(report, @"
        a.md:1:22 warning: the footnote `1` is not defined
          help: add a line that starts with `[^1]:`, or remove the mark
        ");
    }
}
