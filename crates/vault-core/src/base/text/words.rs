//! The one tokenizer. Words are compared without case or accents and, in English, stemmed. Scripts that are
//! written without spaces give each character, and each pair of neighbours.

use rust_stemmers::{Algorithm, Stemmer};
use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use super::fold::searchable;
use super::identifiers::Chain;
use super::irregular::base_form;
use super::{Span, slice};

/// A word as it is compared. A hash, so that notes can be counted apart from each other; the same on every
/// platform.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u64);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// An English word such as "the".
    Stop,
    /// One character of a script without spaces.
    Character,
    /// Two such characters. It overlaps them, and comes between them.
    Pair,
    /// A word within an identifier. This kind and the next are only among the searched tokens.
    Part,
    /// Words that are joined, as in `3.7`; or a stop word that is written as a name, such as `IT`.
    Joined,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) span: Span,
    pub(crate) term: Term,
    pub(crate) kind: Kind,
}

/// Remembers the words that it has stemmed, so keep one for many texts.
#[derive(Debug, Default)]
pub(crate) struct Tokenizer {
    known: FxHashMap<Term, Term>,
}

impl Term {
    pub(crate) const NONE: Self = Self(0);

    /// `word` without case or accents, and not stemmed.
    pub(crate) fn exact(word: &str) -> Self {
        if word.is_ascii() { Self::hash(word) } else { Self::hash(&searchable(word)) }
    }

    /// Stands for this word and then `next`.
    pub(crate) fn then(self, next: Self) -> Self {
        Self((self.0.rotate_left(23) ^ next.0).wrapping_mul(0x9E37_79B9_7F4A_7C15) & !1)
    }

    /// Whether the term says anything of a text by itself, which stop words and lone characters do not.
    pub(crate) fn is_telling(self) -> bool {
        self.0 & 1 == 0
    }

    /// This stop word, where it is a month or an abbreviation.
    pub(crate) fn as_name(self) -> Self {
        self.then(Self::NONE).untelling()
    }

    pub(super) fn untelling(self) -> Self {
        Self(self.0 | 1)
    }

    /// FNV-1a, with the lowest bit left free.
    fn hash(word: &str) -> Self {
        let step =
            |hash: u64, byte: u8| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01B3);
        Self(word.bytes().fold(0xCBF2_9CE4_8422_2325, step) << 1)
    }
}

impl Token {
    /// Whether it is one of the words that are read one after another, and overlaps none.
    pub(crate) fn is_read(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Stop | Kind::Character)
    }
}

impl Tokenizer {
    /// The term of one word.
    pub(crate) fn term(&mut self, written: &str) -> Term {
        *self.known.entry(Term::exact(written)).or_insert_with(|| stemmed(written))
    }

    /// The tokens of `text`, with its identifiers whole and in parts. In order of their ends.
    pub(crate) fn searched_tokens(&mut self, text: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.each_searched_token(text, &mut |token| tokens.push(token));
        tokens
    }

    pub(crate) fn each_searched_token(&mut self, text: &str, take: &mut dyn FnMut(Token)) {
        self.scan(text, Some(Chain::default()), take);
    }

    /// The tokens of `text`, in order of their starts.
    pub(crate) fn tokens(&mut self, text: &str) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(text.len() / 6);
        self.each_token(text, &mut |token| tokens.push(token));
        tokens
    }

    /// The same one by one, for a text whose tokens would take many times its size.
    pub(crate) fn each_token(&mut self, text: &str, take: &mut dyn FnMut(Token)) {
        self.scan(text, None, take);
    }

    fn scan(&mut self, text: &str, mut chain: Option<Chain>, take: &mut dyn FnMut(Token)) {
        let mut last_character: Option<Token> = None;
        for (span, is_unspaced) in pieces(text) {
            let written = slice(text, &span);
            if !is_unspaced {
                let term = self.term(written);
                let word =
                    Token { span, term, kind: if term.is_telling() { Kind::Word } else { Kind::Stop } };
                if let Some(chain) = &mut chain {
                    chain.add(self, text, &word, take);
                }
                take(word);
                continue;
            }
            chain.iter_mut().for_each(|chain| chain.end(take));
            let term = Term::exact(written).untelling();
            if let Some(last) = last_character.filter(|last| last.span.end == span.start) {
                take(Token { span: last.span.start..span.end, term: last.term.then(term), kind: Kind::Pair });
            }
            let token = Token { span, term, kind: Kind::Character };
            last_character = Some(token.clone());
            take(token);
        }
        chain.iter_mut().for_each(|chain| chain.end(take));
    }
}

/// The terms of the words in `text` that carry meaning.
pub(crate) fn content_stems(text: &str) -> Vec<Term> {
    let tokens = Tokenizer::default().tokens(text);
    tokens.into_iter().map(|token| token.term).filter(|term| term.is_telling()).collect()
}

