//! Regular expressions that users write, in the syntax of Python's `re` or of JavaScript.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Span;

/// Backtracking steps before a search is given up. Only look-arounds and back-references backtrack.
const BACKTRACK_LIMIT: usize = 2_000_000;

/// A compiled pattern that cannot hang a run.
#[derive(Debug, Clone)]
pub(crate) struct Pattern {
    source: String,
    regex: Arc<fancy_regex::Regex>,
}

/// The pattern needed more backtracking than is allowed.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct GaveUp;

/// Where a match stands, and then each of its groups that took part.
pub(crate) type Groups = Vec<Option<Span>>;

impl Pattern {
    pub(crate) fn new(source: &str) -> Result<Self, String> {
        Self::built(
            source,
            fancy_regex::RegexBuilder::new(&from_python(source)).backtrack_limit(BACKTRACK_LIMIT),
        )
    }

    /// What JavaScript writes as `/source/flags`. It runs on each row of a table, so its limits are tighter.
    pub(crate) fn of_javascript(source: &str, flags: &str) -> Result<Self, String> {
        if let Some(flag) = flags.chars().find(|flag| !"dgimsuvy".contains(*flag)) {
            return Err(format!("`{flag}` is not a flag of a regular expression"));
        }
        let modes: String =
            "ims".chars().filter(|mode| flags.contains(*mode)).map(|mode| format!("(?{mode})")).collect();
        let mut builder = fancy_regex::RegexBuilder::new(&(modes + &from_python(&from_javascript(source))));
        Self::built(source, builder.backtrack_limit(BACKTRACK_LIMIT / 20).delegate_size_limit(1 << 20))
    }

    fn built(source: &str, builder: &fancy_regex::RegexBuilder) -> Result<Self, String> {
        let regex = builder.build().map_err(|error| format!("`{source}` is not a valid pattern: {error}"))?;
        Ok(Self { source: source.to_owned(), regex: Arc::new(regex) })
    }

    pub(crate) fn is_match(&self, text: &str) -> Result<bool, GaveUp> {
        self.regex.is_match(text).map_err(|_| GaveUp)
    }

    pub(crate) fn groups<'p>(&'p self, text: &'p str) -> impl Iterator<Item = Result<Groups, GaveUp>> + 'p {
        let matches = self.regex.captures_iter(text);
        matches
            .map(|groups| Ok(groups.map_err(|_| GaveUp)?.iter().map(|group| Some(group?.range())).collect()))
    }

    /// Every non-empty match.
    pub(crate) fn find_all(&self, text: &str) -> Result<Vec<Span>, GaveUp> {
        let spans =
            self.regex.find_iter(text).map(|found| found.map(|found| found.range()).map_err(|_| GaveUp));
        spans.filter(|span| !matches!(span, Ok(span) if span.is_empty())).collect()
    }
}

/// JavaScript's classes hold only ASCII, and `[^]` is any character.
fn from_javascript(source: &str) -> String {
    let (mut out, mut is_in_class, source) = (String::new(), false, source.replace("[^]", r"[\s\S]"));
    let mut chars = source.chars();
    while let Some(c) = chars.next() {
        match (c, (c == '\\').then(|| chars.next()).flatten(), is_in_class) {
            (_, Some('d'), true) => out.push_str("0-9"),
            (_, Some('w'), true) => out.push_str("0-9A-Za-z_"),
            (_, Some('d'), _) => out.push_str("[0-9]"),
            (_, Some('w'), _) => out.push_str("[0-9A-Za-z_]"),
            (_, Some('D'), false) => out.push_str("[^0-9]"),
            (_, Some('W'), false) => out.push_str("[^0-9A-Za-z_]"),
            (_, Some('/'), _) => out.push('/'),
            (_, Some(escaped), _) => out.extend([c, escaped]),
            _ => {
                is_in_class = c == '[' || (is_in_class && c != ']');
                out.push(c);
            }
        }
    }
    out
}

/// Rewrites what Python spells differently, or takes literally where Rust does not.
fn from_python(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    let mut class_start = None;
    let mut chars = source.char_indices().peekable();
    while let Some((at, c)) = chars.next() {
        match (c, class_start) {
            ('\\', _) => match chars.next().map(|(_, escaped)| escaped) {
                Some('Z') => out.push_str(r"\z"),
                Some(literal @ ('<' | '>')) => out.push(literal),
                escaped => out.extend(std::iter::once('\\').chain(escaped)),
            },
            ('[', None) => {
                class_start = Some(at + 1 + usize::from(source[at + 1..].starts_with('^')));
                out.push(c);
            }
            (']', Some(start)) if at > start => {
                class_start = None;
                out.push(c);
            }
            ('[' | ']' | '&' | '~', Some(_)) => out.extend(['\\', c]),
            ('{', None) if matches!(chars.peek(), Some((_, ','))) => out.push_str("{0"),
            _ => out.push(c),
        }
    }
    out
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.source)
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl Serialize for Pattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.source)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(pattern: &str, text: &str) -> Vec<String> {
        Pattern::new(pattern)
            .unwrap()
            .find_all(text)
            .unwrap()
            .into_iter()
            .map(|span| text[span].into())
            .collect()
    }

    #[test]
    fn reads_python_syntax() {
        assert_eq!(matches(r"(?i)(?<!x)key(?=\d)", "xkey1 KEY2"), ["KEY"]);
        assert_eq!(matches(r"[[\]]a{,2}\Z", "]aa"), ["]aa"]);
        assert_eq!(matches(r"\<(?P<q>b)(?P=q)\>", "<bb>"), ["<bb>"]);
    }

    #[test]
    fn gives_up_instead_of_hanging() {
        let pattern = Pattern::new(r"(a*)*(?=b)\1c").unwrap();
        assert_eq!(pattern.find_all(&format!("{}bc!", "a".repeat(60)).replace("bc", "b!c")), Err(GaveUp));
    }
}
