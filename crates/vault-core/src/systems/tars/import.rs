//! TARS's `schemas.yaml` and both generations of its `guardrails.yaml`.

use serde_json::{Value, json};

use crate::base::yaml;
use crate::base::yaml::Map;
use crate::config::import::{Import, entries_at, texts_at};

const SCHEMAS: &str = "_system/schemas.yaml";

/// The file, its list of patterns, the key of a pattern's name, and the action if the list fixes one.
const GUARDRAILS: [(&str, &str, &str, Option<&str>); 3] = [
    ("_system/guardrails.yaml", "block_patterns", "name", Some("block")),
    ("_system/guardrails.yaml", "warn_patterns", "name", Some("warn")),
    ("reference/guardrails.yaml", "sensitive_data_patterns", "type", None),
];

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let settings = json!({"schemas": schemas(import), "secrets": {"patterns": guardrails(import)}});
    import.problems.dedup();
    settings
}

fn schemas(import: &mut Import<'_>) -> Map {
    let kinds = import.data(SCHEMAS);
    let kinds = kinds.as_object().into_iter().flatten().filter(|(_, kind)| kind.is_object());
    let schema = |(priority, (name, kind)): (i32, (&String, &Value))| {
        let fields: Map =
            entries_at(kind, "property_rules").map(|(name, rule)| (name.clone(), field(rule))).collect();
        let tags = texts_at(kind, "required_tags");
        // A kind without tags would claim every note.
        let schema = (!tags.is_empty()).then(|| {
            json!({
                "applies_to": {"tags": tags, "paths": ["/memory", "/journal", "/contexts", "/inbox", "/archive", "/tasks", "/_system/backlog", "!_index.md"]},
                "group": "kind",
                "priority": -priority,
                "required": texts_at(kind, "required_properties"),
                "optional": texts_at(kind, "optional_properties"),
                "fields": fields,
                "source": SCHEMAS,
            })
        });
        Some((name.clone(), schema?))
    };
    (0..).zip(kinds).filter_map(schema).collect()
}

/// TARS enforces no types but these two, so its notes do not follow the others.
fn field(rule: &Value) -> Value {
    let types = texts_at(rule, "type").into_iter().map(|kind| kind.to_lowercase());
    let types: Vec<_> = types.filter(|kind| kind == "checkbox" || kind == "number").collect();
    json!({"type": types, "enum": yaml::at(rule, "enum").into_iter().flat_map(yaml::items).collect::<Vec<_>>()})
}

fn guardrails(import: &mut Import<'_>) -> Map {
    let mut patterns = Map::new();
    for (file, list, name_key, action) in GUARDRAILS {
        let data = import.data(file);
        for guardrail in yaml::at(&data, list).into_iter().flat_map(yaml::items) {
            let Some(pattern) = yaml::at(guardrail, "pattern").and_then(yaml::text_of) else { continue };
            if !import.is_valid_pattern(file, &pattern) {
                continue;
            }
            let blocks =
                texts_at(guardrail, "action").iter().any(|action| action.eq_ignore_ascii_case("block"));
            let name = texts_at(guardrail, name_key).pop().unwrap_or_else(|| "unknown".into());
            let name =
                if patterns.contains_key(&name) { format!("{name} {}", patterns.len() + 1) } else { name };
            patterns.insert(name, json!({"pattern": pattern, "action": action.unwrap_or(if blocks { "block" } else { "warn" })}));
        }
    }
    patterns
}
