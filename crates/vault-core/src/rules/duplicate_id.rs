use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::config::{NameKind, Role};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "duplicate-id",
    manual: "Several notes have the same id.

A link by that id then reaches only the first. It happens when a file is copied, or when two branches each add the
next task. The id is the property that `fields.id` names.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Schema, 12)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (vault, keys) = (note.vault(), &note.vault().config().fields.id);
    let (Some((key, _)), Some(id)) = (note.field(keys), note.text_field(keys)) else { return };
    let holders = vault.notes_calling_themselves(NameKind::Id, &id).iter().map(|id| vault.file(*id));
    let counts = |other: &Note<'_>| {
        other.id() != note.id()
            && !other.is_ignored()
            && !matches!(other.role(), Role::Templates | Role::Other)
    };
    let others: Vec<_> = holders.filter(counts).take(3).map(Note::path).collect();
    if !others.is_empty() && note.role() != Role::Other {
        let message = format!("`{id}` is also the id of {}", phrase::list(others, 3));
        findings
            .push(Finding::at(note.value_span(key), message).about(id).help("give each an id of its own"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_the_other_holder() {
        let files = [("a.md", 1), ("b.md", 1), ("c.md", 2)]
            .map(|(path, id)| (path, format!("---\nid: T-{id}\n---\n")));
        insta::assert_snapshot!(crate::testing::findings("duplicate-id", &crate::testing::vault_of(files)), @"
        a.md:2:5 error: `T-1` is also the id of `b.md`
          help: give each an id of its own
        b.md:2:5 error: `T-1` is also the id of `a.md`
          help: give each an id of its own
        ");
    }
}
