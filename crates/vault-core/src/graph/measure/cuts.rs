//! Articulation points, and the pieces that each holds together (Hopcroft and Tarjan).

use std::cmp::Reverse;
use std::ops::Range;

use super::{Node, Topology};
use crate::base::order::Order;

const UNSEEN: usize = usize::MAX;

/// One depth-first search of the undirected graph. A subtree is a range of `order`, so a piece of any size
/// costs a few numbers.
pub(crate) struct Cuts {
    order: Vec<Node>,
    /// For each node, what its component falls into without it; nothing, unless that is several pieces.
    pieces: Vec<Vec<Piece>>,
}

/// Nodes that stay connected when an articulation point goes.
#[derive(Clone)]
pub(crate) struct Piece(Vec<Range<usize>>);

impl Piece {
    pub(crate) fn size(&self) -> usize {
        self.0.iter().map(Range::len).sum()
    }
}

impl Cuts {
    pub(crate) fn is_cut(&self, node: Node) -> bool {
        !self.pieces[node].is_empty()
    }

    /// How many nodes would be outside the largest piece.
    pub(crate) fn cut_off(&self, node: Node) -> usize {
        self.pieces[node].iter().skip(1).map(Piece::size).sum()
    }

    /// The largest first.
    pub(crate) fn pieces(&self, node: Node) -> &[Piece] {
        &self.pieces[node]
    }

    pub(crate) fn members(&self, piece: &Piece) -> impl Iterator<Item = Node> {
        piece.0.iter().flat_map(|range| &self.order[range.clone()]).copied()
    }
}

impl Topology {
    pub(crate) fn cuts(&self) -> Cuts {
        let mut cuts = Cuts { order: Vec::new(), pieces: vec![Vec::new(); self.size()] };
        let mut place = vec![UNSEEN; self.size()];
        // For each node, the subtrees below it from which no edge leads above it.
        let mut hanging = vec![Vec::new(); self.size()];
        for root in self.nodes() {
            if place[root] != UNSEEN {
                continue;
            }
            let start = cuts.order.len();
            place[root] = start;
            cuts.order.push(root);
            // A node, the neighbours yet to try, and the earliest place that its subtree has an edge to.
            let mut stack = vec![(root, self.neighbours(root).iter(), start)];
            while let Some((node, untried, earliest)) = stack.last_mut() {
                match untried.next() {
                    Some(&next) if place[next] == UNSEEN => {
                        place[next] = cuts.order.len();
                        cuts.order.push(next);
                        stack.push((next, self.neighbours(next).iter(), place[next]));
                    }
                    Some(&seen) => *earliest = place[seen].min(*earliest),
                    None => {
                        let (subtree, reach) = (place[*node]..cuts.order.len(), *earliest);
                        stack.pop();
                        if let Some((parent, _, earliest)) = stack.last_mut() {
                            *earliest = reach.min(*earliest);
                            hanging[*parent].extend((reach >= place[*parent]).then_some(subtree));
                        }
                    }
                }
            }
            for &node in &cuts.order[start..] {
                cuts.pieces[node] = pieces_without(place[node], &hanging[node], start..cuts.order.len());
            }
        }
        cuts
    }
}

/// Each hanging subtree is a piece, and whatever else is in the component is one more.
fn pieces_without(place: usize, hanging: &[Range<usize>], component: Range<usize>) -> Vec<Piece> {
    let starts = [component.start, place + 1].into_iter().chain(hanging.iter().map(|subtree| subtree.end));
    let ends = [place].into_iter().chain(hanging.iter().map(|subtree| subtree.start)).chain([component.end]);
    let rest = Piece(starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect());
    let subtrees = hanging.iter().map(|subtree| Piece(vec![subtree.clone()]));
    let mut pieces: Vec<_> = [rest].into_iter().chain(subtrees).filter(|piece| piece.size() > 0).collect();
    pieces.order_by_key(|piece| Reverse(piece.size()));
    if pieces.len() > 1 { pieces } else { Vec::new() }
}
