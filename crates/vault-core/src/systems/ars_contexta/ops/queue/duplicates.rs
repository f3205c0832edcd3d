//! Tells whether a source has been through the pipeline before, by its name or by what it says.

use rustc_hash::{FxHashMap, FxHashSet};

use super::folder::{Folder, batch_name};
use crate::Vault;
use crate::base::text::sha256;
use crate::base::text::words::runs;
use crate::config::Role;
use crate::note::Document;
use crate::systems::ars_contexta::format::queue::Queue;

/// How many words in a row make a passage.
const PASSAGE_WORDS: usize = 5;
/// How much of a source must stand in an earlier one.
const LEAST_PERCENT: usize = 80;
/// A passage in more sources than this is boilerplate.
const MOST_HOLDERS: usize = 5;

/// What a source says, whatever its frontmatter, letter case and line breaks.
#[derive(Default)]
pub(super) struct Content {
    whole: Option<String>,
    passages: FxHashSet<u64>,
}

#[derive(Default)]
pub(super) struct SeenSources {
    /// Each name that a batch or its source had, and the batch.
    names: FxHashMap<String, String>,
    sources: Vec<String>,
    wholes: FxHashMap<String, usize>,
    holders: FxHashMap<u64, Vec<usize>>,
}

impl Content {
    pub(super) fn of(document: &Document) -> Self {
        use std::hash::BuildHasher;
        let body = document.body_text().to_lowercase();
        let words: Vec<_> = runs(&body).filter_map(|span| body.get(span)).collect();
        Self {
            whole: (!words.is_empty()).then(|| sha256(words.join(" ").as_bytes())),
            passages: words
                .windows(PASSAGE_WORDS)
                .map(|words| rustc_hash::FxBuildHasher.hash_one(words))
                .collect(),
        }
    }

    /// What is not text is compared byte for byte.
    pub(super) fn at(vault: &Vault, path: &str) -> Self {
        let bytes = || Some(vault.source()?.read(path, vault.config().limits.note_bytes).ok()?.0);
        match vault.editable(path) {
            Ok(document) => Self::of(document),
            Err(_) => Self { whole: bytes().map(|bytes| sha256(&bytes)), ..Self::default() },
        }
    }
}

impl SeenSources {
    pub(super) fn of(vault: &Vault, queue: &Queue, folder: &Folder<'_>) -> Self {
        let mut earlier = Self::default();
        let mut sources: Vec<_> = queue.tasks().filter_map(|task| folder.source_of(task)).collect();
        for task in queue.tasks() {
            let Some(batch) = task.batch() else { continue };
            let source =
                task.text("source").filter(|_| task.kind() == "extract").map(|source| batch_name(&source));
            earlier.names.extend(source.into_iter().chain([batch.clone()]).map(|name| (name, batch.clone())));
        }
        earlier
            .names
            .extend(folder.archived_batches().into_iter().map(|(batch, _)| (batch.into(), batch.into())));
        let archived =
            vault.visible_files().filter(|file| file.role() == Role::Archive && !file.is_ignored());
        sources.extend(archived.map(|file| file.path().to_owned()));
        sources.sort();
        sources.dedup();
        let contents = crate::base::parallel::map(&sources, |path| Content::at(vault, path));
        sources.into_iter().zip(contents).for_each(|(path, content)| earlier.remember(path, content));
        earlier
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub(super) fn add(&mut self, batch: &str, path: String, content: Content) {
        self.names.insert(batch.into(), batch.into());
        self.remember(path, content);
    }

    fn remember(&mut self, path: String, content: Content) {
        let number = self.sources.len();
        self.sources.push(path);
        if let Some(whole) = content.whole {
            self.wholes.entry(whole).or_insert(number);
        }
        for passage in content.passages {
            let holders = self.holders.entry(passage).or_default();
            holders.extend((holders.len() <= MOST_HOLDERS).then_some(number));
        }
    }

    /// Why the source at `path` looks like a duplicate, if it does.
    pub(super) fn duplicate(&self, path: &str, content: &Content) -> Option<String> {
        let other = |number: &usize| self.sources.get(*number).filter(|source| *source != path);
        if let Some(source) = content.whole.as_ref().and_then(|whole| other(self.wholes.get(whole)?)) {
            return Some(format!("it says the same as `{source}`"));
        }
        if let Some(batch) = self.names.get(&batch_name(path)) {
            return Some(format!("the batch `{batch}` came from a source of the same name"));
        }
        let mut shared = std::collections::BTreeMap::<_, usize>::new();
        let holders = content.passages.iter().filter_map(|passage| self.holders.get(passage));
        for source in holders.filter(|holders| holders.len() <= MOST_HOLDERS).flatten().filter_map(other) {
            *shared.entry(source).or_default() += 1;
        }
        let (source, count) = shared.into_iter().max_by_key(|(_, count)| *count)?;
        let percent = 100 * count / content.passages.len();
        (percent >= LEAST_PERCENT).then(|| format!("{percent}% of it stands in `{source}`"))
    }
}
