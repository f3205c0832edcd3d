//! Writes typed links: ids under `links.RELATION`.

use serde_json::Value;

use crate::base::text::lines::{line_break, line_start, next_line};
use crate::base::text::slice;
use crate::base::yaml;
use crate::edit::{PropertyEdit, Replacement};
use crate::note::{Document, typed_links};
use crate::vault::Note;
use crate::{ErrorKind, Result};

/// The edits that list `ids` under `links.relation`.
pub(crate) fn add_typed(note: Note<'_>, relation: &str, ids: Vec<Value>) -> Result<Vec<Replacement>> {
    let (path, text, document) = (note.path(), note.text(), note.document());
    let mut relations = match note.properties().get(typed_links::KEY) {
        Some(Value::Object(relations)) => relations.clone(),
        Some(other) if yaml::items(other).any(|item| !yaml::is_blank(item)) => {
            return Err(ErrorKind::InvalidNote
                .because(format!("`links` in `{path}` is not a mapping of types to ids")));
        }
        _ => yaml::Map::new(),
    };
    let entry = document.frontmatter().entry(text, typed_links::KEY);
    let is_block = |entry: &yaml::outline::Entry| {
        entry.scalars.first().is_some_and(|first| first.is_key && first.brackets == 0)
    };
    if let Some(entry) = entry.filter(is_block) {
        // The indented lines are frontmatter in their own right, so the usual edit keeps their style and comments.
        let lines = line_start(text, entry.value.start)..next_line(text, entry.value.end);
        let fence = format!("---{}", line_break(text));
        let inner = Document::markdown([&fence, slice(text, &lines), &fence].concat());
        let moved = |at: usize| (at + lines.start).saturating_sub(fence.len());
        let edits = PropertyEdit::AddItems(ids).replacements(path, &inner, relation)?.into_iter();
        return Ok(edits
            .map(|edit| Replacement::new(moved(edit.span.start)..moved(edit.span.end), edit.text))
            .collect());
    }
    let mut all: Vec<_> = relations.get(relation).into_iter().flat_map(yaml::items).cloned().collect();
    for id in ids {
        if !all.contains(&id) {
            all.push(id);
        }
    }
    relations.insert(relation.into(), all.into());
    PropertyEdit::Set(relations.into()).replacements(path, document, typed_links::KEY)
}
