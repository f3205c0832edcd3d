//! Where in a note the words of a search stand, and the stretch that holds them best.

use super::bm25::{FRAGMENT_WEIGHT, saturated};
use crate::base::text::Span;
use crate::base::text::words::{Kind, Term, Tokenizer};
use crate::note::Document;
use crate::vault::Note;

/// Of a huge note, only the first are looked at.
const MOST_HITS: usize = 1 << 18;

#[derive(Debug, Clone)]
pub(super) struct Hit {
    pub(super) span: Span,
    /// How many words stand before it.
    word: usize,
    /// Its place among the terms that were asked for.
    term: usize,
    weight: f64,
}

/// The places of the sorted `terms` in the body, in order of their ends.
pub(super) fn find(note: Note<'_>, terms: &[Term], tokenizer: &mut Tokenizer) -> Vec<Hit> {
    note.redacted_readable().with_blanks(|document| find_in(document, terms, tokenizer))
}

fn find_in(document: &Document, terms: &[Term], tokenizer: &mut Tokenizer) -> Vec<Hit> {
    let (start, mut hits, mut word) = (document.body_start(), Vec::new(), 0);
    tokenizer.each_searched_token(document.body_text(), &mut |token| {
        if let Ok(term) = terms.binary_search(&token.term)
            && hits.len() < MOST_HITS
        {
            let weight = if matches!(token.kind, Kind::Part | Kind::Joined) { FRAGMENT_WEIGHT } else { 1.0 };
            hits.push(Hit { span: start + token.span.start..start + token.span.end, word, term, weight });
        }
        word += usize::from(token.is_read());
    });
    hits
}

/// The first of the best stretches of at most `words` words: its BM25 score, and its hits.
///
/// For each term, `worth` is its rarity, and `counts` what every stretch starts with.
pub(super) fn best_stretch<'h>(
    hits: &'h [Hit],
    words: usize,
    worth: &[f64],
    mut counts: Vec<f64>,
) -> (f64, &'h [Hit]) {
    let mut score: f64 = counts.iter().zip(worth).map(|(count, worth)| worth * saturated(*count)).sum();
    let mut gain = |hit: &Hit, sign: f64| {
        let before = saturated(counts[hit.term]);
        counts[hit.term] += sign * hit.weight;
        worth[hit.term] * (saturated(counts[hit.term]) - before)
    };
    let (mut best, mut end) = ((score, &hits[..0]), 0);
    for (first, hit) in hits.iter().enumerate() {
        while let Some(next) = hits.get(end).filter(|next| next.word < hit.word + words) {
            score += gain(next, 1.0);
            end += 1;
        }
        if score > best.0 + 1e-9 {
            best = (score, &hits[first..end]);
        }
        score += gain(hit, -1.0);
    }
    best
}

/// From the first of `hits` to the last.
pub(super) fn extent(hits: &[Hit]) -> Option<Span> {
    Some(hits.iter().map(|hit| hit.span.start).min()?..hits.last()?.span.end)
}
