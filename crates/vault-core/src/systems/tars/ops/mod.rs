//! TARS workspaces: the scripts of both generations, the MCP tools, and the upkeep that TARS leaves to its prompts.

mod generation;
mod guardrails;
mod install;
mod links;
mod logs;
mod near;
mod properties;
mod schedule;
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
pub use upkeep::backlog::{TarsBacklog, TarsBacklogDetails};
pub use upkeep::date::{TarsDate, TarsDateReport};
pub use upkeep::due::{TarsAdvance, TarsDue, TarsDueReport, TarsJob, TarsScheduleItem};
pub use upkeep::inbox::{
    TarsClaim, TarsFinish, TarsInbox, TarsInboxItem, TarsInboxKind, TarsInboxMove, TarsInboxMoves,
    TarsInboxReport,
};
pub use upkeep::log::{TarsLog, TarsLogDetails};
pub use upkeep::patterns::{TarsEvidence, TarsPatterns, TarsPatternsReport, TarsProposal};
pub use upkeep::record::{TarsEvent, TarsLedger, TarsRecord};
pub use upkeep::redundancy::{TarsNoteGroup, TarsRedundancy, TarsRedundancyReport};
pub use upkeep::roll_up::TarsRollUp;
pub use upkeep::triage::{TarsGap, TarsTask, TarsTriage, TarsTriageReport};
pub use upkeep::workflow::{TarsWorkflow, TarsWorkflowDetails, TarsWorkflowStep};
pub use v3::tools::TarsTools;

use crate::ops::catalogue::Entry;
use crate::ops::operation::constructors;

constructors! {
    FormatWikilink(text),
    TarsAdvance(item),
    TarsBacklog(title),
    TarsClaim(),
    TarsDate(words),
    TarsDue(),
    TarsFinish(item),
    TarsInbox(),
    TarsLedger(),
    TarsLog(text),
    TarsPatterns(),
    TarsRedundancy(),
    TarsRollUp(),
    TarsTriage(),
    TarsWorkflow(request),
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
        Entry::read::<TarsDate>(),
        Entry::read::<TarsDue>(),
        Entry::change::<TarsAdvance>(),
        Entry::change::<TarsLog>().additive(),
        Entry::change::<TarsBacklog>(),
        Entry::change::<TarsWorkflow>(),
        Entry::change::<TarsRecord>(),
        Entry::change::<TarsLedger>(),
        Entry::read::<TarsPatterns>(),
    ]
}
