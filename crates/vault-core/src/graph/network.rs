//! The graph that every analysis reads: the notes that are not excluded, and the links between them.

use super::measure::{Node, Topology};
use crate::vault::FileId;
use crate::{Note, Vault};

/// Nodes are numbered in order of path, so sorting nodes sorts their notes.
pub(crate) struct Network<'v> {
    pub(crate) vault: &'v Vault,
    pub(crate) notes: Vec<Note<'v>>,
    pub(crate) links: Topology,
}

impl<'v> Network<'v> {
    pub(crate) fn new(vault: &'v Vault) -> Self {
        let notes: Vec<_> = vault.notes().collect();
        let mut nodes: Vec<Option<Node>> = vec![None; vault.visible_files().len()];
        for (node, note) in notes.iter().enumerate() {
            nodes[FileId::number(note.id())] = Some(node);
        }
        let edges = vault.link_graph().raw_edges().iter().rev();
        let edges = edges.filter_map(|edge| nodes[edge.source().index()].zip(nodes[edge.target().index()]));
        Self { vault, links: Topology::new(notes.len(), edges.collect()), notes }
    }

    pub(crate) fn path(&self, node: Node) -> String {
        self.notes[node].path().to_owned()
    }
}
