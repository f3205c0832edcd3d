//! A project's `.agents/knowledge` folder: capturing what agents learn, scoring it, and moving it along.
//!
//! `evolve` and `health` gather evidence; `decisions` holds the commands that apply what an agent makes of it.

mod audit;
mod capture;
mod decisions;
mod evolve;
mod health;
mod init;
mod inventory;
mod manifest;
mod promotions;
mod routes;
mod scope_rules;
mod score;
mod survey;
#[cfg(test)]
mod tests;
mod themes;
mod upkeep;

use super::format::{FOLDER, INBOX, project};
use crate::base::text::path;
use crate::base::text::phrase::count;
use crate::base::yaml;
use crate::config::Role;
use crate::ops::catalogue::Entry;
use crate::ops::operation::constructors;
use crate::systems::Upkeep;
use crate::{ErrorKind, Result, Vault};

const LAYOUTS: &[&str] = &["agents-knowledge"];

pub use audit::{KnowledgeAudit, KnowledgeAuditReport, KnowledgeAuditSave, KnowledgeRisk};
pub use capture::{CapturedKnowledge, KnowledgeCapture};
pub use decisions::api::*;
pub use evolve::{KnowledgeEvolution, KnowledgeEvolve};
pub use health::{
    KnowledgeHealth, KnowledgeHealthMode, KnowledgeHealthRecord, KnowledgeHealthReport, StaleKnowledge,
};
pub use init::{KnowledgeInit, KnowledgeInitDetails};
pub use promotions::KnowledgeCandidate;
pub use score::KnowledgeMetric;
pub use themes::{KnowledgeEntry, KnowledgeTheme};

pub use crate::systems::knowledge::format::{KnowledgeConfidence, KnowledgeKind};

constructors! {
    KnowledgeAbsorb(into; entries),
    KnowledgeAudit(),
    KnowledgeAuditSave(),
    KnowledgeCapture(context; observations),
    KnowledgeConflict(summary; notes),
    KnowledgeEvolve(),
    KnowledgeHealth(),
    KnowledgeHealthRecord(),
    KnowledgeInit(),
    KnowledgePromote(note),
    KnowledgeRetire(note, reason),
    KnowledgeUse(note),
    KnowledgeVerify(note),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<KnowledgeInit>(),
        Entry::change::<KnowledgeCapture>().additive(),
        Entry::read::<KnowledgeHealth>(),
        Entry::change::<KnowledgeHealthRecord>(),
        Entry::change::<KnowledgeEvolve>(),
        Entry::read::<KnowledgeAudit>(),
        Entry::change::<KnowledgeAuditSave>(),
        Entry::change::<KnowledgeAbsorb>(),
        Entry::change::<KnowledgeAdd>(),
        Entry::change::<KnowledgeVerify>(),
        Entry::change::<KnowledgeUse>(),
        Entry::change::<KnowledgePromote>(),
        Entry::change::<KnowledgeConflict>(),
        Entry::change::<KnowledgeRetire>(),
    ]
}

pub(super) fn upkeep_due(vault: &Vault) -> Vec<Upkeep> {
    let Ok((report, _)) = health::assess(vault, KnowledgeHealthMode::Quick) else { return Vec::new() };
    let since = report.days_since_evolution.and_then(|days| usize::try_from(days).ok());
    let since =
        since.map(|days| format!(", and it was last evolved {} ago", count(days, "day"))).unwrap_or_default();
    let summary = format!("the knowledge has {} waiting{since}", count(report.inbox_count, "entry"));
    let command = "vaultmd knowledge evolve";
    vec![Upkeep { id: "evolution", count: report.evolution_due.into(), threshold: 1, summary, command }]
}

/// Goes by the files rather than the layout, which a flag may have set.
fn refuse_later_version(vault: &Vault) -> Result<()> {
    let later = |file: &str| {
        let values =
            yaml::parse(&project::text(vault, file)?, vault.config().reading().options().yaml).ok()?;
        let version = yaml::text_of(values.get("schema_version")?)?.into_owned();
        (version.split('.').next()?.parse::<u32>().ok()? > 1)
            .then(|| format!("`{file}` gives version {version}"))
    };
    match [".agents/knowledge/index.yaml", ".agents/settings.yaml"].into_iter().find_map(later) {
        Some(cause) => Err(ErrorKind::Refused.because(format!(
            "{cause} of `{FOLDER}`, which has no manifest, inbox or score; this command is for version 1, and \
             `vaultmd check` reads version 2"
        ))),
        None => Ok(()),
    }
}

/// Refuses a vault in which the knowledge is absent, or would be misread.
fn require_knowledge(vault: &Vault) -> Result<()> {
    refuse_later_version(vault)?;
    let is_unlisted = vault.exists(manifest::PATH) && !vault.is_file(manifest::PATH);
    if !vault.exists(FOLDER) {
        Err(ErrorKind::NotFound
            .because(format!("there is no `{FOLDER}` here; `vaultmd knowledge init` makes it")))
    } else if vault.config().folders.role_of(&path::join(INBOX, "entry")) != Role::Inbox {
        Err(ErrorKind::InvalidConfig.because(format!(
            "`folders.inbox` does not name `{INBOX}`; use the layout `agents-knowledge`, with its own `folders`"
        )))
    } else if is_unlisted {
        Err(ErrorKind::UnsafePath.because(format!(
            "`{}` is not a file in a real folder; if `{FOLDER}` is a symbolic link, run this where it leads",
            manifest::PATH
        )))
    } else {
        Ok(())
    }
}
