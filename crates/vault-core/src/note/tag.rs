//! `#tags`.

use super::wikilink::covered;
use crate::base::text::fold::fold;
use crate::base::text::{Span, path};

fn is_tag_char(c: char) -> bool {
    match c {
        '_' | '-' | '/' => true,
        // Joins the parts of an emoji, or of a Persian word.
        '\u{200C}' | '\u{200D}' => true,
        '\u{2000}'..='\u{206F}' | '\u{2E00}'..='\u{2E7F}' => false,
        _ => c.is_ascii_alphanumeric() || !(c.is_ascii() || c.is_whitespace()),
    }
}

/// Whether Obsidian accepts `name`, given without its `#`, as a tag.
pub(crate) fn is_valid(name: &str) -> bool {
    name.chars().all(is_tag_char) && !name.chars().all(|c| c.is_ascii_digit())
}

/// The tag that a value of the `tags` property stands for.
pub(crate) fn from_property(value: &str) -> Option<&str> {
    Some(value.strip_prefix('#').unwrap_or(value)).filter(|name| is_valid(name))
}

/// Whether `tag` is `wanted`, or is nested in it. `wanted` may have its `#`.
pub(crate) fn is_within(tag: &str, wanted: &str) -> bool {
    path::is_within(&fold(tag), &fold(wanted.trim().trim_start_matches('#').trim_end_matches('/')))
}

/// The name of each tag from `start` on that lies in none of the `excluded` sets of spans, or opens one of the
/// `labels` of links.
pub(super) fn find(text: &str, start: usize, excluded: [&[Span]; 2], labels: &[usize]) -> Vec<Span> {
    let mut tags = Vec::<Span>::new();
    for hash in memchr::memchr_iter(b'#', &text.as_bytes()[start..]).map(|at| start + at) {
        let opens_label = labels.binary_search(&hash).is_ok();
        let may_start = hash == start
            || opens_label
            || text[..hash].ends_with(char::is_whitespace)
            || text[..hash].ends_with(r"\[")
            || tags.last().is_some_and(|last| last.end == hash);
        if !may_start {
            continue;
        }
        let rest = &text[hash + 1..];
        let name = &rest[..rest.find(|c| !is_tag_char(c)).unwrap_or(rest.len())];
        if is_valid(name) && (opens_label || !excluded.iter().any(|spans| covered(spans, hash))) {
            tags.push(hash + 1..hash + 1 + name.len());
        }
    }
    tags
}
