//! Each algorithm against its definition, worked out the slow way.

use proptest::prelude::*;

use super::*;

fn graphs() -> impl Strategy<Value = (usize, Vec<(Node, Node)>)> {
    (1..12_usize).prop_flat_map(|size| {
        let edges = prop::collection::vec((0..size, 0..size), 0..2 * size);
        (Just(size), edges.prop_map(|edges| edges.into_iter().filter(|(one, other)| one != other).collect()))
    })
}

fn chain(size: usize) -> Topology {
    Topology::new(size, (1..size).map(|node| (node - 1, node)).collect())
}

/// Every shortest path from one node to another.
fn shortest_paths(graph: &Topology, from: Node, to: Node) -> Vec<Vec<Node>> {
    let mut paths = vec![vec![from]];
    while !paths.is_empty() && !paths.iter().any(|path| path.ends_with(&[to])) {
        let longer = |path: &Vec<Node>| {
            let onward = graph.targets(*path.last().unwrap()).iter().filter(|next| !path.contains(next));
            onward.map(|&next| [path.as_slice(), &[next]].concat()).collect::<Vec<_>>()
        };
        paths = paths.iter().flat_map(longer).collect();
    }
    paths.into_iter().filter(|path| path.ends_with(&[to])).collect()
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn pieces_are_what_is_left_without_the_node((size, edges) in graphs()) {
        let graph = Topology::new(size, edges);
        let (cuts, whole) = (graph.cuts(), graph.components());
        for node in graph.nodes() {
            let mut expected = graph.components_by(|one, other| one != node && other != node).groups;
            expected.retain(|group| group[0] != node && whole.group_of[group[0]] == whole.group_of[node]);
            prop_assert_eq!(cuts.is_cut(node), expected.len() > 1);
            if cuts.is_cut(node) {
                prop_assert_eq!(cuts.cut_off(node), expected[1..].concat().len());
                let mut pieces: Vec<Vec<_>> = cuts.pieces(node).iter().map(|piece| cuts.members(piece).collect()).collect();
                pieces.iter_mut().for_each(|piece| piece.sort_unstable());
                pieces.sort();
                expected.sort();
                prop_assert_eq!(pieces, expected);
            }
        }
    }

    #[test]
    fn betweenness_counts_shortest_paths((size, edges) in graphs()) {
        let graph = Topology::new(size, edges);
        let mut expected = vec![0.0; size];
        for (from, to) in graph.nodes().flat_map(|from| graph.nodes().map(move |to| (from, to))) {
            let paths = shortest_paths(&graph, from, to);
            prop_assert_eq!(graph.shortest_path(from, to, Way::Forward), paths.first().cloned());
            for &inner in paths.iter().flatten().filter(|&&node| node != from && node != to) {
                expected[inner] += 1.0 / (paths.len() * (size - 1) * (size - 2)) as f64;
            }
        }
        for (found, expected) in graph.betweenness(u64::MAX).scores.iter().zip(expected) {
            prop_assert!((found - expected).abs() < 1e-12);
        }
    }

    #[test]
    fn pairs_are_scored_by_shared_groups((size, edges) in graphs()) {
        let graph = Topology::new(size, edges);
        let groups = Groups::new(size, graph.nodes().map(|node| graph.targets(node).to_vec()).collect());
        let score = |[one, other]: [Node; 2]| -> f64 {
            common(graph.sources(one), graph.sources(other)).map(|parent| 1.0 / graph.targets(parent).len() as f64).sum()
        };
        let all = graph.nodes().flat_map(|other| (0..other).map(move |one| [one, other]));
        let (pairs, count) = groups.best_pairs(size, |_, _| true);
        prop_assert_eq!([pairs.len(), count], [all.filter(|&pair| score(pair) > 0.0).count(); 2]);
        prop_assert!(pairs.iter().all(|pair| (pair.score - score(pair.nodes)).abs() < 1e-12));
        prop_assert!(pairs.is_sorted_by(|one, other| one.score >= other.score));
    }
}

#[test]
fn a_ring_of_cliques_falls_into_its_cliques() {
    let cliques: Vec<Vec<_>> = (0..6).map(|clique| (clique * 5..clique * 5 + 5).collect()).collect();
    let within = (0..30).flat_map(|other| (other / 5 * 5..other).map(move |one| (one, other)));
    let between = (0..6).map(|clique| (clique * 5, (clique * 5 + 7) % 30));
    assert_eq!(Topology::new(30, within.chain(between).collect()).communities().groups, cliques);
}

#[test]
fn a_chain_of_100_000_needs_no_stack() {
    let graph = chain(100_000);
    assert_eq!(graph.cuts().cut_off(40_000), 40_000);
    assert_eq!(graph.components().groups.len(), 1);
    assert!((100..1000).contains(&graph.communities().groups.len()));
    assert_eq!(graph.shortest_path(99_999, 0, Way::Backward).unwrap().len(), 100_000);
}

#[test]
fn betweenness_is_estimated_past_its_budget() {
    let graph = chain(1500);
    let (exact, estimate) = (graph.betweenness(u64::MAX), graph.betweenness(1000));
    assert_eq!((exact.sampled, estimate.sampled), (None, Some(256)));
    assert!((estimate.scores[750] / exact.scores[750] - 1.0).abs() < 0.1);
}

#[test]
fn betweenness_survives_more_paths_than_a_float_can_count() {
    // 1,100 rungs of two nodes, each linked to both of the next: 2^1099 shortest paths.
    let edges = (0..2198).flat_map(|node| [2, 3].map(|step| (node, node / 2 * 2 + step)));
    let scores = Topology::new(2200, edges.collect()).betweenness(u64::MAX).scores;
    let expected = 1100.0 * 1098.0 / 2.0 / (2199.0 * 2198.0);
    assert!((scores[1100] - expected).abs() < 1e-9, "{}", scores[1100]);
}
