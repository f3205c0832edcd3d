//! The functions: which there are, and the calls that are not of one type.

mod list;
mod scalar;
mod text;

use std::hash::{BuildHasher, Hash};

pub(super) use list::identity;

use super::evaluate::{Evaluated, Row};
use super::files::{entry, link_to};
use super::syntax::Expr;
use super::time::{Duration, Moment};
use super::value::{Link, Value};
use crate::base::text::fold::fold;
use crate::base::text::{fuzzy, path, phrase};
use crate::vault::Note;

const MANY: usize = usize::MAX;
const LONGEST_FORMAT: usize = 200;

/// A name, and the fewest and the most arguments.
type Signature = (&'static str, usize, usize);

#[rustfmt::skip]
const FUNCTIONS: [Signature; 16] = [
    ("date", 1, 1), ("duration", 1, 1), ("escapeHTML", 1, 1), ("file", 1, 1), ("html", 1, 1), ("icon", 1, 1),
    ("if", 2, 3), ("image", 1, 1), ("link", 1, 2), ("list", 1, 1), ("max", 1, MANY), ("min", 1, MANY), ("now", 0, 0),
    ("number", 1, 1), ("random", 0, 0), ("today", 0, 0),
];

/// Those of Obsidian's first betas that can still be evaluated, each with what it is now written as.
pub(super) const FORMER: [(&str, &str); 2] = [("not", "!x"), ("empty", "x.isEmpty()")];

#[rustfmt::skip]
const METHODS: [Signature; 51] = [
    ("abs", 0, 0), ("asFile", 0, 0), ("asLink", 0, 1), ("ceil", 0, 0), ("contains", 1, 1), ("containsAll", 1, MANY),
    ("containsAny", 1, MANY), ("date", 0, 0), ("earliest", 0, 0), ("endsWith", 1, 1), ("filter", 1, 1), ("flat", 0, 0),
    ("floor", 0, 0), ("format", 1, 1), ("hasLink", 1, 1), ("hasProperty", 1, 1), ("hasTag", 1, MANY), ("inFolder", 1, 1),
    ("isEmpty", 0, 0), ("isTruthy", 0, 0), ("isType", 1, 1), ("join", 0, 1), ("keys", 0, 0), ("latest", 0, 0),
    ("linksTo", 1, 1), ("lower", 0, 0), ("map", 1, 1), ("matches", 1, 1), ("max", 0, 0), ("mean", 0, 0),
    ("median", 0, 0), ("min", 0, 0), ("reduce", 1, 2), ("relative", 0, 0), ("repeat", 1, 1), ("replace", 2, 2),
    ("reverse", 0, 0), ("round", 0, 1), ("slice", 1, 2), ("sort", 0, 0), ("split", 1, 2), ("startsWith", 1, 1),
    ("stddev", 0, 0), ("sum", 0, 0), ("time", 0, 0), ("title", 0, 0), ("toFixed", 0, 1), ("toString", 0, 0),
    ("trim", 0, 0), ("unique", 0, 0), ("values", 0, 0),
];

/// What is wrong with a call, whatever the values.
pub(super) fn misuse(name: &str, is_method: bool, given: usize) -> Option<String> {
    let table = |is_method: bool| if is_method { &METHODS[..] } else { &FUNCTIONS[..] };
    let known = || table(is_method).iter();
    let Some((_, fewest, most)) = known().find(|(own, ..)| *own == name) else {
        let hint = match fuzzy::closest(name, known().map(|(own, ..)| *own)) {
            _ if table(!is_method).iter().any(|(own, ..)| *own == name) => {
                Some(if is_method { format!("{name}(x)") } else { format!("x.{name}()") })
            }
            closest => {
                closest.or_else(|| Some(FORMER.iter().find(|(own, _)| *own == name)?.1)).map(str::to_owned)
            }
        };
        let hint = hint.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
        return Some(format!("there is no function `{name}`{hint}"));
    };
    let (bound, count) = if given < *fewest { ("least", *fewest) } else { ("most", *most) };
    (!(*fewest..=*most).contains(&given))
        .then(|| format!("`{name}` takes at {bound} {}", phrase::count(count, "argument")))
}

fn unfit<T>(name: &str, wanted: &str, given: &Value<'_>) -> Result<T, String> {
    Err(format!("`{name}` takes {wanted}, not a {}", given.type_name()))
}

/// The argument at `place`, if it is given.
fn number_at(name: &str, arguments: &[Value<'_>], place: usize) -> Result<Option<f64>, String> {
    match arguments.get(place) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::Number(number)) => Ok(Some(*number)),
        Some(other) => unfit(name, "a number", other),
    }
}

