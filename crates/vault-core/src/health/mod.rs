//! `health`: the rules' findings in eight categories, with signals and the three things to do first.

mod actions;
mod category;
pub(crate) mod queue;
mod report;
mod save;
pub(crate) mod saved;
pub(crate) mod signals;
#[cfg(test)]
mod tests;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::actions::Action;
    pub use super::category::{Category, CategoryStatus};
    pub use super::report::{Health, HealthMode, HealthReport, HealthSummary};
    pub use super::save::{HealthSave, SavedHealth};
    pub use super::signals::Signal;
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![Entry::read::<api::Health>(), Entry::change::<api::HealthSave>()]
}
