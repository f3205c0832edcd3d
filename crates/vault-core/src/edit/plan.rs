//! A change to a vault, as data.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::lines::{line_break, line_start, lines_from};
use crate::base::text::{Span, slice};
use crate::{Diagnostic, ErrorKind, Result, Severity, TextEdit};

/// Steps that are applied in order, all or none.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Plan {
    /// What the change is, as `history` lists it.
    pub title: String,
    /// The steps.
    pub steps: Vec<Step>,
    /// Whether a work log closes with it, so that the changes gathered for git are committed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub closes_work_log: bool,
    /// The findings that it brings, and what else it alters that could not be kept as it was.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub problems: Vec<Diagnostic>,
    /// The files that it may concern, but could not read or rewrite.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<SkippedNote>,
}

/// A note that a change to many has left as it is.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SkippedNote {
    /// The note.
    pub path: String,
    /// Why.
    pub reason: String,
}

impl SkippedNote {
    pub(crate) fn new(path: &str, reason: impl ToString) -> Self {
        Self { path: path.to_owned(), reason: reason.to_string() }
    }
}

/// One step of a [`Plan`]. A `hash` is the SHA-256 of the bytes that the step expects to find.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Step {
    /// Makes a UTF-8 file, and any folders above it, where there is none.
    #[non_exhaustive]
    Create {
        /// Where.
        path: String,
        /// Its text.
        text: String,
    },
    /// Replaces parts of a file's text. Its encoding stays.
    #[non_exhaustive]
    Edit {
        /// The file.
        path: String,
        /// Its present content.
        hash: String,
        /// In order, and not overlapping.
        edits: Vec<TextEdit>,
        /// The code page that the file was read in, if it is not Unicode.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        encoding: Option<String>,
    },
    /// Moves a file or folder to where there is none.
    #[non_exhaustive]
    Move {
        /// Its present path.
        from: String,
        /// Its new path.
        to: String,
        /// Its present content, if the plan depends on it.
        hash: Option<String>,
    },
    /// Removes a file.
    #[non_exhaustive]
    Remove {
        /// The file.
        path: String,
        /// Its present content.
        hash: String,
    },
}

impl Plan {
    /// Says that a work log closes with this plan.
    pub(crate) fn closing_work_log(self) -> Self {
        Self { closes_work_log: true, ..self }
    }

    /// The same plan, as `--strict` takes it.
    ///
    /// # Errors
    /// [`ErrorKind::Refused`] if it brings a warning or an error, or skips a file.
    pub fn strict(self) -> Result<Self> {
        let problem = self.problems.iter().find(|problem| problem.severity >= Severity::Warning);
        let problem =
            problem.map(|it| format!("`{}` would break the rule {}: {}", it.path, it.rule, it.message));
        match problem.or_else(|| Some(self.skipped.first()?.reason.clone())) {
            Some(cause) => {
                Err(ErrorKind::Refused.because(format!("{cause}; correct it, or leave out --strict")))
            }
            None => Ok(self),
        }
    }

    pub(crate) fn strict_if(self, is_strict: bool) -> Result<Self> {
        if is_strict { self.strict() } else { Ok(self) }
    }

    /// Whether there is nothing to do.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The paths touched, sorted. A move lists both of its ends.
    pub fn changed(&self) -> Vec<String> {
        paths_of(&self.steps)
    }
}

pub(super) fn paths_of(steps: &[Step]) -> Vec<String> {
    let mut paths: Vec<_> = steps.iter().flat_map(Step::paths).map(str::to_owned).collect();
    paths.sort();
    paths.dedup();
    paths
}

impl Step {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &str> {
        let (first, second) = match self {
            Self::Create { path, .. } | Self::Edit { path, .. } | Self::Remove { path, .. } => (path, None),
            Self::Move { from, to, .. } => (from, Some(to)),
        };
        std::iter::once(first).chain(second).map(String::as_str)
    }
}

/// New text for a span.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Replacement {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Replacement {
    pub(crate) fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub(crate) fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::new(at..at, text)
    }

    /// Inserts whole `lines` at the start of a line or the end of `text`, with the line breaks that it uses.
    pub(crate) fn lines(text: &str, at: usize, lines: &str) -> Self {
        let open_line = (line_start(text, at) != at).then_some("");
        let lines = open_line.into_iter().chain(lines_from(lines, 0).map(|line| slice(lines, &line)));
        let end = line_break(text);
        Self::insert(at, lines.flat_map(|line| [line, end]).collect::<String>())
    }

    /// The same change, without the text at either end that stays as it is.
    pub(crate) fn narrowed(self, text: &str) -> Self {
        let same = |old: &mut dyn Iterator<Item = char>, new: &mut dyn Iterator<Item = char>| -> usize {
            old.zip(new).take_while(|(old, new)| old == new).map(|(c, _)| c.len_utf8()).sum()
        };
        let (old, new) = (slice(text, &self.span), self.text.as_str());
        let start = same(&mut old.chars(), &mut new.chars());
        let end = same(&mut old[start..].chars().rev(), &mut new[start..].chars().rev());
        Self::new(self.span.start + start..self.span.end - end, &new[start..new.len() - end])
    }

    pub(crate) fn locate(self, locator: &crate::base::text::lines::Locator<'_>) -> TextEdit {
        TextEdit { range: crate::TextRange::new(locator, &self.span), text: self.text }
    }
}

impl From<&TextEdit> for Replacement {
    fn from(edit: &TextEdit) -> Self {
        Self::new(edit.range.span(), edit.text.as_str())
    }
}

/// `text` with `replacements` made; `None` if they are out of order, overlap or do not fit.
pub(crate) fn spliced(text: &str, replacements: &[Replacement]) -> Option<String> {
    let mut result = String::with_capacity(text.len());
    let mut at = 0;
    for Replacement { span, text: new } in replacements {
        text.get(span.clone())?;
        result.push_str(text.get(at..span.start)?);
        result.push_str(new);
        at = span.end;
    }
    Some(result + text.get(at..)?)
}

/// Refuses a path that could lead out of the vault, or into git's folder or our own.
pub(crate) fn check_path(path: &str) -> Result<()> {
    let refuse =
        |cause: &str| Err(ErrorKind::UnsafePath.because(format!("will not write to `{path}`: {cause}")));
    let is_foreign = cfg!(windows) && path.contains(['\\', ':']);
    if is_foreign || path.split('/').any(|part| matches!(part, "" | "." | "..")) {
        return refuse("a path must stay inside the vault, and start at its root");
    }
    // Some file systems ignore letter case, trailing dots and blanks, or invisible characters.
    let is_reserved = |part: &str| {
        let seen: String =
            part.chars().filter(|c| !matches!(c, '\u{200C}'..='\u{206F}' | '\u{FEFF}')).collect();
        [".git", "git~1", ".vaultmd", ".vaultmd-new"]
            .iter()
            .any(|name| seen.trim_end_matches(['.', ' ']).eq_ignore_ascii_case(name))
    };
    match path.split('/').find(|part| is_reserved(part)) {
        Some(part) => refuse(&format!("`{part}` is never written to")),
        None if path.contains('\0') => refuse("it holds a NUL character"),
        None => Ok(()),
    }
}
