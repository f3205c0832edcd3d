use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::graph::GraphMapVerdict;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "map-size",
    manual: "A topic map has too few notes to be worth a visit, or too many to take in.

Its notes are those that it lists and those that link to it. Fewer than 5 or more than 50 is a warning, and more
than 40 information (`thresholds.map_*`). A hub, which lists other maps, is never too small.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Maps, 1)),
    check: Checker::Note(check),
};

fn check(map: Note<'_>, findings: &mut Vec<Finding>) {
    if !map.has_notes_role() || !map.acts_as_map() {
        return;
    }
    let vault = map.vault();
    let (limits, words) = (&vault.config().thresholds, &vault.config().vocabulary);
    let size = map.members().len();
    let (subject, severity, verdict, help) = match map.map_verdict(size) {
        GraphMapVerdict::Oversized => {
            ("large", Severity::Warning, format!("more than {}", limits.map_max), "split it by subtopic")
        }
        GraphMapVerdict::Large => (
            "large",
            Severity::Info,
            format!("close to the limit of {}", limits.map_max),
            "look for a subtopic to split off",
        ),
        GraphMapVerdict::Small => (
            "small",
            Severity::Warning,
            format!("fewer than {}", limits.map_min),
            "merge it into its parent until it has grown",
        ),
        GraphMapVerdict::Fine => return,
    };
    let message = format!("this {} has {}, {verdict}", words.map, phrase::count(size, &words.note));
    findings.push(Finding::whole(message).about(subject).graded(severity).help(help));
}

#[cfg(test)]
mod tests {
    #[test]
    fn has_three_thresholds() {
        let mut files = Vec::new();
        for size in [4, 5, 40, 41, 51] {
            files.push((format!("map {size:02}.md"), "---\ntype: moc\n---\n".to_owned()));
            files.extend((0..size).map(|n| (format!("{size}/{n}.md"), format!("[[map {size:02}]]"))));
        }
        files.push(("hub.md".into(), "---\ntype: moc\n---\n[[map 04]] [[map 05]]".into()));
        insta::assert_snapshot!(crate::testing::findings("map-size", &crate::testing::vault_of(files)), @"
        map 04.md:1:1 warning: this topic map has 4 notes, fewer than 5
          help: merge it into its parent until it has grown
        map 41.md:1:1 info: this topic map has 41 notes, close to the limit of 50
          help: look for a subtopic to split off
        map 51.md:1:1 warning: this topic map has 51 notes, more than 50
          help: split it by subtopic
        ");
    }
}
