use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "not-in-map",
    manual: "No topic map lists a note.

An agent finds notes by walking down from the maps, so it never reaches this one. Naming a map under `topics` is
only half of it: the map must link back.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Maps, 3)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    if !note.has_notes_role()
        || !note.is_claim()
        || note.try_document().is_err()
        || note.backlinks().any(Note::acts_as_map)
    {
        return;
    }
    let (vault, words) = (note.vault(), &note.vault().config().vocabulary);
    let named = note
        .topics()
        .iter()
        .filter_map(|topic| topic.map)
        .map(|id| vault.file(id))
        .find(|map| map.acts_as_map());
    let place = named.map_or(format!("a {}", words.map), |map| format!("`{}`", map.path()));
    let finding = Finding::whole(format!("no {} lists this {}", words.map, words.note));
    findings.push(finding.help(format!("list it in {place}, with a phrase that says why")));
}

#[cfg(test)]
mod tests {
    #[test]
    fn needs_a_link_from_the_map() {
        let report = crate::testing::check(
            "not-in-map",
            r#"
            --> soil.md
            ---
            type: moc
            ---
            - [[listed]] -- why
            --> listed.md
            [[unlisted]]
            --> unlisted.md
            ---
            topics: ["[[soil]]"]
            ---
            "#,
        );
        insta::assert_snapshot!(report, @"
        unlisted.md:1:1 error: no topic map lists this note
          help: list it in `soil.md`, with a phrase that says why
        ");
    }
}
