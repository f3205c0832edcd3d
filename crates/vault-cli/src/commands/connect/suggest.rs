//! `vaultmd suggest` and `vaultmd mentions`.

use vault_core::Result;
use vault_core::ops::{self, SuggestReport};

use crate::Exit;
use crate::dispatch::answer;
use crate::flags::{Listed, Writing};
use crate::output::ranking::{UNDER, by, write_ranked, write_total};
use crate::output::{FAINT, Page, STRONG, outcome};
use crate::session::Session;

#[derive(Debug, clap::Args)]
#[command(mut_arg("dry_run", |arg| arg.requires("apply")))]
pub(crate) struct Args {
    /// Add the links to the note: the best three that score 0.5, unless --limit, --min-score or --to says
    #[arg(long, requires = "note", conflicts_with = "all")]
    apply: bool,
    /// Link to this note, instead of the best suggestions
    #[arg(long, value_name = "NOTE", requires = "apply")]
    to: Vec<String>,
    /// Why, to be written after each link
    #[arg(long, value_name = "TEXT", requires = "apply")]
    reason: Option<String>,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    listed: Listed<ops::Suggest>,
}

pub(super) fn run(session: &Session, mut args: Args) -> Result<Exit> {
    let request = &mut args.listed.request;
    let mut vault = session.open_filtered(request.note.as_mut(), &mut request.filter)?;
    if !args.apply {
        let request = args.listed.limited(session, |request| &mut request.limit);
        return session.read(&vault, &request, write_suggestions);
    }
    let mut change = ops::AddLinks::default();
    change.note = request.note.take().unwrap_or_default();
    change.to = args.to.iter().map(|name| session.locate(&vault, name)).collect::<Result<_>>()?;
    change.reason = args.reason;
    (change.limit, change.min_score) = (request.limit, request.min_score);
    (change.preset, change.reciprocal) = (request.preset, request.reciprocal);
    change.filter = std::mem::take(&mut request.filter);
    session.write(&mut vault, &change, args.writing, |page, done| {
        outcome::write(page, done);
        for added in done.details.links.iter().filter(|_| !done.dry_run) {
            page.text("    + ").line(&added.link);
        }
        if let Some(method) = done.details.method {
            page.styled(FAINT, format!("ranked {}", by(method))).end_line();
        }
    })
}

pub(super) fn mentions(session: &Session, listed: Listed<ops::Mentions>) -> Result<Exit> {
    let mut request = listed.limited(session, |request| &mut request.limit);
    let vault = session.open_filtered(request.note.as_mut(), &mut request.filter)?;
    session.print_large(&answer(&vault, &request)?, |page, report| {
        for mention in &report.mentions {
            page.styled(STRONG, format!("{}:{}:{}", mention.source, mention.line, mention.column));
            page.line(format!(": {} -> {}", mention.text, mention.edit.text));
            page.text("  ").styled(FAINT, &mention.snippet).end_line();
        }
        write_total(page, report.mentions.len(), report.total, "unlinked mention", None);
    })
}

fn write_suggestions(page: &mut Page, report: &SuggestReport) {
    for suggestion in &report.suggestions {
        write_ranked(page, suggestion.score, &suggestion.path, &suggestion.title);
        if let Some(description) = &suggestion.description {
            page.text(UNDER).line(description);
        }
        for fact in &suggestion.evidence {
            page.text(UNDER).styled(FAINT, format!("- {fact}")).end_line();
        }
    }
    let (noun, next) = match report.note {
        Some(_) => ("suggestion", "add --apply to link the best, or --apply --to NOTE to choose"),
        None => ("note", "`vaultmd suggest NOTE` gives the links that one is missing"),
    };
    write_total(
        page,
        report.suggestions.len(),
        report.total,
        noun,
        report.note.as_ref().map(|_| report.method),
    );
    if !report.suggestions.is_empty() {
        page.styled(STRONG, "Next: ").line(next);
    }
}
