use rustc_hash::FxHashMap;

use super::{Checker, Finding, Rule, Scope};
use crate::base::order::Order;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::fold::loose_key;
use crate::base::text::phrase;
use crate::vault::Note;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "duplicate-name",
    manual: "Two notes have the same name, or nearly.

Within one folder, names that differ only in letter case, accents, blanks, dashes or quotes are a warning, as is a
name with `copy`, `(1)` or a sync conflict's mark added. In different folders they are only information, and a
name that many folders share is taken for a convention.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Vault(check),
};

/// More notes than this with one name make it a convention, like `README`.
const MOST_NAMESAKES: usize = 3;

fixed_regex! {
    /// What OneDrive adds to a conflict copy: a computer's name, in the forms that Windows and macOS give one.
    static COMPUTER = r"-(?:(?:DESKTOP|LAPTOP)-[A-Z0-9]{6,11}|[^-]+(?:’s|'s|s)[ -](?:MacBook|iMac|Mac[ -]mini)[^.]*)(?:-[0-9]+)?$";
}

fn check<'v>(vault: &'v Vault) -> Vec<(String, Finding)> {
    let mut groups = FxHashMap::<String, Vec<Note<'_>>>::default();
    for note in vault.notes().filter(|note| note.has_notes_role()) {
        groups.entry(key(original(note.name()))).or_default().push(note);
    }
    groups.remove("");
    let mut findings = Vec::new();
    for group in groups.values_mut().filter(|group| group.len() > 1) {
        group.order_by_key(|note| (note.folder(), note.name()));
        let is_original = |note: &Note<'_>| original(note.name()) == note.name();
        let is_convention = group.iter().filter(|note| is_original(note)).count() > MOST_NAMESAKES;
        for neighbours in group.chunk_by(|one, other| one.folder() == other.folder()) {
            // Each is reported, so that moving one does not shift the finding to another.
            for note in neighbours {
                let others = |among: &[Note<'v>]| {
                    among
                        .iter()
                        .copied()
                        .filter(|other| other.id() != note.id() && is_original(other))
                        .take(MOST_NAMESAKES)
                        .collect::<Vec<_>>()
                };
                match others(neighbours) {
                    near if !near.is_empty() => findings.push(finding(*note, &near, Severity::Warning)),
                    _ if is_convention || !is_original(note) || note.is_entry_point() => {}
                    _ => findings.extend(
                        Some(others(group))
                            .filter(|far| !far.is_empty())
                            .map(|far| finding(*note, &far, Severity::Info)),
                    ),
                }
            }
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

/// Signs that are words in a technical name, as in `set!`, `<=` or `(-)`, tell it apart.
fn key(name: &str) -> String {
    let mut key = loose_key(name);
    let is_sign =
        |c: &char| matches!(c, '!' | '=' | '<' | '>' | '*' | '%' | '|' | '&' | '^' | '~' | '(' | ')');
    if !key.is_empty() {
        key.extend(name.chars().filter(is_sign));
    }
    key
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
        .or_else(|| {
            name.get(
                ..(name.contains("P-") || name.contains("Mac")).then(|| COMPUTER.find_at(name, 0))??.start(),
            )
        })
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
            --> Plan.md
            --> Plan-DESKTOP-4F7K2QD.md
            --> set.md
            --> set!.md
            --> C.md
            --> C++.md
            --> Part (1).md
            --> Part (2).md
            --> a/README.md
            --> b/README.md
            ",
        );
        insta::assert_snapshot!(report, @"
        Plan-DESKTOP-4F7K2QD.md:1:1 warning: has nearly the same name as `Plan.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        Seed list (1).md:1:1 warning: has nearly the same name as `Seed list.md`, `seed-list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        Seed list.md:1:1 warning: has nearly the same name as `seed-list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        seed-list.md:1:1 warning: has nearly the same name as `Seed list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        shed/Seed list.md:1:1 info: has nearly the same name as `Seed list.md`, `seed-list.md`
          help: merge them if they are about one thing; if not, a more specific name keeps links from going astray
        ");
    }
}
