//! The `contradictions` operation.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::filter::NoteFilter;
use crate::base::order::{Gather, Order};
use crate::base::text::fold::fold;
use crate::base::text::lines::Locator;
use crate::base::text::phrase::{count, list, shorten};
use crate::base::text::{collapse_whitespace, slice};
use crate::base::{parallel, yaml};
use crate::note::typed_links;
use crate::search::Corpus;
use crate::search::conflict::{Difference, Source, Statement, Statements, signs};
use crate::search::meaning::{Meaning, RankingMethod, combined_similarity};
use crate::search::nearest_pairs::{MOST_BY_MEANING, NearestPairs};
use crate::search::rank::rounded;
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

/// Find pairs of notes that say nearly the same, but for a negation, number, date or opposite. Whether they
/// contradict each other is left to a reader, and `contradictions_confirm` records it.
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
    /// Leave out pairs with a lower `conflict`, from 0 to 1.
    #[cfg_attr(feature = "clap", arg(long, value_name = "SCORE"))]
    pub min_conflict: Option<f64>,
    /// Leave out pairs with a lower `score`, from 0 to 1.
    #[cfg_attr(feature = "clap", arg(long, value_name = "SCORE"))]
    pub min_score: Option<f64>,
    /// How alike two notes must be, from 0 to 1. If left out, 0.3 by words or 0.6 by meaning, or in conflict.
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
    /// By `conflict`, and then by `score`. A pair that was confirmed is left out.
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
    /// How surely their statements clash, from 0 to 1. At 0 none do, and the notes are only alike.
    #[serde(default)]
    pub conflict: f64,
    /// ztlctl's, of the whole notes: 0.4 × `similarity` + 0.3 × `negation` + 0.3 × `divergence`.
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
    is_claim: bool,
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
        notes.retain(|note| note.has_notes_role() && !note.is_marked_archived() && !note.is_superseded());
        notes.extend(subject);
        notes.order_by_key(|note| note.id());
        notes.dedup_by_key(|note| note.id());

        let (corpus, meaning) = (Corpus::of(vault), Meaning::of(vault, &notes)?);
        let (alike, facts) = (
            NearestPairs::new(&corpus, meaning.as_ref(), &notes),
            parallel::map(&notes, |note| Facts::of(note, subject)),
        );
        let similarity =
            |pair| combined_similarity(alike.by_words(pair), alike.by_meaning(pair).unwrap_or_default());
        let is_open =
            |one: usize, other: usize| facts[one].confirmed.binary_search(&notes[other].id()).is_err();
        let is_unconfirmed = |[one, other]: [usize; 2]| is_open(one, other) && is_open(other, one);
        let is_wanted =
            |one: usize, other: usize| facts[one].fits(&facts[other]) && is_unconfirmed([one, other]);
        let place = notes.iter().position(|note| Some(note.id()) == subject.map(Note::id));
        let mut pairs = match place {
            Some(place) => alike.nearest(place, similarity, is_wanted),
            None => alike.pairs(is_wanted),
        };
        let is_alike =
            |pair| alike.by_words(pair) >= LEAST_BY_WORDS || alike.by_meaning(pair) >= Some(LEAST_BY_MEANING);
        let statements = Statements::of(&notes);
        let conflicts = statements.conflicts();
        pairs.retain(|pair| {
            !conflicts.contains_key(pair) && (self.min_similarity.is_some() || is_alike(*pair))
        });
        pairs.extend(
            conflicts
                .keys()
                .filter(|pair| is_unconfirmed(**pair) && place.is_none_or(|it| pair.contains(&it))),
        );
        pairs.retain(|pair| self.min_similarity.is_none_or(|least| similarity(*pair) >= least));

        let signals = |pair: [usize; 2]| signals(similarity(pair), pair.map(|note| &facts[note]));
        let mut scored = parallel::map(&pairs, |pair| {
            let conflict = conflicts.get(pair).map_or(0.0, |conflict| rounded(conflict.strength));
            (conflict, rounded(signals(*pair).iter().map(|(_, weight, value)| weight * value).sum()), *pair)
        });
        scored.retain(|(conflict, score, _)| {
            Some(*conflict) >= self.min_conflict && Some(*score) >= self.min_score
        });
        scored.order_by(|one, other| {
            other.0.total_cmp(&one.0).then(other.1.total_cmp(&one.1)).then(one.2.cmp(&other.2))
        });
        let total = scored.len();
        scored.truncate(self.limit.unwrap_or(total));

        let pairs = parallel::map(&scored, |(conflict, score, pair)| {
            let found = conflicts.get(pair);
            let shown = found.map(|found| found.statements).or_else(|| statements.closest(*pair));
            let sides = pair.iter().zip(shown.into_iter().flatten());
            let mut facts = evidence(&alike, *pair, pair.map(|note| &facts[note]));
            facts.insert(0, verdict(found.map(|found| found.difference)).to_owned());
            ContradictionCandidate {
                notes: sides.map(|(note, statement)| side(notes[*note], statement)).collect(),
                conflict: *conflict,
                score: *score,
                signals: signals(*pair).map(|(name, _, value)| (name.to_owned(), rounded(value))).into(),
                evidence: facts,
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
    fn of(note: &Note<'_>, subject: Option<Note<'_>>) -> Self {
        let redacted = note.redacted();
        Self {
            tags: redacted.tags().iter().map(|tag| fold(tag).into_owned()).collect(),
            negations: signs::negations(*note),
            key_points: signs::key_points(*note),
            confirmed: note.contradicted(),
            is_claim: note.is_claim() || subject.map(Note::id) == Some(note.id()),
        }
    }

    /// Tags that are all different say that two notes are on different subjects. Having none says nothing.
    /// A map is like all that it lists.
    fn fits(&self, other: &Self) -> bool {
        let shares_tags =
            self.tags.is_empty() || other.tags.is_empty() || !self.tags.is_disjoint(&other.tags);
        self.is_claim && other.is_claim && shares_tags
    }
}

/// ztlctl's formula: each signal's name, weight and value.
fn signals(similarity: f64, [one, other]: [&Facts; 2]) -> [(&'static str, f64, f64); 3] {
    let negation = (one.negations + other.negations).min(MOST_NEGATIONS) as f64 / MOST_NEGATIONS as f64;
    let diverges = !signs::diverging([&one.key_points, &other.key_points]).is_empty();
    [("similarity", 0.4, similarity), ("negation", 0.3, negation), ("divergence", 0.3, f64::from(diverges))]
}

fn evidence(alike: &NearestPairs, pair: [usize; 2], [one, other]: [&Facts; 2]) -> Vec<String> {
    let by_meaning = alike.by_meaning(pair).map(|meaning| format!(" and {meaning:.2} by meaning"));
    let (negations, tags) = (one.negations + other.negations, &one.tags & &other.tags);
    let diverging = signs::diverging([&one.key_points, &other.key_points]);
    let facts = [
        Some(format!("alike to {:.2} by words{}", alike.by_words(pair), by_meaning.unwrap_or_default())),
        (!tags.is_empty()).then(|| format!("both are tagged {}", list(&tags, 3))),
        (negations > 0).then(|| format!("{} such as `not` and `however`", count(negations, "word"))),
        (!diverging.is_empty()).then(|| format!("their key points differ on {}", list(&diverging, 3))),
    ];
    facts.into_iter().flatten().collect()
}

fn verdict(difference: Option<Difference>) -> &'static str {
    match difference {
        Some(Difference::Negation) => "just one of the two statements is negated",
        Some(Difference::Opposite) => "the two statements use opposite words",
        Some(Difference::Number) => "the two statements give different numbers",
        Some(Difference::Date) => "the two statements give different dates",
        None => "no statements were found to clash",
    }
}

fn side(note: Note<'_>, statement: &Statement) -> ContradictionSide {
    let redacted = note.redacted();
    let (text, line) = match &statement.source {
        Source::Head(text) => (redacted.redact(text), None),
        Source::Body(span) => (redacted.part(span.clone()), Some(Locator::new(note.text()).line(span.start))),
    };
    let statement = shorten(&collapse_whitespace(&text), LONGEST_STATEMENT);
    ContradictionSide { path: note.path().to_owned(), title: redacted.title(), statement, line }
}
