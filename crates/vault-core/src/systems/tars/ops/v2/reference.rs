//! `update-reference`: brings `reference/` up to date from the plugin, and keeps what is the user's.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use super::{merge, state};
use crate::base::yaml;
use crate::edit::Draft;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::lenient_text;
use crate::{Planned, Result, Vault};

const STATE: &str = ".housekeeping-state.yaml";
const FILES: [&str; 10] = [
    "taxonomy.md",
    "workflows.md",
    "shortcuts.md",
    "guardrails.yaml",
    "integrations.md",
    "replacements.md",
    "schedule.md",
    "kpis.md",
    STATE,
    "maturity.yaml",
];

#[derive(Debug, Default, Serialize)]
pub(crate) struct Update {
    plugin_version: String,
    workspace_version: Option<String>,
    files_updated: Vec<Updated>,
    files_unchanged: Vec<&'static str>,
    files_created: Vec<&'static str>,
    user_data_preserved: BTreeMap<&'static str, Preserved>,
    conflicts: [String; 0],
    warnings: Vec<String>,
    dry_run: bool,
}

#[derive(Debug, Serialize)]
struct Updated {
    file: &'static str,
    details: Details,
}

#[derive(Debug, Default, Serialize)]
struct Details {
    action: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    new_keys: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    preserved: Option<Preserved>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
enum Preserved {
    Parts(Vec<String>),
    All(&'static str),
}

pub(crate) fn plan(
    vault: &Vault,
    reference: &BTreeMap<String, Vec<u8>>,
    manifest: &[u8],
    dry_run: bool,
) -> Result<Planned<TarsOutput>> {
    let manifest: Value = serde_json::from_str(&lenient_text(manifest.to_vec())).unwrap_or_default();
    let plugin_version =
        manifest.get("version").and_then(yaml::text_of).map_or("unknown".into(), String::from);
    let state_path = format!("reference/{STATE}");
    let workspace_version = vault.editable(&state_path).ok().and_then(|state| state::version(&state.text));
    let mut update = Update { plugin_version, workspace_version, dry_run, ..Update::default() };
    let mut draft = Draft::new(vault);
    for file in FILES {
        match reference.get(file) {
            Some(bytes) => update.bring_in(&mut draft, file, &lenient_text(bytes.clone()))?,
            None => update.warnings.push(format!("the plugin has no `{file}`, so it was passed over")),
        }
    }
    if draft.vault().is_file(&state_path) {
        match state::set_version(&draft.vault().editable(&state_path)?.text, &update.plugin_version) {
            Ok(edits) => draft.edit(&state_path, edits)?,
            Err(cause) => update.warnings.push(format!("the version was not recorded in `{STATE}`: {cause}")),
        }
    }
    let plan = draft.finish(format!("Update the reference files to {}", update.plugin_version))?;
    Ok(Planned::new(plan, Report::Reference(update).output()))
}

impl Update {
    fn bring_in(&mut self, draft: &mut Draft, file: &'static str, plugin: &str) -> Result<()> {
        let path = format!("reference/{file}");
        if !draft.vault().is_file(&path) {
            self.files_created.push(file);
            return draft.create(&path, plugin);
        }
        let own = draft.vault().editable(&path)?.text.replace("\r\n", "\n");
        match merged(file, &own, &plugin.replace("\r\n", "\n")) {
            Ok((text, details)) if text != own => {
                draft.write(&path, &text)?;
                let preserved =
                    details.preserved.clone().filter(|kept| *kept != Preserved::Parts(Vec::new()));
                self.user_data_preserved.extend(preserved.map(|kept| (file, kept)));
                self.files_updated.push(Updated { file, details });
            }
            unchanged => {
                self.warnings
                    .extend(unchanged.err().map(|cause| format!("`{file}` was left as it is: {cause}")));
                self.files_unchanged.push(file);
            }
        }
        Ok(())
    }
}

/// The new text of `file`, or why its two versions cannot be brought together.
fn merged(file: &str, own: &str, plugin: &str) -> Result<(String, Details), String> {
    let replaced =
        Details { action: "replaced", reason: Some("the plugin provides this file"), ..Details::default() };
    let merged = Details { action: "merged", ..Details::default() };
    Ok(match file {
        "taxonomy.md" | "workflows.md" | "shortcuts.md" => (plugin.to_owned(), replaced),
        "guardrails.yaml" => {
            let (text, kept) = state::with_own_guardrails(own, plugin)?;
            (text, Details { preserved: (!kept.is_empty()).then_some(Preserved::Parts(kept)), ..replaced })
        }
        STATE | "maturity.yaml" => {
            let (text, new_keys) = state::with_new_keys(own, plugin)?;
            (
                text,
                Details {
                    new_keys: Some(new_keys),
                    preserved: Some(Preserved::All("every value that was there")),
                    ..merged
                },
            )
        }
        _ => {
            let merge::Merged { text, changes, preserved } = merge::by_section(file, own, plugin)?;
            (text, Details { changes: Some(changes), preserved: Some(Preserved::Parts(preserved)), ..merged })
        }
    })
}
