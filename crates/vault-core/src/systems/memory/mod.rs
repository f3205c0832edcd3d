//! An agent's memory: a working log, a registry of keys, and tiers of notes.

mod format;
pub mod ops;
mod rules;
pub(super) mod settings;

use super::System;

pub(super) static SYSTEM: System = System {
    layouts: &[("memory-brain", include_str!("preset.yaml"))],
    importer: None,
    rules: rules::RULES,
    stand_ins: &[],
};
