//! Likeness by a model's vectors, and how it joins likeness by words. docs/search.md describes both.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::passage;
use super::rank::{Ranking, Scores, Signal};
use super::vector::Vector;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::{Span, collapse_whitespace};
use crate::note::Document;
use crate::vault::{FileId, Model, Note};
use crate::{Result, Vault};

/// What is embedded before it is kept in memory.
const NOTES_AT_ONCE: usize = 64;
/// Every note is near a query to some degree, so only this many are found by meaning alone.
pub(crate) const NEAREST: usize = 20;
/// The share of meaning in a search's score.
pub(crate) const MEANING_WEIGHT: f64 = 0.25;

/// What a ranking went by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RankingMethod {
    /// Words, and no model.
    Keywords,
    /// Words, and a model's vectors.
    Hybrid,
}

impl RankingMethod {
    pub(crate) fn of<T>(meaning: &Option<T>) -> Self {
        if meaning.is_some() { Self::Hybrid } else { Self::Keywords }
    }
}

/// The vectors of the notes that one operation compares.
#[derive(Debug)]
pub(crate) struct Meaning {
    model: Model,
    notes: FxHashMap<FileId, Arc<Embedded>>,
}

#[derive(Debug, Default)]
struct Embedded {
    /// Of all that the vectors were made from.
    digest: u64,
    title: Vector,
    description: Option<Vector>,
    passages: Vec<Vector>,
}

/// What stays with the model. The lock is never held while the model runs, which may wait for Python's.
#[derive(Default)]
struct Kept {
    by_path: Mutex<FxHashMap<String, Arc<Embedded>>>,
    length: OnceLock<usize>,
}

