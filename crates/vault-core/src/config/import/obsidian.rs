//! `.obsidian/`: excluded files, templates, daily notes, new notes and links, and property types.

use serde_json::{Value, json};

use super::{Import, entries_at, extended, texts_at};
use crate::base::text::path;
use crate::base::yaml::Map;

const APP: &str = ".obsidian/app.json";
const DAILY: &str = ".obsidian/daily-notes.json";
const TEMPLATES: &str = ".obsidian/templates.json";
pub(crate) const TYPES: &str = ".obsidian/types.json";

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let [templates, templater, daily, app] =
        [TEMPLATES, ".obsidian/plugins/templater-obsidian/data.json", DAILY, APP]
            .map(|file| import.data(file));
    let text = |data: &Value, key: &str| texts_at(data, key).pop();
    let folder =
        |data: &Value, key: &str| path::resolve("", &text(data, key)?).filter(|path| !path.is_empty());
    let template_folders = [folder(&templates, "folder"), folder(&templater, "templates_folder")];
    let mut settings = json!({
        "exclude_matching": excluded(import, &app),
        "folders": {
            "templates": extended(import.current("folders.templates"), template_folders.into_iter().flatten()),
            "journal": extended(import.current("folders.journal"), folder(&daily, "folder")),
        },
        "schemas": {"property types": types(import)},
    });
    if import.current("links.dialect") == ["common"] {
        // Many leave the settings out of git, and say so there.
        let ignores_settings = || {
            import
                .probe
                .read(".gitignore")
                .is_some_and(|text| text.is_ok_and(|text| text.contains(".obsidian")))
        };
        if import.probe.exists(".obsidian") || ignores_settings() {
            settings["links"]["dialect"] = "obsidian".into();
        } else if [".git", ".github", "README.md"].iter().any(|mark| import.probe.exists(mark)) {
            settings["links"]["for_browsers"] = true.into();
        }
    }
    // A layout that has its own folder of notes knows better.
    let has_own_folder = import.current("folders.notes") != ["."];
    let has_new_folder = !has_own_folder && app["newFileLocation"] == "folder";
    let form =
        app["useMarkdownLinks"].as_bool().map(|is_markdown| if is_markdown { "markdown" } else { "wiki" });
    let is_link_path = |name: &String| ["shortest", "relative", "absolute"].contains(&name.as_str());
    for (section, key, value) in [
        ("new_notes", "folder", folder(&app, "newFileFolderPath").filter(|_| has_new_folder)),
        ("new_notes", "date_format", text(&templates, "dateFormat")),
        ("new_notes", "time_format", text(&templates, "timeFormat")),
        ("daily", "folder", folder(&daily, "folder")),
        ("daily", "format", text(&daily, "format")),
        ("daily", "template", folder(&daily, "template")),
        ("links", "new_form", form.map(str::to_owned)),
        ("links", "new_path", text(&app, "newLinkFormat").filter(is_link_path)),
    ] {
        if let Some(value) = value {
            settings[section][key] = value.into();
        }
    }
    settings
}

/// A filter is the start of a path, or a regular expression between slashes.
fn excluded(import: &mut Import<'_>, app: &Value) -> Vec<String> {
    let as_pattern = |filter: String| match filter.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        Some(regex) if !regex.is_empty() => format!("(?i){}", from_javascript(regex)),
        _ => format!("(?i)^{}", regex::escape(&filter)),
    };
    let filters = texts_at(app, "userIgnoreFilters");
    filters.into_iter().map(as_pattern).filter(|pattern| import.is_valid_pattern(APP, pattern)).collect()
}

/// Rewrites what JavaScript reads otherwise than Python: `[^]` is any character, and an unknown escape is its letter.
fn from_javascript(regex: &str) -> String {
    let (mut pattern, source) = (String::new(), regex.replace("[^]", r"[\s\S]"));
    let mut chars = source.chars();
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            Some(letter) if letter.is_alphabetic() && !"bBdDsSwWfnrtvxuk".contains(letter) => {
                pattern.push(letter)
            }
            escaped => pattern.extend([c].into_iter().chain(escaped)),
        }
    }
    pattern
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
    (!fields.is_empty())
        .then(|| json!({"fields": fields, "severity": "warning", "source": TYPES, "any_case": true}))
}
