//! Describes a tool, from the type of its request.

use serde_json::{Map, Value, json};

use super::server::DEFAULT_LIMIT;
use super::tools::Tool;

/// Far deeper than any request, and a stop to a type that holds itself.
const DEEPEST: usize = 24;

pub(super) fn describe(tool: &Tool) -> Value {
    let whole = tool.entry.request_schema();
    let mut schema = plain(&whole, &whole, DEEPEST);
    require_blank_texts(&mut schema);
    let properties = &mut schema["properties"];
    if tool.entry.writes() {
        properties["dry_run"] =
            json!({"type": "boolean", "default": false, "description": "Give a diff, and write nothing."});
    }
    if matches!(tool.entry.call(), vault_core::catalogue::Call::Change(_)) {
        let description = "Refuse if it would bring a problem, such as a broken link, or skip a file.";
        properties["strict"] = json!({"type": "boolean", "default": false, "description": description});
    }
    if tool.needs_limit() {
        properties["limit"]["default"] = DEFAULT_LIMIT.into();
    }
    if tool.is_tars {
        properties["vault"] = json!({"type": "string", "description": "The workspace being served."});
    }
    properties["cursor"] =
        json!({"type": "string", "description": "From `truncated`, for the rest of an answer."});

    let mut schema = schema.as_object().cloned().unwrap_or_default();
    schema.retain(|key, _| !["$schema", "$defs", "title", "description"].contains(&key.as_str()));
    let description = whole["description"].as_str().unwrap_or(tool.name).replace('\n', " ");
    let hints = json!({
        "readOnlyHint": !tool.entry.writes(), "destructiveHint": tool.entry.is_destructive(), "openWorldHint": false,
    });
    json!({"name": tool.name, "description": description, "inputSchema": schema, "annotations": hints})
}

/// A request may default a text to "", so as to refuse it in its own words. To a caller, that is required.
fn require_blank_texts(schema: &mut Value) {
    let mut required = schema["required"].as_array().cloned().unwrap_or_default();
    for (name, property) in schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten()
    {
        if property["default"] == ""
            && let Some(property) = property.as_object_mut()
        {
            property.shift_remove("default");
            required.push(name.as_str().into());
        }
    }
    schema["required"] = required.into();
}

/// `part` without references or Rust's number formats, which some clients reject.
fn plain(part: &Value, whole: &Value, depth: usize) -> Value {
    let Some(depth) = depth.checked_sub(1) else { return json!({}) };
    match part {
        Value::Array(items) => items.iter().map(|item| plain(item, whole, depth)).collect(),
        Value::Object(map) => {
            let target = part["$ref"].as_str().and_then(|name| whole.pointer(name.strip_prefix('#')?));
            let mut merged: Map<String, Value> = target
                .and_then(|target| plain(target, whole, depth).as_object().cloned())
                .unwrap_or_default();
            let kept = map
                .iter()
                .filter(|(key, value)| !(value.is_string() && ["$ref", "format"].contains(&key.as_str())));
            merged.extend(kept.map(|(key, value)| (key.clone(), plain(value, whole, depth))));
            merged.into()
        }
        scalar => scalar.clone(),
    }
}
