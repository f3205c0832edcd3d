//! The rules' findings in eight categories, with signals and the three things to do first.

mod actions;
pub(crate) mod category;
#[cfg(feature = "host")]
mod html;
mod report;
mod save;
pub(crate) mod signals;
#[cfg(test)]
mod tests;

pub use actions::Action;
pub use category::{Category, CategoryStatus};
#[cfg(feature = "host")]
pub use html::{HealthHtml, HealthPage};
pub use report::{Health, HealthMode, HealthReport, HealthSummary};
pub use save::{HealthSave, SavedHealth};
pub use signals::Signal;

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Health(),
    HealthSave(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<Health>().tool("health", 20),
        Entry::change::<HealthSave>(),
        #[cfg(feature = "host")]
        Entry::read::<HealthHtml>(),
    ]
}
