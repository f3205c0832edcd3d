//! Requests and their results.
//!
//! Run a request with [`Operation::run`](crate::Operation::run), or plan it with
//! [`Change::plan`](crate::Change::plan). Every type here may gain fields or variants.

use crate::catalogue::Entry;
pub use crate::changes::api::*;
pub use crate::graph::api::*;
pub use crate::health::api::*;
#[cfg(feature = "host")]
pub use crate::host::api::*;
pub use crate::inspect::api::*;
#[cfg(feature = "host")]
pub use crate::report::api::*;
pub use crate::rules::{Check, CheckReport, RuleInfo, Rules, RulesReport, Summary};
pub use crate::search::api::*;
pub use crate::workflows::api::*;

pub(crate) fn entries() -> Vec<Entry> {
    let rules = vec![Entry::read::<Check>(), Entry::read::<Rules>()];
    [
        rules,
        crate::health::entries(),
        crate::inspect::entries(),
        crate::graph::entries(),
        crate::search::entries(),
        crate::report::entries(),
        crate::changes::entries(),
        crate::workflows::entries(),
        #[cfg(feature = "host")]
        crate::host::entries(),
    ]
    .concat()
}
