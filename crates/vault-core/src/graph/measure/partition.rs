//! Nodes divided into groups, and the connected components.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;

use super::{Node, Topology};
use crate::base::order::Order;

/// Groups that hold every node once.
pub(crate) struct Partition {
    /// The largest first, and equals by their first node. Each is sorted.
    pub(crate) groups: Vec<Vec<Node>>,
    /// For each node, its place in `groups`.
    pub(crate) group_of: Vec<usize>,
}

impl Topology {
    /// The connected components, whichever way the edges point.
    pub(crate) fn components(&self) -> Partition {
        self.components_by(|_, _| true)
    }

    /// The components that remain when only some edges count.
    pub(crate) fn components_by(&self, counts: impl Fn(Node, Node) -> bool) -> Partition {
        let mut sets = UnionFind::new(self.size());
        for (source, target) in self.edges().filter(|&(source, target)| counts(source, target)) {
            sets.union(source, target);
        }
        let mut group_of = sets.into_labeling();
        let mut groups = vec![Vec::new(); self.size()];
        self.nodes().for_each(|node| groups[group_of[node]].push(node));
        groups.retain(|group| !group.is_empty());
        groups.order_by_key(|group| (Reverse(group.len()), group[0]));
        for (number, group) in groups.iter().enumerate() {
            group.iter().for_each(|&node| group_of[node] = number);
        }
        Partition { groups, group_of }
    }
}
