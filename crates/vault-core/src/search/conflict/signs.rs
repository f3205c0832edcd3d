//! The signs in two whole notes that ztlctl's score goes by.

use std::collections::BTreeSet;

use crate::base::order::Gather;
use crate::base::text::slice;
use crate::base::text::words::{is_stop_word, runs};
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
/// Words of advice, which do not say what a key point is about.
const ADVICE: [&str; 5] = ["using", "avoid", "ensure", "always", "never"];
/// Every key point of one note is compared with every one of the other.
const MOST_COMPARED: usize = 100;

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
