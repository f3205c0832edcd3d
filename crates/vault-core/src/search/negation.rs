//! The signs in two notes' wording that they disagree. They are English.

use std::collections::BTreeSet;

use super::Corpus;
use super::nearest_pairs::shared;
use crate::base::order::Gather;
use crate::base::text::words::{Term, Tokenizer, is_stop_word, runs};
use crate::base::text::{Span, lines, slice, trim_span};
use crate::note::wikilink::covered;
use crate::vault::Note;

/// What ztlctl counts, as runs of letters.
const NEGATIONS: [&[&str]; 8] = [
    &["not"],
    &["but"],
    &["however"],
    &["instead"],
    &["disagree"],
    &["won", "t"],
    &["shouldn", "t"],
    &["on", "the", "contrary"],
];
/// What turns a sentence round. `t` is the end of `don't`.
const DENIALS: [&str; 7] = ["not", "t", "cannot", "no", "never", "neither", "nor"];
/// Words of advice, which do not say what a key point is about.
const ADVICE: [&str; 5] = ["using", "avoid", "ensure", "always", "never"];
/// Every sentence of one note is compared with every sentence of the other, and so is every key point.
const MOST_COMPARED: usize = 100;

/// One thing that a note says.
#[derive(Debug)]
pub(crate) struct Statement {
    /// With secrets redacted.
    pub(crate) text: String,
    /// `None` for the title, the description or a key point.
    pub(crate) line: Option<usize>,
    pub(crate) denies: bool,
    /// Each with its rarity. Sorted.
    terms: Vec<(Term, f64)>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    runs(text).map(|span| slice(text, &span))
}

/// How many words of negation the body holds.
pub(crate) fn negations(note: Note<'_>) -> usize {
    let words: Vec<_> = words(note.body()).collect();
    let occurrences = |phrase: &&[&str]| {
        let is_phrase = |found: &&[&str]| found.iter().zip(*phrase).all(|(a, b)| a.eq_ignore_ascii_case(b));
        words.windows(phrase.len()).filter(is_phrase).count()
    };
    NEGATIONS.iter().map(occurrences).sum()
}

/// With secrets redacted.
pub(crate) fn key_points(note: Note<'_>) -> Vec<String> {
    let redacted = note.redacted();
    let points = note.list_field(&["key_points"]).into_iter().filter(|point| !point.trim().is_empty());
    points.take(MOST_COMPARED).map(|point| redacted.redact(point.trim())).collect()
}

/// The words that two lists of key points share, unless one repeats a point of the other.
pub(crate) fn diverging(points: [&[String]; 2]) -> Vec<String> {
    let [ones, others] =
        points.map(|points| points.iter().map(|point| point.to_lowercase()).collect::<Vec<_>>());
    if ones.iter().any(|one| others.iter().any(|other| one.contains(other) || other.contains(one))) {
        return Vec::new();
    }
    let is_subject = |word: &&str| word.chars().count() >= 4 && !is_stop_word(word) && !ADVICE.contains(word);
    let [ones, others] = [&ones, &others].map(|points| {
        points.iter().flat_map(|point| words(point)).filter(is_subject).gather::<BTreeSet<_>>()
    });
    ones.intersection(&others).map(|word| (*word).to_owned()).collect()
}

/// The title, the description, the key points and the first sentences.
pub(crate) fn statements(corpus: &Corpus, note: Note<'_>, tokenizer: &mut Tokenizer) -> Vec<Statement> {
    let (text, body) = (note.text(), note.document().body());
    let redacted = note.redacted();
    let links: Vec<_> = body.links.iter().map(|link| link.span.clone()).collect();
    // A link names another note, and is not what this one says.
    let mut statement = |shown: String, own: &str, line| {
        let tokens = tokenizer.tokens(own).into_iter().filter(|token| token.term.is_telling());
        let terms: BTreeSet<_> = tokens.map(|token| token.term).gather();
        Statement {
            text: shown,
            line,
            denies: words(own).any(|word| DENIALS.iter().any(|denial| denial.eq_ignore_ascii_case(word))),
            terms: terms.into_iter().map(|term| (term, corpus.rarity(term))).collect(),
        }
    };
    let head = std::iter::once(note.title()).chain(note.description()).map(|text| redacted.redact(&text));
    let mut found: Vec<_> =
        head.chain(key_points(note)).map(|text| statement(text.clone(), &text, None)).collect();
    let locator = lines::Locator::new(text);
    let spans = lines::lines_from(text, note.document().body_start()).flat_map(|line| sentences(text, line));
    for span in spans.filter(|span| !body.is_opaque(span.end - 1)).take(MOST_COMPARED) {
        let letters = slice(text, &span).char_indices().filter(|(at, _)| !covered(&links, span.start + at));
        let own: String = letters.map(|(_, letter)| letter).collect();
        found.push(statement(redacted.part(span.clone()), &own, Some(locator.line(span.start))));
    }
    found
}

/// The sentences of a line, none of them empty.
fn sentences(text: &str, line: Span) -> impl Iterator<Item = Span> + '_ {
    let written = slice(text, &line);
    let ends = written.match_indices(['.', '!', '?', '。']).filter_map(move |(at, stop)| {
        let end = at + stop.len();
        (!stop.is_ascii() || written.get(end..)?.starts_with(' ')).then_some(line.start + end)
    });
    let spans =
        ends.chain([line.end]).scan(line.start, |start, end| Some(std::mem::replace(start, end)..end));
    spans.map(|span| trim_span(text, span)).filter(|span| !span.is_empty())
}

/// The two statements that have most in common, favouring a pair of which just one denies.
pub(crate) fn clash<'s>(ones: &'s [Statement], others: &'s [Statement]) -> Option<[&'s Statement; 2]> {
    let weight = |statement: &Statement| statement.terms.iter().map(|(_, rarity)| rarity).sum::<f64>();
    let strength = |[one, other]: [&Statement; 2]| {
        let common: f64 = shared(&one.terms, &other.terms).map(|(rarity, _)| rarity).sum();
        let favour = if one.denies == other.denies { 1.0 } else { 2.0 };
        // With no word in common, only the favour decides.
        favour * (1e-9 + common * common / (weight(one) + weight(other)).max(f64::EPSILON))
    };
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| [one, other]));
    pairs
        .map(|pair| (strength(pair), pair))
        .min_by(|one, other| other.0.total_cmp(&one.0))
        .map(|(_, pair)| pair)
}
