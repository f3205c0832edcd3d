//! Any edit of any frontmatter is refused, or changes that one property and nothing else. Both ways to read
//! frontmatter agree.
#![no_main]

use std::sync::LazyLock;

use vault_core::ops::{SetAction, SetProperty, UnsetProperty};
use vault_core::{Change, Options, Vault};

static VAULT: LazyLock<Vault> =
    LazyLock::new(|| Vault::from_files([("b.md", "")], &Options::default()).unwrap());

// The input is a line for the action and key, a line for the value, and then the note.
libfuzzer_sys::fuzz_target!(|input: &str| {
    let [head, value, text] = input.splitn(3, '\n').collect::<Vec<_>>()[..] else { return };
    let Some((action, key)) = head.split_at_checked(1) else { return };
    let mut before = VAULT.clone();
    before.set_file("a.md", text, None).unwrap();

    // Simple frontmatter is read without the YAML parser, unless it holds a comment.
    if let Some(rest) = text.strip_prefix("---\n").filter(|rest| !rest.starts_with('\u{FEFF}')) {
        let mut commented = VAULT.clone();
        commented.set_file("a.md", format!("---\n#\n{rest}"), None).unwrap();
        assert_eq!(before.note("a.md").unwrap().properties(), commented.note("a.md").unwrap().properties());
    }

    let mut set = SetProperty::default();
    (set.note, set.key, set.value) = ("a.md".into(), key.into(), value.into());
    set.action = match action {
        "+" => SetAction::Add,
        "-" => SetAction::Remove,
        _ => SetAction::Replace,
    };
    let mut unset = UnsetProperty::default();
    (unset.note, unset.key) = ("a.md".into(), key.into());
    let Ok(planned) = (if action == "x" { unset.plan(&before) } else { set.plan(&before) }) else { return };

    let bytes =
        planned.plan.steps.iter().fold(text.into(), |bytes: Vec<u8>, step| step.apply_to(bytes).unwrap());
    let mut after = VAULT.clone();
    after.set_file("a.md", bytes, None).unwrap();
    let (old, new) = (before.note("a.md").unwrap(), after.note("a.md").unwrap());
    assert_eq!(old.body(), new.body());
    let is_edited = |name: &str| name.trim().to_lowercase() == key.trim().to_lowercase();
    let others = |note: vault_core::Note<'_>| {
        note.properties().clone().into_iter().filter(|(name, _)| !is_edited(name)).collect::<Vec<_>>()
    };
    assert_eq!(others(old), others(new));
    if action != "x" && set.action == SetAction::Replace {
        assert!(new.properties().iter().any(|(name, written)| is_edited(name) && written == value));
    }
});
