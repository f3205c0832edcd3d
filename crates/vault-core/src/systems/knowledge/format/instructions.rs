//! `AGENTS.md`: what ties it to the knowledge, and where it sends an agent.

use super::citation::{self, Citation};
use super::{FOLDER, INSTRUCTIONS};
use crate::Vault;
use crate::base::order::Order;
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
    let document = note.document();
    let code = document.code_spans_in(part).into_iter().map(|span| (span, true));
    let cells = document.rows_in(part).iter().flat_map(|row| &row.cells).map(|cell| (cell.clone(), false));
    let mut found = Vec::new();
    for (span, in_code) in code.chain(cells) {
        let written = document.slice(&span);
        let is_one_word = !written.contains([' ', '\t', '`', '|']) && !written.starts_with(['[', '!', '*']);
        if is_one_word && !document.is_commented(span.start) {
            let place = citation::place(&document.text, span);
            // Outside code, `Node.js` is a word.
            if citation::looks_like_path(note.vault(), &place, in_code) {
                found.push(place);
            }
        }
    }
    found.order_by_key(|place| place.span.start);
    found
}
