//! Makes the vectors that the store lacks, at once or in the background.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::store::{self, Key, Store};
use super::{Encoder, Role, places};
use crate::output::count;
use crate::output::progress::bar;

/// What to do when many vectors are missing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Haste {
    WaitInSilence,
    WaitWithBar,
    Background,
}

pub(super) struct Embedding {
    encoder: Box<dyn Encoder>,
    state: Mutex<State>,
    is_busy: AtomicBool,
}

#[derive(Default)]
struct State {
    store: Option<Store>,
    /// The vectors that could not be written.
    unstored: HashMap<Key, Vec<f32>>,
    notices: BTreeSet<String>,
    /// Why the background stopped.
    failure: Option<String>,
}

impl State {
    fn get(&self, key: &Key) -> Option<Vec<f32>> {
        self.unstored.get(key).cloned().or_else(|| self.store.as_ref()?.get(key))
    }
}

impl Embedding {
    pub(super) fn new(encoder: Box<dyn Encoder>, digest: &[u8; 32]) -> Self {
        let name = places::hex(&digest[..16]);
        let store =
            places::vectors().map(|folder| Store::new(folder.join(format!("{name}.v{}", store::VERSION))));
        Self { encoder, state: State { store, ..State::default() }.into(), is_busy: AtomicBool::new(false) }
    }

    pub(super) fn queries(&self, texts: &[&str]) -> Result<Vec<Vec<f32>>, String> {
        self.encoder.encode(texts, Role::Query)
    }

    pub(super) fn passages(&self, texts: &[&str]) -> Result<Vec<Vec<f32>>, String> {
        let stored = |text: &&str| self.state().get(&store::key(text));
        // The file may have gone since they were prepared.
        texts.iter().map(|text| stored(text).map_or_else(|| Ok(self.make(&[text])?.concat()), Ok)).collect()
    }

    /// Whether all of `texts` have their vectors now.
    pub(super) fn prepare(self: &Arc<Self>, texts: &[&str], haste: Haste) -> Result<bool, String> {
        let missing = self.missing(texts)?;
        let batch = self.encoder.batch();
        if haste == Haste::Background && missing.len() > batch && self.go_on_in_background(&missing) {
            let left = count(missing.len(), "passage");
            self.state()
                .notices
                .insert(format!("this went by keywords alone, since the model has yet to read {left}"));
            return Ok(false);
        }
        let is_shown = haste == Haste::WaitWithBar && missing.len() > batch;
        let bar = is_shown
            .then(|| bar("Embedding passages {wide_bar} {pos}/{len}, {eta} left", missing.len() as u64));
        // Each batch is kept as it is made, so an interruption loses little.
        for batch in missing.chunks(batch) {
            self.make(batch)?;
            bar.iter().for_each(|bar| bar.inc(batch.len() as u64));
        }
        Ok(true)
    }

    pub(super) fn take_notices(&self) -> BTreeSet<String> {
        std::mem::take(&mut self.state().notices)
    }

    fn missing<'t>(&self, texts: &[&'t str]) -> Result<Vec<&'t str>, String> {
        let mut state = self.state();
        if let Some(failure) = state.failure.take() {
            return Err(failure);
        }
        state.store.iter_mut().filter(|_| !texts.is_empty()).for_each(Store::catch_up);
        let mut seen = HashSet::new();
        Ok(texts
            .iter()
            .copied()
            .filter(|text| seen.insert(*text) && state.get(&store::key(text)).is_none())
            .collect())
    }

    /// Whether a thread is at work. One that is busy with earlier texts is left to finish those.
    fn go_on_in_background(self: &Arc<Self>, texts: &[&str]) -> bool {
        if self.is_busy.swap(true, Ordering::SeqCst) {
            return true;
        }
        let (owned, this): (Vec<String>, _) =
            (texts.iter().map(|text| (*text).to_owned()).collect(), Arc::clone(self));
        let work = move || {
            let texts: Vec<_> = owned.iter().map(String::as_str).collect();
            // Another process may be working through the same vault.
            let done = texts
                .chunks(this.encoder.batch())
                .try_for_each(|batch| this.make(&this.missing(batch)?).map(drop));
            this.state().failure = done.err();
            this.is_busy.store(false, Ordering::SeqCst);
        };
        let started = std::thread::Builder::new().spawn(work);
        started.inspect_err(|_| self.is_busy.store(false, Ordering::SeqCst)).is_ok()
    }

    fn make(&self, texts: &[&str]) -> Result<Vec<Vec<f32>>, String> {
        let vectors = self.encoder.encode(texts, Role::Passage)?;
        let keyed: Vec<_> = texts.iter().map(|text| store::key(text)).zip(vectors.iter().cloned()).collect();
        let mut state = self.state();
        let stored =
            state.store.as_mut().map_or(Err(std::io::ErrorKind::NotFound.into()), |store| store.add(&keyed));
        if let Err(error) = stored {
            let place = places::vectors().unwrap_or_default();
            let cause = format!("vectors cannot be kept in `{}` ({})", place.display(), error.kind());
            state
                .notices
                .insert(format!("{cause}, so each run makes them again; VAULTMD_CACHE names another folder"));
            state.unstored.extend(keyed);
        }
        Ok(vectors)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
