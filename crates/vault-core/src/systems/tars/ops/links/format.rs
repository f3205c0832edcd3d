//! The `format_wikilink` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{normalised, notes, registered, rows};
use crate::note::wikilink;
use crate::{ErrorKind, Operation, Result, Vault};

/// Write the wikilink for a name: to the note that it means, or else to a new one.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FormatWikilink {
    /// The name, as it should read.
    pub text: String,
    /// Only notes of this type, such as `person`.
    #[serde(default)]
    pub kind: Option<String>,
}

/// The link for a name.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FormattedWikilink {
    /// `resolved`, `disambiguation_needed` or `new_entity`.
    pub status: String,
    /// The link, unless there are several candidates.
    pub link: Option<String>,
    /// Its target.
    pub basename: Option<String>,
    /// How it reads.
    pub display: String,
    /// `alias-registry` or `vault-file`, if it is resolved.
    pub source: Option<String>,
    /// What an ambiguous name could mean.
    pub candidates: Vec<WikilinkCandidate>,
}

/// A note that a name could mean.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WikilinkCandidate {
    /// The target of a link to it.
    pub basename: String,
    /// `alias-registry` or `vault-file`.
    pub source: String,
    /// The note's type, or the registry's section.
    pub kind: Option<String>,
}

impl Operation for FormatWikilink {
    const NAME: &'static str = "format_wikilink";
    type Output = FormattedWikilink;

    fn run(&self, vault: &Vault) -> Result<FormattedWikilink> {
        let whole = normalised(&self.text);
        let text = wikilink::inner(&whole).unwrap_or(&whole);
        let kind = self.kind.as_deref();
        let mut found = registered(&rows(vault, text, kind));
        if found.is_empty() {
            found = notes(vault, text, kind);
        }
        let display = normalised(&text.replace(['[', ']', '|'], " "));
        let linked = |status: &str, basename: &str, source: Option<&String>| FormattedWikilink {
            status: status.into(),
            link: Some(if basename == display {
                format!("[[{basename}]]")
            } else {
                format!("[[{basename}|{display}]]")
            }),
            basename: Some(basename.into()),
            display: display.clone(),
            source: source.cloned(),
            candidates: Vec::new(),
        };
        match (found.as_slice(), normalised(&text.replace(|c| r#"\/:*?"<>|[]#^"#.contains(c), " "))) {
            ([only], _) => Ok(linked("resolved", &only.basename, Some(&only.source))),
            ([], name) if name.is_empty() => {
                Err(ErrorKind::InvalidArgument.because(format!("nothing in `{whole}` can be a note's name")))
            }
            ([], name) => Ok(linked("new_entity", &name, None)),
            _ => Ok(FormattedWikilink {
                status: "disambiguation_needed".into(),
                display,
                candidates: found,
                ..Default::default()
            }),
        }
    }
}
