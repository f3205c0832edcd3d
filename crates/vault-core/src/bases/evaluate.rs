//! Works out an expression for one file.

use super::definition::{Filter, Formula};
use super::operators::signed;
use super::syntax::{Expr, Kind};
use super::value::Value;
use crate::Vault;
use crate::base::text::fold::fold;
use crate::vault::{Note, Redacted};

/// How deep expressions may call each other, formulas included.
const DEEPEST_CALL: usize = 150;
const DEEPEST_VALUE: usize = 32;
/// The work that all the rows of a view may take together, in the units of [`Value::weight`].
const WORK_FOR_VIEW: usize = 1 << 30;
const WORK_FOR_VALUE: usize = 500;
const WORK_FOR_ROW: std::ops::RangeInclusive<usize> = 50_000..=2_000_000;

pub(super) type Evaluated<'v> = Result<Value<'v>, String>;

/// What all the rows of a view share.
pub(super) struct Context<'c, 'v> {
    pub(super) vault: &'v Vault,
    pub(super) this: Option<(Note<'v>, Redacted<'v>)>,
    formulas: &'c [(String, Formula)],
    pub(super) work: usize,
}

impl<'c, 'v> Context<'c, 'v> {
    pub(super) fn new(vault: &'v Vault, this: Option<Note<'v>>, formulas: &'c [(String, Formula)]) -> Self {
        let share = WORK_FOR_VIEW / vault.visible_files().len().max(1);
        let work = share.clamp(*WORK_FOR_ROW.start(), *WORK_FOR_ROW.end());
        Self { vault, this: this.map(|this| (this, this.redacted())), formulas, work }
    }

    /// A row for a summary, which looks at `rows` values at once.
    pub(super) fn row_with(&self, file: Note<'v>, rows: usize) -> Row<'_, 'v> {
        Row { work: self.work + rows * WORK_FOR_VALUE, ..self.row(file) }
    }

    pub(super) fn row(&self, file: Note<'v>) -> Row<'_, 'v> {
        let (formulas, variables) = Default::default();
        Row { context: self, file, redacted: file.redacted(), formulas, variables, work: self.work, depth: 0 }
    }
}

pub(super) struct Row<'c, 'v> {
    pub(super) context: &'c Context<'c, 'v>,
    pub(super) file: Note<'v>,
    pub(super) redacted: Redacted<'v>,
    /// Those that have been asked for, by number; `None` while one is being worked out.
    formulas: Vec<(usize, Option<Evaluated<'v>>)>,
    /// `value`, `index`, `acc` and `values`, the innermost last.
    pub(super) variables: Vec<(&'static str, Value<'v>)>,
    /// What is left of it.
    pub(super) work: usize,
    depth: usize,
}

impl<'v> Row<'_, 'v> {
    pub(super) fn spend(&mut self, work: usize) -> Result<(), String> {
        self.work =
            self.work.checked_sub(work).ok_or("this takes too much work, or makes too large a value")?;
        Ok(())
    }

    pub(super) fn passes(&mut self, filter: &Filter) -> Result<bool, String> {
        let (filters, deciding, verdict) = match filter {
            Filter::Test(formula) => return Ok(self.evaluate_formula(formula)?.is_truthy()),
            Filter::All(filters) => (filters, false, false),
            Filter::Any(filters) if filters.is_empty() => return Ok(true),
            Filter::Any(filters) => (filters, true, true),
            Filter::NoneOf(filters) => (filters, true, false),
        };
        // One part that fails does not hide what another decides.
        let mut failure = None;
        for filter in filters {
            match self.passes(filter) {
                Ok(holds) if holds == deciding => return Ok(verdict),
                Ok(_) => {}
                Err(cause) => failure = failure.or(Some(cause)),
            }
        }
        failure.map_or(Ok(!verdict), Err)
    }

