//! Loads a vault's configuration from its own files, and remembers which files it depended on.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use super::file::{File, Source};
use super::paths_below;
use crate::Result;
use crate::base::text::path;
use crate::config::{self, Limits, Loaded, Probe, Reading};

/// For reading the files that say what the real limits are.
const FIRST_LIMITS: Limits = Limits {
    note_bytes: 32 << 20,
    frontmatter_bytes: 1 << 20,
    yaml_nodes: 100_000,
    nesting: 128,
    files: usize::MAX,
};

#[derive(Debug)]
pub(super) struct Settings {
    pub(super) loaded: Loaded,
    asked: Vec<Question>,
}

#[derive(Debug)]
enum Question {
    Exists(String, bool),
    Read(String),
    List(String),
    Find(String),
}

struct Files<'f> {
    files: &'f BTreeMap<String, Arc<File>>,
    source: Option<&'f dyn Source>,
    asked: RefCell<Vec<Question>>,
    /// The paths of all but the notes, among which many names are looked for.
    others: OnceCell<Vec<&'f String>>,
}

impl Settings {
    pub(super) fn load(
        files: &BTreeMap<String, Arc<File>>,
        source: Option<&dyn Source>,
        layout: Option<&str>,
    ) -> Result<Self> {
        let probe = Files { files, source, asked: RefCell::default(), others: OnceCell::new() };
        let loaded = config::load(&probe, layout)?;
        Ok(Self { loaded, asked: probe.asked.into_inner() })
    }

    /// Whether the configuration could differ now that `changed` was written or, if not `present`, removed.
    pub(super) fn depends_on(&self, changed: &str, present: bool) -> bool {
        self.asked.iter().any(|question| match question {
            Question::Exists(path, existed) => *existed != present && path::is_within(changed, path),
            Question::Read(path) => path == changed,
            Question::List(folder) => path::is_within(changed, folder),
            Question::Find(name) => is_called(changed, name),
        })
    }
}

impl Files<'_> {
    fn on_disk(&self, path: &str) -> bool {
        // Visible files were listed, so only hidden ones and empty folders can be missing from the map.
        self.source.is_some_and(|source| path::is_hidden(path) && source.stamp(path).is_some())
    }
}

impl Probe for Files<'_> {
    fn exists(&self, path: &str) -> bool {
        let exists = self.files.contains_key(path)
            || paths_below(self.files, path).next().is_some()
            || self.on_disk(path);
        self.asked.borrow_mut().push(Question::Exists(path.to_owned(), exists));
        exists
    }

    fn read(&self, path: &str) -> Option<Result<String, String>> {
        self.asked.borrow_mut().push(Question::Read(path.to_owned()));
        // A file of its own, so that what it loads under the first limits is not kept.
        let unread = File::unread(path.to_owned(), false);
        let file = match self.files.get(path) {
            Some(file) if file.loaded().is_some() => file,
            Some(_) => &unread,
            None => self.on_disk(path).then_some(&unread)?,
        };
        let reading =
            Reading { limits: FIRST_LIMITS, encoding: None, dialect: Default::default(), mdx: false };
        let document = file.content(self.source, &reading).document.as_ref();
        Some(document.map(|document| document.text.clone()).map_err(ToString::to_string))
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.asked.borrow_mut().push(Question::List(folder.to_owned()));
        paths_below(self.files, folder).filter(|path| !path::is_hidden(path)).map(str::to_owned).collect()
    }

    fn find(&self, name: &str) -> Vec<String> {
        self.asked.borrow_mut().push(Question::Find(name.to_owned()));
        let ending = name.rsplit('*').next().unwrap_or(name);
        let is_named =
            |path: &&String| path.ends_with(ending) && is_called(path, name) && !path::is_hidden(path);
        if path::is_markdown(ending) || !ending.contains('.') {
            return self.files.keys().filter(is_named).cloned().collect();
        }
        let others =
            self.others.get_or_init(|| self.files.keys().filter(|path| !path::is_markdown(path)).collect());
        others.iter().copied().filter(is_named).cloned().collect()
    }
}

fn is_called(file: &str, name: &str) -> bool {
    let own = path::file_name(file);
    name.split_once('*').map_or(own == name, |(start, end)| own.starts_with(start) && own.ends_with(end))
}
