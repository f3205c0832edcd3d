//! One item of a `scope` property: a folder, a file or a glob, from the project's root.

use super::project;
use crate::Vault;
use crate::base::text::globs::Globs;
use crate::base::text::{has_placeholder, path};

const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

#[derive(Debug, Clone)]
pub(crate) struct Scope {
    /// Empty for the whole project.
    place: String,
    is_folder: bool,
    /// Empty unless `place` has wildcards.
    glob: Globs,
}

impl Scope {
    /// `None` for what names nothing within the project.
    pub(crate) fn new(written: &str) -> Option<Self> {
        if written.starts_with(['!', '~']) || written.contains("://") || has_placeholder(written) {
            return None;
        }
        let written = written.replace('\\', "/");
        let place = path::resolve("", &written)?;
        // `*.sql` fits in any folder, as it does in `.gitignore`.
        let glob = place.contains(WILDCARDS).then(|| Globs::new(vec![place.clone()]).ok()).flatten();
        Some(Self { place, is_folder: written.ends_with('/'), glob: glob.unwrap_or_default() })
    }

    /// Brackets may also be just part of a folder's name, so the text counts as it stands too.
    pub(crate) fn covers(&self, file: &str) -> bool {
        path::is_within(file, &self.place) || self.glob.covers(file)
    }

    pub(crate) fn files(&self, vault: &Vault) -> Vec<String> {
        let fixed = self.place.split_once(WILDCARDS).map_or(&*self.place, |(start, _)| path::parent(start));
        let mut files = project::files(vault, fixed);
        files.retain(|file| self.covers(file));
        files
    }

    /// Whether nothing fits it, though something should.
    pub(crate) fn is_gone(&self, vault: &Vault) -> bool {
        let fixed = self.place.split_once(WILDCARDS).map(|(start, _)| path::parent(start));
        let is_found = || fixed.is_some() && !self.files(vault).is_empty();
        // Build folders are not listed, so a glob within one cannot be tried.
        let is_unknowable = || {
            fixed.is_some_and(|fixed| {
                !fixed.is_empty() && vault.exists(fixed) && project::files(vault, fixed).is_empty() && {
                    vault.source().is_some_and(|source| !source.names_in(fixed).is_empty())
                }
            })
        };
        !(self.place.is_empty()
            || vault.exists(&self.place)
            || is_found()
            || is_unknowable()
            || project::is_git_ignored(vault, &self.place))
    }

    /// The glob that makes an agent's tool load a rule.
    pub(crate) fn rule_glob(&self, vault: &Vault) -> String {
        let is_folder =
            self.is_folder || project::files(vault, &self.place).iter().any(|file| *file != self.place);
        match self.place.as_str() {
            "" => "**/*".into(),
            place if is_folder => format!("{place}/**"),
            place => place.into(),
        }
    }

    pub(crate) fn place(&self) -> &str {
        &self.place
    }
}
