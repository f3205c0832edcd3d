use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::bases::Query;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "invalid-base",
    manual: "A base cannot be read, or uses what does not exist.

That is invalid YAML, an expression that does not parse, an unknown function, formula, summary or field of a file, the
wrong number of arguments, or a formula that depends on itself. It covers `.base` files and `base` blocks.

A function that a plugin adds is not known, and is reported too.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::Base(check),
};

fn check(_: Note<'_>, base: &Query, findings: &mut Vec<Finding>) {
    findings.extend(base.faults().into_iter().map(|fault| Finding::at(fault.span, fault.message)));
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_fault_has_its_place() {
        let report = crate::testing::check(
            "invalid-base",
            r#"
            --> a.base
            filters:
              and:
                - 'file.hasTga("it''s") && contains(title, "x")'
                - rating = 3
                - file.nmae.slice() && /(/.matches(title)
            formulas:
              age: formula.yaers + 1
              years: "\"\u00e9\" + formula.years.round(1, 2)"
              blank: ""
            views:
              - name: All
                order: [file.nmae, formula.gone]
                summaries: {rating: Avrage}
            --> b.base
            filters: !file.hasTag("a") && x: 1
            --> c.md
            > ```base
            > views:
            >   - filters: [a]
            > formulas:
            >   long: >-
            >     if(a,
            >       b c)
            > ```
            --> d.canvas
            {"nodes": [{"text": "```base\nfilters: 'tody() > \"x\"'\n```"}]}
            "#,
        );
        insta::assert_snapshot!(report, @"
        a.base:3:13 warning: there is no function `hasTga`; did you mean `hasTag`?
        a.base:3:32 warning: there is no function `contains`; did you mean `x.contains()`?
        a.base:4:14 warning: `=` has no meaning here; did you mean `==`?
        a.base:5:28 warning: `(` is not a valid pattern: Parsing error at position 1: Opening parenthesis without closing parenthesis
        a.base:7:16 warning: there is no formula `yaers`; did you mean `years`?
        a.base:8:11 warning: the formula `years` depends on itself
        a.base:8:38 warning: `round` takes at most 1 argument
        a.base:12:13 warning: there is no file field `nmae`; did you mean `name`?
        a.base:12:24 warning: there is no formula `gone`
        a.base:13:25 warning: there is no summary `Avrage`; did you mean `Average`?
        b.base:1:23 warning: invalid YAML: did not find expected whitespace or line break
        c.md:3:16 warning: a filter is an expression, in quotes if it holds `: `, or a list under `and`, `or` or `not`
        c.md:7:11 warning: expected `)`
        d.canvas:1:41 warning: there is no function `tody`; did you mean `today`?
        ");
    }
}
