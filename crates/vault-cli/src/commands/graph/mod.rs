//! Commands that analyse the links between notes.

mod export;
mod health;
mod listing;
mod pairs;
mod rankings;
mod routes;
mod structure;

use vault_core::{Operation, Result, Vault, ops};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::answer;
use crate::flags::Listed;
use crate::output::Page;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Analyse the links between notes, or export them
    #[command(subcommand)]
    Graph(Analysis),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Analysis {
    /// Measure density, components, coverage by topic maps and map sizes
    Health(Listed<ops::GraphHealth>),
    /// Rank notes by PageRank, by links in, by links out, and by both
    #[command(alias = "rank")]
    Hubs(Listed<ops::GraphHubs>),
    /// Find the notes without which the graph would fall apart
    Bridges(Listed<ops::GraphBridges>),
    /// Rank notes by how many shortest paths pass through them
    Betweenness(Listed<ops::GraphBetweenness>),
    /// Find the connected components, and the communities within them
    Clusters(Listed<ops::GraphClusters>),
    /// Rank notes by how closed their circle of links is
    Gaps(Listed<ops::GraphGaps>),
    /// Find unlinked pairs of notes that a third links to
    Triangles(Listed<ops::GraphTriangles>),
    /// Find unlinked pairs of notes in one topic map
    Siblings(Listed<ops::GraphSiblings>),
    /// Show where a note's links lead
    Forward(Listed<ops::GraphForward>),
    /// Show which notes lead to a note
    Backward(Listed<ops::GraphBackward>),
    /// Find a shortest chain of links from one note to another
    Path(ops::GraphPath),
    /// Print the graph as JSON, DOT, GraphML or Mermaid
    Export(export::Args),
}

/// The parts of a request that the command line fills in: the note that it names, if any, and its limit.
type Parts<'r> = (Option<&'r mut String>, &'r mut Option<usize>);

/// The vault that a request is about, and the request as the core takes it.
fn open<R: clap::Args>(
    session: &Session,
    listed: Listed<R>,
    parts: fn(&mut R) -> Parts<'_>,
) -> Result<(Vault, R)> {
    let mut request = listed.limited(session, |request| parts(request).1);
    Ok((session.open(parts(&mut request).0)?, request))
}

fn list<R: clap::Args + Operation + 'static>(
    session: &Session,
    listed: Listed<R>,
    parts: fn(&mut R) -> Parts<'_>,
    text: fn(&mut Page, &R::Output),
) -> Result<Exit> {
    let (vault, request) = open(session, listed, parts)?;
    session.read(&vault, &request, text)
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        use Analysis::*;
        let Self::Graph(analysis) = self;
        match analysis {
            Health(args) => list(session, args, |r| (None, &mut r.limit), health::write),
            Hubs(args) => list(session, args, |r| (None, &mut r.limit), rankings::hubs),
            Bridges(args) => list(session, args, |r| (None, &mut r.limit), structure::bridges),
            Betweenness(args) => list(session, args, |r| (None, &mut r.limit), rankings::betweenness),
            Clusters(args) => list(session, args, |r| (None, &mut r.limit), structure::clusters),
            Gaps(args) => list(session, args, |r| (None, &mut r.limit), rankings::gaps),
            Triangles(args) => {
                let (vault, request) = open(session, args, |r| (None, &mut r.limit))?;
                session.print_large(&answer(&vault, &request)?, pairs::triangles)
            }
            Siblings(args) => {
                let (vault, request) = open(session, args, |r| (Some(&mut r.map), &mut r.limit))?;
                session.print_large(&answer(&vault, &request)?, pairs::siblings)
            }
            Forward(args) => list(session, args, |r| (Some(&mut r.note), &mut r.limit), routes::forward),
            Backward(args) => list(session, args, |r| (Some(&mut r.note), &mut r.limit), routes::backward),
            Path(mut request) => {
                session.read(&session.open([&mut request.from, &mut request.to])?, &request, routes::path)
            }
            Export(args) => export::run(session, args),
        }
    }
}
