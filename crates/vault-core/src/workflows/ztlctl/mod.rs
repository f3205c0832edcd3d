//! ztlctl's workflows, on its files alone: its database is never read or written.

mod captions;
mod close;
mod context;
mod create;
mod ingest;
mod item;
mod log;
mod maker;
mod queue;
mod recall;
mod session;
#[cfg(test)]
mod tests;
mod weave;

use crate::ops::catalogue::Entry;
use crate::{ErrorKind, Result, Vault};

const LAYOUTS: &[&str] = &["ztlctl"];

pub(crate) mod api {
    pub use super::close::{SessionClose, SessionClosed};
    pub use super::context::api::*;
    pub use super::create::{
        ZtlctlBatch, ZtlctlBatchDetails, ZtlctlCreate, ZtlctlCreated, ZtlctlFailure, ZtlctlItem,
    };
    pub use super::ingest::{Ingest, Ingested};
    pub use super::log::{WorkLog, WorkLogEntry, WorkLogEntryKind};
    pub use super::queue::{WorkItem, WorkQueue, WorkQueueReport};
    pub use super::recall::{
        RecalledSession, SessionCost, SessionCostReport, SessionRecall, SessionRecallReport,
    };
    pub use super::session::{SessionDetails, SessionExtract, SessionLog, SessionStart};
    pub use super::weave::ZtlctlLink;
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<api::ZtlctlCreate>(),
        Entry::change::<api::ZtlctlBatch>(),
        Entry::change::<api::Ingest>(),
        Entry::read::<api::WorkQueue>(),
        Entry::change::<api::SessionStart>(),
        Entry::change::<api::SessionLog>(),
        Entry::change::<api::SessionClose>(),
        Entry::read::<api::SessionRecall>(),
        Entry::read::<api::SessionCost>(),
        Entry::change::<api::SessionExtract>(),
        Entry::read::<api::Context>(),
        Entry::read::<api::ContextPacket>(),
    ]
}

/// Refuses to write ztlctl's files where their links would not count, or where a setting that cannot be read may
/// have been meant to turn automatic links off.
fn check_writable(vault: &Vault) -> Result<()> {
    if let Some(problem) = vault.settings_problems().iter().find(|problem| problem.path == "ztlctl.toml") {
        let message = format!("ztlctl.toml: {}; `vaultmd check` says where", problem.message);
        return Err(ErrorKind::InvalidConfig.because(message));
    }
    if vault.config().links.typed {
        return Ok(());
    }
    Err(ErrorKind::Refused.because(format!(
        "this writes ztlctl's files, and the layout here is `{}`; an empty `ztlctl.toml` in the root starts such a vault",
        vault.layout()
    )))
}
