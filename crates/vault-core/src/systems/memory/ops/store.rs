//! Takes entries out of notes. Each is kept in the archive, with its links still working.

use std::collections::BTreeMap;

use crate::base::keyed::Keyed;
use crate::base::text::lines::{line_break, line_start};
use crate::base::text::phrase::as_code;
use crate::base::text::{Span, merged, path};
use crate::edit::{Draft, Meaning, Replacement, definitions};
use crate::note::Document;
use crate::systems::memory::format::{Brain, PointerTarget};
use crate::vault::Note;
use crate::{Result, Vault};

/// The lines that are to leave each note.
pub(super) type Cuts = BTreeMap<String, Vec<Span>>;

/// Where entries go.
fn store_path(vault: &Vault) -> String {
    let brain = Brain::of(vault);
    path::join(vault.archive_folder(), &brain.path(&format!("removed/{}.md", brain.today())))
}

/// Adds `text` to a file, from a new line on, and leaves its line breaks as they are. Only a footnote or link
/// definition whose label the file has already gets another.
pub(super) fn append_verbatim(draft: &mut Draft, path: &str, text: &str) -> Result<()> {
    if !draft.vault().is_file(path) {
        return draft.create(path, text);
    }
    let old = &draft.vault().editable(path)?.text;
    let open_line = if line_start(old, old.len()) == old.len() { "" } else { line_break(old) };
    let addition = Replacement::insert(
        old.len(),
        [open_line, &definitions::relabelled(text, draft.vault().editable(path)?)].concat(),
    );
    draft.edit(path, vec![addition])
}

/// The lines at `spans`, less the definitions that the rest of the note uses.
fn going(document: &Document, spans: &[Span]) -> Vec<Span> {
    definitions::sparing_those_in_use(document, &merged(spans.to_vec()))
}

fn removals(spans: Vec<Span>) -> Vec<Replacement> {
    spans.into_iter().map(|span| Replacement::new(span, "")).collect()
}

/// Why [`move_out`] would refuse to take `spans` from a note, if it would.
pub(super) fn obstacle(note: Note<'_>, spans: &[Span]) -> Option<String> {
    let document = note.document();
    if !spans.iter().all(|span| document.is_legible(span)) {
        return Some("its letters may be misread, so save the note as UTF-8".into());
    }
    let tried = note.vault().prepare(note.path(), removals(going(document, spans)), Meaning::Lines);
    tried.err().map(|error| error.to_string())
}

/// Moves the lines to the archive, under a heading that says why.
pub(super) fn move_out(draft: &mut Draft, cuts: &Cuts, reason: &str) -> Result<()> {
    let store = draft.vault().in_existing_folders(&store_path(draft.vault()));
    let (mut kept, mut cargoes, mut sources) = (String::new(), Vec::new(), Vec::new());
    for (path, spans) in cuts.iter().filter(|(_, spans)| !spans.is_empty()) {
        let vault = draft.vault().clone();
        let document = vault.editable(path)?;
        let spans = going(document, spans);
        let needed = definitions::needed_by(document, &spans);
        let copied = needed.iter().map(|block| block.span.clone());
        cargoes.push(draft.pick_up(path, &spans.iter().cloned().chain(copied).collect::<Vec<_>>())?);
        sources.push((path.clone(), store.clone()));
        let mut text: String = spans.iter().map(|span| document.slice(span)).collect();
        if !needed.is_empty() {
            text = definitions::followed_by(&text, document, &needed);
        }
        text = definitions::relabelled(&text, &Document::markdown(&kept));
        kept += &format!("# From {}: {reason}\n\n{text}", as_code(path));
        kept += if kept.ends_with('\n') { "\n" } else { "\n\n" };
        draft.edit(path, removals(spans))?;
    }
    if kept.is_empty() {
        return Ok(());
    }
    draft.keep_out_of_git(&sources)?;
    append_verbatim(draft, &store, &kept)?;
    draft.set_down(cargoes, &store)
}

/// Keeps the pointers into the notes that this draft has changed on their keys' lines.
pub(super) fn repoint(draft: &mut Draft, before: &Vault) -> Result<()> {
    let mut edits = Keyed::<_, Vec<_>>::new();
    let mut has_changed = BTreeMap::new();
    for stray in Brain::of(draft.vault()).broken_pointers() {
        let PointerTarget::Line(target, line) = stray.aim else { continue };
        let differs = || before.file_at(target.path()).is_none_or(|old| old.text() != target.text());
        if *has_changed.entry(target.id()).or_insert_with(differs) {
            edits.at(stray.note.path().to_owned()).push(Replacement::new(stray.number, line.to_string()));
        }
    }
    edits.into_pairs().into_iter().try_for_each(|(path, edits)| draft.edit(&path, edits))
}
