//! `undo` and `history`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::auto_commit::{AutoCommit, Touched};
use super::confine::Root;
use super::journal::{Action, Journal, JournalEntry};
use super::lock::Lock;
use super::repository::is_in_repository;
use super::rollback::{Rollback, recover};
use crate::base::text::{phrase, sha256};
use crate::edit::diff;
use crate::edit::overlay::Overlay;
use crate::edit::replay::{Effect, Files, is_respelling};
use crate::ops::operation::constructors;
use crate::{Act, Error, ErrorKind, Operation, Options, Outcome, Result, Vault};

/// Take back the latest change, or finish rolling back an interrupted one.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Undo {
    /// Leave files that were edited since as they are, and restore the rest, instead of refusing.
    #[cfg_attr(feature = "clap", arg(long))]
    pub keep_edits: bool,
    /// Show what would be restored, and write nothing.
    #[cfg_attr(feature = "clap", arg(long))]
    pub dry_run: bool,
}

/// The details of an undo.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Undone {
    /// The title of the change taken back; null if there was none.
    pub undone: Option<String>,
}

/// List the changes that `undo` steps back through.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct History {
    /// List only this many of the latest changes.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
}

/// The changes that can be undone.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct HistoryReport {
    /// Newest first.
    pub changes: Vec<HistoryEntry>,
    /// How many there are, whatever the limit.
    pub total: usize,
}

/// One change in the journal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct HistoryEntry {
    /// Its number.
    pub id: u64,
    /// When it was made, in ISO 8601.
    pub time: String,
    /// What it was.
    pub title: String,
    /// The paths that it touched.
    pub changed: Vec<String>,
    /// Whether it was cut short. `undo`, or the next change, rolls it back.
    pub interrupted: bool,
}

constructors! {
    History(),
    Undo(),
}

impl Act for Undo {
    const NAME: &'static str = "undo";
    type Details = Undone;

    fn perform(&self, vault: &mut Vault) -> Result<Outcome<Undone>> {
        vault.undo(self)
    }
}

impl Operation for History {
    const NAME: &'static str = "history";
    type Output = HistoryReport;

    fn run(&self, vault: &Vault) -> Result<HistoryReport> {
        let folder = vault.writable_root()?;
        let journal = Journal::open(Root(&folder))?;
        let pending = journal.pending()?.map(|pending| pending.entry);
        let describe = |id: u64| {
            let entry = journal.entry(id)?;
            Ok(HistoryEntry {
                id,
                changed: entry.changed(),
                time: entry.time,
                title: entry.title,
                interrupted: pending == Some(id),
            })
        };
        let ids = journal.ids();
        let latest = ids.iter().copied().rev().take(self.limit.unwrap_or(usize::MAX));
        Ok(HistoryReport { changes: latest.map(describe).collect::<Result<_>>()?, total: ids.len() })
    }
}

impl Vault {
    /// The changes that [`Vault::undo`] steps back through.
    pub fn history(&self) -> Result<HistoryReport> {
        History::default().run(self)
    }

    /// Takes back the latest change. With nothing to undo, it does nothing.
    ///
    /// # Errors
    /// [`ErrorKind::StalePlan`] if that would overwrite a later edit, in which case nothing is written.
    pub fn undo(&mut self, request: &Undo) -> Result<Outcome<Undone>> {
        let mut outcome = Self::take_back(&self.writable_root()?, self.options(), request)?;
        outcome.diff = outcome.diff.map(|diff| self.config().secrets.redact(&diff));
        outcome.notices.extend(self.refresh().err().map(|error| error.to_string()));
        Ok(outcome)
    }

    /// Like [`Vault::undo`], without opening the vault at `folder`, which the change may have made impossible.
    #[doc(hidden)]
    pub fn undo_in(folder: impl AsRef<std::path::Path>, request: &Undo) -> Result<Outcome<Undone>> {
        Self::take_back(folder.as_ref(), &Options::default(), request)
    }

