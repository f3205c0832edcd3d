//! One folder for each vault system, each a thin use of the rest of the core.

mod ztlctl;

use crate::ops::catalogue::Entry;

pub(crate) mod api {
    pub use super::ztlctl::api::*;
}

pub(crate) fn entries() -> Vec<Entry> {
    [ztlctl::entries()].concat()
}
