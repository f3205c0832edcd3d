//! Dates and durations, which follow Moment.js.

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use crate::base::text::date::{leading_day, parse_moment};
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::moment::formatted;

const DAY: f64 = 86_400_000.0;
/// In days, over the 400 years of the calendar's cycle.
const MONTH: f64 = 146_097.0 / 4800.0;

fixed_regex! {
    static AFTER_DAY = r"(?-u)^(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?$";
    static AMOUNT = r"(?-u)^ *([+-]?\d+(?:\.\d+)?) *([A-Za-z]+)[ ,]*";
}

#[derive(Debug, Clone)]
pub(super) struct Moment {
    pub(super) at: ZonedDateTime,
    pub(super) has_time: bool,
}

impl Moment {
    /// `YYYY-MM-DD`, with or without a time.
    pub(super) fn parse(text: &str, zone: &TimeZone) -> Option<Self> {
        let time = leading_day(text).and_then(|_| text.get(10..)).filter(|time| AFTER_DAY.is_match(time))?;
        Some(Self {
            has_time: !time.is_empty(),
            ..Self::of(parse_moment(text, zone).ok()?.timestamp(), zone)
        })
    }

    pub(super) fn of(moment: Timestamp, zone: &TimeZone) -> Self {
        Self { at: moment.to_zoned_datetime(zone.clone()), has_time: true }
    }

    pub(super) fn day(&self) -> Self {
        Self { at: self.at.start_of_day().unwrap_or_else(|_| self.at.clone()), has_time: false }
    }

    pub(super) fn milliseconds(&self) -> f64 {
        self.at.timestamp().as_millisecond() as f64
    }

    /// `None` beyond the calendar's years.
    pub(super) fn plus(&self, duration: Duration) -> Option<Self> {
        let months = jiff::Span::new().try_months(duration.months.round() as i64).ok()?;
        let days = jiff::Span::new().try_days(duration.days.trunc() as i64).ok()?;
        let rest = duration.milliseconds + duration.days.fract() * DAY;
        let at = self.at.checked_add(months).ok()?.checked_add(days).ok()?;
        let at = at.checked_add(SignedDuration::from_millis(rest as i64)).ok()?;
        Some(Self { at, has_time: self.has_time || rest != 0.0 })
    }

    pub(super) fn since(&self, other: &Self) -> Duration {
        Duration { milliseconds: self.milliseconds() - other.milliseconds(), ..Duration::default() }
    }

    pub(super) fn text(&self) -> String {
        formatted(&self.at, if self.has_time { "YYYY-MM-DD[T]HH:mm:ss" } else { "YYYY-MM-DD" })
    }

    pub(super) fn field(&self, name: &str) -> Option<f64> {
        Some(match name {
            "year" => self.at.year().into(),
            "month" => self.at.month().into(),
            "day" => self.at.day().into(),
            "hour" => self.at.hour().into(),
            "minute" => self.at.minute().into(),
            "second" => self.at.second().into(),
            "millisecond" => self.at.millisecond().into(),
            _ => return None,
        })
    }
}

/// Months and days are kept apart from time, since their length depends on the date that they are added to.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Duration {
    months: f64,
    days: f64,
    milliseconds: f64,
}

impl Duration {
    fn unit(name: &str) -> Option<Self> {
        let (months, days, milliseconds) = match name {
            "y" | "year" | "years" => (12.0, 0.0, 0.0),
            "M" | "month" | "months" => (1.0, 0.0, 0.0),
            "w" | "week" | "weeks" => (0.0, 7.0, 0.0),
            "d" | "day" | "days" => (0.0, 1.0, 0.0),
            "h" | "hour" | "hours" => (0.0, 0.0, 3_600_000.0),
            "m" | "minute" | "minutes" => (0.0, 0.0, 60_000.0),
            "s" | "second" | "seconds" => (0.0, 0.0, 1000.0),
            "ms" | "millisecond" | "milliseconds" => (0.0, 0.0, 1.0),
            _ => return None,
        };
        Some(Self { months, days, milliseconds })
    }

    /// Such as `1d`, `-2 weeks` or `1h 30m`.
    pub(super) fn parse(mut text: &str) -> Option<Self> {
        let mut sum = None;
        while !text.is_empty() {
            let groups = AMOUNT.captures_iter(text).next()?;
            sum = Some(Self::unit(&groups[2])?.times(groups[1].parse().ok()?).plus(sum.unwrap_or_default()));
            text = &text[groups[0].len()..];
        }
        sum
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self {
            months: self.months * factor,
            days: self.days * factor,
            milliseconds: self.milliseconds * factor,
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            months: self.months + other.months,
            days: self.days + other.days,
            milliseconds: self.milliseconds + other.milliseconds,
        }
    }

    pub(super) fn milliseconds(self) -> f64 {
        (self.days + (self.months * MONTH).round()) * DAY + self.milliseconds
    }

    /// Its whole length in a unit such as `days`.
    pub(super) fn length_in(self, unit: &str) -> Option<f64> {
        let unit = Self::unit(unit)?;
        Some(match unit.months > 0.0 {
            true => (self.months + (self.days + self.milliseconds / DAY) / MONTH) / unit.months,
            false => self.milliseconds() / unit.milliseconds(),
        })
    }

    /// Its rough length in words, without a sign.
    pub(super) fn text(self) -> String {
        let count = |unit: &str| self.length_in(unit).unwrap_or_default().abs().round();
        if count("second") < 45.0 {
            return "a few seconds".into();
        }
        let units = [("minute", 45.0), ("hour", 22.0), ("day", 26.0), ("month", 11.0)];
        let unit = units.iter().find(|(unit, limit)| count(unit) < *limit).map_or("year", |(unit, _)| unit);
        match count(unit) {
            count if count > 1.0 => format!("{count} {unit}s"),
            _ if unit == "hour" => "an hour".into(),
            _ => format!("a {unit}"),
        }
    }
}
