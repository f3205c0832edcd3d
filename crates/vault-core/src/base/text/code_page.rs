//! The encodings from before Unicode, and which of them a file is in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use serde::Deserialize;

use super::fixed_regex::fixed_regex;

fixed_regex! {
    static BEYOND_ASCII = r"[^\x00-\x7F]+";
}

/// How many characters beyond ASCII it takes to trust the detector. docs/links.md has its record.
const ENOUGH_CHARACTERS: usize = 12;
/// The detector has long made up its mind after this much, and is slow.
const SAMPLE_BYTES: usize = 256 << 10;

/// A legacy encoding that agrees with ASCII, such as Shift_JIS or Windows-1251.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct CodePage(&'static encoding_rs::Encoding);

impl TryFrom<String> for CodePage {
    type Error = String;

    fn try_from(label: String) -> Result<Self, String> {
        let found = encoding_rs::Encoding::for_label(label.as_bytes());
        match found.filter(|found| found.is_ascii_compatible() && *found != encoding_rs::UTF_8) {
            Some(found) => Ok(Self(found)),
            None => Err(format!(
                "`{label}` is not a code page such as shift_jis, gbk, big5, euc-kr or windows-1251; \
                 Unicode needs no setting"
            )),
        }
    }
}

impl CodePage {
    /// Windows-1252. It maps all 256 bytes, so that any file survives being read in it.
    pub(crate) fn western() -> Self {
        Self(encoding_rs::WINDOWS_1252)
    }

    /// It can be read back with `try_from`.
    pub(crate) fn name(self) -> String {
        self.0.name().replace("windows", "Windows")
    }

    pub(crate) fn is_single_byte(self) -> bool {
        self.0.is_single_byte()
    }

    /// The bytes of `text`, or the first character that this code page cannot hold.
    pub(crate) fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let mut encoder = self.0.new_encoder();
        let most = encoder.max_buffer_length_from_utf8_without_replacement(text.len());
        let mut bytes = Vec::with_capacity(most.unwrap_or(text.len()));
        match encoder.encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true).0 {
            encoding_rs::EncoderResult::Unmappable(character) => Err(character),
            _ => Ok(bytes),
        }
    }

    /// The text of `bytes`, if encoding it gives them again.
    pub(crate) fn decode_exactly(self, bytes: &[u8]) -> Option<String> {
        let text = self.0.decode_without_bom_handling_and_without_replacement(bytes)?;
        (self.encode(&text).ok()? == bytes).then(|| text.into_owned())
    }
}

/// The text of `bytes`, which are not Unicode; its code page; and whether that is sure. No byte is ever lost.
pub(super) fn read(bytes: &[u8], named: Option<CodePage>) -> (String, CodePage, bool) {
    if let Some((text, page)) = named.and_then(|page| Some((page.decode_exactly(bytes)?, page))) {
        return (text, page, true);
    }
    let western = CodePage::western();
    let as_western = || western.0.decode_without_bom_handling(bytes).0.into_owned();
    let guess = detected(bytes);
    let Some(text) = guess.decode_exactly(bytes) else { return (as_western(), western, false) };
    let is_enough = text.chars().filter(|c| !c.is_ascii()).nth(ENOUGH_CHARACTERS - 1).is_some();
    if guess == western {
        let is_sure = looks_western(&text);
        return (text, western, is_sure && named.is_none());
    }
    // A few accents fit many code pages, and this is by far the commonest.
    if !is_enough && looks_western(&as_western()) {
        return (as_western(), western, false);
    }
    (text, guess, is_enough && named.is_none())
}

fn detected(bytes: &[u8]) -> CodePage {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or_default();
    let end = bytes.len().min(first + SAMPLE_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    CodePage(detector.guess(None, Utf8Detection::Deny))
}

/// Whether nearly all that is beyond ASCII is an accent within a Latin word, or a common sign. Other scripts, read
/// as Windows-1252, come in runs.
fn looks_western(text: &str) -> bool {
    let is_usual =
        |c: char| matches!(c, 'À'..='ÿ' | 'Œ' | 'œ') || "\u{A0}‘’“”„–—…•€£«»°§©®™¿¡·±²³µ¼½¾ºª´".contains(c);
    let (mut usual, mut odd) = (0, 0);
    for found in BEYOND_ASCII.find_iter(text) {
        let (run, before, after) = (found.as_str(), &text[..found.start()], &text[found.end()..]);
        let letters = run.chars().filter(|c| matches!(c, 'À'..='ÿ')).count();
        let is_in_word = before.ends_with(char::is_alphabetic) || after.starts_with(char::is_alphabetic);
        // Each is the first half of many characters in Shift_JIS.
        let is_half =
            run.ends_with(['•', '”']) && after.starts_with(|c: char| c >= '@' && !"|]_".contains(c));
        if letters <= 1 + usize::from(is_in_word) && !is_half && run.chars().all(is_usual) {
            usual += 1;
        } else {
            odd += 1;
        }
    }
    odd * 10 < usual
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(label: &str) -> CodePage {
        CodePage::try_from(label.to_owned()).unwrap()
    }

    #[test]
    fn tells_the_code_page_of_a_sentence() {
        for (label, text) in [
            ("shift_jis", "今日は池の掃除をして、ポンプのフィルターを交換した。"),
            ("euc-jp", "今日は池の掃除をして、ポンプのフィルターを交換した。"),
            ("gbk", "今天给花园浇了水，然后去看了池塘里的鱼。"),
            ("big5", "今天給花園澆了水，然後去看了池塘裡的魚。"),
            ("euc-kr", "오늘은 연못을 청소하고 펌프의 필터를 바꾸었다."),
            ("windows-1251", "Сегодня чистили пруд и меняли фильтр насоса."),
            ("windows-1252", "Lunch at the café – 3 €."),
        ] {
            assert_eq!(read(&page(label).encode(text).unwrap(), None), (text.into(), page(label), true));
        }
    }

    #[test]
    fn a_word_is_too_little_unless_the_page_is_named() {
        let bytes = page("shift_jis").encode("チーム").unwrap();
        assert!(!read(&bytes, None).2);
        assert_eq!(read(&bytes, Some(page("sjis"))), ("チーム".into(), page("shift_jis"), true));
        // Not all of a vault need be in the page that it names.
        assert!(!read(b"caf\xE9", Some(page("shift_jis"))).2);
    }

    #[test]
    fn unicode_is_no_code_page() {
        for label in ["utf-8", "utf-16", "iso-2022-jp", "klingon"] {
            assert!(CodePage::try_from(label.to_owned()).is_err(), "{label}");
        }
        assert_eq!(page(&CodePage::western().name()), CodePage::western());
    }
}
