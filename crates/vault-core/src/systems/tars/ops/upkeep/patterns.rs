//! The `tars_patterns` operation.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{USER_MODEL, V3, kebab_case, workflow};
use crate::base::order::Order;
use crate::base::yaml::Map;
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::v3::telemetry::{each_event, moment_of, text_in, window};
use crate::{ErrorKind, Operation, Result, Vault};

const MOST_SKILLS: usize = 20;
const PAIR_SECONDS: i64 = 5 * 60;

/// Propose changes to the user model, and new workflows, from the skills in the telemetry. Nothing is written.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsPatterns {
    /// How many times make a pattern; 3 unless given.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub threshold: Option<usize>,
    /// How many days to look at, today included; 14 unless given.
    #[cfg_attr(feature = "clap", arg(long, value_name = "DAYS"))]
    pub window: Option<u32>,
}

/// What the telemetry suggests.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsPatternsReport {
    /// Those for the user model, and then the workflows.
    pub proposals: Vec<TarsProposal>,
    /// Why a day's telemetry could not be read.
    pub notices: Vec<String>,
}

/// A change for the user to accept or not.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsProposal {
    /// `user-model` or `workflow`.
    pub kind: String,
    /// The property, or the workflow's id.
    pub field: String,
    /// Its present value.
    pub before: Value,
    /// The proposed one. A workflow still needs a `trigger`.
    pub after: Value,
    /// What it rests on.
    pub evidence: TarsEvidence,
}

/// How often a pattern was seen.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsEvidence {
    /// The number of times.
    pub count: usize,
    /// In how many days.
    pub window_days: u32,
    /// The days of the last three.
    pub examples: Vec<String>,
}

/// A skill being loaded.
struct Load {
    skill: String,
    day: String,
    session: String,
    second: Option<i64>,
}

impl Operation for TarsPatterns {
    const NAME: &'static str = "tars_patterns";
    const LAYOUTS: &'static [&'static str] = V3;
    type Output = TarsPatternsReport;

    fn run(&self, vault: &Vault) -> Result<TarsPatternsReport> {
        let (threshold, window_days) = (self.threshold.unwrap_or(3), self.window.unwrap_or(14));
        if threshold == 0 || window_days == 0 {
            return Err(ErrorKind::InvalidArgument.because("the threshold and the window must be at least 1"));
        }
        let mut loads = Vec::new();
        let days = window(vault.today(), window_days.into(), None, None)?;
        let notices = each_event(vault, days, &mut |day, event| {
            let is_load = text_in(event, &["event"]).is_some_and(|kind| kind == "skill_loaded");
            loads.extend(text_in(event, &["skill", "name"]).filter(|_| is_load).map(|skill| Load {
                skill: skill.into(),
                day: day.to_string(),
                session: text_in(event, &["session_id"]).unwrap_or_default().into(),
                second: moment_of(vault, event),
            }));
        });
        let mut proposals = Vec::new();
        let mut propose = |kind: &str, field: &str, before: Value, after: Value, seen: &[&Load]| {
            if seen.len() >= threshold && before != after {
                let examples =
                    seen[seen.len().saturating_sub(3)..].iter().map(|load| load.day.clone()).collect();
                let evidence = TarsEvidence { count: seen.len(), window_days, examples };
                proposals.push(TarsProposal {
                    kind: kind.into(),
                    field: field.into(),
                    before,
                    after,
                    evidence,
                });
            }
        };
        let model = vault.file_at(USER_MODEL);
        let pinned = model.map(|note| properties::list(note, "tars-pinned-fields")).unwrap_or_default();
        for (field, after, seen) in observed(&loads) {
            if !pinned.iter().any(|key| field == key || field.strip_prefix("tars-") == Some(key)) {
                let before =
                    model.and_then(|note| Some(note.redacted().value(properties::value(note, field)?)));
                propose("user-model", field, before.unwrap_or_default(), after, &seen);
            }
        }
        let saved = workflow::saved(vault)?;
        for ((first, second), seen) in pairs(&loads) {
            let id = kebab_case(&format!("{first} then {second}"));
            let steps = json!([{"skill": first}, {"skill": second}]);
            if !saved.iter().any(|workflow| workflow["id"] == id || workflow["steps"] == steps) {
                let created = vault.today().to_string();
                let after =
                    json!({"id": id, "steps": steps, "created": created, "last_used": null, "use_count": 0});
                propose("workflow", &id, Value::Null, after, &seen);
            }
        }
        Ok(TarsPatternsReport { proposals, notices })
    }
}

/// Each property of the user model, the value that `loads` give it, and those that it rests on.
fn observed(loads: &[Load]) -> Vec<(&'static str, Value, Vec<&Load>)> {
    let mut by_skill = BTreeMap::<&str, (usize, Vec<&Load>)>::new();
    for (at, load) in loads.iter().enumerate() {
        let (last, own) = by_skill.entry(&load.skill).or_default();
        *last = at;
        own.push(load);
    }
    let mut skills: Vec<_> = by_skill.into_iter().collect();
    skills.order_by_key(|(_, (last, _))| Reverse(*last));
    let mix: Map = skills
        .iter()
        .take(MOST_SKILLS)
        .map(|(skill, (_, own))| ((*skill).into(), own.len().into()))
        .collect();
    let most_used = skills.into_iter().min_by_key(|(_, (_, own))| Reverse(own.len()));
    let default = most_used.map(|(skill, (_, own))| ("tars-default-skill", skill.into(), own));
    default.into_iter().chain([("tars-observed-skill-mix", mix.into(), loads.iter().collect())]).collect()
}

/// The loads that soon follow another skill's in their session, by the two skills.
fn pairs(loads: &[Load]) -> BTreeMap<(&str, &str), Vec<&Load>> {
    let (mut latest, mut pairs) = (BTreeMap::<&str, &Load>::new(), BTreeMap::<_, Vec<_>>::new());
    for load in loads {
        if let Some(earlier) =
            latest.insert(&load.session, load).filter(|earlier| earlier.skill != load.skill)
            && load
                .second
                .zip(earlier.second)
                .is_some_and(|(now, then)| (0..=PAIR_SECONDS).contains(&(now - then)))
        {
            pairs.entry((earlier.skill.as_str(), load.skill.as_str())).or_default().push(load);
        }
    }
    pairs
}
