//! `vaultmd show` and `vaultmd links`.

use vault_core::ops::{self, LinkInfo, NoteInfo};
use vault_core::{LinkStatus, Result};

use crate::Exit;
use crate::output::{ERROR, FAINT, HEADING, PLAIN, Page, STRONG, count};
use crate::session::Session;

pub(super) fn links(session: &Session, mut request: ops::Links) -> Result<Exit> {
    let vault = session.open(&mut request.paths)?;
    session.print(&session.run(&vault, &request)?, |page, report| {
        for link in &report.links {
            write_link(page.text(format!("{}:{}:{}: ", link.source, link.line, link.column)), link);
        }
        let broken = report.links.iter().filter(|link| link.status != LinkStatus::Ok).count();
        page.styled(FAINT, format!("{}, {broken} broken", count(report.links.len(), "link"))).end_line();
    })?;
    Ok(Exit::Fine)
}

pub(super) fn note(session: &Session, mut request: ops::Show) -> Result<Exit> {
    let vault = session.open([&mut request.note])?;
    session.print(&session.run(&vault, &request)?, write_note)?;
    Ok(Exit::Fine)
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
