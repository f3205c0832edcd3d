//! ztlctl's ranking of links: four signals, with the configured weights and SQLite's BM25.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::Vault;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::slice;
use crate::base::text::words::{Term, runs};
use crate::graph::Topology;
use crate::search::bm25::{SATURATION, length_penalty};
use crate::search::rank::{Ranking, Scores, Signal};
use crate::search::related::note_links;
use crate::systems::ztlctl::format::{is_node, out_degree};
use crate::vault::{FileId, Note};

/// The words of one piece of a title, such as `drip-fed`.
type Phrase = Vec<Term>;

/// A vault, read once so that several notes can be ranked against it.
pub(crate) struct Reweave {
    /// By file number.
    facts: Vec<Facts>,
    /// For each phrase of those notes' titles, its BM25 in each note that holds it.
    phrases: FxHashMap<Phrase, Vec<(FileId, f64)>>,
    links: Topology,
}

#[derive(Debug, Clone, Default)]
struct Facts {
    is_candidate: bool,
    is_superseded: bool,
    /// Sorted.
    tags: Vec<String>,
    topic: Option<String>,
}

/// How many more links ztlctl would make.
pub(crate) fn room(note: Note<'_>) -> usize {
    note.vault().config().ztlctl.reweave.max_links_per_note.saturating_sub(out_degree(note))
}

fn words(text: &str) -> Phrase {
    runs(text).map(|span| Term::exact(slice(text, &span))).collect()
}

fn title_phrases(note: Note<'_>) -> Vec<Phrase> {
    note.title().split_whitespace().map(words).filter(|phrase| !phrase.is_empty()).collect()
}

