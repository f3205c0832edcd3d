//! The `graph_render` operation. Nodes are named by number, so a note's text stands only in escaped labels.

use std::fmt::{self, Write};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::export::{Extract, GraphExport, GraphNode};
use super::network::Network;
use crate::{Operation, Result, Vault};

/// Write the link graph as DOT, GraphML or Mermaid.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GraphRender {
    /// The language to write.
    pub format: GraphFormat,
    /// Keep only the notes near this one.
    pub around: Option<String>,
    /// How many links away is near, in either direction; 1 unless given.
    pub depth: Option<usize>,
}

/// A language for graphs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GraphFormat {
    /// For Graphviz.
    #[default]
    Dot,
    /// For Gephi, yEd, Cytoscape and NetworkX.
    Graphml,
    /// A flowchart, for Obsidian and GitHub.
    Mermaid,
}

/// The link graph in another language.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GraphText {
    /// The whole document.
    pub text: String,
}

impl Operation for GraphRender {
    const NAME: &'static str = "graph_render";
    type Output = GraphText;

    fn run(&self, vault: &Vault) -> Result<GraphText> {
        let network = Network::new(vault);
        let graph = GraphExport { around: self.around.clone(), depth: self.depth }.extract(&network)?;
        let write = match self.format {
            GraphFormat::Dot => dot,
            GraphFormat::Graphml => graphml,
            GraphFormat::Mermaid => mermaid,
        };
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = write(&mut text, &network, &graph);
        Ok(GraphText { text })
    }
}

/// `text` with what `escape` gives in place of each character, and without what could end a line, steer a
/// terminal or make XML invalid.
fn escaped(text: &str, escape: impl Fn(char) -> Option<String>) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        let is_barred = c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{FFFE}' | '\u{FFFF}');
        match escape(c) {
            _ if is_barred => safe.push(if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER }),
            Some(other) => safe.push_str(&other),
            None => safe.push(c),
        }
    }
    safe
}

fn dot(out: &mut String, network: &Network<'_>, graph: &Extract) -> fmt::Result {
    let quoted = |text: &str| {
        escaped(text, |c| match c {
            '"' | '\\' => Some(format!("\\{c}")),
            // Graphviz reads entities even in a quoted string.
            '&' => Some("&amp;".into()),
            _ => None,
        })
    };
    out.push_str("digraph vault {\n  node [shape=box, style=rounded];\n");
    for (node, GraphNode { path, bridge, .. }) in &graph.nodes {
        let (label, mark) =
            (quoted(&network.describe(*node).title), if *bridge { ", penwidth=3" } else { "" });
        writeln!(out, "  n{node} [label=\"{label}\", tooltip=\"{}\"{mark}];", quoted(path))?;
    }
    graph.edges.iter().try_for_each(|(source, target)| writeln!(out, "  n{source} -> n{target};"))?;
    writeln!(out, "}}")
}

fn graphml(out: &mut String, network: &Network<'_>, graph: &Extract) -> fmt::Result {
    const KEYS: [(&str, &str); 7] = [
        ("path", "string"),
        ("label", "string"),
        ("in_degree", "int"),
        ("out_degree", "int"),
        ("pagerank", "double"),
        ("component", "int"),
        ("bridge", "boolean"),
    ];
    let as_text = |text: &str| escaped(text, |c| "<>&".contains(c).then(|| format!("&#{};", u32::from(c))));
    out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.push_str("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    for (key, kind) in KEYS {
        writeln!(out, r#"  <key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>"#)?;
    }
    out.push_str("  <graph id=\"vault\" edgedefault=\"directed\">\n");
    for (node, GraphNode { path, in_degree, out_degree, pagerank, component, bridge }) in &graph.nodes {
        let (path, label) = (as_text(path), as_text(&network.describe(*node).title));
        let values: [&dyn fmt::Display; 7] =
            [&path, &label, in_degree, out_degree, pagerank, component, bridge];
        writeln!(out, r#"    <node id="n{node}">"#)?;
        for ((key, _), value) in KEYS.iter().zip(values) {
            writeln!(out, r#"      <data key="{key}">{value}</data>"#)?;
        }
        out.push_str("    </node>\n");
    }
    for (source, target) in &graph.edges {
        writeln!(out, r#"    <edge source="n{source}" target="n{target}"/>"#)?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn mermaid(out: &mut String, network: &Network<'_>, graph: &Extract) -> fmt::Result {
    let is_syntax = |c: char| c.is_ascii_punctuation() && !"-,.?'".contains(c);
    // Mermaid writes an entity as `ﬂ°…¶ß` while it works, and takes those marks for one wherever it finds them.
    let entity = |c: char| (is_syntax(c) || "ﬂ¶".contains(c)).then(|| format!("#{};", u32::from(c)));
    out.push_str("flowchart LR\n");
    for (node, _) in &graph.nodes {
        // `direction TB` is a statement anywhere on a line, even between quotes.
        let label = escaped(&network.describe(*node).title, entity).replace("direction", "directio#110;");
        writeln!(out, "  n{node}[\"{label}\"]")?;
    }
    graph.edges.iter().try_for_each(|(source, target)| writeln!(out, "  n{source} --> n{target}"))
}
