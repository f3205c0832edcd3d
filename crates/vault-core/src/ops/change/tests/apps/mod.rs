//! Each app's links: what is found broken, and what a move or a rename writes.

mod addresses;
mod editors;
mod generators;

use serde_json::json;

use super::result;
use crate::testing::vault;
use crate::{Severity, Vault};

fn problems(vault: &Vault) -> String {
    let found = vault
        .check()
        .diagnostics
        .into_iter()
        .filter(|found| found.severity > Severity::Info || found.rule.ends_with("-link"));
    let lines = found.map(|found| {
        format!("{}:{} {} {}: {}\n", found.path, found.line, found.severity.name(), found.rule, found.message)
    });
    format!("layout {}\n{}", vault.layout(), lines.collect::<String>())
}

fn moved(vault: &Vault, from: &str, to: &str) -> String {
    result(vault, "move", json!({"from": from, "to": to}))
}

fn reworded(vault: &Vault, note: &str, from: &str, to: &str) -> String {
    result(vault, "rename_heading", json!({"note": note, "from": from, "to": to}))
}
