//! `queue migrate`: brings a queue to schema version 3.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::{LAYOUTS, next};
use super::edit::QueueEdit;
use crate::base::yaml;
use crate::edit::Draft;
use crate::systems::ars_contexta::format::queue::Queue;
use crate::{Change, ErrorKind, NoDetails, Planned, Result, Vault};

pub(super) const VERSION: u32 = 3;

/// Bring an older queue file to schema version 3, which adds maintenance conditions and a priority for each task.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct QueueMigrate {}

impl Change for QueueMigrate {
    const NAME: &'static str = "queue_migrate";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let queue = Queue::or_new(vault)?;
        if !vault.is_file(&queue.path) {
            return Err(ErrorKind::NotFound.because("there is no queue yet; `vaultmd queue seed` starts one"));
        }
        if is_bare_list(&queue) {
            return Err(ErrorKind::Refused.because(format!(
                "`{}` is a bare list, which has no place for a version; put it under a key `tasks` first",
                queue.path
            )));
        }
        refuse_later_version(&queue)?;
        let (mut edit, mut draft) = (QueueEdit::new(&queue), Draft::new(vault));
        migrate(vault, &queue, &mut edit);
        edit.write(vault, &mut draft)?;
        Ok(draft.finish(format!("bring `{}` to schema version {VERSION}", queue.path))?.into())
    }
}

fn is_bare_list(queue: &Queue) -> bool {
    queue.documents.iter().find(|document| !document.is_null()).is_some_and(|first| first.is_array())
}

pub(super) fn version(queue: &Queue) -> Option<u32> {
    yaml::text_of(queue.get("schema_version")?)?.split('.').next()?.trim().parse().ok()
}

pub(super) fn refuse_later_version(queue: &Queue) -> Result<()> {
    match version(queue).filter(|version| *version > VERSION) {
        Some(later) => Err(ErrorKind::Refused.because(format!(
            "`{}` has schema version {later}, and this release writes only up to {VERSION}",
            queue.path
        ))),
        None => Ok(()),
    }
}

/// Does nothing to a queue that is up to date, or has no place for a version.
pub(crate) fn migrate(vault: &Vault, queue: &Queue, edit: &mut QueueEdit<'_>) {
    if version(queue) >= Some(VERSION) || is_bare_list(queue) {
        return;
    }
    edit.set_top("schema_version", VERSION.into());
    if queue.get("maintenance_conditions").is_none() {
        edit.set_top("maintenance_conditions", next::standard_conditions(vault));
    }
    for task in queue.tasks().filter(|task| task.text("priority").is_none()) {
        edit.set(task, "priority", "pipeline");
    }
}
