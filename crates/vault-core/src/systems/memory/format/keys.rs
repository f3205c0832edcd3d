//! Keys such as `MEM-7`, and the ways that they are written.

use std::fmt;

use crate::base::text::Span;
use crate::base::text::fixed_regex::fixed_regex;

fixed_regex! {
    static CITATION = r"MEM-([0-9]+(?:[/,][0-9]+)*)";
    static TAG = r"\[(?:REMEMBER|MEM-([^\s\[\]:]+)(:obsolete)?)\]";
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(pub(crate) u64);

/// `[MEM-7]` or `[MEM-7:obsolete]`; or, without a key, `[REMEMBER]` or `[MEM-word]`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Tag {
    pub(crate) span: Span,
    pub(crate) key: Option<Key>,
    pub(crate) is_obsolete: bool,
    /// `[MEM-N]` and the like, which in a sentence stand for any key.
    pub(crate) is_placeholder: bool,
}

impl Key {
    /// Reads `MEM-7`, `[mem-007]` or `7`.
    pub(crate) fn parse(typed: &str) -> Option<Self> {
        let typed = typed.trim().trim_matches(['[', ']']).to_uppercase();
        let digits = typed.strip_prefix("MEM-").unwrap_or(&typed);
        digits.parse().ok().filter(|_| !digits.starts_with('+')).map(Self)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "MEM-{}", self.0)
    }
}

/// What follows each `MEM-`: one number, or a cluster such as `4/9/12`.
fn clusters(text: &str) -> impl Iterator<Item = &str> {
    let starts_word =
        |at: usize| !text.get(..at).is_some_and(|before| before.ends_with(char::is_alphanumeric));
    let found = CITATION.find_iter(text).filter(move |found| starts_word(found.start()));
    found.map(|found| found.as_str().trim_start_matches("MEM-"))
}

/// The keys that are written out as `MEM-7`.
pub(crate) fn spelled_out(text: &str) -> impl Iterator<Item = Key> {
    clusters(text).filter_map(|cluster| Key::parse(cluster.split(['/', ',']).next()?))
}

/// Every key that is cited, in whatever way.
pub(crate) fn cited(text: &str) -> impl Iterator<Item = Key> {
    clusters(text).flat_map(|cluster| cluster.split(['/', ','])).filter_map(Key::parse)
}

pub(crate) fn tags(text: &str) -> impl Iterator<Item = Tag> {
    TAG.captures_iter(text).filter_map(|found| {
        let (span, is_obsolete) = (found.get(0)?.range(), found.get(2).is_some());
        let word = found.get(1).map_or("REMEMBER", |word| word.as_str());
        let key = Key::parse(word);
        let is_cluster = word.chars().all(|c| c.is_ascii_digit() || "/,".contains(c));
        let is_link = text.get(span.end..)?.starts_with(['(', ']']);
        let is_placeholder = word.chars().all(|c| "NnXx*…".contains(c)) || word.starts_with(['<', '{', '\\']);
        let is_wikilink = text.get(..span.start)?.ends_with('[') && text.get(span.end..)?.starts_with(']');
        let counts = !is_wikilink && (key.is_some() || !(is_cluster || is_link || is_obsolete));
        counts.then_some(Tag { span, key, is_obsolete, is_placeholder })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_spelling() {
        let text = "MEM-011 `MEM-4/9,12` DMEM-5 [MEM-7:obsolete] [MEM-1,2] [MEM-x1] [MEM-doc](a) [REMEMBER]";
        assert_eq!(Vec::from_iter(cited(text).map(|key| key.0)), [11, 4, 9, 12, 7, 1, 2]);
        assert_eq!(Vec::from_iter(spelled_out(text).map(|key| key.0)), [11, 4, 7, 1]);
        let found = Vec::from_iter(tags(text).map(|tag| (&text[tag.span], tag.key)));
        assert_eq!(found, [("[MEM-7:obsolete]", Some(Key(7))), ("[MEM-x1]", None), ("[REMEMBER]", None)]);
        assert_eq!(tags("[[MEM-7]]").count(), 0);
    }
}
