//! The functions of lists.

use rustc_hash::FxHashSet;

use super::{is_tag_within, sliced};
use crate::base::order::Order;
use crate::bases::evaluate::{Evaluated, Row};
use crate::bases::syntax::Expr;
use crate::bases::value::Value;

impl<'v> Row<'_, 'v> {
    /// `filter`, `map` and `reduce`, which work `body` out for each item.
    pub(super) fn each(
        &mut self,
        items: Vec<Value<'v>>,
        name: &str,
        body: &Expr,
        start: &[Expr],
    ) -> Evaluated<'v> {
        let mut so_far = self.evaluate_all(start)?.pop().unwrap_or_default();
        let (outer, mut results) = (self.variables.len(), Vec::new());
        for (index, item) in items.into_iter().enumerate() {
            self.variables.extend([("value", item), ("index", Value::count(index))]);
            if name == "reduce" {
                self.variables.push(("acc", std::mem::take(&mut so_far)));
            }
            let result = self.evaluate(body);
            let item = self.variables.drain(outer..).next().map(|(_, item)| item);
            match name {
                "reduce" => so_far = result?,
                "map" => results.push(result?),
                _ if result?.is_truthy() => results.extend(item),
                _ => {}
            }
        }
        Ok(if name == "reduce" { so_far } else { Value::List(results) })
    }

    /// `None` if a list has no such function.
    pub(super) fn list_method(
        &mut self,
        mut items: Vec<Value<'v>>,
        name: &str,
        arguments: &[Value<'v>],
    ) -> Option<Evaluated<'v>> {
        match name {
            "contains" | "containsAll" | "containsAny" => {
                return Some(self.contains(&items, name, arguments));
            }
            "join" => {
                let separator = arguments.first().map_or(",".into(), Value::text);
                let joined =
                    |()| Value::Text(items.iter().map(Value::text).collect::<Vec<_>>().join(&separator));
                return Some(self.spend(items.len().saturating_mul(separator.len()) / 8).map(joined));
            }
            "slice" => {
                return Some(
                    sliced(arguments, items.len()).map(|part| Value::List(items.drain(part).collect())),
                );
            }
            "flat" => {
                while items.iter().any(|item| matches!(item, Value::List(_))) {
                    items = items
                        .into_iter()
                        .flat_map(|item| if let Value::List(inner) = item { inner } else { vec![item] })
                        .collect();
                }
            }
            "reverse" => items.reverse(),
            "sort" => items.order_by_key(Value::sort_key),
            "unique" => {
                let mut seen = FxHashSet::default();
                items.retain(|item| seen.insert(identity(item)));
            }
            _ => return statistic(items, name).map(Ok),
        }
        Some(Ok(Value::List(items)))
    }

    fn contains(&mut self, items: &[Value<'v>], name: &str, arguments: &[Value<'v>]) -> Evaluated<'v> {
        let wanted: Vec<_> = match name {
            "contains" => arguments.to_vec(),
            _ => arguments.iter().cloned().flat_map(Value::into_items).collect(),
        };
        let weight: usize = items.iter().filter_map(|item| item.weight(usize::MAX)).sum();
        self.spend(weight.saturating_mul(wanted.len()) / 8)?;
        let has = |wanted: &Value<'v>| {
            items.iter().any(|item| match (item, wanted) {
                (Value::Tag(tag), Value::Text(wanted) | Value::Tag(wanted)) => is_tag_within(tag, wanted),
                _ => self.equals(item, wanted),
            })
        };
        Ok(Value::Bool(if name == "containsAll" { wanted.iter().all(has) } else { wanted.iter().any(has) }))
    }
}

/// What two values share if they are the same. Links are if they reach one file.
pub(in crate::bases) fn identity(value: &Value<'_>) -> String {
    match value {
        Value::Link(link) => format!("File {}", link.file.map_or(link.path(), |file| file.path())),
        Value::List(items) => format!("{:?}", items.iter().map(identity).collect::<Vec<_>>()),
        Value::Duration(duration) => format!("Duration {}", duration.milliseconds()),
        other => format!("{} {}", other.type_name(), other.text()),
    }
}

/// A figure over the items that are numbers, or dates. Null if there are none.
fn statistic<'v>(mut items: Vec<Value<'v>>, name: &str) -> Option<Value<'v>> {
    let is_of_dates = matches!(name, "earliest" | "latest")
        || (matches!(name, "min" | "max") && items.iter().all(|item| item.as_number().is_none()));
    items
        .retain(|item| if is_of_dates { matches!(item, Value::Date(_)) } else { item.as_number().is_some() });
    items.order_by_key(Value::sort_key);
    let numbers: Vec<_> = items.iter().filter_map(Value::as_number).collect();
    let (sum, count) = (numbers.iter().sum::<f64>(), numbers.len() as f64);
    Some(Value::Number(match name {
        "min" | "earliest" => return Some(items.into_iter().next().unwrap_or_default()),
        "max" | "latest" => return Some(items.pop().unwrap_or_default()),
        "sum" => sum,
        "mean" | "median" | "stddev" if numbers.is_empty() => return Some(Value::Null),
        "mean" => sum / count,
        "median" => (numbers[(numbers.len() - 1) / 2] + numbers[numbers.len() / 2]) / 2.0,
        "stddev" => (numbers.iter().map(|number| (number - sum / count).powi(2)).sum::<f64>() / count).sqrt(),
        _ => return None,
    }))
}
