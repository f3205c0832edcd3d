//! Operations that change notes. Each yields a plan.

pub(crate) mod archive;
mod connect;
mod template;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::connect::api::*;
}

pub(crate) fn entries() -> Vec<Entry> {
    connect::entries()
}
