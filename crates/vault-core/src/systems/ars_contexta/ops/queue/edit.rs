//! Changes to a queue, gathered and then written at once. The result must read back as exactly what was meant.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::migrate;
use crate::base::text::date::iso_utc;
use crate::base::text::{fuzzy, path};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::edit::{Draft, Replacement, spliced};
use crate::systems::ars_contexta::format::queue::{BARE_LIST, Queue, Task};
use crate::systems::splice::Splicer;
use crate::{ErrorKind, Result, Vault};

pub(crate) struct QueueEdit<'q> {
    queue: &'q Queue,
    top: Map,
    fields: BTreeMap<&'static str, BTreeMap<usize, Map>>,
    added: Vec<Value>,
}

impl Queue {
    /// The vault's queue, or an empty one where it would be.
    pub(super) fn or_new(vault: &Vault) -> Result<Self> {
        let first = vault.config().health.queues.first().ok_or_else(|| {
            ErrorKind::InvalidArgument.because(format!(
                "the layout `{}` has no queue; use `--layout ars-contexta`, or set `health.queues`",
                vault.layout()
            ))
        })?;
        Ok(Self::of(vault)?.unwrap_or_else(|| Self { path: first.clone(), ..Self::default() }))
    }

    /// The task with this id. The name of a batch stands for its extraction.
    pub(super) fn task(&self, id: &str) -> Result<Task<'_>> {
        let mut found: Vec<_> = self.tasks().filter(|task| task.id() == id).collect();
        if found.is_empty() {
            found.extend(
                self.tasks().filter(|task| task.kind() == "extract" && task.batch().as_deref() == Some(id)),
            );
        }
        if found.iter().any(|task| task.is_pending()) {
            found.retain(|task| task.is_pending());
        }
        match found.as_slice() {
            [task] => Ok(*task),
            [] => Err(not_found("task", id, self.tasks().map(Task::id))),
            _ => Err(ErrorKind::Ambiguous
                .because(format!("several tasks in `{}` have the id `{id}`; give each its own", self.path))),
        }
    }

    /// The tasks of a batch, which may also be named by the id of its extraction.
    pub(super) fn batch(&self, name: &str) -> Result<(String, Vec<Task<'_>>)> {
        let by_id = self.tasks().find(|task| task.kind() == "extract" && task.id() == name);
        let name = by_id.and_then(Task::batch).unwrap_or_else(|| name.to_owned());
        let tasks: Vec<_> = self.tasks().filter(|task| task.batch().as_ref() == Some(&name)).collect();
        match tasks.is_empty() {
            true => Err(not_found("batch", &name, self.tasks().filter_map(Task::batch))),
            false => Ok((name, tasks)),
        }
    }
}

fn not_found(noun: &str, name: &str, known: impl Iterator<Item = String>) -> crate::Error {
    let known: std::collections::BTreeSet<_> = known.collect();
    let hint = fuzzy::closest(name, known.iter().map(String::as_str))
        .map_or("`vaultmd queue list --all` lists them".into(), |near| format!("did you mean `{near}`?"));
    ErrorKind::NotFound.because(format!("the queue has no {noun} `{name}`; {hint}"))
}

impl<'q> QueueEdit<'q> {
    pub(crate) fn new(queue: &'q Queue) -> Self {
        Self { queue, top: Map::new(), fields: BTreeMap::new(), added: Vec::new() }
    }

    pub(super) fn set_top(&mut self, key: &str, value: Value) {
        self.top.insert(key.into(), value);
    }

    pub(crate) fn set(&mut self, task: Task<'_>, key: &str, value: impl Into<Value>) {
        let (key, old) = yaml::entry(task.fields, key).map_or((key, None), |(key, old)| (key, Some(old)));
        let value = value.into();
        if old != Some(&value) {
            self.fields
                .entry(task.place.0)
                .or_default()
                .entry(task.place.1)
                .or_default()
                .insert(key.into(), value);
        }
    }

    pub(crate) fn finish_task(&mut self, vault: &Vault, task: Task<'_>) {
        self.set(task, "status", "done");
        self.set(task, "completed", iso_utc(vault.now()));
    }

    /// Adds a task, without the fields that are null.
    pub(crate) fn add(&mut self, mut task: Value) {
        task.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
        self.added.push(task);
    }

