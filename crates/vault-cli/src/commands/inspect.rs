//! `vaultmd read`, `vaultmd show` and `vaultmd links`.

use std::io::IsTerminal;

use vault_core::ops::{self, LinkInfo, LinksReport, NoteInfo, ReadReport};
use vault_core::{LinkStatus, Result};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::answer;
use crate::output::{ERROR, FAINT, HEADING, PLAIN, Page, STRONG, clean, count, print_raw};
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// List internal links, and what each reaches
    Links(ops::Links),
    /// Print notes as they are written: whole, or one section, block or range of lines
    Read(ops::Read),
    /// Describe one note
    Show(ops::Show),
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Links(mut request) => {
                let vault = session.open(&mut request.paths)?;
                session.print_large(&answer(&vault, &request)?, write_links)
            }
            Self::Read(mut request) => {
                let mut notes = [&[request.note], &request.also[..]].concat();
                let vault = session.open_for_notes(&mut notes)?;
                (request.note, request.also) = (notes.remove(0), notes);
                let report = answer(&vault, &request)?;
                if session.json { session.print(&report, |_, _| {}) } else { print_texts(&report) }
            }
            Self::Show(mut request) => {
                session.read(&session.open([&mut request.note])?, &request, write_note)
            }
        }
    }
}

fn print_texts(report: &ReadReport) -> Result<Exit> {
    let mut whole = String::new();
    for note in std::iter::once(&report.note).chain(&report.also) {
        if !report.also.is_empty() {
            whole += &format!("{}==> {} <==\n", if whole.is_empty() { "" } else { "\n" }, clean(&note.path));
        }
        whole += &note.text;
        whole.extend((!note.text.is_empty() && !note.text.ends_with(['\n', '\r'])).then_some('\n'));
    }
    // A program gets the text as it is, so that it can hand a part of it to `replace`.
    if std::io::stdout().is_terminal() {
        whole = whole
            .lines()
            .map(|line| line.split('\t').map(clean).collect::<Vec<_>>().join("\t") + "\n")
            .collect();
    }
    print_raw(&whole).map(|()| Exit::Fine)
}

fn write_links(page: &mut Page, report: &LinksReport) {
    for link in &report.links {
        write_link(page.text(format!("{}:{}:{}: ", link.source, link.line, link.column)), link);
    }
    let broken = report.links.iter().filter(|link| link.status != LinkStatus::Ok).count();
    page.styled(FAINT, format!("{}, {broken} broken", count(report.links.len(), "link"))).end_line();
}

fn write_link(page: &mut Page, link: &LinkInfo) {
    page.text(&link.target);
    if let Some(path) = &link.resolved {
        page.styled(FAINT, format!(" -> {path}"));
    }
    let fault = match link.status {
        LinkStatus::Ok => "",
        LinkStatus::MissingHeading => " (no such heading)",
        LinkStatus::MissingBlock => " (no such block)",
        _ => " (not in the vault)",
    };
    page.styled(ERROR, fault).end_line();
}

fn write_note(page: &mut Page, note: &NoteInfo) {
    fn section<'p>(page: &'p mut Page, title: &str, length: usize) -> &'p mut Page {
        if length > 0 { page.end_line().styled(HEADING, title).end_line() } else { page }
    }
    page.styled(STRONG, &note.title).end_line().styled(FAINT, &note.path).end_line();
    let property = |(key, value): (&String, &serde_json::Value)| {
        vec![(STRONG, key.clone()), (PLAIN, value.as_str().map_or_else(|| value.to_string(), Into::into))]
    };
    section(page, "Properties", note.properties.len())
        .table("  ", &note.properties.iter().map(property).collect::<Vec<_>>());
    if !note.tags.is_empty() {
        section(page, "Tags", 1).line(format!("  #{}", note.tags.join(" #")));
    }
    section(page, "Headings", note.headings.len());
    for heading in &note.headings {
        page.styled(FAINT, format!("{:>5}", heading.line)).line(format!(
            "{}{}",
            "  ".repeat(heading.level.into()),
            heading.text
        ));
    }
    section(page, "Links", note.links.len());
    for link in &note.links {
        write_link(page.styled(FAINT, format!("{:>5}  ", link.line)), link);
    }
    section(page, "Backlinks", 1);
    for source in &note.backlinks {
        page.line(format!("  {source}"));
    }
    if note.backlinks.is_empty() {
        page.styled(FAINT, "  none").end_line();
    }
}
