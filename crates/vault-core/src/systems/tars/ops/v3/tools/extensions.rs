//! `list_extensions`, `validate_extension`, `resolve_extension` and `read_extension`.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::guard::workspace_path;
use super::{aliased_argument, invalid};
use crate::base::order::Order;
use crate::base::text::pattern::Pattern;
use crate::base::text::{fuzzy, path};
use crate::base::yaml;
use crate::systems::tars::ops::v3::extensions::validity::TOOL_PATTERNS;
use crate::systems::tars::ops::v3::extensions::{Extension, MANIFEST, REGISTRY, ROOT};
use crate::systems::tars::ops::workspace::settings;
use crate::{ErrorKind, Operation, Result, Vault};

/// List the workspace's extensions, registered or not, and say whether each is valid.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct List {}

impl Operation for List {
    const NAME: &'static str = "list_extensions";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let describe = |it: &Extension| {
            let (errors, is_registered) = (it.errors(vault), !it.entry.is_null());
            let source = yaml::texts(&it.entry["source"]).pop();
            json!({
                "id": it.id,
                "enabled": it.is_enabled(),
                "source": source.as_deref().unwrap_or(if is_registered { "local" } else { "unregistered" }),
                "root": "workspace",
                "path": it.folder,
                "version": it.text("version"),
                "type": it.text("type"),
                "capabilities": it.list("capabilities"),
                "valid": errors.is_empty(),
                "errors": errors,
                "warnings": it.warnings(),
                "registered": is_registered,
            })
        };
        let version = settings(vault, REGISTRY)?.and_then(|file| yaml::texts(file.get("version")?).pop());
        Ok(json!({
            "registry_version": version.as_deref().unwrap_or("1"),
            "extension_root": ROOT,
            "registry": REGISTRY,
            "extensions": known(vault)?.iter().map(describe).collect::<Vec<_>>(),
        }))
    }
}

/// The registered, and then the others.
fn known(vault: &Vault) -> Result<Vec<Extension>> {
    let (mut all, mut others) = (Extension::registered(vault)?, Extension::present(vault));
    others.retain(|other| !all.iter().any(|it| it.folder == other.folder));
    all.append(&mut others);
    Ok(all)
}

fn by_id(mut among: Vec<Extension>, id: &str, state: &str) -> Result<Extension> {
    let Some(at) = among.iter().position(|it| it.id == id) else {
        let hint = fuzzy::hint(id, among.iter().map(|it| it.id.as_str()));
        return Err(ErrorKind::NotFound.because(format!("no extension `{id}` is {state}{hint}")));
    };
    Ok(among.swap_remove(at))
}

/// The extension in a folder of the workspace, which may be named by its manifest.
pub(super) fn in_folder(vault: &Vault, given: &str) -> Result<Extension> {
    let place = workspace_path(vault, given).map_err(|error| {
        error.kind().because(format!("{error}; copy the extension into the workspace first"))
    })?;
    Ok(Extension::at(vault, if path::file_name(&place) == MANIFEST { path::parent(&place) } else { &place }))
}

/// Check an extension's manifest.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Validate {
    /// Its id.
    extension_id: Option<String>,
    /// The same as `extension_id`.
    id: Option<String>,
    /// Its folder in the workspace, in place of an id.
    path: Option<String>,
}

impl Operation for Validate {
    const NAME: &'static str = "validate_extension";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let it = match (self.extension_id.as_ref().or(self.id.as_ref()), &self.path) {
            (Some(id), None) => by_id(known(vault)?, id, "in the workspace")?,
            (None, Some(folder)) => in_folder(vault, folder)?,
            _ => return Err(invalid("give either `extension_id` or `path`")),
        };
        let file = vault.file_at(&path::join(&it.folder, MANIFEST));
        let errors = it.errors(vault);
        Ok(json!({
            "valid": errors.is_empty(),
            "id": it.id,
            "path": it.folder,
            "manifest": file.map(|file| file.redacted().value(&it.manifest)),
            "errors": errors,
            "warnings": it.warnings(),
        }))
    }
}

/// Find the enabled extensions that suit a task, the best first.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Resolve {
    /// The skill that is running.
    skill: Option<String>,
    /// Its mode.
    mode: Option<String>,
    /// What is needed, such as `calendar`.
    capability: Option<String>,
    /// The service that provides it.
    provider: Option<String>,
    /// The tools that the client has.
    tool_names: Vec<String>,
}

