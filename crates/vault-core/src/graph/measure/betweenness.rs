//! Directed betweenness centrality (Brandes).

use super::{Node, Topology};
use crate::base::order::Order;
use crate::base::parallel;

/// Sources searched between two looks at the budget, and so the fewest that an estimate rests on.
const ROUND: usize = 256;
const UNSEEN: u32 = u32::MAX;
/// Counts of paths can double with every step. They are held below infinity, where shares would be NaN.
const MOST_PATHS: f64 = 1e250;

pub(crate) struct Betweenness {
    /// For each node, the share of the shortest paths between other nodes that pass through it.
    pub(crate) scores: Vec<f64>,
    /// If the scores are estimates, the number of sources behind them.
    pub(crate) sampled: Option<usize>,
}

impl Topology {
    /// Searches from every node, unless that would look at more than `budget` edges. It then stops, and scales
    /// up what it has. The sources come in a fixed shuffle, so that those searched are a fair sample.
    pub(crate) fn betweenness(&self, budget: u64) -> Betweenness {
        let mut sources: Vec<_> = self.nodes().filter(|&node| !self.targets(node).is_empty()).collect();
        sources.order_by_key(|&node| scrambled(node as u64));
        let (mut scores, mut searched, mut spent) = (vec![0.0; self.size()], 0, 0);
        for round in sources.chunks(ROUND) {
            let found = parallel::map_with(round, || Search::new(self), |search, &source| search.run(source));
            // Summed in one order, so that the number of threads cannot change a digit.
            for (dependencies, work) in found {
                dependencies.into_iter().for_each(|(node, dependency)| scores[node] += dependency);
                spent += work;
            }
            searched += round.len();
            if spent > budget {
                break;
            }
        }
        let pairs = self.size().saturating_sub(1) as f64 * self.size().saturating_sub(2) as f64;
        let scale = sources.len() as f64 / (searched as f64 * pairs).max(1.0);
        scores.iter_mut().for_each(|score| *score = (*score * scale).min(1.0));
        Betweenness { scores, sampled: (searched < sources.len()).then_some(searched) }
    }
}

/// SplitMix64's finaliser.
fn scrambled(number: u64) -> u64 {
    let mix = |bits: u64, shift: u32, factor: u64| (bits ^ (bits >> shift)).wrapping_mul(factor);
    let bits = mix(number.wrapping_add(0x9E37_79B9_7F4A_7C15), 30, 0xBF58_476D_1CE4_E5B9);
    mix(mix(bits, 27, 0x94D0_49BB_1331_11EB), 31, 1)
}

/// Scratch space. A search clears only what it touched: most notes reach few others.
struct Search<'t> {
    links: &'t Topology,
    distance: Vec<u32>,
    paths: Vec<f64>,
    dependency: Vec<f64>,
    reached: Vec<Node>,
    /// The edges that lie on shortest paths, the nearest first.
    steps: Vec<(Node, Node)>,
}

impl<'t> Search<'t> {
    fn new(links: &'t Topology) -> Self {
        let zeros = vec![0.0; links.size()];
        let distance = vec![UNSEEN; links.size()];
        Self {
            links,
            distance,
            paths: zeros.clone(),
            dependency: zeros,
            reached: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// How much `source` depends on each node to reach the others, and how many edges were looked at.
    fn run(&mut self, source: Node) -> (Vec<(Node, f64)>, u64) {
        let Self { links, distance, paths, dependency, reached, steps } = self;
        (distance[source], paths[source]) = (0, 1.0);
        reached.push(source);
        let (mut place, mut work) = (0, 0);
        while let Some(&node) = reached.get(place) {
            let (onward, passed) = (distance[node] + 1, paths[node].min(MOST_PATHS));
            for &target in links.targets(node) {
                if distance[target] == UNSEEN {
                    distance[target] = onward;
                    reached.push(target);
                }
                if distance[target] == onward {
                    paths[target] += passed;
                    steps.push((node, target));
                }
            }
            work += links.targets(node).len() as u64;
            place += 1;
        }
        for (node, target) in steps.drain(..).rev() {
            dependency[node] += paths[node].min(MOST_PATHS) / paths[target] * (1.0 + dependency[target]);
        }
        let mut found = Vec::new();
        for node in reached.drain(..) {
            if node != source && dependency[node] > 0.0 {
                found.push((node, dependency[node]));
            }
            (distance[node], paths[node], dependency[node]) = (UNSEEN, 0.0, 0.0);
        }
        (found, work)
    }
}
