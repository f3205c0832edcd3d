//! The settings of `archive`.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::base::text::globs::Globs;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Archiving {
    /// Where a note goes, below the first of `folders.archive` (or `archive`). `{{path}}` is its path,
    /// `{{name}}` its file name, `{{category}}` its second-level folder and `{{month}}` the present `YYYY-MM`.
    pub(crate) to: String,
    /// Leave a note where it is, and give it `archived: true`. `search` then passes over it.
    pub(crate) in_place: bool,
    /// A file that gets a line for each archived note.
    pub(crate) index: Option<String>,
    /// A tag that archived notes get. The sweep passes over notes that have it.
    pub(crate) tag: Option<String>,
    /// The notes that the sweep looks at. None means those in `folders.notes`, entry points aside.
    #[schemars(with = "Vec<String>")]
    pub(crate) sweep: Globs,
    /// Leave notes without frontmatter alone.
    pub(crate) needs_frontmatter: bool,
    /// The properties that date a note; the first readable counts. None means `fields.modified`, git, or the file's time.
    pub(crate) dates: Vec<String>,
    /// Date a note that has none of `dates` by its path, else by the file's time. Otherwise it is never stale.
    pub(crate) guess_dates: bool,
    /// A note with one of these properties true is never swept.
    pub(crate) pinned: Vec<String>,
    /// The properties that hold the status which protections look at.
    pub(crate) status: Vec<String>,
    /// What keeps a stale note in place. All the conditions of one entry must hold.
    pub(crate) protect: Vec<Protection>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Protection {
    /// What reports say of a note that this protects.
    pub(crate) reason: String,
    /// The conditions describe another note that links to the protected one, not that note itself.
    #[serde(default)]
    pub(crate) linking: bool,
    /// Its path matches one of these patterns.
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    pub(crate) paths: Globs,
    /// Its `tags` property has one of these.
    #[serde(default)]
    pub(crate) tags: Vec<String>,
    /// Its status is one of these.
    #[serde(default)]
    pub(crate) statuses: Vec<String>,
    /// Its status is none of these.
    #[serde(default)]
    pub(crate) except_statuses: Vec<String>,
    /// It is at most this many days old.
    pub(crate) days: Option<i64>,
}
