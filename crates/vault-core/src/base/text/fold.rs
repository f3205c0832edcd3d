//! The forms in which names are compared.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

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

/// `text` as a search compares it: in lower case, and without the marks that a typist of any script leaves out.
pub(crate) fn searchable(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return fold(text);
    }
    let mut bare = String::with_capacity(text.len());
    for c in text.nfkd().flat_map(char::to_lowercase).filter(|c| !is_optional_mark(*c)) {
        // These do not decompose.
        bare.push_str(match c {
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'þ' => "th",
            'ł' => "l",
            'ø' => "o",
            'đ' | 'ð' => "d",
            'ħ' => "h",
            'ŧ' => "t",
            'ı' => "i",
            'ٱ' => "ا",
            'ی' | 'ى' => "ي",
            'ک' => "ك",
            _ => {
                bare.push(c);
                continue;
            }
        });
    }
    Cow::Owned(fold(&bare).into_owned())
}

/// Accents, the vowel points of Hebrew, Arabic and Syriac, the nukta, the tatweel and variation selectors. Not the
/// vowel signs of Indic scripts and Thai, nor the voicing of kana, which make other words.
fn is_optional_mark(c: char) -> bool {
    matches!(canonical_combining_class(c), 1 | 6 | 7 | 10..=36 | 200..)
        || matches!(c, '\u{34F}' | '\u{640}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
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
        for (marked, bare) in
            [("Łódź BRØD Iğdır", "lodz brod igdir"), ("בָּרוּךְ", "ברוך"), ("كِتَـاب أحمد", "كتاب احمد")]
        {
            assert_eq!(searchable(marked), bare);
        }
        assert!(searchable("काम") != searchable("कम") && searchable("ガ") != searchable("カ"));
        assert_ne!(loose_key("C++"), loose_key("C"));
        assert_ne!(loose_key("v1.11"), loose_key("v11.1"));
    }
}
