use std::fs;
use std::path::Path;

use serde_json::json;

use super::durable::faults;
use crate::base::text::sha256;
use crate::edit::{Draft, Replacement};
use crate::host::undo::Undo;
use crate::testing::{contents, folder};
use crate::{ErrorKind, Plan, Step, Vault};

const NOTES: &str = "
    --> a.md
    alpha
    --> b.md
    beta
    --> log.md
    same
    --> old/c.md
    gamma
    --> old/.hidden/d.png
    --> spent.md
    delta
";

/// Every kind of step, and paths that are used twice.
fn tangled(vault: &Vault) -> Plan {
    let mut draft = Draft::new(vault);
    draft.edit("a.md", vec![Replacement::insert(0, "1 ")]).unwrap();
    draft.rename("log.md", "logs/2031/log.md").unwrap();
    draft.create("log.md", "same\n").unwrap();
    draft.rename("a.md", "t.md").unwrap();
    draft.rename("b.md", "a.md").unwrap();
    draft.rename("t.md", "b.md").unwrap();
    draft.rename("old", "new/Old").unwrap();
    draft.edit("new/Old/c.md", vec![Replacement::new(0..1, "G")]).unwrap();
    draft.edit("b.md", vec![Replacement::insert(0, "2 ")]).unwrap();
    let mut plan = draft.finish("tangle").unwrap();
    plan.steps.push(Step::Remove { path: "spent.md".into(), hash: sha256(b"delta\n") });
    plan
}

fn prepend(vault: &Vault, paths: &[&str], text: &str) -> crate::Result<Plan> {
    let mut draft = Draft::new(vault);
    paths.iter().try_for_each(|path| draft.edit(path, vec![Replacement::insert(0, text)]))?;
    draft.finish("prepend")
}

fn plan_of(step: serde_json::Value) -> Plan {
    serde_json::from_value(json!({"title": "t", "steps": [step]})).unwrap()
}

fn read(root: &Path, path: &str) -> String {
    fs::read_to_string(root.join(path)).unwrap()
}

#[test]
fn applies_a_plan_and_undoes_it() {
    let root = folder(NOTES);
    let (before, mut vault) = (contents(root.path()), Vault::open(&root).unwrap());
    let plan = tangled(&vault);
    insta::assert_snapshot!(plan.diff(&vault).unwrap());
    assert_eq!(contents(root.path()), before);

    vault.apply(&plan).unwrap();
    let texts = ["a.md", "b.md", "log.md", "logs/2031/log.md", "new/Old/c.md", "new/Old/.hidden/d.png"];
    assert_eq!(
        texts.map(|path| read(root.path(), path)),
        ["beta\n", "2 1 alpha\n", "same\n", "same\n", "Gamma\n", ""]
    );
    assert_eq!(vault.note("c").unwrap().text(), "Gamma\n");
    assert_eq!(vault.history().unwrap().changes[0].title, "tangle");

    assert_eq!(vault.undo(&Undo::default()).unwrap().details.undone.as_deref(), Some("tangle"));
    assert_eq!(contents(root.path()), before);
    assert_eq!(vault.undo(&Undo::default()).unwrap().changed, [""; 0]);
}

/// One failure is a full disk that clears; failing from a step on is a kill, since nothing more is written.
#[test]
fn a_failure_at_any_step_leaves_the_vault_whole() {
    for (step, is_killed) in (0..).flat_map(|step| [(step, false), (step, true)]) {
        let root = folder(NOTES);
        let (before, mut vault) = (contents(root.path()), Vault::open(&root).unwrap());
        let plan = tangled(&vault);
        let (result, steps) =
            faults::with(step..if is_killed { usize::MAX } else { step + 1 }, || vault.apply(&plan));
        if step >= steps {
            assert!(result.is_ok() && step > 30, "only {step} steps were tried");
            break;
        }
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Io, "step {step}");
        if is_killed && step % 2 == 0 {
            vault.undo(&Undo::default()).unwrap();
        } else if is_killed {
            vault.apply(&Plan::default()).unwrap();
        }
        assert_eq!(contents(root.path()), before, "step {step}, killed: {is_killed}");
        assert_eq!(vault.history().unwrap().changes, [], "step {step}");
    }
}

