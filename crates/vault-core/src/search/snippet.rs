//! What is shown of a note that a search found: its best passage, and one line of that.

use super::bm25::STRETCH_WORDS;
use super::operators::Subject;
use super::{Corpus, Keywords, hits, passage};
use crate::TextRange;
use crate::base::text::lines::{Locator, line_start};
use crate::base::text::phrase::shorten;
use crate::base::text::words::Tokenizer;
use crate::base::text::{Span, collapse_whitespace, merged, slice};
use crate::note::Document;
use crate::vault::{Note, Redacted};

/// The words that the matches of a snippet may stretch over.
const SNIPPET_REACH: usize = 22;
/// The characters shown before the first match.
const LEAD: usize = 40;
/// The characters shown in all.
const LENGTH: usize = 180;

#[derive(Debug)]
pub(crate) struct Snippet {
    pub(crate) text: String,
    pub(crate) highlights: Vec<TextRange>,
    /// That of the first match.
    pub(crate) line: Option<usize>,
    pub(crate) passage: String,
    /// The heading that the passage stands under.
    pub(crate) heading: Option<String>,
    /// The passage's first and last line.
    pub(crate) lines: Option<(usize, usize)>,
}

impl Snippet {
    pub(crate) fn new(note: Note<'_>, keywords: &Keywords, tokenizer: &mut Tokenizer) -> Self {
        Self::or_nearest(note, keywords, tokenizer, &|| None)
    }

    /// `nearest` gives the passage to show if no keyword stands in the body.
    pub(crate) fn or_nearest(
        note: Note<'_>,
        keywords: &Keywords,
        tokenizer: &mut Tokenizer,
        nearest: &dyn Fn() -> Option<Span>,
    ) -> Self {
        let (document, redacted) = (note.document().readable(), note.redacted_readable());
        let found = in_text(note, keywords, tokenizer).or_else(|| in_properties(note, keywords, tokenizer));
        let described = description(&redacted);
        let is_described =
            described.as_ref().is_some_and(|text| !highlights(text, keywords, tokenizer).is_empty());
        let found = found.or_else(|| nearest().filter(|_| !is_described).map(|span| (span.start, span)));
        let text = match (&found, described) {
            (None, Some(description)) => description,
            (Some((_, span)), _) if span.start < document.body_start() => {
                shorten(&collapse_whitespace(&redacted.part(span.clone())), LENGTH)
            }
            _ => excerpt(document, &redacted, found.as_ref().map_or(document.body_start(), |(at, _)| *at)),
        };
        let (first, span) = found.unzip();
        let span = span
            .unwrap_or_else(|| passage::around(document, &(document.body_start()..document.body_start())));
        let mut above = document.body().headings.iter().rev();
        let heading = above
            .find(|heading| line_start(&document.text, heading.span.start) <= first.unwrap_or(span.start));
        // The lines of a canvas are those of its JSON, which would tell a reader nothing.
        let locator = Some(Locator::new(&document.text)).filter(|_| note.is_note());
        let line = |offset: usize| locator.as_ref().map(|locator| locator.line(offset));
        Self {
            highlights: highlights(&text, keywords, tokenizer),
            text,
            line: first.and_then(line),
            heading: heading.map(|heading| redacted.part(heading.span.clone())),
            lines: line(span.start).zip(line(span.end.saturating_sub(1))).filter(|_| !span.is_empty()),
            passage: redacted.part(span),
        }
    }
}

/// A line of what the note says, for a reader who need not know that a property matched.
pub(crate) fn of_prose(note: Note<'_>, keywords: &Keywords, tokenizer: &mut Tokenizer) -> String {
    let (document, redacted) = (note.document().readable(), note.redacted_readable());
    let first =
        in_text(note, keywords, tokenizer).map(|(at, _)| at).filter(|at| *at >= document.body_start());
    match (first, description(&redacted)) {
        (None, Some(description)) => description,
        _ => excerpt(document, &redacted, first.unwrap_or(document.body_start())),
    }
}

