//! One note's words, counted.

use std::sync::{Arc, OnceLock};

use crate::base::text::words::{Kind, Term, Token, Tokenizer};
use crate::base::text::{Span, lines, path};
use crate::base::yaml;
use crate::note::Document;
use crate::note::wikilink::covered;
use crate::vault::Note;

/// How many telling words on each side of a link are taken to speak of its target.
const CONTEXT_WORDS: usize = 40;

/// A huge note's words are counted a part at a time.
const TALLIED_AT_ONCE: usize = 1 << 18;

/// Where in a note a word stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Title,
    /// Aliases, and the file's name if the title differs.
    Alias,
    Tag,
    Description,
    Prose,
    /// The links and addresses in the body, which name other things.
    Links,
    /// The values of the other properties, and the names of its folders.
    Property,
    /// The parts and the joints of identifiers in the body. They add nothing to its length.
    Fragment,
}

/// How often a term occurs in each [`Part`].
pub(super) type Counts = [u16; 8];

/// What a body says. It depends on the text alone, so it is kept until the file changes.
#[derive(Debug)]
pub(crate) struct BodyTerms {
    /// Kept only once they are needed a second time. They are several times the size of the index, and a
    /// single command never asks twice.
    counts: OnceLock<Box<[(Term, Counts)]>>,
    /// The telling words of the lines that hold links.
    near_links: Box<[Term]>,
    /// Each link's start, and its part of `near_links`.
    contexts: Box<[(usize, Span)]>,
}

impl BodyTerms {
    pub(crate) fn of(document: &Document, tokenizer: &mut Tokenizer) -> Arc<Self> {
        document.terms.get_or_init(|| Self::count(document, tokenizer).0)
    }

    fn counts(document: &Document, tokenizer: &mut Tokenizer) -> Vec<(Term, Counts)> {
        let mut first = None;
        let body = document.terms.get_or_init(|| {
            let (body, counts) = Self::count(document, tokenizer);
            first = Some(counts);
            body
        });
        first
            .unwrap_or_else(|| body.counts.get_or_init(|| Self::count(document, tokenizer).1.into()).to_vec())
    }

    fn count(document: &Document, tokenizer: &mut Tokenizer) -> (Self, Vec<(Term, Counts)>) {
        let links = &document.body().links;
        let (addresses, body_start) = (addresses(&document.text), document.body_start());
        let (mut prose, mut found, mut tallies) = (Vec::new(), Vec::new(), Vec::new());
        tokenizer.each_searched_token(document.body_text(), &mut |Token { span, term, kind }| {
            let start = body_start + span.start;
            if matches!(kind, Kind::Part | Kind::Joined) {
                return found.extend((!covered(&addresses, start)).then_some((term, Part::Fragment)));
            }
            let link = links.get(links.partition_point(|link| link.span.end <= start));
            let is_link = link.is_some_and(|link| link.span.start <= start) || covered(&addresses, start);
            found.push((term, if is_link { Part::Links } else { Part::Prose }));
            if found.len() >= TALLIED_AT_ONCE {
                tallies.extend(counted(std::mem::take(&mut found)));
            }
            if !is_link && term.is_telling() && !links.is_empty() {
                prose.push((start, term));
            }
        });
        let counts =
            if tallies.is_empty() { counted(found) } else { summed([tallies, counted(found)].concat()) };

        let line_starts = lines::line_starts(&document.text);
        let words_before = |offset: usize| prose.partition_point(|(start, _)| *start < offset);
        let (mut near_links, mut copied) = (Vec::new(), 0);
        let contexts = links.iter().map(|link| {
            let next_line = line_starts.partition_point(|start| *start <= link.span.start);
            let edge = |line: usize| line_starts.get(line).map_or(prose.len(), |start| words_before(*start));
            let here = words_before(link.span.start);
            let from = edge(next_line.saturating_sub(1)).max(here.saturating_sub(CONTEXT_WORDS));
            let to = edge(next_line).min(here + CONTEXT_WORDS);
            // Neighbouring links share their words.
            near_links.extend(prose.get(from.max(copied)..to).into_iter().flatten().map(|(_, term)| *term));
            copied = to;
            (link.span.start, near_links.len().saturating_sub(to - from)..near_links.len())
        });
        let contexts = contexts.collect();
        (Self { counts: OnceLock::new(), near_links: near_links.as_slice().into(), contexts }, counts)
    }