#[test]
fn an_undo_that_is_killed_at_any_step_is_finished_by_the_next() {
    for step in 0.. {
        let root = folder(NOTES);
        let mut vault = Vault::open(&root).unwrap();
        vault.apply(&prepend(&vault, &["old/c.md"], "earlier ").unwrap()).unwrap();
        let before = contents(root.path());
        vault.apply(&tangled(&vault)).unwrap();
        if faults::with(step..usize::MAX, || vault.undo(&Undo::default())).0.is_ok() {
            assert!(step > 20, "only {step} steps were tried");
            break;
        }
        vault.undo(&Undo::default()).unwrap();
        assert_eq!(contents(root.path()), before, "step {step}");
        assert_eq!(vault.history().unwrap().changes.len(), 1, "step {step}");
    }
}

#[test]
fn a_file_changed_after_planning_stops_the_whole_plan() {
    let root = folder(NOTES);
    let mut vault = Vault::open(&root).unwrap();
    let plan = prepend(&vault, &["a.md", "b.md"], "x").unwrap();
    fs::write(root.path().join("b.md"), "BETA\n").unwrap();
    let before = contents(root.path());
    assert_eq!(vault.apply(&plan).unwrap_err().kind(), ErrorKind::StalePlan);
    assert_eq!(contents(root.path()), before);
    assert!(!root.path().join(".vaultmd").exists());
}

#[test]
fn undo_never_overwrites_a_later_edit() {
    let root = folder(NOTES);
    let mut vault = Vault::open(&root).unwrap();
    vault.apply(&prepend(&vault, &["a.md", "b.md"], "x").unwrap()).unwrap();
    fs::write(root.path().join("b.md"), "later").unwrap();
    assert_eq!(vault.undo(&Undo::default()).unwrap_err().kind(), ErrorKind::StalePlan);
    assert_eq!(read(root.path(), "a.md"), "xalpha\n");

    let notices = vault.undo(&Undo { keep_edits: true, dry_run: false }).unwrap().notices;
    assert_eq!([read(root.path(), "a.md"), read(root.path(), "b.md")], ["alpha\n", "later"]);
    assert_eq!(read(root.path(), notices[0].rsplit('`').nth(1).unwrap()), "beta\n");
}

#[test]
fn an_edit_keeps_the_encoding_or_is_refused() {
    let root = folder("");
    let files: [(_, &[u8], &[u8]); 3] = [
        ("bom.md", b"\xEF\xBB\xBFa\r\n", b"\xEF\xBB\xBF\xC3\xA9a\r\n"),
        ("wide.md", b"\xFE\xFF\0a", b"\xFE\xFF\0\xE9\0a"),
        ("legacy.md", b"\x80\x81", b""),
    ];
    files.iter().for_each(|(path, bytes, _)| fs::write(root.path().join(path), bytes).unwrap());
    fs::write(root.path().join("damaged.md"), b"\xFF\xFEa\0\0\xD8").unwrap();
    let mut vault = Vault::open(&root).unwrap();
    assert_eq!(prepend(&vault, &["legacy.md"], "→").unwrap_err().kind(), ErrorKind::Unencodable);
    // These three legacy bytes would spell one character of UTF-8.
    assert_eq!(prepend(&vault, &["legacy.md"], "é").unwrap_err().kind(), ErrorKind::Unencodable);
    assert_eq!(prepend(&vault, &["damaged.md"], "x").unwrap_err().kind(), ErrorKind::InvalidNote);
    vault.apply(&prepend(&vault, &["bom.md", "wide.md"], "é").unwrap()).unwrap();
    files[..2]
        .iter()
        .for_each(|(path, _, wanted)| assert_eq!(fs::read(root.path().join(path)).unwrap(), *wanted));
}

#[test]
fn nothing_is_overwritten_but_a_name_may_change_case() {
    let root = folder(&format!("{NOTES}    --> B.md\n"));
    let mut vault = Vault::open(&root).unwrap();
    let before = contents(root.path());
    let mut taken = vec![
        json!({"kind": "create", "path": "b.md", "text": ""}),
        json!({"kind": "move", "from": "a.md", "to": "b.md"}),
    ];
    taken.extend(before.contains_key("B.md").then(|| json!({"kind": "move", "from": "b.md", "to": "B.md"})));
    for step in taken {
        assert_eq!(vault.apply(&plan_of(step)).unwrap_err().kind(), ErrorKind::AlreadyExists);
        assert_eq!(contents(root.path()), before);
    }
    vault.apply(&plan_of(json!({"kind": "move", "from": "a.md", "to": "A.md"}))).unwrap();
    assert!(contents(root.path()).contains_key("A.md"));
    vault.undo(&Undo::default()).unwrap();
    assert_eq!(contents(root.path()), before);
}

