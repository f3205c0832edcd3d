//! PageRank by power iteration.

use super::Topology;

const DAMPING: f64 = 0.85;
/// The total change at which to stop. Each round shrinks it by `DAMPING` or more, so 175 rounds reach it.
const TOLERANCE: f64 = 1e-12;
const MOST_ROUNDS: usize = 200;

impl Topology {
    /// Each node's rank; they sum to 1. A node without targets spreads its rank evenly over all.
    pub(crate) fn pagerank(&self) -> Vec<f64> {
        let size = self.size() as f64;
        let mut ranks = vec![1.0 / size; self.size()];
        let mut shares = vec![0.0; self.size()];
        for _ in 0..MOST_ROUNDS {
            let mut stranded = 0.0;
            for node in self.nodes() {
                match self.targets(node).len() {
                    0 => stranded += ranks[node],
                    targets => shares[node] = ranks[node] / targets as f64,
                }
            }
            let base = (1.0 - DAMPING + DAMPING * stranded) / size;
            let mut change = 0.0;
            for (node, rank) in ranks.iter_mut().enumerate() {
                let received: f64 = self.sources(node).iter().map(|&source| shares[source]).sum();
                let next = base + DAMPING * received;
                change += (next - std::mem::replace(rank, next)).abs();
            }
            if change < TOLERANCE {
                break;
            }
        }
        ranks
    }
}
