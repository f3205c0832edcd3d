//! `vaultmd graph export`.

use vault_core::Result;
use vault_core::ops::{self, GraphFormat};

use crate::dispatch::answer;
use crate::session::Session;
use crate::{Exit, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The language to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    request: ops::GraphExport,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// The same as --json
    #[default]
    Json,
    /// For Graphviz
    Dot,
    /// For Gephi, yEd, Cytoscape and NetworkX
    Graphml,
    /// A flowchart, for Obsidian and GitHub
    Mermaid,
}

pub(super) fn run(session: &Session, mut args: Args) -> Result<Exit> {
    let vault = session.open(&mut args.request.around)?;
    let mut render = ops::GraphRender::default();
    render.format = match if session.json { Format::Json } else { args.format } {
        Format::Json => return output::print_json(&answer(&vault, &args.request)?).map(|()| Exit::Fine),
        Format::Dot => GraphFormat::Dot,
        Format::Graphml => GraphFormat::Graphml,
        Format::Mermaid => GraphFormat::Mermaid,
    };
    (render.around, render.depth) = (args.request.around, args.request.depth);
    output::print_raw(&answer(&vault, &render)?.text)?;
    Ok(Exit::Fine)
}
