//! The `graph_hubs` operation.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network, limited};
use crate::base::order::Order;
use crate::base::parallel;
use crate::graph::measure::{Node, rounded};
use crate::{Operation, Result, Vault};

/// The fewest links, each way, of a synthesiser.
const FEWEST_LINKS: usize = 2;

/// Rank notes by PageRank, by links in, by links out, and by both.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphHubs {
    /// The most notes to list in each ranking.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The notes that matter most, by four measures.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphHubsReport {
    /// Every note, by PageRank.
    pub pagerank: GraphRanking,
    /// The notes that others link to, by how many do.
    pub authorities: GraphRanking,
    /// The notes that link to others, by how many.
    pub hubs: GraphRanking,
    /// The notes in the top quarter for links both in and out, by the product of the two. Maps are left out.
    pub synthesisers: GraphRanking,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// Notes in order of one measure.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphRanking {
    /// How many there are, whatever the limit.
    pub total: usize,
    /// The highest first, and equals by path.
    pub notes: Vec<GraphRankedNote>,
}

/// A note in a ranking.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphRankedNote {
    /// The note.
    #[serde(flatten)]
    pub note: GraphNote,
    /// The measure that it is ranked by.
    pub score: f64,
    /// How many notes link to it.
    pub in_degree: usize,
    /// How many notes it links to.
    pub out_degree: usize,
}

/// Nodes in order of a score.
pub(super) struct Ranked(Vec<(Node, f64)>);

impl Ranked {
    /// Of the nodes that score more than 0.
    pub(super) fn new(scores: impl IntoIterator<Item = f64>) -> Self {
        let scores = scores.into_iter().enumerate().filter(|(_, score)| *score > 0.0);
        let mut ranked: Vec<_> = scores.map(|(node, score)| (node, rounded(score))).collect();
        ranked.order_by(|one, other| other.1.total_cmp(&one.1));
        Self(ranked)
    }

    pub(super) fn first(&self) -> Option<Node> {
        self.0.first().map(|(node, _)| *node)
    }

    pub(super) fn listed(&self, network: &Network<'_>, limit: Option<usize>) -> GraphRanking {
        let describe = |&(node, score): &(Node, f64)| GraphRankedNote {
            note: network.describe(node),
            score,
            in_degree: network.links.sources(node).len(),
            out_degree: network.links.targets(node).len(),
        };
        GraphRanking { total: self.0.len(), notes: parallel::map(limited(&self.0, limit), describe) }
    }
}

impl Operation for GraphHubs {
    const NAME: &'static str = "graph_hubs";
    type Output = GraphHubsReport;

    fn run(&self, vault: &Vault) -> Result<GraphHubsReport> {
        let network = Network::new(vault);
        let links = &network.links;
        let incoming: Vec<_> = links.nodes().map(|node| links.sources(node).len()).collect();
        let outgoing: Vec<_> = links.nodes().map(|node| links.targets(node).len()).collect();
        let (least_in, least_out) = (top_quarter(&incoming), top_quarter(&outgoing));
        let synthesis = links.nodes().map(|node| {
            let is_high = incoming[node] >= least_in && outgoing[node] >= least_out;
            if is_high && network.notes[node].is_claim() {
                incoming[node] as f64 * outgoing[node] as f64
            } else {
                0.0
            }
        });
        let by_count = |counts: &[usize]| Ranked::new(counts.iter().map(|&count| count as f64));
        let pagerank = Ranked::new(links.pagerank());
        let leader = pagerank.first().filter(|_| links.edge_count() > 0);
        let advice = "keep these current, and see what rests on them";
        Ok(GraphHubsReport {
            pagerank: pagerank.listed(&network, self.limit),
            authorities: by_count(&incoming).listed(&network, self.limit),
            hubs: by_count(&outgoing).listed(&network, self.limit),
            synthesisers: Ranked::new(synthesis).listed(&network, self.limit),
            next_step: leader.map(|node| network.advise(advice, "graph backward", node)),
        })
    }
}

/// The lowest of the highest quarter of `degrees`.
fn top_quarter(degrees: &[usize]) -> usize {
    let mut sorted = degrees.to_vec();
    sorted.order_by_key(|degree| Reverse(*degree));
    sorted.get(degrees.len().saturating_sub(1) / 4).map_or(FEWEST_LINKS, |degree| FEWEST_LINKS.max(*degree))
}
