//! An LLM wiki: sources in `raw/`, and the pages that an agent writes from them, with an index and a log.

mod import;
pub(super) mod kit;
mod rules;

use super::{System, Upkeep};
use crate::Vault;
use crate::base::text::phrase::count;
use crate::config::import::Importer;
use crate::rules::{Selection, diagnose};

pub(super) static SYSTEM: System = System {
    layouts: &[("llm-wiki", include_str!("preset.yaml"))],
    importer: Some(Importer { name: "llm-wiki", settings: import::settings }),
    rules: rules::RULES,
    stand_ins: &[],
    upkeep,
};

fn upkeep(vault: &Vault) -> Vec<Upkeep> {
    let rules =
        Vec::from_iter(Some(&rules::unused_source::RULE).filter(|rule| rule.is_enabled(vault.config())));
    let unused = diagnose(vault, &Selection::all(vault), &rules).len();
    let summary = format!("no page has used {}", count(unused, "source"));
    let command = "vaultmd check --select unused-source";
    vec![Upkeep { id: "ingestion", count: unused, threshold: 1, summary, command }]
}
