//! A finding, as users and programs see it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::text::Span;
use super::text::lines::Locator;

/// How much a finding matters. Ordered from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing.
    Info,
    /// Worth mending.
    Warning,
    /// Something is broken.
    Error,
}

impl Severity {
    /// The name used in JSON and in `vaultmd.yaml`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Why a link is broken. All but `unwritten` are accidents.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// A file or heading has nearly that name.
    Typo,
    /// Git shows that the file was renamed.
    Renamed,
    /// Git shows that the file was deleted.
    Deleted,
    /// It gives a note's alias or title, where its name is needed.
    Alias,
    /// The file is there, but its folder, extension or encoding is given wrongly.
    WrongPath,
    /// It needs something that is not there, such as an image, a page of a site or a heading.
    Missing,
    /// It names a note that nobody has written yet, which is normal practice.
    Unwritten,
}

/// One flaw in one file. Secrets are redacted from all of its text.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule's name, such as `broken-link`.
    pub rule: String,
    /// How much it matters.
    pub severity: Severity,
    /// The file, relative to the vault.
    pub path: String,
    /// The first line, from 1. A finding about a whole file is at line 1, column 1, and has no extent.
    pub line: usize,
    /// The first character on that line, from 1.
    pub column: usize,
    /// The last line.
    pub end_line: usize,
    /// The character just after the finding.
    pub end_column: usize,
    /// The same extent as offsets.
    pub range: TextRange,
    /// What the finding is about, such as a link's target or a field's name. May be empty.
    pub subject: String,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// A repair, if one can be computed.
    pub fix: Option<Fix>,
    /// Why the link is broken, if this is about one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
}

/// A part of a file's text, after decoding and without any byte order mark. Ends are exclusive.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TextRange {
    /// In UTF-8 bytes.
    pub start: usize,
    /// In UTF-8 bytes.
    pub end: usize,
    /// In UTF-16 units, as JavaScript and most editors count.
    pub start_utf16: usize,
    /// In UTF-16 units.
    pub end_utf16: usize,
}

/// A repair for one finding.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Fix {
    /// What it does.
    pub title: String,
    /// A safe fix cannot change meaning. Any other is a suggestion, and needs approval.
    pub safe: bool,
    /// Replacements in the finding's file.
    pub edits: Vec<TextEdit>,
    /// A new path for the file; links to it must follow.
    pub move_to: Option<String>,
}

/// New text for a part of a file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TextEdit {
    /// What to replace.
    pub range: TextRange,
    /// What to put there.
    pub text: String,
}

/// In bytes, as Rust counts.
impl From<TextRange> for std::ops::Range<usize> {
    fn from(range: TextRange) -> Self {
        range.span()
    }
}

impl Diagnostic {
    /// One that has no subject, help or fix.
    pub(crate) fn at(
        rule: &str,
        severity: Severity,
        path: &str,
        locator: &Locator<'_>,
        span: &Span,
        message: String,
    ) -> Self {
        let (start, end) = (locator.position(span.start), locator.position(span.end));
        Self {
            rule: rule.to_owned(),
            severity,
            path: path.to_owned(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            range: TextRange::new(locator, span),
            subject: String::new(),
            message,
            help: None,
            fix: None,
            cause: None,
        }
    }
}

impl TextRange {
    pub(crate) fn new(locator: &Locator<'_>, span: &Span) -> Self {
        let (start_utf16, end_utf16) = (locator.position(span.start).utf16, locator.position(span.end).utf16);
        Self { start: span.start, end: span.end, start_utf16, end_utf16 }
    }

    pub(crate) fn span(&self) -> Span {
        self.start..self.end
    }
}
