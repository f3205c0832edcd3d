//! The `graph_triangles` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network, limited};
use crate::base::parallel;
use crate::graph::measure::{Groups, Node, Pair, common};
use crate::{Operation, Result, Vault};

/// How many partners each note brings to a list of pairs, which so grows with the notes and not their square.
pub(super) const PARTNERS: usize = 10;

/// Find pairs of notes that a third links to, but that do not link to each other.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphTriangles {
    /// Also list pairs that are in one topic map.
    #[cfg_attr(feature = "clap", arg(long))]
    pub same_map: bool,
    /// The most pairs to list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// Open triangles. Topic maps take no part, and a note that links to more than 50 others is no parent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphTrianglesReport {
    /// How many open pairs there are.
    pub open_pairs: usize,
    /// How many of them are among the ten best of either note, whatever the limit.
    pub total: usize,
    /// Those pairs, the best first.
    pub triangles: Vec<GraphTriangle>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// Two notes with a common parent, and no link between them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphTriangle {
    /// The two, sorted by path.
    pub notes: [GraphNote; 2],
    /// The paths of the notes that link to both.
    pub parents: Vec<String>,
    /// Each parent adds 1 ÷ the number of notes that it links to.
    pub score: f64,
}

impl Operation for GraphTriangles {
    const NAME: &'static str = "graph_triangles";
    type Output = GraphTrianglesReport;

    fn run(&self, vault: &Vault) -> Result<GraphTrianglesReport> {
        let network = Network::new(vault);
        let links = &network.links;
        let takes_part: Vec<_> = network.notes.iter().map(|note| !note.acts_as_map()).collect();
        let mut maps_of = vec![Vec::new(); links.size()];
        for (map, members) in if self.same_map { Vec::new() } else { network.maps() } {
            members.into_iter().for_each(|member| maps_of[member].push(map));
        }
        let children =
            |parent: Node| if takes_part[parent] { links.targets(parent).to_vec() } else { Vec::new() };
        let groups = Groups::new(links.size(), links.nodes().map(children).collect());
        let (pairs, open_pairs) = groups.best_pairs(PARTNERS, |one, other| {
            takes_part[one]
                && takes_part[other]
                && !links.joins(one, other)
                && common(&maps_of[one], &maps_of[other]).next().is_none()
        });
        let describe = |pair: &Pair| GraphTriangle {
            notes: pair.nodes.map(|node| network.describe(node)),
            parents: network.paths(groups.shared(pair.nodes)),
            score: pair.score,
        };
        Ok(GraphTrianglesReport {
            open_pairs,
            total: pairs.len(),
            triangles: parallel::map(limited(&pairs, self.limit), describe),
            next_step: advise_on(&network, &pairs),
        })
    }
}

pub(super) fn advise_on(network: &Network<'_>, pairs: &[Pair]) -> Option<String> {
    pairs.first().map(|pair| network.advise_linking("link the pairs that are truly related", pair.nodes[0]))
}
