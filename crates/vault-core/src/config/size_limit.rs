//! How large some notes may grow.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::Severity;
use crate::base::text::globs::Globs;
use crate::base::text::pattern::Pattern;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SizeLimit {
    /// The notes, as `.gitignore` patterns.
    #[schemars(with = "Vec<String>")]
    pub(crate) paths: Globs,
    /// The most bytes that each may have.
    pub(crate) bytes: Option<usize>,
    /// The most lines that each may have.
    pub(crate) lines: Option<usize>,
    /// Lets a note of many short entries pass `bytes`.
    pub(crate) allowance: Option<Allowance>,
    /// `info`, `warning` or `error`. Left out, it is a warning.
    #[schemars(with = "Option<String>")]
    pub(crate) severity: Option<Severity>,
    /// What to do about a note that is too large.
    pub(crate) help: Option<String>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Allowance {
    /// A regular expression for the line that starts an entry.
    #[schemars(with = "String")]
    pub(crate) entry: Pattern,
    /// The bytes allowed for each entry.
    pub(crate) each: usize,
    /// The bytes allowed besides.
    #[serde(default)]
    pub(crate) base: usize,
}
