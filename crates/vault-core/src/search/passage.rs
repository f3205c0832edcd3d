//! A text in overlapping pieces, each short enough for a model or a reader.

use crate::base::text::{Span, collapse_whitespace, slice};
use crate::vault::Note;

const WORDS: usize = 300;
/// The words from one passage's start to the next's.
const STEP: usize = 240;
/// A longer run without a blank, as in Chinese, counts as several words.
const LONGEST_WORD: usize = 40;

/// The passages of `text` from `start` on. A blank text has none.
pub(crate) fn spans(text: &str, start: usize) -> Vec<Span> {
    let mut words: Vec<Span> = Vec::new();
    for (at, letter) in slice(text, &(start..text.len())).char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let span = start + at..start + at + letter.len_utf8();
        match words.last_mut().filter(|last| last.end == span.start && last.len() < LONGEST_WORD) {
            Some(last) => last.end = span.end,
            None => words.push(span),
        }
    }
    // A last passage that the one before it holds in full is left out.
    let firsts = (0..words.len().saturating_sub(WORDS - STEP).max(1)).step_by(STEP);
    let span =
        |first: usize| Some(words.get(first)?.start..words.get(first + WORDS - 1).or(words.last())?.end);
    firsts.filter_map(span).collect()
}

impl Note<'_> {
    /// The body's passages, each on one line and with secrets redacted.
    pub(crate) fn passages(self) -> Vec<String> {
        let redacted = self.redacted();
        let spans = spans(self.text(), self.document().body_start());
        spans.into_iter().map(|span| collapse_whitespace(&redacted.part(span))).collect()
    }
}
