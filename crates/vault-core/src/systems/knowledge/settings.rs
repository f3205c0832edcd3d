//! The settings of a project's `.agents/knowledge` folder.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Knowledge {
    /// By type of file, the days after `last_verified` from which a change in its scope makes it stale.
    /// `null`, or a type left out, is never.
    pub(crate) stale_days: BTreeMap<String, Option<i64>>,
    /// With more inbox entries waiting than this, it is time to evolve.
    pub(crate) inbox_max: usize,
    /// So it is after more days than this.
    pub(crate) evolve_days: i64,
    /// Inbox entries are on one theme if their mean likeness reaches this percentage.
    pub(crate) theme_percent: u8,
}
