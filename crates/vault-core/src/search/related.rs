//! The notes that a note should perhaps link to. docs/search.md describes the signals.

use rustc_hash::FxHashMap;

use super::mention::Names;
use super::rank::{Ranking, Scores, Signal};
use super::{Corpus, View};
use crate::config::Role;
use crate::text::words::content_stems;
use crate::text::{Span, phrase};
use crate::vault::{FileId, Note};
use crate::{Vault, parallel};

/// The links between notes, by file number. Attachments are left out.
#[derive(Debug)]
pub(crate) struct Neighbours {
    pub(super) outgoing: Vec<Vec<FileId>>,
    /// In either direction. Sorted.
    pub(super) either: Vec<Vec<FileId>>,
}

/// What is known of one note's relation to every other.
#[derive(Debug)]
pub(crate) struct Related<'v> {
    note: Note<'v>,
    links: Neighbours,
    /// The first unlinked mention of each other note.
    pub(crate) mentions: FxHashMap<FileId, Span>,
}

impl Neighbours {
    /// `targets` gives the other notes that one of `notes` links to.
    pub(super) fn new<'v>(
        vault: &Vault,
        notes: &[Note<'v>],
        targets: impl Fn(Note<'v>) -> Vec<FileId> + Sync,
    ) -> Self {
        let mut outgoing = vec![Vec::new(); vault.visible_files().len()];
        let mut either = outgoing.clone();
        for (note, targets) in notes.iter().zip(parallel::map(notes, |note| targets(*note))) {
            targets.iter().for_each(|target| either[target.number()].push(note.id()));
            either[note.id().number()].extend(&targets);
            outgoing[note.id().number()] = targets;
        }
        for list in &mut either {
            list.sort_unstable();
            list.dedup();
        }
        Self { outgoing, either }
    }

    pub(super) fn of(vault: &Vault) -> Self {
        let is_note = |id: &FileId| vault.file(*id).is_note();
        Self::new(vault, &vault.notes().collect::<Vec<_>>(), |note| {
            note.linked_files().into_iter().filter(is_note).collect()
        })
    }

    /// Each file hands its score to those in its list, divided by `divisor` of the list's length.
    fn spread(lists: &[Vec<FileId>], scores: &Scores, divisor: fn(f64) -> f64) -> Scores {
        let mut received = Scores::zeros(lists.len());
        for (number, list) in lists.iter().enumerate() {
            let share = scores[FileId::new(number)] / divisor(list.len() as f64);
            list.iter().for_each(|id| received[*id] += share);
        }
        received
    }
}

impl<'v> Related<'v> {
    pub(crate) fn new(note: Note<'v>) -> Self {
        let vault = note.vault();
        let links = Neighbours::of(vault);
        let found = Names::new(&vault.notes().collect::<Vec<_>>(), None).find(note);
        Self { note, links, mentions: found.into_iter().rev().map(|(span, id)| (id, span)).collect() }
    }

