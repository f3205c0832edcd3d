//! What a search needs of a text besides its words: identifiers, versions and abbreviations, whole and in parts.

use super::words::{Kind, Term, Token, Tokenizer};
use super::{Span, slice};

/// Anything longer, or in more parts, is a hash or an encoded file.
const LONGEST_SPLIT: usize = 60;
const MOST_PARTS: usize = 8;

/// Words that are joined, such as those of `3.7.12`, `PUMP-41` or `refreshSeedList`, as far as they have been read.
#[derive(Default)]
pub(super) struct Chain {
    span: Span,
    whole: Term,
    last: Option<(usize, Term)>,
    joints: usize,
}

impl Chain {
    /// Gives what comes before the token of `word`. Each two neighbours are a token, so that `3.7` is found in
    /// `v3.7.12`.
    pub(super) fn add(
        &mut self,
        tokenizer: &mut Tokenizer,
        text: &str,
        word: &Token,
        take: &mut dyn FnMut(Token),
    ) {
        let written = slice(text, &word.span);
        let parts = parts(written);
        if parts.is_empty() {
            self.link(text, word.span.clone(), word.term, take);
        }
        for part in parts {
            let span = word.span.start + part.start..word.span.start + part.end;
            let term = tokenizer.term(slice(written, &part));
            self.link(text, span.clone(), term, take);
            if term.is_telling() && (part.len() > 1 || slice(written, &part).starts_with(char::is_numeric)) {
                take(Token { span, term, kind: Kind::Part });
            }
        }
        if word.kind == Kind::Stop && (written == "May" || is_abbreviation(written)) {
            take(Token { span: word.span.clone(), term: word.term.as_name(), kind: Kind::Joined });
        }
    }

    /// Gives the whole, if it is more than a pair.
    pub(super) fn end(&mut self, take: &mut dyn FnMut(Token)) {
        if self.joints > 1 {
            take(Token { span: self.span.clone(), term: self.whole.untelling(), kind: Kind::Joined });
        }
        (self.last, self.joints) = (None, 0);
    }

    fn link(&mut self, text: &str, span: Span, term: Term, take: &mut dyn FnMut(Token)) {
        match self.last.filter(|_| joins(text.as_bytes(), self.span.end..span.start)) {
            Some((start, last)) => {
                take(Token { span: start..span.end, term: last.then(term).untelling(), kind: Kind::Joined });
                (self.whole, self.joints) = (self.whole.then(term), self.joints + 1);
            }
            None => {
                self.end(take);
                (self.whole, self.span.start) = (term, span.start);
            }
        }
        (self.last, self.span.end) = (Some((span.start, term)), span.end);
    }
}

/// Whether the words on each side of `gap` are one identifier.
fn joins(text: &[u8], gap: Span) -> bool {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    match text.get(gap.clone()) {
        Some(b"" | b"." | b"_" | b"-" | b"::") => true,
        Some(b"/" | b":") => is_digit(gap.start.wrapping_sub(1)) && is_digit(gap.end),
        _ => false,
    }
}

/// `IT` and `WHO` are not the words that they spell. A query's `AND` and `NOT` are.
fn is_abbreviation(word: &str) -> bool {
    word.len() > 1
        && word.bytes().all(|byte| byte.is_ascii_uppercase())
        && !["AND", "OR", "NOT"].contains(&word)
}

/// The words within `refreshSeedList`, `HTTPServer` or `ESP32`; none for an ordinary word.
fn parts(word: &str) -> Vec<Span> {
    let bytes = word.as_bytes();
    let is_plain = match bytes {
        [first, rest @ ..] if !first.is_ascii_digit() => !rest.iter().any(|byte| matches!(byte, b'0'..=b'Z')),
        _ => bytes.iter().all(u8::is_ascii_digit),
    };
    if is_plain || word.len() > LONGEST_SPLIT {
        return Vec::new();
    }
    let (mut starts, mut changes_of_kind) = (vec![0], 0);
    for at in (1..bytes.len()).filter(|at| word.is_char_boundary(*at)) {
        let (before, here) = (bytes[at - 1], bytes[at]);
        let changes_kind = before.is_ascii_digit() != here.is_ascii_digit();
        // Two small letters, since the `s` of `URLs` starts nothing.
        let leads_word =
            || bytes.get(at + 1..at + 3).is_some_and(|next| next.iter().all(u8::is_ascii_lowercase));
        if changes_kind || (here.is_ascii_uppercase() && (before.is_ascii_lowercase() || leads_word())) {
            starts.push(at);
            changes_of_kind += usize::from(changes_kind);
        }
    }
    if !(2..=MOST_PARTS).contains(&starts.len()) || changes_of_kind > 2 {
        return Vec::new();
    }
    starts.push(word.len());
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn besides_words(text: &str) -> String {
        let tokens = Tokenizer::default().searched_tokens(text).into_iter();
        let extra = tokens.filter(|token| !token.is_read()).map(|token| &text[token.span]);
        extra.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn gives_parts_neighbours_and_wholes() {
        assert_eq!(besides_words("Plain words. And/or, URLs: 12 of them"), "");
        assert_eq!(besides_words("v3.7.12."), "v3 3 3.7 7.12 v3.7.12");
        assert_eq!(besides_words("seedList HTTPServer"), "seed seedList List HTTP HTTPServer Server");
        assert_eq!(besides_words("at 10:30, PUMP-41, a1b2c3d4"), "10:30 PUMP-41");
        assert_eq!(besides_words("IT may be May, AND it is"), "IT May");
    }
}
