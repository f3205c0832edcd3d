//! What follows from paths alone: which files are visible, what each is for, and which have a given name.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Vault;
use super::file::File;
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::globs::Globs;
use crate::base::text::path;
use crate::config::Role;
use crate::note::Format;

/// A visible file's place in path order. It holds until a file is added or removed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

impl FileId {
    pub(crate) fn new(number: usize) -> Self {
        Self(u32::try_from(number).unwrap_or(u32::MAX))
    }

    pub(crate) fn number(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone)]
pub(super) struct IndexedFile {
    pub(super) file: Arc<File>,
    pub(super) folded: Box<str>,
    pub(super) format: Format,
    pub(super) role: Role,
    pub(super) ignored: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Index {
    pub(super) entries: Vec<IndexedFile>,
    /// Files by folded file name, each list sorted by folded path.
    by_name: FxHashMap<Box<str>, Vec<FileId>>,
    /// The `.gitignore` of each folder, whether or not the configuration heeds them.
    pub(super) gitignores: OnceLock<FxHashMap<String, Globs>>,
}

/// Whether `folder` holds dependencies or build output. A name that notes might use too, such as `build`,
/// counts only beside the manifest of a project.
pub(crate) fn is_build_folder(folder: &str, exists: impl Fn(&str) -> bool) -> bool {
    let beside =
        |manifests: &[&str]| manifests.iter().any(|name| exists(&path::join(path::parent(folder), name)));
    match path::file_name(folder) {
        "node_modules" | "bower_components" | "__pycache__" | "site-packages" => true,
        "venv" | "env" | "virtualenv" => exists(&path::join(folder, "pyvenv.cfg")),
        "target" => {
            beside(&["Cargo.toml", "pom.xml", "build.sbt"]) || exists(&path::join(folder, "CACHEDIR.TAG"))
        }
        // Logseq's backups.
        "bak" | "version-files" => beside(&["config.edn"]),
        "vendor" => {
            beside(&["go.mod", "composer.json", "Gemfile", "Cargo.toml"])
                || exists(&path::join(folder, "modules.txt"))
        }
        "build" | "dist" | "out" | "_site" => beside(&[
            "package.json",
            "pyproject.toml",
            "setup.py",
            "CMakeLists.txt",
            "build.gradle",
            "_config.yml",
        ]),
        _ => false,
    }
}

/// What holds for everything in a folder.
#[derive(Clone, Copy)]
struct FolderState {
    visible: bool,
    git_ignored: bool,
}

struct Classifier<'v> {
    vault: &'v Vault,
    gitignores: FxHashMap<String, Globs>,
    folders: FxHashMap<&'v str, FolderState>,
}

impl<'v> Classifier<'v> {
    fn new(vault: &'v Vault) -> Self {
        let gitignores =
            if vault.config().gitignore { vault.read_gitignores() } else { FxHashMap::default() };
        let root = ("", FolderState { visible: true, git_ignored: false });
        Self { vault, gitignores, folders: [root].into_iter().collect() }
    }

    fn folder(&mut self, folder: &'v str) -> FolderState {
        let chain = std::iter::once(folder).chain(path::ancestors(folder));
        let unknown: Vec<_> = chain.take_while(|folder| !self.folders.contains_key(folder)).collect();
        for folder in unknown.into_iter().rev() {
            let above = self.folders[path::parent(folder)];
            let is_named =
                || self.vault.config().folders.all().any(|(named, _)| path::is_within(named, folder));
            let is_skipped = path::file_name(folder).starts_with('.')
                || is_build_folder(folder, |path| self.vault.files.contains_key(path));
            let visible = above.visible && (!is_skipped || is_named());
            self.folders.insert(
                folder,
                FolderState { visible, git_ignored: above.git_ignored || self.git_ignores(folder, true) },
            );
        }
        self.folders[folder]
    }

    /// The nearest `.gitignore` that speaks of `path` decides.
    fn git_ignores(&self, path: &str, is_folder: bool) -> bool {
        let verdict =
            |folder: &str| self.gitignores.get(folder)?.verdict(path::below(path, folder)?, is_folder);
        !self.gitignores.is_empty() && path::ancestors(path).chain([""]).find_map(verdict).unwrap_or(false)
    }

    fn entry(&mut self, file: &'v Arc<File>) -> Option<IndexedFile> {
        let (path, config) = (file.path.as_str(), self.vault.config());
        let folder = self.folder(path::parent(path));
        if !folder.visible || path::file_name(path).starts_with('.') {
            return None;
        }
        let ignored = folder.git_ignored
            || self.git_ignores(path, false)
            || config.exclude.covers(path)
            || config.exclude_matching.iter().any(|pattern| pattern.is_match(path) == Ok(true))
            || (!config.folders.reports.is_empty() && path::is_within(path, &config.folders.reports));
        let (format, role) = (config.reading().format_of(path), config.folders.role_of(path));
        Some(IndexedFile { file: Arc::clone(file), folded: fold(path).into(), format, role, ignored })
    }
}

impl Index {
    pub(super) fn new(vault: &Vault) -> Self {
        let mut classifier = Classifier::new(vault);
        let entries: Vec<_> = vault.files.values().filter_map(|file| classifier.entry(file)).collect();
        let mut by_name =
            FxHashMap::<Box<str>, Vec<_>>::with_capacity_and_hasher(entries.len(), Default::default());
        for (number, entry) in entries.iter().enumerate() {
            by_name.entry(path::file_name(&entry.folded).into()).or_default().push(FileId::new(number));
        }
        by_name.values_mut().for_each(|ids| ids.order_by_key(|id| &entries[id.number()].folded));
        let gitignores =
            if vault.config().gitignore { classifier.gitignores.into() } else { OnceLock::new() };
        Self { entries, by_name, gitignores }
    }

    pub(super) fn id_of(&self, path: &str) -> Option<FileId> {
        self.entries.binary_search_by(|entry| entry.file.path.as_str().cmp(path)).ok().map(FileId::new)
    }

    pub(super) fn entry(&self, id: FileId) -> &IndexedFile {
        &self.entries[id.number()]
    }

    /// The files with this folded file name.
    pub(super) fn named(&self, name: &str) -> &[FileId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The files at this folded path: more than one only if their names differ just in case or composition.
    pub(super) fn at(&self, folded: &str) -> &[FileId] {
        let named = self.named(path::file_name(folded));
        let rest = &named[named.partition_point(|id| &*self.entry(*id).folded < folded)..];
        &rest[..rest.partition_point(|id| &*self.entry(*id).folded == folded)]
    }
}
