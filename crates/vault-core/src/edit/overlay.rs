//! What a series of steps would make of a set of files, without touching them.

use std::collections::BTreeMap;

use crate::text::path;

/// Files with a known state `T`, over files that may have been moved.
#[derive(Debug)]
pub(crate) struct Overlay<T> {
    known: BTreeMap<String, T>,
    moves: Vec<(String, String)>,
}

/// `path` after `from` has become `to`, if that concerns it.
pub(crate) fn moved(path: &str, from: &str, to: &str) -> Option<String> {
    if path == from { Some(to.to_owned()) } else { path::below(path, from).map(|rest| path::join(to, rest)) }
}

impl<T> Overlay<T> {
    pub(crate) fn new() -> Self {
        Self { known: BTreeMap::new(), moves: Vec::new() }
    }

    pub(crate) fn get(&self, path: &str) -> Option<&T> {
        self.known.get(path)
    }

    pub(crate) fn set(&mut self, path: &str, state: T) {
        self.known.insert(path.to_owned(), state);
    }

    /// Where what is now at `path` was at the start; `None` if it has been moved away.
    pub(crate) fn origin(&self, path: &str) -> Option<String> {
        self.moves.iter().rev().try_fold(path.to_owned(), |path, (from, to)| match moved(&path, to, from) {
            Some(earlier) => Some(earlier),
            None => (!path::is_within(&path, from)).then_some(path),
        })
    }

    pub(crate) fn rename(&mut self, from: &str, to: &str) {
        self.known.remove(to);
        let related = self
            .known
            .range(from.to_owned()..)
            .map(|(path, _)| path)
            .take_while(|path| path.starts_with(from));
        let renames: Vec<_> =
            related.filter_map(|path| Some((path.clone(), moved(path, from, to)?))).collect();
        for (old, new) in renames {
            let state = self.known.remove(&old);
            self.known.extend(state.map(|state| (new, state)));
        }
        self.moves.push((from.to_owned(), to.to_owned()));
    }
}
