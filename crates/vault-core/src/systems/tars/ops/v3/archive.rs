//! `archive` of version 3: what could be archived. It moves nothing.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::Value;

use crate::base::order::{Gather, Order};
use crate::base::text::date::{date_in_path, iso_local, leading_day};
use crate::base::text::path;
use crate::base::yaml;
use crate::ops::change::archive::judge::{Verdict, sweep_among};
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{WORKFLOWS, absolute_root, age, notes_in, settings};
use crate::{ErrorKind, Result, Vault};

const CHECKS: [&str; 3] = ["memory", "workflows", "inbox"];
const PROCESSED: &str = "inbox/processed";

/// Ages in days.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    /// In place of each tier's own.
    pub(crate) memory: Option<i64>,
    pub(crate) workflows: i64,
    pub(crate) inbox: i64,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Candidates {
    timestamp: String,
    vault: String,
    checks: Vec<&'static str>,
    summary: yaml::Map,
    #[serde(skip_serializing_if = "Option::is_none")]
    memory: Option<Memory>,
    #[serde(skip_serializing_if = "Option::is_none")]
    workflows: Option<Workflows>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inbox: Option<Vec<Processed>>,
}

#[derive(Debug, Default, Serialize)]
struct Memory {
    archivable: Vec<StaleNote>,
    protected: Vec<StaleNote>,
    pinned_skipped: usize,
}

#[derive(Debug, Serialize)]
struct StaleNote {
    file: String,
    name: String,
    staleness: String,
    threshold_days: i64,
    age_days: i64,
    last_modified: String,
    protection_reasons: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
struct Workflows {
    candidates: Vec<Workflow>,
    pinned_skipped: usize,
}

#[derive(Debug, Serialize)]
struct Workflow {
    id: Value,
    name: Value,
    trigger: Value,
    last_used: Option<String>,
    created: Option<String>,
    age_days: i64,
    use_count: Value,
}

#[derive(Debug, Serialize)]
struct Processed {
    file: String,
    age_days: i64,
}

pub(crate) fn run(vault: &Vault, check: &str, limits: Limits) -> Result<TarsOutput> {
    let checks: Vec<_> = CHECKS.into_iter().filter(|name| check == "all" || check == *name).collect();
    if checks.is_empty() {
        return Err(ErrorKind::InvalidArgument
            .because(format!("no check is named `{check}`; expected all, {}", CHECKS.join(", "))));
    }
    let mut warnings = Vec::new();
    let mut found = Candidates {
        timestamp: iso_local(vault.now()),
        vault: absolute_root(vault),
        memory: checks.contains(&"memory").then(|| memory(vault, limits.memory)),
        workflows: checks.contains(&"workflows").then(|| {
            workflows(vault, limits.workflows)
                .map_err(|error| warnings.push(error.to_string()))
                .unwrap_or_default()
        }),
        inbox: checks.contains(&"inbox").then(|| processed(vault, limits.inbox)),
        checks,
        ..Candidates::default()
    };
    let (memory, workflows) = (found.memory.as_ref(), found.workflows.as_ref());
    let counts = [
        ("memory_archivable", memory.map(|memory| memory.archivable.len())),
        ("memory_protected", memory.map(|memory| memory.protected.len())),
        ("memory_pinned_skipped", memory.map(|memory| memory.pinned_skipped)),
        ("workflow_candidates", workflows.map(|workflows| workflows.candidates.len())),
        ("workflow_pinned_skipped", workflows.map(|workflows| workflows.pinned_skipped)),
        ("inbox_cleanup_candidates", found.inbox.as_ref().map(Vec::len)),
    ];
    found.summary =
        counts.into_iter().filter_map(|(key, count)| Some((key.to_owned(), count?.into()))).collect();
    Ok(Report::V3Archive(found).output().warning_of(warnings))
}

fn memory(vault: &Vault, limit: Option<i64>) -> Memory {
    let mut memory = Memory::default();
    for (note, verdict) in sweep_among(vault, notes_in(vault, &["memory"]), limit) {
        memory.pinned_skipped += usize::from(verdict == Verdict::Pinned);
        let Verdict::Stale(stale) = verdict else { continue };
        let list = if stale.protections.is_empty() { &mut memory.archivable } else { &mut memory.protected };
        list.push(StaleNote {
            file: note.path().to_owned(),
            name: note.name().to_owned(),
            staleness: stale.tier,
            threshold_days: stale.limit_days,
            age_days: stale.age_days,
            last_modified: stale.last_active.to_string(),
            protection_reasons: stale.protections,
        });
    }
    memory.archivable.order_by_key(|note| Reverse(note.age_days));
    memory
}

fn workflows(vault: &Vault, limit: i64) -> Result<Workflows> {
    let (file, mut found) = (settings(vault, WORKFLOWS)?.unwrap_or_default(), Workflows::default());
    for entry in file.get("workflows").into_iter().flat_map(yaml::items) {
        let pinned = entry.get("pinned").and_then(yaml::text_of).unwrap_or_default().to_lowercase();
        if ["true", "yes", "on"].contains(&pinned.as_str()) {
            found.pinned_skipped += 1;
            continue;
        }
        let [last_used, created] = ["last_used", "created"].map(|key| leading_day(entry.get(key)?.as_str()?));
        let Some(age_days) = last_used.or(created).map(|day| age(vault, day)).filter(|days| *days > limit)
        else {
            continue;
        };
        let or = |key: &str, default: Value| {
            entry.get(key).filter(|value| !value.is_null()).cloned().unwrap_or(default)
        };
        found.candidates.push(Workflow {
            id: or("id", "".into()),
            name: or("name", "".into()),
            trigger: or("trigger", "".into()),
            last_used: last_used.map(|day| day.to_string()),
            created: created.map(|day| day.to_string()),
            age_days,
            use_count: or("use_count", 0.into()),
        });
    }
    found.candidates.order_by_key(|workflow| Reverse(workflow.age_days));
    Ok(found)
}

fn processed(vault: &Vault, least_days: i64) -> Vec<Processed> {
    let names =
        vault.paths_below(PROCESSED).filter_map(|file| path::below(file, PROCESSED)?.split('/').next());
    let aged = |name: &str| {
        let file = path::join(PROCESSED, name);
        let of_folder =
            || date_in_path(&file).or_else(|| Some(vault.day_of(vault.source()?.stamp(&file)?.modified?)));
        let age_days = age(vault, vault.file_at(&file).map_or_else(of_folder, |file| file.last_active())?);
        (age_days >= least_days).then_some(Processed { file, age_days })
    };
    names.filter(|name| !name.starts_with('.')).gather::<BTreeSet<_>>().into_iter().filter_map(aged).collect()
}