#[test]
fn the_journal_is_bounded_and_versioned() {
    let root = folder(NOTES);
    let mut vault = Vault::open(&root).unwrap();
    vault.apply(&prepend(&vault, &["a.md"], "x").unwrap()).unwrap();
    assert_eq!(read(root.path(), ".vaultmd/.gitignore"), "*\n");
    let journal = root.path().join(".vaultmd/journal");
    let entry = read(&journal, "000001.json");
    (2..=1000).for_each(|id| fs::write(journal.join(format!("{id:06}.json")), &entry).unwrap());
    vault.apply(&prepend(&vault, &["a.md"], "y").unwrap()).unwrap();
    let ids: Vec<_> = vault.history().unwrap().changes.iter().map(|change| change.id).collect();
    assert_eq!((ids.len(), ids[0], journal.join("000001.bytes").exists()), (1000, 1001, false));

    fs::write(journal.join("001001.json"), entry.replace("\"version\":1", "\"version\":2")).unwrap();
    assert!(vault.undo(&Undo::default()).unwrap_err().to_string().contains("format version 2"));
}

/// Written out, so that a change to the format cannot pass unnoticed.
#[test]
fn undoes_a_version_1_journal() {
    let root = folder("--> new/a.md\nnew");
    let write = json!({"kind": "write", "path": "a.md", "before": {"hash": sha256(b"old\n"), "start": 0, "end": 4, "mode": 420}, "after": sha256(b"new\n"), "folders": []});
    let rename = json!({"kind": "rename", "from": "a.md", "to": "new/a.md", "folders": ["new"]});
    plant(root.path(), json!([[write], [rename]]), "old\n");
    Vault::undo_in(&root, &Undo::default()).unwrap();
    assert_eq!(contents(root.path()), [("a.md".to_owned(), Some(b"old\n".to_vec()))].into());
}

