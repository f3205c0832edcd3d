use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::edit::Replacement;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "description-format",
    manual: "A description ends in a period, or is more than one sentence.

By the Ars Contexta convention it is one statement, without a final period. Removing that period is a safe fix,
unless it belongs to an abbreviation.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some((key, text)) = note.described() else { return };
    let words: Vec<_> = text.split_whitespace().collect();
    let has_several =
        words.windows(2).any(|pair| ends_sentence(pair[0]) && pair[1].starts_with(char::is_uppercase));
    if has_several {
        let finding = Finding::at(note.value_span(key), format!("the {key} is more than one sentence"));
        findings.push(
            finding.about("sentences").help("keep the one that says most, and move the rest to the body"),
        );
    }
    // Without its last period, a description of two sentences would be lopsided.
    if !has_several && words.last().is_some_and(|word| word.ends_with('.') && ends_sentence(word)) {
        let entry = note.document().frontmatter().entry(note.text(), key);
        let inner = entry.and_then(|entry| {
            Some(crate::base::text::trim_span(note.text(), entry.values().last()?.inner()))
        });
        // What is left must still read as text, as `1.5` or `note:` would not.
        let period = inner.filter(|inner| {
            words.len() > 1
                && note
                    .document()
                    .slice(inner)
                    .strip_suffix('.')
                    .is_some_and(|rest| !rest.ends_with([':', '\\']))
        });
        let period = period.map(|inner| inner.end - 1..inner.end);
        let finding = Finding::at(
            period.clone().unwrap_or_else(|| note.value_span(key)),
            format!("the {key} ends in a period"),
        );
        findings.push(
            finding
                .about("period")
                .help("remove it")
                .safe_fix("remove the period", period.map(|span| Replacement::new(span, ""))),
        );
    }
}

fn ends_sentence(word: &str) -> bool {
    const ABBREVIATIONS: [&str; 16] = [
        "etc", "vs", "al", "cf", "approx", "dr", "mr", "mrs", "ms", "prof", "st", "no", "fig", "inc", "ltd",
        "jr",
    ];
    let Some(rest) = word.strip_suffix(['.', '!', '?']).map(|rest| rest.trim_start_matches(['(', '"']))
    else {
        return false;
    };
    let is_initial = |part: &str| part.chars().count() <= 1 && part.chars().all(char::is_alphabetic);
    !(rest.ends_with('.')
        || rest.split('.').all(is_initial)
        || ABBREVIATIONS.contains(&rest.to_lowercase().as_str()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn knows_abbreviations() {
        let report = crate::testing::check(
            "description-format",
            r#"
            --> a.md
            ---
            description: "Mulch cools the soil. It also feeds worms."
            ---
            --> b.md
            ---
            description: Mulch cools the soil.
            ---
            --> fine.md
            ---
            description: Straw vs. Bark, e.g. J. Smith's trial of 3.5 cm, leaves, etc.
            ---
            "#,
        );
        insta::assert_snapshot!(report, @"
        a.md:2:14 warning: the description is more than one sentence
          help: keep the one that says most, and move the rest to the body
        b.md:2:34 warning: the description ends in a period
          help: remove it
          safe fix: description: Mulch cools the soil
        ");
    }
}
