//! Helpers for tests.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use crate::edit::{Replacement, spliced};
use crate::ops::check::Check;
use crate::{Diagnostic, Operation, Options, Vault};

/// The present, in every test.
pub(crate) const NOW: &str = "2031-06-15T12:00:00Z";

/// Property tests run the same cases every time.
pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// The files of a fixture in which each starts with a line `--> path`. Common indentation is dropped.
pub(crate) fn files(fixture: &str) -> Vec<(String, String)> {
    let indent = fixture.lines().find_map(|line| line.find("--> ")).unwrap_or(0);
    let mut files: Vec<(String, String)> = Vec::new();
    for line in fixture.trim_end().lines().map(|line| line.get(indent..).unwrap_or("")) {
        match (line.strip_prefix("--> "), files.last_mut()) {
            (Some(path), _) => files.push((path.to_owned(), String::new())),
            (None, Some((_, text))) => text.extend([line, "\n"]),
            (None, None) => {}
        }
    }
    files
}

pub(crate) fn vault_of<B: Into<Vec<u8>>>(files: impl IntoIterator<Item = (impl AsRef<str>, B)>) -> Vault {
    Vault::from_files(files, &Options::default().now(NOW)).unwrap()
}

/// A vault in memory; see [`files`].
pub(crate) fn vault(fixture: &str) -> Vault {
    vault_of(files(fixture))
}

/// A temporary folder; see [`files`].
pub(crate) fn folder(fixture: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files(fixture) {
        let place = folder.path().join(path);
        std::fs::create_dir_all(place.parent().unwrap()).unwrap();
        std::fs::write(place, text).unwrap();
    }
    folder
}

/// Everything below `root` but the journal. A folder has no bytes.
pub(crate) fn contents(root: &Path) -> BTreeMap<String, Option<Vec<u8>>> {
    let walk = ignore::WalkBuilder::new(root)
        .standard_filters(false)
        .filter_entry(|entry| entry.file_name() != ".vaultmd")
        .build();
    let entry = |entry: ignore::DirEntry| {
        (
            entry.path().strip_prefix(root).unwrap().to_string_lossy().into_owned(),
            std::fs::read(entry.path()).ok(),
        )
    };
    walk.map(Result::unwrap).skip(1).map(entry).collect()
}

/// What one rule finds in a fixture; see [`findings`].
pub(crate) fn check(rule: &str, fixture: &str) -> String {
    findings(rule, &vault(fixture))
}

/// What one rule finds, with each line as its fix leaves it. Every fix must also remove its finding.
pub(crate) fn findings(rule: &str, vault: &Vault) -> String {
    let run = |vault: &Vault| {
        Check { select: vec![rule.into()], ..Check::default() }.run(vault).unwrap().diagnostics
    };
    let found = run(vault);
    let mut report = String::new();
    for Diagnostic { path, line, column, severity, message, help, fix, .. } in &found {
        writeln!(report, "{path}:{line}:{column} {}: {message}", severity.name()).unwrap();
        report.extend(help.iter().map(|help| format!("  help: {help}\n")));
        let Some(fix) = fix else { continue };
        let edits: Vec<_> = fix.edits.iter().map(Replacement::from).collect();
        let text = spliced(&vault.editable(path).unwrap().text, &edits).unwrap();
        let shown = fix.move_to.as_deref().or(text.lines().nth(line - 1)).unwrap_or_default();
        writeln!(report, "  {} fix: {shown}", if fix.safe { "safe" } else { "suggested" }).unwrap();
        let mut fixed = vault.clone();
        fixed.set_file(path, text.as_str(), None).unwrap();
        fix.move_to.iter().for_each(|to| fixed.rename_file(path, to).unwrap());
        assert!(run(&fixed).len() < found.len(), "the fix for \"{message}\" does not settle:\n{text}");
    }
    report
}
