//! The `ztlctl_create` and `ztlctl_batch` changes.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::builder::{Capture, ItemBuilder};
use super::weave::ZtlctlLink;
use crate::base::text::one_or_many;
use crate::base::text::phrase::count;
use crate::{Change, Diagnostic, Planned, Result, Vault};

/// Create a note, reference or task that ztlctl can index. A note or reference is linked to the items most like
/// it; a decision never is.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct ZtlctlCreate {
    /// `note`, `reference` or `task`.
    #[serde(rename = "type")]
    #[cfg_attr(feature = "clap", arg(value_name = "TYPE"))]
    pub kind: String,
    /// The title. A note's or reference's id is derived from it.
    pub title: String,
    /// For a note, `knowledge` or `decision`; for a reference, `article`, `tool` or `spec`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub subtype: Option<String>,
    /// Tags, each best of the form `domain/scope`.
    #[serde(default, deserialize_with = "one_or_many")]
    #[cfg_attr(
        feature = "clap",
        arg(long = "tag", alias = "tags", value_name = "TAG", value_delimiter = ',')
    )]
    pub tags: Vec<String>,
    /// The topic, which is also the folder below `notes/`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub topic: Option<String>,
    /// Other names that links may use.
    #[serde(default, deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long = "alias", value_name = "NAME"))]
    pub aliases: Vec<String>,
    /// The main claims, each on one line.
    #[serde(default, deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long = "key-point", value_name = "TEXT"))]
    pub key_points: Vec<String>,
    /// For each relation, such as `supports`, the items to link to, by id, title or path.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(skip))]
    pub links: BTreeMap<String, Vec<String>>,
    /// The Markdown. In a reference it goes under "Notes".
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub body: Option<String>,
    /// For a note: `seed`, `budding` or `evergreen`. No link is ever added to the body of a note that has one.
    #[cfg_attr(feature = "clap", arg(long, value_name = "STAGE"))]
    pub maturity: Option<String>,
    /// For a reference: its address.
    #[cfg_attr(feature = "clap", arg(long))]
    pub url: Option<String>,
    /// For a reference: what it says.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub summary: Option<String>,
    /// For a task: `low`, `medium` (if left out), `high` or `critical`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "LEVEL"))]
    pub priority: Option<String>,
    /// For a task: `low`, `medium` (if left out) or `high`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "LEVEL"))]
    pub impact: Option<String>,
    /// For a task: `low`, `medium` (if left out) or `high`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "LEVEL"))]
    pub effort: Option<String>,
    /// Add no links automatically.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long))]
    pub no_reweave: bool,
}

/// An item that was created.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ZtlctlItem {
    /// Its id.
    pub id: String,
    /// Its path.
    pub path: String,
    /// The links that were added automatically, best first.
    pub links: Vec<ZtlctlLink>,
}

/// The one item that was created.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ZtlctlCreated {
    /// The item.
    #[serde(flatten)]
    pub item: ZtlctlItem,
    /// What `check` finds in it.
    pub problems: Vec<Diagnostic>,
}

impl Change for ZtlctlCreate {
    const NAME: &'static str = "ztlctl_create";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = ZtlctlCreated;

    fn plan(&self, vault: &Vault) -> Result<Planned<ZtlctlCreated>> {
        let mut builder = ItemBuilder::new(vault)?;
        let id = builder.add(self, Capture::default())?;
        builder.finish_one(format!("create {} {id}: {}", self.kind.to_lowercase(), self.title.trim()))
    }
}

/// Create several notes, references and tasks in one change: all of them, or none.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ZtlctlBatch {
    /// The items. One may link to those before it.
    pub items: Vec<ZtlctlCreate>,
    /// Create those that can be, and list the others.
    #[serde(default)]
    pub partial: bool,
}

/// What a batch made.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ZtlctlBatchDetails {
    /// In the order given.
    pub items: Vec<ZtlctlItem>,
    /// With `partial`, the items that were refused.
    pub failed: Vec<ZtlctlFailure>,
    /// What `check` finds in the new items.
    pub problems: Vec<Diagnostic>,
}

/// An item of a batch that was refused.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ZtlctlFailure {
    /// Its place in the batch, from 1.
    pub number: usize,
    /// The error's code.
    pub code: String,
    /// The cause.
    pub message: String,
}

impl ZtlctlBatch {
    /// A request with every other field at its default.
    pub fn new(items: impl IntoIterator<Item = ZtlctlCreate>) -> Self {
        Self { items: items.into_iter().collect(), ..Self::default() }
    }
}

impl Change for ZtlctlBatch {
    const NAME: &'static str = "ztlctl_batch";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = ZtlctlBatchDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<ZtlctlBatchDetails>> {
        let (mut builder, mut failed) = (ItemBuilder::new(vault)?, Vec::new());
        for (number, item) in (1..).zip(&self.items) {
            match builder.add(item, Capture::default()) {
                Ok(_) => {}
                Err(error) if self.partial => {
                    failed.push(ZtlctlFailure {
                        number,
                        code: error.code().into(),
                        message: error.to_string(),
                    });
                }
                Err(error) => {
                    let outcome = "nothing was created; with `partial`, the other items would be";
                    return Err(error.kind().because(format!("item {number}: {error} ({outcome})")));
                }
            }
        }
        let title = format!("create {}", count(self.items.len() - failed.len(), "item"));
        let Planned { plan, details } = builder.finish(title)?;
        Ok(Planned::new(plan, ZtlctlBatchDetails { failed, ..details }))
    }
}
