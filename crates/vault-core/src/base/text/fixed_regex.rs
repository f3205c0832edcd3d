//! Regular expressions that are part of the program. Those that users write are in [`super::pattern`].

use std::borrow::Cow;
use std::sync::OnceLock;

use regex::{Captures, Match, Regex, Replacer};

/// Declares a [`FixedRegex`] in a module, with a test that fails if its pattern does not compile.
macro_rules! fixed_regex {
    ($($(#[$doc:meta])* $visibility:vis static $name:ident = $source:expr;)+) => {$(
        $(#[$doc])*
        $visibility static $name: $crate::base::text::fixed_regex::FixedRegex =
            $crate::base::text::fixed_regex::FixedRegex::declared($source);

        #[cfg(test)]
        #[allow(non_snake_case)]
        mod $name {
            #[test]
            fn compiles() {
                assert_eq!(super::$name.compile().err(), None);
            }
        }
    )+};
}
pub(crate) use fixed_regex;

/// Compiled on first use. Its methods are those of [`Regex`].
#[derive(Debug)]
pub(crate) struct FixedRegex {
    source: &'static str,
    compiled: OnceLock<Option<Regex>>,
}

impl FixedRegex {
    /// Only for [`fixed_regex`], which adds the test.
    pub(crate) const fn declared(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }

    pub(crate) fn compile(&self) -> Result<Regex, regex::Error> {
        Regex::new(self.source)
    }

    fn get(&self) -> Option<&Regex> {
        self.compiled.get_or_init(|| self.compile().ok()).as_ref()
    }

    pub(crate) fn is_match(&self, text: &str) -> bool {
        self.get().is_some_and(|regex| regex.is_match(text))
    }

    pub(crate) fn find_at<'t>(&self, text: &'t str, start: usize) -> Option<Match<'t>> {
        self.get()?.find_at(text, start)
    }

    pub(crate) fn find_iter<'t>(&self, text: &'t str) -> impl Iterator<Item = Match<'t>> {
        self.get().into_iter().flat_map(move |regex| regex.find_iter(text))
    }

    pub(crate) fn captures<'t>(&self, text: &'t str) -> Option<Captures<'t>> {
        self.get()?.captures(text)
    }

    pub(crate) fn captures_iter<'t>(&self, text: &'t str) -> impl Iterator<Item = Captures<'t>> {
        self.get().into_iter().flat_map(move |regex| regex.captures_iter(text))
    }

    pub(crate) fn replace_all<'t>(&self, text: &'t str, with: impl Replacer) -> Cow<'t, str> {
        match self.get() {
            Some(regex) => regex.replace_all(text, with),
            None => text.into(),
        }
    }
}
