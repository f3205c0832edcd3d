//! An edit of your own: tick the open tasks of each note whose `status` is `done`, and mark it `reviewed`.
//!
//! `cargo run --example custom_edit -- VAULT`, which `vaultmd undo` takes back.

use vault_core::ops::SetProperty;
use vault_core::{Draft, Plan, Result, Vault};

fn plan(vault: &Vault) -> Result<Plan> {
    let mut draft = Draft::new(vault);
    for note in vault.notes() {
        let is_done = note.property("status").and_then(|status| status.text).as_deref() == Some("done");
        let open: Vec<_> = note.tasks().into_iter().filter(|task| !task.checked).collect();
        if is_done && !open.is_empty() {
            draft.replace_many(note, open.iter().map(|task| (task.mark_range, "x")))?;
            draft.add(&SetProperty::new(note.path(), "reviewed", true))?;
        }
    }
    draft.plan("Tick the tasks of finished notes")
}

fn main() -> Result<()> {
    let mut vault = Vault::open(std::env::args().nth(1).unwrap_or(".".into()))?;
    let plan = plan(&vault)?;
    print!("{}", plan.diff(&vault)?);
    vault.apply(&plan)?;
    Ok(())
}
