//! Any text, as a base, an expression or a Dataview query, can be run, checked and taken through renames.
#![no_main]

use std::sync::LazyLock;

use vault_core::ops::{Base, Move, Query, RenameProperty, RenameTag};
use vault_core::{Change, Operation, Options, Vault};

static VAULT: LazyLock<Vault> = LazyLock::new(|| {
    let note = "---\nrating: 5\nread: 2031-01-31\nkind: ['[[Books]]', é]\n---\n#tag [[Gone]]\n";
    Vault::from_files([("Books.md", ""), ("shelf/a.md", note)], &Options::default()).unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut vault = VAULT.clone();
    vault.set_file("a.base", text, None).unwrap();
    let quoted = text.replace('\n', "\n> ");
    vault.set_file("b.md", format!("> ```base\n> {quoted}\n> ```\n```dataview\n{text}\n```"), None).unwrap();
    let mut query = Query::new();
    query.filter.expr = Some(text.into());
    drop((
        query.run(&vault),
        Base::new("a.base").run(&vault).map(|table| table.to_markdown()),
        vault.check(),
    ));

    // A query never stands in a change's way, and every plan can be applied.
    for plan in [
        Move::new("Books.md", "it's: new.md").plan(&vault).map(|planned| planned.plan),
        RenameProperty::new("rating", "a \"b\"").plan(&vault).map(|planned| planned.plan),
        RenameTag::new("tag", "new/tag").plan(&vault).map(|planned| planned.plan),
    ] {
        if let Ok(plan) = plan {
            plan.diff(&vault).unwrap();
        } else {
            assert!(text.contains("```"), "{plan:?}");
        }
    }
});