/// What `slice(start, end)` takes of `length` items. A negative place counts from the end.
fn sliced(arguments: &[Value<'_>], length: usize) -> Result<std::ops::Range<usize>, String> {
    let place = |at: f64| (if at < 0.0 { at.trunc() + length as f64 } else { at } as usize).min(length);
    let start = number_at("slice", arguments, 0)?.map_or(0, place);
    Ok(start..number_at("slice", arguments, 1)?.map_or(length, place).max(start))
}

/// Whether `tag` is `wanted`, or nested under it.
fn is_tag_within(tag: &str, wanted: &str) -> bool {
    let wanted = wanted.trim_start_matches('#').trim_end_matches('/');
    !wanted.is_empty() && path::is_within(&fold(tag.trim_start_matches('#')), &fold(wanted))
}

impl<'v> Row<'_, 'v> {
    pub(super) fn function(&mut self, name: &str, arguments: &[Expr]) -> Evaluated<'v> {
        let is_former = arguments.len() == 1 && FORMER.iter().any(|(own, _)| *own == name);
        if let Some(cause) = (!is_former).then(|| misuse(name, false, arguments.len())).flatten() {
            return Err(cause);
        }
        if let ("if", [test, branches @ ..]) = (name, arguments) {
            let branch = branches.get(usize::from(!self.evaluate(test)?.is_truthy()));
            return branch.map_or(Ok(Value::Null), |branch| self.evaluate(branch));
        }
        let arguments = self.evaluate_all(arguments)?;
        self.apply(name, arguments)
    }

    fn apply(&mut self, name: &str, mut arguments: Vec<Value<'v>>) -> Evaluated<'v> {
        if let "min" | "max" = name {
            let all = arguments.into_iter().flat_map(Value::into_items).collect();
            return self.list_method(all, name, &[]).unwrap_or(Ok(Value::Null));
        }
        let now = Moment { at: self.context.vault.now().clone(), has_time: true };
        let second = if arguments.len() > 1 { arguments.pop() } else { None };
        Ok(match (name, arguments.pop().unwrap_or_default()) {
            ("now", _) => Value::Date(now),
            ("today", _) => Value::Date(now.day()),
            ("random", _) => Value::Number(random((self.file.path(), now.at.timestamp(), self.work))),
            ("list", value) => Value::List(value.into_items()),
            ("not", value) => Value::Bool(!value.is_truthy()),
            ("empty", value) => Value::Bool(value.is_empty()),
            (_, Value::Null) => Value::Null,
            ("date", date @ Value::Date(_)) | ("duration", date @ Value::Duration(_)) => date,
            ("date", value) => {
                let text = value.as_text().map_or_else(|| value.text(), Into::into);
                let date = Moment::parse(text.trim(), now.at.time_zone());
                Value::Date(
                    date.ok_or_else(|| format!("`{text:.40}` is not a date such as `2031-03-09 07:15:00`"))?,
                )
            }
            ("duration", value) => Value::Duration(
                Duration::parse(&value.text())
                    .ok_or_else(|| format!("`{:.40}` is not a duration such as `2 days`", value.text()))?,
            ),
            ("number", value) => Value::Number(scalar::number_of(&value)?),
            ("escapeHTML", value) => Value::Text(text::escaped_html(&value.text())),
            ("file", value) => self.as_link(self.file, &value).file.map_or(Value::Null, Value::File),
            ("link", value) => {
                let link = self.as_link(self.file, &value);
                let display = second.filter(|shown| !shown.is_empty()).map(|shown| shown.text().into());
                Value::Link(Box::new(Link { display: display.or(link.display), ..link }))
            }
            ("image", image @ Value::Drawn("Image", _)) => image,
            ("image", value) => Value::Drawn("Image", self.as_link(self.file, &value).target),
            ("icon", value) => Value::Drawn("Icon", value.text().into()),
            (_, value) => Value::Drawn("HTML", value.text().into()),
        })
    }

    pub(super) fn method(&mut self, receiver: &Expr, name: &str, arguments: &[Expr]) -> Evaluated<'v> {
        if let Some(cause) = misuse(name, true, arguments.len()) {
            return Err(cause);
        }
        match (self.evaluate(receiver)?, name, arguments) {
            (Value::List(items), "filter" | "map" | "reduce", [body, start @ ..]) => {
                self.each(items, name, body, start)
            }
            (Value::Null, "filter" | "map" | "reduce", _) => Ok(Value::Null),
            (receiver, ..) => {
                self.evaluate_all(arguments).and_then(|arguments| self.call(receiver, name, &arguments))
            }
        }
    }

    pub(super) fn call(&mut self, receiver: Value<'v>, name: &str, arguments: &[Value<'v>]) -> Evaluated<'v> {
        let (kind, first) = (receiver.type_name(), arguments.first().unwrap_or(&Value::Null));
        let value = match (name, receiver) {
            ("isEmpty", value) => Some(Ok(Value::Bool(value.is_empty()))),
            ("isTruthy", value) => Some(Ok(Value::Bool(value.is_truthy()))),
            ("isType", value) => {
                let wanted = first.text().to_lowercase();
                let is_string = wanted == "string" && value.as_text().is_some();
                Some(Ok(Value::Bool(is_string || wanted == "any" || kind.eq_ignore_ascii_case(&wanted))))
            }
            (_, Value::Null) => Some(Ok(Value::Null)),
            ("toString", value) => Some(Ok(Value::Text(value.text().into()))),
            ("asFile", Value::Link(link)) => Some(Ok(link.file.map_or(Value::Null, Value::File))),
            ("linksTo", Value::Link(link)) => {
                Some(Ok(Value::Bool(link.file.is_some_and(|file| self.has_link(file, first)))))
            }
            ("matches", Value::Regex(regex)) => Some(self.matches(&regex, first)),
            ("keys", Value::Object(entries)) => {
                Some(Ok(Value::List(entries.into_iter().map(|(key, _)| Value::Text(key)).collect())))
            }
            ("values", Value::Object(entries)) => {
                Some(Ok(Value::List(entries.into_iter().map(|(_, value)| value).collect())))
            }
            (_, Value::File(file)) => self.file_method(file, name, arguments).map(Ok),
            (_, Value::List(items)) => self.list_method(items, name, arguments),
            (_, Value::Number(number)) => scalar::number_method(number, name, arguments),
            ("format", Value::Date(_)) if first.text().len() > LONGEST_FORMAT => {
                Some(Err(format!("a date's format may have {LONGEST_FORMAT} bytes")))
            }
            (_, Value::Date(date)) => {
                scalar::date_method(&date, name, first, self.context.vault.now()).map(Ok)
            }
            (_, other) => {
                other.as_text().and_then(|text| self.text_method(text, name, arguments).transpose())
            }
        };
        value.unwrap_or_else(|| Err(format!("a {kind} has no function `{name}`")))
    }

    fn file_method(&self, file: Note<'v>, name: &str, arguments: &[Value<'v>]) -> Option<Value<'v>> {
        let first = arguments.first().unwrap_or(&Value::Null);
        Some(Value::Bool(match name {
            "asLink" => return Some(link_to(file, (!first.is_empty()).then(|| first.text().into()))),
            "hasLink" | "hasProperty" | "inFolder" if matches!(first, Value::Null) => false,
            "hasLink" => self.has_link(file, first),
            "hasProperty" => entry(file, &first.text()).is_some(),
            "inFolder" => path::below(file.path(), first.text().trim_matches('/')).is_some(),
            "hasTag" => {
                let (tags, wanted) = (self.tags(file), arguments.iter().cloned().flat_map(Value::into_items));
                wanted.into_iter().any(|wanted| tags.iter().any(|tag| is_tag_within(tag, &wanted.text())))
            }
            _ => return None,
        }))
    }
}

/// Evenly spread below 1. It comes from the present moment, so that a run can be repeated.
fn random(seed: impl Hash) -> f64 {
    let bits = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new().hash_one(seed);
    (bits >> 11) as f64 / (1u64 << 53) as f64
}
