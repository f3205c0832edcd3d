//! The JSON Schemas from which `codegen` writes the typed methods and results.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};
use vault_core::Step;
use vault_core::catalogue::{self, Call, Entry};

pub(crate) fn all() -> Value {
    let describe = |entry: &Entry| {
        json!({
            "name": entry.name(),
            "changes": matches!(entry.call(), Call::Change(_)),
            "acts": matches!(entry.call(), Call::Act(_)),
            "request": entry.request_schema(),
            "answer": entry.answer_schema(),
        })
    };
    json!({
        "operations": catalogue::entries().iter().map(describe).collect::<Vec<_>>(),
        "others": [answer::<Step>()],
    })
}

fn answer<T: JsonSchema>() -> Value {
    SchemaSettings::default().for_serialize().into_generator().into_root_schema_for::<T>().to_value()
}
