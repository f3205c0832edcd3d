//! The `graph_bridges` operation.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network, limited};
use crate::base::order::Order;
use crate::base::parallel;
use crate::graph::measure::Node;
use crate::{Operation, Result, Vault};

/// Naming every note of every piece would be quadratic on a chain.
const NOTES_NAMED: usize = 10;

/// Find the notes without which the graph would fall apart, and what each would cut off.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphBridges {
    /// The most notes to list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The graph's articulation points, with links taken in either direction.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphBridgesReport {
    /// How many there are, whatever the limit.
    pub total: usize,
    /// Those that cut off most come first.
    pub bridges: Vec<GraphBridge>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// A note that is the only connection between others.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphBridge {
    /// The note.
    #[serde(flatten)]
    pub note: GraphNote,
    /// How many notes would lose their way to the largest piece.
    pub cut_off: usize,
    /// What its component would fall into, the largest piece first.
    pub pieces: Vec<GraphPiece>,
}

/// Notes that would stay connected to each other.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphPiece {
    /// How many there are.
    pub size: usize,
    /// The paths of up to ten of them.
    pub sample: Vec<String>,
}

impl Operation for GraphBridges {
    const NAME: &'static str = "graph_bridges";
    type Output = GraphBridgesReport;

    fn run(&self, vault: &Vault) -> Result<GraphBridgesReport> {
        let network = Network::new(vault);
        let cuts = network.links.cuts();
        let mut bridges: Vec<_> = network.links.nodes().filter(|&node| cuts.is_cut(node)).collect();
        bridges.order_by_key(|&node| Reverse(cuts.cut_off(node)));
        let describe = |&node: &Node| {
            let pieces = cuts.pieces(node).iter().map(|piece| GraphPiece {
                size: piece.size(),
                sample: network.paths(cuts.members(piece).take(NOTES_NAMED)),
            });
            GraphBridge {
                note: network.describe(node),
                cut_off: cuts.cut_off(node),
                pieces: pieces.collect(),
            }
        };
        let stranded = bridges.first().and_then(|&node| cuts.members(cuts.pieces(node).get(1)?).next());
        let advice = "give what would be cut off a second way in";
        Ok(GraphBridgesReport {
            total: bridges.len(),
            bridges: parallel::map(limited(&bridges, self.limit), describe),
            next_step: stranded.map(|node| network.advise_linking(advice, node)),
        })
    }
}
