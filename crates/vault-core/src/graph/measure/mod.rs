//! Graph algorithms over numbered nodes. Nothing here knows what a note is, and nothing recurses.
//!
//! petgraph stores the graph. Its PageRank is quadratic in the nodes, and its articulation points do not say
//! what they cut off, so those are here, with the measures that it lacks.

mod betweenness;
mod communities;
mod constraint;
mod cuts;
mod pagerank;
mod pairs;
mod partition;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use pairs::{Groups, LARGEST_GROUP, Pair};
use partition::Partition;
use petgraph::Directed;
use petgraph::csr::Csr;
pub(crate) use walk::{Walk, Way};

/// A node's number, from 0.
pub(crate) type Node = usize;

type Adjacency = Csr<(), (), Directed, Node>;

/// A directed graph without loops or parallel edges. Every list of neighbours is sorted.
pub(crate) struct Topology {
    outgoing: Adjacency,
    incoming: Adjacency,
    either: Adjacency,
}

impl Topology {
    pub(crate) fn new(size: usize, edges: Vec<(Node, Node)>) -> Self {
        let adjacency = |mut edges: Vec<(Node, Node)>| {
            edges.sort();
            edges.dedup();
            let mut rows = Adjacency::from_sorted_edges(&edges).unwrap_or_default();
            for _ in rows.node_count()..size {
                rows.add_node(());
            }
            rows
        };
        let mut reversed: Vec<_> = edges.iter().map(|&(source, target)| (target, source)).collect();
        reversed.sort_unstable();
        let either = adjacency([edges.as_slice(), &reversed].concat());
        Self { outgoing: adjacency(edges), incoming: adjacency(reversed), either }
    }

    pub(crate) fn size(&self) -> usize {
        self.outgoing.node_count()
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<Node> {
        0..self.size()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.outgoing.edge_count()
    }

    /// Sorted by source, then target.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (Node, Node)> {
        self.nodes().flat_map(|source| self.targets(source).iter().map(move |&target| (source, target)))
    }

    pub(crate) fn targets(&self, node: Node) -> &[Node] {
        self.outgoing.neighbors_slice(node)
    }

    pub(crate) fn sources(&self, node: Node) -> &[Node] {
        self.incoming.neighbors_slice(node)
    }

    /// The nodes joined to this one in either direction.
    pub(crate) fn neighbours(&self, node: Node) -> &[Node] {
        self.either.neighbors_slice(node)
    }

    /// Whether an edge joins the two, in either direction.
    pub(crate) fn joins(&self, one: Node, other: Node) -> bool {
        self.neighbours(one).binary_search(&other).is_ok()
    }
}

/// What two sorted lists share, at a cost that follows the shorter.
pub(crate) fn common<'l>(one: &'l [usize], other: &'l [usize]) -> impl Iterator<Item = usize> + use<'l> {
    let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    short.iter().copied().filter(|item| long.binary_search(item).is_ok())
}

/// `score` without the last digits, in which sums of the same terms in another order differ.
pub(crate) fn rounded(score: f64) -> f64 {
    (score * 1e14).round() / 1e14
}
