//! Running the rules, and reading their manual.

pub(crate) mod baseline;
pub(crate) mod excerpt;
pub(crate) mod manual;
pub(crate) mod report;

pub use manual::{RuleInfo, Rules, RulesReport};
pub use report::{Check, CheckReport, Summary};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Check(),
    Rules(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![Entry::read::<Check>().tool("check", 10), Entry::read::<Rules>()]
}
