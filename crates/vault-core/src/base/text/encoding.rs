//! Bytes to text and back. Every file is decoded here.

use super::code_page::{self, CodePage};

const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

/// How a file's text is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8 {
        bom: bool,
    },
    Utf16 {
        big_endian: bool,
        bom: bool,
    },
    /// UTF-8 with a few bytes that are not. Each is kept as a private-use character, so it survives an edit.
    StrayedUtf8 {
        bom: bool,
    },
    /// Not Unicode. It `is_sure` if the user has named the code page, or the text is enough to tell it by.
    Legacy {
        page: CodePage,
        is_sure: bool,
    },
}

/// A file's text, without its byte order mark.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
    /// Whether encoding the text gives the file's bytes again. Only damaged UTF-16 does not.
    pub(crate) lossless: bool,
}

/// Decodes `bytes`, or hands them back if they are not text.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<Decoded, Vec<u8>> {
    decode_with(bytes, None)
}

/// The same, where what is not Unicode is known to be in the `named` code page.
pub(crate) fn decode_with(bytes: Vec<u8>, named: Option<CodePage>) -> Result<Decoded, Vec<u8>> {
    if let Some((big_endian, bom)) = sniff_utf16(&bytes) {
        let codec = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
        let (text, damaged) = codec.decode_without_bom_handling(&bytes[if bom { 2 } else { 0 }..]);
        if is_mostly_nul(text.as_bytes()) {
            return Err(bytes);
        }
        let encoding = Encoding::Utf16 { big_endian, bom };
        return Ok(Decoded { text: text.into_owned(), encoding, lossless: !damaged });
    }
    match String::from_utf8(bytes) {
        Ok(text) if is_mostly_nul(text.as_bytes()) => Err(text.into_bytes()),
        Ok(mut text) => {
            let bom = text.as_bytes().starts_with(UTF8_BOM);
            if bom {
                text.remove(0);
            }
            Ok(Decoded { text, encoding: Encoding::Utf8 { bom }, lossless: true })
        }
        Err(error) if error.as_bytes().contains(&0) => Err(error.into_bytes()),
        Err(error) => Ok(strayed_utf8(error.as_bytes()).unwrap_or_else(|| {
            let (text, page, is_sure) = code_page::read(error.as_bytes(), named);
            Decoded { text, encoding: Encoding::Legacy { page, is_sure }, lossless: true }
        })),
    }
}

/// Where the characters that stand for stray bytes start.
const STRAY_BASE: u32 = 0x10_FE00;

/// The byte that `c` stands for, in UTF-8 with stray bytes.
pub(crate) fn stray_byte(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(STRAY_BASE)?).ok()
}

/// Reads `bytes` as UTF-8 if they mostly are. Text in a legacy code page seldom spells UTF-8 by chance.
fn strayed_utf8(bytes: &[u8]) -> Option<Decoded> {
    let (bom, rest) = bytes.strip_prefix(UTF8_BOM).map_or((false, bytes), |rest| (true, rest));
    let (mut text, mut wide, mut strays) = (String::with_capacity(rest.len()), 0, 0);
    for chunk in rest.utf8_chunks() {
        if chunk.valid().chars().any(|c| stray_byte(c).is_some()) {
            return None;
        }
        wide += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += chunk.invalid().len();
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().filter_map(|byte| char::from_u32(STRAY_BASE + u32::from(*byte))));
    }
    (bom || wide > strays).then_some(Decoded {
        text,
        encoding: Encoding::StrayedUtf8 { bom },
        lossless: true,
    })
}

fn is_mostly_nul(bytes: &[u8]) -> bool {
    memchr::memchr_iter(0, bytes).count() > 1 + bytes.len() / 10
}

