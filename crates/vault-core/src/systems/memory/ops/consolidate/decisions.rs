//! What needs judgement, each with its evidence.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Run;
use super::assessment::{HEARTBEAT, open_tasks};
use super::summary::empty_sections;
use crate::base::keyed::Keyed;
use crate::base::order::{Gather, Order};
use crate::base::text::date::{days_between, leading_day};
use crate::base::text::lines::Locator;
use crate::base::text::phrase;
use crate::base::text::phrase::shell_word;
use crate::base::text::words::content_stems;
use crate::search::{Corpus, View};
use crate::systems::memory::format::keys::cited;
use crate::systems::memory::format::log::LogEntry;
use crate::systems::memory::format::registry::Status;
use crate::systems::memory::format::{Brain, Key, Ledger, MISTAKES, SUMMARY};
use crate::systems::memory::ops::mistakes::mistakes;
use crate::vault::Note;

/// How far back the logs are read when there has been no consolidation.
const FIRST_RUN_DAYS: i64 = 14;
/// Each comparison reads everything, so only this many items of a list are compared.
const MOST_COMPARED: usize = 100;
const MOST_MATCHES: usize = 3;
/// The cosine from which a note is worth a look, and that from which two notes may be one topic.
const RELATED: f64 = 0.1;
const OVERLAPPING: f64 = 0.4;
/// The share of their words that two keys must have in common to be about one thing.
const SAME_SUBJECT: f64 = 0.4;

/// A key that waits for `memory promote` or `memory obsolete`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MemoryPromotion {
    /// The key.
    pub key: String,
    /// Its entry, with secrets redacted.
    pub text: String,
    /// The log that holds it; none if only the registry does.
    pub path: Option<String>,
    /// Its line there.
    pub line: Option<usize>,
    /// The notes that are most like it, and so may be its place or hold it already.
    pub similar: Vec<MemoryMatch>,
    /// Earlier active keys in much the same words, which it may repeat or contradict.
    pub may_supersede: Vec<MemoryMatch>,
}

/// A note or key that is like another.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MemoryMatch {
    /// The note's path, or the key.
    pub name: String,
    /// From 0 for no word in common to 1 for the same words.
    pub score: f64,
    /// What the key says.
    pub text: Option<String>,
}

/// Something to look at.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MemoryReview {
    /// `stale`, `oversized`, `mistake`, `obsolete`, `reused`, `summary` or `heartbeat`.
    pub kind: String,
    /// The file.
    pub path: String,
    /// The line, unless it is about the whole file.
    pub line: Option<usize>,
    /// What was found, and what to do.
    pub reason: String,
    /// The active keys of a stale note, which must be promoted elsewhere or made obsolete before it may go.
    pub active_keys: Vec<String>,
    /// The notes that a stale one might be merged with.
    pub similar: Vec<MemoryMatch>,
    /// A command that applies one of the choices.
    pub command: Option<String>,
}

impl MemoryReview {
    pub(super) fn new(kind: &str, path: &str, reason: String) -> Self {
        Self { kind: kind.into(), path: path.into(), reason, ..Self::default() }
    }

    pub(super) fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

fn best(found: impl Iterator<Item = (String, f64)>, least: f64) -> Vec<MemoryMatch> {
    let matching = |(name, score): (String, f64)| MemoryMatch {
        name,
        score: (score * 100.0).round() / 100.0,
        text: None,
    };
    let mut found: Vec<_> = found.filter(|(_, score)| *score >= least).map(matching).collect();
    found.order_by(|one, other| other.score.total_cmp(&one.score));
    found.truncate(MOST_MATCHES);
    found
}

/// Those of `notes` that are like `text`.
fn similar<'v>(
    brain: Brain<'v>,
    text: &str,
    notes: impl Iterator<Item = Note<'v>>,
    least: f64,
) -> Vec<MemoryMatch> {
    let corpus = Corpus::of(brain.vault);
    let scores = corpus.likeness(&corpus.profile_of_text(brain.vault, text), View::Whole);
    best(notes.map(|note| (note.path().to_owned(), scores[note.id()])), least)
}

fn promotions(ledger: &Ledger<'_>) -> Vec<MemoryPromotion> {
    let brain = ledger.brain;
    let said = |key| brain.vault.config().secrets.redact(&ledger.text(key).unwrap_or_default());
    let words: std::cell::LazyCell<BTreeMap<_, BTreeSet<_>>, _> = std::cell::LazyCell::new(|| {
        let active = ledger.registry.distinct().filter(|row| row.status == Status::Active);
        active.map(|row| (row.key, content_stems(&row.description).into_iter().collect())).collect()
    });
    let superseded = |key: Key| {
        let own = words.get(&key)?;
        let shares = words.range(..key).map(|(other, theirs)| {
            let shared = own.intersection(theirs).count();
            (other.to_string(), shared as f64 / (own.len() + theirs.len() - shared).max(1) as f64)
        });
        let with_text = |found: MemoryMatch| MemoryMatch { text: Key::parse(&found.name).map(said), ..found };
        Some(best(shares, SAME_SUBJECT).into_iter().map(with_text).collect())
    };
    let mut locators = Keyed::new();
    let promotion = |(number, key): (usize, Key)| {
        let (origin, text) = (ledger.origin(key), said(key));
        let line = origin.map(|origin| {
            let locator = locators.at_or(origin.log.id(), || Locator::new(origin.log.text()));
            locator.line(origin.tagged.tag.span.start)
        });
        let mut promotion = MemoryPromotion { key: key.to_string(), line, ..Default::default() };
        if number < MOST_COMPARED {
            promotion.similar = similar(brain, &text, brain.content(), RELATED);
            promotion.may_supersede = superseded(key).unwrap_or_default();
        }
        MemoryPromotion { text, path: origin.map(|origin| origin.log.path().to_owned()), ..promotion }
    };
    ledger.unpromoted().map(|row| row.key).enumerate().map(promotion).collect()
}

