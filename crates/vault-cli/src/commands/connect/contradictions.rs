//! `vaultmd contradictions`.

use vault_core::Result;
use vault_core::ops::{self, ContradictionsReport};

use crate::Exit;
use crate::dispatch::answer;
use crate::flags::{Listed, Writing};
use crate::output::ranking::{UNDER, warn, write_total};
use crate::output::{FAINT, Page, STRONG, outcome};
use crate::session::Session;

#[derive(Debug, clap::Args)]
#[command(mut_arg("dry_run", |arg| arg.requires("confirm")))]
pub(crate) struct Args {
    /// Record in both notes that NOTE and this one contradict each other
    #[arg(long, value_name = "OTHER", requires = "note", conflicts_with_all = ["all", "limit", "min_conflict", "min_score", "min_similarity"])]
    confirm: Option<String>,
    /// What they disagree on, to be written after each link
    #[arg(long, value_name = "TEXT", requires = "confirm")]
    reason: Option<String>,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    listed: Listed<ops::Contradictions>,
}

pub(super) fn run(session: &Session, args: Args) -> Result<Exit> {
    let mut request = args.listed.limited(session, |request| &mut request.limit);
    let mut vault = session.open_filtered(request.note.as_mut(), &mut request.filter)?;
    let Some((note, other)) = request.note.clone().zip(args.confirm) else {
        let report = answer(&vault, &request)?;
        session.print(&report, write_pairs)?;
        warn(session, &report.notices);
        return Ok(Exit::Fine);
    };
    let mut change = ops::ContradictionsConfirm::default();
    (change.note, change.other, change.reason) = (note, session.locate(&vault, &other)?, args.reason);
    session.write(&mut vault, &change, args.writing, outcome::write)
}

fn write_pairs(page: &mut Page, report: &ContradictionsReport) {
    for pair in &report.pairs {
        for (side, margin) in pair.notes.iter().zip([&format!("{:>5.2}  ", pair.conflict), UNDER]) {
            let line = side.line.map(|line| format!(":{line}")).unwrap_or_default();
            page.styled(FAINT, margin).styled(STRONG, format!("{}{line}", side.path));
            if !side.path.contains(&side.title) {
                page.text("  ").text(&side.title);
            }
            page.end_line().text(UNDER).text("> ").line(&side.statement);
        }
        for fact in &pair.evidence {
            page.text(UNDER).styled(FAINT, format!("- {fact}")).end_line();
        }
    }
    write_total(page, report.pairs.len(), report.total, "pair", Some(report.method));
    if !report.pairs.is_empty() {
        page.styled(STRONG, "Next: ")
            .line("read both; if they do disagree, run `vaultmd contradictions NOTE --confirm OTHER`");
    }
}
