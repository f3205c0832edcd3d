//! `vaultmd context`.

use vault_core::Result;
use vault_core::ops::{self, ContextNote, ContextPacketReport, ContextPressure, ContextReport, PacketLink};

use super::work_log::write_log;
use super::write_tasks;
use crate::Exit;
use crate::output::{FAINT, HEADING, Page, STRONG, WARNING};
use crate::session::Session;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    request: ops::Context,
    /// Give a topic packet instead: excerpts, supporting and conflicting links, stale notes and next steps
    #[arg(long, value_enum, value_name = "MODE", requires = "topic")]
    packet: Option<ops::PacketMode>,
    /// The most notes in a packet [default: 12]
    #[arg(long, value_name = "N", requires = "packet")]
    limit: Option<usize>,
}

impl Arguments {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let vault = session.open([])?;
        let Some(mode) = self.packet else {
            return session.read(&vault, &self.request, write_context);
        };
        let mut request = ops::ContextPacket::default();
        (request.topic, request.budget) = (self.request.topic.unwrap_or_default(), self.request.budget);
        (request.mode, request.limit) = (mode, self.limit);
        session.read(&vault, &request, write_packet)
    }
}

/// A heading and its items, unless there are none.
fn section<T>(page: &mut Page, heading: &str, items: &[T], write: impl Fn(&mut Page, &T)) {
    if !items.is_empty() {
        page.styled(HEADING, heading).end_line();
        items.iter().for_each(|item| write(page, item));
        page.end_line();
    }
}

fn write_note(page: &mut Page, note: &ContextNote) {
    page.text("  ").styled(STRONG, &note.path);
    if !note.path.ends_with(&format!("{}.md", note.title)) {
        page.text(format!("  {}", note.title));
    }
    page.styled(FAINT, note.status.as_ref().map(|status| format!(" ({status})")).unwrap_or_default())
        .end_line();
    if let Some(description) = &note.description {
        page.text("    ").line(description);
    }
}

fn write_spent(page: &mut Page, tokens: usize, budget: usize, omitted: usize) -> &mut Page {
    page.styled(STRONG, format!("{tokens} of {budget} tokens"));
    page.text(if omitted > 0 { format!("; {omitted} left out") } else { String::new() })
}

fn write_context(page: &mut Page, report: &ContextReport) {
    for file in report.identity.iter().chain(&report.priorities) {
        page.styled(HEADING, &file.path).end_line().lines(file.text.trim_end()).end_line();
    }
    section(page, "Work log", report.session.as_slice(), |page, log| {
        write_log(page, "  ", log, &report.entries)
    });
    section(page, "Decisions", &report.decisions, write_note);
    if !report.tasks.is_empty() {
        write_tasks(page.styled(HEADING, "Tasks").end_line(), "  ", &report.tasks);
        page.end_line();
    }
    section(page, "On the topic", &report.matches, write_note);
    section(page, "Linked with those", &report.neighbours, write_note);
    section(page, "Recent", &report.recent, write_note);
    section(page, "Gaps", &report.gaps, write_note);
    let warning = match report.pressure {
        ContextPressure::Exceeded => "; what is always included exceeds the budget",
        ContextPressure::Caution => "; little is left",
        _ => "",
    };
    write_spent(page, report.total_tokens, report.budget, report.omitted).styled(WARNING, warning).end_line();
}

fn write_packet(page: &mut Page, packet: &ContextPacketReport) {
    let kinds = [
        ("Notes", &packet.notes),
        ("References", &packet.references),
        ("Decisions", &packet.decisions),
        ("Tasks", &packet.tasks),
    ];
    for (heading, items) in kinds {
        section(page, heading, items, |page, item| {
            write_note(page, &item.note);
            let origin = item.provenance.iter().map(|(key, value)| format!("{key}: {value}"));
            let excerpt = Some(item.excerpt.clone())
                .filter(|text| !text.is_empty() && Some(text) != item.note.description.as_ref());
            for line in excerpt.into_iter().chain(origin) {
                page.text("    ").styled(FAINT, line).end_line();
            }
        });
    }
    let link = |page: &mut Page, link: &PacketLink| {
        _ = page.line(format!("  {} {} {}", link.source, link.relation, link.target))
    };
    let line = |page: &mut Page, text: &String| _ = page.text("  ").line(text);
    section(page, "Conflicts", &packet.conflicts, link);
    section(page, "Support", &packet.supporting, link);
    section(page, "Adjacent", &packet.adjacent, write_note);
    section(page, "Stale", &packet.stale, line);
    section(page, "Bridges", &packet.bridges, line);
    section(page, "Next", &packet.actions, line);
    write_spent(page, packet.total_tokens, packet.budget, packet.omitted)
        .line(format!("; {} on the topic", crate::output::count(packet.total, "note")));
}
