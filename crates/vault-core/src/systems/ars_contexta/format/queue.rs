//! The one reader of a pipeline's queue, which is JSON or YAML in any of the shapes that agents write.

use serde_json::Value;

use crate::base::text::date::{days_between, parse_date};
use crate::base::text::path;
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::{ErrorKind, Result, Vault};

/// The keys that may hold tasks.
pub(crate) const LISTS: [&str; 4] = ["tasks", "queue", "processing", "completed"];
/// Stands for the key of a list that is a whole document.
pub(crate) const BARE_LIST: &str = "";
const FINISHED: [&str; 9] =
    ["done", "completed", "complete", "archived", "closed", "cancelled", "canceled", "dropped", "skipped"];

#[derive(Debug, Clone, Default)]
pub(crate) struct Queue {
    pub(crate) path: String,
    pub(crate) text: String,
    pub(crate) documents: Vec<Value>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Task<'q> {
    /// The key of its list, and its place there.
    pub(crate) place: (&'static str, usize),
    pub(crate) fields: &'q Map,
}

impl Queue {
    /// The first queue that the vault has.
    pub(crate) fn of(vault: &Vault) -> Result<Option<Self>> {
        Self::all(vault).next().transpose()
    }

    pub(crate) fn all(vault: &Vault) -> impl Iterator<Item = Result<Self>> {
        vault
            .config()
            .health
            .queues
            .iter()
            .filter(|path| vault.is_file(path))
            .map(|path| Self::parse(vault, path, vault.editable(path)?.text.clone()))
    }

    pub(crate) fn parse(vault: &Vault, path: &str, text: String) -> Result<Self> {
        let refuse = |cause: String| {
            ErrorKind::InvalidConfig.because(format!("cannot read the queue `{path}`: {cause}"))
        };
        let documents = yaml::parse_loosely(&text, vault.config().reading().options().yaml)
            .map_err(|problem| refuse(vault.config().secrets.redact(&problem.describe(&text))))?;
        if documents.iter().any(|document| yaml::text_of(document).is_some()) {
            return Err(refuse("it is neither a map nor a list of tasks".into()));
        }
        let queue = Self { path: path.to_owned(), text, documents };
        let is_list = |value: &Value| value.is_array() || value.is_null();
        match queue.get("tasks").is_none_or(is_list) {
            true => Ok(queue),
            false => Err(refuse("`tasks` is not a list".into())),
        }
    }

    /// A top-level value, from the first document that has it.
    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.documents.iter().find_map(|document| match key {
            BARE_LIST => document.is_array().then_some(document),
            _ => document.get(key),
        })
    }

    /// In the order of work.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        [BARE_LIST].into_iter().chain(LISTS).flat_map(|list| {
            let items = self.get(list).and_then(Value::as_array).into_iter().flatten().enumerate();
            items.filter_map(move |(index, item)| {
                Some(Task { place: (list, index), fields: item.as_object()? })
            })
        })
    }

    /// The pending tasks that process a source, which leaves out maintenance.
    pub(crate) fn backlog(&self) -> impl Iterator<Item = Task<'_>> {
        self.tasks().filter(|task| task.is_pending() && task.kind() != "maintenance")
    }
}

impl Task<'_> {
    pub(crate) fn text(self, key: &str) -> Option<String> {
        let text = yaml::text_of(yaml::entry(self.fields, key)?.1)?;
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    pub(crate) fn id(self) -> String {
        self.text("id").unwrap_or_default()
    }

    /// `extract`, `claim`, `enrichment`, `maintenance`, or a type of the vault's own.
    pub(crate) fn kind(self) -> String {
        let guessed = || match (self.id().split('-').next(), self.phase().as_deref()) {
            (Some("maint"), _) => "maintenance",
            (Some("enrich"), _) | (_, Some("enrich")) => "enrichment",
            (_, Some("extract" | "reduce")) => "extract",
            (_, None) if self.text("source").is_some() => "extract",
            _ => "claim",
        };
        self.text("type").map_or_else(|| guessed().into(), |kind| kind.to_lowercase())
    }

    pub(crate) fn status(self) -> String {
        let unstated = if self.place.0 == "completed" { "done" } else { "pending" };
        self.text("status").map_or(unstated.into(), |status| status.to_lowercase())
    }

    pub(crate) fn is_pending(self) -> bool {
        !FINISHED.contains(&self.status().as_str())
    }

    /// The key under which the task keeps its phase.
    pub(crate) fn phase_key(self) -> &'static str {
        let is_short = self.fields.contains_key("phase") && !self.fields.contains_key("current_phase");
        if is_short { "phase" } else { "current_phase" }
    }

    pub(crate) fn phase(self) -> Option<String> {
        self.text(self.phase_key()).map(|phase| phase.to_lowercase())
    }

    pub(crate) fn completed_phases(self) -> Vec<String> {
        self.fields.get("completed_phases").map(yaml::texts).unwrap_or_default()
    }

    /// An extraction names its batch by its task file, since its id may be a shorter label.
    pub(crate) fn batch(self) -> Option<String> {
        let own = || self.text("file").map(|file| path::stem(&file).to_owned()).or_else(|| self.text("id"));
        let stated = self.text("batch").or_else(|| self.text("parent"));
        stated.or_else(|| (self.kind() == "extract").then(own).flatten())
    }

    pub(crate) fn is_stalled(self, vault: &Vault) -> bool {
        let created = self.text("created").and_then(|text| parse_date(&text).ok());
        created.is_some_and(|day| days_between(day, vault.today()) > vault.config().health.stalled_days)
    }
}
