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
const MOST_GUESSES: usize = 5;

/// Each folded word and how often it occurs, in order.
#[derive(Debug)]
pub(super) struct Vocabulary(Vec<(Box<str>, usize)>);

impl Vocabulary {
    /// Of the redacted text, since a guess is shown.
    pub(super) fn new(notes: &[Note<'_>]) -> Self {
        let shares: Vec<_> = notes.chunks(notes.len().div_ceil(parallel::thread_count()).max(1)).collect();
        let mut words = parallel::map_each(&shares, |share| counted(share)).concat();
        words.sort_unstable();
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
        if found.is_empty() {
            // A slip in the first letter is rare, and mending one there mostly makes another word.
            let alike = self.starting_with(&typed[..first.len_utf8()]).iter();
            let alike = alike.filter(|(word, _)| word.len().abs_diff(typed.len()) <= 2 * first.len_utf8());
            found.extend(
                FuzzyIndex::new(alike.map(|entry| (&*entry.0, entry))).closest(&typed).into_iter().copied(),
            );
        }
        found.order_by_key(|(word, count)| (Reverse(*count), word));
        found.into_iter().take(MOST_GUESSES).map(|(word, _)| &**word).collect()
    }

    fn starting_with(&self, start: &str) -> &[(Box<str>, usize)] {
        let rest = &self.0[self.0.partition_point(|(word, _)| **word < *start)..];
        &rest[..rest.partition_point(|(word, _)| word.starts_with(start))]
    }
}

fn counted(notes: &[Note<'_>]) -> Vec<(Box<str>, usize)> {
    let mut counts = FxHashMap::<Box<str>, usize>::default();
    for note in notes {
        let redacted = note.redacted_readable();
        let head = terms::head(*note).into_iter().map(|(_, text)| redacted.redact(&text));
        for text in head.chain([redacted.part(note.document().readable().body_span())]) {
            for (span, _) in
                pieces(&text).filter(|(span, is_unspaced)| !is_unspaced && LENGTHS.contains(&span.len()))
            {
                let word = searchable(slice(&text, &span));
                match counts.get_mut(&*word) {
                    Some(count) => *count += 1,
                    None => drop(counts.insert(word.into(), 1)),
                }
            }
        }
    }
    counts.into_iter().filter(|(word, _)| !is_stop_word(word) && &**word != "redacted").collect()
}
