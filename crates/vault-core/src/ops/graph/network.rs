//! The graph that every analysis reads: the notes that are not excluded, and the links between them.

use std::cmp::Reverse;
use std::sync::OnceLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::phrase::shell_word;
use crate::base::text::{has_placeholder, phrase};
use crate::graph::measure::{Node, Topology};
use crate::{ErrorKind, Note, Result, Vault};

/// A note, as the graph operations name it. Secrets are redacted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphNote {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Its description, cut to 300 characters.
    pub description: Option<String>,
}

/// A result may name one note many times, so what it repeats is kept short.
const LONGEST_TEXT: usize = 300;

/// Nodes are numbered in order of path, so sorting nodes sorts their notes.
pub(crate) struct Network<'v> {
    pub(crate) vault: &'v Vault,
    pub(crate) notes: Vec<Note<'v>>,
    pub(crate) links: Topology,
    /// For each visible file, its node.
    nodes: Vec<Option<Node>>,
    described: Vec<OnceLock<GraphNote>>,
}

impl<'v> Network<'v> {
    pub(crate) fn new(vault: &'v Vault) -> Self {
        let notes: Vec<_> = vault.notes().collect();
        let mut nodes = vec![None; vault.visible_files().len()];
        for (node, note) in notes.iter().enumerate() {
            nodes[note.id().number()] = Some(node);
        }
        let edges = vault.link_graph().raw_edges().iter().rev();
        let edges = edges.filter_map(|edge| nodes[edge.source().index()].zip(nodes[edge.target().index()]));
        let links = Topology::new(notes.len(), edges.collect());
        Self { vault, links, nodes, described: vec![OnceLock::new(); notes.len()], notes }
    }

    pub(crate) fn node_of(&self, file: Note<'_>) -> Option<Node> {
        self.nodes[file.id().number()]
    }

    /// The node of the note that a user means.
    pub(super) fn find(&self, name: &str) -> Result<Node> {
        let note = self.vault.note(name)?;
        self.node_of(note).ok_or_else(|| {
            ErrorKind::InvalidArgument.because(format!(
                "`{}` is excluded, so it is not in the graph; see `exclude`, .gitignore and Obsidian's excluded files",
                note.path()
            ))
        })
    }

    pub(crate) fn path(&self, node: Node) -> String {
        self.notes[node].path().to_owned()
    }

    pub(super) fn paths(&self, nodes: impl IntoIterator<Item = Node>) -> Vec<String> {
        nodes.into_iter().map(|node| self.path(node)).collect()
    }

    pub(crate) fn describe(&self, node: Node) -> GraphNote {
        let note = self.notes[node];
        let described = self.described[node].get_or_init(|| {
            let redacted = note.redacted();
            let short = |text: String| phrase::shorten(&redacted.redact(&text), LONGEST_TEXT);
            let title = Some(note.title()).filter(|title| title != note.name() && !has_placeholder(title));
            GraphNote {
                path: self.path(node),
                title: title.map_or_else(|| note.name().to_owned(), short),
                description: note.description().filter(|text| !has_placeholder(text)).map(short),
            }
        });
        described.clone()
    }

    pub(super) fn describe_all(&self, nodes: &[Node]) -> Vec<GraphNote> {
        parallel::map(nodes, |&node| self.describe(node))
    }

    /// `nodes`, those with most neighbours first.
    pub(crate) fn by_degree(&self, nodes: &[Node]) -> Vec<Node> {
        let mut nodes = nodes.to_vec();
        nodes.order_by_key(|&node| Reverse(self.links.neighbours(node).len()));
        nodes
    }

    /// The topic maps, each with its members.
    pub(super) fn maps(&self) -> Vec<(Node, Vec<Node>)> {
        let maps = self
            .links
            .nodes()
            .filter(|&node| self.notes[node].has_notes_role() && self.notes[node].acts_as_map());
        maps.map(|map| (map, self.members(map))).collect()
    }

    pub(super) fn members(&self, map: Node) -> Vec<Node> {
        let members = self.notes[map].members().into_iter().filter_map(|note| self.node_of(note));
        members.filter(|&member| member != map).collect()
    }

    /// A next step: what to do, and the command that does it to a note.
    pub(super) fn advise(&self, what: &str, command: &str, node: Node) -> String {
        format!("{what}: vaultmd {command} {}", shell_word(self.notes[node].path()))
    }

    /// A next step that is to find a note more links.
    pub(super) fn advise_linking(&self, what: &str, node: Node) -> String {
        let for_agent = self.vault.config().vocabulary.commands.get("reflect");
        let what = for_agent.map_or_else(|| what.to_owned(), |command| format!("{what}, with {command} or"));
        self.advise(&what, "suggest", node)
    }
}

/// As many of `items` as a request asks for.
pub(super) fn limited<T>(items: &[T], limit: Option<usize>) -> &[T] {
    limit.and_then(|limit| items.get(..limit)).unwrap_or(items)
}
