//! What a manifest must have, and what it is warned of.

use serde_json::Value;

use super::{Extension, is_true};
use crate::Vault;
use crate::base::text::pattern::Pattern;
use crate::base::text::{path, phrase};
use crate::base::yaml;

pub(crate) const TYPES: [&str; 5] =
    ["provider-adapter", "workflow", "template-pack", "retrieval-pack", "validation-pack"];
pub(crate) const TOOL_PATTERNS: &str = "provider.detection.tool_name_patterns";
const ENFORCEMENTS: [&str; 3] = ["advisory", "required", "fail_closed"];
const MAPS: [&str; 4] = ["applies_to", "entrypoints", "owns", "provider"];
const LISTS: [&str; 8] = [
    "capabilities",
    "applies_to.skills",
    "applies_to.modes",
    "owns.capabilities",
    "owns.workspace_paths",
    "owns.tags",
    "owns.provider_tools",
    TOOL_PATTERNS,
];

impl Extension {
    /// The path of one of its files, unless that would lie outside its folder.
    pub(crate) fn own_file(&self, name: &str) -> Option<String> {
        let file = path::resolve(&self.folder, name).filter(|_| !name.starts_with('/'));
        file.filter(|file| path::below(file, &self.folder).is_some())
    }

    /// None if it is valid.
    pub(crate) fn errors(&self, vault: &Vault) -> Vec<String> {
        if let Some(flaw) = &self.flaw {
            return vec![vault.config().secrets.redact(flaw)];
        }
        let mut errors = Vec::new();
        let mut require = |holds: bool, key: &str, what: &str| {
            errors.extend((!holds).then(|| format!("`{key}` must be {what}")));
        };
        for key in ["id", "name", "version"] {
            require(self.given(key).and_then(yaml::text_of).is_some(), key, "given");
        }
        let is_one_of = |key, all: &[&str]| self.text(key).is_some_and(|text| all.contains(&text.as_str()));
        require(is_one_of("tars_extension_version", &["1"]), "tars_extension_version", "1");
        require(is_one_of("type", &TYPES), "type", &format!("one of {}", phrase::list(TYPES, 5)));
        for key in ["capabilities", "applies_to"] {
            require(self.given(key).is_some(), key, "given");
        }
        for key in MAPS {
            require(self.given(key).is_none_or(Value::is_object), key, "a map");
        }
        for key in LISTS {
            require(self.given(key).is_none_or(Value::is_array), key, "a list");
        }
        let key = "owns.enforcement";
        let choices = format!("one of {}", phrase::list(ENFORCEMENTS, 3));
        require(self.given(key).is_none() || is_one_of(key, &ENFORCEMENTS), key, &choices);
        require(self.given("safety.requires_review").is_some_and(is_true), "safety.requires_review", "true");
        for (role, is_optional) in [("instructions", false), ("tool_contract", true)] {
            let is_there = |name: String| self.own_file(&name).is_some_and(|file| vault.is_file(&file));
            let key = format!("entrypoints.{role}");
            require(self.entry_point(role).map_or(is_optional, is_there), &key, "a file in its folder");
        }
        errors
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        let powers = ["safety.may_write_workspace", "safety.may_mutate_external_provider"];
        let claimed = powers.into_iter().filter(|key| self.given(key).is_some_and(is_true));
        let mut warnings: Vec<_> = claimed.map(|key| format!("`{key}` is true")).collect();
        warnings.extend(self.list(TOOL_PATTERNS).iter().filter_map(|pattern| Pattern::new(pattern).err()));
        let other = self.text("id").filter(|own| *own != self.id);
        warnings
            .extend(other.map(|own| format!("it is registered as `{}`, but calls itself `{own}`", self.id)));
        warnings
    }

    fn given(&self, key: &str) -> Option<&Value> {
        yaml::at(&self.manifest, key).filter(|value| !yaml::is_blank(value))
    }
}
