//! Analysis of the links between notes.

mod export;
mod measure;
mod network;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::export::{GraphData, GraphEdge, GraphExport, GraphNode};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![Entry::read::<api::GraphExport>()]
}
