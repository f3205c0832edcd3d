//! The `memory_consolidate` operation.

mod assessment;
mod decisions;
mod lifecycle;
mod logs;
mod report;
mod summary;
mod today;

use std::collections::BTreeMap;

use jiff::civil::Date;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::assessment::Assessment;
use self::decisions::{MemoryPromotion, MemoryReview};
use super::store::repoint;
use super::{LAYOUTS, registry, writable};
use crate::edit::Draft;
use crate::edit::SkippedNote;
use crate::ops::change::ArchivedNote;
use crate::systems::memory::format::{Brain, LAST_RUN, Ledger};
use crate::{Change, Planned, Result, Vault};

pub(crate) mod api {
    pub use super::decisions::{MemoryMatch, MemoryPromotion, MemoryReview};
    pub use super::{MemoryConsolidate, MemoryConsolidateDetails};
}

/// Archive today's log, tend the keys, refresh the summary's index, retire old logs and write the reports; then
/// list what is left to decide. Running it again changes nothing, unless something has happened since.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct MemoryConsolidate {
    /// A weakness that you see in how the memory is kept, for the reports.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub critique: Option<String>,
}

/// What a consolidation did, and what it leaves to decide.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MemoryConsolidateDetails {
    /// The daily logs that took what `TODAY.md` held.
    pub archived: Vec<String>,
    /// The keys that the registry gained.
    pub new_keys: Vec<String>,
    /// The obsolete keys whose entries moved to the archive.
    pub removed_keys: Vec<String>,
    /// The old logs that moved to the archive.
    pub retired: Vec<ArchivedNote>,
    /// The old logs that stay, and why.
    pub kept: Vec<SkippedNote>,
    /// The logs since the last consolidation, whose untagged lines may be worth keeping too.
    pub logs_to_read: Vec<String>,
    /// The keys that no note keeps yet.
    pub promotions: Vec<MemoryPromotion>,
    /// Whatever else needs judgement.
    pub reviews: Vec<MemoryReview>,
    /// Whether the memory, as this leaves it, meets each criterion.
    pub self_assessment: BTreeMap<String, bool>,
    /// The reports written: none if there was nothing to do.
    pub reports: Vec<String>,
}

/// A consolidation under way.
struct Run<'v> {
    /// The memory as it was found.
    before: Brain<'v>,
    /// The day of the last consolidation.
    last: Option<Date>,
    draft: Draft,
    details: MemoryConsolidateDetails,
}

impl Run<'_> {
    /// The vault after the steps so far, to read while adding more.
    fn so_far(&self) -> Vault {
        self.draft.vault().clone()
    }

    /// A cycle is a day: what is kept in view for one must outlast a second run.
    fn starts_cycle(&self) -> bool {
        self.last != Some(self.before.today())
    }

    fn changed(&self) -> Vec<String> {
        self.draft.changed()
    }
}

impl Change for MemoryConsolidate {
    const NAME: &'static str = "memory_consolidate";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = MemoryConsolidateDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<MemoryConsolidateDetails>> {
        let before = writable(vault)?;
        let details = MemoryConsolidateDetails::default();
        let mut run = Run { before, last: before.last_run(), draft: Draft::new(vault), details };
        run.archive_today()?;
        run.give_keys()?;
        run.remove_obsolete()?;
        run.clear_promoted_mistakes()?;
        registry::slim(&mut run.draft)?;
        run.retire_logs()?;
        run.index_summary()?;
        repoint(&mut run.draft, vault)?;

        let is_news = run.starts_cycle() || self.critique.is_some() || !run.changed().is_empty();
        if is_news {
            run.stamp()?;
        }
        let after = run.so_far();
        let ledger = Ledger::of(Brain::of(&after));
        run.list_decisions(&ledger);
        let assessment = Assessment::of(&run, &ledger);
        run.details.self_assessment = assessment.criteria();
        if is_news || !report::is_current(&ledger) {
            run.stamp()?;
            run.write_reports(&ledger, &assessment, self.critique.as_deref())?;
        }
        let Run { draft, details, .. } = run;
        Ok(Planned::new(draft.finish(format!("consolidate memory ({})", before.today()))?, details))
    }
}

impl Run<'_> {
    fn stamp(&mut self) -> Result<()> {
        self.stamp_summary()?;
        self.draft.write(&self.before.path(LAST_RUN), &format!("{}\n", self.before.today()))
    }
}
