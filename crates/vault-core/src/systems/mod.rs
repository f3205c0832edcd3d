//! A folder for each vault system. This file lists them, and is the only one here that the engine names.

mod knowledge;
mod memory;
pub(crate) use knowledge::settings::Knowledge;
pub(crate) use memory::settings::Memory;

use crate::config::import::Importer;
use crate::ops::catalogue::Entry;
use crate::rules::{self, Rule};

/// What a system adds to the engine. Its operations are listed apart, so that a build can leave them out.
struct System {
    /// Each layout's name, and its preset.
    layouts: &'static [(&'static str, &'static str)],
    /// Turns the system's own files into settings.
    importer: Option<Importer>,
    rules: &'static [&'static Rule],
    /// A general rule, and the system's own rule that watches the same thing in its place.
    stand_ins: &'static [(&'static Rule, &'static Rule)],
}

static SYSTEMS: &[&System] = &[&knowledge::SYSTEM, &memory::SYSTEM];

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

/// The systems' part of [`crate::ops`].
pub(crate) mod api {
    #[doc(no_inline)]
    pub use self::{knowledge::*, memory::*};
    #[doc(inline)]
    pub use super::knowledge::ops as knowledge;
    #[doc(inline)]
    pub use super::memory::ops as memory;
}

pub(crate) fn entries() -> Vec<Entry> {
    [knowledge::ops::entries(), memory::ops::entries()].concat()
}
