//! The passage of a note that best shows why it was found.

use super::bm25::Keywords;
use super::terms::body_tokens;
use crate::TextRange;
use crate::base::text::lines::Locator;
use crate::base::text::phrase::shorten;
use crate::base::text::words::{Kind, Token, Tokenizer};
use crate::base::text::{Span, collapse_whitespace, slice};
use crate::vault::{Note, Redacted};

/// The bytes that the matches of one passage may stretch over.
const REACH: usize = 130;
/// The characters shown before the first match.
const LEAD: usize = 40;
/// The characters shown in all.
const LENGTH: usize = 180;

#[derive(Debug)]
pub(crate) struct Snippet {
    pub(crate) text: String,
    pub(crate) highlights: Vec<TextRange>,
    pub(crate) line: Option<usize>,
}

impl Snippet {
    pub(crate) fn new(
        note: Note<'_>,
        redacted: &Redacted<'_>,
        keywords: &Keywords,
        tokenizer: &mut Tokenizer,
    ) -> Self {
        let found = best_match(&body_tokens(note.document(), tokenizer, &keywords.terms), keywords);
        let text = match (found, note.description()) {
            (None, Some(description)) => {
                shorten(&collapse_whitespace(&redacted.redact(&description)), LENGTH)
            }
            _ => passage(note, redacted, found.unwrap_or(note.document().body_start())),
        };
        let mut spans: Vec<Span> = Vec::new();
        for token in tokenizer
            .tokens(&text)
            .into_iter()
            .filter(|token| keywords.terms.binary_search(&token.term).is_ok())
        {
            match spans.last_mut().filter(|last| last.end >= token.span.start) {
                Some(last) => last.end = last.end.max(token.span.end),
                None => spans.push(token.span),
            }
        }
        let locator = Locator::new(&text);
        let highlights = spans.iter().map(|span| TextRange::new(&locator, span)).collect();
        Self { text, highlights, line: found.map(|offset| Locator::new(note.text()).line(offset)) }
    }

    /// For a note that holds no keyword: the body from `offset` on.
    pub(crate) fn at(note: Note<'_>, redacted: &Redacted<'_>, offset: usize) -> Self {
        let line = Some(Locator::new(note.text()).line(offset));
        Self { text: passage(note, redacted, offset), highlights: Vec::new(), line }
    }
}

/// Where a required phrase starts; or else the stretch with the most different keywords.
fn best_match(tokens: &[Token], keywords: &Keywords) -> Option<usize> {
    let phrase = keywords.required.iter().filter(|phrase| phrase.len() > 1).find_map(|phrase| {
        let read: Vec<_> = tokens.iter().filter(|token| token.kind != Kind::Pair).collect();
        let found =
            read.windows(phrase.len()).find(|words| words.iter().map(|token| &token.term).eq(phrase))?;
        Some(found.first()?.span.start)
    });
    let hits = tokens
        .iter()
        .filter_map(|token| Some((token.span.start, keywords.terms.binary_search(&token.term).ok()?)));
    let hits: Vec<_> = hits.collect();
    let (mut within, mut different, mut ahead) =
        (vec![0_usize; keywords.terms.len()], 0, hits.iter().peekable());
    let mut best = (0, None);
    for (start, keyword) in &hits {
        while let Some((_, entering)) = ahead.next_if(|(next, _)| *next < start + REACH) {
            different += usize::from(within[*entering] == 0);
            within[*entering] += 1;
        }
        if different > best.0 {
            best = (different, Some(*start));
        }
        within[*keyword] -= 1;
        different -= usize::from(within[*keyword] == 0);
    }
    phrase.or(best.1)
}

/// The body around `offset`, on one line and in whole words.
pub(crate) fn passage(note: Note<'_>, redacted: &Redacted<'_>, offset: usize) -> String {
    let text = note.text();
    let body_start = note.document().body_start();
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
