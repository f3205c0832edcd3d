//! Reads the plainest YAML without the parser, which otherwise takes an eighth of a check.
//!
//! It knows only top-level keys, each with one value on its line or a flat list below it. At anything else, or in
//! any doubt, it gives up, so it never finds a problem and never disagrees with the parser.

use serde_json::Value;

use super::{Budget, Map};

/// The parser refuses a key of over 1,024 characters.
const LONGEST_KEY: usize = 128;

pub(super) fn parse(text: &str, budget: Budget) -> Option<Value> {
    // Each value takes at least a byte.
    if text.len() >= budget.nodes || budget.nesting < 4 {
        return None;
    }
    let mut map = Map::new();
    let mut lines =
        text.lines().map(|line| line.trim_end_matches(' ')).filter(|line| !line.is_empty()).peekable();
    while let Some(line) = lines.next() {
        let (key, rest) = line.split_once(':')?;
        if key.len() > LONGEST_KEY || !is_word(key) || !is_text(key) {
            return None;
        }
        let mut value = after_mark(rest)?;
        if rest.is_empty()
            && let Some((indent, _)) = lines.peek().and_then(|line| item(line))
        {
            let mut items = Vec::new();
            while let Some((_, rest)) =
                lines.peek().and_then(|line| item(line)).filter(|item| item.0 == indent)
            {
                items.push(after_mark(rest)?);
                lines.next();
            }
            value = items.into();
        }
        if map.insert(key.to_owned(), value).is_some() {
            return None;
        }
    }
    (!map.is_empty()).then(|| map.into())
}

/// The indentation of a line that starts with `-`, and what follows that.
fn item(line: &str) -> Option<(usize, &str)> {
    let content = line.trim_start_matches(' ');
    Some((line.len() - content.len(), content.strip_prefix('-')?))
}

/// The value that follows a `:` or a `-`.
fn after_mark(rest: &str) -> Option<Value> {
    if rest.is_empty() {
        return Some(Value::Null);
    }
    let text = rest.strip_prefix(' ')?.trim_start_matches(' ');
    if text.contains(|c: char| {
        c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
    }) {
        return None;
    }
    match text.chars().next()? {
        '"' | '\'' => quoted(text),
        '[' if text == "[]" => Some(Value::Array(Vec::new())),
        '[' => in_brackets(text)?.split(',').map(|item| flow_item(item.trim_matches(' '))).collect(),
        _ => plain(text),
    }
}

fn quoted(text: &str) -> Option<Value> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let inner = text.strip_prefix(quote)?.strip_suffix(quote)?;
    (!inner.contains([quote, '\\'])).then(|| inner.into())
}

fn in_brackets(text: &str) -> Option<&str> {
    text.strip_prefix('[')?.strip_suffix(']')
}

/// A quoted text, a word, or the inner list of a bare `[[word]]`.
fn flow_item(text: &str) -> Option<Value> {
    let word = |text: &str| plain(text).filter(|_| is_word(text));
    quoted(text).or_else(|| word(text)).or_else(|| Some(vec![word(in_brackets(text)?)?].into()))
}

fn is_word(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-/".contains(&byte))
}

/// An unquoted value.
fn plain(text: &str) -> Option<Value> {
    match text {
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        _ => is_text(text).then(|| text.into()),
    }
}

/// Only a letter, or a year and a dash, is sure to start no number, anchor or other syntax.
fn is_text(unquoted: &str) -> bool {
    let bytes = unquoted.as_bytes();
    let is_date = matches!(bytes.get(..5), Some([year @ .., b'-']) if year.iter().all(u8::is_ascii_digit));
    (is_date || unquoted.starts_with(char::is_alphabetic))
        && !bytes.ends_with(b":")
        && !bytes.windows(2).any(|pair| matches!(pair, b": " | b" #"))
        && !["true", "false", "null"].iter().any(|word| unquoted.eq_ignore_ascii_case(word))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use serde_json::json;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn reads_usual_frontmatter() {
        let text =
            "aliases:\r\n- \r\n- Café:x\r\n\ntags: [a/b, c]\nup: \"[[A]]\"\non: 2031-06-15\nx:\nok: true\n";
        let wanted = json!({"aliases": [null, "Café:x"], "tags": ["a/b", "c"], "up": "[[A]]", "on": "2031-06-15", "x": null, "ok": true});
        assert_eq!(parse(text, Budget::default()), Some(wanted));
        let wanted = json!({"topics": ["[[A b]]", "c"], "up": [["d"]]});
        assert_eq!(parse("topics: [\"[[A b]]\", c]\nup: [[d]]", Budget::default()), Some(wanted));
    }

    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "a", "b", "é", "word", "true", "True", "null", "inf", "nan", "e5", "no", "2031-", "1", "0x1", " ", " ", ":", "#", "-",
        "'", "\"", "'a'", "\"a\"", "\\", "[", "]", "[a]", "[]", ",", "{", "&", "*", "!", "|", "?", "~", "\t", "\r", "\u{A0}",
        "[\"a\",", "'b']", "[[a]]", "[a]]", "\u{85}", "\u{2028}", "\u{FEFF}", "\u{7F}", "---",
    ];
    const STARTS: &[&str] =
        &["a: ", "b: ", "c: ", "d:", "d:\n- ", "e:\n  - ", "True: ", "- ", "  - ", "  ", ""];

    fn line() -> impl Strategy<Value = String> {
        (select(STARTS), proptest::collection::vec(select(PIECES), 0..4), select(&["\n", "\n", "\r\n"][..]))
            .prop_map(|(start, pieces, end)| [start, &pieces.concat(), end].concat())
    }

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn agrees_with_the_parser(lines in proptest::collection::vec(line(), 1..4)) {
            let text = lines.concat();
            if let Some(value) = parse(&text, Budget::default()) {
                // A comment is never simple.
                let parsed = super::super::parse(&format!("#\n{text}"), Budget::default());
                prop_assert_eq!(parsed.ok().map(|parsed| parsed.to_string()), Some(value.to_string()));
            }
        }
    }
}
