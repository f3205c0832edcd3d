//! The functions of numbers and dates.

use jiff::ZonedDateTime;

use super::{number_at, unfit};
use crate::base::text::moment::formatted;
use crate::bases::evaluate::Evaluated;
use crate::bases::time::Moment;
use crate::bases::value::Value;

const MOST_DIGITS: f64 = 100.0;

pub(super) fn number_of(value: &Value<'_>) -> Result<f64, String> {
    match value {
        Value::Number(number) => Ok(*number),
        Value::Bool(holds) => Ok(u8::from(*holds).into()),
        Value::Date(date) => Ok(date.milliseconds()),
        Value::Duration(duration) => Ok(duration.milliseconds()),
        Value::Text(text) => {
            let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| format!("`{text:.40}` is not a number"))
        }
        other => unfit("number", "text, a date or a truth value", other),
    }
}

pub(super) fn number_method<'v>(number: f64, name: &str, arguments: &[Value<'v>]) -> Option<Evaluated<'v>> {
    let digits = || Ok(number_at(name, arguments, 0)?.unwrap_or(0.0).clamp(0.0, MOST_DIGITS).trunc());
    Some(match name {
        "abs" => Ok(Value::Number(number.abs())),
        "ceil" => Ok(Value::Number(number.ceil())),
        "floor" => Ok(Value::Number(number.floor())),
        // JavaScript rounds a half upwards, even below zero.
        "round" => digits()
            .map(|digits| 10f64.powf(digits))
            .map(|scale| Value::Number((number * scale + 0.5).floor() / scale)),
        "toFixed" => digits().map(|digits| Value::Text(fixed(number, digits as usize))),
        _ => return None,
    })
}

fn fixed(number: f64, digits: usize) -> String {
    if !number.is_finite() {
        return Value::Number(number).text().into();
    }
    // Rust rounds an exact half to the even digit, and JavaScript away from zero.
    let is_half = (number * 2f64.powi(digits as i32 + 1)).abs() % 2.0 == 1.0;
    let number = if is_half { number.abs().next_up().copysign(number) } else { number + 0.0 };
    format!("{number:.digits$}")
}

pub(super) fn date_method<'v>(
    date: &Moment,
    name: &str,
    first: &Value<'v>,
    now: &ZonedDateTime,
) -> Option<Value<'v>> {
    Some(Value::Text(match name {
        "date" => return Some(Value::Date(date.day())),
        "format" => formatted(&date.at, &first.text()),
        "time" => formatted(&date.at, "HH:mm:ss"),
        "relative" => match date.since(&Moment { at: now.clone(), has_time: true }) {
            ahead if ahead.milliseconds() > 0.0 => format!("in {}", ahead.text()),
            past => format!("{} ago", past.text()),
        },
        _ => return None,
    }))
}
