//! Where in a note a new link goes.

use serde_json::Value;

use crate::base::text::phrase::as_markdown_text;
use crate::base::text::{lines, slice};
use crate::base::yaml;
use crate::edit::spell::Speller;
use crate::edit::{Draft, PropertyEdit, Replacement};
use crate::note::{Line, LineKind};
use crate::search::mention::MentionFinder;
use crate::vault::Note;
use crate::{Error, ErrorKind, Result};

/// Links `note` to each of `targets`, and gives the links as written.
pub(super) fn link_in(
    draft: &mut Draft,
    note: Note<'_>,
    targets: &[Note<'_>],
    reason: Option<&str>,
) -> Result<Vec<String>> {
    let (vault, speller) = (note.vault(), Speller::of(note));
    let secrets = &vault.config().secrets;
    // A reason needs a line of its own.
    let found = if reason.is_some() {
        Vec::new()
    } else {
        MentionFinder::new(&vault.notes().collect::<Vec<_>>(), None).find(note)
    };
    let mentions: rustc_hash::FxHashMap<_, _> =
        found.into_iter().rev().map(|(span, id)| (id, span)).collect();
    let redacted = note.redacted();
    let (mut edits, mut listed, mut written) = (Vec::new(), Vec::new(), Vec::new());
    for target in targets {
        let span = mentions
            .get(&target.id())
            .filter(|span| redacted.part((*span).clone()) == slice(note.text(), span));
        if let Some(edit) = span.and_then(|span| speller.in_place(*target, span)) {
            written.push(edit.text.clone());
            edits.push(edit);
            continue;
        }
        let link =
            speller.link(*target).ok_or_else(|| refusal(note, *target, "no link can spell its path"))?;
        let description = || target.redacted().description();
        let why = reason
            .map(|reason| secrets.redact(reason))
            .or_else(description)
            .filter(|why| !why.trim().is_empty());
        listed.push(
            why.map_or_else(|| link.clone(), |why| format!("{link} — {}", as_markdown_text(why.trim()))),
        );
        written.push(link);
    }
    let property = list_property(note).filter(|_| !listed.is_empty());
    edits.extend((property.is_none() && !listed.is_empty()).then(|| in_footer(note, &listed)));
    draft.edit(note.path(), edits)?;
    if let Some(key) = property {
        draft.edit_property(
            note.path(),
            key,
            &PropertyEdit::AddItems(listed.into_iter().map(Value::from).collect()),
        )?;
    }
    let linked = draft.vault().file_at(note.path()).map(Note::linked_files).unwrap_or_default();
    match targets.iter().find(|target| linked.binary_search(&target.id()).is_err()) {
        Some(target) => Err(refusal(
            note,
            *target,
            "the link would not work there; is a code block or HTML tag left open?",
        )),
        None => Ok(written),
    }
}

pub(crate) fn refusal(note: Note<'_>, target: Note<'_>, cause: &str) -> Error {
    ErrorKind::InvalidNote.because(format!("cannot link `{}` to `{}`: {cause}", note.path(), target.path()))
}

/// The property that lists the note's relations as text, if the layout counts links there and there is no footer.
fn list_property(note: Note<'_>) -> Option<&str> {
    let config = note.vault().config();
    let (key, value) = note.field(&config.fields.related)?;
    let fits = config.links.in_property_text
        && note.valid_properties().is_some()
        && yaml::items(value).all(Value::is_string);
    (fits && note.document().labelled_lines(&config.fields.related).is_empty()).then_some(key)
}

/// What else people call the list of related notes.
const OTHER_LABELS: [&str; 4] = ["related notes", "related topics", "related", "see also"];

/// Adds `items` to the list of related notes, which is made if there is none.
fn in_footer(note: Note<'_>, items: &[String]) -> Replacement {
    let (text, labels) = (note.text(), &note.vault().config().fields.related);
    let line_break = lines::line_break(text);
    let list =
        |marker: &str| items.iter().map(|item| [line_break, marker, " ", item].concat()).collect::<String>();
    let mut lists = std::iter::once(labels.clone()).chain(OTHER_LABELS.map(|label| vec![label.to_owned()]));
    let footer = lists
        .find_map(|labels| Some(note.document().labelled_lines(&labels)).filter(|lines| !lines.is_empty()));
    match footer.unwrap_or_default().as_slice() {
        [] => appended(
            note,
            &format!("{}:{}", heading(labels.first().map_or("related", String::as_str)), list("-")),
        ),
        footer @ [.., last] => {
            let mut lines = footer.iter().map(|line| Line::read(text, line.clone()));
            let own = lines
                .find(|line| line.kind == LineKind::Item && line.indent() == 0 && line.marker.len() == 1);
            Replacement::insert(last.end, list(own.map_or("-", |line| slice(text, &line.marker))))
        }
    }
}

/// `relevant_notes` as `Relevant Notes`.
fn heading(key: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    key.split(['_', '-', ' ']).map(capitalised).collect::<Vec<_>>().join(" ")
}

/// Adds `block` at the end, after an empty line.
pub(crate) fn appended(note: Note<'_>, block: &str) -> Replacement {
    let (text, line_break) = (note.text(), lines::line_break(note.text()));
    let gap = match text.strip_suffix(line_break) {
        _ if text.is_empty() => 0,
        Some(rest) => usize::from(!rest.ends_with(line_break)),
        None => 2,
    };
    Replacement::insert(text.len(), [&line_break.repeat(gap), block, line_break].concat())
}
