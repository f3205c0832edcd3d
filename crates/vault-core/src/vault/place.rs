//! What stands in the way of a new file, besides a file of its name.

use std::ops::Bound;

use rustc_hash::FxHashMap;

use super::Vault;
use crate::base::text::fold::fold;
use crate::base::text::globs::Globs;
use crate::base::text::path;

/// The file that `path` stands in for, if it is the `.Name.md.icloud` which iCloud leaves when it offloads one.
fn offloaded_name(path: &str) -> Option<String> {
    let name = path.strip_suffix(".icloud").and_then(|path| path::file_name(path).strip_prefix('.'))?;
    Some(path::join(path::parent(path), name))
}

impl Vault {
    /// The files that iCloud holds, and this disk does not.
    pub(crate) fn offloaded(&self) -> impl Iterator<Item = String> {
        self.files.keys().filter_map(|path| offloaded_name(path)).filter(|path| !self.is_file(path))
    }

    /// Whether iCloud holds a file at `path`, in any letter case.
    pub(crate) fn is_offloaded(&self, path: &str) -> bool {
        let hidden = path::join(path::parent(path), ".");
        let beside = self.files.range(hidden.clone()..).take_while(|(other, _)| other.starts_with(&hidden));
        beside.filter_map(|(other, _)| offloaded_name(other)).any(|other| fold(&other) == fold(path))
    }

    /// `folder`, with each part that exists in another letter case spelled as it is there. Many disks take the two
    /// for one, and so do links.
    pub(crate) fn existing_spelling(&self, folder: &str) -> String {
        let mut spelled = String::new();
        for part in folder.split_terminator('/') {
            let typed = path::join(&spelled, part);
            let twin = if self.is_known(&typed) { None } else { self.twin_folder(&spelled, part) };
            spelled = twin.map_or(typed, |twin| path::join(&spelled, &twin));
        }
        spelled
    }

    /// The same for the folders above `file`.
    pub(crate) fn in_existing_folders(&self, file: &str) -> String {
        path::join(&self.existing_spelling(path::parent(file)), path::file_name(file))
    }

    fn twin_folder(&self, above: &str, name: &str) -> Option<String> {
        let (prefix, wanted) = (path::join(above, ""), fold(name));
        let mut from = Bound::Included(prefix.clone());
        while let Some((file, _)) = self.files.range((from, Bound::Unbounded)).next() {
            let Some(rest) = file.strip_prefix(&prefix) else { break };
            from = match rest.split_once('/') {
                Some((folder, _)) if fold(folder) == wanted => return Some(folder.to_owned()),
                // `0` follows `/`, so this passes over all that the folder holds.
                Some((folder, _)) => Bound::Included(format!("{prefix}{folder}0")),
                None => Bound::Excluded(file.clone()),
            };
        }
        // Only the disk knows of an empty or hidden folder.
        let names = self.source()?.names_in(above);
        let is_twin = |other: &&String| fold(other) == wanted && !self.is_file(&path::join(above, other));
        names.iter().find(|other| *other == name).or(names.iter().find(is_twin)).cloned()
    }

    /// Those of `paths`, which need not exist, that git would not add: by the vault's own `.gitignore` files as they
    /// now stand, or by any other rule that git knows of.
    pub(crate) fn ignored_by_git(&self, paths: &[&str]) -> Vec<String> {
        let mut ignored = self.source().map(|source| source.ignored_by_git(paths)).unwrap_or_default();
        ignored.extend(self.covered_by_gitignore(paths));
        ignored.sort();
        ignored.dedup();
        ignored
    }

    /// The folders that `.gitmodules` lists.
    pub(crate) fn submodules(&self) -> impl Iterator<Item = &str> {
        let listed = self.document_at(".gitmodules").and_then(Result::ok).map_or("", |file| &file.text);
        let settings = listed.lines().filter_map(|line| line.split_once('='));
        settings.filter(|(key, _)| key.trim() == "path").map(|(_, place)| place.trim().trim_matches('"'))
    }

    /// Whether `place` lies in a submodule that is not checked out, so that nothing is known of it.
    pub(super) fn is_in_absent_submodule(&self, place: &str) -> bool {
        self.submodules().any(|folder| path::below(place, folder).is_some() && !self.is_known(folder))
    }

    /// Those that the vault's own `.gitignore` files cover.
    pub(crate) fn covered_by_gitignore(&self, paths: &[&str]) -> Vec<String> {
        let rules = self.index().gitignores.get_or_init(|| self.read_gitignores());
        let is_covered = |file: &str| {
            path::ancestors(file).chain([""]).any(|folder| {
                rules
                    .get(folder)
                    .zip(path::below(file, folder))
                    .is_some_and(|(globs, rest)| globs.covers(rest))
            })
        };
        paths.iter().filter(|file| is_covered(file)).map(|file| (*file).to_owned()).collect()
    }

    /// The `.gitignore` of each folder that has one.
    pub(super) fn read_gitignores(&self) -> FxHashMap<String, Globs> {
        let files = self.files.keys().filter(|file| path::file_name(file) == ".gitignore");
        let read = |file: &String| {
            Some((path::parent(file).into(), Globs::from_gitignore(&self.document_at(file)?.ok()?.text)))
        };
        files.filter_map(read).collect()
    }
}
