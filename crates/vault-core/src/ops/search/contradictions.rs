//! The `contradictions` operation.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::filter::NoteFilter;
use crate::base::order::{Gather, Order};
use crate::base::text::fold::fold;
use crate::base::text::phrase::{count, list, shorten};
use crate::base::text::slice;
use crate::base::text::words::Tokenizer;
use crate::base::{parallel, yaml};
use crate::note::typed_links;
use crate::search::meaning::{Meaning, RankingMethod, combined_similarity};
use crate::search::nearest_pairs::{MOST_BY_MEANING, NearestPairs};
use crate::search::negation::Statement;
use crate::search::rank::rounded;
use crate::search::{Corpus, negation};
use crate::vault::{FileId, Note};
use crate::{Operation, Result, Vault};

/// The type of link, or the first word after one, that records a contradiction.
pub(crate) const CONTRADICTS: &str = "contradicts";
/// Unless the request says, two notes must be this alike by their words, or else by their meaning.
const LEAST_BY_WORDS: f64 = 0.3;
const LEAST_BY_MEANING: f64 = 0.6;
/// More words of negation than these add nothing.
const MOST_NEGATIONS: usize = 5;
const LONGEST_STATEMENT: usize = 300;

/// Find pairs of notes on one subject that may contradict each other, with evidence. Whether they do is left to
/// a reader, and `contradictions_confirm` records it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Contradictions {
    /// Only the pairs that hold this note: a path, a name or a `[[link]]`.
    pub note: Option<String>,
    /// Give at most this many pairs.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// Leave out pairs that score less, from 0 to 1.
    #[cfg_attr(feature = "clap", arg(long, value_name = "SCORE"))]
    pub min_score: Option<f64>,
    /// How alike two notes must be, from 0 to 1. If left out, 0.3 by their words or 0.6 by their meaning.
    #[cfg_attr(feature = "clap", arg(long, value_name = "SCORE"))]
    pub min_similarity: Option<f64>,
    /// Which notes to compare.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub filter: NoteFilter,
}

/// The pairs that may contradict each other.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContradictionsReport {
    /// Most likely first. A pair that was confirmed is left out.
    pub pairs: Vec<ContradictionCandidate>,
    /// How many there are without the limit.
    pub total: usize,
    /// Whether a model's vectors were used.
    pub method: RankingMethod,
    /// What may have kept a pair from being found.
    pub notices: Vec<String>,
}

/// Two notes that may contradict each other.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContradictionCandidate {
    /// The two, in order of path.
    pub notes: Vec<ContradictionSide>,
    /// 0.4 × `similarity` + 0.3 × `negation` + 0.3 × `divergence`.
    pub score: f64,
    /// Those three, each from 0 to 1.
    pub signals: BTreeMap<String, f64>,
    /// The reasons, in words.
    pub evidence: Vec<String>,
}

/// One note of such a pair.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ContradictionSide {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// What it says that comes closest to clashing with the other's statement, with secrets redacted.
    pub statement: String,
    /// The statement's line, if it is in the body.
    pub line: Option<usize>,
}

/// What is read of each note once.
struct Facts {
    tags: BTreeSet<String>,
    negations: usize,
    key_points: Vec<String>,
    confirmed: Vec<FileId>,
}

impl Note<'_> {
    /// The notes that this one says it contradicts, by a typed link or by the word after a link. Sorted.
    pub(crate) fn contradicted(self) -> Vec<FileId> {
        let relations = self.properties().get(typed_links::KEY);
        let typed = [CONTRADICTS, "opposes", "conflicts"].into_iter().filter_map(|kind| relations?.get(kind));
        let ids: BTreeSet<_> = typed.flat_map(yaml::texts).gather();
        let said = self.resolved_links().filter_map(|found| {
            let (target, after) =
                (found.file()?, slice(self.text(), &(found.link.span.end..self.text().len())));
            let is_said = after.trim_start_matches([' ', '—', '–', '-', ':', '(']).get(..CONTRADICTS.len());
            let is_typed = !ids.is_empty() && target.stable_id().is_some_and(|id| ids.contains(&id));
            (is_typed || is_said.is_some_and(|word| word.eq_ignore_ascii_case(CONTRADICTS)))
                .then(|| target.id())
        });
        said.gather::<BTreeSet<_>>().into_iter().collect()
    }
}

impl Operation for Contradictions {
    const NAME: &'static str = "contradictions";
    type Output = ContradictionsReport;

