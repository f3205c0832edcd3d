//! `vaultmd knowledge`.

mod reports;

use std::path::PathBuf;

use vault_core::{Options, Result, Severity, Vault, ops};

use crate::Exit;
use crate::commands::Run;
use crate::dispatch::{answer, change};
use crate::flags::{Writes, Writing};
use crate::output::outcome;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Keep what agents learn about a project in .agents/knowledge
    #[command(subcommand)]
    Knowledge(Knowledge),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Knowledge {
    /// Set up .agents/knowledge in this project, overwriting nothing
    Init(Writes<ops::KnowledgeInit>),
    /// Add what a task has taught you to the inbox
    Capture(Writes<ops::KnowledgeCapture>),
    /// Score the knowledge, and say what to mend first
    #[group(skip)]
    Health {
        #[command(flatten)]
        request: ops::KnowledgeHealth,
        /// Also bring the manifest up to date, recovering it if need be
        #[arg(long)]
        record: bool,
        #[command(flatten)]
        writing: Writing,
    },
    /// Do the upkeep that needs no judgement, and list what does
    Evolve(Writes<ops::KnowledgeEvolve>),
    /// Rate AGENTS.md by its sections, its length and what it gives away
    #[group(skip)]
    Audit {
        #[command(flatten)]
        request: ops::KnowledgeAudit,
        /// Write the report to reference/agents-audit.md
        #[arg(long)]
        save: bool,
        #[command(flatten)]
        writing: Writing,
    },
    /// Merge inbox entries into a knowledge file, and mark them as absorbed
    Absorb(Writes<ops::KnowledgeAbsorb>),
    /// Start a domain, reference, decision, pattern or procedure
    Add(Writes<ops::KnowledgeAdd>),
    /// Record that a file still holds, or raise its confidence
    Verify(Writes<ops::KnowledgeVerify>),
    /// Count a use of a pattern, or a refinement of a procedure
    Use(Writes<ops::KnowledgeUse>),
    /// Make a pattern from a domain, or a procedure or a line of AGENTS.md from a pattern
    Promote(Writes<ops::KnowledgePromote>),
    /// Flag a contradiction for a person, or record how it was settled
    Conflict(Writes<ops::KnowledgeConflict>),
    /// Move a file to the archive, with the reason
    Retire(Writes<ops::KnowledgeRetire>),
}

/// Opens the project as one with knowledge, which may lie within or beside a vault of another kind.
fn open(session: &Session) -> Result<Vault> {
    let above = || {
        let here = std::env::current_dir().ok()?;
        // A repository within another project is a project of its own.
        let is_root = |folder: &&std::path::Path| {
            [".agents/knowledge", ".git"].iter().any(|mark| folder.join(mark).exists())
        };
        here.ancestors().find(is_root).map(PathBuf::from)
    };
    let root = session.vault.clone().or_else(above).unwrap_or_else(|| ".".into());
    Vault::open_with(
        root,
        &Options::default().layout(session.layout.as_deref().unwrap_or("agents-knowledge")),
    )
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        let (Self::Knowledge(command), vault) = (self, &mut open(session)?);
        match command {
            Knowledge::Health { request, record, writing } => {
                let report = if record {
                    let mut recording = ops::KnowledgeHealthRecord::default();
                    recording.mode = request.mode;
                    let done = change(vault, &recording, writing)?;
                    session.print_outcome(&done, |page, done| {
                        reports::then_outcome(page, done, reports::health)
                    })?;
                    done.details
                } else {
                    let report = answer(vault, &request)?;
                    session.print(&report, reports::health)?;
                    report
                };
                Ok(Exit::failing_if(report.diagnostics.iter().any(|found| found.severity == Severity::Error)))
            }
            Knowledge::Audit { mut request, save, writing } => {
                request.note = request.note.map(|note| session.locate(vault, &note)).transpose()?;
                let report = if save {
                    let mut saving = ops::KnowledgeAuditSave::default();
                    saving.note = request.note;
                    let done = change(vault, &saving, writing)?;
                    session.print_outcome(&done, |page, done| {
                        reports::then_outcome(page, done, reports::audit)
                    })?;
                    done.details
                } else {
                    let report = answer(vault, &request)?;
                    session.print(&report, reports::audit)?;
                    report
                };
                Ok(Exit::failing_if(!report.risks.is_empty()))
            }
            Knowledge::Init(init) => init.run(session, vault, reports::init),
            Knowledge::Capture(capture) => capture.run(session, vault, |page, done| {
                outcome::write(page, done);
            }),
            Knowledge::Evolve(evolve) => {
                evolve.run(session, vault, |page, done| reports::then_outcome(page, done, reports::evolution))
            }
            Knowledge::Absorb(edit) => edit.run(session, vault, outcome::write),
            Knowledge::Add(edit) => edit.run(session, vault, outcome::write),
            Knowledge::Verify(edit) => edit.run(session, vault, outcome::write),
            Knowledge::Use(edit) => edit.run(session, vault, outcome::write),
            Knowledge::Promote(edit) => edit.run(session, vault, outcome::write),
            Knowledge::Conflict(edit) => edit.run(session, vault, outcome::write),
            Knowledge::Retire(edit) => edit.run(session, vault, outcome::write),
        }
    }
}
