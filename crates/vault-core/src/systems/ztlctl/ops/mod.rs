//! ztlctl's workflows, on its files alone: its database is never read or written.

mod builder;
mod captions;
mod close;
mod context;
mod create;
mod ingest;
mod item;
mod log;
pub(crate) mod new;
mod queue;
mod recall;
mod session;
#[cfg(test)]
mod tests;
mod weave;

use crate::base::text::date::{leading_day, utc_day};
use crate::base::text::phrase::count;
use crate::ops::catalogue::Entry;
use crate::ops::operation::constructors;
use crate::systems::Upkeep;
use crate::{ErrorKind, Result, Vault};

const LAYOUTS: &[&str] = &["ztlctl"];

pub use close::{SessionClose, SessionClosed};
pub use context::api::*;
pub use create::{ZtlctlBatch, ZtlctlBatchDetails, ZtlctlCreate, ZtlctlCreated, ZtlctlFailure, ZtlctlItem};
pub use ingest::{Ingest, Ingested};
pub use log::{WorkLog, WorkLogEntry, WorkLogEntryKind};
pub use queue::{WorkItem, WorkQueue, WorkQueueReport};
pub use recall::{RecalledSession, SessionCost, SessionCostReport, SessionRecall, SessionRecallReport};
pub use session::{SessionDetails, SessionExtract, SessionLog, SessionStart};
pub use weave::ZtlctlLink;

constructors! {
    Context(),
    ContextPacket(topic),
    Ingest(),
    SessionClose(),
    SessionCost(),
    SessionExtract(),
    SessionLog(message),
    SessionRecall(),
    SessionStart(topic),
    WorkQueue(),
    ZtlctlCreate(kind, title),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<ZtlctlCreate>().additive(),
        Entry::change::<ZtlctlBatch>().additive(),
        Entry::change::<Ingest>().additive(),
        Entry::read::<WorkQueue>(),
        Entry::change::<SessionStart>().additive(),
        Entry::change::<SessionLog>().additive(),
        Entry::change::<SessionClose>(),
        Entry::read::<SessionRecall>(),
        Entry::read::<SessionCost>(),
        Entry::change::<SessionExtract>().additive(),
        Entry::read::<Context>().tool("context", 70),
        Entry::read::<ContextPacket>().tool("context_packet", 80),
    ]
}

/// A session that was left open takes in all that is made, and its notes wait for their links.
pub(super) fn upkeep(vault: &Vault) -> Vec<Upkeep> {
    let Ok(Some(log)) = WorkLog::open(vault) else { return Vec::new() };
    let days = log
        .started
        .as_deref()
        .and_then(leading_day)
        .map(|day| (utc_day(vault.now().timestamp()) - day).get_days());
    let days = days.and_then(|days| usize::try_from(days).ok()).unwrap_or(0);
    let summary = format!("the session {} has been open for {}", log.id, count(days, "day"));
    vec![Upkeep { id: "open-session", count: days, threshold: 2, summary, command: "vaultmd session close" }]
}

/// Refuses to write ztlctl's files where their links would not count, or where a setting that cannot be read may
/// have been meant to turn automatic links off.
fn check_writable(vault: &Vault) -> Result<()> {
    if let Some(problem) = vault.settings_problems().iter().find(|problem| problem.path == "ztlctl.toml") {
        let message = format!("ztlctl.toml: {}; `vaultmd check` says where", problem.message);
        return Err(ErrorKind::InvalidConfig.because(message));
    }
    if super::format::is_in_use(vault) {
        return Ok(());
    }
    Err(ErrorKind::Refused.because(format!(
        "this writes ztlctl's files, and the layout here is `{}`; an empty `ztlctl.toml` in the root starts such a vault",
        vault.layout()
    )))
}
