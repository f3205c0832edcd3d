//! When a measure calls for work. A queue's `maintenance_conditions` replaces thresholds and priorities.

use serde_json::{Value, json};

use super::NextPriority::{self, MultiSession, Session, Slow};
use crate::Vault;
use crate::base::yaml;
use crate::systems::ars_contexta::format::queue::Queue;

#[derive(Debug, Clone)]
pub(super) struct Condition {
    pub(super) key: &'static str,
    /// What the queue calls it, which is also the `condition_key` of its task.
    pub(super) own_key: String,
    pub(super) threshold: f64,
    pub(super) priority: NextPriority,
    /// Whether the queue keeps a task for it.
    pub(super) is_tracked: bool,
}

/// Key, threshold, priority, whether every queue tracks it, and its other names. Ranked within each priority.
#[rustfmt::skip]
const CONDITIONS: [(&str, f64, NextPriority, bool, &[&str]); 16] = [
    ("dangling_links", 0.0, Session, true, &["broken_links"]),
    ("orphan_notes", 0.0, Session, true, &[]),
    ("observation_accumulation", 10.0, Session, true, &["observations_threshold", "pending_observations"]),
    ("tension_accumulation", 5.0, Session, true, &["tensions_threshold", "pending_tensions"]),
    ("inbox_pressure", 5.0, Session, true, &[]),
    ("unprocessed_sessions", 3.0, Session, true, &[]),
    ("inbox_age", 7.0, MultiSession, false, &["inbox_age_days"]),
    ("queue_backlog", 10.0, MultiSession, false, &[]),
    ("pipeline_stalled", 0.0, MultiSession, true, &[]),
    ("schema_violations", 0.0, MultiSession, false, &[]),
    ("stale_notes", 10.0, MultiSession, true, &[]),
    ("methodology_convergence", 5.0, MultiSession, false, &[]),
    ("stale_health_check", 14.0, Slow, false, &["health_check_days"]),
    ("moc_oversize", 40.0, Slow, true, &["topic_map_oversizing", "moc_size_threshold"]),
    ("low_link_density", 2.0, Slow, true, &[]),
    ("methodology_drift", 0.0, Slow, true, &[]),
];

impl Condition {
    pub(super) fn is_met_by(&self, value: f64) -> bool {
        match self.key {
            "low_link_density" => value < self.threshold,
            "observation_accumulation" | "tension_accumulation" | "stale_health_check" => {
                value >= self.threshold.max(1.0)
            }
            _ => value > self.threshold,
        }
    }

    pub(super) fn is_named(&self, name: &str) -> bool {
        name == self.key
            || CONDITIONS.iter().any(|(key, .., others)| *key == self.key && others.contains(&name))
    }
}

pub(super) fn conditions(vault: &Vault, queue: Option<&Queue>) -> Vec<Condition> {
    let config = vault.config();
    let backlog = |name: &str| config.health.backlogs.get(name).map(|backlog| backlog.threshold);
    let declared = declared(queue.and_then(|queue| queue.get("maintenance_conditions")));
    let condition =
        |(key, usual, priority, is_tracked, _): (&'static str, f64, NextPriority, bool, &[&str])| {
            let configured = match key {
                "observation_accumulation" => backlog("observations"),
                "tension_accumulation" => backlog("tensions"),
                "moc_oversize" => Some(config.thresholds.map_large),
                _ => None,
            };
            let threshold = configured.map_or(usual, |count| count as f64);
            let mut condition = Condition { key, own_key: key.into(), threshold, priority, is_tracked };
            if let Some((name, own)) = declared.iter().find(|(name, _)| condition.is_named(name)) {
                let text = |key: &str| yaml::text_of(own.get(key)?);
                let stated = text("threshold")
                    .or_else(|| yaml::text_of(own))
                    .and_then(|text| text.trim().parse().ok());
                let speed = text("priority").or_else(|| text("consequence_speed"));
                condition.threshold = stated.filter(|number: &f64| number.is_finite()).unwrap_or(threshold);
                condition.priority = speed.and_then(|speed| priority_named(&speed)).unwrap_or(priority);
                condition.is_tracked = true;
                if own.is_object() {
                    condition.own_key = (*name).into();
                }
            }
            condition
        };
    CONDITIONS.into_iter().map(condition).collect()
}

/// From a map by key, or from a list of maps that each name their key.
fn declared(section: Option<&Value>) -> Vec<(&str, &Value)> {
    match section {
        Some(Value::Object(map)) => map.iter().map(|(key, own)| (key.as_str(), own)).collect(),
        Some(Value::Array(list)) => {
            list.iter().filter_map(|own| Some((own.get("condition_key")?.as_str()?, own))).collect()
        }
        _ => Vec::new(),
    }
}

pub(super) fn priority_named(name: &str) -> Option<NextPriority> {
    let name = name.trim().to_lowercase().replace(['-', ' '], "_");
    [Session, MultiSession, Slow].into_iter().find(|priority| priority.name() == name)
}

/// The `maintenance_conditions` of a new or migrated queue.
pub(crate) fn standard_conditions(vault: &Vault) -> Value {
    let tracked = conditions(vault, None).into_iter().filter(|condition| condition.is_tracked);
    let entry = |Condition { key, threshold, priority, .. }| {
        (key.to_owned(), json!({"threshold": threshold as u64, "priority": priority.name()}))
    };
    Value::Object(tracked.map(entry).collect())
}
