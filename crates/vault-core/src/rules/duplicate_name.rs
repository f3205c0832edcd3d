use rustc_hash::FxHashMap;

use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::Vault;
use crate::text::fold::spelling;
use crate::text::phrase;
use crate::vault::Note;

pub(super) const RULE: Rule = Rule {
    manual: "Two notes have the same name, or nearly.

Within one folder, names that differ only in letter case, accents, blanks or punctuation are a warning, as is a
name with `copy`, `(1)` or a sync conflict's mark added. In different folders they are only information, and a
name that many folders share is taken for a convention.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    check: Checker::Vault(check),
};

/// More folders than this with one name make it a convention, like `README`.
const MOST_FOLDERS: usize = 3;

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let mut groups = FxHashMap::<String, Vec<Note<'_>>>::default();
    for note in vault.notes().filter(|note| note.is_knowledge()) {
        groups.entry(spelling(original(note.name()))).or_default().push(note);
    }
    groups.remove("");
    let mut findings = Vec::new();
    for group in groups.values_mut().filter(|group| group.len() > 1) {
        group.sort_by_key(|note| (note.folder(), note.name().len(), note.name()));
        let folders: Vec<_> = group.chunk_by(|one, other| one.folder() == other.folder()).collect();
        for (first, rest) in folders
            .iter()
            .filter_map(|notes| notes.split_first())
            .filter(|(first, _)| original(first.name()) == first.name())
        {
            findings.extend(rest.iter().map(|note| finding(*note, &[*first], Severity::Warning)));
        }
        let firsts: Vec<_> =
            folders.iter().map(|notes| notes[0]).filter(|note| !note.is_entry_point()).collect();
        let alike = |at: usize| {
            firsts[..at]
                .iter()
                .copied()
                .filter(|other| spelling(other.name()) == spelling(firsts[at].name()))
                .collect::<Vec<_>>()
        };
        for at in (1..firsts.len()).filter(|_| firsts.len() <= MOST_FOLDERS) {
            findings.extend(
                Some(alike(at))
                    .filter(|others| !others.is_empty())
                    .map(|others| finding(firsts[at], &others, Severity::Info)),
            );
        }
    }
    findings
}

fn finding(note: Note<'_>, others: &[Note<'_>], severity: Severity) -> (String, Finding) {
    let degree =
        if others.iter().all(|other| other.name() == note.name()) { "the same" } else { "nearly the same" };
    let finding = Finding::whole(format!(
        "has {degree} name as {}",
        phrase::list(others.iter().map(|other| other.path()), 3)
    ));
    (
        note.path().to_owned(),
        finding.about(note.name()).graded(severity).help("merge them if they are about one thing; if not, a more specific name keeps links from going astray"),
    )
}

/// `name` without what file managers and sync tools add to a copy.
fn original(name: &str) -> &str {
    let is_mark =
        |inside: &str| inside.contains("onflicted copy") || matches!(inside, "1)" | "2)" | "3)" | "copy)");
    let bracketed = name.rsplit_once(" (").filter(|(_, inside)| is_mark(inside));
    let suffixed = || [" - Copy", " copy"].iter().find_map(|mark| name.strip_suffix(mark));
    bracketed
        .or_else(|| name.split_once(".sync-conflict-"))
        .map(|(name, _)| name)
        .or_else(suffixed)
        .unwrap_or(name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn tells_copies_from_namesakes() {
        let report = crate::testing::check(
            "duplicate-name",
            "
            --> Seed list.md
            --> seed-list.md
            --> Seed list (1).md
            --> shed/Seed list.md
            --> C.md
            --> C++.md
            --> Part (1).md
            --> Part (2).md
            --> a/README.md
            --> b/README.md
            ",
        );
        insta::assert_snapshot!(report, @"
        Seed list (1).md:1:1 warning: has nearly the same name as `Seed list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        seed-list.md:1:1 warning: has nearly the same name as `Seed list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        shed/Seed list.md:1:1 info: has the same name as `Seed list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        ");
    }
}
