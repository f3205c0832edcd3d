use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "map-coverage",
    manual: "A topic map leaves out notes that name it as their topic.

A note that is listed in a map which this one links to counts as covered. Each map is reported once.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Maps, 2)),
    check: Checker::Note(check),
};

fn check(map: Note<'_>, findings: &mut Vec<Finding>) {
    if !map.has_notes_role() || !map.acts_as_map() {
        return;
    }
    let listed = map.linked_files();
    let covers = |from: Note<'_>| {
        from.id() == map.id() || (from.acts_as_map() && listed.binary_search(&from.id()).is_ok())
    };
    let missing: Vec<_> =
        map.named_as_topic_by().filter(|note| note.is_claim() && !note.backlinks().any(covers)).collect();
    if !missing.is_empty() {
        let words = &map.vault().config().vocabulary;
        let message = format!(
            "this {} leaves out {} naming it as a topic",
            words.map,
            phrase::count(missing.len(), &words.note)
        );
        findings.push(
            Finding::whole(message)
                .help(format!("list {}", phrase::list(missing.iter().map(|note| note.name()), 3))),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_sub_map_covers_for_its_parent() {
        let report = crate::testing::check(
            "map-coverage",
            "
            --> garden.md
            ---
            type: moc
            ---
            - [[soil]]
            --> soil.md
            ---
            type: moc
            ---
            - [[covered]]
            --> covered.md
            Topics: [[garden]]
            --> left out.md
            Topics: [[garden]]
            ",
        );
        insta::assert_snapshot!(report, @"
        garden.md:1:1 warning: this topic map leaves out 1 note naming it as a topic
          help: list `left out`
        ");
    }
}
