//! The Ars Contexta pipeline: a queue that takes sources to verified notes, and the reports around it.

mod architect;
mod next;
mod ops_folder;
mod queue;
mod stats;
#[cfg(test)]
mod tests;
mod upgrade;
mod verify;

use crate::ops::catalogue::Entry;
use crate::ops::operation::constructors;

const LAYOUTS: &[&str] = &["ars-contexta"];

pub use architect::{Architect, ArchitectReport, DimensionDrift, FrictionGroup, GradeTrend, SavedGrade};
pub use next::{Next, NextPriority, NextRecord, NextReport, NextSignal, Recommendation};
pub use queue::api::*;
pub use stats::{Stats, StatsReport};
pub use upgrade::{InstalledSkill, SkillChanges, Upgrade, UpgradeReport};
pub use verify::{OpenStep, VerifiedNote, Verify, VerifyCheck, VerifyReport, VerifyTally};

constructors! {
    Architect(),
    Next(),
    NextRecord(),
    QueueAdd(batch; targets),
    QueueAdvance(id),
    QueueArchive(batch),
    QueueDone(id),
    QueueList(),
    QueueMigrate(),
    QueueSeed(),
    Stats(),
    Upgrade(),
    Verify(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<QueueSeed>(),
        Entry::read::<QueueList>(),
        Entry::change::<QueueAdd>(),
        Entry::change::<QueueAdvance>(),
        Entry::change::<QueueDone>(),
        Entry::change::<QueueArchive>(),
        Entry::change::<QueueMigrate>(),
        Entry::read::<Next>().tool("next", 30),
        Entry::change::<NextRecord>(),
        Entry::read::<Verify>().tool("verify", 40),
        Entry::read::<Stats>(),
        Entry::read::<Architect>(),
        Entry::read::<Upgrade>(),
    ]
}
