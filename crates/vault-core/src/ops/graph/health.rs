//! The `graph_health` operation.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network, limited};
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::phrase;
use crate::config::Role;
use crate::graph::GraphMapVerdict;
use crate::graph::measure::Node;
use crate::vault::Target;
use crate::{Note, Operation, Result, Vault};

/// With a smaller share of the knowledge notes in one component, a graph is fragmented.
const WHOLE: f64 = 0.8;
/// With fewer notes, the measures say little.
const FEW_NOTES: usize = 10;
/// The density's bands hold up to about this many notes. Beyond, even a well-linked vault is sparse.
const MANY_NOTES: usize = 1000;

/// Measure the graph: density, components, coverage by topic maps, map sizes, orphans and dangling links.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphHealth {
    /// The most entries in each list.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The state of the graph.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphHealthReport {
    /// The overall grade.
    pub verdict: GraphVerdict,
    /// How many notes there are, maps included.
    pub notes: usize,
    /// How many distinct links join them.
    pub links: usize,
    /// The links as a share of all that there could be: links ÷ (notes × (notes − 1)).
    pub density: f64,
    /// What that density means, in a few words.
    pub density_reading: String,
    /// How many connected components there are, lone notes included.
    pub components: usize,
    /// How many notes the largest has.
    pub largest_component: usize,
    /// The share of the ordinary knowledge notes that a topic map links to; null without maps or such notes.
    pub coverage: Option<f64>,
    /// The vault's word for a note.
    pub note_word: String,
    /// The vault's word for a topic map.
    pub map_word: String,
    /// How many topic maps there are, whatever the limit.
    pub total_maps: usize,
    /// The maps: those of a wrong size first, and then the largest.
    pub maps: Vec<GraphMapSize>,
    /// How many notes nothing links to, whatever the limit.
    pub total_orphans: usize,
    /// Those notes, sorted by path.
    pub orphans: Vec<GraphNote>,
    /// How many missing notes and files are linked to, whatever the limit.
    pub total_dangling: usize,
    /// Those, the most wanted first.
    pub dangling: Vec<GraphDangling>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// A graph's grade.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GraphVerdict {
    /// Nothing to mend.
    Healthy,
    /// There are orphans, dangling links, or maps that are too small or too large.
    NeedsAttention,
    /// There are ten knowledge notes or more, and no component holds four fifths of them.
    Fragmented,
}

/// A topic map's size.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphMapSize {
    /// The note.
    #[serde(flatten)]
    pub note: GraphNote,
    /// How many notes it lists, or is linked or named by.
    pub members: usize,
    /// Whether that is too few or too many.
    pub verdict: GraphMapVerdict,
}

/// Something that notes link to, but that is not in the vault.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphDangling {
    /// The name, as first written.
    pub target: String,
    /// The paths of the notes that link to it.
    pub sources: Vec<String>,
}

impl Operation for GraphHealth {
    const NAME: &'static str = "graph_health";
    type Output = GraphHealthReport;