fn plant(root: &Path, phases: serde_json::Value, saved: &str) {
    let journal = root.join(".vaultmd/journal");
    fs::create_dir_all(&journal).unwrap();
    let entry = json!({"version": 1, "title": "t", "time": "2031-06-15T12:00:00+00:00", "phases": phases});
    fs::write(journal.join("000001.json"), entry.to_string()).unwrap();
    fs::write(journal.join("000001.bytes"), saved).unwrap();
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn neither_a_plan_nor_a_journal_writes_outside_the_vault() {
        let around = folder("--> vault/a.md\n--> vault/.git/config\n--> outside/o.md");
        let root = around.path().join("vault");
        symlink("../outside", root.join("door")).unwrap();
        symlink(".git", root.join("git")).unwrap();
        symlink("../outside/o.md", root.join("o.md")).unwrap();
        let (before, mut vault) = (contents(around.path()), Vault::open(&root).unwrap());
        let absolute = around.path().join("outside/x.md").to_string_lossy().into_owned();
        for path in [
            "../outside/x.md",
            "a/../../x.md",
            &absolute,
            "door/x.md",
            "door/new/x.md",
            ".git/x",
            "sub/.GIT/x",
            "git/x",
            ".vaultmd/x",
        ] {
            for step in [
                json!({"kind": "create", "path": path, "text": "x"}),
                json!({"kind": "move", "from": "a.md", "to": path}),
            ] {
                assert_eq!(vault.apply(&plan_of(step)).unwrap_err().kind(), ErrorKind::UnsafePath, "{path}");
            }
            let restore = json!({"kind": "write", "path": path, "before": {"hash": sha256(b"x"), "start": 0, "end": 1}, "folders": []});
            for action in [restore, json!({"kind": "rename", "from": path, "to": "a.md", "folders": []})] {
                plant(&root, json!([[action]]), "x");
                assert_eq!(vault.undo(&Undo::default()).unwrap_err().kind(), ErrorKind::UnsafePath, "{path}");
            }
        }
        let through_link = plan_of(json!({"kind": "edit", "path": "o.md", "hash": sha256(b""), "edits": []}));
        assert_eq!(vault.apply(&through_link).unwrap_err().kind(), ErrorKind::UnsafePath);
        assert_eq!(contents(around.path()), before);
    }

    #[test]
    fn permissions_and_links_survive() {
        let root = folder(NOTES);
        let mode = |path: &str| root.path().join(path).metadata().unwrap().permissions().mode() & 0o777;
        fs::set_permissions(root.path().join("a.md"), fs::Permissions::from_mode(0o640)).unwrap();
        fs::set_permissions(root.path().join("b.md"), fs::Permissions::from_mode(0o444)).unwrap();
        symlink("a.md", root.path().join("link.md")).unwrap();
        let mut vault = Vault::open(&root).unwrap();

        if fs::File::options().write(true).open(root.path().join("b.md")).is_ok() {
            vault.apply(&prepend(&vault, &["b.md"], "x").unwrap()).unwrap();
            assert_eq!(mode("b.md"), 0o444);
        } else {
            let error = vault.apply(&prepend(&vault, &["a.md", "b.md"], "x").unwrap()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Refused);
        }
        vault.apply(&prepend(&vault, &["link.md", "a.md"], "x").unwrap()).unwrap();
        assert_eq!((read(root.path(), "a.md").as_str(), mode("a.md")), ("xalpha\n", 0o640));
        assert!(root.path().join("link.md").is_symlink());
        for (from, to) in [("a.md", "z.md"), ("link.md", "old/link.md")] {
            let error = vault.apply(&plan_of(json!({"kind": "move", "from": from, "to": to}))).unwrap_err();
            assert!(error.to_string().contains("would break the symbolic link `link.md`"), "{error}");
        }
    }

    #[test]
    fn a_link_may_hold_where_its_note_is_published() {
        let root = folder("--> mkdocs.yml\n--> docs/b.md\n--> src/a.md\n[b](b.md) [c](c.md)");
        symlink("../src/a.md", root.path().join("docs/a.md")).unwrap();
        let found = Vault::open(&root).unwrap().check().diagnostics;
        let about_links =
            found.iter().filter(|found| found.path == "src/a.md" && found.rule.ends_with("-link"));
        assert_eq!(about_links.map(|found| &*found.message).collect::<Vec<_>>(), ["no note named `c.md`"]);
    }

    #[test]
    fn what_cannot_be_read_is_reported_and_the_rest_is_checked() {
        use std::os::unix::ffi::OsStrExt;
        let around = folder(
            "--> vault/README.md\n[[gone]] [[out]]\n--> vault/vanishing.md\n--> outside/o.md\n[[secret]]",
        );
        let root = around.path().join("vault");
        for (target, link) in
            [("../outside/o.md", "out.md"), ("../outside", "door"), (".", "loop"), ("self.md", "self.md")]
        {
            symlink(target, root.join(link)).unwrap();
        }
        assert!(std::process::Command::new("mkfifo").arg(root.join("pipe.md")).status().unwrap().success());
        symlink("pipe.md", root.join("to pipe.md")).unwrap();
        let has_bad_name = fs::write(root.join(std::ffi::OsStr::from_bytes(b"\xFF.md")), "").is_ok();
        let vault = Vault::open(&root).unwrap();
        fs::remove_file(root.join("vanishing.md")).unwrap();
        let mut found: Vec<_> = vault
            .check()
            .diagnostics
            .iter()
            .map(|found| format!("{}: {}", found.path, found.message))
            .collect();
        if has_bad_name {
            assert_eq!(found.pop().unwrap(), "\u{FFFD}.md: cannot be read: its name is not valid UTF-8");
        }
        insta::assert_snapshot!(found.join("\n"));
    }
}

#[test]
fn refresh_sees_an_edit_of_the_same_size() {
    let root = folder("--> a.md\n[[b]]\n--> b.md\n--> vaultmd.yaml\nfolders: {inbox: .in}\n--> .in/c.md");
    let mut vault = Vault::open(&root).unwrap();
    assert_eq!((vault.check().summary.errors, vault.inbox().len()), (0, 1));
    fs::write(root.path().join("a.md"), "[[x]]\n").unwrap();
    vault.refresh().unwrap();
    assert_eq!(vault.check().summary.errors, 1);
}

#[test]
fn refresh_sees_a_folder_that_is_not_listed() {
    let root = folder("--> README.md\n[photos](photos/)");
    // Only a file that has been left alone for a while is trusted to be the same.
    std::thread::sleep(std::time::Duration::from_millis(2100));
    let mut vault = Vault::open(&root).unwrap();
    assert_eq!(vault.check().summary.errors, 1);
    fs::create_dir(root.path().join("photos")).unwrap();
    vault.refresh().unwrap();
    assert_eq!(vault.check().summary.errors, 0);
}
