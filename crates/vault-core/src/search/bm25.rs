//! What a search asks for, and how well each note answers it, by BM25F.

use super::corpus::{Corpus, in_body};
use super::rank::Scores;
use super::terms;
use crate::base::text::words::{Kind, Term, Tokenizer};
use crate::vault::Note;

/// How soon repeating a word stops helping.
pub(crate) const SATURATION: f64 = 1.2;
/// How far a long body is marked down.
const LENGTH_EFFECT: f64 = 0.75;
/// What a word in the title, an alias, a tag and the description is worth, against one in the body.
const HEAD_WEIGHTS: [f64; 4] = [6.0, 4.0, 3.0, 2.0];

/// The words of a search.
#[derive(Debug, Default)]
pub(crate) struct Keywords {
    /// As written, without quotes and what is excluded.
    pub(crate) text: String,
    /// What is scored and highlighted. Sorted.
    pub(crate) terms: Vec<Term>,
    /// What a note must hold.
    pub(crate) required: Vec<Vec<Term>>,
    /// What it must not.
    excluded: Vec<Vec<Term>>,
}

impl Keywords {
    /// Plain text, in which no character is an operator.
    pub(crate) fn plain(text: &str) -> Self {
        let tokens = Tokenizer::default().tokens(text);
        let is_pair = |at: Option<usize>| {
            at.and_then(|at| tokens.get(at)).is_some_and(|token| token.kind == Kind::Pair)
        };
        let telling = tokens.iter().enumerate().filter(|(at, token)| match token.kind {
            Kind::Word | Kind::Pair => true,
            Kind::Character => !is_pair(at.checked_sub(1)) && !is_pair(Some(at + 1)),
            Kind::Stop => false,
        });
        let mut terms: Vec<_> = telling.map(|(_, token)| token.term).collect();
        if terms.is_empty() {
            terms.extend(tokens.iter().map(|token| token.term));
        }
        terms.sort_unstable();
        terms.dedup();
        Self { text: text.trim().to_owned(), terms, ..Self::default() }
    }

    /// Words, `"phrases"` that must occur, and `-words` or `-"phrases"` that must not.
    pub(crate) fn parse(query: &str) -> Self {
        let (mut wanted, mut required, mut excluded) = (String::new(), Vec::new(), Vec::new());
        let mut tokenizer = Tokenizer::default();
        let quotes = ['"', '“', '”'];
        let mut rest = query.trim_start();
        while !rest.is_empty() {
            // `-5V` and `--force` are things to look for.
            let negated = rest
                .strip_prefix('-')
                .filter(|next| next.starts_with(char::is_alphabetic) || next.starts_with(quotes));
            let start = negated.unwrap_or(rest);
            let quoted = start.strip_prefix(quotes).and_then(|inner| inner.split_once(quotes));
            let (piece, after) =
                quoted.or_else(|| start.split_once(char::is_whitespace)).unwrap_or((start, ""));
            if negated.is_some() {
                excluded.push(sequence(piece, &mut tokenizer));
            } else {
                required.extend(quoted.map(|_| sequence(piece, &mut tokenizer)));
                wanted.extend([piece, " "]);
            }
            rest = after.trim_start();
        }
        required.retain(|phrase| !phrase.is_empty());
        excluded.retain(|phrase| !phrase.is_empty());
        Self { required, excluded, ..Self::plain(&wanted) }
    }

    /// Whether `note` holds all that is required, and nothing that is excluded.
    pub(crate) fn admits(&self, corpus: &Corpus, note: Note<'_>, tokenizer: &mut Tokenizer) -> bool {
        let mut texts: Option<Vec<Vec<Term>>> = None;
        let mut holds = |phrase: &Vec<Term>| {
            let mut in_order = || {
                let texts = texts.get_or_insert_with(|| {
                    let head = terms::head(note);
                    let texts = head.iter().map(|(_, text)| text.as_str()).chain([note.body()]);
                    texts.map(|text| sequence(text, tokenizer)).collect()
                });
                texts.iter().any(|text| text.windows(phrase.len()).any(|words| words == phrase))
            };
            phrase.iter().all(|term| corpus.holding(*term).contains(note.id()))
                && (phrase.len() == 1 || in_order())
        };
        self.required.iter().all(&mut holds) && !self.excluded.iter().any(holds)
    }
}

/// The terms of `text` as they are read, one after another.
fn sequence(text: &str, tokenizer: &mut Tokenizer) -> Vec<Term> {
    tokenizer
        .tokens(text)
        .into_iter()
        .filter(|token| token.kind != Kind::Pair)
        .map(|token| token.term)
        .collect()
}

/// By how much a text of `length` words divides its counts.
pub(crate) fn length_penalty(length: f64, average: f64) -> f64 {
    1.0 - LENGTH_EFFECT + LENGTH_EFFECT * length / average.max(f64::MIN_POSITIVE)
}

impl Corpus {
    /// The BM25 score of each note.
    pub(crate) fn bm25(&self, keywords: &Keywords) -> Scores {
        let mut scores = Scores::zeros(self.lengths.len());
        let average = self.lengths.iter().sum::<f64>() / self.notes.max(1) as f64;
        for term in &keywords.terms {
            let rarity = self.rarity(*term);
            for (id, counts) in self.holding(*term).iter() {
                let in_head: f64 =
                    counts.iter().zip(HEAD_WEIGHTS).map(|(count, weight)| f64::from(*count) * weight).sum();
                let frequency =
                    in_head + in_body(&counts) / length_penalty(self.lengths[id.number()], average);
                scores[id] += rarity * frequency * (SATURATION + 1.0) / (frequency + SATURATION);
            }
        }
        scores
    }
}
