//! The sentences of a note, with what each asserts.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{lexicon, signs};
use crate::base::text::words::{Term, Tokenizer, is_stop_word, pieces};
use crate::base::text::{Span, slice, trim_span};
use crate::note::Link;
use crate::note::block::BlockKind;
use crate::vault::Note;

/// Of a huge note, only the first are read.
const MOST_STATEMENTS: usize = 2000;
/// Anything longer is a list or data.
const MOST_WORDS: usize = 60;

/// One thing that a note says.
#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) source: Source,
    /// Those that carry meaning, in order.
    pub(super) words: Box<[Word]>,
    /// Their terms, but for numbers and dates. Sorted.
    pub(super) subject: Box<[Term]>,
    /// The same for statements that say the same.
    pub(super) wording: u64,
    /// Whether it is a sentence, and not a label or a line of a data sheet.
    pub(super) is_sentence: bool,
}

#[derive(Debug)]
pub(crate) enum Source {
    Body(Span),
    /// The title, the description or a key point.
    Head(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Word {
    pub(super) term: Term,
    pub(super) kind: WordKind,
    /// Whether it stands at the low end of the scale that `term` names.
    pub(super) is_low: bool,
    /// Whether a denial, a "but" or the end of a clause stands just before it.
    pub(super) follows_denial: bool,
    pub(super) follows_but: bool,
    pub(super) starts_clause: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum WordKind {
    Plain,
    /// A link, an identifier, or a word with a capital within the sentence.
    Name,
    Number,
    Date,
}

impl Word {
    pub(super) fn is_figure(&self) -> bool {
        matches!(self.kind, WordKind::Number | WordKind::Date)
    }
}

/// The title, the description, the key points and the sentences of the paragraphs.
pub(super) fn all(note: Note<'_>, tokenizer: &mut Tokenizer) -> Vec<Statement> {
    let (document, mut statements) = (note.document(), Vec::new());
    for text in std::iter::once(note.title()).chain(note.description()).chain(signs::key_points(note)) {
        let is_sentence = has_grammar(&text);
        statements.push(Statement::new(
            words(&text, &(0..text.len()), &[], tokenizer),
            is_sentence,
            Source::Head(text),
        ));
    }
    let paragraphs = document.blocks().iter().filter(|block| block.kind == BlockKind::Paragraph);
    for span in
        paragraphs.flat_map(|block| sentences(&document.text, block.span.clone())).take(MOST_STATEMENTS)
    {
        let words = words(&document.text, &span, document.body().links_in(&span), tokenizer);
        if (2..=MOST_WORDS).contains(&words.len()) && !document.slice(&span).ends_with('?') {
            let written = document.slice(&span);
            let is_sentence = written.trim_end_matches(['*', '"', '”', ')']).ends_with(['.', '!', '。']);
            statements.push(Statement::new(words, is_sentence || has_grammar(written), Source::Body(span)));
        }
    }
    statements
}

impl Statement {
    fn new(mut words: Vec<Word>, is_sentence: bool, source: Source) -> Self {
        words.truncate(MOST_WORDS);
        let mut subject: Vec<_> =
            words.iter().filter(|word| !word.is_figure()).map(|word| word.term).collect();
        subject.sort_unstable();
        subject.dedup();
        Self {
            source,
            is_sentence,
            wording: FxBuildHasher.hash_one(&words),
            words: words.into(),
            subject: subject.into(),
        }
    }
}

/// Whether a text without a full stop has the small words of a sentence, and no label.
fn has_grammar(text: &str) -> bool {
    !text.contains(':') && pieces(text).any(|(word, _)| is_stop_word(slice(text, &word)))
}

/// A line that starts with a small letter goes on with the one before it.
fn sentences(text: &str, paragraph: Span) -> impl Iterator<Item = Span> + '_ {
    let written = slice(text, &paragraph);
    let ends = written.match_indices(['.', '!', '?', '。', '\n']).filter_map(move |(at, stop)| {
        let (before, end) = (written.get(..at)?, at + stop.len());
        let after = written.get(end..)?.trim_start_matches(['*', '"', '”', ')']);
        let ends = match stop {
            "\n" => !after.trim_start_matches([' ', '\t', '>']).starts_with(char::is_lowercase),
            "。" => true,
            _ => {
                (after.starts_with(char::is_whitespace) || after.starts_with("[^"))
                    && !["e.g", "i.e", " vs"].iter().any(|it| before.ends_with(it))
            }
        };
        ends.then_some(paragraph.start + if stop == "\n" { end } else { written.len() - after.len() })
    });
    let spans = ends
        .chain([paragraph.end])
        .scan(paragraph.start, |start, end| Some(std::mem::replace(start, end)..end));
    spans.map(|span| trim_span(text, span)).filter(|span| !span.is_empty())
}

/// A link names another note, and counts as one word.
fn words(text: &str, span: &Span, links: &[Link], tokenizer: &mut Tokenizer) -> Vec<Word> {
    let (mut words, mut links) = (Vec::<Word>::new(), links.iter().peekable());
    // That of the word before, if it is a number.
    let mut amount: Option<f64> = None;
    let (mut read_to, mut follows_denial, mut follows_but, mut starts_clause) =
        (span.start, false, false, true);
    // Each piece comes twice, since what is left of `5V` once its number is read is a word.
    for piece in pieces(slice(text, span)).take(8 * MOST_WORDS).flat_map(|(piece, _)| [piece.clone(), piece])
    {
        let piece = read_to.max(span.start + piece.start)..span.start + piece.end;
        if piece.is_empty() {
            continue;
        }
        let gap = slice(text, &(read_to..piece.start));
        if let Some(end) = end_of_marker(text, gap, piece.start..span.end) {
            read_to = end;
            continue;
        }
        if gap.contains([',', ';', ':', '(', '—', '–']) || gap.contains("- ") {
            (follows_denial, starts_clause) = (false, true);
        }
        let (written, is_first) = (slice(text, &piece), read_to == span.start);
        let link = links.next_if(|link| link.span.start <= piece.start);
        read_to = link.map_or(piece.end, |link| link.span.end);
        let measured = amount.take().filter(|_| matches!(gap, "" | " " | "-")).zip(lexicon::unit(written));
        let (term, kind, is_low) = if let Some(link) = link {
            (Term::exact(&link.path), WordKind::Name, false)
        } else if let (Some((amount, (measure, size))), Some(number)) = (measured, words.last_mut()) {
            // So that 60 minutes are an hour, and 30 seconds are not 30 minutes.
            number.term = Term::exact(&format!("{:.6}", amount * size));
            (measure, WordKind::Plain, false)
        } else if written.starts_with(|c: char| c.is_ascii_digit()) {
            let figure = figure(slice(text, &(piece.start..span.end)));
            read_to = piece.start + figure.len();
            let is_year = figure.len() >= 4 && (figure.starts_with("19") || figure.starts_with("20"));
            let kind =
                if is_year && !figure.contains(['.', ',']) { WordKind::Date } else { WordKind::Number };
            let is_negative = gap.ends_with(" -") || gap.ends_with('−');
            let signed = [if is_negative { "-" } else { "" }, &figure.replace(',', "")].concat();
            amount = signed.parse().ok();
            (Term::exact(&signed), kind, false)
        } else if lexicon::is_denial(written) && (written.len() > 1 || gap.ends_with(['\'', '’'])) {
            follows_denial = true;
            continue;
        } else if lexicon::is_limiter(written) {
            follows_denial = false;
            continue;
        } else if let Some(word) = read(written, is_first, tokenizer) {
            amount = lexicon::number(written).and_then(|digits| digits.parse().ok());
            word
        } else {
            follows_but |= written == "but";
            continue;
        };
        words.push(Word { term, kind, is_low, follows_denial, follows_but, starts_clause });
        (follows_denial, follows_but, starts_clause) = (false, false, false);
    }
    words
}

/// The end of the `[^note]`, `[3]` or `^block-id` whose first word starts `rest`.
fn end_of_marker(text: &str, gap: &str, rest: Span) -> Option<usize> {
    let written = slice(text, &rest);
    let length = if gap.ends_with(" ^") {
        Some(written.len()).filter(|_| !written.contains(' '))
    } else {
        let label = gap.ends_with(['[', '^']).then(|| written.split_once(']'))??.0;
        (gap.ends_with("[^") || label.chars().all(|c| c.is_ascii_digit() || ", ".contains(c)))
            .then_some(label.len())
    };
    Some(rest.start + length?)
}

/// `None` for a word that says nothing.
fn read(written: &str, is_first: bool, tokenizer: &mut Tokenizer) -> Option<(Term, WordKind, bool)> {
    let term = tokenizer.term(written);
    if let Some(digits) = lexicon::number(written) {
        return Some((Term::exact(&digits), WordKind::Number, false));
    }
    if lexicon::is_date(written) && !(is_first && written == "May") {
        return Some((term, WordKind::Date, false));
    }
    if let Some((scale, is_low)) = lexicon::pole(written, term, tokenizer) {
        return Some((scale, WordKind::Plain, is_low));
    }
    let is_name = written.chars().skip(usize::from(is_first)).any(|c| c.is_uppercase() || c.is_numeric());
    let kind = if is_name { WordKind::Name } else { WordKind::Plain };
    (term.is_telling() && !lexicon::is_helper(written)).then_some((term, kind, false))
}

/// The number that `text` starts with, such as `3.3`, `1,200`, `10:30` or `2031-03-09`. A unit after it is a word.
fn figure(text: &str) -> &str {
    let bytes = text.as_bytes();
    let goes_on = |at: &usize| {
        bytes[*at].is_ascii_digit()
            || (b".,:-/".contains(&bytes[*at]) && bytes.get(at + 1).is_some_and(u8::is_ascii_digit))
    };
    &text[..(0..bytes.len()).take_while(goes_on).count()]
}
