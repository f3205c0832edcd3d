//! The `graph_export` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::Network;
use crate::{Operation, Result, Vault};

/// List every note with its degrees, PageRank and component, and every link between notes.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GraphExport {}

/// The link graph.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphData {
    /// The notes that are not excluded, sorted by path.
    pub nodes: Vec<GraphNode>,
    /// The distinct links between them, without self-links, sorted.
    pub edges: Vec<GraphEdge>,
}

/// A note, and its place in the graph.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphNode {
    /// Its path.
    pub path: String,
    /// How many notes link to it.
    pub in_degree: usize,
    /// How many notes it links to.
    pub out_degree: usize,
    /// Its PageRank, with damping 0.85. All sum to 1.
    pub pagerank: f64,
    /// The number of its connected component, from 1 for the largest.
    pub component: usize,
    /// Whether its component would fall apart without it.
    pub bridge: bool,
}

/// One or more links from one note to another.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphEdge {
    /// The path of the note that links.
    pub source: String,
    /// The path of the note that it reaches.
    pub target: String,
}

impl Operation for GraphExport {
    const NAME: &'static str = "graph_export";
    type Output = GraphData;

    fn run(&self, vault: &Vault) -> Result<GraphData> {
        let network = Network::new(vault);
        let edge =
            |(source, target)| GraphEdge { source: network.path(source), target: network.path(target) };
        Ok(GraphData { nodes: nodes(&network), edges: network.links.edges().map(edge).collect() })
    }
}

pub(super) fn nodes(network: &Network<'_>) -> Vec<GraphNode> {
    let links = &network.links;
    let (ranks, components, cuts) = (links.pagerank(), links.components(), links.cuts());
    let describe = |node| GraphNode {
        path: network.path(node),
        in_degree: links.sources(node).len(),
        out_degree: links.targets(node).len(),
        pagerank: ranks[node],
        component: components.group_of[node] + 1,
        bridge: cuts.is_cut(node),
    };
    links.nodes().map(describe).collect()
}
