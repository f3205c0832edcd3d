use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "orphan",
    manual: "No other note or canvas links to a note.

A note that nothing leads to is found only by search. One made within `thresholds.orphan_grace_days` is only
information, and one older than `thresholds.orphan_error_days`, if that is set, is an error.

Only the `notes` folders are held to this. `entry_points` such as `README.md` are exempt, as are daily notes and
templates.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: Some((Category::Orphans, 1)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    if !note.is_orphan() {
        return;
    }
    let vault = note.vault();
    let thresholds = &vault.config().thresholds;
    let age = note.created_roughly().map(|created| {
        (vault.now().timestamp().duration_since(created).as_hours() / 24, vault.days_since(created))
    });
    let severity = match age {
        Some((whole_days, _)) if whole_days < thresholds.orphan_grace_days => Severity::Info,
        Some((_, days)) if thresholds.orphan_error_days.is_some_and(|most| days > most) => Severity::Error,
        _ => Severity::Warning,
    };
    let noun = &vault.config().vocabulary.note;
    let message = match (severity == Severity::Error).then(|| note.created_roughly()).flatten() {
        Some(created) => format!("nothing links to this {noun}, after {}", note.age_in_words(created)),
        None => format!("nothing links to this {noun}"),
    };
    findings
        .push(Finding::whole(message).graded(severity).help("link to it from a related note, or archive it"));
}

#[cfg(test)]
mod tests {
    #[test]
    fn is_graded_by_age() {
        let report = crate::testing::check(
            "orphan",
            "
            --> vaultmd.yaml
            thresholds: {orphan_error_days: 7}
            --> README.md
            [[linked]]
            --> linked.md
            --> new.md
            ---
            created: 2031-06-15
            ---
            --> week.md
            ---
            created: 2031-06-08
            ---
            # Top
            [[#Top]] is no way in.
            --> old.md
            ---
            created: 2031-06-07
            ---
            ",
        );
        insta::assert_snapshot!(report, @"
        new.md:1:1 info: nothing links to this note
          help: link to it from a related note, or archive it
        old.md:1:1 error: nothing links to this note, after 8 days
          help: link to it from a related note, or archive it
        week.md:1:1 warning: nothing links to this note
          help: link to it from a related note, or archive it
        ");
    }
}
