//! The `tars_due` and `tars_advance` operations.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::cron::first_time_on;
use crate::base::text::date::leading_day;
use crate::base::text::fold::fold;
use crate::base::text::lines::{line_start, next_line};
use crate::base::text::phrase;
use crate::base::yaml;
use crate::edit::{Draft, Replacement};
use crate::ops::change::review::one_line;
use crate::systems::tars::ops::schedule::{self, Item};
use crate::systems::tars::ops::v3::extensions::is_true;
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::systems::tars::ops::workspace::{HOUSEKEEPING, LAYOUTS, age, notes_in, settings};
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

const SKIP_DAYS: i64 = 14;
const RENEWAL_DAYS: i64 = 5;
/// Each event of `tars_record`, its key under `last_run`, and the days that it rests.
const UPKEEP: [(&str, &str, i64); 3] = [
    ("archive", "archive_check", 7),
    ("persona-check", "persona_drift_check", 14),
    ("pattern-scan", "pattern_scan", 14),
];

/// List today's scheduled jobs, the items of `schedule.md` that are due, and overdue upkeep.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TarsDue {}

/// What is due.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsDueReport {
    /// The jobs whose schedule fires today.
    pub jobs: Vec<TarsJob>,
    /// The `CronCreate` jobs that were registered five or more days ago. They lapse after seven.
    pub jobs_to_renew: Vec<String>,
    /// The items that are due today or were earlier.
    pub items: Vec<TarsScheduleItem>,
    /// The upkeep that has rested long enough, by its event in `tars_record`.
    pub upkeep: Vec<String>,
    /// Why a job's schedule could not be read.
    pub notices: Vec<String>,
}

/// A scheduled job.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsJob {
    /// Its key in `cron_jobs`.
    pub name: String,
    /// When it first fires today, as `HH:MM`.
    pub time: String,
    /// Whether the user is to be asked first.
    pub confirm_before_run: bool,
    /// How often the journal says that it was skipped in the last 14 days.
    pub recent_skips: usize,
}

/// A line of `schedule.md`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsScheduleItem {
    /// What it says, with any frequency.
    pub description: String,
    /// The day that it is or was due.
    pub due: String,
    /// The day that it is due after that; none for a one-time item, or an unknown frequency.
    pub next_due: Option<String>,
}

/// Mark an item of `schedule.md` as done: a recurring one gets its next date, and a one-time one is removed.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsAdvance {
    /// Words that only this item has.
    pub item: String,
}

fn described(vault: &Vault, item: &Item) -> TarsScheduleItem {
    let next = item.next_due(vault.today()).filter(|_| item.is_recurring);
    TarsScheduleItem {
        description: item.description.clone(),
        due: item.due.to_string(),
        next_due: next.map(|day| day.to_string()),
    }
}

impl Operation for TarsDue {
    const NAME: &'static str = "tars_due";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = TarsDueReport;

    fn run(&self, vault: &Vault) -> Result<TarsDueReport> {
        let due = schedule::items(vault).into_iter().filter(|item| item.due <= vault.today());
        let items = due.map(|item| described(vault, &item)).collect();
        let mut report = TarsDueReport { items, ..TarsDueReport::default() };
        let Some(state) = settings(vault, HOUSEKEEPING)?.map(Value::Object) else { return Ok(report) };
        let days_since = |value: &Value| Some(age(vault, leading_day(value.as_str()?)?));
        for (name, job) in state["cron_jobs"].as_object().into_iter().flatten() {
            let is_old =
                days_since(&job["cron_create_registered_at"]).is_some_and(|days| days >= RENEWAL_DAYS);
            report
                .jobs_to_renew
                .extend((is_old && job["scheduler_type"] == "CronCreate").then(|| name.clone()));
            let Some(line) = yaml::texts(&job["schedule"]).pop() else { continue };
            match first_time_on(&line, vault.today()) {
                Ok(time) => report.jobs.extend(time.map(|time| TarsJob {
                    name: name.clone(),
                    time,
                    confirm_before_run: is_true(&job["confirm_before_run"]),
                    recent_skips: skips(vault, name),
                })),
                Err(cause) => report.notices.push(format!("`{HOUSEKEEPING}`, job `{name}`: {cause}")),
            }
        }
        for (event, key, rest) in UPKEEP {
            let is_due = days_since(&state["last_run"][key]).is_none_or(|days| days >= rest);
            report.upkeep.extend(is_due.then(|| event.to_owned()));
        }
        Ok(report)
    }
}

fn skips(vault: &Vault, job: &str) -> usize {
    let spelled = |text: &str| text.to_lowercase().replace('_', " ");
    let (start, mut count) = (spelled(job) + " skipped", 0);
    for note in notes_in(vault, &["journal"]) {
        let day = note.name().strip_suffix("-tars-job-skips").and_then(leading_day);
        if day.is_some_and(|day| (0..SKIP_DAYS).contains(&age(vault, day))) {
            let document = note.document();
            count += document
                .list_items()
                .filter(|item| spelled(document.slice(item)).starts_with(&start))
                .count();
        }
    }
    count
}

impl Change for TarsAdvance {
    const NAME: &'static str = "tars_advance";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = TarsScheduleItem;

    fn plan(&self, vault: &Vault) -> Result<Planned<TarsScheduleItem>> {
        let (file, item) = (schedule::file(vault), self.find(vault)?);
        let (details, text) = (described(vault, &item), &vault.editable(file)?.text);
        let (edit, title) = match &details.next_due {
            Some(day) => (Replacement::new(item.due_span, day), format!("Advance a scheduled item to {day}")),
            None if item.is_recurring => {
                return Err(ErrorKind::InvalidNote.because(format!(
                    "`{}` has no frequency: daily, weekly:DAY, biweekly:DAY, monthly:NUMBER or quarterly",
                    item.description
                )));
            }
            None => {
                let line = line_start(text, item.due_span.start)..next_line(text, item.due_span.start);
                (Replacement::new(line, ""), "Remove a scheduled item that is done".to_owned())
            }
        };
        let mut draft = Draft::new(vault);
        draft.edit(file, vec![edit])?;
        Ok(Planned::new(finish_unowned(vault, draft, title)?, details))
    }
}

impl TarsAdvance {
    fn find(&self, vault: &Vault) -> Result<Item> {
        let (words, file) = (one_line(&self.item, "the item")?, schedule::file(vault));
        let (wanted, mut items) = (fold(words), schedule::items(vault));
        items.retain(|item| fold(&item.description).contains(&*wanted));
        let is_exact = |item: &Item| {
            let whole = fold(&item.description);
            whole == wanted || whole.split(" | ").any(|field| field == wanted)
        };
        if items.iter().any(is_exact) {
            items.retain(is_exact);
        }
        if items.len() > 1 {
            let all = phrase::list(items.iter().map(|item| &item.description), 5);
            return Err(ErrorKind::Ambiguous.because(format!("`{words}` could be {all}; give more of it")));
        }
        items.pop().ok_or_else(|| ErrorKind::NotFound.because(format!("no item in `{file}` says `{words}`")))
    }
}
