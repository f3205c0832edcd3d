//! Commands that find notes.

mod contradictions;
mod query;
mod search;
mod suggest;

use vault_core::ops::{self, NoteFilter, RankingMethod};
use vault_core::{Result, Vault};

use super::flags::Listed;
use crate::Exit;
use crate::output::{FAINT, Page, STRONG, WARNING, count};
use crate::session::Session;

/// Lines below a ranked result line up with its path.
const UNDER: &str = "       ";

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Find notes by their words, and with --model their meaning, best first
    Search(search::SearchArgs),
    /// List or count notes by their properties, tags, folder and links
    Query(query::Args),
    /// Find the notes that already say something like a text (`-` reads standard input)
    Similar(Listed<ops::Similar>),
    /// Rank the links that a note is missing, or the notes that most need links
    Suggest(suggest::Args),
    /// Find where a note's name or alias is written without a link
    Mentions(Listed<ops::Mentions>),
    /// Find pairs of notes that may contradict each other, or record that two do
    Contradictions(contradictions::Args),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Search(args) => search::search(session, args),
            Self::Query(args) => query::run(session, args),
            Self::Similar(args) => search::similar(session, args),
            Self::Suggest(args) => suggest::run(session, args),
            Self::Mentions(args) => suggest::mentions(session, args),
            Self::Contradictions(args) => contradictions::run(session, args),
        }?;
        Ok(Exit::Fine)
    }
}

/// Opens the vault. Only `note` says where it is: a filter's folder must not become the root.
fn open(session: &Session, note: Option<&mut String>, filter: &mut NoteFilter) -> Result<Vault> {
    let vault = session.open(note)?;
    for name in filter.folders.iter_mut().chain(&mut filter.links_to).chain(&mut filter.linked_from) {
        *name = session.locate(&vault, name)?;
    }
    Ok(vault)
}

/// A ranked result's first line.
fn write_ranked(page: &mut Page, score: f64, path: &str, title: &str) {
    page.styled(FAINT, format!("{score:>5.2}  ")).styled(STRONG, path);
    if !path.contains(title) {
        page.text("  ").text(title);
    }
    page.end_line();
}

/// `method` is that of a ranking that can use a model.
fn write_total(page: &mut Page, shown: usize, total: usize, noun: &str, method: Option<RankingMethod>) {
    let by = method.map(|method| format!(", {}", by(method))).unwrap_or_default();
    let line = if shown < total {
        format!("{shown} of {}{by}; see --limit", count(total, noun))
    } else {
        count(total, noun) + &by
    };
    page.styled(FAINT, line).end_line();
}

pub(super) fn by(method: RankingMethod) -> &'static str {
    if method == RankingMethod::Hybrid { "by keywords and meaning" } else { "by keywords" }
}

/// On standard error, so that they stay out of a pipe. JSON carries its own.
fn warn(session: &Session, notices: &[String]) {
    let mut page = Page::new();
    for notice in notices.iter().filter(|_| !session.json) {
        page.styled(WARNING, "note: ").line(notice);
    }
    page.eprint();
}
