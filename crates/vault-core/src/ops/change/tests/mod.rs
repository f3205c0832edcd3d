mod adding;
mod apps;
mod archiving;
mod editing;
mod laws;
mod merging;
mod moving;
mod naming;
mod queries;
mod replacing;

use serde_json::{Value, json};

use crate::ops::catalogue::{Call, find};
use crate::{Plan, Planned, Result, Step, Vault};

fn planned(vault: &Vault, operation: &str, request: Value) -> Result<Planned<Value>> {
    let Call::Change(plan) = find(operation)?.call() else { panic!("`{operation}` changes nothing") };
    plan(vault, request)
}

/// The vault as `plan` leaves it.
fn applied(vault: &Vault, plan: &Plan) -> Vault {
    let mut after = vault.clone();
    for step in &plan.steps {
        match step {
            Step::Create { path, text } => after.set_file(path, text.as_str(), None).unwrap(),
            Step::Edit { path, .. } => {
                after.set_file(path, step.apply_to(after.bytes_at(path).unwrap()).unwrap(), None).unwrap();
            }
            Step::Move { from, to, .. } => {
                let mut draft = crate::edit::Draft::new(&after);
                draft.rename(from, to).unwrap();
                after = draft.vault().clone();
            }
            Step::Remove { path, .. } => after.remove_file(path).unwrap(),
        }
    }
    after
}

/// The files that a change touches, as it leaves them, and what it skips and warns of; or its refusal.
fn result(vault: &Vault, operation: &str, request: Value) -> String {
    let Planned { plan, mut details } = match planned(vault, operation, request) {
        Ok(planned) => planned,
        Err(error) => return format!("{}: {error}\n", error.code()),
    };
    (details["problems"], details["skipped"]) = (json!(plan.problems), json!(plan.skipped));
    let after = applied(vault, &plan);
    let file = |path: &String| Some(format!("--> {path}\n{}", after.editable(path).ok()?.text));
    let said =
        [("skipped", "reason"), ("protected", "reason"), ("problems", "message")].map(|(list, field)| {
            let items = details[list].as_array().into_iter().flatten();
            items
                .map(|item| format!("{list} {}: {}\n", item["path"], item[field].as_str().unwrap()))
                .collect::<String>()
        });
    plan.changed().iter().filter_map(file).chain(said).collect()
}

/// The text of a note after a change that takes `request` with the note's name; or its refusal.
fn edited(text: &str, operation: &str, mut request: Value) -> String {
    request["note"] = "a".into();
    let shown = result(&crate::testing::vault_of([("a.md", text)]), operation, request);
    shown.strip_prefix("--> a.md\n").unwrap_or(&shown).to_owned()
}
