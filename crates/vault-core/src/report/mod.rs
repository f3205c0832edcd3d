//! The health report as one web page.

use crate::catalogue::Entry;

pub(crate) mod api {}

pub(crate) fn entries() -> Vec<Entry> {
    Vec::new()
}