    fn run(&self, vault: &Vault) -> Result<ContradictionsReport> {
        let subject = self.note.as_ref().map(|name| vault.note(name)).transpose()?;
        let mut notes = self.filter.select(vault)?;
        notes.retain(|note| {
            note.has_notes_role() && note.is_claim() && !note.is_marked_archived() && !note.is_superseded()
        });
        notes.extend(subject);
        notes.order_by_key(|note| note.id());
        notes.dedup_by_key(|note| note.id());

        let (corpus, meaning) = (Corpus::of(vault), Meaning::of(vault, &notes)?);
        let (alike, facts) =
            (NearestPairs::new(&corpus, meaning.as_ref(), &notes), parallel::map(&notes, Facts::of));
        let similarity =
            |pair| combined_similarity(alike.by_words(pair), alike.by_meaning(pair).unwrap_or_default());
        let is_open =
            |one: usize, other: usize| facts[one].confirmed.binary_search(&notes[other].id()).is_err();
        let is_wanted = |one: usize, other: usize| {
            facts[one].fits(&facts[other]) && is_open(one, other) && is_open(other, one)
        };
        let mut pairs = match notes.iter().position(|note| Some(note.id()) == subject.map(Note::id)) {
            Some(subject) => alike.nearest(subject, similarity, is_wanted),
            None => alike.pairs(is_wanted),
        };
        pairs.retain(|pair| match self.min_similarity {
            Some(least) => similarity(*pair) >= least,
            None => {
                alike.by_words(*pair) >= LEAST_BY_WORDS || alike.by_meaning(*pair) >= Some(LEAST_BY_MEANING)
            }
        });

        let signals = |pair: [usize; 2]| signals(similarity(pair), pair.map(|note| &facts[note]));
        let mut scored = parallel::map(&pairs, |pair| {
            (rounded(signals(*pair).iter().map(|(_, weight, value)| weight * value).sum()), *pair)
        });
        scored.retain(|(score, _)| self.min_score.is_none_or(|least| *score >= least));
        scored.order_by(|one, other| other.0.total_cmp(&one.0).then(one.1.cmp(&other.1)));
        let total = scored.len();
        scored.truncate(self.limit.unwrap_or(total));

        let said: Vec<_> = notes.iter().map(|_| OnceLock::new()).collect();
        let pairs = parallel::map_with(&scored, Tokenizer::default, |tokenizer, (score, pair)| {
            let [ones, others] = pair
                .map(|note| said[note].get_or_init(|| negation::statements(&corpus, notes[note], tokenizer)));
            let clash = negation::clash(ones, others);
            let sides = pair.iter().zip([ones, others]).zip(clash.into_iter().flatten());
            let mut evidence = evidence(&alike, *pair, pair.map(|note| &facts[note]));
            let is_opposed = clash.is_some_and(|[one, other]| one.denies != other.denies);
            evidence.extend(is_opposed.then(|| "just one of the two statements is negated".to_owned()));
            ContradictionCandidate {
                notes: sides.map(|((note, all), clashing)| side(notes[*note], all, clashing)).collect(),
                score: *score,
                signals: signals(*pair).map(|(name, _, value)| (name.to_owned(), rounded(value))).into(),
                evidence,
            }
        });
        let mut notices = self.filter.notices(vault, &[]);
        if meaning.is_some() && subject.is_none() && notes.len() > MOST_BY_MEANING {
            notices.push(format!(
                "among more than {MOST_BY_MEANING} notes, only pairs that share a word are compared; name a note, \
                 or add a filter"
            ));
        }
        Ok(ContradictionsReport { pairs, total, method: RankingMethod::of(&meaning), notices })
    }
}

impl Facts {
    fn of(note: &Note<'_>) -> Self {
        let redacted = note.redacted();
        Self {
            tags: redacted.tags().iter().map(|tag| fold(tag).into_owned()).collect(),
            negations: negation::negations(*note),
            key_points: negation::key_points(*note),
            confirmed: note.contradicted(),
        }
    }

    /// Tags that are all different say that two notes are on different subjects. Having none says nothing.
    fn fits(&self, other: &Self) -> bool {
        self.tags.is_empty() || other.tags.is_empty() || !self.tags.is_disjoint(&other.tags)
    }
}

/// ztlctl's formula: each signal's name, weight and value.
fn signals(similarity: f64, [one, other]: [&Facts; 2]) -> [(&'static str, f64, f64); 3] {
    let negation = (one.negations + other.negations).min(MOST_NEGATIONS) as f64 / MOST_NEGATIONS as f64;
    let diverges = !negation::diverging([&one.key_points, &other.key_points]).is_empty();
    [("similarity", 0.4, similarity), ("negation", 0.3, negation), ("divergence", 0.3, f64::from(diverges))]
}

fn evidence(alike: &NearestPairs, pair: [usize; 2], [one, other]: [&Facts; 2]) -> Vec<String> {
    let by_meaning = alike.by_meaning(pair).map(|meaning| format!(" and {meaning:.2} by meaning"));
    let (negations, tags) = (one.negations + other.negations, &one.tags & &other.tags);
    let diverging = negation::diverging([&one.key_points, &other.key_points]);
    let facts = [
        Some(format!("alike to {:.2} by words{}", alike.by_words(pair), by_meaning.unwrap_or_default())),
        (!tags.is_empty()).then(|| format!("both are tagged {}", list(&tags, 3))),
        (negations > 0).then(|| format!("{} such as `not` and `however`", count(negations, "word"))),
        (!diverging.is_empty()).then(|| format!("their key points differ on {}", list(&diverging, 3))),
    ];
    facts.into_iter().flatten().collect()
}

/// The first of `all` is the title.
fn side(note: Note<'_>, all: &[Statement], clashing: &Statement) -> ContradictionSide {
    ContradictionSide {
        path: note.path().to_owned(),
        title: all.first().map(|title| title.text.clone()).unwrap_or_default(),
        statement: shorten(&clashing.text, LONGEST_STATEMENT),
        line: clashing.line,
    }
}
