//! The one function that applies a plan.

use std::collections::{BTreeMap, BTreeSet};

use super::auto_commit::{AutoCommit, Touched};
use super::confine::Root;
use super::durable::{self, Access};
use super::io_error;
use super::journal::{Action, FORMAT_VERSION, Journal, JournalEntry, Saved};
use super::lock::Lock;
use super::rollback::{Rollback, recover};
use crate::base::order::Gather;
use crate::base::text::date::iso_local;
use crate::base::text::fold::fold;
use crate::base::text::{path, sha256};
use crate::edit::replay::{Effect, Files, occupied, stale};
use crate::{Change, ErrorKind, NoDetails, Outcome, Plan, Planned, Result, Vault};

impl Vault {
    /// Plans a change and applies it, all or nothing, so that [`Vault::undo`] can take it back.
    ///
    /// This waits for any other writer, and plans on the files as that writer left them.
    pub fn commit<C: Change>(&mut self, change: &C) -> Result<Outcome<C::Details>> {
        self.commit_with(|vault| change.plan(vault))
    }

    /// Applies a plan that was made earlier.
    ///
    /// # Errors
    /// [`ErrorKind::StalePlan`] if a file has changed since, in which case nothing is written.
    pub fn apply(&mut self, plan: &Plan) -> Result<Outcome<NoDetails>> {
        self.commit_with(|_| Ok(plan.clone().into()))
    }

    /// Like [`Vault::commit`], with the planning done by a function.
    #[doc(hidden)]
    pub fn commit_with<D>(&mut self, plan: impl FnOnce(&Vault) -> Result<Planned<D>>) -> Result<Outcome<D>> {
        let folder = self.writable_root()?;
        let root = Root(&folder);
        let _lock = Lock::acquire(root)?;
        let journal = Journal::open(root)?;
        let mut notices = recover(root, &journal)?.map(|recovered| recovered.notices()).unwrap_or_default();
        self.refresh()?;
        let planned = plan(self)?;
        let Plan { title, closes_work_log, .. } = &planned.plan;
        let commit = |touched| {
            AutoCommit { vault: self, root, journal: &journal }.changed(touched, title, *closes_work_log)
        };
        if planned.plan.is_empty() {
            notices.extend(commit(Touched::by(None)));
        } else {
            let effects = planned.plan.effects(&root)?;
            root.check_symlinks(
                self.visible_files().filter(|file| file.stored().is_symlink).map(|file| file.path()),
                &effects,
            )?;
            let time = iso_local(self.now());
            let transaction = Transaction::prepare(root, effects, self.config().secrets.redact(title), time)?;
            let (id, paths) = (journal.next_id(), transaction.entry.changed());
            let mut touched = Touched::by(Some(id));
            touched.look(self, root, &paths);
            transaction.run(&journal, id)?;
            // The change has landed, so nothing from here on may be reported as its failure.
            touched.look(self, root, &paths);
            notices.extend(commit(touched));
            notices.extend(
                [journal.prune(), self.refresh()]
                    .into_iter()
                    .filter_map(|done| Some(done.err()?.to_string())),
            );
        }
        Ok(planned.into_outcome(notices))
    }

    pub(super) fn writable_root(&self) -> Result<std::path::PathBuf> {
        let refuse = || {
            ErrorKind::InvalidArgument
                .because("this vault was made from files in memory, and has no folder to write to")
        };
        self.root().map(Into::into).ok_or_else(refuse)
    }
}

/// A plan, checked against the disk and ready to be written.
struct Transaction<'r> {
    root: Root<'r>,
    entry: JournalEntry,
    saved: Vec<u8>,
    /// New contents by their hash.
    contents: BTreeMap<String, Vec<u8>>,
}

impl<'r> Transaction<'r> {
    fn prepare(root: Root<'r>, effects: Vec<Effect>, title: String, time: String) -> Result<Self> {
        let entry = JournalEntry { version: FORMAT_VERSION, title, time, phases: Vec::new() };
        let mut transaction = Self { root, entry, saved: Vec::new(), contents: BTreeMap::new() };
        let mut rewritten = BTreeMap::new();
        let mut actions = Vec::new();
        for effect in effects {
            let action = transaction.action(effect)?;
            // A link and its target are one file, which can be rewritten only one way.
            if let Action::Write { path, before: Some(_), after: Some(after), .. } = &action {
                match rewritten.insert(path.clone(), after.clone()) {
                    Some(other) if other == *after => continue,
                    Some(_) => {
                        return Err(ErrorKind::Refused
                            .because(format!("`{path}` and a symbolic link to it need different edits")));
                    }
                    None => {}
                }
            }
            actions.push(action);
        }
        transaction.entry.phases = into_phases(actions);
        Ok(transaction)
    }

    fn action(&mut self, effect: Effect) -> Result<Action> {
        let root = self.root;
        let folders_for = |path: &str| {
            path::ancestors(path).take_while(|folder| !root.exists(folder)).map(str::to_owned).collect()
        };
        match effect {
            Effect::Rename { from, to } => {
                root.place(&from).and(root.place(&to))?;
                Ok(Action::Rename { folders: folders_for(&to), from, to })
            }
            Effect::Write { path, before, after } => {
                // Writing to the target keeps a symbolic link a link.
                let path = if before.is_some() && after.is_some() { root.real(&path)? } else { path };
                let place = root.place(&path)?;
                let metadata = place.symlink_metadata().ok().filter(|_| before.is_some());
                // The system decides, as it does for any other tool: root may write to a read-only file.
                let is_denied = || std::fs::File::options().write(true).open(&place).is_err();
                if metadata.is_some() && is_denied() {
                    return Err(ErrorKind::Refused.because(format!(
                        "`{path}` is read-only, so nothing was changed; make it writable first"
                    )));
                }
                let before = before.map(|bytes| {
                    let start = self.saved.len();
                    self.saved.extend(&bytes);
                    Saved {
                        hash: sha256(&bytes),
                        start,
                        end: self.saved.len(),
                        mode: metadata.as_ref().and_then(durable::mode_of),
                    }
                });
                let hash = after.as_deref().map(sha256);
                self.contents.extend(hash.clone().zip(after));
                Ok(Action::Write { folders: folders_for(&path), path, before, after: hash })
            }
        }
    }

