//! Names within two edits of another.
//!
//! TARS fixes the measure (Levenshtein) and wants every name within reach, which `text::likeness`, with its
//! one best guess, does not give.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::base::text::collapse_whitespace;
use crate::base::text::fuzzy::{LONGEST_COMPARED, Letters};

const MOST_EDITS: usize = 2;

/// Names by length, each with the set of its letters.
#[derive(Debug)]
pub(super) struct NearNames<T>(FxHashMap<usize, Vec<(Letters, String, T)>>);

impl<T> NearNames<T> {
    pub(super) fn new(names: impl IntoIterator<Item = (String, T)>) -> Self {
        let mut by_length = FxHashMap::<_, Vec<_>>::default();
        for (name, value) in names {
            by_length.entry(name.chars().count()).or_default().push((Letters::of(&name), name, value));
        }
        Self(by_length)
    }

    /// Each name within reach of `name`, with its distance and value.
    pub(super) fn around<'s>(&'s self, name: &'s str) -> impl Iterator<Item = (usize, &'s str, &'s T)> {
        let (length, own) = (name.chars().count(), Letters::of(name));
        let most = if length > LONGEST_COMPARED { 0 } else { MOST_EDITS };
        let lengths = length.saturating_sub(most)..=length + most;
        lengths.filter_map(|length| self.0.get(&length)).flatten().filter_map(
            move |(letters, other, value)| {
                let is_possible = letters.may_be_within(most, own) && (most > 0 || name == other);
                let edits =
                    is_possible.then(|| if name == other { 0 } else { strsim::levenshtein(name, other) })?;
                (edits <= most).then_some((edits, other.as_str(), value))
            },
        )
    }
}

/// The numbers in a name. Names that differ in one, as dates and quarters do, are no typo of each other.
pub(super) fn numbers(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_numeric()).filter(|run| !run.is_empty()).collect()
}

/// A name composed, in lower case, with ASCII punctuation and single spaces.
pub(super) fn normalised(name: &str) -> String {
    let plain = |c| match c {
        '‘' | '’' | '‚' | '‛' | '′' => '\'',
        '“' | '”' | '„' | '‟' | '″' => '"',
        '‐'..='―' | '−' => '-',
        other => other,
    };
    let name = name.nfc().map(plain).collect::<String>().replace('…', "...").to_lowercase();
    collapse_whitespace(&name)
}

/// A name as `heal-wikilinks` compares it: also without punctuation, and with `-` and `_` as spaces.
pub(super) fn heal_key(name: &str) -> String {
    let name = normalised(name);
    let words: Vec<_> = name.split([' ', '-', '_']).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace(['\'', '"', '.', ',', '!', '?', ';', ':'], "").trim().to_owned()
}
