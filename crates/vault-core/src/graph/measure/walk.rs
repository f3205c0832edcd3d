//! Breadth-first search.

use rustc_hash::FxHashSet;

use super::{Node, Topology};

/// Which edges lead on from a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    Forward,
    Backward,
    Either,
}

/// A node that a search reached.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Visit {
    pub(crate) node: Node,
    pub(crate) depth: usize,
    /// The place in the [`Walk`] of the visit that led here; `None` for the start.
    pub(crate) parent: Option<usize>,
}

/// Each node within reach once, the nearest first.
pub(crate) type Walk = Vec<Visit>;

impl Topology {
    pub(crate) fn next(&self, node: Node, way: Way) -> &[Node] {
        match way {
            Way::Forward => self.targets(node),
            Way::Backward => self.sources(node),
            Way::Either => self.neighbours(node),
        }
    }

    pub(crate) fn walk(&self, start: Node, way: Way, most_steps: usize) -> Walk {
        let mut walk = vec![Visit { node: start, depth: 0, parent: None }];
        let mut seen = FxHashSet::from_iter([start]);
        let mut place = 0;
        while let Some(&Visit { node, depth, .. }) = walk.get(place).filter(|visit| visit.depth < most_steps)
        {
            let new = self.next(node, way).iter().filter(|&&next| seen.insert(next));
            walk.extend(new.map(|&node| Visit { node, depth: depth + 1, parent: Some(place) }));
            place += 1;
        }
        walk
    }

    /// One of the shortest paths, with both of its ends.
    pub(crate) fn shortest_path(&self, from: Node, to: Node, way: Way) -> Option<Vec<Node>> {
        let walk = self.walk(from, way, usize::MAX);
        let end = walk.iter().find(|visit| visit.node == to)?;
        let back = std::iter::successors(Some(end), |visit| walk.get(visit.parent?));
        let mut path: Vec<_> = back.map(|visit| visit.node).collect();
        path.reverse();
        Some(path)
    }
}
