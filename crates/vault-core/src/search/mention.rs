//! Places where a note's name stands in prose without being a link.

use rustc_hash::FxHashMap;

use super::terms::addresses;
use crate::base::text::words::Term;
use crate::base::text::{Span, lines, placeholders, slice, words};
use crate::note::Document;
use crate::note::wikilink::covered;
use crate::vault::{FileId, Note};

/// Longer names are not looked for, which keeps the time linear.
const LONGEST_NAME: usize = 48;
/// A name of fewer letters must also match in case: `IT` is not "it".
const SHORT_NAME: usize = 4;

/// The names to look for.
#[derive(Debug, Default)]
pub(crate) struct MentionFinder {
    /// Each name, and each start of one, as its chained words.
    known: FxHashMap<Term, Meaning>,
}

#[derive(Debug)]
enum Meaning {
    Start,
    Name(FileId, String),
    Ambiguous,
}

impl MentionFinder {
    /// The names, titles and aliases of `notes`. One that several share is left out, unless `favoured` has it.
    pub(crate) fn new(notes: &[Note<'_>], favoured: Option<Note<'_>>) -> Self {
        let names_of =
            |note: &Note<'_>| [vec![note.name().to_owned(), note.title()], note.aliases()].concat();
        let own = crate::base::parallel::map(notes, names_of);
        let mut names = Self::default();
        for (note, own) in notes.iter().zip(own) {
            own.into_iter().for_each(|name| names.add(note.id(), name, false));
        }
        if let Some(note) = favoured {
            names_of(&note).into_iter().rev().for_each(|name| names.add(note.id(), name, true));
        }
        names
    }

    fn add(&mut self, id: FileId, name: String, wins: bool) {
        let pieces: Vec<_> = words::pieces(&name).map(|(span, _)| slice(&name, &span)).collect();
        let is_common = pieces.iter().all(|word| words::is_stop_word(&word.to_lowercase()))
            && name != name.to_uppercase();
        let is_number = pieces.len() < 3 && !name.contains(char::is_alphabetic);
        if is_common || is_number || pieces.concat().chars().count() < 2 || pieces.len() > LONGEST_NAME {
            return;
        }
        let mut chain = Term::default();
        for word in pieces {
            chain = chain.then(Term::exact(word));
            self.known.entry(chain).or_insert(Meaning::Start);
        }
        self.known.entry(chain).and_modify(|meaning| match meaning {
            _ if wins => *meaning = Meaning::Name(id, name),
            Meaning::Start => *meaning = Meaning::Name(id, name),
            Meaning::Name(other, _) if *other != id => *meaning = Meaning::Ambiguous,
            _ => {}
        });
    }

    /// Each mention of another note in the body of `note`. Where names overlap, the longest is meant.
    pub(crate) fn find(&self, note: Note<'_>) -> Vec<(Span, FileId)> {
        let (document, start) = (note.document(), note.document().body_start());
        let placed = |(span, _): (Span, bool)| {
            (Term::exact(slice(note.body(), &span)), start + span.start..start + span.end)
        };
        let words: Vec<_> = words::pieces(note.body()).map(placed).collect();
        let closed = std::cell::LazyCell::new(|| closed_spans(document));
        let mut found = Vec::new();
        let mut done = 0;
        for (at, (_, first)) in words.iter().enumerate() {
            if first.start < done {
                continue;
            }
            let (mut chain, mut longest) = (Term::default(), None);
            for (term, last) in words.iter().skip(at) {
                chain = chain.then(*term);
                let span = first.start..last.end;
                match self.known.get(&chain) {
                    None => break,
                    Some(Meaning::Start) => {}
                    Some(Meaning::Ambiguous) => longest = Some((span, None)),
                    Some(Meaning::Name(id, name)) => {
                        longest = as_name(note.text(), span, name).map(|span| (span, Some(*id))).or(longest)
                    }
                }
            }
            let Some((span, id)) = longest else { continue };
            done = span.end;
            let is_open = |offset| {
                !closed.iter().any(|spans| covered(spans, offset)) && !document.body().is_opaque(offset)
            };
            if let Some(id) = id.filter(|id| *id != note.id() && is_open(span.start) && is_open(span.end - 1))
            {
                found.push((span, id));
            }
        }
        found
    }
}

/// Where `name` stands, given that the words at `span` are its words: not across punctuation that it does not
/// have, and not as part of an identifier, a path or an address.
fn as_name(text: &str, span: Span, name: &str) -> Option<Span> {
    // A name may end in a bracket.
    let closing = name.ends_with(')') && slice(text, &(span.end..text.len())).starts_with(')');
    let span = span.start..span.end + usize::from(closing);
    let (before, written, after) = (text.get(..span.start)?, text.get(span.clone())?, text.get(span.end..)?);
    let is_foreign = |c: char| {
        (c.is_ascii_punctuation() || c.is_control() || "。、，".contains(c)) && c != '-' && !name.contains(c)
    };
    let is_joined = joins(before.chars().rev()) || joins(after.chars());
    let is_other_word = written.len() < SHORT_NAME && !name.contains(written);
    // A link after `!` is an embed.
    (!written.contains(is_foreign) && !is_joined && !is_other_word && !before.ends_with('!')).then_some(span)
}

fn joins(mut outwards: impl Iterator<Item = char>) -> bool {
    match outwards.next() {
        Some('_' | '/' | '\\' | '@' | '#' | '^') => true,
        Some('-' | '.' | '=') => outwards.next().is_some_and(|c| c.is_ascii_alphanumeric()),
        _ => false,
    }
}

/// Where a link cannot go, besides code: sets of ordered spans.
fn closed_spans(document: &Document) -> [Vec<Span>; 7] {
    let (text, body) = (document.text.as_str(), document.body());
    [
        body.links.iter().map(|link| link.span.clone()).collect(),
        // Links to a heading would break.
        body.headings.iter().map(|heading| heading.span.clone()).collect(),
        body.tags.clone(),
        addresses(text),
        placeholders(text).collect(),
        document.percent_comments(),
        lines::lines_from(text, 0).flat_map(|line| bracketed(text, line)).collect(),
    ]
}

/// The outermost `[…]` of a line, with any `(…)` after it: external links, footnote marks and callout types.
fn bracketed(text: &str, line: Span) -> Vec<Span> {
    let (mut found, mut depth, mut start, mut previous) = (Vec::new(), 0_usize, 0, 0);
    let mut in_destination = false;
    for (at, byte) in line.clone().zip(slice(text, &line).bytes()) {
        in_destination |= depth == 0 && (previous, byte) == (b']', b'(');
        let (open, close) = if in_destination { (b'(', b')') } else { (b'[', b']') };
        if byte == open {
            start = if depth == 0 { at } else { start };
            depth += 1;
        } else if byte == close && depth > 0 {
            depth -= 1;
            found.extend((depth == 0).then_some(start..at + 1));
            in_destination &= depth > 0;
        }
        previous = byte;
    }
    found.extend((depth > 0).then_some(start..line.end));
    found
}
