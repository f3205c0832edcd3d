//! An agent's memory: a working log, a registry of keys, and tiers of notes.

mod format;
pub(super) mod kit;
pub mod ops;
mod rules;
pub(super) mod settings;

use super::{System, Upkeep};
use crate::Vault;
use crate::base::text::phrase::count;

pub(super) static SYSTEM: System = System {
    layouts: &[("memory-brain", include_str!("preset.yaml"))],
    importer: None,
    rules: rules::RULES,
    stand_ins: &[],
    upkeep,
};

fn upkeep(vault: &Vault) -> Vec<Upkeep> {
    let brain = format::Brain::of(vault);
    let days = brain.last_run().map(|day| usize::try_from((brain.today() - day).get_days()).unwrap_or(0));
    let summary = match days {
        Some(days) => format!("the memory was last consolidated {} ago", count(days, "day")),
        None => "the memory has never been consolidated".into(),
    };
    let command = "vaultmd memory consolidate";
    vec![Upkeep { id: "consolidation", count: days.unwrap_or(1), threshold: 1, summary, command }]
}
