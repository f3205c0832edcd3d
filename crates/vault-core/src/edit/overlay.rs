//! What a series of steps would make of a set of files, without touching them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::base::text::path;

/// Files with a known state `T`, over files that may have been moved.
#[derive(Debug)]
pub(crate) struct Overlay<T> {
    known: BTreeMap<String, T>,
    moves: Vec<(String, String)>,
    /// The numbers of the moves from or to each path, in order.
    touching: FxHashMap<String, Vec<usize>>,
}

/// `path` after `from` has become `to`, if that concerns it.
pub(crate) fn moved(path: &str, from: &str, to: &str) -> Option<String> {
    if path == from { Some(to.to_owned()) } else { path::below(path, from).map(|rest| path::join(to, rest)) }
}

impl<T> Overlay<T> {
    pub(crate) fn new() -> Self {
        Self { known: BTreeMap::new(), moves: Vec::new(), touching: FxHashMap::default() }
    }

    pub(crate) fn get(&self, path: &str) -> Option<&T> {
        self.known.get(path)
    }

    pub(crate) fn set(&mut self, path: &str, state: T) {
        self.known.insert(path.to_owned(), state);
    }

    /// Where what is now at `path` was at the start; `None` if it has been moved away.
    pub(crate) fn origin(&self, path: &str) -> Option<String> {
        let (mut path, mut before) = (path.to_owned(), self.moves.len());
        loop {
            let places = std::iter::once(path.as_str()).chain(path::ancestors(&path));
            let latest = places.filter_map(|place| {
                let numbers = self.touching.get(place)?;
                numbers[..numbers.partition_point(|number| *number < before)].last()
            });
            let Some(number) = latest.max().copied() else { return Some(path) };
            let (from, to) = &self.moves[number];
            (path, before) = (moved(&path, to, from)?, number);
        }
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
        for end in [from, to] {
            self.touching.entry(end.to_owned()).or_default().push(self.moves.len());
        }
        self.moves.push((from.to_owned(), to.to_owned()));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn traces_a_path_back_through_moves_of_files_and_folders() {
        let mut overlay = super::Overlay::<()>::new();
        for (from, to) in [("a/x", "b/y"), ("b", "c"), ("d", "a/x"), ("c/y", "e")] {
            overlay.rename(from, to);
        }
        let origins = ["e", "a/x", "c/z", "c/y", "b/z", "d", "a/w"]
            .map(|path| overlay.origin(path).unwrap_or_default());
        assert_eq!(origins, ["a/x", "d", "b/z", "", "", "", "a/w"]);
    }
}