/// Byte order, and whether a mark gave it. Without one, Latin text shows as a NUL in every other byte.
fn sniff_utf16(bytes: &[u8]) -> Option<(bool, bool)> {
    match bytes {
        [0xFF, 0xFE, ..] => return Some((false, true)),
        [0xFE, 0xFF, ..] => return Some((true, true)),
        _ => {}
    }
    let head = &bytes[..bytes.len().min(512)];
    if head.len() < 4 || bytes.len() % 2 == 1 || !head.contains(&0) {
        return None;
    }
    let nuls_from = |first: usize| head.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    match (nuls_from(0), nuls_from(1)) {
        (0, odd) if odd > head.len() / 4 => Some((false, false)),
        (even, 0) if even > head.len() / 4 => Some((true, false)),
        _ => None,
    }
}

impl Encoding {
    /// The bytes of `text`, or the first character that this encoding cannot hold.
    pub(crate) fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        match self {
            Self::Utf8 { bom } => Ok([if bom { UTF8_BOM } else { b"" }, text.as_bytes()].concat()),
            Self::StrayedUtf8 { bom } => {
                let mut bytes = if bom { UTF8_BOM.to_vec() } else { Vec::new() };
                for c in text.chars() {
                    match stray_byte(c) {
                        Some(byte) => bytes.push(byte),
                        None => bytes.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
                    }
                }
                Ok(bytes)
            }
            Self::Utf16 { big_endian, bom } => Ok(bom
                .then_some(0xFEFF)
                .into_iter()
                .chain(text.encode_utf16())
                .flat_map(|unit| if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() })
                .collect()),
            Self::Legacy { page, .. } => page.encode(text),
        }
    }

    /// Whether the bytes may well mean other letters than they were read as.
    pub(crate) fn is_guess(self) -> bool {
        matches!(self, Self::Legacy { .. } | Self::StrayedUtf8 { .. })
    }

    /// Whether there was too little to tell the code page by, so that only ASCII is known to be read rightly.
    pub(crate) fn is_unsure(self) -> bool {
        matches!(self, Self::Legacy { is_sure: false, .. })
    }

    pub(crate) fn code_page(self) -> Option<CodePage> {
        if let Self::Legacy { page, .. } = self { Some(page) } else { None }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Utf8 { .. } => "UTF-8".into(),
            Self::StrayedUtf8 { .. } => "UTF-8 with stray bytes".into(),
            Self::Utf16 { .. } => "UTF-16".into(),
            Self::Legacy { page, .. } => page.name(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_round_trips() {
        let text = "---\r\nCrème – 3 €\r\n";
        for encoding in [
            Encoding::Utf8 { bom: false },
            Encoding::Utf8 { bom: true },
            Encoding::Utf16 { big_endian: false, bom: true },
            Encoding::Utf16 { big_endian: true, bom: true },
            Encoding::Utf16 { big_endian: false, bom: false },
            Encoding::Utf16 { big_endian: true, bom: false },
            Encoding::Legacy { page: CodePage::western(), is_sure: true },
        ] {
            let decoded = decode(encoding.encode(text).unwrap()).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.encoding, decoded.lossless), (text, encoding, true));
        }
    }

    #[test]
    fn every_legacy_byte_survives() {
        let bytes: Vec<u8> = (1..=255).collect();
        let decoded = decode(bytes.clone()).unwrap();
        assert_eq!(decoded.encoding.encode(&decoded.text), Ok(bytes));
        assert_eq!(CodePage::western().encode("a→"), Err('→'));
    }

    #[test]
    fn a_stray_byte_does_not_garble_the_rest() {
        let bytes = ["[[Crème brûlée]] ".as_bytes(), b"\x92"].concat();
        let decoded = decode(bytes.clone()).unwrap();
        assert!(decoded.text.starts_with("[[Crème brûlée]] "));
        assert_eq!(decoded.encoding.encode(&decoded.text), Ok(bytes));
    }

    #[test]
    fn tells_binary_and_damage_from_text() {
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec()).is_err());
        assert!(decode(vec![0; 64]).is_err());
        assert!(decode(b"a stray \0 byte".to_vec()).is_ok());
        assert!(!decode(b"\xFF\xFEa\0\0\xD8".to_vec()).unwrap().lossless);
    }
}
