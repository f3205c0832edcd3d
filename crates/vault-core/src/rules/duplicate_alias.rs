use rustc_hash::FxHashSet;

use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::fold::fold;
use crate::base::text::{has_placeholder, phrase};
use crate::config::{NameKind, Role};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "duplicate-alias",
    manual: "Several notes claim the same alias.

A link or a search by that alias then has no single answer. Where links cannot match aliases, as in `plain`,
this is only information. Archived notes and templates do not count.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let vault = note.vault();
    let counts =
        |note: &Note<'_>| !note.is_ignored() && !matches!(note.role(), Role::Archive | Role::Templates);
    let Some((key, _)) = note.field(&["aliases"]).filter(|_| counts(&note)) else { return };
    let severity = if vault.config().links.matches.contains(&NameKind::Alias) {
        Severity::Warning
    } else {
        Severity::Info
    };
    let (span_of, mut reported) = (note.item_spans(key), FxHashSet::default());
    for alias in note.aliases().into_iter().filter(|alias| !has_placeholder(alias)) {
        let claimants =
            vault.notes_calling_themselves(NameKind::Alias, &alias).iter().map(|id| vault.file(*id));
        let others: Vec<_> = claimants
            .filter(|other| other.id() != note.id() && counts(other))
            .take(4)
            .map(Note::path)
            .collect();
        let subject = fold(&alias).into_owned();
        if !others.is_empty() && reported.insert(subject.clone()) {
            let more = if others.len() > 3 { " and others" } else { "" };
            let message =
                format!("`{alias}` is also an alias of {}{more}", phrase::list(others.iter().take(3), 3));
            let finding = Finding::at(span_of(&alias), message).graded(severity);
            findings.push(finding.about(subject).help("keep it on one note, or make each more specific"));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_distinct_notes() {
        let report = crate::testing::check(
            "duplicate-alias",
            "
            --> Joanna.md
            ---
            aliases: [Jo, jo, Jojo, jojo]
            ---
            --> Joseph.md
            ---
            aliases: JO
            ---
            ",
        );
        insta::assert_snapshot!(report, @"
        Joanna.md:2:11 info: `Jo` is also an alias of `Joseph.md`
          help: keep it on one note, or make each more specific
        Joseph.md:2:10 info: `JO` is also an alias of `Joanna.md`
          help: keep it on one note, or make each more specific
        ");
    }
}
