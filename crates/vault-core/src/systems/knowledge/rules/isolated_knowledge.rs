use rustc_hash::FxHashSet;

use crate::base::text::path;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::{INSTRUCTIONS, pages};
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "isolated-knowledge",
    manual: "A knowledge file refers to no other, and neither another nor `AGENTS.md` refers to it.

A link counts, and so does a file's name in the text, as in `domains/billing.md`.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Orphans, 3)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let notes: Vec<_> = pages(vault).into_iter().map(|page| page.note).collect();
    let names: FxHashSet<_> = notes.iter().map(|note| path::file_name(note.path())).collect();
    let mut joined = FxHashSet::default();
    for note in notes.iter().copied().chain(vault.file_at(INSTRUCTIONS)) {
        let own = path::file_name(note.path());
        let words = note.text().split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c));
        let linked = note.resolved_links().filter_map(|link| link.path()).map(path::file_name);
        for name in words.map(|word| word.trim_end_matches('.')).chain(linked) {
            if name != own && names.contains(name) {
                joined.extend([own, name]);
            }
        }
    }
    let finding = Finding::whole("no cross-reference leads to or from this file")
        .help("name related files under `Related`, or list it in `AGENTS.md`");
    let isolated = notes.iter().filter(|note| !joined.contains(path::file_name(note.path())));
    isolated.map(|note| (note.path().to_owned(), finding.clone())).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_in_the_text_is_a_reference() {
        let report = crate::testing::check(
            "isolated-knowledge",
            "
            --> AGENTS.md
            `.agents/knowledge/domains/listed.md`
            --> .agents/knowledge/domains/listed.md
            --> .agents/knowledge/domains/naming.md
            See patterns/named.md.
            --> .agents/knowledge/patterns/named.md
            --> .agents/knowledge/patterns/alone.md
            This is alone.md, and README.md is no knowledge.
            ",
        );
        insta::assert_snapshot!(report, @"
        .agents/knowledge/patterns/alone.md:1:1 warning: no cross-reference leads to or from this file
          help: name related files under `Related`, or list it in `AGENTS.md`
        ");
    }
}
