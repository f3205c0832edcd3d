//! Text that a front end has read from outside the vault, to put in a request.

use crate::base::text::encoding::decode;

/// The default of `limits.note_bytes`.
const MOST_BYTES: usize = 32 << 20;

/// A file's text, decoded as any note is.
#[derive(Debug)]
pub struct InputText {
    /// Without a byte order mark.
    pub text: String,
    /// Whether the bytes were not Unicode, so that some letters may be wrong.
    pub is_guessed: bool,
}

impl InputText {
    /// `None` if the bytes are not text, or are more than a note may have.
    pub fn decode(bytes: Vec<u8>) -> Option<Self> {
        if bytes.len() > MOST_BYTES {
            return None;
        }
        let decoded = decode(bytes).ok()?;
        Some(Self { is_guessed: decoded.encoding.is_guess(), text: decoded.text })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_what_a_note_could_hold() {
        let read =
            |bytes: &[u8]| InputText::decode(bytes.to_vec()).map(|input| (input.text, input.is_guessed));
        assert_eq!(read(b"\xEF\xBB\xBF"), Some((String::new(), false)));
        assert_eq!(read(b"\xFF\xFE\xE9\0"), Some(("é".into(), false)));
        assert_eq!(read(b"Caf\xE9"), Some(("Café".into(), true)));
        assert_eq!(read(b"ID3\0\0\0\x01\x02"), None);
        assert_eq!(read(&vec![b'a'; MOST_BYTES + 1]), None);
    }
}
