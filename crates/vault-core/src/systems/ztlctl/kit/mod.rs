//! What `init` gives a ztlctl vault.

use crate::Result;
use crate::edit::Draft;
use crate::ops::setup::Kit;

pub(crate) static KIT: Kit = Kit {
    layouts: &["ztlctl"],
    scaffold,
    skills: &[
        ("vaultmd-research", include_str!("skills/research.md")),
        ("vaultmd-review", include_str!("skills/review.md")),
    ],
    scripts: &[],
};

const POLARIS: &str = "## Mission\n\nSay in a sentence what this vault is for.\n\n## Current Priorities\n\n\
    1. Name what matters most now.\n\n## Decision Principles\n\n- Name what settles a hard choice.\n";

fn scaffold(draft: &mut Draft) -> Result<()> {
    draft.add_missing(&[
        ("ztlctl.toml", "[vault]\nname = \"notes\"\n"),
        ("garden/groves/polaris.md", POLARIS),
        ("self/identity.md", "# Identity\n\nYou keep this vault with its owner. Say when you are unsure.\n"),
        (
            "self/methodology.md",
            "# Methodology\n\nOne claim to a note. Keep the source, and link the claim to it.\n",
        ),
    ])?;
    draft.add_folders(&["notes", "ops/tasks"])?;
    draft.add_instructions(include_str!("instructions.md"), "")
}
