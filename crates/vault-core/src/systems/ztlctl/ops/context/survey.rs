//! Ranks the notes on a topic, and finds what surrounds the best of them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::super::queue::{is_a, is_open_task, status_of};
use super::packet::{PacketItem, PacketLink, PacketMode};
use super::select::{ContextNote, is_content, neighbours};
use crate::base::order::{Gather, Order};
use crate::base::text::fold::loose_key;
use crate::base::text::phrase::{shell_word, shorten};
use crate::base::text::words::Tokenizer;
use crate::base::{parallel, yaml};
use crate::note::{LinkForm, typed_links};
use crate::ops::graph::GraphBetweenness;
use crate::search::Keywords;
use crate::search::rank::{Ranking, Scores, Signal};
use crate::search::snippet;
use crate::vault::{FileId, Note};
use crate::{Operation, Result, Vault};

const CONFLICT: [&str; 3] = ["contradicts", "opposes", "conflicts"];
const SUPPORT: [&str; 4] = ["supports", "supersedes", "implements", "relates"];
const MOST_ADJACENT: usize = 10;
const MOST_BRIDGES: usize = 3;
/// Of each sort.
const MOST_ACTIONS: usize = 3;

pub(super) struct Survey<'v> {
    vault: &'v Vault,
    keywords: Keywords,
    pub(super) ranking: Ranking<'v>,
}

/// Whether a note's `topic`, or a part of one of its tags or of its folder, is spelled as `topic`.
fn is_filed_under(note: Note<'_>, topic: &str) -> bool {
    let names = [note.list_field(&["topic"]), note.tags(), vec![note.folder().to_owned()]].concat();
    names.iter().flat_map(|name| name.split('/').chain([name.as_str()])).any(|name| loose_key(name) == topic)
}

fn is_stale(note: Note<'_>) -> bool {
    let vault = note.vault();
    let is_done = is_a(note, "task") && !is_open_task(note);
    !is_done
        && note
            .modified_roughly()
            .is_some_and(|changed| vault.days_since(changed) > vault.config().thresholds.stale_days)
}

fn has_status(note: Note<'_>, status: &str) -> bool {
    status_of(note).is_some_and(|own| own.eq_ignore_ascii_case(status))
}

fn is_unlinked(note: Note<'_>) -> bool {
    neighbours(note).next().is_none()
}

/// The relations that a note names under `links`, in lower case, each with the note that it reaches.
fn relations(note: Note<'_>) -> Vec<(String, Note<'_>)> {
    let vault = note.vault();
    let listed = note.properties().get(typed_links::KEY).and_then(|value| value.as_object());
    let listed = listed.filter(|_| vault.config().links.typed).into_iter().flatten();
    let named = listed.flat_map(|(relation, ids)| yaml::texts(ids).into_iter().map(move |id| (relation, id)));
    let reached = |id: &str| Some(vault.file(vault.resolve_path(note.path(), id, LinkForm::Id).id()?));
    named.filter_map(|(relation, id)| Some((relation.to_lowercase(), reached(&id)?))).collect()
}

/// How well a note suits a mode, from 0 to 1.
fn suitability(note: Note<'_>, mode: PacketMode) -> f64 {
    match mode {
        PacketMode::Learn => 1.0 - 1.0 / (1.0 + note.backlinks().count() as f64),
        PacketMode::Review => {
            let needs = [is_stale(note), is_unlinked(note), has_status(note, "captured")];
            needs.map(f64::from).iter().sum::<f64>().min(2.0) / 2.0
        }
        PacketMode::Decision if note.is_superseded() => 0.0,
        PacketMode::Decision if is_a(note, "decision") => 1.0,
        PacketMode::Decision => {
            0.5 * f64::from(
                is_open_task(note) || relations(note).iter().any(|(relation, _)| relation != "relates"),
            )
        }
    }
}

