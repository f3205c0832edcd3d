//! Path patterns, written as in `.gitignore`.

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::{Deserialize, Deserializer};

use super::path;

/// A list of patterns, of which a later one may take back an earlier with `!`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Globs {
    patterns: Vec<String>,
    matcher: Option<Gitignore>,
}

impl Globs {
    /// Patterns from the configuration. Letter case is ignored, as it is in links.
    pub(crate) fn new(patterns: Vec<String>) -> Result<Self, String> {
        if patterns.is_empty() {
            return Ok(Self::default());
        }
        let mut builder = GitignoreBuilder::new(".");
        builder.case_insensitive(true).map_err(|error| error.to_string())?;
        for pattern in &patterns {
            let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(pattern);
            builder.add_line(None, anchored).map_err(|error| error.to_string())?;
        }
        Ok(Self { matcher: Some(builder.build().map_err(|error| error.to_string())?), patterns })
    }

    /// A `.gitignore`. Like git, this passes over a line that makes no sense.
    pub(crate) fn from_gitignore(text: &str) -> Self {
        let mut builder = GitignoreBuilder::new(".");
        let patterns =
            text.lines().filter(|line| builder.add_line(None, line).is_ok()).map(str::to_owned).collect();
        Self { patterns, matcher: builder.build().ok() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// Whether the patterns take in (`true`) or take back (`false`) exactly this path, if they speak of it.
    pub(crate) fn verdict(&self, path: &str, is_folder: bool) -> Option<bool> {
        match self.matcher.as_ref()?.matched(path, is_folder) {
            Match::None => None,
            found => Some(found.is_ignore()),
        }
    }

    /// Whether the patterns cover a file, or a folder that holds it.
    pub(crate) fn covers(&self, file: &str) -> bool {
        let by_folder = || path::ancestors(file).find_map(|folder| self.verdict(folder, true));
        !self.is_empty() && self.verdict(file, false).or_else(by_folder).unwrap_or(false)
    }

    /// Higher the more of `file`'s path is spelled out by the pattern that covers it.
    pub(crate) fn narrowness(&self, file: &str) -> usize {
        let mut places =
            std::iter::once((file, false)).chain(path::ancestors(file).map(|folder| (folder, true)));
        let spelled_out = |(path, is_folder)| match self.matcher.as_ref()?.matched(path, is_folder) {
            Match::Ignore(glob) => Some(glob.original().chars().filter(|c| *c != '*').count()),
            _ => None,
        };
        places.find_map(spelled_out).unwrap_or(0)
    }
}

/// A pattern that matches just `text`.
pub(crate) fn escape(text: &str) -> String {
    text.chars().flat_map(|c| r"\*?[]{}!#".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

impl<'de> Deserialize<'de> for Globs {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(super::one_or_many(deserializer)?).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_as_gitignore_does() {
        let globs = Globs::new(["notes/*.md", "drafts", "./top.md", "!_*"].map(String::from).into()).unwrap();
        assert!(["notes/A.MD", "x/drafts/y/z.md", "top.md"].iter().all(|path| globs.covers(path)));
        assert!(!["notes/sub/a.md", "notes/_index.md", "x/top.md"].iter().any(|path| globs.covers(path)));
        assert!(Globs::new(vec![escape("a [1]*")]).unwrap().covers("a [1]*/b.md"));
    }
}
