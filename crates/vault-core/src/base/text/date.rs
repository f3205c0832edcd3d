//! Dates as people write them. One that could mean two days is an error, never a guess.

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

use super::fixed_regex::fixed_regex;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Why a text is not one date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DateProblem {
    Unreadable,
    /// Day first or month first.
    Ambiguous(Date, Date),
}

/// The day that `text` names, as written: a time or zone after it is ignored.
pub(crate) fn parse_date(text: &str) -> Result<Date, DateProblem> {
    if let Some(moment) = unix_time(text) {
        return Ok(utc_day(moment));
    }
    let text = text.trim().trim_start_matches("[[").trim_end_matches("]]").to_lowercase();
    let mut numbers: Vec<&str> = Vec::new();
    let mut month = None;
    for word in
        text.split([' ', '-', '/', '.', ',', '年', '月', '日', '\u{A0}']).filter(|word| !word.is_empty())
    {
        let names = |full: &&str| word.len() >= 3 && full.starts_with(word);
        let (digits, rest) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
        if !digits.is_empty() && (matches!(rest, "" | "st" | "nd" | "rd") || rest.starts_with(['t', '_'])) {
            numbers.push(digits);
        } else if let Some(index) = MONTHS.iter().position(names) {
            month = Some(index + 1);
        } else if !WEEKDAYS.iter().any(names) && word != "of" {
            return Err(DateProblem::Unreadable);
        }
        if numbers.len() + usize::from(month.is_some()) == 3 || digits.len() >= 8 {
            break;
        }
    }
    let date = |year: &str, month: &str, day: &str| {
        let year = Some(year).filter(|year| year.len() == 4)?;
        Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok()
    };
    let found = match (numbers.as_slice(), month.map(|month| month.to_string())) {
        ([packed], None) if matches!(packed.len(), 8 | 12 | 14) => {
            date(&packed[..4], &packed[4..6], &packed[6..8])
        }
        ([year, day], Some(month)) if year.len() == 4 => date(year, &month, day),
        ([day, year], Some(month)) => date(year, &month, day),
        ([year, month, day], None) if year.len() == 4 => date(year, month, day),
        ([first, second, year], None) => match (date(year, second, first), date(year, first, second)) {
            // Nobody writes the month first between dots.
            (Some(day_first), _) if text.contains(&format!("{first}.")) => Some(day_first),
            (Some(one), Some(other)) if one != other => return Err(DateProblem::Ambiguous(one, other)),
            (one, other) => one.or(other),
        },
        _ => None,
    };
    found.ok_or(DateProblem::Unreadable)
}

/// A Unix time in milliseconds, as Dendron writes. No date is written with thirteen digits.
fn unix_time(text: &str) -> Option<Timestamp> {
    Timestamp::from_millisecond(
        Some(text.trim()).filter(|digits| digits.len() == 13)?.parse::<u64>().ok()? as i64
    )
    .ok()
}

/// A real day, written exactly `YYYY-MM-DD`.
pub(crate) fn exact_day(text: &str) -> Option<Date> {
    text.parse::<Date>().ok().filter(|day| day.to_string() == text)
}

/// The `YYYY-MM-DD` that `text` starts with.
pub(crate) fn leading_day(text: &str) -> Option<Date> {
    exact_day(text.trim_start().get(..10)?)
}

/// The first `20YY-MM-DD` or `20YY/MM/DD` in a name or path.
pub(crate) fn date_in_path(path: &str) -> Option<Date> {
    path.match_indices("20").find_map(|(at, _)| exact_day(&path.get(at..at + 10)?.replace('/', "-")))
}

/// The date, in any spelling, that starts at the first digit of `text`.
pub(crate) fn date_at_first_digit(text: &str) -> Option<Date> {
    parse_date(text.get(text.find(|c: char| c.is_ascii_digit())?..)?).ok()
}

/// `2031-03-19T07:15:00+01:00`.
pub(crate) fn iso_local(moment: &ZonedDateTime) -> String {
    moment.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
}

/// `2031-03-19T06:15:00Z`.
pub(crate) fn iso_utc(moment: &ZonedDateTime) -> String {
    moment.timestamp().strftime("%Y-%m-%dT%H:%M:%SZ").to_string()
}

/// `2031-03-19 07:15`.
pub(crate) fn day_and_time(moment: &ZonedDateTime) -> String {
    moment.strftime("%Y-%m-%d %H:%M").to_string()
}

/// `07:15`.
pub(crate) fn time_of_day(moment: &ZonedDateTime) -> String {
    moment.strftime("%H:%M").to_string()
}

/// `2031-03`.
pub(crate) fn year_month(day: Date) -> String {
    day.strftime("%Y-%m").to_string()
}

pub(crate) fn utc_day(moment: Timestamp) -> Date {
    TimeZone::UTC.to_datetime(moment).date()
}

