//! How a note silences a rule: a `vaultmd-ignore` property, or a comment.

use std::sync::LazyLock;

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

use crate::base::text::lines::{line_end, line_start, lines_from, next_line};
use crate::base::text::{Span, merged};
use crate::base::yaml;
use crate::note::comment;
use crate::note::wikilink::covered;
use crate::vault::Note;

const MARK: &str = "vaultmd-ignore";

/// The parts of a note where each rule is silent, sorted and disjoint. The empty name stands for all rules.
pub(super) struct Silences(FxHashMap<String, Vec<Span>>);

impl Silences {
    pub(super) fn of(note: Note<'_>) -> Self {
        static FINDER: LazyLock<Finder<'static>> = LazyLock::new(|| Finder::new(MARK));
        let (document, text) = (note.document(), note.text());
        let whole = 0..usize::MAX;
        let mut silences: Vec<(Span, Vec<String>)> = Vec::new();
        for at in FINDER.find_iter(text.as_bytes()) {
            let before = text[..at].trim_end_matches([' ', '\t']);
            let in_frontmatter = at < document.body_start();
            let opener =
                if in_frontmatter { before.strip_suffix('#') } else { comment::before_opener(before) };
            // A comment that is only shown, in code, silences nothing.
            let Some(before) = opener.filter(|before| !document.is_in_code(before.len())) else { continue };
            let rest = comment::before_closer(&text[at + MARK.len()..line_end(text, at)]);
            let (span, rules) = match rest.strip_prefix("-note") {
                Some(rules) => (whole.clone(), rules),
                None => (covered_line(text, before.len()), rest),
            };
            let rules = rules.split([':', ',', ' ', '\t']).filter(|rule| !rule.is_empty());
            silences.push((span, rules.map(str::to_owned).collect()));
        }
        // Read even from invalid frontmatter, which may be the very thing to silence.
        match document.frontmatter().values.get(MARK) {
            Some(serde_json::Value::Bool(all)) => silences.extend(all.then(|| (whole, Vec::new()))),
            Some(rules) => {
                silences.extend(Some((whole, yaml::texts(rules))).filter(|(_, rules)| !rules.is_empty()))
            }
            None => {}
        }
        let mut by_rule = FxHashMap::<_, Vec<_>>::default();
        for (span, rules) in silences {
            let all = rules.is_empty().then(String::new);
            rules.into_iter().chain(all).for_each(|rule| by_rule.entry(rule).or_default().push(span.clone()));
        }
        Self(by_rule.into_iter().map(|(rule, spans)| (rule, merged(spans))).collect())
    }

    pub(super) fn covers(&self, rule: &str, offset: usize) -> bool {
        [rule, ""].iter().any(|name| self.0.get(*name).is_some_and(|spans| covered(spans, offset)))
    }
}

/// A comment covers its own line, and if it starts that line, also the next that has text.
fn covered_line(text: &str, comment: usize) -> Span {
    let start = line_start(text, comment);
    let starts_line = text[start..comment].trim_matches([' ', '\t', '>']).is_empty();
    let next = lines_from(text, next_line(text, comment)).find(|line| !text[line.clone()].trim().is_empty());
    start..next.filter(|_| starts_line).map_or(line_end(text, comment), |line| line.end)
}
