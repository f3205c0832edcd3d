use rustc_hash::FxHashSet;

use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::words::content_stems;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "description-restates-title",
    manual: r#"A description only repeats its note's title.

It does if more than 70% of its words, stemmed and without the likes of "the", are the title's
(`thresholds.restatement_percent`), and at most three are new. A restatement in other words takes a reader to spot."#,
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Descriptions, 2)),
    check: Checker::Note(check),
};

/// This many words of its own say something, however long the title is.
const ENOUGH_NEW_WORDS: usize = 4;

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some((key, text)) = note.described() else { return };
    let title: FxHashSet<_> = content_stems(&note.title()).into_iter().collect();
    // Stemming is slow, and most descriptions soon have enough words of their own.
    let (mut words, mut new_words) = (FxHashSet::default(), 0);
    for word in text.split_whitespace().flat_map(content_stems) {
        new_words += usize::from(words.insert(word) && !title.contains(&word));
        if new_words == ENOUGH_NEW_WORDS {
            return;
        }
    }
    let repeated = words.len() - new_words;
    let percent = note.vault().config().thresholds.restatement_percent;
    if repeated * 100 > words.len().saturating_mul(percent) {
        let message = format!(
            "the {key} restates the title: {repeated} of its {} main words are the title's",
            words.len()
        );
        findings.push(
            Finding::at(note.value_span(key), message)
                .help("say how it works, where it holds, or what follows from it"),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sees_through_inflection() {
        let report = crate::testing::check(
            "description-restates-title",
            "
            --> mulch-keeps-soil-moist.md
            ---
            description: Mulching is keeping the soil moist
            ---
            --> shade slows evaporation.md
            ---
            description: Shade cools the surface, so evaporation slows and watering can be halved
            ---
            ",
        );
        insta::assert_snapshot!(report, @"
        mulch-keeps-soil-moist.md:2:14 warning: the description restates the title: 4 of its 4 main words are the title's
          help: say how it works, where it holds, or what follows from it
        ");
    }
}
