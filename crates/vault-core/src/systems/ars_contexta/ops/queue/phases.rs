//! The phases of a task, which a queue may reorder and a vault may rename.

use serde_json::{Value, json};

use super::super::ops_folder::own_word;
use crate::Vault;
use crate::base::yaml;
use crate::systems::ars_contexta::format::queue::{Queue, Task};

pub(super) fn standard_order() -> Value {
    json!({
        "claim": ["create", "reflect", "reweave", "verify"],
        "enrichment": ["enrich", "reflect", "reweave", "verify"],
    })
}

/// The phases of a type of task; none for one that is done in a single step.
pub(super) fn order(queue: &Queue, kind: &str) -> Vec<String> {
    let listed = |orders: &Value| Some(yaml::texts(orders.get(kind)?)).filter(|phases| !phases.is_empty());
    queue.get("phase_order").and_then(listed).or_else(|| listed(&standard_order())).unwrap_or_default()
}

/// Whether two names, each the standard one or the vault's own, are of the same phase.
pub(super) fn is_same(vault: &Vault, one: &str, other: &str) -> bool {
    let (one, other) = (one.to_lowercase(), other.to_lowercase());
    own_word(vault, &one).to_lowercase() == own_word(vault, &other).to_lowercase()
}

/// The phase that a pending task waits in. One without phases waits in its type.
pub(super) fn current(vault: &Vault, queue: &Queue, task: Task<'_>) -> String {
    let completed = task.completed_phases();
    let is_open = |phase: &String| !completed.iter().any(|done| is_same(vault, done, phase));
    task.phase()
        .or_else(|| order(queue, &task.kind()).into_iter().find(is_open))
        .unwrap_or_else(|| task.kind())
}

/// The heading of a phase's section in a task file.
pub(super) fn heading(vault: &Vault, phase: &str) -> String {
    let mut letters = own_word(vault, phase).chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
