//! Templates for new notes.

use crate::text::{placeholders, slice};

/// `text` with each `{{name}}` that `value_of` knows filled in. What is filled in is not read again.
pub(super) fn filled(text: &str, value_of: impl Fn(&str) -> Option<String>) -> String {
    let (mut result, mut at) = (String::new(), 0);
    for span in placeholders(text) {
        let name = slice(text, &span).strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}"));
        if let Some(value) = name.and_then(|name| value_of(name.trim())) {
            result.extend([slice(text, &(at..span.start)), &value]);
            at = span.end;
        }
    }
    result + slice(text, &(at..text.len()))
}
