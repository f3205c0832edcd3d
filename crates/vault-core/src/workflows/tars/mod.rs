//! TARS workspaces: the scripts of both generations, the MCP tools, and the upkeep that TARS leaves to its prompts.

mod guardrails;
mod install;
mod links;
mod near;
mod properties;
mod script;
mod table;
mod upkeep;
mod v2;
mod v3;
mod workspace;

use crate::ops::catalogue::Entry;

pub(crate) mod api {
    pub use super::links::{
        AliasResolution, AliasTarget, FormatWikilink, FormattedWikilink, ResolveAlias, WikilinkCandidate,
    };
    pub use super::script::{TarsInput, TarsOutput, TarsScript};
    pub use super::upkeep::inbox::{
        TarsClaim, TarsFinish, TarsInbox, TarsInboxItem, TarsInboxKind, TarsInboxMove, TarsInboxMoves,
        TarsInboxReport,
    };
    pub use super::upkeep::redundancy::{TarsNoteGroup, TarsRedundancy, TarsRedundancyReport};
    pub use super::upkeep::roll_up::TarsRollUp;
    pub use super::upkeep::triage::{TarsGap, TarsTask, TarsTriage, TarsTriageReport};
    pub use super::v3::tools::TarsTools;
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<api::ResolveAlias>(),
        Entry::read::<api::FormatWikilink>(),
        Entry::read::<api::TarsRedundancy>(),
        Entry::read::<api::TarsTriage>(),
        Entry::read::<api::TarsInbox>(),
        Entry::change::<api::TarsClaim>(),
        Entry::change::<api::TarsFinish>(),
        Entry::change::<api::TarsRollUp>(),
    ]
}
