//! Lays the configuration's layers over each other.

use serde_json::Value;

use super::import::{self, Import};
use super::{Config, layout};
use crate::base::text::lines::Locator;
use crate::base::text::{fuzzy, path};
use crate::base::typed::{self, Misfit};
use crate::base::yaml;
use crate::base::yaml::{Budget, outline};
use crate::{Error, ErrorKind, Result};

pub(crate) const FILE_NAME: &str = "vaultmd.yaml";
const FORMAT_VERSION: u64 = 1;

/// A folder of files, as far as the configuration needs to see it.
pub(crate) trait Probe {
    /// Whether there is a file or folder at `path`.
    fn exists(&self, path: &str) -> bool;
    /// A file's text or why it has none; `None` if there is no such file.
    fn read(&self, path: &str) -> Option<Result<String, String>>;
    /// The paths of the visible files below `folder`.
    fn list(&self, folder: &str) -> Vec<String>;
    /// The paths of the visible files that are called `name`, in which one `*` stands for any text.
    fn find(&self, name: &str) -> Vec<String>;
}

/// Something wrong with another tool's settings. It becomes a diagnostic: the rest of the vault still works.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct SettingsProblem {
    pub(crate) path: String,
    pub(crate) offset: usize,
    pub(crate) message: String,
}

#[derive(Debug)]
pub(crate) struct Loaded {
    pub(crate) config: Config,
    /// The same settings as data.
    pub(crate) values: Value,
    pub(crate) problems: Vec<SettingsProblem>,
}

/// Resolves the configuration of the probed vault. `layout` overrides what is configured or detected.
pub(crate) fn load(probe: &dyn Probe, layout: Option<&str>) -> Result<Loaded> {
    let (text, own) = read_own(probe)?;
    let mut values = layout::preset(layout::PLAIN)?;
    let preset = match (layout, own.get("layout").and_then(Value::as_str)) {
        (Some(name), _) => layout::preset(name)?,
        (None, Some(name)) => {
            layout::preset(name).map_err(|error| refuse(&text, &["layout"], &error.to_string()))?
        }
        (None, None) => layout::preset(layout::detect(probe))?,
    };
    merge(&mut values, preset);
    let layout = values["layout"].clone();
    let with_own = |values: &Value| {
        let mut values = values.clone();
        merge(&mut values, own.clone());
        values["layout"] = layout.clone();
        values
    };

    let mut problems = Vec::new();
    for name in yaml::texts(&with_own(&values)["import"]) {
        // An unknown name is refused below, with its line.
        let Some(importer) = import::all().find(|importer| importer.name == name) else { continue };
        let settings =
            (importer.settings)(&mut Import { probe, current: &with_own(&values), problems: &mut problems });
        merge(&mut values, settings);
    }
    if ["thresholds.stale_days", "thresholds.stale_error_days", "tiers"]
        .iter()
        .any(|key| yaml::at(&own, key).is_some())
        || values["tiers"].as_object().is_some_and(|tiers| !tiers.is_empty())
    {
        // A vault that states a rule of freshness wants it kept.
        values["rules"].as_object_mut().map(|rules| rules.entry("stale-note").or_insert("on".into()));
    }
    let mut values = with_own(&values);
    tidy(&mut values);
    let config = typed::read(&values).map_err(|misfit| explain(&text, &misfit))?;
    Ok(Loaded { config, values, problems })
}

fn read_own(probe: &dyn Probe) -> Result<(String, Value)> {
    let text = match probe.read(FILE_NAME) {
        None if probe.exists("vaultmd.yml") => {
            return Err(refuse("", &[], "it is called `vaultmd.yml`; rename it"));
        }
        None => String::new(),
        Some(text) => text.map_err(|cause| refuse("", &[], &cause))?,
    };
    let own = match yaml::parse(&text, Budget::default()) {
        Ok(Value::Null) => yaml::Map::new().into(),
        Ok(own) if own.is_object() => own,
        Ok(_) => return Err(refuse("", &[], "expected `key: value` pairs")),
        Err(problem) => {
            return Err(ErrorKind::InvalidConfig.because(format!("{FILE_NAME}, {}", problem.describe(&text))));
        }
    };
    if let Some(version) =
        own.get("version").and_then(Value::as_u64).filter(|version| *version != FORMAT_VERSION)
    {
        let cause = format!("this release reads version {FORMAT_VERSION}, not {version}; upgrade vaultmd");
        return Err(refuse(&text, &["version"], &cause));
    }
    Ok((text, own))
}

/// Lists that a layer adds to. Any other list replaces the one below it.
const CUMULATIVE: [&str; 3] = ["exclude", "exclude_matching", "ignore"];

