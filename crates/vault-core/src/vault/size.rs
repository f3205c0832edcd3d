//! A note's size, against the limits that the configuration gives its path.

use super::Note;
use crate::base::text::lines::lines_from;
use crate::base::text::{phrase, slice};
use crate::config::SizeLimit;

/// One size, and the most that it may be.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Measure<'v> {
    pub(crate) name: &'v str,
    pub(crate) limit: &'v SizeLimit,
    /// `byte` or `line`.
    pub(crate) unit: &'static str,
    pub(crate) size: usize,
    pub(crate) most: usize,
}

impl Measure<'_> {
    /// What is wrong, if the limit is passed.
    pub(crate) fn excess(&self) -> Option<String> {
        let size = phrase::count(self.size, self.unit);
        (self.size > self.most).then(|| format!("{size}, where the limit is {}", self.most))
    }
}

impl<'v> Note<'v> {
    /// The size on disk, in whatever encoding.
    pub(crate) fn byte_count(self) -> usize {
        self.document().bytes().map_or(self.text().len(), |bytes| bytes.len())
    }

    /// The note against each limit that applies to it.
    pub(crate) fn measures(self) -> Vec<Measure<'v>> {
        let lines = || lines_from(self.text(), 0).map(|line| slice(self.text(), &line));
        let mut measures = Vec::new();
        for (name, limit) in &self.vault().config().size_limits {
            if !limit.paths.covers(self.path()) {
                continue;
            }
            let allowed = limit.allowance.as_ref().map(|allowance| {
                let entries = lines().filter(|line| allowance.entry.is_match(line) == Ok(true)).count();
                allowance.each.saturating_mul(entries).saturating_add(allowance.base)
            });
            let measure = |unit, size, most| Measure { name, limit, unit, size, most };
            measures.extend(limit.bytes.max(allowed).map(|most| measure("byte", self.byte_count(), most)));
            measures.extend(limit.lines.map(|most| measure("line", lines().count(), most)));
        }
        measures
    }
}
