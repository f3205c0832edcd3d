//! What all the scripts share: which notes they visit, their links, and how they write.

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use crate::base::text::date::days_between;
use crate::base::text::encoding::decode;
use crate::base::text::{path, slice};
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::edit::{Draft, Replacement};
use crate::note::{Document, Link, LinkForm, wikilink};
use crate::vault::{Note, Target};
use crate::{ErrorKind, Result, Vault};

pub(super) const LAYOUTS: &[&str] = &["tars-v2", "tars-v3"];

pub(crate) const INSTALL: &str = "_system/install.yaml";
pub(super) const HOUSEKEEPING: &str = "_system/housekeeping-state.yaml";
pub(super) const WORKFLOWS: &str = "_system/workflows.yaml";

pub(super) fn is_v2(vault: &Vault) -> bool {
    vault.layout() == "tars-v2"
}

/// The notes below each of `folders` in turn. Excluded ones count: people often keep `memory/` out of git.
pub(super) fn notes_in<'v>(vault: &'v Vault, folders: &[&str]) -> Vec<Note<'v>> {
    folders.iter().flat_map(|folder| vault.files_below(folder)).filter(|file| file.is_note()).collect()
}

/// The same, without indexes, templates and whatever else starts with `_`.
pub(super) fn plain_notes_in<'v>(vault: &'v Vault, folders: &[&str]) -> Vec<Note<'v>> {
    notes_in(vault, folders).into_iter().filter(|note| !note.name().starts_with('_')).collect()
}

/// The plain notes that are directly in `folder`.
pub(super) fn children<'v>(vault: &'v Vault, folder: &str) -> Vec<Note<'v>> {
    plain_notes_in(vault, &[folder]).into_iter().filter(|note| note.folder() == folder).collect()
}

/// The notes that are in none of `folders`.
pub(super) fn notes_outside<'v>(vault: &'v Vault, folders: &[impl AsRef<str>]) -> Vec<Note<'v>> {
    let is_skipped =
        |note: &Note<'_>| folders.iter().any(|folder| path::below(note.path(), folder.as_ref()).is_some());
    vault.visible_files().filter(|file| file.is_note() && !is_skipped(file)).collect()
}

pub(super) fn wikilinks(document: &Document) -> impl Iterator<Item = &Link> {
    document.links().filter(|link| link.form == LinkForm::Wiki && !link.tentative && !link.path.is_empty())
}

/// The text between a wikilink's brackets.
pub(super) fn link_text<'t>(text: &'t str, link: &Link) -> &'t str {
    slice(text, &(link.span.start + 2 + usize::from(link.embed)..link.span.end - 2))
}

/// The wikilinks that reach no file, in order.
pub(super) fn broken_links(note: Note<'_>) -> Vec<&Link> {
    let (vault, text) = (note.vault(), note.text());
    // Parsing a body only tells which brackets are code, which is of no concern if all of them resolve.
    let resolves = |span: &_| {
        vault.resolve_path(note.path(), wikilink::target(slice(text, span)), LinkForm::Wiki)
            != Target::Missing
    };
    if wikilink::find(text, 0..text.len(), &[]).iter().all(resolves) {
        return Vec::new();
    }
    wikilinks(note.document()).filter(|link| vault.resolve(note.path(), link) == Target::Missing).collect()
}

/// The first link with each spelling.
pub(super) fn once_each<'l>(links: impl IntoIterator<Item = &'l Link>) -> Vec<&'l Link> {
    let mut seen = FxHashSet::default();
    links.into_iter().filter(|link| seen.insert(&*link.path)).collect()
}

/// Whether `text` starts with the shape of a date, be it an impossible one.
pub(super) fn looks_dated(text: &str) -> bool {
    let fits =
        |(at, byte): (usize, u8)| if at == 4 || at == 7 { byte == b'-' } else { byte.is_ascii_digit() };
    text.len() >= 10 && text.bytes().take(10).enumerate().all(fits)
}

pub(super) fn age(vault: &Vault, day: Date) -> i64 {
    days_between(day, vault.today())
}

pub(super) fn timestamp(vault: &Vault) -> String {
    vault.now().strftime("%Y-%m-%dT%H:%M:%S").to_string()
}

pub(crate) fn absolute_root(vault: &Vault) -> String {
    vault.root().map(|root| root.display().to_string()).unwrap_or_default()
}

/// A file's bytes, even if they are not text.
pub(super) fn raw_bytes(vault: &Vault, path: &str) -> Result<Vec<u8>> {
    let Some(source) = vault.source() else { return vault.bytes_at(path) };
    let read = source.read(path, vault.config().limits.note_bytes);
    read.map(|(bytes, _)| bytes)
        .map_err(|cause| ErrorKind::Io.because(format!("cannot read `{path}`: {cause}")))
}

/// Whatever of `bytes` can be read as text.
pub(super) fn lenient_text(bytes: Vec<u8>) -> String {
    decode(bytes).map_or_else(|bytes| String::from_utf8_lossy(&bytes).into_owned(), |decoded| decoded.text)
}

/// A YAML file that holds a map, or nothing at all. `None` if there is no such file.
pub(crate) fn settings(vault: &Vault, path: &str) -> Result<Option<yaml::Map>> {
    if !vault.is_file(path) {
        return Ok(None);
    }
    let text = &vault.editable(path)?.text;
    let refuse = |cause: String| ErrorKind::InvalidConfig.because(format!("`{path}`, {cause}"));
    match yaml::parse_settings(text, Budget::default()).map_err(|problem| refuse(problem.describe(text)))? {
        serde_json::Value::Object(map) => Ok(Some(map)),
        serde_json::Value::Null => Ok(Some(yaml::Map::new())),
        _ => Err(refuse("line 1: expected `key: value` pairs".into())),
    }
}

/// The text for a copy of a file. A plan makes only UTF-8 files, so a copy of any other is converted.
pub(super) fn copy_of(document: &Document) -> String {
    document.bytes().and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_else(|| document.text.clone())
}

/// Edits a note, and keeps what it was at first under its path and `ending`, unless that exists.
pub(super) fn edit_with_copy(
    draft: &mut Draft,
    note: Note<'_>,
    ending: &str,
    edits: Vec<Replacement>,
) -> Result<()> {
    draft.edit(note.path(), edits)?;
    let copy = format!("{}{ending}", note.path());
    if draft.vault().exists(&copy) { Ok(()) } else { draft.create(&copy, copy_of(note.document())) }
}
