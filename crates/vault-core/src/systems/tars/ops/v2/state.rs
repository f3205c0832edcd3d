//! Updates the YAML files of `reference/` in place, so that their comments and spelling stay.

use serde_json::Value;

use crate::base::yaml::outline::outline;
use crate::base::yaml::{self, Budget, Layout};
use crate::edit::Replacement;
use crate::edit::yaml::Editor;
use crate::edit::yaml::Key::Name;

const VERSION: &str = "plugin_version";
const PATTERNS: &str = "sensitive_data_patterns";

fn editor(text: &str) -> Result<Editor<'_>, String> {
    Editor::file(text, Layout::BLOCK, Budget::default())
}

fn offered(plugin: &str) -> Result<Editor<'_>, String> {
    editor(plugin).map_err(|cause| format!("the plugin's copy cannot be read: {cause}"))
}

/// As it is written, since YAML would make `2.1` of `2.10`.
pub(super) fn version(state: &str) -> Option<String> {
    let entry = outline(state, 0..state.len()).into_iter().find(|entry| entry.key.text(state) == VERSION)?;
    let written = entry.values().next()?.text(state);
    Some(written).filter(|version| !matches!(version.as_str(), "" | "null" | "~"))
}

pub(super) fn set_version(state: &str, version: &str) -> Result<Vec<Replacement>, String> {
    let mut state = editor(state)?;
    // TARS writes it bare.
    if version.chars().all(|c| c.is_ascii_alphanumeric() || ".-+".contains(c)) {
        state.set_written(&[Name(VERSION)], &format!(" {version}"))?;
    } else {
        state.set(&[Name(VERSION)], version.into())?;
    }
    Ok(state.finish()?.replacements)
}

/// `own` with each key that only `plugin` has, under its parent; and those keys.
pub(super) fn with_new_keys(own: &str, plugin: &str) -> Result<(String, Vec<String>), String> {
    let trimmed = if own.trim().is_empty() { String::new() } else { format!("{}\n", own.trim_end()) };
    let (plugin, mut merged) = (offered(plugin)?, editor(&trimmed)?);
    let (mut waiting, mut added) = (vec![Vec::<&str>::new()], Vec::new());
    while let Some(names) = waiting.pop() {
        let path: Vec<_> = names.iter().copied().map(Name).collect();
        let Some(value) = plugin.get(&path) else { continue };
        match (merged.get(&path), value) {
            (Some(Value::Object(_) | Value::Null), Value::Object(map)) => {
                waiting.extend(map.keys().rev().map(|key| [&names[..], &[key.as_str()]].concat()));
            }
            (Some(_), _) => {}
            (None, _) => {
                // What holds an alias cannot be copied as it is written.
                if plugin.written(&path).is_none_or(|written| merged.set_written(&path, &written).is_err()) {
                    merged.set(&path, value.clone())?;
                }
                added.push(names.join("."));
            }
        }
    }
    if added.is_empty() {
        return Ok((own.to_owned(), added));
    }
    Ok((merged.finish()?.text, added))
}

/// The plugin's guardrails followed by the workspace's entries of other types, and a message for each of those.
pub(super) fn with_own_guardrails(own: &str, plugin: &str) -> Result<(String, Vec<String>), String> {
    if own == plugin {
        return Ok((own.to_owned(), Vec::new()));
    }
    let entries = |file: &Editor<'_>| -> Vec<Value> {
        file.get(&[Name(PATTERNS)]).into_iter().flat_map(yaml::items).cloned().collect()
    };
    let mut merged = offered(plugin)?;
    let (offered, mut kept) = (entries(&merged), entries(&editor(own)?));
    let name = |entry: &Value| entry.get("type").or(entry.get("pattern")).map(yaml::flow).unwrap_or_default();
    kept.retain(|entry| offered.iter().all(|other| name(other) != name(entry)));
    let messages =
        kept.iter().map(|entry| format!("the guardrail `{}` is the workspace's own", name(entry))).collect();
    if !kept.is_empty() {
        merged.update(&[Name(PATTERNS)], &[offered, kept].concat().into())?;
    }
    Ok((merged.finish()?.text, messages))
}
