//! The `memory_obsolete` operation.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::registry::{register, set_status};
use super::{LAYOUTS, unknown, writable};
use crate::edit::{Draft, Replacement};
use crate::systems::memory::format::registry::Status;
use crate::systems::memory::format::{Brain, Key, Ledger};
use crate::{Change, ErrorKind, NoDetails, Planned, Result, Vault};

/// Mark a key as no longer true. Its entries stay in view for one cycle, and then move to the archive.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct MemoryObsolete {
    /// The key, such as `MEM-7`.
    pub key: String,
}

impl Change for MemoryObsolete {
    const NAME: &'static str = "memory_obsolete";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let key = Key::parse(&self.key).ok_or_else(|| {
            ErrorKind::InvalidArgument.because(format!("`{}` is not a key such as MEM-7", self.key))
        })?;
        let (ledger, mut draft) = (Ledger::of(writable(vault)?), Draft::new(vault));
        match ledger.registry.status(key) {
            Some(Status::Removed) => return Ok(draft.finish(format!("{key} is removed already"))?.into()),
            Some(_) => {}
            None => {
                register(&mut draft, &[(key, ledger.origin(key).ok_or_else(|| unknown(key))?.description())])?
            }
        }
        let keys = BTreeSet::from([key]);
        set_status(&mut draft, &keys, Status::Obsolete)?;
        mark(&mut draft, ledger.brain, &keys)?;
        Ok(draft.finish(format!("mark {key} obsolete"))?.into())
    }
}

/// Turns `[MEM-7]` into `[MEM-7:obsolete]`, in notes that the draft has not changed yet. Returns the keys that
/// had such a tag.
pub(super) fn mark(draft: &mut Draft, brain: Brain<'_>, keys: &BTreeSet<Key>) -> Result<BTreeSet<Key>> {
    let mut marked = BTreeSet::new();
    for note in brain.maintained() {
        let mut edits = Vec::new();
        for tag in brain.tagged(note).into_iter().map(|found| found.tag).filter(|tag| !tag.is_obsolete) {
            if let Some(key) = tag.key.filter(|key| keys.contains(key)) {
                marked.insert(key);
                edits.push(Replacement::insert(tag.span.end - 1, ":obsolete"));
            }
        }
        if !edits.is_empty() {
            draft.edit(note.path(), edits)?;
        }
    }
    Ok(marked)
}
