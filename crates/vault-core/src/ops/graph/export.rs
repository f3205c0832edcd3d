//! The `graph_export` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::Network;
use crate::graph::measure::{Node, Way};
use crate::{Operation, Result, Vault};

/// List every note with its degrees, PageRank and component, and every link between notes.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphExport {
    /// Keep only the notes near this one. Their measures stay those of the whole graph.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NOTE"))]
    pub around: Option<String>,
    /// How many links away is near, in either direction; 1 unless given.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", requires = "around"))]
    pub depth: Option<usize>,
}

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
        let Extract { nodes, edges } = self.extract(&network)?;
        let edge =
            |(source, target)| GraphEdge { source: network.path(source), target: network.path(target) };
        Ok(GraphData {
            nodes: nodes.into_iter().map(|(_, measures)| measures).collect(),
            edges: edges.into_iter().map(edge).collect(),
        })
    }
}

/// The part of the graph that is asked for.
pub(super) struct Extract {
    pub(super) nodes: Vec<(Node, GraphNode)>,
    pub(super) edges: Vec<(Node, Node)>,
}

impl GraphExport {
    pub(super) fn extract(&self, network: &Network<'_>) -> Result<Extract> {
        let links = &network.links;
        let mut is_kept = vec![self.around.is_none(); links.size()];
        if let Some(name) = &self.around {
            let near = links.walk(network.find(name)?, Way::Either, self.depth.unwrap_or(1));
            near.iter().for_each(|visit| is_kept[visit.node] = true);
        }
        let (ranks, components, cuts) = (links.pagerank(), links.components(), links.cuts());
        let measure = |node| GraphNode {
            path: network.path(node),
            in_degree: links.sources(node).len(),
            out_degree: links.targets(node).len(),
            pagerank: ranks[node],
            component: components.group_of[node] + 1,
            bridge: cuts.is_cut(node),
        };
        Ok(Extract {
            nodes: links.nodes().filter(|&node| is_kept[node]).map(|node| (node, measure(node))).collect(),
            edges: links.edges().filter(|&(source, target)| is_kept[source] && is_kept[target]).collect(),
        })
    }
}