impl<'v> Survey<'v> {
    pub(super) fn new(vault: &'v Vault, notes: &[Note<'v>], topic: &str, mode: PacketMode) -> Self {
        let (mut keywords, name) = (Keywords::of_topic(vault, topic), loose_key(topic));
        let files = vault.visible_files().len();
        let (mut words, mut scope) = (Scores::zeros(files), Scores::zeros(files));
        for (note, score) in keywords.rank(vault, notes).notes {
            // A word that nearly every note holds has a score that rounds to nothing.
            words[note.id()] = score.max(f64::EPSILON);
        }
        for (note, is_filed) in notes.iter().zip(parallel::map(notes, |note| is_filed_under(*note, &name))) {
            scope[note.id()] = f64::from(is_filed);
        }
        let on_topic: Vec<_> =
            notes.iter().copied().filter(|note| words[note.id()] + scope[note.id()] > 0.0).collect();
        let signals = vec![
            Signal::new("keywords", 0.5, words.relative_to_best(&on_topic)),
            Signal::new("scope", 0.3, scope),
            Signal::new("mode", 0.2, Scores::of(&on_topic, |note| suitability(note, mode))),
        ];
        let mut ranking = Ranking::new(&on_topic, signals);
        ranking.notes.order_by_key(|(note, _)| note.is_superseded());
        Self { vault, keywords, ranking }
    }

    pub(super) fn item(&self, note: Note<'_>, score: f64, tokenizer: &mut Tokenizer) -> PacketItem {
        let redacted = note.redacted();
        let origin =
            |key: &str| Some((key.to_owned(), shorten(&redacted.redact(&note.text_field(&[key])?), 300)));
        PacketItem {
            note: ContextNote::of(note),
            score,
            signals: self.ranking.signals(note),
            excerpt: snippet::of_prose(note, &self.keywords, tokenizer),
            provenance: ["url", "source", "source_bundle_path", "session"]
                .into_iter()
                .filter_map(origin)
                .collect(),
        }
    }

    fn chosen(&self) -> BTreeSet<FileId> {
        self.ranking.notes.iter().map(|(note, _)| note.id()).gather()
    }

    /// The links that conflict, and those that support.
    pub(super) fn links(&self) -> (Vec<PacketLink>, Vec<PacketLink>) {
        let (chosen, ranked) = (self.chosen(), self.ranking.ranked());
        let linking = ranked.iter().flat_map(|note| note.backlinks()).filter(|note| is_content(*note));
        let sources: BTreeSet<_> = linking.map(Note::id).chain(chosen.iter().copied()).gather();
        let mut links = BTreeSet::new();
        for source in sources.into_iter().map(|id| self.vault.file(id)) {
            let (is_chosen, mut found) = (chosen.contains(&source.id()), relations(source));
            found.retain(|(_, target)| is_chosen || chosen.contains(&target.id()));
            let typed: BTreeSet<_> = found.iter().map(|(_, target)| target.id()).gather();
            let plain = source
                .linked_files()
                .into_iter()
                .filter(|id| is_chosen && chosen.contains(id) && !typed.contains(id));
            found.extend(plain.map(|id| ("relates".to_owned(), self.vault.file(id))));
            links.extend(found.into_iter().map(|(relation, target)| PacketLink {
                source: source.path().to_owned(),
                relation,
                target: target.path().to_owned(),
            }));
        }
        let of = |relations: &[&str]| {
            let with = |relation| links.iter().filter(move |link| link.relation == relation);
            relations.iter().copied().flat_map(with).cloned().collect()
        };
        (of(&CONFLICT), of(&SUPPORT))
    }

    pub(super) fn adjacent(&self) -> Vec<Note<'v>> {
        let (chosen, mut counts) = (self.chosen(), BTreeMap::<FileId, usize>::new());
        for other in self
            .ranking
            .ranked()
            .into_iter()
            .flat_map(neighbours)
            .filter(|other| !chosen.contains(&other.id()))
        {
            *counts.entry(other.id()).or_default() += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.order_by_key(|(_, count)| Reverse(*count));
        counts.into_iter().take(MOST_ADJACENT).map(|(id, _)| self.vault.file(id)).collect()
    }

    pub(super) fn stale(&self) -> Vec<String> {
        self.ranking
            .ranked()
            .into_iter()
            .filter(|note| is_stale(*note))
            .map(|note| note.path().to_owned())
            .collect()
    }

    pub(super) fn bridges(&self, adjacent: &[Note<'_>]) -> Result<Vec<String>> {
        let near: BTreeSet<_> = self.ranking.ranked().iter().chain(adjacent).map(|note| note.path()).gather();
        if near.is_empty() {
            return Ok(Vec::new());
        }
        let between = GraphBetweenness::default()
            .run(self.vault)?
            .ranking
            .notes
            .into_iter()
            .map(|ranked| ranked.note.path);
        Ok(between.filter(|path| near.contains(path.as_str())).take(MOST_BRIDGES).collect())
    }

    pub(super) fn actions(&self, conflicts: &[PacketLink]) -> Vec<String> {
        let ranked = self.ranking.ranked();
        let advise = |needs: fn(Note<'_>) -> bool, advice: fn(&str) -> String| {
            let needy = ranked.iter().filter(|note| needs(**note));
            needy.take(MOST_ACTIONS).map(|note| advice(note.path())).collect::<Vec<_>>()
        };
        let settle = |link: &PacketLink| {
            format!("settle the conflict between `{}` and `{}`", link.source, link.target)
        };
        [
            conflicts.iter().take(MOST_ACTIONS).map(settle).collect(),
            advise(
                |note| is_a(note, "decision") && has_status(note, "proposed"),
                |path| format!("if the decision stands: vaultmd set {} status accepted", shell_word(path)),
            ),
            advise(
                |note| has_status(note, "captured"),
                |path| {
                    format!(
                        "write its summary and key points, then: vaultmd set {} status annotated",
                        shell_word(path)
                    )
                },
            ),
            advise(
                |note| note.has_notes_role() && !note.is_superseded() && is_unlinked(note),
                |path| format!("link it: vaultmd suggest {}", shell_word(path)),
            ),
            advise(
                |note| is_stale(note) && !note.is_superseded(),
                |path| format!("see whether `{path}` still holds"),
            ),
        ]
        .concat()
    }
}
