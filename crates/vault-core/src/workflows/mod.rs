//! One folder for each vault system, each a thin use of the rest of the core.

mod tars;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::tars::api::*;
}

pub(crate) fn entries() -> Vec<Entry> {
    [tars::entries()].concat()
}
