//! Prints the catalogue with its JSON Schemas, from which `scripts/operations.js` writes the typed methods.

use schemars::generate::SchemaSettings;
use serde_json::json;
use vault_core::Plan;
use vault_core::catalogue::{self, Call, Entry};

fn main() {
    let describe = |entry: &Entry| {
        json!({
            "name": entry.name(),
            "changes": matches!(entry.call(), Call::Change(_)),
            "request": entry.request_schema(),
            "answer": entry.answer_schema(),
        })
    };
    let operations: Vec<_> = catalogue::entries().iter().map(describe).collect();
    let plan = SchemaSettings::default().for_serialize().into_generator().into_root_schema_for::<Plan>();
    println!("{}", json!({"plan": plan, "operations": operations}));
}
