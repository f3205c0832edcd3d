//! Extensions: the folders of `extensions/`, and their registry in `_system/`.

pub(crate) mod ownership;
pub(crate) mod validity;

use serde_json::Value;

use crate::base::order::Order;
use crate::base::text::path;
use crate::base::yaml;
use crate::systems::tars::ops::workspace::settings;
use crate::{ErrorKind, Result, Vault};

pub(crate) const ROOT: &str = "extensions";
pub(crate) const REGISTRY: &str = "_system/extensions.yaml";
pub(crate) const MANIFEST: &str = "extension.yaml";

#[derive(Debug)]
pub(crate) struct Extension {
    pub(crate) id: String,
    pub(crate) folder: String,
    /// Its entry in the registry; null if it has none.
    pub(crate) entry: Value,
    /// Null if it cannot be read.
    pub(crate) manifest: Value,
    /// Why it cannot.
    pub(crate) flaw: Option<String>,
}

impl Extension {
    /// What is in `folder`, under the id that it gives itself.
    pub(crate) fn at(vault: &Vault, folder: &str) -> Self {
        let file = path::join(folder, MANIFEST);
        let absent = || ErrorKind::NotFound.because(format!("there is no `{file}`"));
        let (manifest, flaw) = match settings(vault, &file).and_then(|found| found.ok_or_else(absent)) {
            Ok(manifest) => (Value::Object(manifest), None),
            Err(error) => (Value::Null, Some(error.to_string())),
        };
        let id = yaml::texts(&manifest["id"]).pop().unwrap_or_default();
        Self { id, folder: folder.to_owned(), entry: Value::Null, manifest, flaw }
    }

    /// Those in the registry, by id.
    pub(crate) fn registered(vault: &Vault) -> Result<Vec<Self>> {
        let registry = Value::Object(settings(vault, REGISTRY)?.unwrap_or_default());
        let listed = &registry["extensions"];
        if !listed.is_object() && yaml::items(listed).next().is_some() {
            return Err(ErrorKind::InvalidConfig
                .because(format!("`{REGISTRY}`: `extensions` must map each id to its entry")));
        }
        let load = |(id, entry): (&String, &Value)| {
            let named = yaml::texts(&entry["path"]).pop().unwrap_or_else(|| folder_for(id));
            let found = match path::resolve("", &named).filter(|folder| path::below(folder, ROOT).is_some()) {
                Some(folder) => Self::at(vault, &folder),
                None => Self {
                    id: String::new(),
                    flaw: Some(format!("its path `{named}` is not in `{ROOT}/`")),
                    folder: named,
                    entry: Value::Null,
                    manifest: Value::Null,
                },
            };
            Self { id: id.clone(), entry: entry.clone(), ..found }
        };
        let mut all: Vec<_> = listed.as_object().into_iter().flatten().map(load).collect();
        all.order_by(|one, other| one.id.cmp(&other.id));
        Ok(all)
    }

    /// Every manifest with an id, at any depth, registered or not.
    pub(crate) fn present(vault: &Vault) -> Vec<Self> {
        let manifests = vault.paths_below(ROOT).filter(|file| path::file_name(file) == MANIFEST);
        manifests.map(|file| Self::at(vault, path::parent(file))).filter(|it| !it.id.is_empty()).collect()
    }

    pub(crate) fn is_enabled(&self) -> bool {
        is_true(&self.entry["enabled"])
    }

    /// The texts at a dotted path in the manifest.
    pub(crate) fn list(&self, key: &str) -> Vec<String> {
        yaml::at(&self.manifest, key).map(yaml::texts).unwrap_or_default()
    }

    pub(crate) fn text(&self, key: &str) -> Option<String> {
        self.list(key).pop()
    }

    /// The file that the manifest names for `role`, as written.
    pub(crate) fn entry_point(&self, role: &str) -> Option<String> {
        match self.manifest.get("entrypoints") {
            Some(_) => self.text(&format!("entrypoints.{role}")),
            None => self.text(role),
        }
    }
}

/// TARS reads YAML 1.1, which has more words for it.
pub(crate) fn is_true(value: &Value) -> bool {
    yaml::text_of(value).is_some_and(|text| ["true", "yes", "on"].contains(&text.to_lowercase().as_str()))
}

/// Where a new extension goes.
pub(crate) fn folder_for(id: &str) -> String {
    let parts = id.split(|c: char| !c.is_ascii_alphanumeric() && !"_.-".contains(c));
    path::join(ROOT, &parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-"))
}
