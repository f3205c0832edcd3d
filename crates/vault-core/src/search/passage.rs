//! Passages: parts of a text that are short enough for a model or a reader, and that start and end where it pauses.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::base::text::lines::{has_break, line_start};
use crate::base::text::words::pieces;
use crate::base::text::{Span, slice, trim_span};
use crate::note::Document;

pub(crate) const MOST_WORDS: usize = 130;
/// A cut leaves this many words on each side, if it can.
const FEWEST_WORDS: usize = 35;
/// A longer run without a blank, such as an encoded picture, counts as several words.
const LONGEST_WORD: usize = 40;
/// How far before and after its core a passage may reach, in bytes.
const REACH: usize = 2400;

/// How well a passage can start at a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pause {
    None,
    Blank,
    Line,
    Sentence,
    Paragraph,
    Heading,
}

/// Where each word within `span` starts. A sign that stands alone counts as one, and so does each Chinese character.
fn words(document: &Document, span: &Span) -> Vec<(usize, Pause)> {
    let text = document.text.as_str();
    let headings = &document.body().headings;
    let mut headings = headings.iter().map(|heading| line_start(text, heading.span.start)).peekable();
    let (mut words, mut last_end) = (Vec::new(), span.start);
    for run in slice(text, span).split_whitespace() {
        let start = run.as_ptr().addr() - text.as_ptr().addr();
        let gap = slice(text, &(last_end..start));
        let mut pause =
            match (gap.matches('\n').count().max(gap.matches('\r').count()), ends_sentence(text, last_end)) {
                _ if words.is_empty()
                    && start == span.start
                    && !has_break(slice(text, &(start.saturating_sub(1)..start))) =>
                {
                    Pause::Blank
                }
                (2.., _) => Pause::Paragraph,
                (_, true) => Pause::Sentence,
                (1, false) => Pause::Line,
                (0, false) => Pause::Blank,
            };
        while let Some(heading) = headings.next_if(|heading| *heading <= start) {
            pause = if heading >= last_end { Pause::Heading } else { pause };
        }
        words.push((start, pause));
        let inner = pieces(run).skip(1).map(|(piece, _)| piece.start).chain([run.len()]);
        for next in inner.map(|at| start + at) {
            while let Some((last, _)) = words.last().filter(|(last, _)| next - last > LONGEST_WORD + 4) {
                words.push((boundary(text, last + LONGEST_WORD), Pause::None));
            }
            let pause = if slice(text, &(start..next)).ends_with(['。', '！', '？']) {
                Pause::Sentence
            } else {
                Pause::None
            };
            words.extend((next < start + run.len()).then_some((next, pause)));
        }
        last_end = start + run.len();
    }
    words
}

fn ends_sentence(text: &str, end: usize) -> bool {
    let before = slice(text, &(0..end)).trim_end_matches(['"', '”', '’', ')', '*', '_']);
    before.ends_with(['.', '!', '?', '。', '！', '？'])
}

/// The start of the character at `offset`.
fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(0)
}

/// The whole body in passages. A blank one has none.
///
/// It is cut at its strongest pause, and each half again. Between equal pauses a hash of the next words decides, and
/// not their distance from the start, so an edit leaves the passages further off as they were.
pub(crate) fn all(document: &Document) -> Vec<Span> {
    let (text, words) = (document.text.as_str(), words(document, &document.body_span()));
    let start_of = |word: usize| words.get(word).map_or(text.len(), |(start, _)| *start);
    let (mut passages, mut waiting) = (Vec::new(), vec![(0, words.len())]);
    while let Some((first, end)) = waiting.pop() {
        if end - first <= MOST_WORDS {
            passages.extend((first < end).then(|| trim_span(text, start_of(first)..start_of(end))));
            continue;
        }
        let strength = |word: &usize| {
            let next = slice(text, &(start_of(*word)..start_of(word + 4)));
            (
                words[*word].1,
                FxBuildHasher.hash_one(next.as_bytes()),
                Reverse(word.abs_diff((first + end) / 2)),
            )
        };
        let cut =
            (first + FEWEST_WORDS..=end - FEWEST_WORDS).max_by_key(strength).unwrap_or(first + MOST_WORDS);
        waiting.extend([(cut, end), (first, cut)]);
    }
    passages
}