    pub(super) fn evaluate_formula(&mut self, formula: &Formula) -> Evaluated<'v> {
        match &formula.parsed {
            Ok(expression) => self.evaluate(expression),
            Err(_) if formula.written.value.trim().is_empty() => Ok(Value::Null),
            Err(fault) => Err(fault.message.clone()),
        }
    }

    /// The value of a column such as `rating`, `note.rating`, `file.name` or `formula.age`.
    pub(super) fn column(&mut self, id: &str) -> Evaluated<'v> {
        match id.split_once('.') {
            Some(("file", field)) => self.field(Value::File(self.file), field),
            Some(("formula", name)) => self.formula(name),
            Some(("note", key)) => Ok(self.property(self.file, key)),
            _ => Ok(self.property(self.file, id)),
        }
    }

    fn formula(&mut self, name: &str) -> Evaluated<'v> {
        let all = self.context.formulas;
        self.spend(all.len() / 8)?;
        let number = all
            .iter()
            .position(|(own, _)| own == name)
            .ok_or_else(|| format!("there is no formula `{name}`"))?;
        if let Some((_, known)) = self.formulas.iter().find(|(own, _)| *own == number) {
            return known.clone().unwrap_or_else(|| Err(format!("the formula `{name}` depends on itself")));
        }
        let (place, outer) = (self.formulas.len(), std::mem::take(&mut self.variables));
        self.formulas.push((number, None));
        let value = self.evaluate_formula(&all[number].1);
        (self.formulas[place].1, self.variables) = (Some(value.clone()), outer);
        value
    }

    pub(super) fn evaluate(&mut self, expression: &Expr) -> Evaluated<'v> {
        if self.depth >= DEEPEST_CALL {
            return Err("the formulas call each other too deeply".into());
        }
        self.depth += 1;
        let value = self.step(expression);
        self.depth -= 1;
        let value = value?;
        self.spend(value.weight(DEEPEST_VALUE).ok_or("the value is nested too deeply")?)?;
        Ok(value)
    }

    pub(super) fn evaluate_all(&mut self, expressions: &[Expr]) -> Result<Vec<Value<'v>>, String> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            values.push(self.evaluate(expression)?);
        }
        Ok(values)
    }

    fn step(&mut self, expression: &Expr) -> Evaluated<'v> {
        let parts = expression.parts.as_slice();
        Ok(match (&expression.kind, parts) {
            (Kind::Bool(holds), _) => Value::Bool(*holds),
            (Kind::Number(number), _) => Value::Number(*number),
            (Kind::Text(text), _) => Value::Text(text.clone()),
            (Kind::Regex(regex), _) => Value::Regex(Box::new(regex.clone())),
            (Kind::List, _) => Value::List(self.evaluate_all(parts)?),
            (Kind::Object(keys), _) => {
                Value::Object(keys.iter().cloned().zip(self.evaluate_all(parts)?).collect())
            }
            (Kind::Name(name), _) => self.name(name),
            (Kind::Field(key), [receiver]) => return self.member(receiver, key),
            (Kind::Index, [receiver, key]) => return self.index(receiver, key),
            (Kind::Function(name), _) => return self.function(name, parts),
            (Kind::Method(name), [receiver, arguments @ ..]) => {
                return self.method(receiver, name, arguments);
            }
            (Kind::Unary("!"), [operand]) => Value::Bool(!self.evaluate(operand)?.is_truthy()),
            (Kind::Unary(sign), [operand]) => return signed(sign, self.evaluate(operand)?),
            (Kind::Binary(sign), [left, right]) => return self.binary(sign, left, right),
            _ => Value::Null,
        })
    }

    fn name(&self, name: &str) -> Value<'v> {
        match (self.variables.iter().rfind(|(own, _)| *own == name), name) {
            (Some((_, value)), _) => value.clone(),
            (None, "file") => Value::File(self.file),
            (None, "note") => self.properties(self.file),
            (None, "this") => self.this().map_or(Value::Null, Value::File),
            (None, key) => self.property(self.file, key),
        }
    }

    fn this(&self) -> Option<Note<'v>> {
        self.context.this.as_ref().map(|(this, _)| *this)
    }

    fn member(&mut self, receiver: &Expr, key: &str) -> Evaluated<'v> {
        match &receiver.kind {
            Kind::Name(name) if name == "formula" => self.formula(key),
            Kind::Name(name) if name == "note" => Ok(self.property(self.file, key)),
            Kind::Name(name) if name == "this" => Ok(self.this().map_or(Value::Null, |this| match key {
                "file" => Value::File(this),
                "note" => self.properties(this),
                _ => self.property(this, key),
            })),
            _ => self.evaluate(receiver).and_then(|receiver| self.field(receiver, key)),
        }
    }

    fn index(&mut self, receiver: &Expr, key: &Expr) -> Evaluated<'v> {
        let place = match self.evaluate(key)? {
            Value::Number(place) => place,
            Value::Null => return Ok(Value::Null),
            key => return self.member(receiver, &key.text()),
        };
        let items = match self.evaluate(receiver)? {
            Value::Text(text) => text.chars().map(|c| Value::Text(c.into())).collect(),
            value @ (Value::List(_) | Value::Null) => value.into_items(),
            other => return Err(format!("a {} has no numbered items", other.type_name())),
        };
        let place = if place < 0.0 { place + items.len() as f64 } else { place };
        Ok((place >= 0.0).then(|| items.into_iter().nth(place as usize)).flatten().unwrap_or_default())
    }

    fn field(&mut self, receiver: Value<'v>, key: &str) -> Evaluated<'v> {
        let found = match &receiver {
            Value::Null => Some(Value::Null),
            Value::File(file) => self.file_field(*file, &key.to_ascii_lowercase()),
            Value::Object(entries) => {
                let alike = entries.iter().filter(|(own, _)| fold(own) == fold(key));
                Some(
                    alike
                        .min_by_key(|(own, _)| own != key)
                        .map(|(_, value)| value.clone())
                        .unwrap_or_default(),
                )
            }
            Value::Date(moment) => moment.field(key).map(Value::Number),
            Value::Duration(duration) => duration.length_in(key).map(Value::Number),
            Value::List(items) => (key == "length").then(|| Value::count(items.len())),
            other => other
                .as_text()
                .filter(|_| key == "length")
                .map(|text| Value::count(text.encode_utf16().count())),
        };
        found.ok_or_else(|| format!("a {} has no field `{key}`", receiver.type_name()))
    }
}
