//! The Ars Contexta pipeline.

use crate::catalogue::Entry;

pub(crate) mod api {}

pub(crate) fn entries() -> Vec<Entry> {
    Vec::new()
}
