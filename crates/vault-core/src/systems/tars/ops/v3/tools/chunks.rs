//! A note in the overlapping chunks that TARS numbers.

use crate::base::text::Span;
use crate::vault::Note;

const WORDS: usize = 300;
/// The words from one chunk's start to the next's.
const STEP: usize = 240;
/// A longer run without a blank, as in Chinese, counts as several words.
const LONGEST_WORD: usize = 40;

/// Those of the body. A blank one has none.
pub(super) fn of(note: Note<'_>) -> Vec<Span> {
    let (start, mut words) = (note.document().body_start(), Vec::<Span>::new());
    for (at, letter) in note.body().char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let span = start + at..start + at + letter.len_utf8();
        match words.last_mut().filter(|last| last.end == span.start && last.len() < LONGEST_WORD) {
            Some(last) => last.end = span.end,
            None => words.push(span),
        }
    }
    // A last chunk that the one before it holds in full is left out.
    let firsts = (0..words.len().saturating_sub(WORDS - STEP).max(1)).step_by(STEP);
    let span =
        |first: usize| Some(words.get(first)?.start..words.get(first + WORDS - 1).or(words.last())?.end);
    firsts.filter_map(span).collect()
}