fn stemmed(written: &str) -> Term {
    /// Anything longer is a hash or an encoded file.
    const LONGEST_STEMMED: usize = 40;
    match searchable(written) {
        word if is_stop_word(&word) => Term::hash(&word).untelling(),
        word if word.len() > LONGEST_STEMMED => Term::hash(&word),
        word => Term::hash(&Stemmer::create(Algorithm::English).stem(base_form(&word))),
    }
}

/// Each run of letters and digits.
pub(crate) fn runs(text: &str) -> impl Iterator<Item = Span> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = skip(text, at, |c| !c.is_alphanumeric());
        at = skip(text, start, |c| c.is_alphanumeric() || is_mark(c));
        (start < at).then_some(start..at)
    })
}

/// Each word, and each character of a script without spaces (`true`).
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = (Span, bool)> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = skip(text, at, |c| !c.is_alphanumeric());
        let first = text.get(start..)?.chars().next()?;
        at = match is_unspaced(first) {
            true => skip(text, start + first.len_utf8(), is_mark),
            false => skip(text, start, |c| (c.is_alphanumeric() && !is_unspaced(c)) || is_mark(c)),
        };
        // `C`, `C++` and `C#` are three things.
        if at - start == 1 && first.is_ascii_alphabetic() {
            let follows = |sign: &&str| {
                let rest = text.get(at..).and_then(|rest| rest.strip_prefix(*sign));
                rest.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
            };
            at += ["++", "#"].into_iter().find(follows).map_or(0, str::len);
        }
        Some((start..at, is_unspaced(first)))
    })
}

/// Where the characters that `fit` end, from `at` on.
fn skip(text: &str, mut at: usize, fits: impl Fn(char) -> bool) -> usize {
    // Each of the tests treats all ASCII letters and digits alike, and all other ASCII too.
    let (letters, signs) = (fits('a'), fits(' '));
    while text
        .as_bytes()
        .get(at)
        .is_some_and(|byte| if byte.is_ascii_alphanumeric() { letters } else { signs && byte.is_ascii() })
    {
        at += 1;
    }
    match text.as_bytes().get(at) {
        Some(byte) if !byte.is_ascii() => {
            text.get(at..).and_then(|rest| rest.find(|c| !fits(c))).map_or(text.len(), |length| at + length)
        }
        _ => at,
    }
}

/// Whether `c` completes the character before it, as do the parts of a decomposed Hangul syllable.
fn is_mark(c: char) -> bool {
    !c.is_ascii() && (is_combining_mark(c) || matches!(c, '\u{1160}'..='\u{11FF}' | '\u{FF9E}' | '\u{FF9F}'))
}

/// Han, kana, Thai, Lao, Burmese and Khmer; and Hangul, whose words carry their particles.
#[rustfmt::skip]
fn is_unspaced(c: char) -> bool {
    !c.is_ascii() && matches!(c,
        '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1100}'..='\u{11FF}' | '\u{1780}'..='\u{17FF}'
        | '\u{3005}'..='\u{31FF}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7FF}' | '\u{F900}'..='\u{FAFF}'
        | '\u{FF66}'..='\u{FFDC}' | '\u{20000}'..='\u{3FFFF}')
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

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;

    use super::*;

    #[test]
    fn folds_case_accents_width_and_endings() {
        assert_eq!(
            content_stems("The CAFÉS were pruning Straße"),
            content_stems("cafe\u{301} prunes strasse")
        );
        assert_eq!(content_stems("ｶﾞｲﾄﾞ ＡＢＣ"), content_stems("ガイド abc"));
        assert_eq!(content_stems(&"정원에서".nfd().collect::<String>()), content_stems("정원에서"));
        assert_eq!(content_stems("The mice went and wrote"), content_stems("mouse going writes"));
        assert_ne!(content_stems("C++"), content_stems("C"));
    }

    #[test]
    fn pairs_characters_that_touch() {
        let text = "用git管理。土 हिन्दी";
        let found: Vec<_> =
            Tokenizer::default().tokens(text).into_iter().map(|token| &text[token.span]).collect();
        assert_eq!(found, ["用", "git", "管", "管理", "理", "土", "हिन्दी"]);
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(200))]
        #[test]
        fn tokens_are_ordered_parts_of_the_text(text in "(\\PC|[cD1.+# 土\u{301}\u{1161}\u{FF9E}]){0,30}") {
            let tokens = Tokenizer::default().tokens(&text);
            assert!(tokens.iter().all(|token| !slice(&text, &token.span).is_empty()));
            assert!(tokens.is_sorted_by_key(|token| token.span.start));
            let searched = Tokenizer::default().searched_tokens(&text);
            assert!(searched.iter().all(|token| !slice(&text, &token.span).is_empty()));
            assert!(searched.is_sorted_by_key(|token| token.span.end));
            assert!(searched.iter().filter(|token| !matches!(token.kind, Kind::Part | Kind::Joined)).eq(&tokens));
        }
    }
}