    fn take_back(folder: &std::path::Path, options: &Options, request: &Undo) -> Result<Outcome<Undone>> {
        let folder = super::open::existing_folder(folder)?;
        let root = Root(&folder);
        let _lock = (!request.dry_run).then(|| Lock::acquire(root)).transpose()?;
        let journal = Journal::open(root)?;
        let outcome = |entry: Option<&JournalEntry>, diff: String, notices| Outcome {
            title: entry.map_or("nothing to undo".into(), |entry| format!("undo: {}", entry.title)),
            dry_run: request.dry_run,
            changed: entry.map(JournalEntry::changed).unwrap_or_default(),
            diff: request.dry_run.then_some(diff),
            notices,
            problems: Vec::new(),
            skipped: Vec::new(),
            details: Undone { undone: entry.map(|entry| entry.title.clone()) },
        };
        // What was under way is the latest change, even if it had touched nothing yet.
        let pending = journal.pending()?;
        if pending.is_some_and(|pending| pending.phases == 0 || !request.dry_run) {
            let recovered =
                if request.dry_run { None } else { recover(root, &journal).map_err(unfinished)? };
            let entry = recovered.as_ref().map(|recovered| recovered.entry.clone());
            let notices = recovered.map_or_else(
                || vec!["an interrupted change had touched no file".into()],
                |recovered| recovered.notices(),
            );
            return Ok(outcome(entry.as_ref(), String::new(), notices));
        }
        let Some(id) = pending.map(|pending| pending.entry).or(journal.ids().pop()) else {
            return Ok(outcome(None, String::new(), Vec::new()));
        };
        let (entry, saved) = (journal.entry(id)?, journal.saved_bytes(id)?);
        let rollback = Rollback { root, journal: &journal, id, entry: &entry, saved: &saved };
        rollback.validate()?;
        let (effects, in_the_way) = reversed(&rollback)?;
        if !in_the_way.is_empty() && !request.keep_edits && pending.is_none() {
            return Err(ErrorKind::StalePlan.because(format!(
                "cannot undo \"{}\": {} changed since; `undo --keep-edits` restores the other files",
                entry.title,
                phrase::list(&in_the_way, 5),
            )));
        }
        if request.dry_run {
            let secrets = crate::config::secrets::Secrets { built_in: true, patterns: Default::default() };
            return Ok(outcome(Some(&entry), diff::unified(&effects, &secrets, None), Vec::new()));
        }
        // Only an open vault knows whether its changes are committed.
        let vault = is_in_repository(&folder).then(|| Self::open_with(&folder, options).ok()).flatten();
        let mut restored = entry.changed();
        restored.retain(|path| in_the_way.binary_search(path).is_err());
        let mut touched = Touched::by(None);
        vault.iter().for_each(|vault| touched.look(vault, root, &restored));
        journal.mark(id, entry.phases.len()).map_err(unfinished)?;
        let mut outcome =
            outcome(Some(&entry), String::new(), rollback.run(entry.phases.len()).map_err(unfinished)?);
        if let Some(vault) = &vault {
            touched.look(vault, root, &restored);
            outcome.notices.extend(AutoCommit { vault, root, journal: &journal }.undone(
                id,
                touched,
                &outcome.title,
            ));
        }
        Ok(outcome)
    }
}

/// The journal outlives a failed undo, so that none is left half done for good.
fn unfinished(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Io => ErrorKind::Io.because(format!(
            "{error}; the undo is not finished, and nothing is lost: once that is mended, run `vaultmd undo` again"
        )),
        _ => error,
    }
}

/// What undoing would do, and the paths where a later change is in the way.
fn reversed(rollback: &Rollback<'_>) -> Result<(Vec<Effect>, Vec<String>)> {
    let root = rollback.root;
    let mut overlay = Overlay::<Option<Vec<u8>>>::new();
    let (mut effects, mut in_the_way) = (Vec::new(), Vec::new());
    for action in rollback.entry.phases.iter().flatten().rev() {
        let exists = |path: &str| {
            overlay
                .get(path)
                .map_or_else(|| overlay.origin(path).is_some_and(|path| root.exists(&path)), Option::is_some)
        };
        match action {
            Action::Rename { to, .. } if !exists(to) => in_the_way.push(to.clone()),
            Action::Rename { from, to, .. } if exists(from) && !is_respelling(from, to) => {
                in_the_way.push(from.clone())
            }
            Action::Rename { from, to, .. } => {
                overlay.rename(to, from);
                effects.push(Effect::Rename { from: to.clone(), to: from.clone() });
            }
            Action::Write { path, before, after, .. } => {
                let present = match overlay.get(path) {
                    Some(known) => known.clone(),
                    None => overlay.origin(path).map(|path| root.content(&path)).transpose()?.flatten(),
                };
                let former = before
                    .as_ref()
                    .map(|saved| saved.bytes(rollback.saved).map(<[u8]>::to_vec))
                    .transpose()?;
                if present.as_deref().map(sha256) == *after {
                    overlay.set(path, former.clone());
                    effects.push(Effect::Write { path: path.clone(), before: present, after: former });
                } else if present != former {
                    in_the_way.push(path.clone());
                }
            }
        }
    }
    in_the_way.sort();
    in_the_way.dedup();
    Ok((effects, in_the_way))
}
