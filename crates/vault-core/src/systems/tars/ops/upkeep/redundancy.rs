//! The `tars_redundancy` operation.

use aho_corasick::AhoCorasick;
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::roll_up::is_roll_up;
use super::triage::{TarsTask, all_tasks};
use super::values_in_any_version;
use crate::base::keyed::Keyed;
use crate::base::parallel;
use crate::base::text::date::{date_in_path, leading_day};
use crate::base::text::fold::{fold, loose_key};
use crate::systems::tars::ops::near::{NearNames, heal_key, numbers};
use crate::systems::tars::ops::properties::has_tag;
use crate::systems::tars::ops::v3::health::shared_aliases;
use crate::systems::tars::ops::workspace::{LAYOUTS, age, plain_notes_in};
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, Vault};

const UNMENTIONED_DAYS: i64 = 90;
const OLD_DECISION_DAYS: i64 = 183;

/// Find notes in `memory/` that may be the same thing twice, or no longer of use.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TarsRedundancy {
    /// Open tasks that are kept elsewhere, such as in a reminders app. Task notes always count.
    pub tasks: Vec<TarsTask>,
}

/// Candidates to merge or to review. All notes are given by path.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsRedundancyReport {
    /// Notes in different folders that have the same name or title.
    pub same_names: Vec<TarsNoteGroup>,
    /// Notes in one folder whose names are within two edits of the first's, and hold the same numbers.
    pub similar_names: Vec<TarsNoteGroup>,
    /// Notes that declare the same alias.
    pub shared_aliases: Vec<TarsNoteGroup>,
    /// People whom no open task names, nor any journal entry of the last 90 days.
    pub unmentioned_people: Vec<String>,
    /// Completed initiatives that an open task names.
    pub completed_with_open_tasks: Vec<String>,
    /// Decisions that still stand, and are more than six months old.
    pub old_decisions: Vec<String>,
}

/// Notes that have a name in common.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsNoteGroup {
    /// The name.
    pub name: String,
    /// Their paths.
    pub notes: Vec<String>,
}

fn paths<'v>(notes: impl IntoIterator<Item = Note<'v>>) -> Vec<String> {
    notes.into_iter().map(|note| note.path().to_owned()).collect()
}

impl Operation for TarsRedundancy {
    const NAME: &'static str = "tars_redundancy";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = TarsRedundancyReport;

    fn run(&self, vault: &Vault) -> Result<TarsRedundancyReport> {
        let memory = plain_notes_in(vault, &["memory"]);
        let aliases = shared_aliases(&memory)
            .into_iter()
            .map(|(name, notes)| TarsNoteGroup { name, notes: paths(notes) });
        let tasks: Vec<_> = all_tasks(vault, &self.tasks).iter().map(TarsTask::whole_text).collect();
        let is_recent = |note: &Note<'_>| {
            days_old(*note).is_some_and(|days| days <= UNMENTIONED_DAYS) && !is_roll_up(*note)
        };
        let journals = plain_notes_in(vault, &["journal"]).into_iter().filter(is_recent);
        let texts: Vec<_> = journals.map(Note::text).chain(tasks.iter().map(String::as_str)).collect();
        let has_status = |note: Note<'_>, words: &[&str]| {
            values_in_any_version(note, "status")
                .iter()
                .any(|status| words.contains(&&*status.to_lowercase()))
        };
        let mut completed = plain_notes_in(vault, &["memory/initiatives"]);
        completed.retain(|note| has_tag(*note, "completed") || has_status(*note, &["completed", "done"]));
        let is_old = |note: &Note<'_>| {
            days_old(*note).is_some_and(|days| days > OLD_DECISION_DAYS)
                && !has_status(*note, &["superseded", "rejected"])
        };
        Ok(TarsRedundancyReport {
            shared_aliases: aliases.collect(),
            same_names: same_names(&memory),
            similar_names: similar_names(&memory),
            unmentioned_people: by_mention(plain_notes_in(vault, &["memory/people"]), &texts)?.1,
            completed_with_open_tasks: by_mention(completed, &tasks)?.0,
            old_decisions: paths(plain_notes_in(vault, &["memory/decisions"]).into_iter().filter(is_old)),
        })
    }
}