    fn run(&self, vault: &Vault) -> Result<GraphHealthReport> {
        let network = Network::new(vault);
        let (links, words) = (&network.links, &vault.config().vocabulary);
        let components = links.components().groups;
        let knowledge =
            |group: &Vec<Node>| group.iter().filter(|&&node| network.notes[node].has_notes_role()).count();
        let (most, all) =
            components.iter().map(knowledge).fold((0, 0), |(most, all), size| (size.max(most), all + size));

        let orphans: Vec<_> = links.nodes().filter(|&node| network.notes[node].is_orphan()).collect();
        let (dangling, maps) = (dangling(&network), map_sizes(&network));
        let repair = match orphans.first() {
            _ if !dangling.is_empty() => {
                Some("mend the dangling links: vaultmd check --select broken-link".to_owned())
            }
            Some(&orphan) => Some(network.advise_linking("link to the orphans", orphan)),
            None => maps.iter().any(is_ill_sized).then(|| {
                let maps = phrase::plural(&words.map);
                format!("merge small {maps}, and split large ones by community: vaultmd graph clusters")
            }),
        };
        let verdict = match repair {
            _ if all >= FEW_NOTES && (most as f64) < WHOLE * all as f64 => GraphVerdict::Fragmented,
            Some(_) => GraphVerdict::NeedsAttention,
            None => GraphVerdict::Healthy,
        };
        let look_further = match verdict {
            GraphVerdict::Fragmented => "see what lies apart: vaultmd graph clusters",
            _ if links.edge_count() == 0 => "write notes, and link them with [[double brackets]]",
            _ => "look for links worth adding: vaultmd graph triangles",
        };
        let density =
            links.edge_count() as f64 / (links.size() as f64 * (links.size() as f64 - 1.0)).max(1.0);
        Ok(GraphHealthReport {
            verdict,
            notes: links.size(),
            links: links.edge_count(),
            density,
            density_reading: density_reading(density, links.size()).to_owned(),
            components: components.len(),
            largest_component: components.first().map_or(0, Vec::len),
            coverage: coverage(&network).filter(|_| !maps.is_empty()),
            note_word: words.note.clone(),
            map_word: words.map.clone(),
            total_maps: maps.len(),
            maps: limited(&maps, self.limit).to_vec(),
            total_orphans: orphans.len(),
            orphans: network.describe_all(limited(&orphans, self.limit)),
            total_dangling: dangling.len(),
            dangling: limited(&dangling, self.limit).to_vec(),
            next_step: repair.or_else(|| Some(look_further.to_owned())),
        })
    }
}

fn density_reading(density: f64, notes: usize) -> &'static str {
    match density {
        _ if notes < FEW_NOTES => "too few notes to judge; take it as a baseline",
        ..0.02 if notes > MANY_NOTES => "low, as in any vault this large",
        ..0.02 => "sparse; 0.02 to 0.06 is healthy",
        ..=0.06 => "healthy, within 0.02 to 0.06",
        ..=0.15 => "dense, above 0.06; watch for needless links",
        _ => "very dense, above 0.15; check that the links mean something",
    }
}

fn coverage(network: &Network<'_>) -> Option<f64> {
    let is_listed = |note: &Note<'_>| {
        (note.has_notes_role() && note.is_claim()).then(|| note.backlinks().any(Note::acts_as_map))
    };
    let listed: Vec<_> = network.notes.iter().filter_map(is_listed).collect();
    (!listed.is_empty())
        .then(|| listed.iter().filter(|is_listed| **is_listed).count() as f64 / listed.len() as f64)
}

fn is_ill_sized(map: &GraphMapSize) -> bool {
    matches!(map.verdict, GraphMapVerdict::Small | GraphMapVerdict::Oversized)
}

fn map_sizes(network: &Network<'_>) -> Vec<GraphMapSize> {
    let measure = |(map, members): (Node, Vec<Node>)| GraphMapSize {
        note: network.describe(map),
        members: members.len(),
        verdict: network.notes[map].map_verdict(members.len()),
    };
    let mut maps: Vec<_> = network.maps().into_iter().map(measure).collect();
    maps.order_by_key(|map| Reverse((is_ill_sized(map), map.members)));
    maps
}

fn dangling(network: &Network<'_>) -> Vec<GraphDangling> {
    let missing = parallel::map(&network.notes, |note| {
        let redacted = note.redacted();
        let links = note
            .resolved_links()
            .filter(|found| *found.target == Target::Missing && note.role() != Role::Templates);
        links.map(|found| redacted.redact(&found.link.path)).collect::<Vec<_>>()
    });
    let mut by_name = Keyed::new();
    for (note, targets) in network.notes.iter().zip(missing) {
        for target in targets {
            let name = fold(&target).to_string();
            let GraphDangling { sources, .. } =
                by_name.at_or(name, || GraphDangling { target, sources: Vec::new() });
            if sources.last().is_none_or(|last| last != note.path()) {
                sources.push(note.path().to_owned());
            }
        }
    }
    let mut dangling = by_name.into_values();
    dangling.order_by_key(|entry| Reverse(entry.sources.len()));
    dangling
}