    fn run(mut self, journal: &Journal, id: u64) -> Result<()> {
        if self.entry.phases.is_empty() {
            return Ok(());
        }
        let mut attempted = Vec::new();
        let Err(error) = self.write(journal, id, &mut attempted) else { return Ok(()) };
        // Only what was attempted is taken back, so that an editor's change to a later file is left alone.
        self.entry.phases.truncate(attempted.len());
        self.entry.phases.iter_mut().zip(attempted).for_each(|(phase, count)| phase.truncate(count));
        let rollback = Rollback { root: self.root, journal, id, entry: &self.entry, saved: &self.saved };
        Err(match rollback.run(self.entry.phases.len()) {
            Ok(_) if error.kind() == ErrorKind::Io => {
                error.kind().because(format!("{error}; nothing was changed"))
            }
            Ok(_) => error,
            Err(_) if self.entry.phases.is_empty() => {
                error.kind().because(format!("{error}; nothing was changed"))
            }
            Err(_) => error
                .kind()
                .because(format!("{error}; once that is mended, `vaultmd undo` restores every file")),
        })
    }

    /// `attempted` gains, for each phase, the number of its actions that may have left a mark.
    fn write(&self, journal: &Journal, id: u64, attempted: &mut Vec<usize>) -> Result<()> {
        journal.mark(id, 0)?;
        journal.store(id, &self.entry, &self.saved)?;
        for (number, phase) in self.entry.phases.iter().enumerate() {
            journal.mark(id, number + 1)?;
            attempted.push(0);
            for action in phase {
                let done = self.perform(action);
                let is_untouched = done.as_ref().is_err_and(|error| {
                    matches!(error.kind(), ErrorKind::StalePlan | ErrorKind::AlreadyExists)
                });
                attempted[number] += usize::from(!is_untouched);
                done?;
            }
            sync_folders(self.root, phase);
        }
        journal.settle()
    }

    fn perform(&self, action: &Action) -> Result<()> {
        let root = self.root;
        let (Action::Write { path, folders, .. } | Action::Rename { to: path, folders, .. }) = action;
        let failed = |error: std::io::Error| match error.kind() {
            std::io::ErrorKind::AlreadyExists => occupied(path),
            _ => io_error("write", path, &error),
        };
        let place = root.place(path)?;
        if let Some(folder) = place.parent().filter(|folder| !folders.is_empty() || !folder.exists()) {
            durable::make_folder(folder).map_err(failed)?;
        }
        let (before, after) = match action {
            Action::Rename { from, .. } => {
                return durable::rename_new(&root.place(from)?, &place).map_err(failed);
            }
            Action::Write { before, after, .. } => {
                (before, after.as_ref().and_then(|hash| self.contents.get(hash)))
            }
        };
        let old = place.symlink_metadata().ok().filter(|_| before.is_some());
        // A plan has no modes, so a new script is known by its first line.
        let is_script = after.is_some_and(|bytes| bytes.starts_with(b"#!/"))
            && !crate::base::text::path::is_markdown(path);
        let access =
            old.as_ref().map_or(if is_script { Access::Executable } else { Access::Default }, Access::Like);
        let staged = after.map(|bytes| durable::stage(&place, bytes, access)).transpose().map_err(failed)?;
        // Editors do not take our lock, so look again at the last moment.
        if before.is_some()
            && root.content(path)?.map(|bytes| sha256(&bytes)).as_ref()
                != before.as_ref().map(|saved| &saved.hash)
        {
            return Err(stale(path));
        }
        match staged {
            Some(staged) if before.is_some() => staged.replace(),
            Some(staged) => staged.create(),
            None => durable::remove(&place),
        }
        .map_err(failed)
    }
}

/// Starts a new phase wherever an action meets a path, or a folder above or below one, that the phase has met.
fn into_phases(actions: Vec<Action>) -> Vec<Vec<Action>> {
    let mut phases: Vec<Vec<Action>> = Vec::new();
    let (mut touched, mut above) = (BTreeSet::new(), BTreeSet::new());
    for action in actions {
        let paths: Vec<_> = action.paths().map(|path| fold(path).into_owned()).collect();
        let meets = |path: &String| {
            touched.contains(path)
                || above.contains(path)
                || path::ancestors(path).any(|folder| touched.contains(folder))
        };
        match phases.last_mut() {
            Some(phase) if !paths.iter().any(meets) => phase.push(action),
            _ => {
                (touched, above) = Default::default();
                phases.push(vec![action]);
            }
        }
        above.extend(paths.iter().flat_map(|path| path::ancestors(path)).map(str::to_owned));
        touched.extend(paths);
    }
    phases
}

pub(super) fn sync_folders(root: Root<'_>, phase: &[Action]) {
    let folders: BTreeSet<_> =
        phase.iter().flat_map(Action::paths).flat_map(path::ancestors).chain([""]).gather();
    let places = folders.into_iter().map(|folder| root.0.join(folder));
    places.filter(|place| place.is_dir()).for_each(|place| durable::sync_folder(&place));
}
