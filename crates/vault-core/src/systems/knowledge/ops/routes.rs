//! Keeps the "Where to Look" table of `AGENTS.md` in step with the domain and reference files.

use crate::Result;
use crate::base::text::lines::{line_start, next_line};
use crate::base::text::{Span, phrase};
use crate::edit::{Draft, Replacement};
use crate::systems::knowledge::format::instructions::{ROUTES, pointers};
use crate::systems::knowledge::format::{ARCHIVE, INSTRUCTIONS, KnowledgeKind, citation, pages, section};
use crate::vault::Note;

/// Whether all that a row points to has gone into the archive.
fn is_retired(note: Note<'_>, row: &Span) -> bool {
    let named = pointers(note, row);
    let document = note.document();
    let leads_elsewhere = document.slice(row).contains("://")
        || document.body().links_in(row).iter().any(|link| !link.path.contains(ARCHIVE));
    !leads_elsewhere
        && !named.is_empty()
        && named.iter().all(|pointer| citation::is_archived(note, &pointer.source))
}

/// A file without such a table is left as it is.
pub(super) fn write(draft: &mut Draft) -> Result<()> {
    let vault = draft.vault().clone();
    let Some(note) = vault.file_at(INSTRUCTIONS) else { return Ok(()) };
    let (document, text) = (note.document(), note.text());
    let routes = section::find(document, ROUTES).unwrap_or_default();
    let Some(table) = document.tables().iter().find(|table| routes.contains(&table.span.start)) else {
        return Ok(());
    };
    let Some((header, rows)) = table.rows.split_first() else { return Ok(()) };

    let mut edits = Vec::new();
    for row in rows.iter().filter(|row| is_retired(note, &row.span)) {
        edits.push(Replacement::new(line_start(text, row.span.start)..next_line(text, row.span.end), ""));
    }
    let unlisted = pages(&vault).into_iter().filter(|page| {
        matches!(page.kind, KnowledgeKind::Domain | KnowledgeKind::Reference)
            && !document.slice(&routes).contains(&page.inner_path().replace('|', "\\|"))
    });
    let holds_places = |column: &usize| {
        let name = document.slice(&header.cells[*column]).to_lowercase();
        ["location", "where", "path", "place", "file"].iter().any(|word| name.contains(word))
            || rows
                .iter()
                .filter_map(|row| row.cells.get(*column))
                .any(|cell| !pointers(note, cell).is_empty())
    };
    let column = (1..header.cells.len()).find(holds_places).unwrap_or(1);
    let added: String = unlisted
        .map(|page| {
            let title = phrase::as_markdown_text(&page.note.redacted().redact(page.title()).replace('`', ""));
            let place = phrase::as_code(page.note.path()).replace('|', "\\|");
            match header.cells.len().checked_sub(column + 1) {
                Some(spare) => {
                    format!("| {title} |{} {place} |{}\n", " |".repeat(column - 1), " |".repeat(spare))
                }
                None => format!("| {title}: {place} |\n"),
            }
        })
        .collect();
    if !added.is_empty() {
        edits.push(Replacement::lines(text, next_line(text, table.span.end), &added));
    }
    draft.edit(INSTRUCTIONS, edits)
}
