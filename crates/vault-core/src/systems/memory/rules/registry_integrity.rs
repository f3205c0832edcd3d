use crate::base::text::slice;
use crate::edit::Replacement;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::memory::format::items::Tagged;
use crate::systems::memory::format::registry::{Row, Status};
use crate::systems::memory::format::{Brain, Ledger, PointerTarget, REGISTRY};
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "registry-integrity",
    manual: "An agent's registry of keys disagrees with its notes, or with itself.

A key with two rows is an error, as is an `ACTIVE` key that no note or log holds. These are warnings: an `ACTIVE`
key that is only in an archived log; a gap in the sequence; an entry whose key has no row, or another status; and
a pointer such as `[MEM-7] → see semantic/billing.md:12` that misses its key.

`MEM-011` is `MEM-11`, and `MEM-4/9` cites two keys. The rows in `MEM_REGISTRY_ARCHIVE.md` count. Without a
registry there is nothing to check.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Links, 10)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let brain = Brain::of(vault);
    if brain.note(REGISTRY).is_none_or(|registry| registry.try_document().is_err()) {
        return Vec::new();
    }
    let ledger = Ledger::of(brain);
    let mut found: Vec<_> = rows(&ledger).map(|(row, finding)| (brain.path(row.file), finding)).collect();
    for note in brain.maintained() {
        let findings = brain.tagged(note).into_iter().filter_map(|tagged| entry(&ledger, &tagged));
        found.extend(findings.map(|finding| (note.path().to_owned(), finding)));
    }
    for stray in brain.broken_pointers() {
        let (key, path) = (stray.key, slice(stray.note.text(), &stray.path));
        let at = |message| Finding::at(stray.path.start..stray.number.end, message).about(key.to_string());
        let finding = match stray.aim {
            PointerTarget::NoFile => at(format!("{key} points to `{path}`, which does not exist")),
            PointerTarget::NoKey => at(format!("{key} points to `{path}`, which does not cite it")),
            PointerTarget::Line(_, line) => at(format!("{key} is on line {line} of `{path}`")).suggested_fix(
                format!("point to line {line}"),
                [Replacement::new(stray.number.clone(), line.to_string())],
            ),
        };
        found.push((stray.note.path().to_owned(), finding));
    }
    found
}

fn rows<'l>(ledger: &'l Ledger<'_>) -> impl Iterator<Item = (&'l Row, Finding)> {
    let at =
        |row: &Row, message: String| Finding::at(row.key_cell.clone(), message).about(row.key.to_string());
    let repeats = ledger.registry.repeats().map(move |row| {
        let finding = at(row, format!("{} has more than one row", row.key)).graded(Severity::Error);
        (
            row,
            finding
                .help("if they say different things, give this one a new key with `vaultmd memory remember`"),
        )
    });
    let gaps = ledger.registry.gaps().into_iter().map(move |(keys, row)| {
        (
            row,
            at(row, format!("there is no row for {keys}"))
                .help("rows are never deleted; restore it as REMOVED"),
        )
    });
    let unseen = ledger.unreachable_keys().into_iter().map(move |row| {
        let key = row.key;
        let finding = match ledger.origin(key) {
            Some(origin) => at(row, format!("{key} is active, but only in `{}`", origin.log.path())),
            None => at(row, format!("{key} is active, but no note or log holds it")).graded(Severity::Error),
        };
        (
            row,
            finding.help(format!(
                "run `vaultmd memory promote {key} --to NOTE`, or `vaultmd memory obsolete {key}`"
            )),
        )
    });
    repeats.chain(gaps).chain(unseen)
}

