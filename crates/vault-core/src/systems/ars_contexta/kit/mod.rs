//! What `init` gives an Ars Contexta vault.

use serde_json::Value;

use crate::Result;
use crate::config::import::Import;
use crate::edit::Draft;
use crate::ops::setup::{Kit, skills};

pub(crate) static KIT: Kit = Kit {
    layouts: &["ars-contexta"],
    scaffold,
    skills: &[
        ("vaultmd-learn", include_str!("skills/learn.md")),
        ("vaultmd-reduce", include_str!("skills/reduce.md")),
        ("vaultmd-reflect", include_str!("skills/reflect.md")),
        ("vaultmd-reweave", include_str!("skills/reweave.md")),
        ("vaultmd-verify", include_str!("skills/verify.md")),
        ("vaultmd-maintain", include_str!("skills/maintain.md")),
    ],
    scripts: &[],
};

const INDEX: &str = "---\ndescription: The way in, from which every topic map can be reached in one step\ntype: moc\n---\n\
    # Index\n\nList each topic map here, with a few words on what it covers. Until there is one, list the claims.\n";

/// Each step, and the skill of ours that does it.
const STEPS: [(&str, &str); 6] = [
    ("reduce", "vaultmd-reduce"),
    ("reflect", "vaultmd-reflect"),
    ("reweave", "vaultmd-reweave"),
    ("verify", "vaultmd-verify"),
    ("validate", "vaultmd-verify"),
    ("rethink", "vaultmd-maintain"),
];

fn scaffold(draft: &mut Draft) -> Result<()> {
    let has_begun = draft.vault().has_begun();
    draft.add_missing(&[(".arscontexta", "git: false\n")])?;
    draft.add_instructions(include_str!("instructions.md"), "")?;
    // A vault with notes has its own words for its folders, and a schema would find fault with them.
    if has_begun {
        return Ok(());
    }
    draft.add_missing(&[
        ("notes/index.md", INDEX),
        ("templates/claim.md", include_str!("claim.md")),
        ("self/goals.md", "# Goals\n\nWrite here what this vault is for, and what you are working on now.\n"),
    ])?;
    draft.add_folders(&["inbox", "archive", "ops/queue", "ops/observations", "ops/tensions"])
}

/// Has advice name our skill for a step, where it is installed and the vault has none of its own.
pub(super) fn name_installed_skills(import: &Import<'_>, settings: &mut Value) {
    let is_installed = |name: &str| import.probe.exists(&skills::path_of(name));
    if !import.probe.exists(skills::FOLDER) {
        return;
    }
    for (step, ours) in STEPS {
        let command = &mut settings["vocabulary"]["commands"][step];
        let is_usual = command.as_str().is_none_or(|command| command.strip_prefix('/') == Some(step));
        *command = match is_usual && is_installed(ours) && !is_installed(step) {
            true => format!("/{ours}").into(),
            false if command.is_null() => import.current["vocabulary"]["commands"][step].clone(),
            false => continue,
        };
    }
}
