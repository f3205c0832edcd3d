//! TARS workspaces: the scripts of both generations, the MCP tools, and the upkeep that TARS leaves to its prompts.

mod generation;
mod guardrails;
mod install;
mod links;
mod near;
mod properties;
mod script;
mod serving;
pub(super) mod state;
mod upkeep;
mod v2;
mod v3;
pub(super) mod workspace;

pub use generation::TarsGeneration;
pub use links::{
    AliasResolution, AliasTarget, FormatWikilink, FormattedWikilink, ResolveAlias, WikilinkCandidate,
};
pub use script::{TarsInput, TarsOutput, TarsScript};
pub use upkeep::inbox::{
    TarsClaim, TarsFinish, TarsInbox, TarsInboxItem, TarsInboxKind, TarsInboxMove, TarsInboxMoves,
    TarsInboxReport,
};
pub use upkeep::redundancy::{TarsNoteGroup, TarsRedundancy, TarsRedundancyReport};
pub use upkeep::roll_up::TarsRollUp;
pub use upkeep::triage::{TarsGap, TarsTask, TarsTriage, TarsTriageReport};
pub use v3::tools::TarsTools;

use crate::ops::catalogue::Entry;
use crate::ops::operation::constructors;

constructors! {
    FormatWikilink(text),
    TarsClaim(),
    TarsFinish(item),
    TarsInbox(),
    TarsRedundancy(),
    TarsRollUp(),
    TarsTriage(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<ResolveAlias>().tool("resolve_alias", 110),
        Entry::read::<FormatWikilink>().tool("format_wikilink", 120),
        Entry::read::<TarsRedundancy>(),
        Entry::read::<TarsTriage>(),
        Entry::read::<TarsInbox>(),
        Entry::change::<TarsClaim>(),
        Entry::change::<TarsFinish>(),
        Entry::change::<TarsRollUp>(),
    ]
}
