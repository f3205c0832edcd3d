use std::collections::BTreeMap;

use super::{Category, Checker, Finding, Rule, Scope};
use crate::base::parallel;
use crate::base::text::path;
use crate::vault::Note;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "orphan",
    manual: "No other note or canvas links to a note.

A note that nothing leads to is found only by search. One made within `thresholds.orphan_grace_days` is only
information, and one older than `thresholds.orphan_error_days`, if that is set, is an error.

Only the `notes` folders are held to this. `entry_points` such as `README.md` are exempt, as are daily notes and
templates. So is a note that a site's navigation lists, that another cites under `sources` or includes, or whose folder
is linked to, and a drawing whose exported picture is in use. So is one that a view of a base or the `FROM` of a Dataview
query lists, unless that takes all notes, or merely leaves some out.

A folder of `thresholds.collection_min` notes or more, most of them unlinked, is a collection that people browse. It
gets one finding, as information. Smaller folders count with the one above them.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: Some((Category::Orphans, 1)),
    check: Checker::Vault(check),
};

/// The notes of a folder, and of the small folders below it.
#[derive(Default)]
struct Group<'v> {
    size: usize,
    orphans: Vec<Note<'v>>,
}

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let mut folders = BTreeMap::<&str, Group<'_>>::new();
    for note in vault.notes().filter(|note| note.has_notes_role()) {
        let group = folders.entry(note.folder()).or_default();
        group.size += 1;
        group.orphans.extend(note.is_orphan().then_some(note));
    }
    let least = vault.config().thresholds.collection_min.unwrap_or(usize::MAX);
    let (mut findings, mut lone) = (Vec::new(), Vec::new());
    // A folder sorts before all that it holds.
    while let Some((folder, Group { size, mut orphans })) = folders.pop_last() {
        if size < least && !folder.is_empty() {
            let above = folders.entry(path::parent(folder)).or_default();
            above.size += size;
            above.orphans.append(&mut orphans);
        } else if size >= least && 2 * orphans.len() > size {
            let finding = Finding::whole(format!(
                "nothing links to {} of the {size} notes here, so they are taken for a collection",
                orphans.len()
            ));
            let finding =
                finding.about("collection").graded(Severity::Info).help("`vaultmd graph health` lists them");
            findings.push((if folder.is_empty() { "." } else { folder }.to_owned(), finding));
        } else {
            lone.append(&mut orphans);
        }
    }
    findings.extend(parallel::map(&lone, |note| (note.path().to_owned(), finding(*note))));
    findings
}

fn finding(note: Note<'_>) -> Finding {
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
    Finding::whole(message).graded(severity).help("link to it from a related note, or archive it")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_folder_of_unlinked_notes_is_one_finding() {
        let spells = (0..12).map(|number| format!("spells/{}/{number}.md", number % 3));
        let files = spells.chain(["stray.md".into()]).map(|path| (path, "Text."));
        insta::assert_snapshot!(crate::testing::findings("orphan", &crate::testing::vault_of(files)), @"
        spells:1:1 info: nothing links to 12 of the 12 notes here, so they are taken for a collection
          help: `vaultmd graph health` lists them
        stray.md:1:1 warning: nothing links to this note
          help: link to it from a related note, or archive it
        ");
    }

    #[test]
    fn a_source_or_an_exported_drawing_is_in_use() {
        let report = crate::testing::check(
            "orphan",
            "
            --> README.md
            ---
            sources: [clipping.md]
            ---
            ![[lever.svg]] [guides](guides/)
            --> guides/knots.md
            --> clips/clipping.md
            --> lever.svg
            --> lever.excalidraw.md
            --> pulley.svg
            --> pulley.excalidraw.md
            ",
        );
        insta::assert_snapshot!(report, @"
        pulley.excalidraw.md:1:1 warning: nothing links to this note
          help: link to it from a related note, or archive it
        ");
    }

    #[test]
    fn a_full_address_is_a_way_in() {
        let report = crate::testing::check(
            "orphan",
            "
            --> README.md
            See https://github.com/pottery/notes/blob/main/rules/窯.md.
            --> rules/窯.md
            --> rules/wheel.md
            --> site/mkdocs.yml
            nav: [index.md]
            --> site/docs/index.md
            [Glazes](https://pottery.test/guide/glazes/#mixing)
            --> site/docs/guide/glazes.md
            ",
        );
        insta::assert_snapshot!(report, @"
        rules/wheel.md:1:1 warning: nothing links to this note
          help: link to it from a related note, or archive it
        ");
    }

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
