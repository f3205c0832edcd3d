//! The `graph_betweenness` and `graph_gaps` operations: which notes stand between others, and which do not.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::hubs::{GraphRanking, Ranked};
use super::network::Network;
use crate::base::parallel;
use crate::{Operation, Result, Vault};

/// The links that betweenness may follow before it settles for an estimate.
const BUDGET: u64 = 200_000_000;

/// Rank notes by how many of the shortest paths between others pass through them.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphBetweenness {
    /// Never estimate, however long a huge graph takes.
    #[cfg_attr(feature = "clap", arg(long))]
    pub exact: bool,
    /// The most notes to list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The notes that lie between others.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphBetweennessReport {
    /// By directed betweenness, from 0 to 1. Notes that score 0 are left out.
    #[serde(flatten)]
    pub ranking: GraphRanking,
    /// If the scores are estimates, the number of notes whose paths were followed.
    pub sampled: Option<usize>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

impl Operation for GraphBetweenness {
    const NAME: &'static str = "graph_betweenness";
    type Output = GraphBetweennessReport;

    fn run(&self, vault: &Vault) -> Result<GraphBetweennessReport> {
        let network = Network::new(vault);
        let found = network.links.betweenness(if self.exact { u64::MAX } else { BUDGET });
        let ranked = Ranked::new(found.scores);
        let advice = "link the notes on either side directly where they are related";
        Ok(GraphBetweennessReport {
            ranking: ranked.listed(&network, self.limit),
            sampled: found.sampled,
            next_step: ranked.first().map(|node| network.advise(advice, "graph forward", node)),
        })
    }
}

/// Rank notes by how closed their circle of links is (Burt's constraint).
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphGaps {
    /// The most notes to list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The notes whose links all lead to one place.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphGapsReport {
    /// By constraint. A note with one neighbour scores 1, and one with none is left out.
    #[serde(flatten)]
    pub ranking: GraphRanking,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

impl Operation for GraphGaps {
    const NAME: &'static str = "graph_gaps";
    type Output = GraphGapsReport;

    fn run(&self, vault: &Vault) -> Result<GraphGapsReport> {
        let network = Network::new(vault);
        let nodes: Vec<_> = network.links.nodes().collect();
        let ranked =
            Ranked::new(parallel::map(&nodes, |&node| network.links.constraint(node).unwrap_or(0.0)));
        let advice = "link these to notes outside their circle";
        Ok(GraphGapsReport {
            ranking: ranked.listed(&network, self.limit),
            next_step: ranked.first().map(|node| network.advise_linking(advice, node)),
        })
    }
}