impl Meaning {
    /// `None` without a model, or while it is not ready. Only the notes that are new or have changed are embedded.
    #[inline]
    pub(crate) fn of(vault: &Vault, notes: &[Note<'_>]) -> Result<Option<Self>> {
        vault.model().map_or(Ok(None), |model| Self::new(model.clone(), vault, notes))
    }

    fn new(model: Model, vault: &Vault, notes: &[Note<'_>]) -> Result<Option<Self>> {
        let kept = model.memo.get_or_init(Kept::default);
        let by_path = || kept.by_path.lock().unwrap_or_else(PoisonError::into_inner);
        by_path().retain(|path, _| vault.is_file(path));
        let digests = parallel::map(notes, |note| {
            let sources = (note.title(), note.description(), note.body());
            (*note, BuildHasherDefault::<DefaultHasher>::default().hash_one(sources))
        });
        let (mut found, mut missing) = (FxHashMap::default(), Vec::new());
        for (note, digest) in digests {
            match by_path().get(note.path()).filter(|known| known.digest == digest) {
                Some(known) => drop(found.insert(note.id(), Arc::clone(known))),
                None => missing.push((note, digest)),
            }
        }
        missing.order_by_key(|(note, _)| note.id());
        missing.dedup_by_key(|(note, _)| note.id());
        let texts = parallel::map(&missing, |(note, _)| texts_of(*note));
        if !model.prepare(&texts.iter().flatten().flatten().map(String::as_str).collect::<Vec<_>>())? {
            return Ok(None);
        }
        for (batch, texts) in missing.chunks(NOTES_AT_ONCE).zip(texts.chunks(NOTES_AT_ONCE)) {
            let all = texts.concat().concat();
            let mut vectors = Vector::checked(model.embed(&all)?, all.len(), &kept.length)?.into_iter();
            for ((note, digest), texts) in batch.iter().zip(texts) {
                let [mut title, mut description, passages] =
                    texts.each_ref().map(|texts| vectors.by_ref().take(texts.len()).collect::<Vec<_>>());
                let (title, description) = (title.pop().unwrap_or_default(), description.pop());
                let embedded = Arc::new(Embedded { digest: *digest, title, description, passages });
                by_path().insert(note.path().to_owned(), Arc::clone(&embedded));
                found.insert(note.id(), embedded);
            }
        }
        Ok(Some(Self { model, notes: found }))
    }

    /// Like [`Meaning::of`], with the vector of a query, or of a draft of any length.
    #[inline]
    pub(crate) fn asked(vault: &Vault, notes: &[Note<'_>], text: &str) -> Result<Option<(Self, Vector)>> {
        let Some(meaning) = Self::of(vault, notes)? else { return Ok(None) };
        let texts = passages_of(&vault.config().secrets.redact(text));
        let kept = meaning.model.memo.get_or_init(Kept::default);
        let query =
            Vector::mean(&Vector::checked(meaning.model.embed_queries(&texts)?, texts.len(), &kept.length)?);
        Ok(Some((meaning, query)))
    }

    pub(crate) fn of_description(&self, note: Note<'_>) -> Option<&Vector> {
        self.notes.get(&note.id())?.description.as_ref()
    }

    /// The title and the body, which counts twice.
    pub(crate) fn of_content(&self, note: Note<'_>) -> Vector {
        let content = |own: &Arc<Embedded>| {
            let body = Vector::mean(&own.passages);
            Vector::mean([&own.title, &body, &body])
        };
        self.notes.get(&note.id()).map(content).unwrap_or_default()
    }

    /// The title, the description and the body, in equal parts.
    pub(crate) fn of_whole(&self, note: Note<'_>) -> Vector {
        let whole = |own: &Arc<Embedded>| {
            Vector::mean([&own.title, &Vector::mean(&own.passages)].into_iter().chain(&own.description))
        };
        self.notes.get(&note.id()).map(whole).unwrap_or_default()
    }

    /// How near to `query` each of `notes` comes, in its nearest part.
    pub(crate) fn likeness(&self, query: &Vector, notes: &[Note<'_>]) -> Scores {
        nearness(notes, |note| {
            let own = self.notes.get(&note.id()).into_iter();
            let parts = own.flat_map(|own| own.passages.iter().chain(&own.description).chain([&own.title]));
            parts.map(|part| part.cosine(query)).fold(self.of_whole(note).cosine(query), f64::max)
        })
    }

    /// The first of the passages of `note` that are nearest to `query`.
    pub(crate) fn nearest_passage(&self, query: &Vector, note: Note<'_>) -> Option<Span> {
        let cosines = self.notes.get(&note.id())?.passages.iter().map(|passage| passage.cosine(query));
        let passages = cosines.zip(passage::all(note.document().readable()));
        passages.min_by(|one, other| other.0.total_cmp(&one.0)).map(|(_, span)| span)
    }
}

/// The title, the description if there is one, and the passages.
fn texts_of(note: Note<'_>) -> [Vec<String>; 3] {
    let redacted = note.redacted_readable();
    let start = |text: String| Vec::from_iter(passages_of(&text).into_iter().next());
    let passages = passage::all(note.document().readable()).into_iter();
    [
        start(redacted.title()),
        redacted.description().map(start).unwrap_or_default(),
        passages.map(|span| collapse_whitespace(&redacted.part(span))).collect(),
    ]
}

fn passages_of(text: &str) -> Vec<String> {
    // After an empty line, a draft's frontmatter is text like the rest.
    let document = Document::markdown(format!("\n{text}"));
    passage::all(&document).iter().map(|span| collapse_whitespace(document.slice(span))).collect()
}

/// The `cosine` of each of `notes`, by how far it is [`beyond`] their mean.
pub(crate) fn nearness<'v>(notes: &[Note<'v>], cosine: impl FnMut(Note<'v>) -> f64) -> Scores {
    let cosines = Scores::of(notes, cosine);
    // One unrelated note is imagined besides, so that a lone note can stand out.
    let usual = notes.iter().map(|note| cosines[note.id()]).sum::<f64>() / (notes.len() + 1) as f64;
    cosines.map(|cosine| beyond(usual, cosine))
}

/// 0 for a `usual` cosine, and 1 for the same direction. Models differ in what they give to unrelated texts.
pub(super) fn beyond(usual: f64, cosine: f64) -> f64 {
    let usual = usual.clamp(0.0, 1.0 - 1e-6);
    ((cosine - usual) / (1.0 - usual)).max(0.0)
}

/// Two likenesses as one, which is at least the higher, and more where they agree.
pub(crate) fn combined_similarity(words: f64, meaning: f64) -> f64 {
    words + meaning - words * meaning
}

/// Those of `notes` that have a word in common, or are among the `nearest` in meaning.
pub(crate) fn found<'v>(notes: &[Note<'v>], [words, meaning]: [&Scores; 2], nearest: usize) -> Vec<Note<'v>> {
    let mut values: Vec<_> = notes.iter().map(|note| meaning[note.id()]).collect();
    values.sort_unstable_by(|one, other| other.total_cmp(one));
    let least = values.into_iter().take(nearest).next_back().unwrap_or_default();
    notes.iter().copied().filter(|note| words[note.id()] > 0.0 || meaning[note.id()] >= least).collect()
}

impl<'v> Ranking<'v> {
    /// The notes that are [`found`]. Each signal is scaled to its best, and meaning counts for `weight`.
    pub(crate) fn fused(
        notes: &[Note<'v>],
        [keywords, meaning]: [Scores; 2],
        weight: f64,
        nearest: usize,
    ) -> Self {
        let found = found(notes, [&keywords, &meaning], nearest);
        let signals = vec![
            Signal::new("keywords", 1.0 - weight, keywords.relative_to_best(notes)),
            Signal::new("meaning", weight, meaning.relative_to_best(notes)),
        ];
        Self::new(&found, signals)
    }
}
