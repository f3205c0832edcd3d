//! The words of a vault as they are spelled, to guess at one that no note holds. The index has only their hashes.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::terms;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::fold::searchable;
use crate::base::text::fuzzy::FuzzyIndex;
use crate::base::text::slice;
use crate::base::text::words::{is_stop_word, pieces};
use crate::vault::Note;

const LENGTHS: std::ops::RangeInclusive<usize> = 4..=40;
const SHORTEST_PREFIX: usize = 3;
/// One slip from a shorter word is mostly another word.
const SHORTEST_MENDED: usize = 5;
const MOST_GUESSES: usize = 5;

/// In order of the folded words.
#[derive(Debug)]
pub(super) struct Vocabulary(Vec<Entry>);

/// A folded word, how often it occurs, and a spelling of it if that has marks.
type Entry = (Box<str>, usize, Option<Box<str>>);

impl Vocabulary {
    /// Of the redacted text, since a guess is shown.
    pub(super) fn new(notes: &[Note<'_>]) -> Self {
        let shares: Vec<_> = notes.chunks(notes.len().div_ceil(parallel::thread_count()).max(1)).collect();
        let mut words = parallel::map_each(&shares, |share| counted(share)).concat();
        // Stable, so that the first note's spelling is kept however many threads there are.
        words.order_by(|one, other| one.0.cmp(&other.0));
        words.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        Self(words)
    }

    /// The commonest words that start with `typed`; or else those that start alike and are fewest edits from it.
    pub(super) fn near(&self, typed: &str) -> Vec<&str> {
        let typed = searchable(typed);
        let Some(first) = typed.chars().next().filter(|first| first.is_alphabetic()) else {
            return Vec::new();
        };
        if typed.chars().count() < SHORTEST_PREFIX {
            return Vec::new();
        }
        let mut found: Vec<_> = self.starting_with(&typed).iter().collect();
        if found.is_empty() && typed.chars().count() >= SHORTEST_MENDED {
            // A slip in the first letter is rare, and mending one there mostly makes another word.
            let alike = self.starting_with(&typed[..first.len_utf8()]).iter();
            let alike = alike.filter(|(word, ..)| word.len().abs_diff(typed.len()) <= 2 * first.len_utf8());
            found.extend(
                FuzzyIndex::new(alike.map(|entry| (&*entry.0, entry))).closest(&typed).into_iter().copied(),
            );
        }
        found.order_by_key(|(word, count, _)| (Reverse(*count), word));
        found
            .into_iter()
            .take(MOST_GUESSES)
            .map(|(word, _, spelled)| &**spelled.as_ref().unwrap_or(word))
            .collect()
    }

    fn starting_with(&self, start: &str) -> &[Entry] {
        let rest = &self.0[self.0.partition_point(|(word, ..)| **word < *start)..];
        &rest[..rest.partition_point(|(word, ..)| word.starts_with(start))]
    }
}

fn counted(notes: &[Note<'_>]) -> Vec<Entry> {
    let mut counts = FxHashMap::<Box<str>, (usize, Option<Box<str>>)>::default();
    for note in notes {
        let redacted = note.redacted_readable();
        let head = terms::head(*note).into_iter().map(|(_, text)| redacted.redact(&text));
        for text in head.chain([redacted.part(note.document().readable().body_span())]) {
            for (span, _) in
                pieces(&text).filter(|(span, is_unspaced)| !is_unspaced && LENGTHS.contains(&span.len()))
            {
                let written = slice(&text, &span);
                let word = searchable(written);
                if let Some((count, _)) = counts.get_mut(&*word) {
                    *count += 1;
                } else {
                    let spelled = Some(written.to_lowercase()).filter(|spelled| *spelled != *word);
                    counts.insert(word.into(), (1, spelled.map(Into::into)));
                }
            }
        }
    }
    let telling = counts.into_iter().filter(|(word, _)| !is_stop_word(word) && &**word != "redacted");
    telling.map(|(word, (count, spelled))| (word, count, spelled)).collect()
}
