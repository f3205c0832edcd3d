//! The notes that a note should perhaps link to. docs/search.md describes the signals.

use rustc_hash::FxHashMap;

use super::meaning::{Meaning, nearness};
use super::mention::MentionFinder;
use super::rank::{Ranking, Scores, Signal};
use super::{Corpus, View};
use crate::Vault;
use crate::base::order::Order;
use crate::base::text::words::content_stems;
use crate::base::text::{Span, phrase};
use crate::config::Role;
use crate::graph::Topology;
use crate::vault::{FileId, Note};

/// From this share of the nearest candidate's on, meaning is named as a reason.
const NEAR_IN_MEANING: f64 = 0.5;

/// The cosine from which two notes are on one subject.
const LEAST_LIKENESS: f64 = 0.15;

/// What is known of one note's relation to every other.
pub(crate) struct Related<'v> {
    note: Note<'v>,
    links: Topology,
    /// The first unlinked mention of each other note.
    pub(crate) mentions: FxHashMap<FileId, Span>,
}

/// The links of the notes that are not excluded, to any note. A node's number is its file's.
pub(crate) fn note_links(vault: &Vault) -> Topology {
    let file = |number| vault.file(FileId::new(number));
    let edges =
        vault.link_graph().raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()));
    let edges = edges.filter(|(source, target)| {
        file(*source).is_note() && !file(*source).is_ignored() && file(*target).is_note()
    });
    Topology::new(vault.visible_files().len(), edges.collect())
}

impl<'v> Related<'v> {
    pub(crate) fn new(note: Note<'v>) -> Self {
        let vault = note.vault();
        let links = note_links(vault);
        let found = MentionFinder::new(&vault.notes().collect::<Vec<_>>(), None).find(note);
        Self { note, links, mentions: found.into_iter().rev().map(|(span, id)| (id, span)).collect() }
    }

    /// Those of `notes` that are worth a link and have none, best first. A note that links here is connected
    /// already, and is among them only if `reciprocal`.
    pub(crate) fn rank(
        &self,
        notes: &[Note<'v>],
        reciprocal: bool,
        meaning: Option<&Meaning>,
    ) -> Ranking<'v> {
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
        let shared = self.spread(Topology::neighbours, &adjacent, |count| count);
        let (like, near) = (text.clone().relative_to_best(&others), shared.clone().relative_to_best(&others));
        // The fourth power leaves the vote to the few closest notes.
        let closeness = |id| (like[id] + 0.5 * near[id] + 0.3 * adjacent[id]).powi(4);
        let peers =
            self.spread(Topology::targets, &Scores::of(&others, |other| closeness(other.id())), f64::sqrt);

        let relative =
            |name, weight, scores: Scores| Signal::new(name, weight, scores.relative_to_best(&candidates));
        let mut signals = vec![
            relative("text", 0.17, text),
            relative("title", 0.10, corpus.likeness(&profile, View::Title)),
            relative("subject", 0.12, corpus.likeness(&corpus.profile(note, View::Head), View::Whole)),
            relative("context", 0.17, corpus.likeness_to_contexts(vault, &profile)),
            relative("peers", 0.20, peers.map(f64::sqrt)),
            relative("neighbours", 0.05, shared.map(f64::sqrt)),
            relative("paths", 0.11, self.paths_of_three(&all)),
            Signal::new("mention", 0.08, Scores::of(&all, |other| self.mention_strength(&corpus, other))),
        ];
        signals.extend(meaning.map(|meaning| {
            let own = meaning.of_whole(note);
            relative("meaning", 0.10, nearness(notes, |other| meaning.of_whole(other).cosine(&own)))
        }));
        Ranking::by_mean(&candidates, signals)
    }

    /// For each ranked note, the facts that speak for a link, in words.
    pub(crate) fn evidence(&self, ranking: &Ranking<'v>) -> Vec<Vec<String>> {
        let notes = &ranking.ranked();
        let (note, vault) = (self.note, self.note.vault());
        let corpus = Corpus::of(vault);
        let redacted = note.redacted();
        let texts = [redacted.title(), redacted.text()];
        let words = corpus.shared_words(&corpus.profile(note, View::Whole), &[&texts[0], &texts[1]], notes);
        let explain = |(other, words): (&Note<'v>, Vec<String>)| {
            let mention = self.mentions.get(&other.id()).map(|span| redacted.part(span.clone()));
            let mut shared: Vec<_> = self
                .links
                .neighbours(other.id().number())
                .iter()
                .map(|node| FileId::new(*node))
                .filter(|id| self.is_neighbour(*id))
                .collect();
            shared.order_by_key(|id| self.links.neighbours(id.number()).len());
            let names = shared.iter().map(|id| vault.file(*id).name());
            let facts = [
                mention.map(|text| format!("this note says `{text}` without a link")),
                self.is_neighbour(other.id()).then(|| "it links here".to_owned()),
                (!words.is_empty()).then(|| format!("shared words: {}", words.join(", "))),
                (ranking.signals(*other).get("meaning") >= Some(&NEAR_IN_MEANING))
                    .then(|| "it is near in meaning".to_owned()),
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

    /// Whether this note names `other` in words that may well mean something else, as "CSS variables" does not mean
    /// the note Variables: but for those words, the two have little in common.
    pub(crate) fn names_by_chance(&self, other: Note<'_>) -> bool {
        let Some(span) = self.mentions.get(&other.id()) else { return false };
        let (corpus, name) = (Corpus::of(self.note.vault()), content_stems(self.note.document().slice(span)));
        let [own, its] = [self.note, other].map(|note| corpus.profile(note, View::Whole).without(&name));
        own.cosine(&its) < LEAST_LIKENESS
    }

    fn is_neighbour(&self, id: FileId) -> bool {
        self.links.joins(self.note.id().number(), id.number())
    }

    /// Each file hands its score to those in its list, divided by `divisor` of the list's length.
    fn spread(
        &self,
        list: fn(&Topology, usize) -> &[usize],
        scores: &Scores,
        divisor: fn(f64) -> f64,
    ) -> Scores {
        let mut received = Scores::zeros(self.links.size());
        for node in self.links.nodes() {
            let list = list(&self.links, node);
            let share = scores[FileId::new(node)] / divisor(list.len() as f64);
            list.iter().for_each(|other| received[FileId::new(*other)] += share);
        }
        received
    }

    /// The walks of three links to each note, each link divided by the roots of its ends' degrees.
    fn paths_of_three(&self, all: &[Note<'_>]) -> Scores {
        let start = Scores::of(all, |other| f64::from(other.id() == self.note.id()));
        (0..3).fold(start, |scores, _| {
            let received = self.spread(Topology::neighbours, &scores, f64::sqrt);
            Scores::of(all, |other| {
                received[other.id()] / (self.links.neighbours(other.id().number()).len().max(1) as f64).sqrt()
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
