//! Ranks pairs of nodes by the groups that they share, without looking at all pairs.

use rustc_hash::FxHashMap;

use super::{Node, common, rounded};
use crate::base::parallel;

/// A larger group says next to nothing about any two of its members, and has too many pairs to look at.
pub(crate) const LARGEST_GROUP: usize = 50;

/// Sets of nodes, such as those that one note links to, or those that use one word.
pub(crate) struct Groups {
    members: Vec<Vec<Node>>,
    /// For each node, the numbers of its groups, sorted.
    of_node: Vec<Vec<usize>>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pair {
    /// The lower first.
    pub(crate) nodes: [Node; 2],
    /// The sum of 1 ÷ size over the groups that hold both.
    pub(crate) score: f64,
}

impl Groups {
    /// A group is known by its place in `members`. Those larger than [`LARGEST_GROUP`] are passed over.
    pub(crate) fn new(size: usize, members: Vec<Vec<Node>>) -> Self {
        let mut of_node = vec![Vec::new(); size];
        for (number, group) in members.iter().enumerate() {
            if (2..=LARGEST_GROUP).contains(&group.len()) {
                group.iter().for_each(|&node| of_node[node].push(number));
            }
        }
        Self { members, of_node }
    }

    pub(crate) fn shared(&self, [one, other]: [Node; 2]) -> impl Iterator<Item = usize> {
        common(&self.of_node[one], &self.of_node[other])
    }

    /// The wanted pairs that are among the `partners` best of either node, the best first; and how many
    /// wanted pairs share a group at all. `is_wanted` must be symmetric.
    pub(crate) fn best_pairs(
        &self,
        partners: usize,
        is_wanted: impl Fn(Node, Node) -> bool + Sync,
    ) -> (Vec<Pair>, usize) {
        let by_rank =
            |one: &Pair, other: &Pair| other.score.total_cmp(&one.score).then(one.nodes.cmp(&other.nodes));
        let nodes: Vec<_> = (0..self.of_node.len()).collect();
        let found = parallel::map(&nodes, |&node| {
            let mut scores = FxHashMap::<Node, f64>::default();
            for group in self.of_node[node].iter().map(|&number| &self.members[number]) {
                group.iter().for_each(|&other| *scores.entry(other).or_default() += 1.0 / group.len() as f64);
            }
            let mut pairs: Vec<_> = scores
                .into_iter()
                .filter(|&(other, _)| other != node && is_wanted(node, other))
                .map(|(other, score)| Pair {
                    nodes: [node.min(other), node.max(other)],
                    score: rounded(score),
                })
                .collect();
            let count = pairs.len();
            pairs.sort_unstable_by(by_rank);
            pairs.truncate(partners);
            pairs.shrink_to_fit();
            (pairs, count)
        });
        let count = found.iter().map(|(_, count)| count).sum::<usize>() / 2;
        let mut pairs: Vec<_> = found.into_iter().flat_map(|(pairs, _)| pairs).collect();
        pairs.sort_unstable_by(by_rank);
        pairs.dedup_by_key(|pair| pair.nodes);
        (pairs, count)
    }
}
