//! ztlctl's ranking of links: four signals, with its weights, its reading of links and SQLite's BM25.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::bm25::{SATURATION, length_penalty};
use super::rank::{Ranking, Scores, Signal};
use super::related::Neighbours;
use crate::text::words::{Term, runs};
use crate::text::{path, slice};
use crate::vault::{FileId, Note};
use crate::{parallel, yaml};

/// The least score at which ztlctl makes a link.
pub(crate) const THRESHOLD: f64 = 0.6;
/// The links, old and new, at which it stops.
const MOST_LINKS: usize = 5;

/// A vault as ztlctl sees it from one note.
#[derive(Debug)]
pub(crate) struct Reweave<'v> {
    note: Note<'v>,
    nodes: Vec<Note<'v>>,
    links: Neighbours,
}

pub(crate) fn id_of(note: Note<'_>) -> Option<String> {
    note.text_field(&["id"])
}

/// Whether ztlctl would index the note.
pub(crate) fn is_node(note: Note<'_>) -> bool {
    id_of(note).is_some() && ["notes", "ops"].iter().any(|folder| path::is_within(note.path(), folder))
}

impl<'v> Reweave<'v> {
    pub(crate) fn new(note: Note<'v>) -> Self {
        // In a vault that is not ztlctl's own, every note takes part.
        let is_native = is_node(note);
        let nodes: Vec<_> = note.vault().notes().filter(|other| !is_native || is_node(*other)).collect();
        let own = parallel::map(&nodes, |node| {
            [vec![node.title()], node.aliases(), id_of(*node).into_iter().collect()]
        });
        let mut tables: [FxHashMap<&str, FileId>; 3] = Default::default();
        for (node, own) in nodes.iter().zip(&own) {
            for (table, names) in tables.iter_mut().zip(own) {
                names.iter().for_each(|name| _ = table.entry(name).or_insert(node.id()));
            }
        }
        let links = Neighbours::new(note.vault(), &nodes, |node| {
            // Unlike Obsidian, it reads links in code, minds case, and takes `#` for part of the name.
            let written =
                node.body().split("[[").skip(1).filter_map(|rest| rest.split_once("]]")?.0.split('|').next());
            let in_body = written.filter_map(|name| tables.iter().find_map(|table| table.get(name.trim())));
            let typed = node
                .field(&["links"])
                .and_then(|(_, value)| value.as_object())
                .into_iter()
                .flat_map(|types| types.values());
            let listed = typed.flat_map(yaml::texts).filter_map(|id| tables[2].get(id.as_str()));
            let targets: BTreeSet<_> = in_body.chain(listed).copied().filter(|id| *id != node.id()).collect();
            targets.into_iter().collect()
        });
        Self { note, nodes, links }
    }

    /// How many more links ztlctl would make.
    pub(crate) fn room(&self) -> usize {
        MOST_LINKS.saturating_sub(self.links.outgoing[self.note.id().number()].len())
    }

    /// Those of `notes`, which are in order, that are not archived and not linked to yet.
    pub(crate) fn rank(&self, notes: &[Note<'v>]) -> Ranking<'v> {
        let note = self.note;
        let is_candidate = |other: &Note<'_>| {
            other.id() != note.id()
                && other.field(&["archived"]).is_none_or(|(_, value)| *value != true)
                && self.links.outgoing[note.id().number()].binary_search(&other.id()).is_err()
                && notes.binary_search_by_key(&other.id(), |note| note.id()).is_ok()
        };
        let candidates: Vec<_> = self.nodes.iter().copied().filter(is_candidate).collect();

        let tags_of = |note: Note<'_>| note.list_field(&["tags"]).into_iter().collect::<BTreeSet<_>>();
        let (tags, topic) = (tags_of(note), note.text_field(&["topic"]));
        let jaccard = |other| {
            let theirs = tags_of(other);
            tags.intersection(&theirs).count() as f64 / tags.union(&theirs).count().max(1) as f64
        };
        let same_topic =
            |other: Note<'_>| f64::from(topic.is_some() && other.text_field(&["topic"]) == topic);
        let signals = vec![
            Signal::new("lexical", 0.35, self.lexical().relative_to_best(&candidates)),
            Signal::new("tags", 0.25, Scores::of(&candidates, jaccard)),
            Signal::new("graph", 0.25, self.nearness()),
            Signal::new("topic", 0.15, Scores::of(&candidates, same_topic)),
        ];
        let mut ranking = Ranking::new(&candidates, signals);
        // ztlctl compares rounded scores, and leaves ties open. A decision that stands is the better link.
        let is_superseded = |note: &Note<'_>| note.field(&["superseded_by"]).is_some();
        ranking.notes.sort_by(|(one, a), (other, b)| {
            b.total_cmp(a).then_with(|| is_superseded(one).cmp(&is_superseded(other)))
        });
        ranking
    }

    /// BM25 over title and body, unstemmed, of each piece of the note's title as a phrase.
    fn lexical(&self) -> Scores {
        let words = |text: &str| runs(text).map(|span| Term::exact(slice(text, &span))).collect::<Vec<_>>();
        let phrases: Vec<_> =
            self.note.title().split_whitespace().map(words).filter(|phrase| !phrase.is_empty()).collect();
        let rows = parallel::map(&self.nodes, |node| {
            let columns = [words(&node.title()), words(node.body())];
            let occurrences = |phrase: &Vec<Term>| {
                columns
                    .iter()
                    .flat_map(|column| column.windows(phrase.len()))
                    .filter(|window| window == phrase)
                    .count() as f64
            };
            (
                columns.iter().map(Vec::len).sum::<usize>() as f64,
                phrases.iter().map(occurrences).collect::<Vec<_>>(),
            )
        });
        let total = rows.len() as f64;
        let average = rows.iter().map(|(length, _)| length).sum::<f64>() / total;
        let mut scores = Scores::zeros(self.links.either.len());
        for phrase in 0..phrases.len() {
            let holding = rows.iter().filter(|(_, counts)| counts[phrase] > 0.0).count() as f64;
            let rarity = Some(((total - holding + 0.5) / (holding + 0.5)).ln())
                .filter(|idf| *idf > 0.0)
                .unwrap_or(1e-6);
            for (node, (length, counts)) in self.nodes.iter().zip(&rows) {
                let count = counts[phrase];
                scores[node.id()] += rarity * count * (SATURATION + 1.0)
                    / (count + SATURATION * length_penalty(*length, average));
            }
        }
        scores
    }

    /// One over the length of the shortest path, in either direction.
    fn nearness(&self) -> Scores {
        let mut scores = Scores::zeros(self.links.either.len());
        let mut queue = VecDeque::from([(self.note.id(), 1.0)]);
        while let Some((id, steps)) = queue.pop_front() {
            for next in &self.links.either[id.number()] {
                if scores[*next] == 0.0 && *next != self.note.id() {
                    scores[*next] = 1.0 / steps;
                    queue.push_back((*next, steps + 1.0));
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
            format!("{} away", crate::text::phrase::count((1.0 / nearness).round() as usize, "link"))
        }),
        value("topic").map(|_| "they have the same topic".to_owned()),
    ];
    facts.into_iter().flatten().collect()
}
