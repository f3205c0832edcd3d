//! Words, as they are compared: folded and, in English, stemmed.

use rust_stemmers::{Algorithm, Stemmer};

use super::fold::unaccented;

/// The stems of the words in `text` that carry meaning.
pub(crate) fn content_stems(text: &str) -> Vec<String> {
    let stemmer = Stemmer::create(Algorithm::English);
    unaccented(text)
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty() && !is_stop_word(word))
        .map(|word| stemmer.stem(word).into_owned())
        .collect()
}

/// Whether a lower-case English word is too common to say anything about a text.
#[rustfmt::skip]
pub(crate) fn is_stop_word(word: &str) -> bool {
    matches!(word,
        "a" | "about" | "all" | "also" | "an" | "and" | "any" | "are" | "as" | "at" | "be" | "because"
        | "been" | "being" | "both" | "but" | "by" | "can" | "could" | "did" | "do" | "does" | "each" | "for"
        | "from" | "had" | "has" | "have" | "he" | "her" | "his" | "how" | "i" | "if" | "in" | "into" | "is"
        | "it" | "its" | "may" | "more" | "most" | "my" | "no" | "not" | "of" | "on" | "only" | "or" | "our"
        | "s" | "she" | "should" | "so" | "some" | "such" | "t" | "than" | "that" | "the" | "their" | "them"
        | "then" | "there" | "these" | "they" | "this" | "those" | "to" | "was" | "we" | "were" | "what"
        | "when" | "where" | "which" | "while" | "who" | "why" | "will" | "with" | "would" | "you" | "your")
}