    /// The telling words around the link that starts at `offset`.
    pub(super) fn context(&self, offset: usize) -> &[Term] {
        let found = self.contexts.binary_search_by_key(&offset, |(start, _)| *start).ok();
        found.and_then(|at| self.near_links.get(self.contexts.get(at)?.1.clone())).unwrap_or_default()
    }
}

/// What a note is called and says of itself. Which properties say so depends on the configuration.
pub(super) fn head(note: Note<'_>) -> Vec<(Part, String)> {
    let (title, fields) = (note.title(), &note.vault().config().fields);
    let mut head = Vec::new();
    head.extend((title != note.name()).then(|| (Part::Alias, note.name().to_owned())));
    let extension = if note.is_note() { 0 } else { 1 + path::extension(note.path()).len() };
    head.push((Part::Title, title[..title.len().saturating_sub(extension)].to_owned()));
    head.extend(note.aliases().into_iter().map(|alias| (Part::Alias, alias)));
    head.extend(note.tags().into_iter().map(|tag| (Part::Tag, tag)));
    head.extend(note.description().map(|text| (Part::Description, text)));
    head.push((Part::Property, note.folder().to_owned()));

    let shown = [
        note.field(&fields.title),
        note.field(&fields.description),
        note.field(&["aliases"]),
        note.field(&["tags"]),
    ];
    // Of invalid frontmatter, too, as far as it can be read.
    for (key, value) in &note.document().frontmatter().values {
        if shown.iter().flatten().all(|(taken, _)| taken != key) {
            head.extend(yaml::scalars_within(value).into_iter().map(|text| (Part::Property, text)));
        }
    }
    head
}

/// The counts of a whole note, sorted by term.
pub(super) fn note_counts(
    head: &[(Part, String)],
    document: &Document,
    tokenizer: &mut Tokenizer,
) -> Vec<(Term, Counts)> {
    let terms = head.iter().flat_map(|(part, text)| {
        tokenizer.searched_tokens(text).into_iter().map(|token| (token.term, *part))
    });
    let mut counts = counted(terms.collect());
    counts.extend(BodyTerms::counts(document, tokenizer));
    summed(counts)
}

/// Each term once, from sorted runs.
fn summed(mut counts: Vec<(Term, Counts)>) -> Vec<(Term, Counts)> {
    // A stable sort merges two sorted runs in one pass.
    counts.sort_by_key(|(term, _)| *term);
    counts.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1.iter_mut().zip(next.1).for_each(|(count, more)| *count = count.saturating_add(more));
        }
        next.0 == kept.0
    });
    counts
}

/// Each term once, sorted.
pub(super) fn counted(mut found: Vec<(Term, Part)>) -> Vec<(Term, Counts)> {
    found.sort_unstable_by_key(|(term, _)| *term);
    let tally = |same: &[(Term, Part)]| {
        let mut counts = Counts::default();
        same.iter().for_each(|(_, part)| counts[*part as usize] = counts[*part as usize].saturating_add(1));
        Some((same.first()?.0, counts))
    };
    found.chunk_by(|one, other| one.0 == other.0).filter_map(tally).collect()
}

/// Each `scheme://…` in `text`, in order.
pub(super) fn addresses(text: &str) -> Vec<Span> {
    let mut found: Vec<Span> = Vec::new();
    for at in memchr::memmem::find_iter(text.as_bytes(), "://") {
        let Some((before, after)) = text.split_at_checked(at) else { continue };
        if found.last().is_none_or(|last| last.end <= at) {
            let start = before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
            let length = after
                .find(|c: char| matches!(c, ')' | '>' | ']' | '"' | '。' | '，' | '、') || c.is_whitespace());
            found.push(start..at + length.unwrap_or(after.len()));
        }
    }
    found
}
