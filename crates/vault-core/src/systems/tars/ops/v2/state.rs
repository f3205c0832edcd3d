//! Updates the YAML files of `reference/` in place, so that their comments and spelling stay.

use serde_json::Value;

use crate::base::text::lines::{line_break, line_end, line_start};
use crate::base::text::{Span, slice};
use crate::base::yaml;
use crate::base::yaml::outline::{Entry, outline};
use crate::base::yaml::{Budget, Map};
use crate::edit::Replacement;

const VERSION: &str = "plugin_version";
const PATTERNS: &str = "sensitive_data_patterns";

fn entry(text: &str, key: &str) -> Option<Entry> {
    outline(text, 0..text.len()).into_iter().find(|entry| entry.key.text(text) == key)
}

fn parse(text: &str, whose: &str) -> Result<Value, String> {
    yaml::parse(text, Budget::default())
        .map_err(|problem| format!("{whose} is not valid YAML, {}", problem.describe(text)))
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

pub(super) fn version(state: &str) -> Option<String> {
    let written = entry(state, VERSION)?.values().next()?.text(state);
    Some(written).filter(|version| !matches!(version.as_str(), "" | "null" | "~"))
}

pub(super) fn set_version(state: &str, version: &str) -> Replacement {
    let is_plain = version.chars().all(|c| c.is_ascii_alphanumeric() || ".-+".contains(c));
    let version = if is_plain { version.to_owned() } else { yaml::scalar_text(version, false) };
    match entry(state, VERSION) {
        Some(entry) if entry.value.is_empty() => Replacement::new(entry.value, format!(" {version}")),
        Some(entry) => Replacement::new(entry.value, version),
        None => {
            let (end, newline) = (state.trim_end().len(), line_break(state));
            Replacement::new(
                end..state.len(),
                format!("{}{VERSION}: {version}{newline}", if end > 0 { newline } else { "" }),
            )
        }
    }
}

/// A key of a block map, at any depth.
struct Key {
    /// With the keys above it.
    path: Vec<String>,
    indentation: usize,
    /// Its line and those below it, without the last line break.
    lines: Span,
}

fn keys(text: &str) -> Vec<Key> {
    let (mut keys, mut open) = (Vec::<Key>::new(), Vec::<usize>::new());
    for span in crate::base::text::lines::lines_from(text, 0) {
        let line = slice(text, &span);
        let (content, indentation) = (line.trim(), indentation(line));
        if content.is_empty() || content.starts_with('#') || content == "---" {
            continue;
        }
        let is_item = content.starts_with('-');
        open.retain(|above| keys[*above].indentation < indentation + usize::from(is_item));
        open.iter().for_each(|above| keys[*above].lines.end = span.end);
        if let Some((name, _)) =
            content.split_once(':').filter(|_| !is_item && open.len() < Budget::default().nesting)
        {
            let mut path = open.last().map(|above| keys[*above].path.clone()).unwrap_or_default();
            path.push(name.trim().trim_matches(['"', '\'']).to_owned());
            open.push(keys.len());
            keys.push(Key { path, indentation, lines: span });
        }
    }
    keys
}

/// The map at `path`, if the value there is one.
fn map_at<'v>(value: &'v Value, path: &[String]) -> Option<&'v Map> {
    path.iter().try_fold(value, |value, key| value.get(key))?.as_object()
}

/// `own` with each key that only `plugin` has, under its parent; and those keys.
pub(super) fn with_new_keys(own: &str, plugin: &str) -> Result<(String, Vec<String>), String> {
    let offered = parse(plugin, "the plugin's")?;
    let (mut text, mut added) = (own.trim_end().to_owned(), Vec::new());
    for key in keys(plugin) {
        let Some((name, above)) = key.path.split_last() else { continue };
        let present = keys(&text);
        let parent = present.iter().find(|other| other.path == above);
        let is_offered = map_at(&offered, above).is_some_and(|map| map.contains_key(name));
        let is_inline = || {
            parse(&text, "").is_ok_and(|own| map_at(&own, above).is_some_and(|map| map.contains_key(name)))
        };
        if !is_offered || present.iter().any(|other| other.path == key.path) || is_inline() {
            continue;
        }
        let sibling =
            present.iter().find(|other| other.path.split_last().is_some_and(|(_, rest)| rest == above));
        let depth = sibling
            .map(|sibling| sibling.indentation)
            .or(parent.map(|parent| parent.indentation + 2))
            .unwrap_or(0);
        let moved = |line: &str| {
            format!("\n{}{}", " ".repeat(depth), &line[indentation(line).min(key.indentation)..])
        };
        let lines: String = slice(plugin, &key.lines).lines().map(moved).collect();
        let at = parent.map_or(text.len(), |parent| parent.lines.end);
        text.insert_str(at, if at == 0 { lines.trim_start() } else { &lines });
        added.push(key.path.join("."));
    }
    if added.is_empty() {
        return Ok((own.to_owned(), added));
    }
    if parse(own, "").is_ok() && parse(&text, "").is_err() {
        return Err(format!(
            "its layout leaves no room for the new keys; add {} by hand",
            crate::base::text::phrase::list(&added, 10)
        ));
    }
    Ok((text + "\n", added))
}

/// The plugin's guardrails followed by the workspace's entries of other types, and a message for each of those.
pub(super) fn with_own_guardrails(own: &str, plugin: &str) -> Result<(String, Vec<String>), String> {
    if own == plugin {
        return Ok((own.to_owned(), Vec::new()));
    }
    let entries =
        |file: &Value| file.get(PATTERNS).into_iter().flat_map(yaml::items).cloned().collect::<Vec<_>>();
    let mut whole = parse(plugin, "the plugin's")?;
    let (offered, mut kept) = (entries(&whole), entries(&parse(own, "it")?));
    let name = |entry: &Value| entry.get("type").or(entry.get("pattern")).map(yaml::flow).unwrap_or_default();
    kept.retain(|entry| offered.iter().all(|other| name(other) != name(entry)));
    if kept.is_empty() {
        return Ok((plugin.to_owned(), Vec::new()));
    }
    let messages =
        kept.iter().map(|entry| format!("the guardrail `{}` is the workspace's own", name(entry))).collect();
    let all = [offered, kept.clone()].concat();
    let appended = entry(plugin, PATTERNS).map(|list| {
        let margin = " ".repeat(indentation(&plugin[line_start(plugin, list.value.start)..]));
        let lines: String =
            yaml::to_document(&kept.into()).lines().map(|line| format!("\n{margin}{line}")).collect();
        let (before, after) = plugin.split_at(line_end(plugin, list.value.end));
        format!("{before}{lines}{after}")
    });
    // A list in brackets takes no more lines, so then the file is written afresh.
    let text = appended
        .filter(|text| parse(text, "").is_ok_and(|file| entries(&file) == all))
        .unwrap_or_else(|| {
            let mut map = whole.as_object_mut().map(std::mem::take).unwrap_or_default();
            map.insert(PATTERNS.into(), all.into());
            yaml::to_document(&map.into())
        });
    Ok((text, messages))
}
