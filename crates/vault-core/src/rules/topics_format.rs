use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::yaml::scalar_text;
use crate::edit::Replacement;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "topics-format",
    manual: "A topic is not a link to a topic map.

Under `topics`, each entry should be a link: a bare name makes no backlink. Other keys, such as `areas`, may
hold bare names. A topic that reaches an ordinary note is reported too, unless three or more notes use that note
as their map.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Schema, 8)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (vault, map_word) = (note.vault(), &note.vault().config().vocabulary.map);
    for topic in if note.has_notes_role() { note.topics() } else { Default::default() } {
        let map = topic.map.map(|id| vault.file(id));
        if topic.bare_in.as_ref().is_some_and(|key| key.eq_ignore_ascii_case("topics")) {
            let name = note.document().slice(&topic.span).trim_matches(['"', '\'']);
            let finding =
                Finding::at(topic.span.clone(), format!("the topic `{name}` is not a link")).about(name);
            let link = map.map(|map| scalar_text(&format!("[[{}]]", map.name()), true));
            findings.push(match link {
                Some(link) => finding
                    .help(format!("write `{link}`"))
                    .suggested_fix("make it a link", [Replacement::new(topic.span.clone(), link)]),
                None => finding
                    .graded(Severity::Error)
                    .help(format!("no note has that name; link to a {map_word} as \"[[name]]\"")),
            });
        } else if let Some(other) = map
            .filter(|map| topic.bare_in.is_none() && map.has_notes_role() && !map.is_map() && map.is_claim())
            && findings.iter().all(|finding| finding.subject != other.name())
        {
            let finding =
                Finding::at(topic.span.clone(), format!("the topic `{}` is not a {map_word}", other.name()))
                    .about(other.name());
            findings.push(
                finding.help(format!("give it `type: moc` if it is one, or name a {map_word} instead")),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn wants_links_to_maps() {
        let report = crate::testing::check(
            "topics-format",
            "
            --> .arscontexta
            --> notes/soil.md
            ---
            type: moc
            ---
            --> notes/claim.md
            --> notes/a.md
            ---
            topics: [soil, weather]
            domain: gardening
            ---
            --> notes/b.md
            Topics:
            - [[soil]] -- see also [[a]]
            - [[claim]]
            ",
        );
        insta::assert_snapshot!(report, @r#"
        notes/a.md:2:10 warning: the topic `soil` is not a link
          help: write `"[[soil]]"`
          suggested fix: topics: ["[[soil]]", weather]
        notes/a.md:2:16 error: the topic `weather` is not a link
          help: no note has that name; link to a topic map as "[[name]]"
        notes/b.md:3:3 warning: the topic `claim` is not a topic map
          help: give it `type: moc` if it is one, or name a topic map instead
        "#);
    }
}