fn description(redacted: &Redacted<'_>) -> Option<String> {
    redacted.description().map(|text| shorten(&collapse_whitespace(&text), LENGTH))
}

/// The first match to show, and its passage. What a phrase or an operator has found comes before the other words.
fn in_text(note: Note<'_>, keywords: &Keywords, tokenizer: &mut Tokenizer) -> Option<(usize, Span)> {
    let (document, corpus) = (note.document().readable(), Corpus::of(note.vault()));
    if let Some(place) = Subject::new(note, &corpus, keywords, tokenizer).place(&keywords.test) {
        let is_property = place.start < document.body_start();
        let core = if is_property { whole_line(document, place.start) } else { place.clone() };
        return Some((place.start, passage::around(document, &core)));
    }
    let (hits, worth) = (hits::find(note, &keywords.terms, tokenizer), corpus.worth(keywords));
    let best = |hits, words| hits::best_stretch(hits, words, &worth, vec![0.0; worth.len()]).1;
    let stretch = best(&hits, STRETCH_WORDS);
    let first = hits::extent(best(stretch, SNIPPET_REACH))?.start;
    Some((first, passage::around(document, &hits::extent(stretch)?)))
}

/// The property that holds most keywords, unless that is shown anyway, as the title and the description are.
fn in_properties(note: Note<'_>, keywords: &Keywords, tokenizer: &mut Tokenizer) -> Option<(usize, Span)> {
    let (document, fields) = (note.document(), &note.vault().config().fields);
    let mut best = None;
    for entry in document.frontmatter().entries(&document.text) {
        let key = entry.key.text(&document.text);
        let is_shown =
            fields.title.iter().chain(&fields.description).any(|name| name.eq_ignore_ascii_case(&key));
        let count =
            if is_shown { 0 } else { highlights(document.slice(&entry.value), keywords, tokenizer).len() };
        if count > best.as_ref().map_or(0, |(most, _)| *most) {
            best = Some((count, entry.key.span.start..entry.value.end));
        }
    }
    best.map(|(_, span)| (span.start, passage::around(document, &span)))
}

fn whole_line(document: &Document, offset: usize) -> Span {
    line_start(&document.text, offset)..crate::base::text::lines::line_end(&document.text, offset)
}

fn highlights(text: &str, keywords: &Keywords, tokenizer: &mut Tokenizer) -> Vec<TextRange> {
    let tokens = tokenizer.searched_tokens(text).into_iter();
    let mut spans: Vec<_> = tokens
        .filter(|token| keywords.terms.binary_search(&token.term).is_ok())
        .map(|token| token.span)
        .collect();
    spans.extend(
        keywords.test.patterns().iter().flat_map(|pattern| pattern.find_all(text).unwrap_or_default()),
    );
    let locator = Locator::new(text);
    merged(spans).iter().map(|span| TextRange::new(&locator, span)).collect()
}

/// The body around `offset`, on one line and in whole words.
pub(crate) fn excerpt(document: &Document, redacted: &Redacted<'_>, offset: usize) -> String {
    let (text, body_start) = (document.text.as_str(), document.body_start());
    let before = slice(text, &(body_start..offset));
    let lead = before.char_indices().rev().take(LEAD).take_while(|(_, c)| !matches!(c, '\n' | '\r')).last();
    let mut start = lead.map_or(offset, |(at, _)| body_start + at);
    let is_cut = start > body_start && !slice(text, &(0..start)).ends_with(['\n', '\r']);
    if is_cut {
        start += slice(text, &(start..offset)).find(' ').unwrap_or(0);
    }
    let rest = slice(text, &(start..text.len()));
    let end = rest.char_indices().nth(LENGTH).map(|(at, _)| {
        let blank = slice(rest, &(0..at)).rfind(char::is_whitespace);
        start + blank.filter(|blank| at - blank < LEAD).unwrap_or(at)
    });
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let shown = collapse_whitespace(&redacted.part(start..end.unwrap_or(text.len())));
    [ellipsis(is_cut), &shown, ellipsis(end.is_some())].concat()
}