/// BM25 over title and body, unstemmed, of each of `phrases` in each of `nodes`.
fn scored(mut phrases: Vec<Phrase>, nodes: &[Note<'_>]) -> FxHashMap<Phrase, Vec<(FileId, f64)>> {
    phrases.sort_unstable();
    phrases.dedup();
    let mut starting = FxHashMap::<Option<&Term>, Vec<_>>::default();
    phrases.iter().enumerate().for_each(|entry| starting.entry(entry.1.first()).or_default().push(entry));
    let rows = parallel::map(nodes, |node| {
        let columns = [words(&node.title()), words(node.body())];
        let mut counts = FxHashMap::<usize, f64>::default();
        for rest in columns.iter().flat_map(|column| (0..column.len()).filter_map(|at| column.get(at..))) {
            let found = starting
                .get(&rest.first())
                .into_iter()
                .flatten()
                .filter(|(_, phrase)| rest.starts_with(phrase));
            found.for_each(|(number, _)| *counts.entry(*number).or_default() += 1.0);
        }
        (columns.iter().map(Vec::len).sum::<usize>() as f64, counts)
    });
    let total = rows.len() as f64;
    let average = rows.iter().map(|(length, _)| length).sum::<f64>() / total;
    let mut holders = vec![Vec::new(); phrases.len()];
    for (node, (length, counts)) in nodes.iter().zip(rows) {
        for (number, count) in counts {
            let strength =
                count * (SATURATION + 1.0) / (count + SATURATION * length_penalty(length, average));
            holders[number].push((node.id(), strength));
        }
    }
    for holding in &mut holders {
        let count = holding.len() as f64;
        let rarity =
            Some(((total - count + 0.5) / (count + 0.5)).ln()).filter(|idf| *idf > 0.0).unwrap_or(1e-6);
        holding.iter_mut().for_each(|(_, score)| *score *= rarity);
    }
    phrases.into_iter().zip(holders).collect()
}

impl Reweave {
    /// Ready to rank links for each of `subjects`.
    pub(crate) fn new(vault: &Vault, subjects: &[Note<'_>]) -> Self {
        // In a vault that is not ztlctl's own, every note takes part.
        let is_native = subjects.iter().all(|note| is_node(*note));
        let links = note_links(vault);
        let nodes: Vec<_> = vault.notes().filter(|note| !is_native || is_node(*note)).collect();
        let mut facts = vec![Facts::default(); vault.visible_files().len()];
        for note in nodes.iter().chain(subjects).copied() {
            let mut tags = note.list_field(&["tags"]);
            tags.sort_unstable();
            tags.dedup();
            facts[note.id().number()] = Facts {
                is_candidate: !note.is_marked_archived(),
                is_superseded: note.is_superseded(),
                tags,
                topic: note.text_field(&["topic"]),
            };
        }
        let phrases = subjects.iter().flat_map(|note| title_phrases(*note)).collect();
        Self { facts, phrases: scored(phrases, &nodes), links }
    }

    /// Those of `notes` that are not archived, and that `note`, one of the subjects, does not link to yet.
    pub(crate) fn rank<'v>(&self, note: Note<'v>, notes: &[Note<'v>]) -> Ranking<'v> {
        let facts = |note: Note<'_>| &self.facts[note.id().number()];
        let (own, linked) = (facts(note), self.links.targets(note.id().number()));
        let is_candidate = |other: &Note<'_>| {
            other.id() != note.id()
                && facts(*other).is_candidate
                && linked.binary_search(&other.id().number()).is_err()
        };
        let candidates: Vec<_> = notes.iter().copied().filter(is_candidate).collect();

        let mut lexical = Scores::zeros(self.facts.len());
        for holders in title_phrases(note).iter().filter_map(|phrase| self.phrases.get(phrase)) {
            holders.iter().for_each(|(id, score)| lexical[*id] += score);
        }
        let jaccard = |other| {
            let theirs = &facts(other).tags;
            let shared = theirs.iter().filter(|tag| own.tags.binary_search(tag).is_ok()).count();
            shared as f64 / (own.tags.len() + theirs.len() - shared).max(1) as f64
        };
        let same_topic = |other| f64::from(own.topic.is_some() && facts(other).topic == own.topic);
        let weights = &note.vault().config().ztlctl.reweave;
        let signals = vec![
            Signal::new("lexical", weights.lexical_weight, lexical.relative_to_best(&candidates)),
            Signal::new("tags", weights.tag_weight, Scores::of(&candidates, jaccard)),
            Signal::new("graph", weights.graph_weight, self.nearness(note)),
            Signal::new("topic", weights.topic_weight, Scores::of(&candidates, same_topic)),
        ];
        let mut ranking = Ranking::new(&candidates, signals);
        // ztlctl compares rounded scores, and leaves ties open. A decision that stands is the better link.
        ranking.notes.order_by(|(one, a), (other, b)| {
            b.total_cmp(a).then_with(|| facts(*one).is_superseded.cmp(&facts(*other).is_superseded))
        });
        ranking
    }

    /// One over the length of the shortest path, in either direction.
    fn nearness(&self, note: Note<'_>) -> Scores {
        let mut scores = Scores::zeros(self.links.size());
        let mut queue = VecDeque::from([(note.id(), 1.0)]);
        while let Some((id, steps)) = queue.pop_front() {
            for next in self.links.neighbours(id.number()).iter().map(|node| FileId::new(*node)) {
                if scores[next] == 0.0 && next != note.id() {
                    scores[next] = 1.0 / steps;
                    queue.push_back((next, steps + 1.0));
                }
            }
        }
        scores
    }
}

/// The values of the four signals, in words.
pub(crate) fn evidence(signals: &BTreeMap<String, f64>) -> Vec<String> {
    let value = |name: &str| signals.get(name).copied().filter(|value| *value > 0.0);
    let facts = [
        value("lexical").map(|_| "it holds words of this note's title".to_owned()),
        value("tags").map(|share| format!("they share {:.0}% of their tags", share * 100.0)),
        value("graph").map(|nearness| {
            format!("{} away", crate::base::text::phrase::count((1.0 / nearness).round() as usize, "link"))
        }),
        value("topic").map(|_| "they have the same topic".to_owned()),
    ];
    facts.into_iter().flatten().collect()
}
