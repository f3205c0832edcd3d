//! `.obsidian/`: excluded files, the folders of templates and daily notes, and property types.

use serde_json::{Value, json};

use super::{Import, entries_at, extended, texts_at};
use crate::base::text::path;
use crate::base::yaml::Map;

const APP: &str = ".obsidian/app.json";
const TYPES: &str = ".obsidian/types.json";

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let mut folder = |file: &str, key: &str| {
        let folders = texts_at(&import.data(file), key);
        folders.iter().filter_map(|folder| path::resolve("", folder)).find(|folder| !folder.is_empty())
    };
    let templates = [
        folder(".obsidian/templates.json", "folder"),
        folder(".obsidian/plugins/templater-obsidian/data.json", "templates_folder"),
    ];
    let daily = folder(".obsidian/daily-notes.json", "folder");
    json!({
        "exclude_matching": excluded(import),
        "folders": {
            "templates": extended(import.current("folders.templates"), templates.into_iter().flatten()),
            "journal": extended(import.current("folders.journal"), daily),
        },
        "schemas": {"property types": types(import)},
    })
}

/// A filter is the start of a path, or a regular expression between slashes.
fn excluded(import: &mut Import<'_>) -> Vec<String> {
    let as_pattern = |filter: String| match filter.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        Some(regex) if !regex.is_empty() => format!("(?i){regex}"),
        _ => format!("(?i)^{}", regex::escape(&filter)),
    };
    let filters = texts_at(&import.data(APP), "userIgnoreFilters");
    filters.into_iter().map(as_pattern).filter(|pattern| import.is_valid_pattern(APP, pattern)).collect()
}

fn types(import: &mut Import<'_>) -> Option<Value> {
    let declared = import.data(TYPES);
    let field = |(name, kind): (&String, &Value)| {
        let types: &[&str] = match kind.as_str()?.trim().to_lowercase().as_str() {
            "text" => &["text"],
            // Obsidian shows a lone text as a list of one.
            "multitext" => &["list", "text"],
            "number" => &["number"],
            "checkbox" => &["checkbox"],
            "date" | "datetime" => &["date"],
            _ => return None,
        };
        Some((name.clone(), json!({"type": types})))
    };
    let fields: Map = entries_at(&declared, "types").filter_map(field).collect();
    (!fields.is_empty()).then(|| json!({"fields": fields, "severity": "warning", "source": TYPES}))
}
