//! One folder for each vault system, each a thin use of the rest of the core.

mod tars;
mod ztlctl;

use crate::ops::catalogue::Entry;

pub(crate) mod api {
    pub use super::tars::api::*;
    pub use super::ztlctl::api::*;
}

pub(crate) fn entries() -> Vec<Entry> {
    [tars::entries(), ztlctl::entries()].concat()
}
