//! The settings of an agent's memory.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer};

use crate::base::text::path;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Memory {
    /// The folder that holds `TODAY.md`, `SUMMARY.md`, the registry and the tiers.
    #[serde(deserialize_with = "inside")]
    pub(crate) folder: String,
    /// The agent's instructions, which should import the summary and today's log.
    #[serde(deserialize_with = "inside")]
    pub(crate) instructions: String,
    /// Where `memory consolidate` writes its reports.
    #[serde(deserialize_with = "inside")]
    pub(crate) reports: String,
    /// A daily log that is older than this many days moves to the archive.
    pub(crate) log_days: u32,
    /// The percentage of the last week's working days that should have a log.
    pub(crate) coverage_percent: usize,
    /// A reflection is due this many days after the last one.
    pub(crate) reflection_days: u32,
}

fn inside<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let typed = String::deserialize(deserializer)?;
    path::resolve("", &typed.replace('\\', "/"))
        .ok_or_else(|| serde::de::Error::custom(format!("`{typed}` is outside the vault")))
}