/// The moment that `text` names. A time without a zone, or a bare day, is read in `zone`.
pub(crate) fn parse_moment(text: &str, zone: &TimeZone) -> Result<ZonedDateTime, DateProblem> {
    if let Some(moment) = unix_time(text) {
        return Ok(moment.to_zoned_datetime(zone.clone()));
    }
    let (civil, zone) = match Pieces::parse(text.trim()) {
        Ok(pieces) => (
            DateTime::from_parts(pieces.date(), pieces.time().unwrap_or_default()),
            pieces.to_numeric_offset().map_or_else(|| zone.clone(), Offset::to_time_zone),
        ),
        Err(_) => {
            let (time, offset) = written_time(text).unwrap_or_default();
            (
                DateTime::from_parts(parse_date(text)?, time),
                offset.map_or_else(|| zone.clone(), Offset::to_time_zone),
            )
        }
    };
    civil.to_zoned_datetime(zone).map_err(|_| DateProblem::Unreadable)
}

fixed_regex! {
    static TIME = r"(?i-u)[ T]([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})[.0-9]*)? ?([AP]M)? ?(UTC|GMT|Z)? ?(?:([+-][0-9]{2}):?([0-9]{2})?)?";
}

/// A time of day after a date, such as `11:30 PM` or `23:30:00 -0500`.
fn written_time(text: &str) -> Option<(Time, Option<Offset>)> {
    let found = TIME.captures_iter(text).next()?;
    let part = |group: usize| found.get(group).map(|part| part.as_str());
    let number = |group: usize| part(group).and_then(|digits| digits.parse::<i8>().ok()).unwrap_or_default();
    let hour = part(4)
        .map_or(number(1), |half| number(1) % 12 + if half.eq_ignore_ascii_case("pm") { 12 } else { 0 });
    let sign = if part(6).is_some_and(|hours| hours.starts_with('-')) { -1 } else { 1 };
    let seconds = i32::from(number(6)) * 3600 + sign * i32::from(number(7)) * 60;
    let offset = part(5).or(part(6)).and_then(|_| Offset::from_seconds(seconds).ok());
    Some((Time::new(hour, number(2), number(3), 0).ok()?, offset))
}

/// Whole days from `earlier` to `later`; negative if they are the other way round.
pub(crate) fn days_between(earlier: Date, later: Date) -> i64 {
    later.duration_since(earlier).as_hours() / 24
}

/// A point in time from the standard library, unless it is absurdly far off.
pub(crate) fn timestamp(time: std::time::SystemTime) -> Option<Timestamp> {
    Timestamp::try_from(time).ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_time_is_read_in_any_usual_spelling() {
        for text in [
            "2031-03-18 23:30:00 -05:00",
            "2031-03-18 11:30 PM -0500",
            "2031-03-19 4:30",
            "19 March 2031, 04:30 UTC",
        ] {
            assert_eq!(
                iso_utc(&parse_moment(text, &TimeZone::UTC).unwrap()),
                "2031-03-19T04:30:00Z",
                "{text}"
            );
        }
    }

    #[test]
    fn reads_the_usual_spellings() {
        for text in [
            "2031-03-19",
            "2031-3-19",
            "2031/03/19",
            "2031-03-19T23:15:00-05:00",
            "2031-03-19 07:15",
            "20310319",
            "19.03.2031",
            "19/03/2031",
            "3/19/2031",
            "19 March 2031",
            "Mar 19, 2031",
            "19-Mar-2031",
            "Wednesday, March 19th 2031, 9:00 am",
            "2031年3月19日",
            "[[2031-03-19]]",
            "203103190715",
            "1931670900000",
        ] {
            assert_eq!(parse_date(text), Ok(date(2031, 3, 19)), "{text}");
        }
        assert_eq!(parse_date("01.02.2031"), Ok(date(2031, 2, 1)));
    }

    #[test]
    fn finds_a_date_within_a_name() {
        assert_eq!(date_in_path("2020 plans/2031/03/19 call.md"), Some(date(2031, 3, 19)));
        assert_eq!(date_in_path("2031-02-30.md"), None);
        assert_eq!(date_at_first_digit("[ERROR] 19 March 2031, late"), Some(date(2031, 3, 19)));
    }

    #[test]
    fn writes_a_moment() {
        let now = parse_moment("2031-03-01T00:15:00+01:00", &TimeZone::UTC).unwrap();
        assert_eq!(
            [iso_local(&now), iso_utc(&now), day_and_time(&now), time_of_day(&now), year_month(now.date())],
            ["2031-03-01T00:15:00+01:00", "2031-02-28T23:15:00Z", "2031-03-01 00:15", "00:15", "2031-03"]
        );
    }

    #[test]
    fn never_guesses() {
        assert_eq!(parse_date("01/02/2031"), Err(DateProblem::Ambiguous(date(2031, 2, 1), date(2031, 1, 2))));
        for text in ["", "soon", "2031-00-99", "2031-02-30", "2031-03", "19/03/31", "YYYY-MM-DD", "45000"] {
            assert_eq!(parse_date(text), Err(DateProblem::Unreadable), "{text}");
        }
    }
}
