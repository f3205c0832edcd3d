//! One folder for each vault system, each a thin use of the rest of the core.

mod ars_contexta;
mod tars;
mod ztlctl;

use crate::ops::catalogue::Entry;

pub(crate) mod api {
    pub use super::ars_contexta::api::*;
    pub use super::tars::api::*;
    pub use super::ztlctl::api::*;
}

pub(crate) fn entries() -> Vec<Entry> {
    [ars_contexta::entries(), tars::entries(), ztlctl::entries()].concat()
}
