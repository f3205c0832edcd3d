//! `archive` of version 2: deletes expired lines, and moves stale notes to the archive.

use serde::Serialize;

use super::Stamped;
use crate::edit::{Draft, Replacement};
use crate::ops::change::archive::expiry::expired_lines;
use crate::ops::change::archive::judge::{Verdict, sweep_among};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::notes_in;
use crate::{Planned, Result, Vault};

#[derive(Debug, Default, Serialize)]
pub(crate) struct Sweep {
    dry_run: bool,
    files_scanned: usize,
    files_archived: usize,
    expired_lines_removed: usize,
    durable_skipped: usize,
    archived_files: Vec<Archived>,
}

#[derive(Debug, Serialize)]
struct Archived {
    original_path: String,
    archive_path: String,
    reason: String,
    date: String,
}

pub(crate) fn plan(vault: &Vault, workspace: &str, dry_run: bool) -> Result<Planned<TarsOutput>> {
    let verdicts = sweep_among(vault, notes_in(vault, &["memory"]), None);
    let mut report = Sweep { dry_run, files_scanned: verdicts.len(), ..Sweep::default() };
    let (mut draft, mut stale, mut warnings) = (Draft::new(vault), Vec::new(), Vec::new());
    for (note, verdict) in verdicts {
        match verdict {
            Verdict::LeftAlone => continue,
            Verdict::NeverStale(Some(tier)) if tier == "durable" => report.durable_skipped += 1,
            // The script takes only `YYYY-MM-DD` for a date, so it leaves a note with any other.
            Verdict::Stale(found)
                if found.protections.is_empty() && properties::day(note, "updated").is_some() =>
            {
                stale.push((note.path(), format!("{} staleness threshold exceeded", found.tier)));
            }
            _ => {}
        }
        let lines = expired_lines(note.document(), vault.today());
        let count = lines.len();
        match draft.edit(note.path(), lines.into_iter().map(|line| Replacement::new(line, "")).collect()) {
            Ok(()) => report.expired_lines_removed += count,
            Err(error) => warnings.push(error.to_string()),
        }
    }
    let places = if dry_run { vec!["(dry run)".to_owned(); stale.len()] } else { draft.shelve(&stale)? };
    report.files_archived = stale.len();
    report.archived_files.extend(stale.into_iter().zip(places).map(|((from, reason), archive_path)| {
        Archived { original_path: from.to_owned(), archive_path, reason, date: vault.today().to_string() }
    }));
    let output = Report::V2Archive(Stamped::new(vault, workspace, report)).output();
    Ok(Planned::new(draft.finish("Archive stale notes and expired lines")?, output.warning_of(warnings)))
}
