//! `scaffold_extension` and `install_extension`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::extensions::in_folder;
use super::{aliased_argument, invalid, refusal};
use crate::base::text::{path, phrase};
use crate::base::yaml;
use crate::edit::Draft;
use crate::ops::change::review::{one_line, refuse_secrets_in};
use crate::systems::tars::ops::state::{edit_state, keys, put, yaml_text};
use crate::systems::tars::ops::v3::extensions::validity::TYPES;
use crate::systems::tars::ops::v3::extensions::{Extension, MANIFEST, REGISTRY, folder_for};
use crate::systems::tars::ops::workspace::{copy_of, raw_bytes};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Start an extension: a valid manifest and a page of instructions, registered as local.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Scaffold {
    /// Its id, such as `tasks.board`.
    extension_id: Option<String>,
    /// The same as `extension_id`.
    id: Option<String>,
    /// Its name; the id unless given.
    name: Option<String>,
    /// `workflow`, `template-pack`, `retrieval-pack`, `validation-pack`, or by default `provider-adapter`.
    r#type: Option<String>,
    /// What it provides, such as `tasks`.
    capability: Option<String>,
    /// The skills that it applies to.
    skills: Vec<String>,
    /// Their modes.
    modes: Vec<String>,
    /// Enable it. Left out, a new extension is disabled, and a known one stays as it is.
    enable: Option<bool>,
    /// Replace both files of an extension that is there, keeping the old ones in `archive/extensions/`.
    overwrite: bool,
}

impl Change for Scaffold {
    const NAME: &'static str = "scaffold_extension";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let id = one_line(aliased_argument(&self.extension_id, &self.id, "extension_id")?, "the id")?;
        let name = one_line(self.name.as_deref().unwrap_or(id), "the name")?;
        let (kind, folder) = (self.r#type.as_deref().unwrap_or(TYPES[0]), home(vault, id)?);
        if !TYPES.contains(&kind) {
            return Err(invalid(format!("`{kind}` is no type; expected one of {}", phrase::list(TYPES, 5))));
        }
        if vault.is_known(&folder) && !self.overwrite {
            let cause =
                format!("`{folder}/` already exists; `overwrite` replaces its manifest and instructions");
            return Ok(refusal(&ErrorKind::AlreadyExists.because(cause), json!({"path": folder})));
        }
        let manifest = json!({
            "id": id,
            "name": name,
            "version": "0.1.0",
            "tars_extension_version": "1",
            "type": kind,
            "capabilities": Vec::from_iter(&self.capability),
            "applies_to": {"skills": self.skills, "modes": self.modes},
            "entrypoints": {"instructions": "instructions.md"},
            "safety": {
                "requires_review": true, "may_write_workspace": false, "may_mutate_external_provider": false,
            },
        });
        let manifest = yaml_text(&manifest);
        let instructions = format!(
            "# {}\n\nSay here when this extension applies, which tools it calls, and what the user reviews first.\n",
            phrase::as_markdown_text(name)
        );
        let mut draft = Draft::new(vault);
        for (file, text) in [(MANIFEST, manifest), ("instructions.md", instructions)] {
            replace(&mut draft, &path::join(&folder, file), &text)?;
        }
        let details = register(&mut draft, &folder, "local", self.enable)?;
        Ok(Planned::new(draft.finish(format!("scaffold the extension `{id}`"))?, details))
    }
}

/// Copy a valid extension into `extensions/` and register it. What it replaces goes to `archive/extensions/`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Install {
    /// Its folder, which must be in the workspace and hold only UTF-8 text.
    source_path: String,
    /// Where it came from, for the registry; `local` unless given.
    source: Option<String>,
    /// Enable it. Left out, a new extension is disabled, and a known one stays as it is.
    enable: Option<bool>,
}

impl Change for Install {
    const NAME: &'static str = "install_extension";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let new = in_folder(vault, &self.source_path)?;
        let errors = new.errors(vault);
        if !errors.is_empty() {
            let cause = format!("`{}` is not a valid extension: {}", self.source_path, errors.join("; "));
            let more = json!({"errors": errors, "warnings": new.warnings()});
            return Ok(refusal(&invalid(cause), more));
        }
        let (folder, mut draft) = (home(vault, &new.id)?, Draft::new(vault));
        if folder != new.folder {
            copy_over(vault, &mut draft, &new.folder, &folder)?;
        }
        let details = register(&mut draft, &folder, self.source.as_deref().unwrap_or("local"), self.enable)?;
        Ok(Planned::new(draft.finish(format!("install the extension `{}`", new.id))?, details))
    }
}

