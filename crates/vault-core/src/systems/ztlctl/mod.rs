//! ztlctl's Zettelkasten: notes with ids and typed links, tasks and work logs.

pub(super) mod format;
mod import;
pub(super) mod kit;
pub(super) mod life_cycle;
pub(super) mod linking;
pub mod ops;
pub(super) mod ranking;
mod rules;
pub(super) mod settings;

use super::System;
use crate::config::import::Importer;

pub(super) static SYSTEM: System = System {
    layouts: &[("ztlctl", include_str!("preset.yaml"))],
    importer: Some(Importer { name: "ztlctl", settings: import::settings }),
    rules: rules::RULES,
    stand_ins: &[],
    upkeep: ops::upkeep,
};
