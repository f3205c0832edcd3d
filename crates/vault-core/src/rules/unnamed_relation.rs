use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unnamed-relation",
    manual: "A related note's context names none of the standard relations.

Those are: extends, foundation, contradicts, enables and example. Most vaults write free prose there, so no
layout turns this on.",
    severity: Severity::Info,
    by_default: false,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    const STEMS: [&str; 6] = ["exten", "foundation", "contradict", "enabl", "example", "exemplif"];
    for relation in note.relations() {
        let context = relation.context.to_lowercase();
        if !context.is_empty() && !STEMS.iter().any(|stem| context.contains(stem)) {
            let finding = Finding::at(
                relation.link.span.clone(),
                format!("the context of `{}` names no standard relation", relation.link.target()),
            );
            findings.push(finding.help(
                "say whether it extends, is a foundation of, contradicts, enables or is an example of this",
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn knows_the_five_relations() {
        let report = crate::testing::check(
            "unnamed-relation",
            "
            --> a.md
            Relevant Notes:
            - [[b]] -- extending this to clay
            - [[c]] -- is about water
            ",
        );
        insta::assert_snapshot!(report, @"
        a.md:3:3 info: the context of `c` names no standard relation
          help: say whether it extends, is a foundation of, contradicts, enables or is an example of this
        ");
    }
}