fn entry(ledger: &Ledger<'_>, tagged: &Tagged) -> Option<Finding> {
    let key = tagged.owner()?;
    let (state, help) = match (ledger.registry.status(key), tagged.tag.is_obsolete) {
        (None, _) => ("has no row in the registry", "add its row".into()),
        (Some(Status::Removed), _) if tagged.is_leading => {
            ("is REMOVED in the registry", "take the entry out, or give it a new key".into())
        }
        (Some(Status::Obsolete), false) => {
            ("is OBSOLETE in the registry", format!("`vaultmd memory obsolete {key}` marks it here too"))
        }
        (Some(Status::Active), true) => {
            ("is still ACTIVE in the registry", format!("`vaultmd memory obsolete {key}` marks it there too"))
        }
        _ => return None,
    };
    Some(Finding::at(tagged.tag.span.clone(), format!("{key} {state}")).about(key.to_string()).help(help))
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn reports_each_disagreement() {
        let report = check(
            "registry-integrity",
            "
            --> memory/MEM_REGISTRY.md
            | Key | Status | Created | Obsoleted | Description |
            | MEM-1 | ACTIVE | 2031-06-01 | — | lost |
            | MEM-2 | ACTIVE | 2031-06-01 | — | waiting |
            | MEM-02 | ACTIVE | 2031-06-01 | — | twice |
            | MEM-5 | OBSOLETE | 2031-06-01 | 2031-06-02 | unmarked |
            | MEM-6 | ACTIVE | 2031-06-01 | — | marked |
            | MEM-7 | REMOVED | 2031-06-01 | 2031-06-02 | left |
            | MEM-8 | ACTIVE | 2031-06-01 | — | moved |
            --> memory/daily/2031-06-01.md
            - [MEM-2] waiting
            --> memory/core/LEARNINGS.md
            - [MEM-5] unmarked
            - [MEM-6:obsolete] marked
            - [MEM-7] left
            - [MEM-9] unknown
            - [MEM-8] → see semantic/a.md:1 — moved
            - [MEM-8] → see semantic/b.md:1 — gone
            --> memory/semantic/a.md
            Inserted.
            - [MEM-8] moved
            ",
        );
        insta::assert_snapshot!(report, @"
        memory/MEM_REGISTRY.md:2:3 error: MEM-1 is active, but no note or log holds it
          help: run `vaultmd memory promote MEM-1 --to NOTE`, or `vaultmd memory obsolete MEM-1`
        memory/MEM_REGISTRY.md:3:3 warning: MEM-2 is active, but only in `memory/daily/2031-06-01.md`
          help: run `vaultmd memory promote MEM-2 --to NOTE`, or `vaultmd memory obsolete MEM-2`
        memory/MEM_REGISTRY.md:4:3 error: MEM-2 has more than one row
          help: if they say different things, give this one a new key with `vaultmd memory remember`
        memory/MEM_REGISTRY.md:5:3 warning: there is no row for MEM-3 to MEM-4
          help: rows are never deleted; restore it as REMOVED
        memory/core/LEARNINGS.md:1:3 warning: MEM-5 is OBSOLETE in the registry
          help: `vaultmd memory obsolete MEM-5` marks it here too
        memory/core/LEARNINGS.md:2:3 warning: MEM-6 is still ACTIVE in the registry
          help: `vaultmd memory obsolete MEM-6` marks it there too
        memory/core/LEARNINGS.md:3:3 warning: MEM-7 is REMOVED in the registry
          help: take the entry out, or give it a new key
        memory/core/LEARNINGS.md:4:3 warning: MEM-9 has no row in the registry
          help: add its row
        memory/core/LEARNINGS.md:5:17 warning: MEM-8 is on line 2 of `semantic/a.md`
          suggested fix: - [MEM-8] → see semantic/a.md:2 — moved
        memory/core/LEARNINGS.md:6:17 warning: MEM-8 points to `semantic/b.md`, which does not exist
        ");
    }

    #[test]
    fn accepts_what_agents_write() {
        let report = check(
            "registry-integrity",
            "
            --> memory/MEM_REGISTRY.md
            | Key | Status | Created | Description |
            |---|---|---|---|
            | MEM-002 | ACTIVE | 2031-06-01 | in a cluster |
            | MEM-3 | active | 2031-06-01 | bare, and about ticket MEM-40 |

            Some prose.
            | MEM-41 | PROMOTED | 2031-06-01 | another status |
            | MEM-42 | ACTIVE | 2031-06-15 | new today |
            --> memory/MEM_REGISTRY_ARCHIVE.md
            | MEM-1 | REMOVED | 2031-05-01 | 2031-05-02 | archived |
            --> memory/TODAY.md
            - [MEM-42] new today
            --> memory/episodic/archive/learnings-2031-H1.md
            - [MEM-1] never edited
            --> memory/procedural/keys.md
            See `MEM-3/2`, and write `[MEM-99]` or [MEM-N].
            - [MEM-3] replaces [MEM-1]
            ",
        );
        assert_eq!(report, "");
    }
}
