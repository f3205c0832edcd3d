//! `next --record`: the maintenance tasks follow the signals, and the recommendation joins the log.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::super::queue::edit::QueueEdit;
use super::super::queue::migrate::migrate;
use super::signals::Reading;
use super::{NextReport, Survey, notebook};
use crate::base::text::date::iso_utc;
use crate::edit::Draft;
use crate::systems::ars_contexta::format::queue::Queue;
use crate::{Change, Planned, Result, Vault};

/// Like `next`, and also log the recommendation so that it is not repeated, and open and close the queue's
/// maintenance tasks to match the signals.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NextRecord {}

impl Change for NextRecord {
    const NAME: &'static str = "next_record";
    type Details = NextReport;

    fn plan(&self, vault: &Vault) -> Result<Planned<NextReport>> {
        Queue::of(vault)?;
        let survey = Survey::of(vault);
        let (report, mut draft) = (survey.report(vault), Draft::new(vault));
        if let Some(queue) = &survey.queue {
            let (mut edit, _) = reconcile(vault, queue, &survey.readings);
            migrate(vault, queue, &mut edit);
            edit.write(vault, &mut draft)?;
        }
        draft.append(
            &notebook::log_path(vault),
            "# Recommendations\n",
            &notebook::log_entry(vault, &report),
        )?;
        Ok(Planned::new(draft.finish("record the recommendation")?, report))
    }
}

/// Leaves one pending task for each tracked condition that is met, and none for the others. Also says so in words.
pub(super) fn reconcile<'q>(
    vault: &Vault,
    queue: &'q Queue,
    readings: &[Reading],
) -> (QueueEdit<'q>, Vec<String>) {
    let (mut edit, mut changes) = (QueueEdit::new(queue), Vec::new());
    let numbers = queue.tasks().filter_map(|task| task.id().strip_prefix("maint-")?.parse::<u32>().ok());
    let mut number = u64::from(numbers.max().unwrap_or(0));
    for Reading { condition, signal, remedy } in readings {
        let mut pending = queue.tasks().filter(|task| {
            task.text("condition_key").is_some_and(|key| condition.is_named(&key)) && task.is_pending()
        });
        if let Some(remedy) = remedy.as_ref().filter(|_| signal.triggered) {
            match pending.next() {
                Some(task) => {
                    if task.text("target").as_ref() != Some(&signal.summary) {
                        changes.push(format!("update {}: {}", task.id(), signal.summary));
                    }
                    edit.set(task, "target", signal.summary.as_str());
                    if task.text("auto_generated").as_deref() == Some("true") {
                        edit.set(task, "action", remedy.action.as_str());
                    }
                }
                None if condition.is_tracked => {
                    number += 1;
                    let id = format!("maint-{number:03}");
                    changes.push(format!("open {id}: {}", signal.summary));
                    edit.add(json!({
                        "id": id,
                        "type": "maintenance",
                        "priority": signal.priority.name(),
                        "status": "pending",
                        "condition_key": condition.own_key,
                        "target": signal.summary,
                        "action": remedy.action,
                        "auto_generated": true,
                        "created": iso_utc(vault.now()),
                    }));
                }
                None => {}
            }
        }
        for task in pending {
            changes.push(format!("close {}: {}", task.id(), signal.summary));
            edit.finish_task(vault, task);
        }
    }
    (edit, changes)
}
