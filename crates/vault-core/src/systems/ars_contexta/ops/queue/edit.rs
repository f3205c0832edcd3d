//! Changes to a queue, gathered and then written at once. The result must read back as exactly what was meant.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::migrate;
use crate::base::order::Gather;
use crate::base::text::date::iso_utc;
use crate::base::text::{fuzzy, path};
use crate::base::yaml;
use crate::base::yaml::{Layout, Map};
use crate::edit::Draft;
use crate::edit::yaml::Key::{Index, Name};
use crate::edit::yaml::{Edited, Editor, Key};
use crate::systems::ars_contexta::format::queue::{BARE_LIST, LISTS, Queue, Task};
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
    let known: std::collections::BTreeSet<_> = known.gather();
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
        if let Some(fields) = task.as_object_mut() {
            fields.retain(|_, value| !value.is_null());
        }
        self.added.push(task);
    }

    /// Adds the change to `draft`, and gives the queue as it then reads.
    pub(crate) fn write(self, vault: &Vault, draft: &mut Draft) -> Result<Queue> {
        let path = &self.queue.path;
        if self.top.is_empty() && self.fields.is_empty() && self.added.is_empty() {
            return Ok(self.queue.clone());
        }
        migrate::refuse_later_version(self.queue)?;
        let edited = self.edited(vault).map_err(|cause| {
            ErrorKind::Refused
                .because(format!("cannot change `{path}`: {}", vault.config().secrets.redact(&cause)))
        })?;
        if vault.is_file(path) {
            draft.edit(path, edited.replacements)?;
        } else {
            draft.create(path, edited.text.as_str())?;
        }
        Queue::parse(vault, path, edited.text)
    }

    fn edited(&self, vault: &Vault) -> Result<Edited, String> {
        let Queue { path, text, .. } = self.queue;
        let budget = vault.config().reading().options().yaml;
        let mut editor = Editor::stream(text, path::extension(path) == "json", Layout::BLOCK, budget)?;
        if editor.get(&[Index(0)]).is_none() {
            editor.append(&[], vec![self.first_document(vault)])?;
            return editor.finish();
        }
        for (list, tasks) in &self.fields {
            let list = self.path_of(list);
            for (index, changes) in tasks {
                for (key, value) in changes {
                    editor.update(&[&list[..], &[Index(*index), Name(key)]].concat(), value)?;
                }
            }
        }
        let holds_tasks =
            |key: &&str| self.queue.get(key).is_some_and(|list| list.is_array() || list.is_null());
        let list = [BARE_LIST, "tasks", "queue"].into_iter().find(holds_tasks).unwrap_or("tasks");
        editor.append(&self.path_of(list), self.added.clone())?;
        for (key, value) in &self.top {
            // A new key goes above the tasks: people append their own at the end.
            let keys = editor.get(&[Index(0)]).and_then(Value::as_object).into_iter().flat_map(Map::keys);
            let above_tasks = keys.take_while(|key| !LISTS.contains(&key.as_str())).count();
            editor.set_at(&self.path_of(key), above_tasks, value.clone())?;
        }
        editor.finish()
    }

    /// A top-level key in the first document that has it, or else in the very first.
    fn path_of<'k>(&self, key: &'k str) -> Vec<Key<'k>> {
        let mut documents = self.queue.documents.iter().filter(|document| !document.is_null());
        if key == BARE_LIST {
            return vec![Index(documents.position(Value::is_array).unwrap_or(0))];
        }
        vec![Index(documents.position(|document| document.get(key).is_some()).unwrap_or(0)), Name(key)]
    }

    fn first_document(&self, vault: &Vault) -> Value {
        json!({
            "schema_version": migrate::VERSION,
            "phase_order": super::phases::standard_order(),
            "maintenance_conditions": super::super::next::standard_conditions(vault),
            "tasks": self.added,
        })
    }
}