/// Lays `upper` over `lower`. Maps merge key by key.
pub(crate) fn merge(lower: &mut Value, upper: Value) {
    match (lower, upper) {
        (Value::Object(lower), Value::Object(upper)) => {
            for (key, value) in upper {
                match (lower.get_mut(&key), value) {
                    (Some(Value::Array(list)), more) if CUMULATIVE.contains(&key.as_str()) => {
                        list.extend(yaml::items(&more).cloned());
                    }
                    (Some(Value::Object(named)), Value::Object(mut more)) if is_named_set(&key) => {
                        named.retain(|name, _| !more.get(name).is_some_and(Value::is_null));
                        more.retain(|_, item| !item.is_null());
                        more.into_iter()
                            .for_each(|(name, item)| merge(named.entry(name).or_insert(Value::Null), item));
                    }
                    (Some(below), value) => merge(below, value),
                    (None, value) => drop(lower.insert(key, value)),
                }
            }
        }
        // A section whose lines are all commented out.
        (Value::Object(_) | Value::Array(_), Value::Null) => {}
        (Value::Array(lower), upper) if !upper.is_array() => *lower = vec![upper],
        (lower, upper) => *lower = upper,
    }
}

/// Whether a section holds named things, of which `null` removes one.
fn is_named_set(key: &str) -> bool {
    ["schemas", "patterns", "backlogs", "size_limits"].contains(&key)
}

/// Gives folders and levels their one spelling.
fn tidy(values: &mut Value) {
    let tidy_folder = |folder: &mut Value| {
        if let Some(path) = folder.as_str().and_then(|typed| path::resolve("", &typed.replace('\\', "/"))) {
            *folder = path.into();
        }
    };
    for folders in values["folders"].as_object_mut().into_iter().flat_map(|roles| roles.values_mut()) {
        match folders {
            Value::Array(folders) => folders.iter_mut().for_each(tidy_folder),
            folder => tidy_folder(folder),
        }
    }
    for site in values["sites"].as_array_mut().into_iter().flatten().filter_map(Value::as_object_mut) {
        for (key, value) in site {
            match value {
                Value::Array(folders) if !["generated", "unpublished"].contains(&key.as_str()) => {
                    folders.iter_mut().for_each(tidy_folder)
                }
                folder => tidy_folder(folder),
            }
        }
    }
    for level in values["rules"].as_object_mut().into_iter().flat_map(|rules| rules.values_mut()) {
        match level {
            Value::Bool(on) => *level = if *on { "on" } else { "off" }.into(),
            Value::String(name) => *name = name.to_lowercase(),
            _ => {}
        }
    }
}

/// Rewrites serde's "unknown field `x`, expected one of `a`, `b`" as a suggestion.
pub(crate) fn reword(message: &str) -> (Option<&str>, String) {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (message.split('`').next(), quoted.next()) {
        (Some(start @ ("unknown field " | "unknown variant ")), Some(typed)) => {
            let what = if start == "unknown field " { "key" } else { "name" };
            (Some(typed), format!("unknown {what} `{typed}`{}", fuzzy::hint(typed, quoted)))
        }
        _ => (
            None,
            message
                .replace("a sequence", "a list")
                .replace("usize", "a whole number")
                .replace("i64", "a whole number")
                .replace("u32", "a whole number")
                .replace("u64", "a whole number"),
        ),
    }
}

fn explain(text: &str, misfit: &Misfit) -> Error {
    let message = misfit.error.to_string();
    let (typed, cause) = reword(&message);
    let mut keys: Vec<_> = misfit.keys().filter(|key| Some(*key) != typed).collect();
    let cause = if keys.is_empty() { cause } else { format!("in `{}`: {cause}", keys.join(".")) };
    keys.extend(typed);
    refuse(text, &keys, &cause)
}

/// An error in `vaultmd.yaml`, at the line where `keys` lead.
fn refuse(text: &str, keys: &[&str], cause: &str) -> Error {
    let entry = outline::outline(text, 0..text.len())
        .into_iter()
        .find(|entry| keys.first() == Some(&&*entry.key.text(text)));
    let place = entry.map_or_else(String::new, |entry| {
        let mut scalars = entry.scalars.iter();
        let found = keys.iter().skip(1).map_while(|key| scalars.find(|scalar| scalar.text(text) == *key));
        format!(", line {}", Locator::new(text).line(found.last().unwrap_or(&entry.key).span.start))
    });
    ErrorKind::InvalidConfig.because(format!("{FILE_NAME}{place}: {cause}"))
}