/// The age of what a note records, which an edit does not change.
fn days_old(note: Note<'_>) -> Option<i64> {
    let stated = values_in_any_version(note, "date")
        .first()
        .and_then(|date| leading_day(date))
        .or_else(|| date_in_path(note.path()));
    stated
        .map(|day| age(note.vault(), day))
        .or_else(|| Some(note.vault().days_since(note.modified_roughly()?)))
}

fn same_names(notes: &[Note<'_>]) -> Vec<TarsNoteGroup> {
    let mut by_name = Keyed::<_, Vec<Note<'_>>>::new();
    for note in notes {
        let (name, title) = (loose_key(note.name()), loose_key(&note.title()));
        for name in [(title != name).then_some(title), Some(name)]
            .into_iter()
            .flatten()
            .filter(|name| !name.is_empty())
        {
            by_name.at(name).push(*note);
        }
    }
    let group = |notes: Vec<Note<'_>>| {
        let first = *notes.first()?;
        notes
            .iter()
            .any(|note| note.folder() != first.folder())
            .then(|| TarsNoteGroup { name: first.title(), notes: paths(notes) })
    };
    let mut seen = FxHashSet::default();
    by_name
        .into_values()
        .into_iter()
        .filter_map(group)
        .filter(|group| seen.insert(group.notes.clone()))
        .collect()
}

fn similar_names(notes: &[Note<'_>]) -> Vec<TarsNoteGroup> {
    let mut alike = Keyed::<_, Vec<_>>::new();
    notes.iter().for_each(|note| alike.at((note.folder(), numbers(note.name()))).push(*note));
    let mut groups = Vec::new();
    for notes in alike.into_values().into_iter().filter(|notes| notes.len() > 1) {
        let names = NearNames::new(notes.iter().map(|note| (heal_key(note.name()), *note)));
        let group = |note: &Note<'_>| {
            let name = heal_key(note.name());
            // Two edits turn any very short name into any other.
            let near = names
                .around(&name)
                .filter(|(edits, _, other)| other.id() > note.id() && 2 * edits < name.chars().count());
            let mut near = paths(near.map(|(.., other)| *other).chain([*note]));
            near.sort();
            (near.len() > 1).then(|| TarsNoteGroup { name: note.name().to_owned(), notes: near })
        };
        groups.extend(parallel::map(&notes, group).into_iter().flatten());
    }
    groups
}

/// The paths of the notes whose name, title or alias stands in one of `texts` as whole words, and of the others.
fn by_mention(notes: Vec<Note<'_>>, texts: &[impl AsRef<str> + Sync]) -> Result<(Vec<String>, Vec<String>)> {
    let names = |note: &Note<'_>| {
        let id = note.id();
        note.aliases()
            .into_iter()
            .chain([note.title(), note.name().to_owned()])
            .map(move |name| (fold(&name).into_owned(), id))
    };
    let (names, ids): (Vec<_>, Vec<_>) = notes.iter().flat_map(names).unzip();
    let finder =
        AhoCorasick::new(&names).map_err(|error| ErrorKind::LimitExceeded.because(error.to_string()))?;
    let mentions = parallel::map(texts, |text| {
        let text = fold(text.as_ref());
        let is_letter = |c: char| c.is_ascii_alphanumeric();
        let whole = finder.find_overlapping_iter(&*text).filter(|found| {
            !text[..found.start()].ends_with(is_letter) && !text[found.end()..].starts_with(is_letter)
        });
        whole.map(|found| ids[found.pattern()]).collect::<FxHashSet<_>>()
    });
    let mentioned: FxHashSet<_> = mentions.into_iter().flatten().collect();
    let (named, others): (Vec<_>, Vec<_>) =
        notes.into_iter().partition(|note| mentioned.contains(&note.id()));
    Ok((paths(named), paths(others)))
}