/// The folder for the extension `id`, unless another has it.
fn home(vault: &Vault, id: &str) -> Result<String> {
    let registered = Extension::registered(vault)?;
    let own = registered.iter().find(|it| it.id == id && it.flaw.is_none());
    let folder = own.map_or_else(|| folder_for(id), |it| it.folder.clone());
    if path::file_name(&folder).is_empty() || path::is_hidden(&folder) {
        return Err(invalid(format!("`{id}` cannot name a folder; start it with a Latin letter or a digit")));
    }
    let mut all = registered.into_iter().chain([Extension::at(vault, &folder)]);
    match all.find(|it| it.folder == folder && it.id != id && !it.id.is_empty()) {
        Some(other) => Err(ErrorKind::AlreadyExists
            .because(format!("`{folder}/` holds the extension `{}`; choose another id", other.id))),
        None => Ok(folder),
    }
}

fn copy_over(vault: &Vault, draft: &mut Draft, from: &str, to: &str) -> Result<()> {
    if path::is_within(from, to) || path::is_within(to, from) {
        return Err(invalid(format!("one of `{from}/` and `{to}/` holds the other; move the source first")));
    }
    let names = |folder| {
        let names = vault.paths_below(folder).filter_map(move |file| path::below(file, folder));
        names.filter(|name| path::file_name(name) != ".DS_Store")
    };
    for name in names(to).filter(|name| !vault.is_file(&path::join(from, name))) {
        let file = path::join(to, name);
        draft.rename(&file, &shelf(draft.vault(), &file))?;
    }
    for name in names(from) {
        let file = path::join(from, name);
        let text = String::from_utf8(raw_bytes(vault, &file)?).ok().filter(|text| !text.contains('\0'));
        let text = text.ok_or_else(|| {
            invalid(format!(
                "`{file}` is not UTF-8 text; move the folder to `{to}` and install it from there"
            ))
        })?;
        replace(draft, &path::join(to, name), &text)?;
    }
    Ok(())
}

/// Where an extension's file is kept once it is replaced.
fn shelf(vault: &Vault, file: &str) -> String {
    vault.free_path(&path::join("archive", file), |number| format!("_{number}"))
}

fn replace(draft: &mut Draft, file: &str, text: &str) -> Result<()> {
    let vault = draft.vault();
    if !vault.is_file(file) {
        refuse_secrets_in(vault, file, "", text)?;
        return draft.create(file, text);
    }
    let old = copy_of(vault.editable(file)?);
    if old == text {
        return Ok(());
    }
    refuse_secrets_in(vault, file, &old, text)?;
    draft.create(&shelf(draft.vault(), file), old)?;
    draft.write(file, text.trim_start_matches('\u{FEFF}'))
}

/// Enters the extension in `folder` in the registry, and describes it.
fn register(draft: &mut Draft, folder: &str, source: &str, enable: Option<bool>) -> Result<Value> {
    let new = Extension::at(draft.vault(), folder);
    // An update must not switch off what an extension protects.
    let was_enabled =
        Extension::registered(draft.vault())?.iter().any(|it| it.id == new.id && it.is_enabled());
    let (enabled, version) = (enable.unwrap_or(was_enabled), new.text("version"));
    let fields = json!({
        "enabled": enabled, "source": source, "root": "workspace", "path": folder, "installed_version": version,
    });
    edit_state(draft, REGISTRY, &mut |registry| {
        if registry.get(&keys(&["version"])).is_none() {
            put(registry, &["version"], "1".into())?;
        }
        let at = ["extensions", new.id.as_str()];
        let mut entry: yaml::Map =
            registry.get(&keys(&at)).and_then(Value::as_object).cloned().unwrap_or_default();
        entry.extend(fields.as_object().cloned().unwrap_or_default());
        put(registry, &at, entry.into())
    })?;
    Ok(json!({
        "id": new.id, "version": version, "enabled": enabled, "source": source, "path": folder,
        "warnings": new.warnings(),
    }))
}
