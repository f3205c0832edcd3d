//! Cron's five fields.

use jiff::civil::Date;

use crate::systems::tars::ops::schedule::WEEKDAYS;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The first time, as `HH:MM`, at which `line` fires on `day`, if it does.
pub(super) fn first_time_on(line: &str, day: Date) -> Result<Option<String>, String> {
    let [minute, hour, date, month, weekday] = line.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(format!("`{line}` does not have cron's five fields"));
    };
    let read = |field: &str, least, most, names: &[&str]| {
        values(field, least, most, names)
            .ok_or_else(|| format!("`{field}` in `{line}` is no valid field of cron"))
    };
    let (minutes, hours) = (read(minute, 0, 59, &[])?, read(hour, 0, 23, &[])?);
    let by_date = read(date, 1, 31, &[])?.contains(&day.day());
    let by_weekday =
        read(weekday, 0, 7, &WEEKDAYS)?.iter().any(|it| it % 7 == day.weekday().to_sunday_zero_offset());
    // Where both name days, either will do.
    let is_either = !date.starts_with('*') && !weekday.starts_with('*');
    let fires = read(month, 1, 12, &MONTHS)?.contains(&day.month())
        && if is_either { by_date || by_weekday } else { by_date && by_weekday };
    let first = hours.iter().min().zip(minutes.iter().min()).filter(|_| fires);
    Ok(first.map(|(hour, minute)| format!("{hour:02}:{minute:02}")))
}

/// `names` stand for the numbers from `least` on.
fn values(field: &str, least: i8, most: i8, names: &[&str]) -> Option<Vec<i8>> {
    let number = |text: &str| {
        let is_named =
            |(_, name): &(i8, &&str)| name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(text));
        let named = (least..).zip(names).find(is_named).map(|(number, _)| number);
        named.or_else(|| text.parse().ok()).filter(|number| (least..=most).contains(number))
    };
    let mut all = Vec::new();
    for part in field.split(',') {
        let (range, step) = part.split_once('/').unwrap_or((part, "1"));
        let (from, to) = match range.split_once('-') {
            _ if range == "*" => (least, most),
            Some((from, to)) => (number(from)?, number(to)?),
            None if range == part => (number(range)?, number(range)?),
            None => (number(range)?, most),
        };
        all.extend((from..=to).step_by(step.parse().ok().filter(|step| *step > 0 && from <= to)?));
    }
    Some(all)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_line_fires_on_its_days() {
        let on_sunday = |line| super::first_time_on(line, jiff::civil::date(2031, 6, 15));
        for (line, time) in [
            ("0 18 * * 0", Some("18:00")),
            ("30,5 9-17/2 * JUN sun", Some("09:05")),
            ("0 8 * * 5-7", Some("08:00")),
            ("0 8 15 * mon", Some("08:00")),
            ("0 8 */2 * 1-5", None),
            ("0 8 15 7 *", None),
        ] {
            assert_eq!(on_sunday(line).unwrap().as_deref(), time, "{line}");
        }
        assert!(
            ["0 8 * *", "0 24 * * *", "*/0 8 * * *", "0 9-8 * * *"]
                .iter()
                .all(|line| on_sunday(line).is_err())
        );
    }
}
