//! The forms in which names are compared.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A name as Obsidian compares it: composed, in lower case, with ordinary spaces.
pub(crate) fn fold(name: &str) -> Cow<'_, str> {
    if !name.is_ascii() {
        let ordinary = |c| match c {
            '\u{A0}' | '\u{202F}' => ' ',
            // Lower-casing a whole word gives the final sigma; a letter at a time does not.
            'ς' => 'σ',
            other => other,
        };
        Cow::Owned(name.nfc().flat_map(char::to_lowercase).map(ordinary).collect())
    } else if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(name.to_ascii_lowercase())
    } else {
        Cow::Borrowed(name)
    }
}

/// `text` in lower case and without the accents of Latin, Greek and Cyrillic letters.
pub(crate) fn unaccented(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return fold(text);
    }
    let bare = text.nfkd().filter(|c| !('\u{300}'..='\u{36F}').contains(c));
    Cow::Owned(fold(&bare.collect::<String>()).replace('ß', "ss"))
}

/// A name with only what a person would call its spelling: `Ada-Vale` and `ada vale` fold alike.
///
/// Symbols that tell names apart stay (`C`, `C++`, `C#`), as does a break between digits (`1.11`, `11.1`).
pub(crate) fn loose_key(name: &str) -> String {
    let mut spelled = String::with_capacity(name.len());
    let mut broken = false;
    let bare = if name.is_ascii() { name.into() } else { unaccented(name) };
    for c in bare.chars().map(|c| c.to_ascii_lowercase()) {
        if c.is_alphanumeric() || matches!(c, '+' | '#') || (!c.is_ascii() && is_combining_mark(c)) {
            if broken && c.is_ascii_digit() && spelled.ends_with(|last: char| last.is_ascii_digit()) {
                spelled.push('.');
            }
            spelled.push(c);
            broken = false;
        } else {
            broken = true;
        }
    }
    spelled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folds() {
        assert_eq!(fold("Gemu\u{308}se\u{A0}A"), "gemüse a");
        assert_eq!(fold("ΟΔΟΣ"), fold("οδος"));
        assert_eq!(loose_key("Crème-Jars"), loose_key("creme jars"));
        assert_ne!(loose_key("C++"), loose_key("C"));
        assert_ne!(loose_key("v1.11"), loose_key("v11.1"));
    }
}