impl Resolve {
    /// The score and its reasons; `None` if the extension is meant for something else.
    fn score(&self, it: &Extension) -> Option<(usize, Vec<String>)> {
        let (mut score, mut reasons) = (0, Vec::new());
        for (name, wanted, key, points) in [
            ("capability", &self.capability, "capabilities", 40),
            ("skill", &self.skill, "applies_to.skills", 20),
            ("mode", &self.mode, "applies_to.modes", 10),
            ("provider", &self.provider, "provider.name", 20),
        ] {
            let Some(wanted) = wanted.as_deref().filter(|wanted| !wanted.is_empty()) else { continue };
            let fits =
                |own: &String| own == wanted || (name == "provider" && own.eq_ignore_ascii_case(wanted));
            let declared = it.list(key);
            if declared.iter().any(fits) {
                score += points;
                reasons.push(format!("{name}:{wanted}"));
            } else if name == "capability" || !declared.is_empty() {
                return None;
            }
        }
        let patterns =
            it.list(TOOL_PATTERNS).into_iter().filter_map(|own| Pattern::new(&format!("(?i){own}")).ok());
        let found =
            patterns.filter(|own| self.tool_names.iter().any(|tool| own.is_match(tool) == Ok(true))).count();
        reasons.extend((found > 0).then(|| "tool-pattern".to_owned()));
        Some((score + (3 * found).min(10), reasons))
    }
}

impl Operation for Resolve {
    const NAME: &'static str = "resolve_extension";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let registered = Extension::registered(vault)?;
        let usable = registered.iter().filter(|it| it.is_enabled() && it.errors(vault).is_empty());
        let mut scored: Vec<_> = usable.filter_map(|it| Some((self.score(it)?, it))).collect();
        scored.order_by_key(|((score, _), it)| (Reverse(*score), it.id.clone()));
        let describe = |((score, reasons), it): ((usize, Vec<String>), &Extension)| {
            let roles = ["instructions", "tool_contract"].into_iter();
            let entry_points: yaml::Map =
                roles.filter_map(|role| Some((role.to_owned(), it.entry_point(role)?.into()))).collect();
            json!({
                "id": it.id,
                "score": score,
                "reasons": reasons,
                "root": "workspace",
                "path": it.folder,
                "type": it.text("type"),
                "version": it.text("version"),
                "capabilities": it.list("capabilities"),
                "entrypoints": entry_points,
                "warnings": it.warnings(),
            })
        };
        let matches: Vec<_> = scored.into_iter().map(describe).collect();
        let ambiguous = matches!(&matches[..], [one, other, ..] if one["score"] == other["score"]);
        let selected = matches.first().filter(|_| matches.len() == 1);
        Ok(json!({"matches": matches, "selected": selected, "ambiguous": ambiguous}))
    }
}

/// Read a file of a registered extension: by default, its instructions.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Read {
    /// Its id.
    extension_id: Option<String>,
    /// The same as `extension_id`.
    id: Option<String>,
    /// A path within its folder.
    file: Option<String>,
    /// The most characters to give; 100000 unless given.
    max_chars: Option<usize>,
}

impl Operation for Read {
    const NAME: &'static str = "read_extension";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let id = aliased_argument(&self.extension_id, &self.id, "extension_id")?;
        let it = by_id(Extension::registered(vault)?, id, "registered")?;
        let errors = it.errors(vault);
        if !errors.is_empty() {
            return Err(ErrorKind::InvalidConfig
                .because(format!("the extension `{id}` is not valid: {}", errors.join("; "))));
        }
        let name = self.file.clone().or_else(|| it.entry_point("instructions")).unwrap_or_default();
        let file = it.own_file(&name).ok_or_else(|| {
            ErrorKind::UnsafePath.because(format!("`{name}` is not a file within `{}/`", it.folder))
        })?;
        let whole = vault.config().secrets.redact(&vault.editable(&file)?.text);
        let content: String = whole.chars().take(self.max_chars.unwrap_or(100_000)).collect();
        Ok(json!({"id": id, "path": file, "content": content, "truncated": content.len() < whole.len()}))
    }
}