fn stale(before: Brain<'_>, ledger: &Ledger<'_>) -> Vec<MemoryReview> {
    let (brain, vault) = (ledger.brain, ledger.brain.vault);
    let aged = brain.notes_in("semantic").filter_map(|note| {
        // Our own bookkeeping in a note does not bring it up to date.
        let found = before.vault.file_at(note.path())?;
        match found.modified_roughly() {
            Some(date) if vault.days_since(date) < vault.config().thresholds.stale_days => None,
            Some(date) => Some((note, format!("unchanged for {}", found.age_in_words(date)))),
            None => Some((note, "nothing says when it last changed".into())),
        }
    });
    let review = |(number, (note, age)): (usize, (Note<'_>, String))| {
        let mut review =
            MemoryReview::new("stale", note.path(), format!("{age}; keep, refresh, merge or archive it"));
        let keys = cited(note.text()).filter(|key| ledger.registry.status(*key) == Some(Status::Active));
        review.active_keys = keys.gather::<BTreeSet<_>>().iter().map(Key::to_string).collect();
        review.command =
            review.active_keys.is_empty().then(|| format!("vaultmd archive {}", shell_word(note.path())));
        if number < MOST_COMPARED {
            let others = brain.notes_in("semantic").filter(|other| other.id() != note.id());
            review.similar = similar(brain, note.text(), others, OVERLAPPING);
        }
        review
    };
    aged.enumerate().map(review).collect()
}

fn oversized(brain: Brain<'_>) -> impl Iterator<Item = MemoryReview> {
    brain.vault.notes().flat_map(|note| {
        note.measures().into_iter().filter_map(move |measure| {
            let help = measure.limit.help.as_ref().map_or_else(String::new, |help| format!("; {help}"));
            Some(MemoryReview::new("oversized", note.path(), measure.excess()? + &help))
        })
    })
}

fn new_mistakes(brain: Brain<'_>) -> Vec<MemoryReview> {
    let (path, text) = (brain.path(MISTAKES), brain.text(MISTAKES));
    let (locator, redactor) = (Locator::new(text), brain.vault.config().secrets.redactor(text));
    let new = mistakes(brain).into_iter().filter(|mistake| !mistake.is_promoted);
    new.map(|mistake| {
        let heading = redactor.redact(mistake.heading);
        let command = format!("vaultmd memory promote {} --to learnings --text LESSON", shell_word(&heading));
        let review = MemoryReview::new("mistake", &path, format!("\"{heading}\" has no lesson yet"));
        MemoryReview { command: Some(command), ..review.at(locator.line(mistake.span.start)) }
    })
    .collect()
}

/// The entries of `logs` that say something else under a key given on an earlier day. Its row stands for the
/// first text, so nothing else would bring them up.
fn reused(ledger: &Ledger<'_>, logs: &[String]) -> Vec<MemoryReview> {
    let mut locators = Keyed::new();
    let review = |entry: &LogEntry<'_>| {
        let (row, day) = (ledger.registry.row(entry.tagged.tag.key?)?, leading_day(entry.log.name())?);
        let origin = ledger.origin(row.key).filter(|origin| !std::ptr::eq(*origin, entry));
        // A local date may be a day behind.
        let is_later = origin.is_some() || row.created.is_some_and(|created| days_between(created, day) > 1);
        let said = entry.description();
        if !is_later || said == row.description || origin.is_some_and(|first| first.description() == said) {
            return None;
        }
        let reason = format!("{} was given to another entry; if this one is new, remember it", row.key);
        let locator =
            locators.at_or(entry.log.id(), || Locator::new(ledger.brain.vault.file(entry.log.id()).text()));
        let review = MemoryReview::new("reused", entry.log.path(), reason)
            .at(locator.line(entry.tagged.tag.span.start));
        Some(MemoryReview {
            command: Some(format!("vaultmd memory remember {}", shell_word(&said))),
            ..review
        })
    };
    let logs: BTreeSet<_> = logs.iter().map(String::as_str).gather();
    ledger.entries.iter().filter(|entry| logs.contains(entry.log.path())).filter_map(review).collect()
}

impl Run<'_> {
    pub(super) fn list_decisions(&mut self, ledger: &Ledger<'_>) {
        let brain = ledger.brain;
        let is_recent = |log: &Note<'_>| {
            self.last.is_some()
                || leading_day(log.name())
                    .is_some_and(|day| days_between(day, brain.today()) <= FIRST_RUN_DAYS)
        };
        let unread = brain.logs().filter(|log| self.is_unread(*log) && is_recent(log));
        self.details.logs_to_read = unread.map(|log| log.path().to_owned()).collect();
        self.details.promotions = promotions(ledger);
        let reviews = &mut self.details.reviews;
        reviews.extend(reused(ledger, &self.details.logs_to_read));
        reviews.extend(
            stale(self.before, ledger).into_iter().chain(oversized(brain)).chain(new_mistakes(brain)),
        );
        if let empty @ [_, ..] = empty_sections(brain).as_slice() {
            let reason = format!("nothing is written under {}", phrase::list(empty, empty.len()));
            reviews.push(MemoryReview::new("summary", &brain.path(SUMMARY), reason));
        }
        if let tasks @ 1.. = open_tasks(brain) {
            let reason = format!("{} to schedule or drop", phrase::count(tasks, "open task"));
            reviews.push(MemoryReview::new("heartbeat", HEARTBEAT, reason));
        }
    }
}