/// The passage that shows `core`, within its section. Most of it follows, since an answer follows its question.
pub(crate) fn around(document: &Document, core: &Span) -> Span {
    let (text, body_start) = (document.text.as_str(), document.body_start());
    let (floor, ceiling) =
        if core.start < body_start { (core.start, core.end) } else { (body_start, text.len()) };
    let region = boundary(text, core.start.saturating_sub(REACH).max(floor))
        ..boundary(text, ceiling.min(core.start + REACH));
    let words = words(document, &region);
    let holding = |offset: usize| words.partition_point(|(start, _)| *start <= offset).saturating_sub(1);
    let first = holding(core.start);
    let after =
        (holding(core.end.saturating_sub(1).max(core.start)) + 1).min(first + MOST_WORDS).min(words.len());
    let pause = |word: usize| words.get(word).map_or(Pause::Heading, |(_, pause)| *pause);

    // A heading with hardly any text of its own goes on into the next.
    let is_edge = |word: &usize| pause(*word) == Pause::Heading;
    let top = (0..=first).rev().find(is_edge).unwrap_or(0);
    let bottom = (after.max(top + FEWEST_WORDS / 3)..words.len()).find(is_edge).unwrap_or(words.len());
    let lead = (MOST_WORDS - (after - first.min(after))) / 4;
    let earliest = after.saturating_sub(MOST_WORDS).max(top);
    let wanted = first
        .saturating_sub(lead)
        .min(bottom.saturating_sub(MOST_WORDS))
        .clamp(earliest, first.max(earliest));

    let starts = [Pause::Sentence, Pause::Line, Pause::Blank].into_iter().find_map(|least| {
        let is_start = |word: &usize| pause(*word) >= least || (*word == 0 && region.start == floor);
        (wanted..=first).find(is_start).or_else(|| (earliest..wanted).rev().take(lead).find(is_start))
    });
    let start = starts.unwrap_or(wanted);
    let last = bottom.min(start + MOST_WORDS);
    let ends = [Pause::Sentence, Pause::Line, Pause::Blank].into_iter().find_map(|least| {
        (after.max(last.saturating_sub(FEWEST_WORDS))..=last).rev().find(|word| pause(*word) >= least)
    });
    let offset = |word: usize| words.get(word).map_or(region.end, |(start, _)| *start);
    trim_span(text, offset(start)..offset(ends.unwrap_or(last)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(text: &str) -> usize {
        pieces(text).count().max(text.split_whitespace().count())
    }

    #[test]
    fn an_edit_changes_only_the_passages_near_it() {
        let sentences: Vec<_> =
            (0..400).map(|number| format!("Row {number} holds {} leeks.", number * 7)).collect();
        let passages = |text: String| {
            let document = Document::markdown(text);
            all(&document).iter().map(|span| document.slice(span).to_owned()).collect::<Vec<_>>()
        };
        let before = passages(sentences.join(" "));
        for place in [0, 130, 399] {
            let mut edited = sentences.clone();
            edited.insert(place, "Slugs came in the night, and ate most of them.".into());
            let changed =
                passages(edited.join(" ")).into_iter().filter(|text| !before.contains(text)).count();
            assert!(before.len() > 20 && (1..=3).contains(&changed), "{changed} of {}", before.len());
        }
    }

    #[test]
    fn a_passage_keeps_to_its_section_and_to_whole_sentences() {
        let filler = "Nothing much happens here at all. ".repeat(40);
        let text = format!(
            "# One\n{filler}\n# Two\nVoles hide in deep mulch. They come in May and stay on.\n# Three\n{filler}Moles dig. {filler}"
        );
        let document = Document::markdown(text.as_str());
        let shown = |word: &str| {
            let at = text.find(word).unwrap();
            document.slice(&around(&document, &(at..at + word.len())))
        };
        assert_eq!(shown("mulch"), "# Two\nVoles hide in deep mulch. They come in May and stay on.");
        let (before, after) = shown("Moles").split_once("Moles dig.").unwrap();
        assert!(before.starts_with("Nothing") && after.ends_with("all.") && after.len() > 2 * before.len());
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(60))]
        #[test]
        fn passages_are_short_and_leave_nothing_out(
            piece in "([a土é \n.|-]|\n# ){0,60}", times in 0_usize..200, place in 0_usize..100,
        ) {
            let document = Document::markdown(format!("\n{}", piece.repeat(times)));
            let (text, mut reached) = (&document.text, 0);
            for span in all(&document) {
                assert!(text[reached..span.start].trim().is_empty() && count(&text[span.clone()]) <= MOST_WORDS);
                assert!(text[span.clone()].split_whitespace().map(str::len).sum::<usize>() < 6_000);
                reached = span.end;
            }
            assert!(text[reached..].trim().is_empty());

            let words: Vec<_> = pieces(text).map(|(span, _)| span).collect();
            let core = words.get(words.len() * place / 100).cloned().unwrap_or(0..0);
            let span = around(&document, &core);
            assert!(count(&text[span.clone()]) <= MOST_WORDS);
            assert!(core.is_empty() || span.contains(&core.start), "{span:?} {core:?}");
        }
    }
}
