//! The `queue` commands.

use std::path::Path;

use vault_core::catalogue::InputText;
use vault_core::ops::{self, QueueReport, QueueTask, QueuedTasks, SeedDetails};
use vault_core::{Outcome, Result, Vault};

use crate::flags::Writes;
use crate::output::{ACCENT, FAINT, Page, STRONG, count, outcome};
use crate::session::{Session, inside};
use crate::{Exit, input};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Queue a source, or the whole inbox, for extraction
    Seed(Writes<ops::QueueSeed>),
    /// List the pending tasks in the order of work
    List(ops::QueueList),
    /// Add claims or enrichments to a batch
    Add(Writes<ops::QueueAdd>),
    /// Move a task to its next phase
    Advance(Writes<ops::QueueAdvance>),
    /// Close a task, or give it up
    Done(Writes<ops::QueueDone>),
    /// File a finished batch beside its source
    Archive(Writes<ops::QueueArchive>),
    /// Bring the queue to schema version 3
    Migrate(Writes<ops::QueueMigrate>),
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Seed(mut seed) => {
                let mut vault = open_with_source(session, &mut seed.request)?;
                seed.run(session, &mut vault, write_seeded)
            }
            Self::List(request) => session.read(&session.open([])?, &request, write_list),
            Self::Add(add) => add.run(session, &mut session.open([])?, write_changed),
            Self::Advance(mut advance) => {
                let mut vault = session.open(&mut advance.request.note)?;
                advance.run(session, &mut vault, write_changed)
            }
            Self::Done(mut done) => {
                let mut vault = session.open(&mut done.request.note)?;
                done.run(session, &mut vault, write_changed)
            }
            Self::Archive(archive) => archive.run(session, &mut session.open([])?, outcome::write),
            Self::Migrate(migrate) => migrate.run(session, &mut session.open([])?, outcome::write),
        }
    }
}

/// Opens the vault. A source outside it is read here, since the core reads nothing there.
fn open_with_source(session: &Session, request: &mut ops::QueueSeed) -> Result<Vault> {
    let is_in_vault = session.vault.is_some() || Vault::find_root(".").is_some();
    let (Some(given), true) = (request.file.clone(), is_in_vault) else {
        return session.open(&mut request.file);
    };
    let (vault, place) = (session.open([])?, Path::new(&given));
    let root = vault.root().unwrap_or(Path::new(""));
    let is_own = inside(root, place).is_some()
        || (place.is_relative() && !given.starts_with("..") && root.join(place).exists());
    if is_own || !place.is_file() {
        request.file = Some(session.locate(&vault, &given)?);
        return Ok(vault);
    }
    // What is not text is passed on as empty, for the core to refuse.
    let decoded = InputText::decode(input::bytes(place)?);
    if decoded.as_ref().is_some_and(|decoded| decoded.is_guessed) {
        input::warn_of_encoding(&given);
    }
    request.text = Some(decoded.map(|decoded| decoded.text).unwrap_or_default());
    Ok(vault)
}

fn write_seeded(page: &mut Page, done: &Outcome<SeedDetails>) {
    outcome::write(page, done);
    outcome::write_skipped(page, &done.details.skipped);
    for new in &done.details.seeded {
        let size = new.lines.map_or("not text".into(), |lines| count(lines, "line"));
        page.text("Batch ").styled(STRONG, &new.batch);
        page.line(format!(": {} ({size}); claims start at {:03}", new.source, new.next_claim_start));
    }
    if !done.details.seeded.is_empty() {
        page.styled(FAINT, "Read the source, and queue its claims with `vaultmd queue add BATCH CLAIM`.")
            .end_line();
    }
}

fn write_changed(page: &mut Page, done: &Outcome<QueuedTasks>) {
    outcome::write(page, done);
    write_tasks(page, &done.details.tasks);
}

fn write_tasks(page: &mut Page, tasks: &[QueueTask]) {
    // Ids differ too much in length to be aligned.
    let width = tasks
        .iter()
        .map(|task| task.phase.as_ref().unwrap_or(&task.status).chars().count())
        .max()
        .unwrap_or(0);
    for task in tasks {
        let (style, state) = task.phase.as_ref().map_or((FAINT, &task.status), |phase| (ACCENT, phase));
        page.styled(style, format!("{state:width$}  ")).styled(STRONG, &task.id);
        page.line(task.target.as_ref().map_or_else(String::new, |target| format!("  {target}")));
    }
}

fn write_list(page: &mut Page, report: &QueueReport) {
    page.notices(&report.notices);
    let Some(path) = &report.path else {
        page.line("There is no queue yet; `vaultmd queue seed FILE` starts one.");
        return;
    };
    write_tasks(page, &report.tasks);
    if report.total > report.tasks.len() {
        page.styled(FAINT, format!("and {} more", report.total - report.tasks.len())).end_line();
    }
    let phases: Vec<_> = report.phases.iter().map(|(phase, number)| format!("{number} {phase}")).collect();
    let phases = if phases.is_empty() { String::new() } else { format!(" ({})", phases.join(", ")) };
    page.styled(STRONG, format!("{path}: "))
        .line(format!("{} pending{phases}, {} done", report.pending, report.done));
    for batch in report.batches.iter().filter(|batch| batch.pending == 0) {
        page.styled(FAINT, format!("ready to archive: {}", batch.name)).end_line();
    }
}
