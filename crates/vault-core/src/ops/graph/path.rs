//! The `graph_path` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::network::{GraphNote, Network};
use crate::graph::measure::Way;
use crate::{Operation, Result, Vault};

/// Find a shortest chain of links from one note to another. If none leads there, links also count backwards.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct GraphPath {
    /// Where to start: a path, a name or a `[[link]]`.
    pub from: String,
    /// Where to end.
    pub to: String,
    /// Always let links count backwards, which may give a shorter chain.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long))]
    pub any_direction: bool,
}

/// A chain of links.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphPathReport {
    /// How many links it has; null if the two notes are not connected.
    pub length: Option<usize>,
    /// Whether there is a chain, and it follows every link forwards.
    pub directed: bool,
    /// Its notes, with both ends; none if the two are not connected.
    pub notes: Vec<GraphPathNote>,
    /// What to do next, if anything.
    pub next_step: Option<String>,
}

/// A note on a path.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphPathNote {
    /// The note.
    #[serde(flatten)]
    pub note: GraphNote,
    /// Whether it is reached against a link: it links to the note before, which does not link to it.
    pub backwards: bool,
}

impl Operation for GraphPath {
    const NAME: &'static str = "graph_path";
    type Output = GraphPathReport;

    fn run(&self, vault: &Vault) -> Result<GraphPathReport> {
        let network = Network::new(vault);
        let (links, from, to) = (&network.links, network.find(&self.from)?, network.find(&self.to)?);
        let mut ways = [Way::Forward, Way::Either].into_iter().skip(self.any_direction.into());
        let path = ways.find_map(|way| links.shortest_path(from, to, way)).unwrap_or_default();
        let is_backwards =
            path.windows(2).map(|step| links.targets(step[0]).binary_search(&step[1]).is_err());
        let steps = network.describe_all(&path).into_iter().zip([false].into_iter().chain(is_backwards));
        let notes: Vec<_> = steps.map(|(note, backwards)| GraphPathNote { note, backwards }).collect();
        let directed = !notes.is_empty() && notes.iter().all(|note| !note.backwards);
        let advice = "if the two are related, link them directly; for other candidates";
        Ok(GraphPathReport {
            length: path.len().checked_sub(1),
            directed,
            notes,
            next_step: (!directed || path.len() > 2).then(|| network.advise(advice, "suggest", from)),
        })
    }
}
