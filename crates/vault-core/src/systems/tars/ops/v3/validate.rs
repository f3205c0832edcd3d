//! `validate-schema`: holds each note to its kind.

use serde::Serialize;

use super::kinds::{Kinds, SCHEMAS};
use crate::base::parallel;
use crate::systems::tars::ops::properties::flaw;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{notes_in, settings, timestamp};
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

const FOLDERS: &[&str] = &["memory", "journal", "contexts", "inbox", "archive", "_system/backlog", "tasks"];

#[derive(Debug, Serialize)]
pub(crate) struct Validation {
    timestamp: String,
    vault_path: String,
    summary: Summary,
    errors: Vec<Verdict>,
}

#[derive(Debug, Serialize)]
struct Summary {
    total_notes_scanned: usize,
    valid: usize,
    invalid: usize,
}

#[derive(Debug, Serialize)]
struct Verdict {
    file: String,
    schema_type: Option<String>,
    errors: Vec<String>,
    warnings: [String; 0],
    valid: bool,
}

pub(crate) fn run(vault: &Vault, workspace: &str, only: Option<&str>) -> Result<TarsOutput> {
    if settings(vault, SCHEMAS)?.is_none() {
        return Err(
            ErrorKind::NotFound.because(format!("`{workspace}` has no `{SCHEMAS}` to validate against"))
        );
    }
    let kinds = Kinds::new(vault);
    let judge = |note: &Note<'_>| {
        let (schema_type, mut errors) = match flaw(*note) {
            Some(flaw) => (None, vec![flaw]),
            None => {
                let kind = kinds.of(*note).filter(|kind| only.is_none_or(|only| only == kind.name))?;
                (Some(kind.name.to_owned()), kind.errors(*note))
            }
        };
        if !errors.is_empty() {
            let redacted = note.redacted();
            errors.iter_mut().for_each(|error| *error = redacted.redact(error));
        }
        Some(Verdict {
            file: note.path().to_owned(),
            schema_type,
            valid: errors.is_empty(),
            errors,
            warnings: [],
        })
    };
    let mut notes = notes_in(vault, FOLDERS);
    notes.retain(|note| note.name() != "_index");
    let (valid, errors): (Vec<_>, Vec<_>) =
        parallel::map(&notes, judge).into_iter().flatten().partition(|verdict| verdict.valid);
    let summary = Summary {
        total_notes_scanned: valid.len() + errors.len(),
        valid: valid.len(),
        invalid: errors.len(),
    };
    let failed = !errors.is_empty();
    let validation =
        Validation { timestamp: timestamp(vault), vault_path: workspace.to_owned(), summary, errors };
    Ok(Report::Validation(validation).output().failing_if(failed))
}
