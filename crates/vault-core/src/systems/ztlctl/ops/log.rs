//! The file of a work log: a note of type `log`, with a list item for each entry.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::date::{iso_local, parse_moment};
use crate::base::text::{fuzzy, slice};
use crate::edit::compose::bullet;
use crate::note::{LineKind, line};
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

/// Outside `notes/` and `ops/`. A log that ztlctl had indexed would hold the id that its own counter gives next, and
/// its `session start` would fail from then on.
pub(super) const FOLDER: &str = "work-logs";
pub(super) const VERSION: u64 = 1;

/// A work log, without its entries. Secrets are redacted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorkLog {
    /// Its id, such as `LOG-0001`.
    pub id: String,
    /// Its path.
    pub path: String,
    /// What the work is about.
    pub topic: String,
    /// `open` or `closed`.
    pub status: String,
    /// When it was started.
    pub started: Option<String>,
    /// When it was closed.
    pub closed: Option<String>,
    /// What was said of it on closing.
    pub summary: Option<String>,
}

/// One entry of a work log.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WorkLogEntry {
    /// When it was made.
    pub time: String,
    /// What sort of entry it is.
    pub kind: WorkLogEntryKind,
    /// Whether it is pinned.
    pub pinned: bool,
    /// The tokens that the work took.
    pub cost: u64,
    /// What it says.
    pub message: String,
}

/// A sort of entry.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum WorkLogEntryKind {
    /// Anything worth remembering.
    #[default]
    Note,
    /// A choice that was made.
    Decision,
    /// A summary so far. `context` leaves out the entries before it.
    Checkpoint,
}

/// The present, as logs and captures record it.
pub(super) fn now(vault: &Vault) -> String {
    iso_local(vault.now())
}

impl WorkLog {
    /// All of them, the latest last.
    pub(super) fn all(vault: &Vault) -> Result<Vec<Self>> {
        let notes: Vec<_> = vault.files_below(FOLDER).filter(|file| file.is_note()).collect();
        let logs = parallel::map(&notes, |note| (note.types() == ["log"]).then(|| Self::read(*note)));
        let mut logs = logs.into_iter().flatten().collect::<Result<Vec<_>>>()?;
        logs.order_by(|one, other| (one.id.len(), &one.id).cmp(&(other.id.len(), &other.id)));
        Ok(logs)
    }

    /// The one that is open; the latest, if a merge has left several.
    pub(super) fn open(vault: &Vault) -> Result<Option<Self>> {
        Ok(Self::all(vault)?.into_iter().rfind(Self::is_open))
    }

    pub(super) fn required(vault: &Vault) -> Result<Self> {
        let remedy = "no work log is open; `vaultmd session start TOPIC` opens one";
        Self::open(vault)?.ok_or_else(|| ErrorKind::NotFound.because(remedy))
    }

    /// The one with this id or path; without a name, the open one or else the latest.
    pub(super) fn named(vault: &Vault, name: Option<&str>) -> Result<Self> {
        let logs = Self::all(vault)?;
        let found = match name {
            Some(name) => logs.iter().find(|log| log.id.eq_ignore_ascii_case(name) || log.path == name),
            None => logs.iter().rfind(|log| log.is_open()).or(logs.last()),
        };
        found.cloned().ok_or_else(|| {
            ErrorKind::NotFound.because(match name {
                Some(name) => {
                    format!(
                        "no work log is named `{name}`{}",
                        fuzzy::hint(name, logs.iter().map(|log| log.id.as_str()))
                    )
                }
                None => "there is no work log yet; `vaultmd session start TOPIC` opens one".into(),
            })
        })
    }

    pub(super) fn is_open(&self) -> bool {
        self.status.eq_ignore_ascii_case("open")
    }

    fn read(note: Note<'_>) -> Result<Self> {
        if let Some((_, version)) = note.field(&["log_version"]).filter(|(_, version)| **version != VERSION) {
            return Err(ErrorKind::InvalidNote.because(format!(
                "`{}` is a work log of version {version}, and this release reads version {VERSION}; upgrade vaultmd",
                note.path()
            )));
        }
        let redacted = note.redacted();
        let field = |key: &str| redacted.text_field(&[key]);
        Ok(Self {
            id: note.stable_id().unwrap_or_else(|| note.name().to_owned()),
            path: note.path().to_owned(),
            topic: field("topic").or_else(|| field("title")).unwrap_or_default(),
            status: field("status").unwrap_or_else(|| "closed".into()),
            started: field("started").or_else(|| field("created")),
            closed: field("closed"),
            summary: field("summary"),
        })
    }

    /// Its entries, in order. Other text that a person has added is passed over.
    pub(super) fn entries(&self, vault: &Vault) -> Vec<WorkLogEntry> {
        let Some(note) = vault.file_at(&self.path) else { return Vec::new() };
        let body = note.redacted().part(note.document().body_start()..note.text().len());
        let shown = crate::note::Document::markdown(&body);
        let (mut entries, mut is_within) = (Vec::<WorkLogEntry>::new(), false);
        for read in line::lines(&body, 0..body.len()) {
            let line = slice(&body, &read.span);
            let further =
                line.strip_prefix("  ").or(line.strip_prefix('\t')).or(line.trim().is_empty().then_some(""));
            match (further, entries.last_mut().filter(|_| is_within)) {
                (Some(more), Some(entry)) => entry.message.extend(["\n", more]),
                _ => {
                    let is_item = read.kind == LineKind::Item
                        && read.indent() == 0
                        && !shown.is_example(read.span.start);
                    let entry = if is_item { WorkLogEntry::parse(slice(&body, &read.text)) } else { None };
                    is_within = entry.is_some();
                    entries.extend(entry);
                }
            }
        }
        entries.iter_mut().for_each(|entry| entry.message.truncate(entry.message.trim_end().len()));
        entries
    }
}

impl WorkLogEntry {
    /// `- TIME (decision, pinned, cost 1200): MESSAGE`, where the brackets are left out if they would be empty.
    pub(super) fn written(&self) -> String {
        let kind = match self.kind {
            WorkLogEntryKind::Note => None,
            WorkLogEntryKind::Decision => Some("decision".to_owned()),
            WorkLogEntryKind::Checkpoint => Some("checkpoint".to_owned()),
        };
        let marks = [
            kind,
            self.pinned.then(|| "pinned".into()),
            (self.cost > 0).then(|| format!("cost {}", self.cost)),
        ];
        let marks = marks.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let marks = if marks.is_empty() { marks } else { format!(" ({marks})") };
        bullet(&format!("{}{marks}: {}", self.time, self.message))
    }

    fn parse(item: &str) -> Option<Self> {
        let (head, message) = item.split_once(": ")?;
        let (time, marks) = head.split_once('(').unwrap_or((head, ""));
        parse_moment(time.trim(), &jiff::tz::TimeZone::UTC).ok()?;
        let mut entry = Self { time: time.trim().into(), message: message.into(), ..Self::default() };
        for mark in marks.trim_end_matches(')').to_lowercase().split(',').map(str::trim) {
            match mark {
                "pinned" => entry.pinned = true,
                "decision" => entry.kind = WorkLogEntryKind::Decision,
                "checkpoint" => entry.kind = WorkLogEntryKind::Checkpoint,
                _ => {
                    entry.cost =
                        mark.strip_prefix("cost ").and_then(|cost| cost.parse().ok()).unwrap_or(entry.cost)
                }
            }
        }
        Some(entry)
    }
}

pub(super) fn total_cost(entries: &[WorkLogEntry]) -> u64 {
    entries.iter().fold(0, |sum, entry| sum.saturating_add(entry.cost))
}
