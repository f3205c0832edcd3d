//! The string literals of a JavaScript or JSON file, each with the keys that lead to it. Nothing is run.

use crate::base::text::Span;

/// A string without escapes or interpolation.
#[derive(Debug, Clone)]
pub(crate) struct Literal<'t> {
    pub(crate) text: &'t str,
    /// Without the quotes.
    pub(crate) span: Span,
    /// The latest key in the innermost object.
    pub(crate) key: &'t str,
    /// Whether it stands in a list, not straight after its key.
    pub(crate) is_item: bool,
    /// Where that object opens, which tells it from others.
    pub(crate) object: usize,
    /// What names that object: its own key, or the string before it in a list, as in `['plugin', {…}]`.
    pub(crate) owner: &'t str,
}

#[derive(Clone, Copy, Default)]
struct Scope<'t> {
    key: &'t str,
    owner: &'t str,
    object: usize,
    is_list: bool,
    last_item: &'t str,
}

pub(crate) fn literals(text: &str) -> Vec<Literal<'_>> {
    let (mut found, mut outer, mut scope) = (Vec::new(), Vec::new(), Scope::default());
    let mut at = 0;
    while let Some(first) = text.get(at..).and_then(|rest| rest.chars().next()) {
        let rest = &text[at..];
        let length = token_length(rest, first);
        let is_key = rest[length..].trim_start_matches([' ', '\t']).starts_with(':');
        match first {
            '"' | '\'' | '`' if length > 1 => {
                let (span, Scope { key, object, owner, .. }) = (at + 1..at + length - 1, scope);
                let inner = &text[span.clone()];
                if is_key {
                    scope.key = inner;
                } else if !inner.contains('\\') && !inner.contains("${") {
                    scope.last_item = inner;
                    found.push(Literal { text: inner, span, key, is_item: scope.is_list, object, owner });
                }
            }
            '{' => {
                outer.push(scope);
                let owner = if scope.is_list { scope.last_item } else { scope.key };
                scope = Scope { owner, object: at, ..Scope::default() };
            }
            '[' => {
                outer.push(scope);
                scope = Scope { is_list: true, last_item: "", ..scope };
            }
            '}' | ']' => scope = outer.pop().unwrap_or_default(),
            _ if is_key && first.is_alphabetic() => scope.key = &rest[..length],
            _ => {}
        }
        at += length;
    }
    found
}

/// The length of the comment, string, word or other character that `rest` starts with.
fn token_length(rest: &str, first: char) -> usize {
    match first {
        '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
        '/' if rest.starts_with("/*") => rest.find("*/").map_or(rest.len(), |end| end + 2),
        '"' | '\'' | '`' => {
            let mut chars = rest.char_indices().skip(1);
            while let Some((at, c)) = chars.next() {
                match c {
                    '\\' => drop(chars.next()),
                    '\n' if first != '`' => break,
                    _ if c == first => return at + 1,
                    _ => {}
                }
            }
            1
        }
        _ if first.is_alphabetic() => {
            rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len())
        }
        _ => first.len_utf8(),
    }
}
