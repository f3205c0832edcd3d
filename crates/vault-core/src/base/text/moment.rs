//! Dates in the formats of Moment.js, which Obsidian's templates and daily notes use. Names are English.

use jiff::ZonedDateTime;
use jiff::civil::Date;

/// Where several start alike, the longest is first.
const TOKENS: &str = "LTS LT LLLL LLL LL L llll lll ll l Hmmss Hmm hmmss hmm Mo MMMM MMM MM M Do DDDo DDDD DDD DD D \
    dddd ddd dd do d wo ww w Wo WW W Qo Q NNNNN NNNN NNN NN N YYYYYY YYYYY YYYY YY Y yo yyyy yyy yy y ggggg gggg gg \
    GGGGG GGGG GG e E a A hh h HH H kk k mm m ss s SSSSSSSSS SSSSSSSS SSSSSSS SSSSSS SSSSS SSSS SSS SS S x X zz z ZZ Z";

/// `moment` in a format such as `YYYY-MM-DD [at] HH:mm`.
pub(crate) fn formatted(moment: &ZonedDateTime, mut format: &str) -> String {
    let token_at = |text: &str| TOKENS.split_whitespace().find(|token| text.starts_with(token));
    let mut text = String::new();
    while let Some(first) = format.chars().next() {
        let rest = &format[first.len_utf8()..];
        let bracketed = rest.split('[').next().and_then(|inner| inner.rfind(']')).filter(|_| first == '[');
        let length = if let Some(end) = bracketed {
            text += &rest[..end];
            end + 2
        } else if first == '\\' {
            let escaped = token_at(rest).map_or(rest.chars().next().map_or(0, char::len_utf8), str::len);
            text += &rest[..escaped].replace('\\', "");
            escaped + 1
        } else if let Some(token) = token_at(format) {
            text += &value(moment, token);
            token.len()
        } else {
            text.push(first);
            first.len_utf8()
        };
        format = &format[length..];
    }
    text
}

fn value(moment: &ZonedDateTime, token: &str) -> String {
    let (day, width) = (moment.date(), token.len());
    let padded = |number: i64| format!("{number:0width$}");
    let year = |year: i16| padded(if width == 2 { i64::from(year) % 100 } else { year.into() });
    let strftime = |code: &str| moment.strftime(code).to_string();
    let same_as = |format: &str| formatted(moment, format);
    let weekday = i64::from(day.weekday().to_sunday_zero_offset());
    match token {
        "LT" => same_as("h:mm A"),
        "LTS" => same_as("h:mm:ss A"),
        "L" => same_as("MM/DD/YYYY"),
        "LL" => same_as("MMMM D, YYYY"),
        "LLL" => same_as("LL LT"),
        "LLLL" => same_as("dddd, LL LT"),
        "l" => same_as("M/D/YYYY"),
        "ll" => same_as("MMM D, YYYY"),
        "lll" => same_as("ll LT"),
        "llll" => same_as("ddd, ll LT"),
        "Hmm" | "Hmmss" | "hmm" | "hmmss" => value(moment, &token[..1]) + &same_as(&token[1..]),
        _ if token.ends_with('o') => ordinal(value(moment, token.trim_end_matches('o'))),
        "MMMM" => strftime("%B"),
        "MMM" => strftime("%b"),
        "MM" | "M" => padded(day.month().into()),
        "Q" => ((day.month() + 2) / 3).to_string(),
        "DDDD" => format!("{:03}", day.day_of_year()),
        "DDD" => day.day_of_year().to_string(),
        "DD" | "D" => padded(day.day().into()),
        "dddd" => strftime("%A"),
        "ddd" => strftime("%a"),
        "dd" => strftime("%a").chars().take(2).collect(),
        "d" | "e" => weekday.to_string(),
        "E" => strftime("%u"),
        "ww" | "w" => padded((i64::from(week_end(day).day_of_year()) + 6) / 7),
        "WW" | "W" => padded(day.iso_week_date().week().into()),
        "gg" | "gggg" | "ggggg" => year(week_end(day).year()),
        "GG" | "GGGG" | "GGGGG" => year(day.iso_week_date().year()),
        "YYYYYY" => format!("{:+07}", day.year()),
        "YY" | "YYYY" | "YYYYY" => year(day.year()),
        "Y" | "y" | "yy" | "yyy" | "yyyy" => day.year().to_string(),
        "NNNN" => "Anno Domini".into(),
        "N" | "NN" | "NNN" | "NNNNN" => "AD".into(),
        "A" => strftime("%p"),
        "a" => strftime("%P"),
        "HH" | "H" => padded(moment.hour().into()),
        "hh" | "h" => padded((i64::from(moment.hour()) + 11) % 12 + 1),
        "kk" | "k" => padded((i64::from(moment.hour()) + 23) % 24 + 1),
        "mm" | "m" => padded(moment.minute().into()),
        "ss" | "s" => padded(moment.second().into()),
        "X" => moment.timestamp().as_second().to_string(),
        "x" => moment.timestamp().as_millisecond().to_string(),
        "Z" => strftime("%:z"),
        "ZZ" => strftime("%z"),
        // Moment knows no name for the local zone.
        "z" | "zz" => String::new(),
        _ => format!("{:03}000000", moment.millisecond()).chars().take(width).collect(),
    }
}

/// The Saturday of `day`'s week. The week that holds 1 January is the first, so this is in the week's year.
fn week_end(day: Date) -> Date {
    let ahead = 6 - day.weekday().to_sunday_zero_offset();
    (0..ahead).fold(day, |day, _| day.tomorrow().unwrap_or(day))
}

fn ordinal(number: String) -> String {
    let ending = match number.as_bytes() {
        [.., b'1', _] => "th",
        [.., b'1'] => "st",
        [.., b'2'] => "nd",
        [.., b'3'] => "rd",
        _ => "th",
    };
    number + ending
}

#[cfg(test)]
mod tests {
    use jiff::tz::TimeZone;

    use super::formatted;
    use crate::base::text::date::parse_moment;

    #[test]
    fn writes_what_moment_does() {
        for (moment, format, text) in [
            ("2031-06-15T12:05:09Z", "dddd, MMMM Do YYYY [at] h:mm a", "Sunday, June 15th 2031 at 12:05 pm"),
            (
                "2031-06-15T00:05:09Z",
                "gggg-[W]ww GGGG-[W]WW Q Qo DDDD dd E kk hh",
                "2031-W25 2031-W24 2 2nd 166 Su 7 24 12",
            ),
            ("2031-12-28T09:00:00Z", "gggg-ww GG-W wo", "2032-01 31-52 1st"),
            ("2027-01-01T09:00:00Z", "gggg-ww GGGG-WW", "2027-01 2026-53"),
            (
                "2031-06-22T09:00:00.250Z",
                r"LLLL|l|YYYYMMDDHHmm|SS|\Q é|[a[Do]",
                "Sunday, June 22, 2031 9:00 AM|6/22/2031|203106220900|25|Q é|[amDo",
            ),
        ] {
            assert_eq!(formatted(&parse_moment(moment, &TimeZone::UTC).unwrap(), format), text);
        }
    }
}
