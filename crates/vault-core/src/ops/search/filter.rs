//! The one way to choose notes.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::condition::Condition;
use super::field::Field;
use crate::base::order::Gather;
use crate::base::parallel;
use crate::base::text::{fuzzy, one_or_many, path, phrase};
use crate::bases::select_notes;
use crate::note::tag;
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

/// Which notes to take. A note must pass every part.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(next_help_heading = "Filters"))]
#[non_exhaustive]
pub struct NoteFilter {
    /// Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`, `key~part`, `key>=3`,
    /// `key<2031-03-09`, `key=1..5`.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long = "where", value_name = "CONDITION"))]
    pub conditions: Vec<String>,
    /// Tags that it must have. `a` also stands for `a/b`.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long = "tag", value_name = "TAG"))]
    pub tags: Vec<String>,
    /// Tags that it must not have.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long = "without-tag", value_name = "TAG"))]
    pub without_tags: Vec<String>,
    /// Folders, one of which it must be in or below.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long = "folder", value_name = "DIR"))]
    pub folders: Vec<String>,
    /// Notes or files that it must link to.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long, value_name = "NOTE"))]
    pub links_to: Vec<String>,
    /// Notes that must link to it.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(feature = "clap", arg(long, value_name = "NOTE"))]
    pub linked_from: Vec<String>,
    /// A filter in the language of Obsidian's Bases, such as `rating > 3 && file.hasTag("book")`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "EXPRESSION", allow_hyphen_values = true))]
    pub expr: Option<String>,
}

impl NoteFilter {
    /// The notes that pass, in order of path.
    pub(crate) fn select<'v>(&self, vault: &'v Vault) -> Result<Vec<Note<'v>>> {
        self.select_among(vault, &vault.notes().collect::<Vec<_>>())
    }

    pub(super) fn select_among<'v>(&self, vault: &'v Vault, notes: &[Note<'v>]) -> Result<Vec<Note<'v>>> {
        let conditions = self.parsed(vault)?;
        let folders = self.folders.iter().map(|given| folder(vault, given)).collect::<Result<Vec<_>>>()?;
        let files =
            |names: &[String]| names.iter().map(|name| vault.find_file(name)).collect::<Result<Vec<_>>>();
        let targets = files(&self.links_to)?;
        let linked: Vec<_> = files(&self.linked_from)?.into_iter().map(Note::linked_files).collect();
        let passed = parallel::map(notes, |note| {
            let tags = std::cell::LazyCell::new(|| note.tags());
            let has_tag = |wanted: &String| tags.iter().any(|own| tag::is_within(own, wanted));
            let is_below = |folder: &String| path::below_in_any_case(note.path(), folder).is_some();
            let passes = (folders.is_empty() || folders.iter().any(is_below))
                && linked.iter().all(|files| files.binary_search(&note.id()).is_ok())
                && conditions.iter().all(|condition| condition.holds(*note))
                && self.tags.iter().all(has_tag)
                && !self.without_tags.iter().any(has_tag)
                && targets.iter().all(|target| note.linked_files().contains(&target.id()));
            passes.then_some(*note)
        });
        let passed = passed.into_iter().flatten().collect();
        match &self.expr {
            Some(expression) => select_notes(vault, passed, expression)
                .map_err(|cause| ErrorKind::InvalidArgument.because(cause)),
            None => Ok(passed),
        }
    }

    /// What could make an answer mislead: notes that cannot be read, and names of properties that none has.
    pub(super) fn notices(&self, vault: &Vault, also_used: &[&Field]) -> Vec<String> {
        let conditions = self.parsed(vault).unwrap_or_default();
        let fields = conditions.iter().map(|condition| &condition.field).chain(also_used.iter().copied());
        let mut keys: Vec<_> = fields
            .filter_map(|field| if let Field::Property(key) = field { Some(key) } else { None })
            .collect();
        keys.sort();
        keys.dedup();
        let uses_properties =
            self.expr.is_some() || !(keys.is_empty() && self.tags.is_empty() && self.without_tags.is_empty());
        let mut notices = Vec::new();
        let mut report = |what: &str, applies: &dyn Fn(Note<'_>) -> bool| {
            let paths: Vec<_> = vault.notes().filter(|note| applies(*note)).map(Note::path).collect();
            notices.extend(
                (!paths.is_empty()).then(|| format!("{what} {}; `check` says why", phrase::list(paths, 2))),
            );
        };
        report("cannot read", &|note| note.stored().loaded().is_some() && note.try_document().is_err());
        if uses_properties && !vault.config().salvage_frontmatter {
            report("cannot read the properties of", &|note| note.document().frontmatter().problem.is_some());
        }
        for key in keys.into_iter().filter(|key| vault.notes().all(|note| note.value_at(key).is_none())) {
            let known: std::collections::BTreeSet<_> =
                vault.notes().flat_map(|note| note.properties().keys()).map(String::as_str).gather();
            let hint = fuzzy::closest(key, known).map(|near| format!("; did you mean `{near}`?"));
            notices.push(format!("no note has the property `{key}`{}", hint.unwrap_or_default()));
        }
        notices
    }

    fn parsed(&self, vault: &Vault) -> Result<Vec<Condition>> {
        self.conditions.iter().map(|written| Condition::parse(written, vault)).collect()
    }
}

fn folder(vault: &Vault, given: &str) -> Result<String> {
    let holds_files = |folder: &String| {
        folder.is_empty()
            || vault.visible_files().any(|file| path::below_in_any_case(file.path(), folder).is_some())
            || (vault.exists(folder) && !vault.is_file(folder))
    };
    path::resolve("", given).filter(holds_files).ok_or_else(|| {
        let known: std::collections::BTreeSet<_> =
            vault.notes().flat_map(|note| path::ancestors(note.path())).gather();
        ErrorKind::NotFound.because(format!("no folder is named `{given}`{}", fuzzy::hint(given, known)))
    })
}
