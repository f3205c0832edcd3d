//! How new notes and links are written.

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewNotes {
    /// Where a note that is given just a name goes. Left out, the folder of notes, if there is only one.
    pub(crate) folder: Option<String>,
    /// Where it goes in a vault that has no note yet.
    pub(crate) first_folder: Option<String>,
    /// What `{{date}}` becomes, in the tokens of Moment.js.
    pub(crate) date_format: String,
    /// What `{{time}}` becomes.
    pub(crate) time_format: String,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct DailyNotes {
    /// Their folder. Left out, that of other new notes.
    pub(crate) folder: Option<String>,
    /// Their name, in the tokens of Moment.js. A `/` makes folders.
    pub(crate) format: String,
    /// The name that links use for one, where that is not its file's name, as in Logseq.
    pub(crate) title: Option<String>,
    /// The name or path of their template.
    pub(crate) template: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NewLinkForm {
    Wiki,
    Markdown,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NewLinkPath {
    Shortest,
    Relative,
    Absolute,
}
