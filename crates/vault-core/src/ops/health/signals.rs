//! Maintenance signals: counts that call for some work once they reach a threshold.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::category::{CATEGORIES, Category};
use crate::base::text::path;
use crate::base::yaml;
use crate::config::{Level, Role};
use crate::rules::{Rule, broken_link, isolated_note, map_size, orphan, stale_note};
use crate::systems::Upkeep;
use crate::vault::Note;
use crate::{Severity, Vault, systems};

/// A count, and the threshold at which it calls for work.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Signal {
    /// What is counted, such as `inbox` or `broken-links`.
    pub id: String,
    /// How many there are.
    pub count: usize,
    /// How many it takes.
    pub threshold: usize,
    /// Whether there are that many.
    pub triggered: bool,
    /// What to do then.
    pub advice: String,
}

/// A signal that counts the findings of a rule: its id, the rule, the step that mends them, and how.
const FROM_RULES: [(&str, &Rule, &str, &str); 4] = [
    ("broken-links", &broken_link::RULE, "", "mend the broken links"),
    ("orphans", &orphan::RULE, "reflect", "link to the orphans"),
    ("stale-notes", &stale_note::RULE, "reweave", "revisit the stale notes"),
    ("large-maps", &map_size::RULE, "", "split the large maps"),
];

/// The signals that apply to the vault. Those of categories that were not run are left out.
pub(crate) fn gather(vault: &Vault, categories: &[Category]) -> Vec<Signal> {
    let config = vault.config();
    let signal = |id: &str, count: usize, threshold: usize, step: &str, advice: &str| {
        let advice = config
            .vocabulary
            .commands
            .get(step)
            .map_or(advice.to_owned(), |command| format!("{advice} with {command}"));
        Signal { id: id.to_owned(), count, threshold, triggered: count >= threshold.max(1), advice }
    };
    let own = |it: Upkeep| {
        signal(it.id, it.count, it.threshold, "", &format!("{}; run `{}`", it.summary, it.command))
    };
    let mut signals: Vec<_> = systems::upkeep(vault).into_iter().map(own).collect();
    for (id, backlog) in &config.health.backlogs {
        let count = open_items(vault, &backlog.folder).len();
        signals.push(signal(
            id,
            count,
            backlog.threshold,
            &backlog.step,
            &format!("work through `{}`", backlog.folder),
        ));
    }
    if !config.folders.inbox.is_empty() {
        signals.push(signal(
            "inbox",
            vault.inbox().len(),
            config.thresholds.inbox_signal,
            "reduce",
            "process the inbox",
        ));
    }
    let queue = systems::queue_load(vault);
    if let Err(error) = &queue {
        signals.push(signal("unreadable-queue", 1, 1, "", &error.to_string()));
    }
    if let Ok(Some(queue)) = queue {
        signals.push(signal(
            "stalled-tasks",
            queue.stalled,
            1,
            "",
            "finish or drop the queue's oldest pending tasks",
        ));
    }
    let mut unwatched = Vec::new();
    for (id, rule, step, advice) in FROM_RULES {
        if rule.is_enabled(config) {
            signals.extend(
                count_findings(vault, rule, categories).map(|count| signal(id, count, 1, step, advice)),
            );
        } else if rule.level(config) == Some(Level::Off) && !has_stand_in(vault, rule) {
            // A condition that nothing watches lets its debt grow unseen.
            unwatched.push(rule.name);
        }
    }
    if !unwatched.is_empty() {
        signals.push(signal(
            "unwatched",
            unwatched.len(),
            1,
            "",
            &format!("turn on {}", crate::base::text::phrase::list(&unwatched, 4)),
        ));
    }
    signals
}

/// The findings of `rule` that call for work; `None` if its category was not run.
fn count_findings(vault: &Vault, rule: &Rule, categories: &[Category]) -> Option<usize> {
    let definition = CATEGORIES.iter().find(|definition| rule.is_in(definition.kind))?;
    let category = categories.iter().find(|category| category.id == definition.id)?;
    let found = category.diagnostics.iter().filter(|found| rule.found(found));
    Some(if *rule == orphan::RULE {
        let can_be_errors = vault.config().thresholds.orphan_error_days.is_some();
        let persistent = if can_be_errors { Severity::Error } else { Severity::Warning };
        found.filter(|found| found.severity >= persistent).count()
    } else if *rule == map_size::RULE {
        found.filter(|found| found.subject == "large").count()
    } else if *rule == broken_link::RULE {
        found.filter(|found| found.severity > Severity::Info).count()
    } else {
        found.count()
    })
}

fn has_stand_in(vault: &Vault, rule: &Rule) -> bool {
    let general = (*rule == orphan::RULE).then_some(&isolated_note::RULE);
    systems::stand_ins(rule).chain(general).any(|other| other.is_enabled(vault.config()))
}

/// The files in a backlog's folder that still wait for attention.
pub(crate) fn open_items<'v>(vault: &'v Vault, folder: &str) -> Vec<Note<'v>> {
    let is_open = |file: &Note<'_>| {
        let json = || serde_json::from_str::<yaml::Map>(file.text()).unwrap_or_default();
        let properties = if file.is_note() { file.properties().clone() } else { json() };
        let text = |key: &str| {
            yaml::entry(&properties, key)
                .and_then(|(_, value)| yaml::text_of(value))
                .map(|text| text.to_lowercase())
        };
        let is_cleared = ["mined", "resolved"]
            .iter()
            .any(|key| text(key).is_some_and(|value| !["", "false", "no"].contains(&value.as_str())));
        // A session's own status says whether it has ended, not whether it has been mined.
        !is_cleared
            && (!file.is_note()
                || text("status")
                    .is_none_or(|status| ["", "pending", "open", "active"].contains(&status.as_str())))
    };
    let is_item = |file: &Note<'_>| {
        let is_record =
            file.is_note() || (path::extension(file.path()) == "json" && file.name() != "current.json");
        is_record && file.role() != Role::Archive && !file.is_entry_point() && !file.is_map()
    };
    vault
        .paths_below(folder.trim_end_matches('/'))
        .filter_map(|path| vault.file_at(path))
        .filter(is_item)
        .filter(is_open)
        .collect()
}
