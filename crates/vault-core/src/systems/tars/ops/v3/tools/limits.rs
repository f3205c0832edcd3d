//! The points at which TARS stops a workflow to ask the user. They refuse nothing, since only the user can say.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::base::text::path;
use crate::edit::replay::Effect;
use crate::systems::tars::ops::logs::CHANGELOG;
use crate::systems::tars::ops::v3::telemetry::{each_event, moment_of, text_in};
use crate::systems::tars::ops::workspace::lenient_text;
use crate::{Plan, Vault};

const MOST_FILES: usize = 20;
const MOST_MEMORY_UPDATES: usize = 10;
const MOST_LINES: usize = 200;
const PAUSE_SECONDS: i64 = 30 * 60;

/// The limits that the present workflow is past, with `plan`.
pub(super) fn passed(vault: &Vault, plan: &Plan) -> Vec<Value> {
    let is_content = |file: &String| {
        path::is_markdown(file)
            && ["_system", "templates"].iter().all(|folder| !path::is_within(file, folder))
    };
    let is_memory = |file: &&String| path::is_within(file, "memory");
    let changed: Vec<_> = plan.changed().into_iter().filter(is_content).collect();
    if changed.is_empty() {
        return Vec::new();
    }
    let mut files = written_so_far(vault);
    files.retain(is_content);
    files.extend(changed.iter().cloned());
    let counts = [
        ("files", files.len(), MOST_FILES),
        ("memory_updates", files.iter().filter(is_memory).count(), MOST_MEMORY_UPDATES),
    ];
    let over = counts.into_iter().filter(|(_, count, limit)| count > limit);
    let advice = "show the user what has changed, and ask before you go on";
    let mut passed: Vec<_> = over
        .map(|(kind, count, limit)| json!({"type": kind, "count": count, "limit": limit, "advice": advice}))
        .collect();
    for effect in plan.effects(vault).unwrap_or_default() {
        if let Effect::Write { path, after: Some(bytes), .. } = effect
            && is_memory(&&path)
            && is_content(&path)
            && let count = lenient_text(bytes).lines().count()
            && count > MOST_LINES
        {
            let advice = format!("suggest archiving or splitting `{path}`");
            passed
                .push(json!({"type": "memory_lines", "count": count, "limit": MOST_LINES, "advice": advice}));
        }
    }
    passed
}

/// By today's telemetry. A workflow starts with a skill, after an entry in the changelog, or after a pause.
fn written_so_far(vault: &Vault) -> FxHashSet<String> {
    let (mut files, mut last) = (FxHashSet::default(), None);
    let is_pause =
        |from: Option<i64>, to: Option<i64>| from.zip(to).is_some_and(|(from, to)| to - from > PAUSE_SECONDS);
    each_event(vault, (vault.today(), vault.today()), &mut |_, event| {
        let (kind, now) = (text_in(event, &["event"]).unwrap_or_default(), moment_of(vault, event));
        // A hook logs each write a second time, with its session.
        let file =
            text_in(event, &["file"]).filter(|_| kind == "vault_write" && !event.contains_key("session_id"));
        let is_logged = file.as_ref().is_some_and(|file| path::is_within(file, CHANGELOG));
        if kind == "skill_loaded" || is_logged || is_pause(last, now) {
            files.clear();
        }
        files.extend(file.map(String::from));
        last = now.or(last);
    });
    if is_pause(last, Some(vault.now().timestamp().as_second())) { FxHashSet::default() } else { files }
}
