//! What `init` gives a project that keeps its knowledge.

use super::ops::KnowledgeInit;
use crate::Result;
use crate::edit::Draft;
use crate::ops::setup::{Kit, Script};

pub(crate) static KIT: Kit = Kit {
    layouts: &["agents-knowledge"],
    scaffold,
    skills: &[
        ("vaultmd-capture", include_str!("skills/capture.md")),
        ("vaultmd-evolve", include_str!("skills/evolve.md")),
    ],
    scripts: &[
        Script { event: "Stop", matcher: None, path: ".agents/hooks/stop.sh" },
        Script { event: "SessionEnd", matcher: None, path: ".agents/hooks/session-end.sh" },
        Script { event: "SessionStart", matcher: Some("compact"), path: ".agents/hooks/compact-recovery.sh" },
    ],
};

fn scaffold(draft: &mut Draft) -> Result<()> {
    draft.add(&KnowledgeInit::default())?;
    draft.add_instructions("", "")
}