    /// Adds the change to `draft`, and gives the queue as it then reads.
    pub(crate) fn write(self, vault: &Vault, draft: &mut Draft) -> Result<Queue> {
        let Queue { path, text, .. } = self.queue;
        if self.top.is_empty() && self.fields.is_empty() && self.added.is_empty() {
            return Ok(self.queue.clone());
        }
        migrate::refuse_later_version(self.queue)?;
        let is_json = path::extension(path) == "json" || serde_json::from_str::<Map>(text).is_ok();
        let mut splicer = Splicer::new(text, is_json);
        let mut wanted: Vec<_> =
            self.queue.documents.iter().filter(|document| !document.is_null()).cloned().collect();
        let placed = if wanted.is_empty() {
            wanted.push(self.first_document(vault));
            wanted.first().and_then(Value::as_object).map(|document| splicer.begin(document))
        } else {
            self.change_tasks(&mut splicer, &mut wanted)
                .and_then(|()| self.change_top(&mut splicer, &mut wanted))
        };
        let mut replacements: Vec<Replacement> = splicer.replacements;
        replacements.sort_by_key(|replacement| (replacement.span.start, replacement.span.end));
        let is_strict = |text: &str| serde_json::from_str::<Value>(text).is_ok();
        let after = placed
            .and_then(|()| spliced(text, &replacements))
            .filter(|after| is_strict(after) || !is_strict(text))
            .and_then(|after| Queue::parse(vault, path, after).ok())
            .filter(|after| after.documents.iter().filter(|document| !document.is_null()).eq(&wanted))
            .ok_or_else(|| {
                ErrorKind::Refused.because(format!(
                    "`{path}` would not read back with just this change, as when a YAML anchor shares a value, a key \
                     is repeated or it would pass `limits.yaml_nodes`; edit it by hand"
                ))
            })?;
        match vault.is_file(path) {
            true => draft.edit(path, replacements)?,
            false => draft.create(path, after.text.clone())?,
        }
        Ok(after)
    }

    fn first_document(&self, vault: &Vault) -> Value {
        json!({
            "schema_version": migrate::VERSION,
            "phase_order": super::phases::standard_order(),
            "maintenance_conditions": super::super::next::standard_conditions(vault),
            "tasks": self.added,
        })
    }

    fn change_tasks(&self, splicer: &mut Splicer<'_>, wanted: &mut [Value]) -> Option<()> {
        for (list, tasks) in &self.fields {
            let spans = splicer.items(&splicer.top_level(list)?.1);
            let items = value_in(wanted, list)?;
            for (index, changes) in tasks {
                let fields = items.get_mut(index)?.as_object_mut()?;
                splicer.set(spans.get(*index)?, fields, changes, false);
                fields.extend(changes.clone());
            }
        }
        Some(())
    }

    /// Sets the top-level keys, and adds the new tasks.
    fn change_top(&self, splicer: &mut Splicer<'_>, wanted: &mut [Value]) -> Option<()> {
        let holds_tasks =
            |key: &&str| self.queue.get(key).is_some_and(|list| list.is_array() || list.is_null());
        let list = [BARE_LIST, "tasks", "queue"].into_iter().find(holds_tasks).unwrap_or("tasks");
        let mut top = self.top.clone();
        if !self.added.is_empty() {
            let mut tasks =
                value_in(wanted, list).and_then(|list| list.as_array().cloned()).unwrap_or_default();
            tasks.extend(self.added.iter().cloned());
            if list == BARE_LIST {
                splicer.extend(&splicer.top_level(list)?.1, &self.added);
                *value_in(wanted, list)? = tasks.into();
            } else {
                top.insert(list.into(), tasks.into());
            }
        }
        // A new key joins the first document, above its tasks: people append their own at the end.
        let spans = splicer.documents();
        let mut by_document = BTreeMap::<_, Map>::new();
        for (key, value) in top {
            let number = wanted.iter().position(|document| document.get(&key).is_some()).unwrap_or(0);
            by_document.entry((number, key != list)).or_default().insert(key, value);
        }
        for ((number, above_tasks), changes) in by_document {
            let document = wanted.get_mut(number)?.as_object_mut()?;
            splicer.set(spans.get(number)?, document, &changes, above_tasks);
            document.extend(changes);
        }
        Some(())
    }
}

fn value_in<'d>(documents: &'d mut [Value], key: &str) -> Option<&'d mut Value> {
    documents.iter_mut().find_map(|document| match key {
        BARE_LIST => Some(document).filter(|document| document.is_array()),
        _ => document.get_mut(key),
    })
}
