//! What `init` gives a memory.

use super::format::{Brain, SUMMARY, TIERS, TODAY};
use super::ops::MemoryConsolidate;
use crate::Result;
use crate::edit::Draft;
use crate::ops::setup::Kit;

pub(crate) static KIT: Kit = Kit {
    layouts: &["memory-brain"],
    scaffold,
    skills: &[
        ("vaultmd-remember", include_str!("skills/remember.md")),
        ("vaultmd-consolidate", include_str!("skills/consolidate.md")),
    ],
    scripts: &[],
};

fn scaffold(draft: &mut Draft) -> Result<()> {
    let vault = draft.vault().clone();
    let brain = Brain::of(&vault);
    let imports = [SUMMARY, TODAY].map(|name| format!("@{}\n", brain.path(name))).concat();
    draft.add_instructions(include_str!("instructions.md"), &imports)?;
    // With nothing to consolidate, a run only writes the first log, summary and registry.
    if !vault.exists(&brain.path("")) {
        draft.add(&MemoryConsolidate::default())?;
    }
    draft.add_folders(&TIERS.map(|tier| brain.path(tier)))
}
