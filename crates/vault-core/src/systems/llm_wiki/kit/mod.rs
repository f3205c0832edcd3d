//! What `init` gives an agent's wiki.

use crate::Result;
use crate::edit::Draft;
use crate::ops::setup::Kit;

pub(crate) static KIT: Kit = Kit {
    layouts: &["llm-wiki"],
    scaffold,
    skills: &[
        ("vaultmd-ingest", include_str!("skills/ingest.md")),
        ("vaultmd-answer", include_str!("skills/answer.md")),
        ("vaultmd-maintain", include_str!("skills/maintain.md")),
    ],
    scripts: &[],
};

fn scaffold(draft: &mut Draft) -> Result<()> {
    // A wiki that has begun may keep its pages, index and log elsewhere.
    if !draft.vault().has_begun() {
        draft.add_missing(&[("wiki/index.md", "# Index\n\n## Pages\n"), ("wiki/log.md", "# Log\n")])?;
        draft.add_folders(&["raw"])?;
    }
    draft.add_instructions(include_str!("instructions.md"), "")
}
