//! Splits an expression into words, literals and signs.

use super::syntax::Fault;
use crate::base::text::Span;

/// Where two start alike, the longer is first.
const SIGNS: [&str; 23] = [
    "==", "!=", ">=", "<=", "&&", "||", ">", "<", "!", "+", "-", "*", "/", "%", "(", ")", "[", "]", "{", "}",
    ",", ".", ":",
];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token<'t> {
    Word(&'t str),
    Number(f64),
    Text(String),
    /// Its source and its flags.
    Regex(&'t str, &'t str),
    Sign(&'static str),
    End,
}

pub(super) fn is_word_char(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || "_$".contains(c)
        || !(c.is_ascii() || c.is_whitespace() || "“”‘’".contains(c))
}

/// The tokens of `text`, the last of which is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Span)>, Fault> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        let follows_value = match tokens.last() {
            Some((Token::Sign(sign), _)) => [")", "]", "}"].contains(sign),
            last => last.is_some(),
        };
        let Some(first) = rest.chars().next() else {
            let end = text.trim_end().len();
            tokens.push((Token::End, end..end));
            return Ok(tokens);
        };
        let found = match first {
            '"' | '\'' => string(rest, first).ok_or("this text is never closed".into()),
            '/' if !follows_value => regex(rest).ok_or("this regular expression is never closed".into()),
            '0'..='9' => Ok(number(rest)),
            _ if is_word_char(first) => {
                let length = rest.find(|c| !is_word_char(c)).unwrap_or(rest.len());
                Ok((Token::Word(&rest[..length]), length))
            }
            _ => SIGNS
                .iter()
                .find(|sign| rest.starts_with(**sign))
                .map(|sign| (Token::Sign(sign), sign.len()))
                .ok_or_else(|| stray(first)),
        };
        let (token, length) = found.map_err(|message| Fault::new(at..at + first.len_utf8(), message))?;
        tokens.push((token, at..at + length));
        at += length;
    }
}

fn stray(sign: char) -> String {
    let meant = match sign {
        '=' => "; did you mean `==`?",
        '&' => "; did you mean `&&`?",
        '|' => "; did you mean `||`?",
        '?' => "; did you mean `if(test, one, other)`?",
        '“' | '”' | '‘' | '’' | '`' => "; did you mean `\"`?",
        _ => "",
    };
    format!("`{sign}` has no meaning here{meant}")
}

/// `1.5`, but only the `1` of `1.toString()`.
fn number(text: &str) -> (Token<'_>, usize) {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    for mark in [&["."][..], &["e-", "e+", "e", "E"]] {
        let start = mark.iter().find(|mark| text[end..].starts_with(**mark)).map(|mark| end + mark.len());
        end = start.filter(|start| digits(*start) > *start).map_or(end, digits);
    }
    (Token::Number(text[..end].parse().unwrap_or(f64::NAN)), end)
}

fn string(text: &str, quote: char) -> Option<(Token<'_>, usize)> {
    let (mut value, mut chars) = (String::new(), text.char_indices().skip(1));
    while let Some((at, c)) = chars.next() {
        value.push(match c {
            _ if c == quote => return Some((Token::Text(value), at + 1)),
            '\\' => match chars.next()?.1 {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let code =
                        text.get(at + 2..at + 6).and_then(|digits| u32::from_str_radix(digits, 16).ok());
                    code.and_then(char::from_u32).inspect(|_| _ = chars.nth(3)).unwrap_or('u')
                }
                other => other,
            },
            _ => c,
        });
    }
    None
}

fn regex(text: &str) -> Option<(Token<'_>, usize)> {
    let (mut is_in_class, mut chars) = (false, text.char_indices().skip(1));
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '[' | ']' => is_in_class = c == '[',
            '/' if !is_in_class => {
                let end = at + 1 + text[at + 1..].bytes().take_while(u8::is_ascii_alphabetic).count();
                return Some((Token::Regex(&text[1..at], &text[at + 1..end]), end));
            }
            _ => {}
        }
    }
    None
}
