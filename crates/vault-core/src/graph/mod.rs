//! Analysis of the links between notes.

mod bridges;
mod brokers;
mod clusters;
mod export;
mod health;
mod hubs;
mod measure;
mod network;
mod path;
mod render;
mod siblings;
mod standing;
#[cfg(test)]
mod tests;
mod tree;
mod triangles;

pub(crate) use measure::{Groups, LARGEST_GROUP, Topology};
#[cfg(feature = "host")]
pub(crate) use network::Network;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::bridges::{GraphBridge, GraphBridges, GraphBridgesReport, GraphPiece};
    pub use super::brokers::{GraphBetweenness, GraphBetweennessReport, GraphGaps, GraphGapsReport};
    pub use super::clusters::{GraphClusters, GraphClustersReport, GraphCommunity, GraphComponent};
    pub use super::export::{GraphData, GraphEdge, GraphExport, GraphNode};
    pub use super::health::{GraphDangling, GraphHealth, GraphHealthReport, GraphMapSize, GraphVerdict};
    pub use super::hubs::{GraphHubs, GraphHubsReport, GraphRankedNote, GraphRanking};
    pub use super::network::GraphNote;
    pub use super::path::{GraphPath, GraphPathNote, GraphPathReport};
    pub use super::render::{GraphFormat, GraphRender, GraphText};
    pub use super::siblings::{GraphSiblingPair, GraphSiblings, GraphSiblingsReport};
    pub use super::standing::GraphMapVerdict;
    pub use super::tree::{GraphBackward, GraphForward, GraphTree, GraphTreeNote};
    pub use super::triangles::{GraphTriangle, GraphTriangles, GraphTrianglesReport};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<api::GraphExport>(),
        Entry::read::<api::GraphRender>(),
        Entry::read::<api::GraphHealth>(),
        Entry::read::<api::GraphHubs>(),
        Entry::read::<api::GraphBridges>(),
        Entry::read::<api::GraphClusters>(),
        Entry::read::<api::GraphTriangles>(),
        Entry::read::<api::GraphSiblings>(),
        Entry::read::<api::GraphForward>(),
        Entry::read::<api::GraphBackward>(),
        Entry::read::<api::GraphPath>(),
        Entry::read::<api::GraphGaps>(),
        Entry::read::<api::GraphBetweenness>(),
    ]
}
