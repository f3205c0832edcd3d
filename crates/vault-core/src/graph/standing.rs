//! What the links say of one note. The rules and the graph operations share these judgements.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Note;

/// How a topic map's size compares with `thresholds.map_*`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GraphMapVerdict {
    /// Too few notes to be worth a visit.
    Small,
    /// Within bounds.
    Fine,
    /// Close to the limit.
    Large,
    /// Past the limit.
    Oversized,
}

impl Note<'_> {
    /// Whether this is a knowledge note that nothing leads to, and that is not meant as a way in.
    pub(crate) fn is_orphan(self) -> bool {
        // A map may be named by a bare `areas: [x]`, which is no link.
        let is_reached = || {
            self.backlinks().next().is_some()
                || (self.is_map() && self.named_as_topic_by().next().is_some())
                || self.is_reached_without_link()
        };
        self.has_notes_role()
            && !is_reached()
            && !self.is_entry_point()
            && self.try_document().is_ok()
            && !self.is_listed()
    }

    /// The verdict on this map, which has `size` members. A hub, which lists other maps, is never too small.
    pub(crate) fn map_verdict(self, size: usize) -> GraphMapVerdict {
        let (vault, limits) = (self.vault(), &self.vault().config().thresholds);
        let is_hub = || {
            let parents: Vec<_> = self.topics().iter().filter_map(|topic| topic.map).collect();
            let listed = self.linked_files().into_iter();
            let sub_maps = listed.filter(|id| vault.file(*id).acts_as_map() && !parents.contains(id));
            self.is_entry_point() || sub_maps.count() > size.max(1)
        };
        match size {
            _ if size > limits.map_max => GraphMapVerdict::Oversized,
            _ if size > limits.map_large => GraphMapVerdict::Large,
            _ if size < limits.map_min && !is_hub() => GraphMapVerdict::Small,
            _ => GraphMapVerdict::Fine,
        }
    }
}