    /// Those of `notes` that are worth a link and have none, best first. A note that links here is connected
    /// already, and is among them only if `reciprocal`.
    pub(crate) fn rank(&self, notes: &[Note<'v>], reciprocal: bool) -> Ranking<'v> {
        let (note, vault) = (self.note, self.note.vault());
        let linked = note.linked_files();
        let is_candidate = |other: &Note<'_>| {
            let is_aside =
                matches!(other.role(), Role::Templates | Role::Archive | Role::Operations | Role::Inbox);
            other.id() != note.id()
                && (!is_aside || other.role() == note.role())
                && linked.binary_search(&other.id()).is_err()
                && (reciprocal || !self.is_neighbour(other.id()))
        };
        let candidates: Vec<_> = notes.iter().copied().filter(is_candidate).collect();
        let corpus = Corpus::of(vault);
        let profile = corpus.profile(note, View::Whole);
        let text = corpus.likeness(&profile, View::Whole);

        let all: Vec<_> = vault.visible_files().collect();
        let others: Vec<_> = vault.notes().filter(|other| other.id() != note.id()).collect();
        let adjacent = Scores::of(&all, |other| f64::from(self.is_neighbour(other.id())));
        // Resource allocation: a neighbour that they share counts less, the more neighbours it has.
        let shared = Neighbours::spread(&self.links.either, &adjacent, |count| count);
        let (like, near) = (text.clone().relative_to_best(&others), shared.clone().relative_to_best(&others));
        // The fourth power leaves the vote to the few closest notes.
        let closeness = |id| (like[id] + 0.5 * near[id] + 0.3 * adjacent[id]).powi(4);
        let peers = Neighbours::spread(
            &self.links.outgoing,
            &Scores::of(&others, |other| closeness(other.id())),
            f64::sqrt,
        );

        let relative =
            |name, weight, scores: Scores| Signal::new(name, weight, scores.relative_to_best(&candidates));
        let signals = vec![
            relative("text", 0.17, text),
            relative("title", 0.10, corpus.likeness(&profile, View::Title)),
            relative("subject", 0.12, corpus.likeness(&corpus.profile(note, View::Head), View::Whole)),
            relative("context", 0.17, corpus.likeness_to_contexts(vault, &profile)),
            relative("peers", 0.20, peers.map(f64::sqrt)),
            relative("neighbours", 0.05, shared.map(f64::sqrt)),
            relative("paths", 0.11, self.paths_of_three(&all)),
            Signal::new("mention", 0.08, Scores::of(&all, |other| self.mention_strength(&corpus, other))),
        ];
        Ranking::by_mean(&candidates, signals)
    }

    /// For each of `notes`, the facts that speak for a link, in words.
    pub(crate) fn evidence(&self, notes: &[Note<'v>]) -> Vec<Vec<String>> {
        let (note, vault) = (self.note, self.note.vault());
        let corpus = Corpus::of(vault);
        let redactor = vault.config().secrets.redactor(note.text());
        let texts = [redactor.quotation(&note.title()), redactor.part(0..note.text().len())];
        let words = corpus.shared_words(&corpus.profile(note, View::Whole), &[&texts[0], &texts[1]], notes);
        let explain = |(other, words): (&Note<'v>, Vec<String>)| {
            let mention = self.mentions.get(&other.id()).map(|span| redactor.part(span.clone()));
            let mut shared: Vec<_> =
                self.links.either[other.id().number()].iter().filter(|id| self.is_neighbour(**id)).collect();
            shared.sort_by_key(|id| self.links.either[id.number()].len());
            let names = shared.iter().map(|id| vault.file(**id).name());
            let facts = [
                mention.map(|text| format!("this note says `{text}` without a link")),
                self.is_neighbour(other.id()).then(|| "it links here".to_owned()),
                (!words.is_empty()).then(|| format!("shared words: {}", words.join(", "))),
                (!shared.is_empty()).then(|| format!("both are linked with {}", phrase::list(names, 1))),
            ];
            let facts: Vec<_> = facts.into_iter().flatten().collect();
            if facts.is_empty() {
                vec!["notes near this one or like it link there".to_owned()]
            } else {
                facts
            }
        };
        notes.iter().zip(words).map(explain).collect()
    }

    fn is_neighbour(&self, id: FileId) -> bool {
        self.links.either[self.note.id().number()].binary_search(&id).is_ok()
    }

    /// The walks of three links to each note, each link divided by the roots of its ends' degrees.
    fn paths_of_three(&self, all: &[Note<'_>]) -> Scores {
        let start = Scores::of(all, |other| f64::from(other.id() == self.note.id()));
        (0..3).fold(start, |scores, _| {
            let received = Neighbours::spread(&self.links.either, &scores, f64::sqrt);
            Scores::of(all, |other| {
                received[other.id()] / (self.links.either[other.id().number()].len().max(1) as f64).sqrt()
            })
        })
    }

    /// A name made of everyday words may stand in a text by chance.
    fn mention_strength(&self, corpus: &Corpus, other: Note<'_>) -> f64 {
        let Some(span) = self.mentions.get(&other.id()) else { return 0.0 };
        let rarity: f64 =
            content_stems(self.note.document().slice(span)).into_iter().map(|term| corpus.rarity(term)).sum();
        (rarity / (corpus.notes as f64 + 1.0).ln()).clamp(0.25, 1.0)
    }
}
