//! Finding notes: by their words, their properties and their likeness.

use crate::catalogue::Entry;

pub(crate) mod api {}

pub(crate) fn entries() -> Vec<Entry> {
    Vec::new()
}
