//! The functions of strings and regular expressions.

use super::{number_at, sliced};
use crate::base::text::Span;
use crate::base::text::fold::fold;
use crate::base::text::pattern::Groups;
use crate::bases::evaluate::{Evaluated, Row};
use crate::bases::syntax::Regex;
use crate::bases::value::Value;

/// What a search by a regular expression costs, besides its text.
const SEARCH_WORK: usize = 200;
const GAVE_UP: &str = "the regular expression is too slow on this text";

pub(super) fn escaped_html(text: &str) -> String {
    let references = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    references.iter().fold(text.into(), |text, (sign, reference)| text.replace(*sign, reference))
}

fn titled(text: &str) -> String {
    let (mut titled, mut starts_word) = (String::new(), true);
    for c in text.chars() {
        if starts_word {
            titled.extend(c.to_uppercase())
        } else {
            titled.extend(c.to_lowercase())
        }
        starts_word = c.is_whitespace();
    }
    titled
}

impl<'v> Row<'_, 'v> {
    /// `None` if a string has no such function.
    pub(super) fn text_method(
        &mut self,
        text: &str,
        name: &str,
        arguments: &[Value<'v>],
    ) -> Result<Option<Value<'v>>, String> {
        let first = arguments.first().unwrap_or(&Value::Null);
        let plain = |value: &Value<'v>| match value {
            Value::Null => None,
            value => Some(value.as_text().map_or_else(|| value.text().into(), str::to_owned)),
        };
        let holds = |holds: bool| Ok(Some(Value::Bool(holds)));
        Ok(Some(Value::Text(match name {
            "contains" | "containsAll" | "containsAny" => {
                let parts: Vec<_> = arguments.iter().cloned().flat_map(Value::into_items).collect();
                self.spend(parts.len().saturating_mul(text.len() / 32))?;
                let text = fold(text);
                let has = |part: &Value<'v>| plain(part).is_some_and(|part| text.contains(&*fold(&part)));
                return holds(match name {
                    "containsAll" => !parts.is_empty() && parts.iter().all(has),
                    _ => parts.iter().any(has),
                });
            }
            "startsWith" => return holds(plain(first).is_some_and(|start| text.starts_with(&start))),
            "endsWith" => return holds(plain(first).is_some_and(|end| text.ends_with(&end))),
            "split" => return self.split(text, first, number_at(name, arguments, 1)?).map(Some),
            "lower" => text.to_lowercase(),
            "title" => titled(text),
            "trim" => text.trim().into(),
            "reverse" => text.chars().rev().collect(),
            "slice" => {
                let units: Vec<_> = text.encode_utf16().collect();
                String::from_utf16_lossy(&units[sliced(arguments, units.len())?])
            }
            "repeat" => {
                let count = number_at(name, arguments, 0)?.unwrap_or_default() as usize;
                self.spend(count.saturating_mul(text.len()) / 8)?;
                text.repeat(count)
            }
            "replace" => self.replace(text, first, &arguments.get(1).and_then(plain).unwrap_or_default())?,
            _ => return Ok(None),
        })))
    }

    pub(super) fn matches(&mut self, regex: &Regex, value: &Value<'v>) -> Evaluated<'v> {
        let text = value.as_text().map_or_else(|| value.text(), Into::into);
        Ok(Value::Bool(!self.search(&text, &Value::Regex(Box::new(regex.clone())), 1)?.is_empty()))
    }

    /// The first `most` places of a text or a regular expression, each with its groups.
    fn search(&mut self, text: &str, pattern: &Value<'v>, most: usize) -> Result<Vec<Groups>, String> {
        let Value::Regex(regex) = pattern else {
            self.spend(text.len())?;
            let part = pattern.text();
            return Ok(text
                .match_indices(&*part)
                .map(|(at, part)| vec![Some(at..at + part.len())])
                .collect());
        };
        let mut all = Vec::new();
        self.spend(SEARCH_WORK + text.len())?;
        for groups in regex.pattern.groups(text).take(most) {
            let groups = groups.map_err(|_| GAVE_UP)?;
            self.spend(groups.len() + text.len() / 256)?;
            all.push(groups);
        }
        Ok(all)
    }

    fn replace(&mut self, text: &str, pattern: &Value<'v>, with: &str) -> Result<String, String> {
        let most = if matches!(pattern, Value::Regex(regex) if !regex.is_global) { 1 } else { usize::MAX };
        let (mut replaced, mut at) = (String::new(), 0);
        for groups in self.search(text, pattern, most)? {
            let Some(Some(whole)) = groups.first() else { continue };
            replaced += text.get(at..whole.start).unwrap_or_default();
            at = whole.end;
            let mut rest = with;
            self.spend(with.len() / 8)?;
            while let Some((before, after)) =
                rest.split_once('$').filter(|_| matches!(pattern, Value::Regex(_)))
            {
                let (part, length) = reference(after, text, &groups);
                self.spend(1 + part.len() / 8)?;
                replaced.extend([before, part]);
                rest = &after[length..];
            }
            replaced += rest;
        }
        Ok(replaced + &text[at..])
    }

    fn split(&mut self, text: &str, separator: &Value<'v>, most: Option<f64>) -> Evaluated<'v> {
        let (mut parts, mut at) = (Vec::new(), 0);
        let part = |span: Span| Value::Text(text.get(span).unwrap_or_default().into());
        for groups in self.search(text, separator, usize::MAX)? {
            let Some(Some(whole)) = groups.first() else { continue };
            // An empty separator cuts between characters, and not at either end.
            if !(whole.is_empty() && (whole.start == at || whole.start == text.len())) {
                parts.push(part(at..whole.start));
                parts.extend(groups[1..].iter().map(|group| group.clone().map_or(Value::Null, part)));
                at = whole.end;
            }
        }
        parts.push(part(at..text.len()));
        parts.truncate(most.filter(|most| *most >= 0.0).map_or(usize::MAX, |most| most as usize));
        Ok(Value::List(parts))
    }
}

/// What the `$` before `after` stands for, and how much of `after` belongs to it.
fn reference<'t>(after: &str, text: &'t str, groups: &Groups) -> (&'t str, usize) {
    let group =
        |number: usize| Some(groups.get(number)?.clone().and_then(|span| text.get(span)).unwrap_or_default());
    let numbered = |length: usize| {
        let digits = after.get(..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
        Some((group(digits.parse().ok().filter(|number| *number > 0)?)?, length))
    };
    match after.as_bytes().first() {
        Some(b'$') => ("$", 1),
        Some(b'&') => (group(0).unwrap_or_default(), 1),
        _ => numbered(2).or_else(|| numbered(1)).unwrap_or(("$", 0)),
    }
}
