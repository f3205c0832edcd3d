//! The `graph_forward` and `graph_backward` operations.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::export::GraphEdge;
use super::network::{GraphNote, Network, limited};
use crate::graph::measure::{Node, Walk, Way};
use crate::{Operation, Result, Vault};

const DEFAULT_DEPTH: usize = 2;

/// Show where a note's links lead, as a tree.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphForward {
    /// The note to start from: a path, a name or a `[[link]]`.
    pub note: String,
    /// How many links to follow; 2 unless given.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub depth: Option<usize>,
    /// The most notes to list under each note, and in each list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// Show which notes lead to a note, as a tree.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphBackward {
    /// The note to arrive at: a path, a name or a `[[link]]`.
    pub note: String,
    /// How many links to trace back; 2 unless given.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub depth: Option<usize>,
    /// The most notes to list under each note, and in each list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The notes within reach of one. Each stands once, at its least depth.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphTree {
    /// How many links were followed at most.
    pub depth: usize,
    /// How many other notes were reached, whatever the limit.
    pub reached: usize,
    /// The tree, from its root, with each note followed by what is under it.
    pub notes: Vec<GraphTreeNote>,
    /// How many of the notes reached lead no further, whatever the limit.
    pub total_ends: usize,
    /// Their paths, the nearest first: dead ends going forward, and entry points going backward.
    pub ends: Vec<String>,
    /// How many links close a cycle, whatever the limit.
    pub total_cycles: usize,
    /// Those links, each between a note and one above it in the tree.
    pub cycles: Vec<GraphEdge>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// A note in a tree.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphTreeNote {
    /// The note.
    #[serde(flatten)]
    pub note: GraphNote,
    /// How many links it is from the root.
    pub depth: usize,
    /// The path of the note above it; null for the root.
    pub parent: Option<String>,
    /// How many notes are directly under it, whatever the limit.
    pub children: usize,
}

impl Operation for GraphForward {
    const NAME: &'static str = "graph_forward";
    type Output = GraphTree;

    fn run(&self, vault: &Vault) -> Result<GraphTree> {
        tree(vault, &self.note, Way::Forward, self.depth, self.limit)
    }
}

impl Operation for GraphBackward {
    const NAME: &'static str = "graph_backward";
    type Output = GraphTree;

    fn run(&self, vault: &Vault) -> Result<GraphTree> {
        tree(vault, &self.note, Way::Backward, self.depth, self.limit)
    }
}

fn tree(
    vault: &Vault,
    name: &str,
    way: Way,
    depth: Option<usize>,
    limit: Option<usize>,
) -> Result<GraphTree> {
    let network = Network::new(vault);
    let (root, depth) = (network.find(name)?, depth.unwrap_or(DEFAULT_DEPTH));
    let walk = network.links.walk(root, way, depth);
    let children = children(&walk);
    let describe = |place: usize| GraphTreeNote {
        note: network.describe(walk[place].node),
        depth: walk[place].depth,
        parent: walk[place].parent.map(|parent| network.path(walk[parent].node)),
        children: children[place].len(),
    };
    let is_end = |&node: &Node| network.links.next(node, way).is_empty();
    let ends: Vec<_> = walk.iter().skip(1).map(|visit| visit.node).filter(is_end).collect();
    let cycles = cycles(&network, &walk, way, top_down(&children, None));
    let edge = |&(source, target): &(Node, Node)| GraphEdge {
        source: network.path(source),
        target: network.path(target),
    };
    let (advice, subject) = match (ends.first(), way) {
        (Some(&end), Way::Forward) => ("give the dead ends links onward", end),
        (Some(&end), _) => ("give the entry points a way in", end),
        (None, _) => ("see which links this note lacks", root),
    };
    Ok(GraphTree {
        depth,
        reached: walk.len() - 1,
        notes: top_down(&children, limit).map(describe).collect(),
        total_ends: ends.len(),
        ends: network.paths(limited(&ends, limit).iter().copied()),
        total_cycles: cycles.len(),
        cycles: limited(&cycles, limit).iter().map(edge).collect(),
        next_step: Some(network.advise_linking(advice, subject)),
    })
}

/// For each visit, the places of those that it led to. A breadth-first search leaves them side by side.
fn children(walk: &Walk) -> Vec<Range<usize>> {
    let start = |place: usize| walk.partition_point(|visit| visit.parent < Some(place));
    (0..walk.len()).map(|place| start(place)..start(place + 1)).collect()
}

/// The places of a tree's visits, each before what is under it.
fn top_down(children: &[Range<usize>], limit: Option<usize>) -> impl Iterator<Item = usize> {
    let mut stack = vec![0];
    std::iter::from_fn(move || {
        let place = stack.pop()?;
        stack.extend(children[place].clone().take(limit.unwrap_or(usize::MAX)).rev());
        Some(place)
    })
}

/// The links by which a note leads back to one above it, each as written: source, then target.
fn cycles(
    network: &Network<'_>,
    walk: &Walk,
    way: Way,
    order: impl Iterator<Item = usize>,
) -> Vec<(Node, Node)> {
    let (mut above, mut is_above) = (Vec::new(), vec![false; network.links.size()]);
    let mut cycles = Vec::new();
    for visit in order.map(|place| walk[place]) {
        above.drain(visit.depth..).for_each(|left: Node| is_above[left] = false);
        let back = network.links.next(visit.node, way).iter().filter(|&&next| is_above[next]);
        cycles.extend(
            back.map(|&next| if way == Way::Forward { (visit.node, next) } else { (next, visit.node) }),
        );
        above.push(visit.node);
        is_above[visit.node] = true;
    }
    cycles
}
