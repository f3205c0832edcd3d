//! The settings of ztlctl's workflows, under the names that `ztlctl.toml` gives them, and those of `context`.

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ztlctl {
    /// How `suggest --preset ztlctl` ranks links, and which are made without asking.
    pub(crate) reweave: Reweaving,
    /// When a note's `maturity` is behind.
    pub(crate) garden: Garden,
    /// What closing a work log does.
    pub(crate) session: Closing,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Reweaving {
    /// Add links when an item is created, and when a work log closes.
    pub(crate) enabled: bool,
    /// The least score at which a link is made.
    pub(crate) min_score_threshold: f64,
    /// The links, old and new, at which a note gets no more.
    pub(crate) max_links_per_note: usize,
    /// The weight of holding the words of the note's title. Weights are not scaled to add up to 1.
    pub(crate) lexical_weight: f64,
    /// The weight of shared tags.
    pub(crate) tag_weight: f64,
    /// The weight of being few links away.
    pub(crate) graph_weight: f64,
    /// The weight of having the same `topic`.
    pub(crate) topic_weight: f64,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Garden {
    /// A seed older than this many days is reported.
    pub(crate) seed_age_warning_days: i64,
    /// The key points that an evergreen note has.
    pub(crate) evergreen_min_key_points: usize,
    /// The notes that an evergreen note links to, and that link back.
    pub(crate) evergreen_min_bidirectional_links: usize,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Closing {
    /// Add links to the notes and references that were made while it was open.
    pub(crate) close_reweave: bool,
    /// Add links to the notes and references that link to nothing.
    pub(crate) close_orphan_sweep: bool,
    /// Check the vault.
    pub(crate) close_integrity_check: bool,
    /// The least score at which the sweep makes a link.
    pub(crate) orphan_reweave_threshold: f64,
    /// The most orphans that one sweep takes, the newest first. Each is ranked against the whole vault.
    pub(crate) orphan_limit: usize,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Briefing {
    /// The tokens to stay within, unless a request says.
    pub(crate) budget: usize,
    /// A note of standing priorities, which is always included.
    pub(crate) priorities: Option<String>,
}
