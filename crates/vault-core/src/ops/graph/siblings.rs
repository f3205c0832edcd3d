//! The `graph_siblings` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network, limited};
use super::triangles::{PARTNERS, advise_on};
use crate::base::keyed::Keyed;
use crate::base::parallel;
use crate::base::text::slice;
use crate::base::text::words::{Term, Tokenizer};
use crate::graph::measure::{Groups, LARGEST_GROUP, Node, Pair, common};
use crate::{Operation, Result, Vault};

/// Find the notes of one topic map that do not link to each other.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphSiblings {
    /// The map: a path, a name or a `[[link]]`.
    pub map: String,
    /// The most pairs to list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The unlinked pairs among a map's notes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphSiblingsReport {
    /// The map.
    pub map: GraphNote,
    /// How many notes it lists, or is linked or named by.
    pub members: usize,
    /// How many pairs of them have no link.
    pub unlinked: u64,
    /// How many of those are ranked, whatever the limit. With up to 50 members that is all of them; with more,
    /// the pairs that share something and are among the ten best of either note.
    pub total: usize,
    /// Those pairs, the best first.
    pub pairs: Vec<GraphSiblingPair>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// Two notes of a map with no link between them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphSiblingPair {
    /// The two, sorted by path.
    pub notes: [GraphNote; 2],
    /// The paths of the notes, other than maps, that both are linked with.
    pub shared_neighbours: Vec<String>,
    /// The words that their titles and descriptions share.
    pub shared_words: Vec<String>,
    /// Each thing shared adds 1 ÷ the number of notes that have it.
    pub score: f64,
}

impl Operation for GraphSiblings {
    const NAME: &'static str = "graph_siblings";
    type Output = GraphSiblingsReport;

    fn run(&self, vault: &Vault) -> Result<GraphSiblingsReport> {
        let network = Network::new(vault);
        let (links, map) = (&network.links, network.find(&self.map)?);
        let members = network.members(map);
        let mut is_member = vec![false; links.size()];
        members.iter().for_each(|&member| is_member[member] = true);

        // Group `n` is the neighbours of node `n`, and the words' groups follow.
        let circle = |node: Node| {
            let says_something = node != map && !network.notes[node].acts_as_map();
            if says_something { links.neighbours(node).to_vec() } else { Vec::new() }
        };
        let (words, users): (Vec<_>, Vec<_>) = words(&network, &members).into_iter().unzip();
        let groups = Groups::new(links.size(), links.nodes().map(circle).chain(users).collect());
        let is_small = members.len() <= LARGEST_GROUP;
        let is_open = |one: Node, other: Node| is_member[one] && is_member[other] && !links.joins(one, other);
        let (mut pairs, _) = groups.best_pairs(if is_small { LARGEST_GROUP } else { PARTNERS }, is_open);
        if is_small {
            let all = members.iter().flat_map(|&one| members.iter().map(move |&other| [one, other]));
            let open = all.filter(|&[one, other]| one < other && is_open(one, other));
            let unrelated = open.filter(|&nodes| groups.shared(nodes).next().is_none());
            pairs.extend(unrelated.map(|nodes| Pair { nodes, score: 0.0 }));
        }

        let describe = |pair: &Pair| {
            let (neighbours, used): (Vec<_>, _) =
                groups.shared(pair.nodes).partition(|&group| group < links.size());
            GraphSiblingPair {
                notes: pair.nodes.map(|node| network.describe(node)),
                shared_neighbours: network.paths(neighbours),
                shared_words: used.iter().map(|group| words[group - links.size()].clone()).collect(),
                score: pair.score,
            }
        };
        let link_ends: usize =
            members.iter().map(|&node| common(&members, links.neighbours(node)).count()).sum();
        let size = members.len() as u64;
        Ok(GraphSiblingsReport {
            map: network.describe(map),
            members: members.len(),
            unlinked: (size * size.saturating_sub(1) - link_ends as u64) / 2,
            total: pairs.len(),
            pairs: parallel::map(limited(&pairs, self.limit), describe),
            next_step: advise_on(&network, &pairs),
        })
    }
}

/// Each word of the members' titles and descriptions, in the first form met, with the members that use it.
fn words(network: &Network<'_>, members: &[Node]) -> Vec<(String, Vec<Node>)> {
    let used = parallel::map_with(members, Tokenizer::default, |tokenizer, &member| {
        let GraphNote { title, description, .. } = network.describe(member);
        let text = format!("{title} {}", description.unwrap_or_default());
        let telling = tokenizer.tokens(&text).into_iter().filter(|token| token.term.is_telling());
        telling.map(|token| (token.term, slice(&text, &token.span).to_lowercase())).collect::<Vec<_>>()
    });
    let mut by_stem = Keyed::<Term, (String, Vec<Node>)>::new();
    for (&member, words) in members.iter().zip(used) {
        for (stem, word) in words {
            let (_, users) = by_stem.at_or(stem, || (word, Vec::new()));
            users.extend((users.last() != Some(&member)).then_some(member));
        }
    }
    let mut words = by_stem.into_values();
    words.sort();
    words
}
