//! The shape of the links between notes: hubs, clusters, bridges and paths.

pub(crate) mod bridges;
pub(crate) mod brokers;
pub(crate) mod clusters;
pub(crate) mod export;
pub(crate) mod health;
pub(crate) mod hubs;
pub(crate) mod network;
pub(crate) mod path;
pub(crate) mod render;
pub(crate) mod siblings;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
pub(crate) mod triangles;

pub use bridges::{GraphBridge, GraphBridges, GraphBridgesReport, GraphPiece};
pub use brokers::{GraphBetweenness, GraphBetweennessReport, GraphGaps, GraphGapsReport};
pub use clusters::{GraphClusters, GraphClustersReport, GraphCommunity, GraphComponent};
pub use export::{GraphData, GraphEdge, GraphExport, GraphNode};
pub use health::{GraphDangling, GraphHealth, GraphHealthReport, GraphMapSize, GraphVerdict};
pub use hubs::{GraphHubs, GraphHubsReport, GraphRankedNote, GraphRanking};
pub use network::GraphNote;
pub use path::{GraphPath, GraphPathNote, GraphPathReport};
pub use render::{GraphFormat, GraphRender, GraphText};
pub use siblings::{GraphSiblingPair, GraphSiblings, GraphSiblingsReport};
pub use tree::{GraphBackward, GraphForward, GraphTree, GraphTreeNote};
pub use triangles::{GraphTriangle, GraphTriangles, GraphTrianglesReport};

use super::catalogue::Entry;
use super::operation::constructors;
pub use crate::graph::GraphMapVerdict;

constructors! {
    GraphBackward(note),
    GraphBetweenness(),
    GraphBridges(),
    GraphClusters(),
    GraphExport(),
    GraphForward(note),
    GraphGaps(),
    GraphHealth(),
    GraphHubs(),
    GraphPath(from, to),
    GraphRender(),
    GraphSiblings(map),
    GraphTriangles(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<GraphExport>(),
        Entry::read::<GraphRender>(),
        Entry::read::<GraphHealth>().tool("graph_health", 170),
        Entry::read::<GraphHubs>(),
        Entry::read::<GraphBridges>(),
        Entry::read::<GraphClusters>(),
        Entry::read::<GraphTriangles>(),
        Entry::read::<GraphSiblings>(),
        Entry::read::<GraphForward>(),
        Entry::read::<GraphBackward>().tool("graph_backward", 150),
        Entry::read::<GraphPath>().tool("graph_path", 160),
        Entry::read::<GraphGaps>(),
        Entry::read::<GraphBetweenness>(),
    ]
}
