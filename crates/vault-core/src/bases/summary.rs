//! What a view says below a column.

use super::definition::Definition;
use super::evaluate::{Evaluated, Row};
use super::syntax::Expr;
use super::value::Value;

/// Obsidian's own, as formulas over `values`.
pub(super) const BUILT_IN: [(&str, &str); 14] = [
    ("Average", "values.mean()"),
    ("Min", "values.min()"),
    ("Max", "values.max()"),
    ("Sum", "values.sum()"),
    ("Range", "values.max() - values.min()"),
    ("Median", "values.median()"),
    ("Stddev", "values.stddev()"),
    ("Earliest", "values.earliest()"),
    ("Latest", "values.latest()"),
    ("Checked", "values.filter(value.isType('boolean') && value).length"),
    ("Unchecked", "values.filter(value.isType('boolean') && !value).length"),
    ("Empty", "values.filter(value.isEmpty()).length"),
    ("Filled", "values.filter(!value.isEmpty()).length"),
    ("Unique", "values.filter(!value.isEmpty()).unique().length"),
];

impl<'v> Row<'_, 'v> {
    pub(super) fn summary(&mut self, base: &Definition, name: &str, values: Vec<Value<'v>>) -> Evaluated<'v> {
        self.variables = vec![("values", Value::List(values))];
        if let Some((_, formula)) = base.summaries.iter().find(|(own, _)| own == name) {
            return self.evaluate_formula(formula);
        }
        let built_in = BUILT_IN.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        let (_, formula) = built_in.ok_or_else(|| format!("there is no summary `{name}`"))?;
        self.evaluate(&Expr::parse(formula, &mut 0).map_err(|fault| fault.message)?)
    }
}
