//! Looks over what a change would write: no secret gets in, and new flaws are told.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::slice;
use crate::config::secrets::Action;
use crate::rules::{Selection, diagnose};
use crate::{Diagnostic, Error, ErrorKind, Result, Severity, Vault};

/// What there is to know about an edit.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct EditDetails {
    /// The findings that the edit adds.
    pub problems: Vec<Diagnostic>,
    /// The notes that it could not be made in.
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

/// The findings that the notes at `paths` have `after` and lacked `before`. A new secret that is blocked is
/// refused, even where its rule is silenced; with `strict`, so is any new warning or error.
pub(crate) fn new_problems(
    before: &Vault,
    after: &Vault,
    paths: &[String],
    strict: bool,
) -> Result<Vec<Diagnostic>> {
    paths.iter().try_for_each(|path| refuse_secrets(before, after, path))?;
    let findings = |vault: &Vault| {
        let selection = Selection::of_files(paths.iter().filter_map(|path| vault.file_at(path)).collect());
        diagnose(vault, &selection, &selection.default_rules(vault))
    };
    let identity = |found: &Diagnostic| [&found.path, &found.rule, &found.message].map(String::clone);
    let mut known = FxHashMap::<_, isize>::default();
    findings(before).iter().for_each(|found| *known.entry(identity(found)).or_default() += 1);
    let mut added = findings(after);
    added.retain(|found| {
        let left = known.entry(identity(found)).or_default();
        *left -= 1;
        *left < 0
    });
    match added.iter().find(|found| strict && found.severity >= Severity::Warning) {
        Some(problem) => Err(refusal(problem, "correct it, or leave out --strict")),
        None => Ok(added),
    }
}

pub(super) fn refusal(problem: &Diagnostic, remedy: &str) -> Error {
    let Diagnostic { path, rule, message, .. } = problem;
    ErrorKind::Refused.because(format!("`{path}` would break the rule {rule}: {message}; {remedy}"))
}

pub(crate) fn refuse_secrets(before: &Vault, after: &Vault, path: &str) -> Result<()> {
    let old = before.editable(path).map_or("", |document| &document.text);
    refuse_secrets_in(after, path, old, &after.editable(path)?.text)
}

/// The same, for the `new` text of a file that is yet to be written.
pub(crate) fn refuse_secrets_in(vault: &Vault, path: &str, old: &str, new: &str) -> Result<()> {
    let mut blocked =
        vault.config().secrets.find(new).into_iter().filter(|secret| secret.action == Action::Block);
    // An empty span is a pattern that gave up, so nothing is known.
    match blocked.find(|secret| secret.span.is_empty() || !old.contains(slice(new, &secret.span))) {
        Some(secret) => Err(ErrorKind::Refused.because(format!(
            "the text for `{path}` may hold a secret ({}); nothing was written, so remove it and try again",
            secret.name
        ))),
        None => Ok(()),
    }
}

/// Refuses a blank argument, or one of several lines.
pub(crate) fn one_line<'t>(text: &'t str, what: &str) -> Result<&'t str> {
    match text.trim() {
        "" => Err(ErrorKind::InvalidArgument.because(format!("{what} is missing"))),
        line if line.contains(char::is_control) => {
            Err(ErrorKind::InvalidArgument.because(format!("{what} holds a line break or control character")))
        }
        line => Ok(line),
    }
}
