//! Ars Contexta: claims and topic maps, made by a pipeline of agents from a queue of sources.

pub(super) mod format;
mod import;
pub(super) mod kit;
pub mod ops;
mod rules;

use super::System;
use crate::config::import::Importer;

pub(super) static SYSTEM: System = System {
    layouts: &[("ars-contexta", include_str!("preset.yaml"))],
    importer: Some(Importer { name: "ars-contexta", settings: import::settings }),
    rules: rules::RULES,
    stand_ins: &[],
    upkeep: |_| Vec::new(),
};
