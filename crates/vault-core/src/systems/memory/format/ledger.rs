//! Where each key stands: in the registry, in the logs, and in the notes that keep it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::keys::cited;
use super::log::LogEntry;
use super::registry::{Registry, Row, Status};
use super::{Brain, Key, SUMMARY, TODAY};
use crate::base::order::Gather;
use crate::base::text::date::{days_between, leading_day};

#[derive(Debug)]
pub(crate) struct Ledger<'v> {
    pub(crate) brain: Brain<'v>,
    pub(crate) registry: Registry,
    /// The logs' entries, with `TODAY.md`'s last.
    pub(crate) entries: Vec<LogEntry<'v>>,
    /// The place in `entries` where each key was given.
    origins: BTreeMap<Key, usize>,
    /// The notes that cite each key, logs and the summary aside.
    homes: BTreeMap<Key, BTreeSet<&'v str>>,
}

impl<'v> Ledger<'v> {
    pub(crate) fn of(brain: Brain<'v>) -> Self {
        let registry = Registry::of(brain);
        let mut entries: Vec<_> =
            brain.logs().chain(brain.note(TODAY)).flat_map(|log| brain.entries(log)).collect();
        // Logs are never edited, so an entry that got its key later is known by its text.
        let described: FxHashMap<_, _> =
            registry.distinct().map(|row| (row.description.as_str(), row)).collect();
        for entry in entries.iter_mut().filter(|entry| entry.key.is_none()) {
            let day = leading_day(entry.log.name()).unwrap_or(brain.today());
            // What is said again after its key was retired needs a new one. A local date may be a day ahead.
            let is_earlier = |row: &Row| row.created.is_some_and(|created| days_between(created, day) > 1);
            let row = described.get(entry.description().as_str());
            entry.key = row.filter(|row| !(row.status.is_retired() && is_earlier(row))).map(|row| row.key);
        }
        let mut origins = BTreeMap::new();
        for (number, entry) in entries.iter().enumerate() {
            let Some(key) = entry.key else { continue };
            let is_registered = |entry: &LogEntry<'_>| {
                registry.row(key).is_some_and(|row| row.description == entry.description())
            };
            let origin = origins.entry(key).or_insert(number);
            if *origin != number && is_registered(entry) && !entries.get(*origin).is_some_and(is_registered) {
                *origin = number;
            }
        }
        let mut homes = BTreeMap::<_, BTreeSet<_>>::new();
        for note in brain.content() {
            for key in cited(note.text()) {
                homes.entry(key).or_default().insert(note.path());
            }
        }
        Self { brain, registry, entries, origins, homes }
    }

    /// The log entry that a key stands for.
    pub(crate) fn origin(&self, key: Key) -> Option<&LogEntry<'v>> {
        self.entries.get(*self.origins.get(&key)?)
    }

    /// The origins, in order of their keys.
    pub(crate) fn origins(&self) -> impl Iterator<Item = (Key, &LogEntry<'v>)> {
        self.origins.iter().filter_map(|(key, number)| Some((*key, self.entries.get(*number)?)))
    }

    /// All that a key says: its log entry, or else its description.
    pub(crate) fn text(&self, key: Key) -> Option<String> {
        self.origin(key).map(LogEntry::text).or_else(|| Some(self.registry.row(key)?.description.clone()))
    }

    pub(crate) fn homes(&self, key: Key) -> impl Iterator<Item = &'v str> {
        self.homes.get(&key).into_iter().flatten().copied()
    }

    /// Whether a key still holds, and no note keeps it.
    pub(crate) fn is_unpromoted(&self, key: Key) -> bool {
        !self.homes.contains_key(&key)
            && self.registry.status(key).is_none_or(|status| status == Status::Active)
    }

    pub(crate) fn unpromoted(&self) -> impl Iterator<Item = &Row> {
        self.registry.distinct().filter(|row| self.is_unpromoted(row.key))
    }

    /// The active keys that the agent would not come upon: those that even its two loaded files lack.
    pub(crate) fn unreachable_keys(&self) -> Vec<&Row> {
        let loaded: BTreeSet<_> =
            [TODAY, SUMMARY].iter().flat_map(|name| cited(self.brain.text(name))).gather();
        self.unpromoted().filter(|row| !loaded.contains(&row.key)).collect()
    }
}
