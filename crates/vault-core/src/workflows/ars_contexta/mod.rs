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

const LAYOUTS: &[&str] = &["ars-contexta"];

pub(crate) mod api {
    pub use super::architect::{
        Architect, ArchitectReport, DimensionDrift, FrictionGroup, GradeTrend, SavedGrade,
    };
    pub use super::next::{Next, NextPriority, NextRecord, NextReport, NextSignal, Recommendation};
    pub use super::queue::api::*;
    pub use super::stats::{Stats, StatsReport};
    pub use super::upgrade::{InstalledSkill, SkillChanges, Upgrade, UpgradeReport};
    pub use super::verify::{OpenStep, VerifiedNote, Verify, VerifyCheck, VerifyReport, VerifyTally};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<api::QueueSeed>(),
        Entry::read::<api::QueueList>(),
        Entry::change::<api::QueueAdd>(),
        Entry::change::<api::QueueAdvance>(),
        Entry::change::<api::QueueDone>(),
        Entry::change::<api::QueueArchive>(),
        Entry::change::<api::QueueMigrate>(),
        Entry::read::<api::Next>(),
        Entry::change::<api::NextRecord>(),
        Entry::read::<api::Verify>(),
        Entry::read::<api::Stats>(),
        Entry::read::<api::Architect>(),
        Entry::read::<api::Upgrade>(),
    ]
}
