//! `upgrade`: an inventory of the vault's agent skills. Whether one should change is left to judgement.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{LAYOUTS, ops_folder};
use crate::base::order::Gather;
use crate::base::text::path;
use crate::base::yaml;
use crate::ops::setup::skills;
use crate::{Operation, Result, Vault};

/// How the markers start that should have been replaced with the vault's own words.
const MARKERS: [&str; 3] = ["{vocabulary.", "{DOMAIN:", "{config."];

/// List the agent skills in `.claude/skills`, each with its version, any local changes, and placeholders that
/// were never filled in. It changes none of them.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Upgrade {}

/// The vault's skills.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct UpgradeReport {
    /// The version of the engine that generated the vault, if it is recorded.
    pub engine_version: Option<String>,
    /// By name.
    pub skills: Vec<InstalledSkill>,
    /// Skills that could not be read.
    pub notices: Vec<String>,
}

/// One skill.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct InstalledSkill {
    /// The name of its folder.
    pub name: String,
    /// Its file.
    pub path: String,
    /// From its frontmatter, or else from `generation-manifest.yaml`.
    pub version: Option<String>,
    /// What generated it.
    pub generated_from: Option<String>,
    /// Whether it has been changed here.
    pub changes: SkillChanges,
    /// Whether it is one of ours, and this release has another text for it.
    pub outdated: bool,
    /// The distinct placeholders left in it, such as `{vocabulary.notes}`.
    pub placeholders: Vec<String>,
}

/// Whether a skill has been changed since it was installed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SkillChanges {
    /// It is as it was installed, or first committed.
    Unchanged,
    /// It no longer fits its stamp, or a later commit changed it.
    Edited,
    /// It differs from its last commit.
    Uncommitted,
    /// It has no stamp, and git does not track it.
    Unknown,
}

impl SkillChanges {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unchanged => "unchanged",
            Self::Edited => "edited",
            Self::Uncommitted => "uncommitted",
            Self::Unknown => "unknown",
        }
    }
}

impl Operation for Upgrade {
    const NAME: &'static str = "upgrade";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = UpgradeReport;

    fn run(&self, vault: &Vault) -> Result<UpgradeReport> {
        let (listed, manifest) =
            (skills::listed_in(vault)?, ops_folder::data(vault, "generation-manifest.yaml"));
        let on_disk = vault.source().map(|source| source.names_in(skills::FOLDER)).unwrap_or_default();
        let known = listed
            .paths_below(skills::FOLDER)
            .filter_map(|file| path::below(file, skills::FOLDER)?.split('/').next());
        let names: BTreeSet<_> = known.chain(on_disk.iter().map(String::as_str)).gather();
        let mut report =
            UpgradeReport { engine_version: engine_version(vault), skills: Vec::new(), notices: Vec::new() };
        for name in
            names.into_iter().filter(|name| !name.contains('.') || listed.is_file(&skills::path_of(name)))
        {
            match inspect(&listed, name, &manifest) {
                Ok(skill) => report.skills.push(skill),
                Err(error) => report.notices.push(error.to_string()),
            }
        }
        Ok(report)
    }
}

fn engine_version(vault: &Vault) -> Option<String> {
    let mut records = ["derivation.md", "derivation-manifest.md"]
        .into_iter()
        .filter_map(|name| vault.file_at(&ops_folder::path_of(vault, name)));
    // A manifest's YAML is not always frontmatter.
    records.find_map(|note| {
        let stated = note.text().lines().find_map(|line| line.strip_prefix("engine_version:"))?;
        Some(note.redacted().redact(stated.trim().trim_matches(['"', '\''])))
    })
}

fn inspect(vault: &Vault, name: &str, manifest: &Value) -> Result<InstalledSkill> {
    let path = skills::path_of(name);
    let document = vault.editable(&path)?;
    let (text, own) = (&document.text, Value::Object(document.frontmatter().values.clone()));
    let redactor = vault.config().secrets.redactor(text);
    let stated = |key: &str| {
        let places =
            [Some(&own), own.get("metadata"), manifest.get("skills").and_then(|skills| skills.get(name))];
        places
            .into_iter()
            .flatten()
            .find_map(|place| yaml::text_of(place.get(key)?))
            .map(|text| redactor.redact(&text))
    };
    let history = || vault.source()?.history(&path, jiff::Timestamp::MIN, &|| document.bytes());
    let changes = match skills::is_intact(text) {
        Some(true) => SkillChanges::Unchanged,
        Some(false) => SkillChanges::Edited,
        None => history().map_or(SkillChanges::Unknown, |history| match history.committed {
            None => SkillChanges::Uncommitted,
            Some(edited) if edited > history.added => SkillChanges::Edited,
            Some(_) => SkillChanges::Unchanged,
        }),
    };
    let braced = text
        .split('{')
        .skip(1)
        .filter_map(|rest| Some(format!("{{{}}}", rest.lines().next()?.split_once('}')?.0)));
    let placeholders: BTreeSet<_> =
        braced.filter(|found| MARKERS.iter().any(|start| found.starts_with(start))).gather();
    Ok(InstalledSkill {
        name: name.into(),
        version: stated("version"),
        generated_from: stated("generated_from"),
        changes,
        outdated: skills::is_outdated(vault, name, text),
        placeholders: placeholders.iter().map(|found| redactor.redact(found)).collect(),
        path,
    })
}
