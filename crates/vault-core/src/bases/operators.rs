//! The operators: logic, comparison and arithmetic.

use super::evaluate::{Evaluated, Row};
use std::cmp::Ordering;

use super::syntax::Expr;
use super::time::Duration;
use super::value::Value;
use crate::base::text::fold::fold;
use crate::note::wikilink;
use crate::vault::Note;

impl<'v> Row<'_, 'v> {
    pub(super) fn binary(&mut self, sign: &str, left: &Expr, right: &Expr) -> Evaluated<'v> {
        let left = self.evaluate(left)?;
        if let "&&" | "||" = sign {
            let is_decided = left.is_truthy() == (sign == "||");
            return Ok(Value::Bool(if is_decided { left } else { self.evaluate(right)? }.is_truthy()));
        }
        let right = self.evaluate(right)?;
        let holds: fn(Ordering) -> bool = match sign {
            "==" | "!=" => return Ok(Value::Bool(self.equals(&left, &right) == (sign == "=="))),
            "<" => Ordering::is_lt,
            "<=" => Ordering::is_le,
            ">" => Ordering::is_gt,
            ">=" => Ordering::is_ge,
            _ => return arithmetic(sign, left, right),
        };
        Ok(Value::Bool(left.compare(&right).is_some_and(holds)))
    }

    /// Links are equal if they reach one file, and a list of one item equals that item.
    pub(super) fn equals(&self, one: &Value<'v>, other: &Value<'v>) -> bool {
        use Value::{File, Link, List, Null, Object, Tag, Text};
        match (one, other) {
            (Null, Null) => true,
            (List(one), List(other)) => {
                one.len() == other.len() && one.iter().zip(other).all(|(one, other)| self.equals(one, other))
            }
            (List(items), value) | (value, List(items)) => {
                matches!(&items[..], [only] if self.equals(only, value))
            }
            (Object(_), Object(_)) => one.json() == other.json(),
            (Link(one), Link(other)) => one.is_alike(other),
            (Link(link), File(file)) | (File(file), Link(link)) => link.file.map(Note::id) == Some(file.id()),
            (File(one), File(other)) => one.id() == other.id(),
            (Link(link), Text(text)) | (Text(text), Link(link)) => {
                link.target == *text
                    || (wikilink::inner(text).is_some() && link.is_alike(&self.link(self.file, text)))
            }
            (Tag(tag), Tag(text) | Text(text)) | (Text(text), Tag(tag)) => {
                fold(tag.trim_start_matches('#')) == fold(text.trim_start_matches('#'))
            }
            (Value::Drawn(_, one), Value::Drawn(_, other)) => one == other,
            _ => one.compare(other) == Some(Ordering::Equal),
        }
    }
}

pub(super) fn signed<'v>(sign: &str, operand: Value<'v>) -> Evaluated<'v> {
    match operand {
        Value::Null | Value::Number(_) | Value::Duration(_) => {
            arithmetic("*", operand, Value::Number(if sign == "-" { -1.0 } else { 1.0 }))
        }
        other => Err(format!("`{sign}` cannot stand before a {}", other.type_name())),
    }
}

fn arithmetic<'v>(sign: &str, left: Value<'v>, right: Value<'v>) -> Evaluated<'v> {
    use Value::{Date, List, Null, Number, Text};
    let forwards = if sign == "-" { -1.0 } else { 1.0 };
    let duration = || match &right {
        Value::Duration(duration) => Some(duration.times(forwards)),
        Text(text) => Some(Duration::parse(text)?.times(forwards)),
        _ => None,
    };
    let shift = matches!((sign, &left), ("+" | "-", Date(_) | Value::Duration(_))).then(duration).flatten();
    Ok(match (sign, &left, &right, shift) {
        (_, Date(date), _, Some(shift)) => Date(date.plus(shift).ok_or("the date is out of range")?),
        (_, Value::Duration(one), _, Some(other)) => Value::Duration(one.plus(other)),
        (_, Null, _, _) | (_, _, Null, _) => Null,
        ("+", Number(one), Number(other), _) => Number(one + other),
        ("-", Number(one), Number(other), _) => Number(one - other),
        ("*", Number(one), Number(other), _) => Number(one * other),
        ("/", Number(one), Number(other), _) => Number(one / other),
        ("%", Number(one), Number(other), _) => Number(one % other),
        ("-", Date(one), Date(other), _) => Value::Duration(one.since(other)),
        ("*", Value::Duration(duration), Number(factor), _) => Value::Duration(duration.times(*factor)),
        ("/", Value::Duration(duration), Number(divisor), _) => {
            Value::Duration(duration.times(1.0 / divisor))
        }
        ("+", List(one), List(other), _) => List([one.as_slice(), other].concat()),
        ("+", ..) if left.as_text().or(right.as_text()).is_some() => {
            Text([left.text(), right.text()].concat())
        }
        _ => return Err(format!("`{sign}` cannot join a {} and a {}", left.type_name(), right.type_name())),
    })
}
