//! What a file or folder may be called.

/// Why a wikilink cannot spell `name`, a note's without its `.md`.
pub(crate) fn unlinkable(name: &str) -> Option<String> {
    let mark = ["#", "|", "^", "[[", "]]", "%%"].into_iter().find(|mark| name.contains(mark));
    match mark {
        Some(mark) => Some(format!("a wikilink cannot spell a name with `{mark}`")),
        None if name.ends_with([']', '\\']) => Some("a wikilink cannot spell a name that ends so".into()),
        None if name != name.trim() => Some("a wikilink drops the blanks at the ends of a name".into()),
        None => None,
    }
}

/// Why Windows or Android cannot store a file or folder called `name`.
pub(crate) fn unportable(name: &str) -> Option<String> {
    if let Some(mark) = name.chars().find(|c| "<>:\"\\|?*".contains(*c) || c.is_ascii_control()) {
        let mark = if mark.is_ascii_control() { "a control character".into() } else { format!("`{mark}`") };
        return Some(format!("Windows and Android cannot store a name with {mark}"));
    }
    if name.ends_with(['.', ' ']) {
        return Some("Windows cannot store a name that ends in a dot or a blank".into());
    }
    if name.len() > 255 {
        return Some("Android and Linux cannot store a name of more than 255 bytes".into());
    }
    let first = name.split('.').next().unwrap_or_default().trim_end();
    let is_device = first.len() <= 4
        && matches!(
            first.to_ascii_uppercase().as_bytes(),
            b"CON"
                | b"PRN"
                | b"AUX"
                | b"NUL"
                | [b'C', b'O', b'M', b'1'..=b'9']
                | [b'L', b'P', b'T', b'1'..=b'9']
        );
    is_device.then(|| format!("Windows keeps the name `{first}` for a device"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_punctuation_is_fine() {
        for name in ["Tom's 50% (draft) [1] b", "Node.js", "Console", "com10", "é & co"] {
            assert_eq!((unlinkable(name), unportable(name)), (None, None), "{name}");
        }
        assert!(["C# tips", "a|b", "x^2", "a [1]", "a "].iter().all(|name| unlinkable(name).is_some()));
        assert!(
            ["Re: x.md", "Why?.md", "aux.md", "LPT1", "Inc.", "a\tb"]
                .iter()
                .all(|name| unportable(name).is_some())
        );
    }
}
