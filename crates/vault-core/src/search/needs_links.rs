//! The notes that would gain most from being read again and linked.

use super::mention::MentionFinder;
use super::rank::{Ranking, Scores, Signal};
use super::related::note_links;
use crate::Vault;
use crate::base::parallel;
use crate::base::text::phrase::count;
use crate::vault::Note;

/// How well each note is woven into its vault.
#[derive(Debug)]
pub(crate) struct LinkNeeds<'v> {
    notes: Vec<Note<'v>>,
    /// By file number.
    facts: Vec<Facts>,
}

#[derive(Debug, Clone, Default)]
struct Facts {
    incoming: usize,
    outgoing: usize,
    /// The notes that name it and do not link to it.
    mentioned_by: usize,
    days_unchanged: i64,
}

impl<'v> LinkNeeds<'v> {
    /// Of `notes`, only knowledge can need attention: a log, a template or a README is fine without links.
    pub(crate) fn new(vault: &'v Vault, mut notes: Vec<Note<'v>>) -> Self {
        notes.retain(|note| note.has_notes_role() && !note.is_entry_point());
        let all: Vec<_> = vault.notes().collect();
        let (links, names) = (note_links(vault), MentionFinder::new(&all, None));
        let mentioned = parallel::map(&all, |note| {
            let linked = links.targets(note.id().number());
            let mut ids: Vec<_> = names.find(*note).into_iter().map(|(_, id)| id).collect();
            ids.sort_unstable();
            ids.dedup();
            ids.retain(|id| linked.binary_search(&id.number()).is_err());
            ids
        });
        let mut facts = vec![Facts::default(); vault.visible_files().len()];
        mentioned.iter().flatten().for_each(|id| facts[id.number()].mentioned_by += 1);
        for (note, modified) in notes.iter().zip(parallel::map(&notes, |note| note.modified_roughly())) {
            let facts = &mut facts[note.id().number()];
            facts.incoming = links.sources(note.id().number()).len();
            facts.outgoing = links.targets(note.id().number()).len();
            facts.days_unchanged = modified.map_or(0, |moment| vault.days_since(moment).max(0));
        }
        Self { notes, facts }
    }

    pub(crate) fn rank(&self, vault: &Vault) -> Ranking<'v> {
        let signal = |name, weight, value: &dyn Fn(&Facts) -> f64| {
            Signal::new(name, weight, Scores::of(&self.notes, |note| value(&self.facts[note.id().number()])))
        };
        // From 0 towards 1, and a half at `half`.
        let rising = |amount: f64, half: f64| amount / (amount + half);
        let stale_days = vault.config().thresholds.stale_days.max(1) as f64;
        let signals = vec![
            signal("unreached", 0.35, &|facts| 1.0 - rising(facts.incoming as f64, 1.0)),
            signal("sparse", 0.25, &|facts| 1.0 - rising(facts.outgoing as f64, 1.0)),
            signal("age", 0.2, &|facts| rising(facts.days_unchanged as f64, stale_days)),
            signal("mentioned", 0.2, &|facts| rising(facts.mentioned_by as f64, 2.0)),
        ];
        Ranking::new(&self.notes, signals)
    }

    pub(crate) fn evidence(&self, note: Note<'_>) -> Vec<String> {
        let Facts { incoming, outgoing, mentioned_by, days_unchanged } = self.facts[note.id().number()];
        let days = usize::try_from(days_unchanged).unwrap_or(0);
        let facts = [
            Some(format!("linked from {}, links to {}", count(incoming, "note"), count(outgoing, "note"))),
            (mentioned_by > 0).then(|| format!("named without a link in {}", count(mentioned_by, "note"))),
            (days > 0).then(|| format!("unchanged for {}", count(days, "day"))),
        ];
        facts.into_iter().flatten().collect()
    }
}
