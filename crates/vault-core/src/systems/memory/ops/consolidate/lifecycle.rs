//! New keys, and the entries that have been in view for their last cycle.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Run;
use super::decisions::MemoryReview;
use crate::Result;
use crate::base::order::Gather;
use crate::base::text::date::leading_day;
use crate::base::text::lines::Locator;
use crate::systems::memory::format::items::owners_within;
use crate::systems::memory::format::registry::{Registry, Row, Status};
use crate::systems::memory::format::{Brain, Key, Ledger, MISTAKES};
use crate::systems::memory::ops::mistakes::mistakes;
use crate::systems::memory::ops::obsolete::mark;
use crate::systems::memory::ops::registry::{Keys, register, set_status};
use crate::systems::memory::ops::store::{Cuts, move_out, obstacle};
use crate::vault::Note;

impl Run<'_> {
    /// Whether a log may hold something that no consolidation has seen.
    pub(super) fn is_unread(&self, log: Note<'_>) -> bool {
        self.details.archived.binary_search_by(|path| path.as_str().cmp(log.path())).is_ok()
            || self.last.is_none_or(|last| leading_day(log.name()).is_some_and(|day| day >= last))
    }

    /// Registers the keys that were written by hand, and then gives one to each tag that has none.
    pub(super) fn give_keys(&mut self) -> Result<()> {
        let vault = self.so_far();
        let ledger = Ledger::of(Brain::of(&vault));
        let unregistered = ledger.origins().filter(|(key, _)| ledger.registry.row(*key).is_none());
        let mut rows: Vec<_> = unregistered.map(|(key, entry)| (key, entry.description())).collect();
        let mut keys = Keys::after(&ledger);
        rows.iter().for_each(|(key, _)| keys.go_past(*key));
        let mut seen: FxHashSet<_> = rows.iter().map(|(_, description)| description.clone()).collect();
        for entry in ledger.entries.iter().filter(|entry| entry.key.is_none() && self.is_unread(entry.log)) {
            if seen.insert(entry.description()) {
                rows.push((keys.take()?, entry.description()));
            }
        }
        self.details.new_keys = rows.iter().map(|(key, _)| key.to_string()).collect();
        register(&mut self.draft, &rows)
    }

    pub(super) fn remove_obsolete(&mut self) -> Result<()> {
        let vault = self.so_far();
        let registry = Registry::of(Brain::of(&vault));
        let obsolete = || registry.distinct().filter(|row| row.status == Status::Obsolete);
        let just_marked = mark(&mut self.draft, Brain::of(&vault), &obsolete().map(|row| row.key).collect())?;
        let has_served = |row: &&Row| {
            let is_past = |day| day < self.before.today() && self.last.is_none_or(|last| day <= last);
            self.starts_cycle() && row.obsoleted.is_none_or(is_past) && !just_marked.contains(&row.key)
        };
        let due: BTreeSet<_> = obsolete().filter(has_served).map(|row| row.key).gather();
        if due.is_empty() {
            return Ok(());
        }

        let vault = self.so_far();
        let (brain, mut cuts, mut removed) = (Brain::of(&vault), Cuts::new(), due.clone());
        let may_go = |key: Key| due.contains(&key) || registry.status(key) == Some(Status::Removed);
        for note in brain.maintained() {
            let (tagged, locator) =
                (brain.tagged(note), std::cell::LazyCell::new(|| Locator::new(note.text())));
            for found in &tagged {
                let Some(key) = found.owner().filter(|key| due.contains(key)) else { continue };
                match found.own_lines(note.text(), &tagged, may_go) {
                    Some(span) => cuts.entry(note.path().to_owned()).or_default().push(span),
                    None => {
                        removed.remove(&key);
                        let reason =
                            format!("{key} is obsolete, but shares its lines with other text; take it out");
                        let line = locator.line(found.tag.span.start);
                        self.details
                            .reviews
                            .push(MemoryReview::new("obsolete", note.path(), reason).at(line));
                    }
                }
            }
            if let Some(cause) = cuts.get(note.path()).and_then(|spans| obstacle(note, spans)) {
                cuts.remove(note.path());
                tagged.iter().filter_map(|found| found.owner()).for_each(|key| _ = removed.remove(&key));
                let reason = format!("take out its obsolete entries by hand: {cause}");
                self.details.reviews.push(MemoryReview::new("obsolete", note.path(), reason));
            }
        }
        self.details.removed_keys = removed.iter().map(Key::to_string).collect();
        move_out(&mut self.draft, &cuts, "obsolete")?;
        set_status(&mut self.draft, &removed, Status::Removed)
    }

    /// A mistake stays for as long as it is the only home of a key that holds.
    pub(super) fn clear_promoted_mistakes(&mut self) -> Result<()> {
        let vault = self.so_far();
        let brain = Brain::of(&vault);
        let Some(note) = brain.note(MISTAKES).filter(|_| self.starts_cycle()) else { return Ok(()) };
        let (ledger, tagged) = (Ledger::of(brain), brain.tagged(note));
        let is_safe = |key: Key| {
            ledger.homes(key).any(|home| home != note.path())
                || ledger.registry.status(key) == Some(Status::Removed)
        };
        let promoted =
            mistakes(brain).into_iter().filter(|mistake| mistake.is_promoted).map(|mistake| mistake.span);
        let spans: Vec<_> = promoted.filter(|span| owners_within(&tagged, span).all(is_safe)).collect();
        if let Some(cause) = obstacle(note, &spans).filter(|_| !spans.is_empty()) {
            self.draft.skip(note.path(), format!("the promoted mistakes stay: {cause}"));
            return Ok(());
        }
        move_out(&mut self.draft, &Cuts::from([(note.path().to_owned(), spans)]), "promoted")
    }
}
