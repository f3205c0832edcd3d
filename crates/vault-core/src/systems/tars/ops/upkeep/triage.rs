//! The `tars_triage` operation.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{open_tasks, values_in_any_version};
use crate::base::text::date::parse_date;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::note::{Document, wikilink};
use crate::systems::tars::ops::v2::names::{acronyms, capitalised, listed_in};
use crate::systems::tars::ops::v3::aliases::REGISTRY;
use crate::systems::tars::ops::workspace::{LAYOUTS, age, notes_outside, plain_notes_in, wikilinks};
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, Vault};

const STALE_DAYS: i64 = 30;

/// Sort out the open tasks that need a decision, and the names in them that memory lacks.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TarsTriage {
    /// Open tasks that are kept elsewhere, such as in a reminders app. Task notes always count.
    pub tasks: Vec<TarsTask>,
}

/// An open task.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TarsTask {
    /// What to call it in a report. Left out, its title.
    pub id: Option<String>,
    /// What is to be done.
    pub title: String,
    /// The day that it is due.
    pub due: Option<String>,
    /// The day that it was last changed, or else made.
    pub updated: Option<String>,
    /// Whose it is, as a name or a link.
    pub owner: Option<String>,
    /// The initiative that it serves, as a name or a link.
    pub initiative: Option<String>,
    /// Any other text. A line such as `owner: Ada` or `created: 2031-05-02` stands in for a field.
    pub notes: String,
}

/// The tasks to decide on, by path or id, and the gaps in memory.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsTriageReport {
    /// How many open tasks there are.
    pub open_tasks: usize,
    /// Due before today.
    pub overdue: Vec<String>,
    /// Not changed for more than 30 days.
    pub stale: Vec<String>,
    /// Tied to no initiative.
    pub orphan: Vec<String>,
    /// Owned by someone who is not in `memory/people/`.
    pub unknown_owner: Vec<String>,
    /// Owners, and people linked to by their folder, who have no note.
    pub undefined_people: Vec<TarsGap>,
    /// Initiatives, and whatever else is linked to, that have no note.
    pub undefined_initiatives: Vec<TarsGap>,
    /// Acronyms and capitalised names in titles that neither a note nor the list of names explains.
    pub undefined_terms: Vec<TarsGap>,
}

/// A name that tasks use, and memory lacks.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsGap {
    /// The name.
    pub name: String,
    /// The tasks, by path or id.
    pub tasks: Vec<String>,
}

impl TarsTask {
    fn from_note(note: Note<'_>) -> Self {
        let first =
            |keys: &[&str]| keys.iter().find_map(|key| values_in_any_version(note, key).into_iter().next());
        let day = |text: &String| parse_date(text).is_ok();
        Self {
            id: Some(note.path().to_owned()),
            title: note.title(),
            due: first(&["due"]).filter(day),
            updated: note.last_active().map(|day| day.to_string()),
            owner: first(&["owner"]),
            initiative: first(&["project", "initiative", "initiatives"]),
            notes: note.body().to_owned(),
        }
    }

    /// The task with the fields that its notes give.
    fn completed(&self) -> Self {
        let noted = |key: &str| {
            let mut pairs = self.notes.lines().filter_map(|line| line.split_once(':'));
            pairs
                .find(|(name, value)| name.trim().eq_ignore_ascii_case(key) && !value.trim().is_empty())
                .map(|(_, value)| value.trim().to_owned())
        };
        let or = |given: &Option<String>, keys: &[&str]| {
            given
                .clone()
                .filter(|text| !text.trim().is_empty())
                .or_else(|| keys.iter().find_map(|key| noted(key)))
        };
        Self {
            due: or(&self.due, &["due"]),
            updated: or(&self.updated, &["updated", "created"]),
            owner: or(&self.owner, &["owner"]),
            initiative: or(&self.initiative, &["initiative"]),
            ..self.clone()
        }
    }

    pub(super) fn whole_text(&self) -> String {
        [Some(&self.title), self.owner.as_ref(), self.initiative.as_ref(), Some(&self.notes)]
            .into_iter()
            .flatten()
            .fold(String::new(), |text, part| text + part + "\n")
    }
}

/// The open task notes, followed by the `given` tasks.
pub(super) fn all_tasks(vault: &Vault, given: &[TarsTask]) -> Vec<TarsTask> {
    open_tasks(vault)
        .into_iter()
        .map(TarsTask::from_note)
        .chain(given.iter().map(TarsTask::completed))
        .collect()
}

