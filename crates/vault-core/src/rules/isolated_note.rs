use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::config::Role;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "isolated-note",
    manual: "A note has no link to or from any other.

It is the milder test than `orphan`, for vaults whose links mostly run from new notes to old ones. The `notes` and
`journal` folders are held to it, `entry_points` aside.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Orphans, 2)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let counts =
        note.is_note() && matches!(note.role(), Role::Notes | Role::Journal) && !note.is_entry_point();
    if counts
        && note.try_document().is_ok()
        && note.backlinks().next().is_none()
        && note.linked_files().is_empty()
    {
        let finding = Finding::whole(format!("`{}` has no link, in or out", note.title()));
        findings.push(finding.help("`vaultmd suggest` finds notes to link it to"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_link_either_way_is_enough() {
        let fixture = "--> README.md\n--> a.md\n[[b]]\n--> b.md\n--> c.md\n[[c]] [[nowhere]]";
        insta::assert_snapshot!(crate::testing::check("isolated-note", fixture), @"
        c.md:1:1 warning: `c` has no link, in or out
          help: `vaultmd suggest` finds notes to link it to
        ");
    }
}
