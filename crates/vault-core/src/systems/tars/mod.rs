//! TARS workspaces, of versions 2 and 3.

mod import;
pub mod ops;
pub(super) mod scaffold;

use super::{System, Upkeep};
use crate::base::text::phrase::count;
use crate::config::import::Importer;
use crate::{Operation, Vault};

pub(super) static SYSTEM: System = System {
    layouts: &[("tars-v2", include_str!("preset-v2.yaml")), ("tars-v3", include_str!("preset-v3.yaml"))],
    importer: Some(Importer { name: "tars", settings: import::settings }),
    rules: &[],
    stand_ins: &[],
    upkeep,
};

fn upkeep(vault: &Vault) -> Vec<Upkeep> {
    let Ok(due) = ops::TarsDue::new().run(vault) else { return Vec::new() };
    let chores = due.items.len() + due.upkeep.len() + due.jobs_to_renew.len();
    let summary = format!("the workspace has {} waiting", count(chores, "chore"));
    vec![Upkeep { id: "chores", count: chores, threshold: 1, summary, command: "vaultmd tars due" }]
}
