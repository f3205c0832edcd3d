//! Text that knows nothing of notes: encodings, positions, paths, dates, words and likeness.

pub(crate) mod code_page;
pub(crate) mod date;
pub(crate) mod encoding;
pub(crate) mod fixed_regex;
pub(crate) mod fold;
pub(crate) mod fuzzy;
pub(crate) mod globs;
mod identifiers;
mod irregular;
pub(crate) mod lines;
pub(crate) mod moment;
pub(crate) mod name;
pub(crate) mod path;
pub(crate) mod pattern;
pub(crate) mod phrase;
pub(crate) mod words;

/// A range of bytes in decoded text.
pub(crate) type Span = std::ops::Range<usize>;

/// The text at `span`, or nothing if the span does not fit.
pub(crate) fn slice<'t>(text: &'t str, span: &Span) -> &'t str {
    text.get(span.clone()).unwrap_or_default()
}

/// `span` without the blanks at its ends.
pub(crate) fn trim_span(text: &str, span: Span) -> Span {
    let whole = slice(text, &span);
    let start = span.start + whole.len() - whole.trim_start().len();
    start..start + whole.trim().len()
}

/// `spans` in order, with those that overlap joined.
pub(crate) fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable_by_key(|span| span.start);
    spans.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    spans.shrink_to_fit();
    spans
}

/// `text` on one line, with single blanks.
pub(crate) fn collapse_whitespace(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a template engine is meant to fill in part of `text`.
pub(crate) fn has_placeholder(text: &str) -> bool {
    memchr::memchr2(b'{', b'<', text.as_bytes()).is_some() && placeholders(text).next().is_some()
}

/// Each `{{ }}`, `{% %}`, `<% %>` and `${ }` in `text`.
pub(crate) fn placeholders(text: &str) -> impl Iterator<Item = Span> + '_ {
    let mut marks = vec![("{{", "}}"), ("{%", "%}"), ("<%", "%>"), ("${", "}")];
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text.get(at..)?.find(['{', '<', '$'])?;
            at = start + 1;
            let Some(mark) = marks.iter().position(|(open, _)| text[start..].starts_with(open)) else {
                continue;
            };
            let close = marks[mark].1;
            if let Some(length) = text[start + 2..].find(close) {
                at = start + 2 + length + close.len();
                return Some(start..at);
            }
            // It will not close later either, and searching again would take quadratic time.
            marks.remove(mark);
        }
    })
}

/// The SHA-256 of `bytes`, in hexadecimal.
pub(crate) fn sha256(bytes: &[u8]) -> String {
    use sha2::Digest;
    hex(&sha2::Sha256::digest(bytes))
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|n| char::from_digit(n.into(), 16))
        .collect()
}

/// Reads a list, where one item may also be written without brackets.
pub(crate) fn one_or_many<'de, D, T>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: serde::Deserializer<'de>,
    T: serde::de::DeserializeOwned,
{
    let items = match serde::Deserialize::deserialize(deserializer)? {
        serde_json::Value::Array(items) => items,
        serde_json::Value::Null => Vec::new(),
        item => vec![item],
    };
    items.into_iter().map(|item| T::deserialize(item).map_err(serde::de::Error::custom)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_placeholders() {
        let text = "a {{date}} <% tp.x %> {not} ${v} {{ open";
        let found: Vec<_> = placeholders(text).map(|span| &text[span]).collect();
        assert_eq!(found, ["{{date}}", "<% tp.x %>", "${v}"]);
    }
}
