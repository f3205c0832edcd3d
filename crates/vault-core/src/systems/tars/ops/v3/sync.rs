//! `sync` of version 3: the week's meetings, their people, overdue tasks, and how full the workspace is.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::Value;

use super::is_closed;
use crate::Vault;
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::note::wikilink;
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::properties::{has_frontmatter, has_tag};
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{age, notes_in, notes_outside, timestamp};
use crate::vault::Note;

const RECENT_DAYS: i64 = 7;
const STALE_DAYS: i64 = 60;

#[derive(Debug, Serialize)]
pub(crate) struct Overview {
    #[serde(flatten)]
    week: Option<Week>,
    hydration: Hydration,
}

#[derive(Debug, Serialize)]
struct Week {
    timestamp: String,
    summary: Summary,
    recent_meetings: Vec<Meeting>,
    stale_people: Vec<StalePerson>,
    missing_people: Vec<String>,
    overdue_tasks: Vec<OverdueTask>,
}

#[derive(Debug, Serialize)]
struct Summary {
    recent_meetings: usize,
    stale_people: usize,
    missing_people: usize,
    overdue_tasks: usize,
}

#[derive(Debug, Serialize)]
struct Meeting {
    file: String,
    date: String,
    title: String,
    participants: Value,
    #[serde(skip)]
    names: Vec<String>,
}

#[derive(Debug, Serialize)]
struct StalePerson {
    person: String,
    file: String,
    last_modified: String,
    days_since_update: i64,
}

#[derive(Debug, Serialize)]
struct OverdueTask {
    file: String,
    task: String,
    due: String,
    days_overdue: i64,
    status: String,
}

#[derive(Debug, Serialize)]
struct Hydration {
    people_count: usize,
    initiative_count: usize,
    decision_count: usize,
    journal_count: usize,
    task_count: usize,
    last_checked: String,
}

pub(crate) fn run(vault: &Vault, hydration_only: bool) -> TarsOutput {
    let count = |notes: Vec<Note<'_>>, tag: &str| {
        parallel::map(&notes, |note| usize::from(has_tag(*note, tag))).iter().sum()
    };
    let hydration = Hydration {
        task_count: count(notes_outside(vault, &["_system", "archive", "templates", "_views"]), "tars/task"),
        people_count: count(notes_in(vault, &["memory/people"]), "tars/person"),
        initiative_count: count(notes_in(vault, &["memory/initiatives"]), "tars/initiative"),
        decision_count: count(notes_in(vault, &["memory/decisions"]), "tars/decision"),
        journal_count: count(notes_in(vault, &["journal"]), "tars/journal"),
        last_checked: vault.today().to_string(),
    };
    Report::V3Sync(Overview { week: (!hydration_only).then(|| week(vault)), hydration }).output()
}

fn week(vault: &Vault) -> Week {
    let recent_meetings: Vec<_> =
        notes_in(vault, &["journal"]).into_iter().filter_map(recent_meeting).collect();
    let overdue_tasks: Vec<_> =
        notes_in(vault, &["memory", "tasks"]).into_iter().filter_map(overdue).collect();
    let mut people = notes_in(vault, &["memory/people"]);
    people.retain(|note| has_frontmatter(*note));
    let aliases = people.iter().flat_map(|note| note.aliases().into_iter().map(move |alias| (alias, *note)));
    let names = people.iter().map(|note| (note.name().to_owned(), *note)).chain(aliases);
    // Backwards, so that the first to have a name keeps it.
    let by_name: FxHashMap<_, _> = names.rev().map(|(name, note)| (fold(&name).into_owned(), note)).collect();
    let (mut stale_people, mut missing_people, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    let participants =
        recent_meetings.iter().flat_map(|meeting| &meeting.names).map(|name| wikilink::target(name));
    for person in participants.filter(|name| !name.is_empty() && seen.insert(fold(name))) {
        let Some(note) = [person, path::stem(person)].iter().find_map(|name| by_name.get(&*fold(name)))
        else {
            missing_people.push(person.to_owned());
            continue;
        };
        let modified = properties::day(*note, "tars-modified").filter(|day| age(vault, *day) > STALE_DAYS);
        stale_people.extend(modified.map(|day| StalePerson {
            person: person.to_owned(),
            file: note.path().to_owned(),
            last_modified: day.to_string(),
            days_since_update: age(vault, day),
        }));
    }
    let summary = Summary {
        recent_meetings: recent_meetings.len(),
        stale_people: stale_people.len(),
        missing_people: missing_people.len(),
        overdue_tasks: overdue_tasks.len(),
    };
    Week {
        timestamp: timestamp(vault),
        summary,
        recent_meetings,
        stale_people,
        missing_people,
        overdue_tasks,
    }
}

fn recent_meeting(note: Note<'_>) -> Option<Meeting> {
    let day = properties::day(note, "tars-date").filter(|_| has_tag(note, "tars/meeting"))?;
    (0..=RECENT_DAYS).contains(&age(note.vault(), day)).then(|| {
        let title = Some(properties::text(note, "tars-calendar-title")).filter(|title| !title.is_empty());
        Meeting {
            file: note.path().to_owned(),
            date: day.to_string(),
            title: title.map_or_else(|| note.name().to_owned(), |title| note.redacted().redact(&title)),
            participants: properties::value(note, "tars-participants")
                .cloned()
                .unwrap_or(Value::Array(Vec::new())),
            names: properties::list(note, "tars-participants"),
        }
    })
}

fn overdue(note: Note<'_>) -> Option<OverdueTask> {
    let due = properties::day(note, "tars-due").filter(|_| has_tag(note, "tars/task") && !is_closed(note))?;
    let days_overdue = age(note.vault(), due);
    (days_overdue > 0).then(|| OverdueTask {
        file: note.path().to_owned(),
        task: note.name().to_owned(),
        due: due.to_string(),
        days_overdue,
        status: properties::text(note, "tars-status"),
    })
}
