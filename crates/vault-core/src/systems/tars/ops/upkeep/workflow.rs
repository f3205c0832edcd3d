//! The `tars_workflow` operation.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::V3;
use crate::base::text::fold::fold;
use crate::base::yaml;
use crate::edit::Draft;
use crate::edit::yaml::Key;
use crate::systems::tars::ops::state::edit_state;
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::systems::tars::ops::workspace::{WORKFLOWS, settings};
use crate::{Change, Planned, Result, Vault};

/// Find the saved workflow that a request triggers, give its steps, and count the use.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsWorkflow {
    /// What the user said, or `/ID`. Of several triggers in it, the longest counts.
    pub request: String,
}

/// The workflow that a request triggers.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsWorkflowDetails {
    /// Its id; none if no workflow fits.
    pub id: Option<String>,
    /// What to run, in order.
    pub steps: Vec<TarsWorkflowStep>,
    /// How often it has been used, this time included.
    pub use_count: u64,
}

/// One step of a workflow.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsWorkflowStep {
    /// The skill.
    pub skill: String,
    /// Its mode.
    pub mode: Option<String>,
}

fn text(value: &Value) -> Option<String> {
    yaml::texts(value).pop()
}

/// Those of `_system/workflows.yaml`, each at its place in the list.
pub(super) fn saved(vault: &Vault) -> Result<Vec<Value>> {
    let file = Value::Object(settings(vault, WORKFLOWS)?.unwrap_or_default());
    Ok(file["workflows"].as_array().cloned().unwrap_or_default())
}

impl Change for TarsWorkflow {
    const NAME: &'static str = "tars_workflow";
    const LAYOUTS: &'static [&'static str] = V3;
    type Details = TarsWorkflowDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<TarsWorkflowDetails>> {
        let (saved, request, mut draft) = (saved(vault)?, fold(self.request.trim()), Draft::new(vault));
        let fit = |(at, workflow): (usize, &Value)| {
            let id = text(&workflow["id"])?;
            let triggers =
                yaml::texts(&workflow["trigger"]).into_iter().filter(|it| request.contains(&*fold(it)));
            let named = (request.strip_prefix('/') == Some(&*fold(&id))).then_some(usize::MAX);
            Some((Reverse(named.or(triggers.map(|it| it.len()).max())?), at, id))
        };
        let Some((_, at, id)) = saved.iter().enumerate().filter_map(fit).min() else {
            return Ok(Planned::new(draft.finish("No workflow fits")?, TarsWorkflowDetails::default()));
        };
        let mut use_count = 0;
        edit_state(&mut draft, WORKFLOWS, &mut |file| {
            let before = text(&saved[at]["use_count"]).map_or(Ok(0), |count| count.parse::<u64>());
            use_count = before
                .map_err(|_| format!("the `use_count` of `{id}` is not a whole number"))?
                .saturating_add(1);
            let place = |key| [Key::Name("workflows"), Key::Index(at), Key::Name(key)];
            file.set(&place("last_used"), vault.today().to_string().into())?;
            file.set(&place("use_count"), use_count.into())
        })?;
        let step = |step: &Value| {
            Some(TarsWorkflowStep {
                skill: text(step.get("skill").unwrap_or(step))?,
                mode: text(&step["mode"]),
            })
        };
        let steps = yaml::items(&saved[at]["steps"]).filter_map(step).collect();
        let plan = finish_unowned(vault, draft, format!("Use the workflow `{id}`"))?;
        Ok(Planned::new(plan, TarsWorkflowDetails { id: Some(id), steps, use_count }))
    }
}
