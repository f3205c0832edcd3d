//! Any bytes, as a note and as a canvas: nothing panics, and every range lies on the text.
#![no_main]

use std::sync::LazyLock;

use vault_core::ops::{HealthMode, Links};
use vault_core::{Operation, Options, Vault};

/// This layout turns on nearly every rule.
static VAULT: LazyLock<Vault> = LazyLock::new(|| {
    let files = [(".arscontexta", ""), ("notes/b.md", "---\ntype: moc\naliases: [c]\n---\n# H\n- [[a]] ^x")];
    Vault::from_files(files, &Options::default()).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut vault = VAULT.clone();
    let path = if bytes.starts_with(b"{") { "notes/a.canvas" } else { "notes/a.md" };
    vault.set_file(path, bytes, None).unwrap();
    let links = Links::default().run(&vault).unwrap().links;
    let found = vault.check().diagnostics;
    found.iter().for_each(|diagnostic| drop(vault.excerpt(diagnostic)));
    vault.health(HealthMode::Full);

    // Links are first found without the rest of a note, unless its tags have been asked for.
    let mut whole = VAULT.clone();
    whole.set_file(path, bytes, None).unwrap();
    drop(whole.note(path).map(|note| note.tags()));
    assert_eq!(links, Links::default().run(&whole).unwrap().links);

    let Ok(note) = vault.note(path) else { return };
    let found = found.iter().filter(|diagnostic| diagnostic.path == path);
    let edits = found.clone().flat_map(|diagnostic| &diagnostic.fix).flat_map(|fix| &fix.edits);
    let links = links.iter().filter(|link| link.source == path);
    let ranges = found.map(|diagnostic| diagnostic.range).chain(edits.map(|edit| edit.range));
    for range in ranges.chain(links.map(|link| link.range)) {
        assert!(note.text().get(range.start..range.end).is_some(), "{range:?}");
    }
});
