//! Communities by the Louvain method, in whole numbers and a fixed order, so that every run agrees.

use std::collections::VecDeque;

use super::{Node, Partition, Topology};

/// How often a node is looked at on one level, on average, before the level is taken as settled.
const MOST_VISITS: usize = 32;

/// An undirected, weighted graph, each of whose nodes is a community of the level below.
struct Level {
    edges: Vec<Vec<(Node, i64)>>,
    /// The ends of edges that each node holds, those of edges within it included.
    degrees: Vec<i64>,
}

impl Topology {
    /// Groups that are linked more within than chance would have it. Each is connected.
    pub(crate) fn communities(&self) -> Partition {
        let edges = |node| self.neighbours(node).iter().map(|&other| (other, 1)).collect();
        let degrees = self.nodes().map(|node| self.neighbours(node).len() as i64).collect();
        let mut level = Level { edges: self.nodes().map(edges).collect(), degrees };
        let mut community_of: Vec<_> = self.nodes().collect();
        loop {
            let (labels, count) = level.settle();
            if count == level.edges.len() {
                // The method can leave a community in pieces, when the node that joined them moves away.
                return self.components_by(|one, other| community_of[one] == community_of[other]);
            }
            community_of.iter_mut().for_each(|community| *community = labels[*community]);
            level = level.merged(&labels, count);
        }
    }
}

impl Level {
    /// Moves nodes while that raises modularity. Gives each node's community, from 0, and their number.
    fn settle(&self) -> (Vec<usize>, usize) {
        let size = self.edges.len();
        let total: i64 = self.degrees.iter().sum();
        let (mut labels, mut degree_of): (Vec<_>, _) = ((0..size).collect(), self.degrees.clone());
        let (mut queue, mut is_queued): (VecDeque<_>, _) = ((0..size).collect(), vec![true; size]);
        let (mut ties, mut tied) = (vec![0; size], Vec::new());
        for _ in 0..size.saturating_mul(MOST_VISITS) {
            let Some(node) = queue.pop_front() else { break };
            is_queued[node] = false;
            for &(other, weight) in &self.edges[node] {
                tied.extend((ties[labels[other]] == 0).then_some(labels[other]));
                ties[labels[other]] += weight;
            }
            let (own, degree) = (labels[node], self.degrees[node]);
            degree_of[own] -= degree;
            let gain = |label: usize| ties[label] * total - degree_of[label] * degree;
            let best =
                tied.iter().fold(own, |best, &label| if gain(label) > gain(best) { label } else { best });
            tied.drain(..).for_each(|label| ties[label] = 0);
            degree_of[best] += degree;
            labels[node] = best;
            for &(other, _) in self.edges[node].iter().filter(|_| best != own) {
                if labels[other] != best && !std::mem::replace(&mut is_queued[other], true) {
                    queue.push_back(other);
                }
            }
        }
        let (mut numbers, mut count) = (vec![None; size], 0);
        for label in &mut labels {
            *label = *numbers[*label].get_or_insert(count);
            count = count.max(*label + 1);
        }
        (labels, count)
    }

    fn merged(&self, labels: &[usize], count: usize) -> Self {
        let mut next = Self { edges: vec![Vec::new(); count], degrees: vec![0; count] };
        for (node, &label) in labels.iter().enumerate() {
            next.degrees[label] += self.degrees[node];
            let edges = self.edges[node].iter().map(|&(other, weight)| (labels[other], weight));
            next.edges[label].extend(edges.filter(|&(other, _)| other != label));
        }
        for edges in &mut next.edges {
            edges.sort_unstable();
            let parallel = edges.chunk_by(|one, other| one.0 == other.0);
            *edges = parallel.map(|same| (same[0].0, same.iter().map(|edge| edge.1).sum())).collect();
        }
        next
    }
}
