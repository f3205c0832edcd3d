//! Any journal: `undo` does not panic, and touches nothing outside the vault or in `.git`.
#![no_main]

use std::fs;

use vault_core::Vault;
use vault_core::ops::Undo;

// The input is the entry, the saved bytes and, optionally, the mark of an interruption, with NULs between.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let around = tempfile::tempdir().unwrap();
    let (root, outside) = (around.path().join("vault"), around.path().join("outside"));
    let (journal, git) = (root.join(".vaultmd/journal"), root.join(".git"));
    for folder in [&journal, &git, &outside] {
        fs::create_dir_all(folder).unwrap();
    }
    for folder in [&root, &git, &outside] {
        fs::write(folder.join("a.md"), "new").unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("../outside", root.join("door")).unwrap();
    for (name, part) in
        ["000001.json", "000001.bytes", "pending.json"].iter().zip(bytes.split(|byte| *byte == 0))
    {
        fs::write(journal.join(name), part).unwrap();
    }

    let mut request = Undo::default();
    for (dry_run, keep_edits) in [(true, false), (false, false), (false, true)] {
        (request.dry_run, request.keep_edits) = (dry_run, keep_edits);
        drop(Vault::undo_in(&root, &request));
    }
    assert_eq!(around.path().read_dir().unwrap().count(), 2);
    for folder in [&git, &outside] {
        assert_eq!(folder.read_dir().unwrap().count(), 1);
        assert_eq!(fs::read(folder.join("a.md")).unwrap(), b"new");
    }
});
