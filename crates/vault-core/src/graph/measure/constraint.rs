//! Burt's constraint.

use super::{Node, Topology, common};

impl Topology {
    /// How much of a node's reach runs through neighbours that already know each other, with edges taken as
    /// undirected: `Σ_j (p_ij + Σ_q p_iq·p_qj)²`, where `p_ij` is 1 ÷ degree(i). `None` for a lone node.
    pub(crate) fn constraint(&self, node: Node) -> Option<f64> {
        let share = |node| 1.0 / self.neighbours(node).len() as f64;
        let own = self.neighbours(node);
        let terms = own.iter().map(|&other| {
            let indirect: f64 = common(own, self.neighbours(other)).map(share).sum();
            (share(node) * (1.0 + indirect)).powi(2)
        });
        (!own.is_empty()).then(|| terms.sum())
    }
}
