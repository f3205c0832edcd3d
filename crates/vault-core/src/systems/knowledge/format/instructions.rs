//! `AGENTS.md`: what ties it to the knowledge, and where it sends an agent.

use super::citation::{self, Citation};
use super::{FOLDER, INSTRUCTIONS, section};
use crate::Vault;
use crate::base::text::Span;
use crate::vault::Note;

pub(crate) const ROUTES: &str = "where to look";

/// What the file lacks of the three things without which no agent would keep the knowledge.
pub(crate) fn missing_ties(vault: &Vault) -> Vec<&'static str> {
    let text = vault.file_at(INSTRUCTIONS).map(|note| note.text().to_lowercase()).unwrap_or_default();
    let ties = ["POST-TASK CHECKLIST", "SELF-EVOLUTION RULES", FOLDER];
    ties.into_iter().filter(|tie| !text.contains(&tie.to_lowercase())).collect()
}

/// The paths that `part` of a note names in code spans, or alone in a table's cell.
pub(crate) fn pointers(note: Note<'_>, part: &Span) -> Vec<Citation> {
    let (document, mut found) = (note.document(), Vec::new());
    for line in section::lines(document, part).filter(|line| !document.body().is_opaque(line.start)) {
        let is_row = document.slice(&line).trim_start().starts_with('|');
        let (mut start, mut in_code) = (line.start, false);
        for piece in document.slice(&line).split_inclusive(['`', '|']) {
            let span = start..start + piece.trim_end_matches(['`', '|']).len();
            let span = crate::base::text::trim_span(&document.text, span);
            let written = document.slice(&span);
            if (in_code || is_row) && !written.contains([' ', '\t']) && !written.starts_with(['[', '!', '*'])
            {
                let place = citation::place(&document.text, span);
                // Outside code, `Node.js` is a word.
                found.extend(citation::looks_like_path(note.vault(), &place, in_code).then_some(place));
            }
            in_code ^= piece.ends_with('`');
            start += piece.len();
        }
    }
    found
}
