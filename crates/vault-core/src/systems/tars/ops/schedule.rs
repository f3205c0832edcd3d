//! `schedule.md`: recurring and one-time items, a line each.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::workspace::is_v2;
use crate::Vault;
use crate::base::text::Span;
use crate::base::text::date::{days_between, leading_day};
use crate::base::text::fixed_regex::fixed_regex;
use crate::note::line::Line;

fixed_regex! {
    static MARK = r"(?i)\[(recurring|once)\]";
    static DATE = r"(?i)(\b(?:next[- ])?due:\s*)?([0-9]{4}-[0-9]{2}-[0-9]{2})";
}

pub(super) const WEEKDAYS: [&str; 7] =
    ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

pub(super) struct Item {
    pub(super) is_recurring: bool,
    /// Its other fields, divided by ` | `, with secrets redacted.
    pub(super) description: String,
    pub(super) due: Date,
    /// Where the date is written.
    pub(super) due_span: Span,
}

pub(super) fn file(vault: &Vault) -> &'static str {
    if is_v2(vault) { "reference/schedule.md" } else { "_system/schedule.md" }
}

pub(super) fn items(vault: &Vault) -> Vec<Item> {
    let Some(note) = vault.file_at(file(vault)) else { return Vec::new() };
    let (document, redacted) = (note.document(), note.redacted());
    let is_hidden = |at| document.body().is_opaque(at) || document.is_commented(at);
    let item = |Line { text: span, .. }| {
        let line = document.slice(&span);
        let mark = MARK.find_iter(line).find(|mark| !is_hidden(span.start + mark.start()))?;
        let date = DATE.captures_iter(line).min_by_key(|date| date.get(1).is_none())?;
        let day = date.get(2)?;
        let rest = line.replacen(date.get(0)?.as_str(), "", 1).replacen(mark.as_str(), "", 1);
        // TARS divides an item's fields with bars, in a table or not. The mark may have been in bold.
        let parts = rest.trim_start_matches('*').split('|').map(str::trim);
        let description = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" | ");
        Some(Item {
            is_recurring: mark.as_str().eq_ignore_ascii_case("[recurring]"),
            description: redacted.redact(&description),
            due: leading_day(day.as_str())?,
            due_span: span.start + day.start()..span.start + day.end(),
        })
    };
    document.lines_in(&(0..note.text().len())).filter_map(item).collect()
}

impl Item {
    /// The first occurrence after both its due date and `today`; `None` if no field is a frequency.
    pub(super) fn next_due(&self, today: Date) -> Option<Date> {
        let mut fields = self.description.split('|');
        fields.find_map(|field| next(&field.trim().to_lowercase(), self.due, self.due.max(today)))
    }
}

fn next(frequency: &str, due: Date, after: Date) -> Option<Date> {
    let (name, detail) = frequency.split_once(':').unwrap_or((frequency, ""));
    let detail = Some(detail.trim()).filter(|detail| !detail.is_empty());
    match name.trim() {
        "daily" => after.tomorrow().ok(),
        name @ ("weekly" | "biweekly") => {
            let wanted = detail.map_or(Some(due.weekday()), weekday)?;
            let start = due.checked_sub(due.weekday().since(wanted).days()).ok()?;
            let step = if name == "weekly" { 7 } else { 14 };
            start.checked_add(((days_between(start, after) / step + 1) * step).days()).ok()
        }
        name @ ("monthly" | "quarterly") => {
            let number = detail.map_or(Some(due.day()), |text| text.parse().ok());
            let number = number.filter(|number| (1..=31).contains(number))?;
            let months = due.first_of_month().series(if name == "monthly" { 1 } else { 3 }.months());
            let mut days =
                months.filter_map(|month| month.with().day(number.min(month.days_in_month())).build().ok());
            days.find(|day| *day > after)
        }
        _ => None,
    }
}

/// From its name in lower case, or three or more of its first letters.
fn weekday(name: &str) -> Option<Weekday> {
    let (number, _) = (0..).zip(WEEKDAYS).find(|(_, full)| name.len() >= 3 && full.starts_with(name))?;
    Weekday::from_sunday_zero_offset(number).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_next_occurrence_keeps_its_rhythm_and_lies_ahead() {
        for (frequency, due, after, expected) in [
            ("daily", "2031-06-01", "2031-06-15", Some("2031-06-16")),
            ("weekly:mon", "2031-06-02", "2031-06-16", Some("2031-06-23")),
            ("weekly:friday", "2031-06-11", "2031-06-11", Some("2031-06-13")),
            ("biweekly:monday", "2031-05-26", "2031-06-15", Some("2031-06-23")),
            ("monthly:31", "2031-01-31", "2031-01-31", Some("2031-02-28")),
            ("monthly:31", "2031-02-28", "2031-02-28", Some("2031-03-31")),
            ("quarterly", "2030-11-05", "2031-06-15", Some("2031-08-05")),
            ("monthly:0", "2031-01-31", "2031-01-31", None),
            ("daily", "9999-12-31", "9999-12-31", None),
        ] {
            let next = super::next(frequency, due.parse().unwrap(), after.parse().unwrap());
            assert_eq!(next.map(|day| day.to_string()).as_deref(), expected, "{frequency} {due}");
        }
    }
}
