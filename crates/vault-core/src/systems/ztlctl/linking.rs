//! Writes links as ztlctl does: ids under `links.relates`, and titles in the body.

use serde_json::Value;

use super::format::today;
use crate::Result;
use crate::base::text::lines::line_break;
use crate::edit::{Draft, PropertyEdit};
use crate::note::Document;
use crate::ops::connect::insert::{appended, refusal};
use crate::ops::connect::typed::add_typed;
use crate::vault::Note;

const RELATION: &str = "relates";

/// Lists each id under `links.relates`, dates the note and, unless it has a `maturity`, appends each title.
/// It makes one edit, so a refusal leaves the draft as it was.
pub(crate) fn add_links(draft: &mut Draft, note: Note<'_>, targets: &[Note<'_>]) -> Result<Vec<String>> {
    let (mut ids, mut written) = (Vec::new(), Vec::new());
    for target in targets {
        let id = target.stable_id().ok_or_else(|| refusal(note, *target, "it has no `id`"))?;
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
