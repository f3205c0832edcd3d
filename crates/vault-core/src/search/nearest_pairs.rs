//! The pairs of notes that are most alike, found without comparing all their words.

use rustc_hash::FxHashMap;

use super::meaning::{Meaning, NEAREST, beyond};
use super::vector::Vector;
use super::{Corpus, View};
use crate::base::keyed::Keyed;
use crate::base::parallel;
use crate::base::text::words::Term;
use crate::graph::{Groups, LARGEST_GROUP};
use crate::vault::Note;

/// Two notes are compared by this many of their weightiest words.
const WORDS_KEPT: usize = 100;
/// They are compared at all only if they share one of this many.
const WORDS_GROUPED: usize = 20;
/// Finding each note's nearest vectors takes quadratic time, and is not done for more notes.
pub(crate) const MOST_BY_MEANING: usize = 10_000;

/// Weighted terms of length 1 together, sorted by term.
type Words = Vec<(Term, f64)>;

/// Notes are known by their places in the list that this was made from.
pub(crate) struct NearestPairs {
    words: Vec<Words>,
    /// Each note's vector, and the cosine of an average pair.
    vectors: Option<(Vec<Vector>, f64)>,
}

impl NearestPairs {
    pub(crate) fn new(corpus: &Corpus, meaning: Option<&Meaning>, notes: &[Note<'_>]) -> Self {
        let words = parallel::map(notes, |note| {
            let heaviest: Words = corpus.profile(*note, View::Whole).terms().take(WORDS_KEPT).collect();
            let length = heaviest.iter().map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
            let mut words: Words = heaviest.iter().map(|(term, weight)| (*term, weight / length)).collect();
            words.sort_unstable_by_key(|(term, _)| *term);
            words
        });
        let vectors = meaning.map(|meaning| {
            let vectors = parallel::map(notes, |note| meaning.of_whole(*note));
            // The cosines of all pairs add up to the square of the length of the vectors' sum.
            let (centre, count) = (Vector::mean(&vectors), vectors.len().max(1) as f64);
            let length: f64 = vectors.iter().map(|vector| vector.cosine(&centre)).sum();
            (vectors, (length * length - count) / (count * count))
        });
        Self { words, vectors }
    }

    /// The TF-IDF cosine of two notes.
    pub(crate) fn by_words(&self, [one, other]: [usize; 2]) -> f64 {
        shared(&self.words[one], &self.words[other])
            .fold(0.0, |sum: f64, (one, other)| sum + one * other)
            .min(1.0)
    }

    pub(crate) fn by_meaning(&self, [one, other]: [usize; 2]) -> Option<f64> {
        self.vectors.as_ref().map(|(vectors, usual)| beyond(*usual, vectors[one].cosine(&vectors[other])))
    }

    /// Each note with its nearest by words and by meaning, of those that `is_wanted`, which must be symmetric.
    /// Sorted, and with the lower first.
    pub(crate) fn pairs(&self, is_wanted: impl Fn(usize, usize) -> bool + Sync) -> Vec<[usize; 2]> {
        let (by_words, _) = Groups::new(self.words.len(), self.word_groups()).best_pairs(NEAREST, &is_wanted);
        let mut pairs: Vec<_> = by_words.into_iter().map(|pair| pair.nodes).collect();
        if self.vectors.is_some() && self.words.len() <= MOST_BY_MEANING {
            let notes: Vec<_> = (0..self.words.len()).collect();
            let nearness = |pair| self.by_meaning(pair).unwrap_or_default();
            pairs.extend(parallel::map(&notes, |note| self.nearest(*note, nearness, &is_wanted)).concat());
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The pairs of `note` with the others for which `nearness` is highest.
    pub(crate) fn nearest(
        &self,
        note: usize,
        nearness: impl Fn([usize; 2]) -> f64,
        is_wanted: impl Fn(usize, usize) -> bool,
    ) -> Vec<[usize; 2]> {
        let mut best: Vec<(f64, [usize; 2])> = Vec::new();
        for other in (0..self.words.len()).filter(|other| *other != note && is_wanted(note, *other)) {
            let pair = [note.min(other), note.max(other)];
            let value = nearness(pair);
            best.insert(best.partition_point(|(better, _)| *better >= value), (value, pair));
            best.truncate(NEAREST);
        }
        best.into_iter().map(|(_, pair)| pair).collect()
    }

    /// For each word, the notes to which it matters most. Many are split into groups by how much it does.
    fn word_groups(&self) -> Vec<Vec<usize>> {
        let mut users = FxHashMap::<Term, usize>::default();
        self.words.iter().flatten().for_each(|(term, _)| *users.entry(*term).or_default() += 1);
        let mut holders = Keyed::<Term, Vec<(usize, f64)>>::new();
        for (note, words) in self.words.iter().enumerate() {
            let mut words: Vec<_> = words.iter().filter(|(term, _)| users.get(term) > Some(&1)).collect();
            words.sort_by(|one, other| other.1.total_cmp(&one.1));
            for (term, weight) in words.into_iter().take(WORDS_GROUPED) {
                holders.at(*term).push((note, *weight));
            }
        }
        let mut groups = Vec::new();
        for mut holding in holders.into_values() {
            holding.sort_by(|one, other| other.1.total_cmp(&one.1));
            let size = holding.len().div_ceil(holding.len().div_ceil(LARGEST_GROUP));
            groups.extend(holding.chunks(size).map(|group| group.iter().map(|(note, _)| *note).collect()));
        }
        groups
    }
}

/// The two weights of each term that both sorted lists hold.
fn shared<'w>(one: &'w [(Term, f64)], other: &'w [(Term, f64)]) -> impl Iterator<Item = (f64, f64)> + 'w {
    let mut others = other.iter().peekable();
    one.iter().filter_map(move |(term, weight)| {
        while others.next_if(|(earlier, _)| earlier < term).is_some() {}
        others.next_if(|(same, _)| same == term).map(|(_, theirs)| (*weight, *theirs))
    })
}
