//! The one ranking: named, weighted signals in, an order out. A new kind of evidence joins it as one more [`Signal`].

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use crate::base::order::Gather;
use crate::vault::{FileId, Note};

/// A value for each visible file.
#[derive(Debug, Clone)]
pub(crate) struct Scores(Vec<f64>);

#[derive(Debug)]
pub(crate) struct Signal {
    pub(crate) name: &'static str,
    pub(crate) weight: f64,
    pub(crate) scores: Scores,
}

/// Notes with their scores, best first, and the signals behind them.
#[derive(Debug)]
pub(crate) struct Ranking<'v> {
    pub(crate) notes: Vec<(Note<'v>, f64)>,
    signals: Vec<Signal>,
}

impl Scores {
    pub(crate) fn zeros(files: usize) -> Self {
        Self(vec![0.0; files])
    }

    /// What `score` gives for each of `notes`, and 0 for the other files.
    pub(crate) fn of<'v>(notes: &[Note<'v>], mut score: impl FnMut(Note<'v>) -> f64) -> Self {
        let mut scores = Self::zeros(notes.first().map_or(0, |note| note.vault().visible_files().len()));
        notes.iter().for_each(|note| scores[note.id()] = score(*note));
        scores
    }

    pub(crate) fn map(mut self, change: impl Fn(f64) -> f64) -> Self {
        self.0.iter_mut().for_each(|score| *score = change(*score));
        self
    }

    /// Scaled so that the best of `notes` has 1, which lets signals of different units be added.
    pub(crate) fn relative_to_best(self, notes: &[Note<'_>]) -> Self {
        let best = notes.iter().map(|note| self[note.id()]).fold(0.0, f64::max);
        if best > 0.0 { self.map(|score| score / best) } else { self }
    }
}

impl Index<FileId> for Scores {
    type Output = f64;

    fn index(&self, id: FileId) -> &f64 {
        &self.0[id.number()]
    }
}

impl IndexMut<FileId> for Scores {
    fn index_mut(&mut self, id: FileId) -> &mut f64 {
        &mut self.0[id.number()]
    }
}

impl Signal {
    pub(crate) fn new(name: &'static str, weight: f64, scores: Scores) -> Self {
        Self { name, weight, scores }
    }
}

impl<'v> Ranking<'v> {
    /// The `candidates` that any signal speaks for, by the weighted sum. Equal scores keep their order.
    pub(crate) fn new(candidates: &[Note<'v>], signals: Vec<Signal>) -> Self {
        let sum =
            |note: Note<'_>| signals.iter().map(|signal| signal.weight * signal.scores[note.id()]).sum();
        Self::by(candidates, &Scores::of(candidates, sum), signals)
    }

    /// Like [`Ranking::new`], by the weighted mean of the signals that speak for any candidate. A note without
    /// links can then score as high as one with them.
    pub(crate) fn by_mean(candidates: &[Note<'v>], mut signals: Vec<Signal>) -> Self {
        let speaks = |signal: &&Signal| candidates.iter().any(|note| signal.scores[note.id()] > 0.0);
        let total: f64 = signals.iter().filter(speaks).map(|signal| signal.weight).sum();
        signals.iter_mut().for_each(|signal| signal.weight /= total.max(f64::EPSILON));
        Self::new(candidates, signals)
    }

    /// Like [`Ranking::new`], by `scores` that were made from the signals in another way.
    pub(crate) fn by(candidates: &[Note<'v>], scores: &Scores, signals: Vec<Signal>) -> Self {
        let scored =
            candidates.iter().map(|note| (*note, scores[note.id()])).filter(|(_, score)| *score > 0.0);
        let mut notes: Vec<_> = scored.collect();
        // Platforms differ in the last bits of a logarithm, and must not differ in order.
        let key = |score: f64| (score * 1e9).round();
        notes.sort_by(|one, other| key(other.1).total_cmp(&key(one.1)));
        notes.iter_mut().for_each(|(_, score)| *score = rounded(*score));
        Self { notes, signals }
    }

    /// Keeps the first `limit` notes that reach `min_score`, and says how many reach it.
    pub(crate) fn cut(&mut self, min_score: Option<f64>, limit: Option<usize>) -> usize {
        self.notes.retain(|(_, score)| min_score.is_none_or(|least| *score >= least));
        let total = self.notes.len();
        self.notes.truncate(limit.unwrap_or(total));
        total
    }

    pub(crate) fn ranked(&self) -> Vec<Note<'v>> {
        self.notes.iter().map(|(note, _)| *note).collect()
    }

    /// Each signal's value for `note`, before its weight.
    pub(crate) fn signals(&self, note: Note<'_>) -> BTreeMap<String, f64> {
        self.signals.iter().map(|signal| (signal.name.to_owned(), rounded(signal.scores[note.id()]))).gather()
    }
}

pub(crate) fn rounded(score: f64) -> f64 {
    (score * 1e4).round() / 1e4
}
