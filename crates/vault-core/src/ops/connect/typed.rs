//! Writes links as ztlctl does: ids under `links.relates`, and titles in the body.

use serde_json::Value;

use super::insert::{appended, refusal};
use crate::base::text::lines::{line_break, line_start, next_line};
use crate::base::text::slice;
use crate::base::yaml;
use crate::edit::{Draft, PropertyEdit, Replacement};
use crate::note::{Document, typed_links};
use crate::search::ztlctl::{id_of, today};
use crate::vault::Note;
use crate::{ErrorKind, Result};

const RELATION: &str = "relates";

/// Lists each id under `links.relates`, dates the note and, unless it has a `maturity`, appends each title.
/// It makes one edit, so a refusal leaves the draft as it was.
pub(crate) fn as_ztlctl_does(draft: &mut Draft, note: Note<'_>, targets: &[Note<'_>]) -> Result<Vec<String>> {
    let (mut ids, mut written) = (Vec::new(), Vec::new());
    for target in targets {
        let id = id_of(*target).ok_or_else(|| refusal(note, *target, "it has no `id`"))?;
        written.push(by_title(note, *target).unwrap_or_else(|| format!("[[{id}]]")));
        ids.push(Value::from(id));
    }
    let today = PropertyEdit::Set(today(note.vault()).into());
    let dated = today.replacements(note.path(), note.document(), "modified")?;
    let mut edits = [add_typed(note, RELATION, ids)?, dated].concat();
    if note.field(&["maturity"]).is_none() {
        edits.push(appended(note, &written.join(&line_break(note.text()).repeat(2))));
    }
    draft.edit(note.path(), edits)?;
    Ok(written)
}

/// A link by title, unless that would be misread, reach another note or spread a secret.
fn by_title(note: Note<'_>, target: Note<'_>) -> Option<String> {
    let (vault, title) = (note.vault(), target.title());
    let document = Document::markdown(format!("[[{title}]]"));
    let is_plain =
        !title.contains(['[', ']', '|', '<', '`']) && vault.config().secrets.find(&title).is_empty();
    let reaches = vault.resolve(note.path(), document.body().links.first()?).id() == Some(target.id());
    (is_plain && reaches).then_some(document.text)
}

/// The edits that list `ids` under `links.relation`.
pub(super) fn add_typed(note: Note<'_>, relation: &str, ids: Vec<Value>) -> Result<Vec<Replacement>> {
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
