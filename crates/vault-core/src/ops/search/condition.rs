//! One test of a field, such as `status=open` or `created>=2031-03`.

use std::cmp::Ordering;

use jiff::civil::{Date, DateTime};
use serde_json::Value;

use super::field::{Field, moment, number, plain, scalars};
use crate::base::text::date::parse_date;
use crate::base::text::fold::searchable;
use crate::base::yaml;
use crate::note::{Document, LinkForm, wikilink};
use crate::vault::{FileId, Note};
use crate::{ErrorKind, Result, Vault};

#[derive(Debug)]
pub(super) struct Condition {
    pub(super) field: Field,
    test: Test,
    negated: bool,
}

#[derive(Debug)]
enum Test {
    Exists,
    /// The same text, number or day.
    Equals(String, Option<Bound>),
    /// The same, or a link to the note that this `[[link]]` reaches, however it is spelled.
    Names(String, FileId),
    Contains(String),
    /// One value must stand to each bound in one of the given ways.
    Within(Vec<(Bound, [Ordering; 2])>),
}

/// What a value is compared with. `2031` is both a number and a year.
#[derive(Debug)]
struct Bound {
    number: Option<f64>,
    /// The first and last moment.
    period: Option<(DateTime, DateTime)>,
}

const AT_LEAST: [Ordering; 2] = [Ordering::Greater, Ordering::Equal];
const AT_MOST: [Ordering; 2] = [Ordering::Less, Ordering::Equal];

impl Condition {
    pub(super) fn parse(written: &str, vault: &Vault) -> Result<Self> {
        let today = vault.today();
        let refuse = |cause: String| {
            ErrorKind::InvalidArgument.because(format!("in the condition `{written}`, {cause}"))
        };
        let (key, rest) = written.split_at(written.find(['=', '~', '<', '>']).unwrap_or(written.len()));
        let operator = ["<=", ">=", "==", "=", "~", "<", ">"]
            .into_iter()
            .find(|sign| rest.starts_with(sign))
            .unwrap_or("");
        let value = rest.strip_prefix(operator).unwrap_or(rest).trim();
        let bare = key.trim().strip_prefix('!').or_else(|| key.trim().strip_suffix('!'));
        let compared = |ways| match Bound::parse(value, today) {
            Some(bound) => Ok(Test::Within(vec![(bound, ways)])),
            None => Err(refuse(format!(
                "`{value}` is not a number, or a date such as 2031-03-09, 2031-03, today or -30d"
            ))),
        };
        let test = match operator {
            "" => Test::Exists,
            _ if value.is_empty() => {
                return Err(refuse(format!(
                    "a value is missing; `!{}` finds notes without one",
                    bare.unwrap_or(key).trim()
                )));
            }
            "~" => Test::Contains(searchable(value).into_owned()),
            "<" => compared([Ordering::Less; 2])?,
            ">" => compared([Ordering::Greater; 2])?,
            "<=" => compared(AT_MOST)?,
            ">=" => compared(AT_LEAST)?,
            _ => match value
                .split_once("..")
                .map(|(from, to)| (Bound::parse(from, today), Bound::parse(to, today)))
            {
                Some((Some(from), Some(to))) => Test::Within(vec![(from, AT_LEAST), (to, AT_MOST)]),
                _ => match wikilink::inner(value).and_then(|_| vault.find_file(value).ok()) {
                    Some(file) => Test::Names(plain(value), file.id()),
                    None => Test::Equals(plain(value), Bound::parse(value, today)),
                },
            },
        };
        let field = Field::parse(bare.unwrap_or(key)).map_err(|error| refuse(error.to_string()))?;
        Ok(Self { field, test, negated: bare.is_some() })
    }

    /// A list passes if any of its items does.
    pub(super) fn holds(&self, note: Note<'_>) -> bool {
        let value = self.field.of(note);
        let passes = match &self.test {
            Test::Exists => yaml::items(&value).any(|item| !yaml::is_blank(item)),
            Test::Contains(part) => scalars(&value).any(|text| searchable(&text).contains(part)),
            Test::Equals(wanted, bound) => {
                // The version "1.10" is not 1.1.
                let is_numeric = yaml::items(&value).any(Value::is_number);
                let is_level = |text: &str| {
                    (is_numeric || number(text).is_none())
                        && bound.as_ref().and_then(|bound| bound.place(text)) == Some(Ordering::Equal)
                };
                scalars(&value).any(|text| plain(&text) == *wanted || is_level(&text))
            }
            Test::Names(wanted, file) => scalars(&value).any(|text| match linked_file(note, &text) {
                Some(linked) => linked == *file,
                None => plain(&text) == *wanted,
            }),
            Test::Within(bounds) => scalars(&value).any(|text| {
                bounds.iter().all(|(bound, ways)| bound.place(&text).is_some_and(|way| ways.contains(&way)))
            }),
        };
        passes != self.negated
    }
}

/// The file that a property's `text` reaches, as a link or as a bare name.
fn linked_file(note: Note<'_>, text: &str) -> Option<FileId> {
    match Document::markdown(text).body().links.as_slice() {
        [link] => note.vault().resolve(note.path(), link).id(),
        _ => note.vault().resolve_path(note.path(), text.trim(), LinkForm::Wiki).id(),
    }
}

impl Bound {
    fn parse(text: &str, today: Date) -> Option<Self> {
        let bound = Self { number: number(text), period: period(text.trim(), today) };
        (bound.number.is_some() || bound.period.is_some()).then_some(bound)
    }

    /// Whether a value is below, within or above. `None` if it is of another kind.
    fn place(&self, text: &str) -> Option<Ordering> {
        if let Some((value, bound)) = number(text).zip(self.number) {
            return value.partial_cmp(&bound);
        }
        let ((first, last), value) = (self.period?, moment(text)?);
        Some(value.cmp(&value.clamp(first, last)))
    }
}

/// A moment, a day, a month, a year, `today`, or a day such as `-30d` or `+2w`.
fn period(text: &str, today: Date) -> Option<(DateTime, DateTime)> {
    let days = |first: Date, last: Date| Some((first.at(0, 0, 0, 0), last.at(23, 59, 59, 999_999_999)));
    let offset = match text.strip_suffix(['d', 'w']).filter(|_| text.starts_with(['-', '+'])) {
        Some(count) => {
            count.parse::<i32>().ok().map(|count| i64::from(count) * if text.ends_with('w') { 7 } else { 1 })
        }
        None => text.eq_ignore_ascii_case("today").then_some(0),
    };
    if let Some(offset) = offset {
        let day = today.checked_add(jiff::SignedDuration::from_hours(offset * 24)).ok()?;
        return days(day, day);
    }
    match (text.len(), moment(text)) {
        (4, _) => {
            parse_date(&format!("{text}-01-01")).ok().and_then(|first| days(first, first.last_of_year()))
        }
        (7, _) => parse_date(&format!("{text}-01")).ok().and_then(|first| days(first, first.last_of_month())),
        (_, Some(moment)) if text.contains(':') => Some((moment, moment)),
        (_, moment) => moment.and_then(|moment| days(moment.date(), moment.date())),
    }
}
