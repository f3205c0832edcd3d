//! What is wrong with a base, whatever the vault holds.

use super::definition::{Definition, Formula};
use super::files::FIELDS;
use super::functions::misuse;
use super::query::Query;
use super::summary::BUILT_IN;
use super::syntax::{Expr, Fault, Kind};
use crate::base::text::fuzzy;

/// For one base. Each costs a search for a near name.
const MOST_FAULTS: usize = 25;

fn unknown<'n>(what: &str, name: &str, known: impl IntoIterator<Item = &'n str>) -> String {
    let hint = fuzzy::closest(name, known).map(|meant| format!("; did you mean `{meant}`?"));
    format!("there is no {what} `{name}`{}", hint.unwrap_or_default())
}

impl Definition {
    fn missing_formula(&self, name: &str) -> Option<String> {
        let names = || self.formulas.iter().map(|(name, _)| name.as_str());
        names().all(|own| own != name).then(|| unknown("formula", name, names()))
    }

    /// Their spans are in the formula's own text.
    pub(super) fn faults_of(&self, formula: &Formula) -> Vec<Fault> {
        let expression = match &formula.parsed {
            Ok(expression) => expression,
            Err(_) if formula.written.value.trim().is_empty() => return Vec::new(),
            Err(fault) => return vec![fault.clone()],
        };
        let fault = |part: &Expr| {
            let message = match (&part.kind, part.member()) {
                (Kind::Function(name), _) => misuse(name, false, part.parts.len()),
                (Kind::Method(name), _) => misuse(name, true, part.parts.len() - 1),
                (_, Some((receiver, name))) if receiver.is_name("formula") => self.missing_formula(name),
                (_, Some((receiver, name))) if receiver.is_name("file") => missing_field(name),
                _ => None,
            };
            Some(Fault::new(part.span.clone(), message?))
        };
        expression.descendants().into_iter().filter_map(fault).take(MOST_FAULTS).collect()
    }

    /// The numbers of the formulas that `formula` names.
    pub(super) fn formulas_named_by(&self, formula: &Formula) -> Vec<usize> {
        let parts = formula.parsed.iter().flat_map(Expr::descendants);
        let names = parts.filter_map(Expr::member).filter(|(receiver, _)| receiver.is_name("formula"));
        names.filter_map(|(_, name)| self.formulas.iter().position(|(own, _)| own == name)).collect()
    }

    /// The formulas that depend on themselves.
    fn circular(&self) -> Vec<&(String, Formula)> {
        let named: Vec<_> =
            self.formulas.iter().map(|(_, formula)| self.formulas_named_by(formula)).collect();
        let is_circular = |start: &usize| {
            let (mut due, mut is_seen) = (named[*start].clone(), vec![false; named.len()]);
            while let Some(next) = due.pop() {
                if !std::mem::replace(&mut is_seen[next], true) {
                    due.extend(&named[next]);
                }
            }
            is_seen[*start]
        };
        (0..named.len()).filter(is_circular).map(|number| &self.formulas[number]).collect()
    }
}

fn missing_field(name: &str) -> Option<String> {
    (!FIELDS.contains(&&*name.to_ascii_lowercase())).then(|| unknown("file field", name, FIELDS))
}

impl Query {
    /// Their spans are in the file.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        let (Some(base), source) = (self.definition(), &self.source.text) else { return Vec::new() };
        let mut found = Vec::new();
        let in_expressions = base.expressions().into_iter().flat_map(|(formula, _)| {
            base.faults_of(formula).into_iter().map(move |fault| (&formula.written, fault))
        });
        found.extend(in_expressions.take(MOST_FAULTS));
        for (name, formula) in base.circular() {
            found.push((
                &formula.written,
                Fault::new(0..0, format!("the formula `{name}` depends on itself")),
            ));
        }
        for (column, _) in base.columns.iter().filter(|(_, is_used)| *is_used) {
            if found.len() >= MOST_FAULTS {
                break;
            }
            let message = match column.value.split_once('.') {
                Some(("formula", name)) => base.missing_formula(name),
                Some(("file", name)) => missing_field(name),
                _ => None,
            };
            found.extend(message.map(|message| (column, Fault::new(0..column.value.len(), message))));
        }
        let summaries =
            || base.summaries.iter().map(|(name, _)| name.as_str()).chain(BUILT_IN.map(|(name, _)| name));
        for (_, summary) in base.views.iter().flat_map(|view| &view.summaries) {
            if found.len() < MOST_FAULTS && !summaries().any(|name| name.eq_ignore_ascii_case(&summary.value))
            {
                let message = unknown("summary", &summary.value, summaries());
                found.push((summary, Fault::new(0..summary.value.len(), message)));
            }
        }
        let placed = found
            .into_iter()
            .take(MOST_FAULTS)
            .map(|(holder, fault)| Fault { span: holder.place(source, &fault.span), ..fault });
        let all = base.flaws.iter().cloned().chain(placed);
        all.map(|fault| Fault { span: self.source.outer(&fault.span), ..fault }).collect()
    }
}
