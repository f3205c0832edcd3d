//! A check of your own: a note whose `status` is `done` has no open task.
//!
//! `cargo run --example custom_check -- VAULT`

use std::process::ExitCode;

use vault_core::Vault;

fn findings(vault: &Vault) -> Vec<String> {
    let mut findings = Vec::new();
    for note in vault.notes() {
        if note.property("status").and_then(|status| status.text).as_deref() != Some("done") {
            continue;
        }
        for task in note.tasks().iter().filter(|task| !task.checked) {
            findings.push(format!("{}:{}: still open: {}", note.path(), task.line, task.text));
        }
    }
    findings
}

fn main() -> vault_core::Result<ExitCode> {
    let findings = findings(&Vault::open(std::env::args().nth(1).unwrap_or(".".into()))?);
    for finding in &findings {
        println!("{finding}");
    }
    Ok(if findings.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
