//! How well each note answers a search: by BM25F, as a whole and in its best stretch.

use super::corpus::{Corpus, in_body};
use super::rank::Scores;
use super::terms::{self, Counts, Part};
use super::{Keywords, hits};
use crate::base::parallel;
use crate::base::text::words::{Term, Tokenizer, content_stems};
use crate::vault::Note;

/// How soon repeating a word stops helping.
pub(crate) const SATURATION: f64 = 1.2;
/// How far a long body is marked down.
const LENGTH_EFFECT: f64 = 0.75;
/// What a word outside the body is worth, against one in it.
const HEAD_WEIGHTS: [(Part, f64); 5] = [
    (Part::Title, 6.0),
    (Part::Alias, 4.0),
    (Part::Tag, 3.0),
    (Part::Description, 2.0),
    (Part::Property, 1.0),
];
pub(super) const FRAGMENT_WEIGHT: f64 = 0.5;
/// The words of a stretch, and its share in the score.
pub(super) const STRETCH_WORDS: usize = 60;
const STRETCH_WEIGHT: f64 = 0.45;
/// How much of the head counts as part of every stretch. With none, a note would lose its own name to any that says it.
const HEAD_IN_STRETCH: f64 = 0.25;
/// The index has no positions, so a stretch takes reading a note again. That is done for those with most to gain.
const MOST_REREAD: usize = 200;

/// By how much a text of `length` words divides its counts.
pub(crate) fn length_penalty(length: f64, average: f64) -> f64 {
    1.0 - LENGTH_EFFECT + LENGTH_EFFECT * length / average.max(f64::MIN_POSITIVE)
}

pub(super) fn saturated(frequency: f64) -> f64 {
    frequency * (SATURATION + 1.0) / (frequency + SATURATION)
}

fn in_head(counts: &Counts) -> f64 {
    HEAD_WEIGHTS.iter().map(|(part, weight)| f64::from(counts[*part as usize]) * weight).sum()
}

impl Corpus {
    /// What each of the terms of `keywords` is worth.
    pub(super) fn worth(&self, keywords: &Keywords) -> Vec<f64> {
        keywords.terms.iter().map(|term| keywords.weight(*term) * self.rarity(*term)).collect()
    }

    /// The BM25 score of each whole note.
    pub(crate) fn bm25(&self, keywords: &Keywords) -> Scores {
        let average = self.lengths.iter().sum::<f64>() / self.notes.max(1) as f64;
        self.scores(keywords, 1.0, &|length| length_penalty(length, average))
    }

    /// The same for `notes`, with the score of each one's best stretch.
    pub(crate) fn relevance(&self, keywords: &Keywords, notes: &[Note<'_>]) -> Scores {
        let whole = self.bm25(keywords);
        let blend = |stretch: &Scores, note: Note<'_>| {
            // However long a note is, it is no worse than that part of it.
            let stretch = stretch[note.id()];
            (1.0 - STRETCH_WEIGHT) * whole[note.id()].max(stretch) + STRETCH_WEIGHT * stretch
        };
        // As if the words were all together, and as if they were spread evenly.
        let at_most = self.scores(keywords, HEAD_IN_STRETCH, &|_| 1.0);
        let mut stretch =
            self.scores(keywords, HEAD_IN_STRETCH, &|length| (length / STRETCH_WORDS as f64).max(1.0));

        let mut unsure: Vec<_> =
            notes.iter().filter(|note| at_most[note.id()] > stretch[note.id()]).collect();
        unsure.sort_by_cached_key(|note| std::cmp::Reverse((blend(&at_most, **note) * 1e9) as u64));
        unsure.truncate(MOST_REREAD);
        let worth = self.worth(keywords);
        let exact = parallel::map_with(&unsure, Tokenizer::default, |tokenizer, note| {
            let counts = keywords.terms.iter().map(|term| self.holding(*term).of(note.id()));
            let heads = counts.map(|counts| HEAD_IN_STRETCH * counts.as_ref().map_or(0.0, in_head)).collect();
            let hits = hits::find(**note, &keywords.terms, tokenizer);
            hits::best_stretch(&hits, STRETCH_WORDS, &worth, heads).0
        });
        unsure.iter().zip(exact).for_each(|(note, score)| stretch[note.id()] = score);
        let mut scores = Scores::zeros(self.lengths.len());
        let (asked, all_worth) = (content_stems(&keywords.text), worth.iter().sum::<f64>());
        for note in notes.iter().filter(|note| whole[note.id()] > 0.0) {
            scores[note.id()] =
                blend(&stretch, *note) + all_worth * self.share_of_name(*note, &asked).powi(2);
        }
        scores
    }

    /// How much of its title, name or alias the `asked` words are, if all stand in one. Counts soon stop helping, so
    /// without this a note would lose its own name to those that link to it.
    fn share_of_name(&self, note: Note<'_>, asked: &[Term]) -> f64 {
        let is_in_name = |term: &Term| {
            let counts = self.holding(*term).of(note.id());
            counts.is_some_and(|counts| counts[Part::Title as usize] > 0 || counts[Part::Alias as usize] > 0)
        };
        if asked.is_empty() || !asked.iter().all(is_in_name) {
            return 0.0;
        }
        let names =
            terms::head(note).into_iter().filter(|(part, _)| matches!(part, Part::Title | Part::Alias));
        let names = names.map(|(_, name)| content_stems(&name));
        let names = names.filter(|name| asked.iter().all(|term| name.contains(term)));
        let share = |name: Vec<Term>| {
            name.iter().filter(|term| asked.contains(term)).count() as f64 / name.len() as f64
        };
        names.map(share).fold(0.0, f64::max)
    }

    /// `head` is the share of the head that counts. `divisor` gives, for a body's length, by how much its counts are divided.
    fn scores(&self, keywords: &Keywords, head: f64, divisor: &dyn Fn(f64) -> f64) -> Scores {
        let mut scores = Scores::zeros(self.lengths.len());
        for (term, worth) in keywords.terms.iter().zip(self.worth(keywords)) {
            for (id, counts) in self.holding(*term).iter() {
                let body = in_body(&counts) + FRAGMENT_WEIGHT * f64::from(counts[Part::Fragment as usize]);
                scores[id] +=
                    worth * saturated(head * in_head(&counts) + body / divisor(self.lengths[id.number()]));
            }
        }
        scores
    }
}
