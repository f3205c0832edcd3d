//! Turns other tools' own files into settings in the format of `vaultmd.yaml`.
//!
//! People and models write these files loosely, so whatever is not understood is passed over, and only what
//! disables a check is reported.

pub(crate) mod obsidian;
pub(crate) mod templates;

use serde_json::Value;

use super::{Probe, SettingsProblem, apps};
use crate::base::text::pattern::Pattern;
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::systems;

/// A reader of one tool's files.
pub(crate) struct Importer {
    /// As the `import` setting lists it.
    pub(crate) name: &'static str,
    pub(crate) settings: fn(&mut Import<'_>) -> Value,
}

static GENERAL: &[Importer] = &[
    Importer { name: "obsidian", settings: obsidian::settings },
    Importer { name: "templates", settings: templates::settings },
];

pub(super) fn all() -> impl Iterator<Item = &'static Importer> {
    GENERAL.iter().chain(apps::IMPORTERS).chain(systems::importers())
}

/// What an importer works with.
pub(crate) struct Import<'i> {
    pub(crate) probe: &'i dyn Probe,
    /// The settings so far, the user's own included.
    pub(crate) current: &'i Value,
    pub(crate) problems: &'i mut Vec<SettingsProblem>,
}

impl Import<'_> {
    pub(crate) fn report(&mut self, path: &str, offset: usize, message: String) {
        self.problems.push(SettingsProblem { path: path.to_owned(), offset, message });
    }

    pub(crate) fn text(&mut self, path: &str) -> Option<String> {
        self.probe.read(path)?.map_err(|cause| self.report(path, 0, cause)).ok()
    }

    /// A YAML or JSON file's value; null if it is absent or invalid.
    pub(crate) fn data(&mut self, path: &str) -> Value {
        let Some(text) = self.text(path) else { return Value::Null };
        let settings = yaml::parse_settings(&text, Budget::default());
        settings.map_err(|problem| self.report(path, problem.offset, problem.message)).unwrap_or_default()
    }

    /// Whether `pattern`, found in the file at `path`, can be used.
    pub(crate) fn is_valid_pattern(&mut self, path: &str, pattern: &str) -> bool {
        Pattern::new(pattern).map_err(|cause| self.report(path, 0, cause)).is_ok()
    }

    /// A list in the settings so far.
    pub(crate) fn current(&self, keys: &str) -> Vec<String> {
        texts_at(self.current, keys)
    }
}

pub(crate) fn texts_at(value: &Value, keys: &str) -> Vec<String> {
    yaml::at(value, keys).map(yaml::texts).unwrap_or_default()
}

/// The entries of the map at `keys`.
pub(crate) fn entries_at<'v>(
    value: &'v Value,
    keys: &str,
) -> impl Iterator<Item = (&'v String, &'v Value)> + use<'v> {
    yaml::at(value, keys).and_then(Value::as_object).into_iter().flatten()
}

/// `list` followed by those of `more` that it lacks.
pub(crate) fn extended(mut list: Vec<String>, more: impl IntoIterator<Item = String>) -> Vec<String> {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
    list
}
