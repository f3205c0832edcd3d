//! Ranks what could be done, and picks the first that is not a mere repeat.

use std::cmp::Reverse;

use super::super::ops_folder;
use super::NextPriority::{self, Idle, Session, Slow};
use super::conditions::priority_named;
use super::notebook::{self, bare};
use super::{Recommendation, Survey, signal_of};
use crate::Vault;
use crate::base::order::Order;
use crate::base::text::phrase;

/// With fewer notes, adding to the vault matters more than tending it.
const EARLY_NOTES: usize = 5;
/// How many of the latest entries in the log count as just said.
const RUNS_REMEMBERED: usize = 2;

/// The recommendation, the one after it, and those passed over as repeats.
pub(super) fn choose(
    vault: &Vault,
    survey: &Survey,
    notes: usize,
) -> (Recommendation, Option<Recommendation>, Vec<Recommendation>) {
    let log = notebook::log(vault);
    let (mut fresh, mut passed_over) = (Vec::new(), Vec::new());
    let mut seen = rustc_hash::FxHashSet::default();
    for mut candidate in
        ranked(vault, survey, notes).into_iter().filter(|candidate| seen.insert(candidate.action.clone()))
    {
        let said =
            log.iter().rev().take(RUNS_REMEMBERED).find(|logged| logged.action == bare(&candidate.action));
        let Some(said) = said else {
            fresh.push(candidate);
            continue;
        };
        match worsened(survey, &candidate, said.value) {
            Some((before, now)) => {
                candidate.reason +=
                    &format!(" This was recommended before, and has since gone from {before} to {now}.");
                fresh.push(candidate);
            }
            None if fresh.is_empty() => passed_over.push(candidate),
            None => {}
        }
    }
    let mut fresh = fresh.into_iter();
    let chosen = fresh.next().unwrap_or_else(|| {
        let reason = match passed_over.is_empty() {
            true => "No signal calls for work, so the time is best spent on something new.",
            false => "All that calls for work has just been recommended.",
        };
        let action = match notebook::goals(vault) {
            Some(goals) => format!("Take up a goal from {}", goals.path()),
            None => "Explore a new subject, or reread an old note".into(),
        };
        Recommendation { command: Some("vaultmd suggest".into()), ..in_words(action, reason, Idle) }
    });
    (chosen, fresh.next(), passed_over)
}

/// The logged value and the present one, if that is worse. Days pass by themselves, and so are no news.
fn worsened(survey: &Survey, candidate: &Recommendation, before: Option<f64>) -> Option<(f64, f64)> {
    let signal =
        &survey.readings.iter().find(|reading| candidate.signal.as_ref() == Some(&reading.signal.id))?.signal;
    let is_worse = match signal.id.as_str() {
        "inbox_age" | "stale_health_check" => false,
        "low_link_density" => signal.value < before?,
        _ => signal.value > before?,
    };
    is_worse.then_some((before?, signal.value))
}

fn ranked(vault: &Vault, survey: &Survey, notes: usize) -> Vec<Recommendation> {
    let mut triggered: Vec<_> = survey.readings.iter().filter(|reading| reading.signal.triggered).collect();
    // Broken links block all other work on the graph. After them, what touches most comes first.
    triggered.order_by_key(|reading| {
        let signal = &reading.signal;
        (
            signal.priority,
            (signal.priority == Session)
                .then(|| (signal.id != "dangling_links", Reverse(signal.value as u64))),
        )
    });
    let mut upkeep = hand_made_tasks(vault, survey);
    upkeep.extend(triggered.iter().filter_map(|reading| reading.remedy.clone()));
    if ops_folder::has_pipeline(vault) && notebook::goals(vault).is_none() {
        let action = format!("Write your goals in {}", ops_folder::path_of(vault, "goals.md"));
        upkeep.push(in_words(
            action,
            "Without goals, a recommendation can follow only what is measured.",
            Slow,
        ));
    }
    upkeep.order_by_key(|candidate| candidate.priority);

    // Work that waits is worth doing even below its threshold.
    let waiting = ["queue_backlog", "inbox_pressure"].into_iter().filter_map(|id| {
        let reading = survey.readings.iter().find(|reading| reading.signal.id == id)?;
        let priority = if reading.signal.triggered { reading.signal.priority } else { Slow };
        Some(Recommendation { priority, ..reading.remedy.clone()? })
    });
    let mut ranked = notebook::own_tasks(vault);
    for (own, signal) in
        survey.upkeep.iter().map(|own| (own, signal_of(own))).filter(|(_, signal)| signal.triggered)
    {
        let due = in_words(own.command.into(), &format!("It is due, since {}.", own.summary), Session);
        ranked.push(Recommendation { command: Some(own.command.into()), signal: Some(signal.id), ..due });
    }
    if notes < EARLY_NOTES {
        let size = phrase::count(notes, &vault.config().vocabulary.note);
        let reason = format!("The vault has {size}. For now, adding to it matters more than upkeep.");
        ranked.extend(waiting.chain([in_words("Capture something new".into(), &reason, Slow)]).chain(upkeep));
    } else {
        ranked.extend(upkeep.into_iter().chain(waiting));
    }
    ranked
}

/// The pending maintenance tasks that stand for none of our signals.
fn hand_made_tasks(vault: &Vault, survey: &Survey) -> Vec<Recommendation> {
    let tasks = survey.queue.iter().flat_map(|queue| queue.tasks());
    let pending = tasks.filter(|task| task.is_pending() && task.kind() == "maintenance");
    let secrets = &vault.config().secrets;
    let recommended = pending.filter_map(|task| {
        let key = task.text("condition_key").unwrap_or_default();
        if survey.readings.iter().any(|reading| reading.condition.is_named(&key)) {
            return None;
        }
        let action = task.text("action").or_else(|| task.text("target"))?;
        let reason = format!(
            "The maintenance task `{}` is pending: {}",
            task.id(),
            task.text("target").unwrap_or(key)
        );
        let priority = task.text("priority").and_then(|name| priority_named(&name)).unwrap_or(Slow);
        Some(in_words(secrets.redact(&action), &secrets.redact(&reason), priority))
    });
    recommended.collect()
}

fn in_words(action: String, reason: &str, priority: NextPriority) -> Recommendation {
    Recommendation { action, command: None, reason: reason.into(), priority, signal: None }
}
