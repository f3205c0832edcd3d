//! The `graph_clusters` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network, limited};
use crate::graph::measure::Node;
use crate::{Operation, Result, Vault};

const KEY_NOTES: usize = 3;

/// Find the connected components, and the communities within them.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphClusters {
    /// The most entries in each list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The graph's parts, with links taken in either direction.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphClustersReport {
    /// How many components have two notes or more, whatever the limit.
    pub total: usize,
    /// Those components, the largest first.
    pub components: Vec<GraphComponent>,
    /// How many notes have no link in or out, whatever the limit.
    pub total_isolated: usize,
    /// Those notes, sorted by path.
    pub isolated: Vec<GraphNote>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// Notes that links connect to each other, and to no others.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphComponent {
    /// Its number, as in `graph_export`.
    pub id: usize,
    /// How many notes it has.
    pub size: usize,
    /// How many links it has.
    pub links: usize,
    /// How many communities it has, whatever the limit.
    pub total_communities: usize,
    /// Its communities, the largest first. Each of its notes is in one.
    pub communities: Vec<GraphCommunity>,
}

/// Notes that link to each other more than chance would have it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphCommunity {
    /// Its number, from 1 for the vault's largest.
    pub id: usize,
    /// How many notes it has.
    pub size: usize,
    /// How many links stay within it.
    pub links: usize,
    /// How many links join it to other communities.
    pub outside_links: usize,
    /// Its three notes with most neighbours.
    pub key_notes: Vec<GraphNote>,
    /// The paths of its topic maps, those with most neighbours first.
    pub maps: Vec<String>,
    /// The paths of its notes, sorted.
    pub notes: Vec<String>,
}

impl Operation for GraphClusters {
    const NAME: &'static str = "graph_clusters";
    type Output = GraphClustersReport;

    fn run(&self, vault: &Vault) -> Result<GraphClustersReport> {
        let network = Network::new(vault);
        let links = &network.links;
        let (components, communities) = (links.components(), links.communities());
        let mut within = vec![Vec::new(); components.groups.len()];
        for (number, members) in communities.groups.iter().enumerate() {
            within[components.group_of[members[0]]].push(number);
        }
        let community = |&number: &usize| {
            let members = &communities.groups[number];
            let ends = members.iter().flat_map(|&node| links.targets(node).iter().chain(links.sources(node)));
            let outside_links = ends.clone().filter(|&&other| communities.group_of[other] != number).count();
            let leading = network.by_degree(members);
            let maps: Vec<_> =
                leading.iter().copied().filter(|&node| network.notes[node].acts_as_map()).collect();
            GraphCommunity {
                id: number + 1,
                size: members.len(),
                links: (ends.count() - outside_links) / 2,
                outside_links,
                key_notes: network.describe_all(limited(&leading, Some(KEY_NOTES))),
                maps: network.paths(limited(&maps, self.limit).iter().copied()),
                notes: network.paths(limited(members, self.limit).iter().copied()),
            }
        };
        let component = |(number, members): (usize, &Vec<Node>)| GraphComponent {
            id: number + 1,
            size: members.len(),
            links: members.iter().map(|&node| links.targets(node).len()).sum(),
            total_communities: within[number].len(),
            communities: limited(&within[number], self.limit).iter().map(community).collect(),
        };
        let (linked, lone) =
            components.groups.split_at(components.groups.partition_point(|group| group.len() > 1));
        let isolated = lone.concat();
        let apart =
            components.groups.iter().skip(1).flatten().find(|&&node| network.notes[node].has_notes_role());
        let next_step = match apart {
            Some(&node) => Some(network.advise_linking("join what lies apart to the rest", node)),
            None => {
                (!linked.is_empty()).then(|| "see what holds these together: vaultmd graph bridges".into())
            }
        };
        Ok(GraphClustersReport {
            total: linked.len(),
            components: limited(linked, self.limit).iter().enumerate().map(component).collect(),
            total_isolated: isolated.len(),
            isolated: network.describe_all(limited(&isolated, self.limit)),
            next_step,
        })
    }
}
