//! A folder for each vault system. This file lists them, and is the only one here that the engine names.

mod ars_contexta;
mod knowledge;
mod llm_wiki;
mod memory;
mod tars;
mod ztlctl;
pub(crate) use knowledge::settings::Knowledge;
pub(crate) use memory::settings::Memory;
#[cfg(feature = "host")]
pub(crate) use ztlctl::format::is_in_use as has_work_logs;
pub(crate) use ztlctl::settings::{Briefing, Ztlctl};

use crate::config::Probe;
use crate::config::import::Importer;
use crate::ops::catalogue::Entry;
use crate::ops::setup::Kit;
use crate::rules::{self, Rule};
use crate::{Result, Vault};

/// What a system adds to the engine. Its operations are listed apart, so that a build can leave them out.
struct System {
    /// Each layout's name, and its preset.
    layouts: &'static [(&'static str, &'static str)],
    /// Turns the system's own files into settings.
    importer: Option<Importer>,
    rules: &'static [&'static Rule],
    /// A general rule, and the system's own rule that watches the same thing in its place.
    stand_ins: &'static [(&'static Rule, &'static Rule)],
    /// Its own routine work, if the vault has one of its layouts.
    upkeep: fn(&Vault) -> Vec<Upkeep>,
}

/// Work that a system needs now and then.
pub(crate) struct Upkeep {
    pub(crate) id: &'static str,
    /// It is due once this reaches the threshold.
    pub(crate) count: usize,
    pub(crate) threshold: usize,
    /// The count in words.
    pub(crate) summary: String,
    pub(crate) command: &'static str,
}

static SYSTEMS: &[&System] = &[
    &ars_contexta::SYSTEM,
    &knowledge::SYSTEM,
    &memory::SYSTEM,
    &tars::SYSTEM,
    &ztlctl::SYSTEM,
    &llm_wiki::SYSTEM,
];

pub(crate) static KITS: &[&Kit] = &[
    &ars_contexta::kit::KIT,
    &tars::scaffold::KIT,
    &knowledge::kit::KIT,
    &memory::kit::KIT,
    &ztlctl::kit::KIT,
    &llm_wiki::kit::KIT,
];

/// How the layouts are recognised. One file, since a folder may bear the marks of several.
pub(crate) const MARKERS: &str = include_str!("markers.yaml");

pub(crate) fn layouts() -> impl Iterator<Item = &'static (&'static str, &'static str)> + Clone {
    SYSTEMS.iter().flat_map(|system| system.layouts)
}

pub(crate) fn importers() -> impl Iterator<Item = &'static Importer> {
    SYSTEMS.iter().flat_map(|system| &system.importer)
}

/// The general rules, and then each system's.
pub(crate) fn all_rules() -> impl Iterator<Item = &'static Rule> + Clone {
    rules::RULES.iter().chain(SYSTEMS.iter().flat_map(|system| system.rules)).copied()
}

/// The systems' rules that do the work of `general`.
pub(crate) fn stand_ins(general: &Rule) -> impl Iterator<Item = &'static Rule> {
    let pairs = SYSTEMS.iter().flat_map(|system| system.stand_ins);
    pairs.filter(move |(rule, _)| *rule == general).map(|(_, own)| *own)
}

/// The routine work of the vault's own system, due or not.
pub(crate) fn upkeep(vault: &Vault) -> Vec<Upkeep> {
    let own = SYSTEMS.iter().find(|system| system.layouts.iter().any(|(name, _)| *name == vault.layout()));
    own.map(|system| (system.upkeep)(vault)).unwrap_or_default()
}

/// What the general operations leave to ztlctl, where its files are kept.
pub(crate) use ztlctl::{life_cycle::keep as keep_life_cycles, ops::new::item_of as new_item};

/// The layout that files below the root show the vault to have.
pub(crate) fn layout_marked_below(probe: &dyn Probe) -> Option<&'static str> {
    ars_contexta::format::manifest::has_nested_manifest(probe).then_some("ars-contexta")
}

#[cfg(feature = "host")]
pub(crate) use ars_contexta::format::manifest::levels_below_root;

/// The tasks that wait in a queue.
pub(crate) struct QueueLoad {
    pub(crate) pending: usize,
    pub(crate) stalled: usize,
}

/// `None` if the vault has no queue.
pub(crate) fn queue_load(vault: &Vault) -> Result<Option<QueueLoad>> {
    Ok(ars_contexta::format::queue::Queue::of(vault)?.map(|queue| QueueLoad {
        pending: queue.backlog().count(),
        stalled: queue.backlog().filter(|task| task.is_stalled(vault)).count(),
    }))
}

/// What `suggest --preset ztlctl` ranks and writes with.
pub(crate) mod reweave {
    pub(crate) use super::ztlctl::format::is_node;
    pub(crate) use super::ztlctl::linking::add_links;
    pub(crate) use super::ztlctl::ranking::{Reweave, evidence, room};
}

/// The systems' part of [`crate::ops`].
pub(crate) mod api {
    #[doc(no_inline)]
    pub use self::{ars_contexta::*, knowledge::*, memory::*, tars::*, ztlctl::*};
    #[doc(inline)]
    pub use super::ars_contexta::ops as ars_contexta;
    #[doc(inline)]
    pub use super::knowledge::ops as knowledge;
    #[doc(inline)]
    pub use super::memory::ops as memory;
    #[doc(inline)]
    pub use super::tars::ops as tars;
    #[doc(inline)]
    pub use super::ztlctl::ops as ztlctl;
}

pub(crate) fn entries() -> Vec<Entry> {
    [
        ars_contexta::ops::entries(),
        knowledge::ops::entries(),
        memory::ops::entries(),
        tars::ops::entries(),
        ztlctl::ops::entries(),
    ]
    .concat()
}