/// The names, titles and aliases of some notes, folded.
struct KnownNames(FxHashSet<String>);

impl KnownNames {
    fn of(notes: Vec<Note<'_>>) -> Self {
        let names = notes
            .into_iter()
            .flat_map(|note| note.aliases().into_iter().chain([note.title(), note.name().to_owned()]));
        Self(names.map(|name| fold(&name).into_owned()).collect())
    }

    fn has(&self, name: &str) -> bool {
        [name, path::stem(name)].iter().any(|name| self.0.contains(&*fold(name)))
    }
}

impl Operation for TarsTriage {
    const NAME: &'static str = "tars_triage";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = TarsTriageReport;

    fn run(&self, vault: &Vault) -> Result<TarsTriageReport> {
        let [people, initiatives] = ["memory/people", "memory/initiatives"]
            .map(|folder| KnownNames::of(plain_notes_in(vault, &[folder])));
        let mut known = KnownNames::of(notes_outside(vault, &["tasks", "memory/tasks"]));
        known.0.extend(
            [REGISTRY, "reference/replacements.md"].into_iter().flat_map(|list| listed_in(vault, list)),
        );
        let tasks = all_tasks(vault, &self.tasks);
        let owners: FxHashSet<_> =
            tasks.iter().filter_map(|task| Some(fold(wikilink::target(task.owner.as_deref()?)))).collect();
        let mut report = TarsTriageReport { open_tasks: tasks.len(), ..TarsTriageReport::default() };
        let [mut new_people, mut new_initiatives, mut new_terms] =
            <[BTreeMap<String, BTreeSet<String>>; 3]>::default();
        for task in &tasks {
            let id = task.id.as_ref().unwrap_or(&task.title);
            let note = |gaps: &mut BTreeMap<String, BTreeSet<String>>, name: &str| {
                gaps.entry(name.to_owned()).or_default().insert(id.clone())
            };
            let days_since = |day: &Option<String>| match day.as_deref().map(|text| (text, parse_date(text)))
            {
                Some((text, Err(_))) => Err(ErrorKind::InvalidArgument
                    .because(format!("the task `{id}` has `{text}` for a date; write YYYY-MM-DD"))),
                found => Ok(found.and_then(|(_, day)| day.ok()).map_or(0, |day| age(vault, day))),
            };
            report.overdue.extend((days_since(&task.due)? > 0).then(|| id.clone()));
            report.stale.extend((days_since(&task.updated)? > STALE_DAYS).then(|| id.clone()));
            if let Some(owner) =
                task.owner.as_deref().map(wikilink::target).filter(|owner| !people.has(owner))
            {
                report.unknown_owner.push(id.clone());
                note(&mut new_people, owner);
            }
            let (notes, initiative) =
                (Document::markdown(task.notes.as_str()), task.initiative.as_deref().map(wikilink::target));
            if let Some(unknown) = initiative.filter(|name| !initiatives.has(name)) {
                note(&mut new_initiatives, unknown);
            }
            let linked: Vec<_> = wikilinks(&notes).filter(|link| !link.embed).collect();
            report.orphan.extend(
                (initiative.is_none() && !linked.iter().any(|link| initiatives.has(&link.path)))
                    .then(|| id.clone()),
            );
            for link in linked.iter().filter(|link| {
                !known.has(&link.path)
                    && Some(&*link.path) != initiative
                    && vault.resolve("", link).id().is_none()
            }) {
                // Initiatives are named in capitals too, so a name's shape tells nothing.
                let is_person =
                    owners.contains(&fold(&link.path)) || path::parent(&link.path).ends_with("people");
                note(if is_person { &mut new_people } else { &mut new_initiatives }, &link.path);
            }
            // A title's first word has a capital whatever it is.
            let rest = task.title.split_once(' ').map_or("", |(_, rest)| rest);
            let names = capitalised(rest).map(|name| name.as_str());
            for term in acronyms(&task.title).chain(names).filter(|term| !known.has(term)) {
                note(&mut new_terms, term);
            }
        }
        new_terms.retain(|term, _| !new_people.contains_key(term) && !new_initiatives.contains_key(term));
        [report.undefined_people, report.undefined_initiatives, report.undefined_terms] =
            [new_people, new_initiatives, new_terms].map(|gaps| {
                gaps.into_iter()
                    .map(|(name, tasks)| TarsGap { name, tasks: tasks.into_iter().collect() })
                    .collect()
            });
        Ok(report)
    }
}
