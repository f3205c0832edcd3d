//! The guardrails: where a tool may write, and what.

use crate::base::text::{path, phrase};
use crate::note::{Document, LinkForm, Place};
use crate::ops::change::destination::inside;
use crate::systems::tars::ops::links::{entity_named, is_typographic};
use crate::systems::tars::ops::workspace::absolute_root;
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

/// Any other dot, as in `Dr. Who`, is part of a note's name.
const EXTENSIONS: [&str; 10] = ["md", "yaml", "yml", "json", "jsonl", "txt", "csv", "html", "base", "canvas"];

/// The path that an argument stands for.
pub(super) fn note_path(vault: &Vault, given: &str) -> Result<String> {
    let path = workspace_path(vault, given)?;
    if path::stem(&path).is_empty() || given.ends_with('/') {
        return Err(super::invalid(format!("`{given}` names no file")));
    }
    let is_whole = EXTENSIONS.contains(&path::extension(&path).to_ascii_lowercase().as_str());
    Ok(if is_whole || vault.is_file(&path) { path } else { format!("{path}.md") })
}

/// `given` from the workspace's root, which it may start with.
pub(super) fn workspace_path(vault: &Vault, given: &str) -> Result<String> {
    inside(path::below(given, &absolute_root(vault)).unwrap_or(given))
}

/// The file at a path; failing that, the one that a bare name stands for.
pub(super) fn existing<'v>(vault: &'v Vault, given: &str) -> Result<Note<'v>> {
    let path = note_path(vault, given)?;
    if vault.file_at(&path).is_none() && !given.contains('/') {
        return named(vault, given);
    }
    vault.file_at(&path).ok_or_else(|| {
        let namesake = vault.note(path::stem(&path)).ok();
        let hint = namesake.map(|note| format!("; did you mean `{}`?", note.path())).unwrap_or_default();
        ErrorKind::NotFound.because(format!("no note at `{path}`{hint}"))
    })
}

fn named<'v>(vault: &'v Vault, name: &str) -> Result<Note<'v>> {
    if let Some(entity) = entity_named(vault, name)? {
        return Ok(entity);
    }
    // Prompts call `_system/workflows.yaml` just `workflows`.
    vault.find_file(name).or_else(|error| {
        let settings = vault.file_at(&format!("_system/{name}.yaml"));
        settings.filter(|_| error.kind() == ErrorKind::NotFound).ok_or(error)
    })
}

pub(super) fn is_yaml(path: &str) -> bool {
    ["yaml", "yml"].iter().any(|ending| path::extension(path).eq_ignore_ascii_case(ending))
}

pub(super) fn is_protected(path: &str) -> bool {
    path.eq_ignore_ascii_case("index.md")
        || ["_system", "_views", "archive"]
            .iter()
            .any(|folder| path::below_in_any_case(path, folder).is_some())
}

pub(super) fn check_protected(path: &str, allowed: bool) -> Result<()> {
    match is_protected(path) && !allowed {
        true => Err(ErrorKind::Refused
            .because(format!("`{path}` is a protected path; `allow_protected_paths` overrides this"))),
        false => Ok(()),
    }
}

pub(super) fn check_prefixes<'k>(keys: impl Iterator<Item = &'k String>, allowed: bool) -> Result<()> {
    let is_own = |key: &str| key.starts_with("tars-") || ["tags", "aliases", "title"].contains(&key);
    let foreign: Vec<_> = keys.filter(|key| !allowed && !is_own(key)).collect();
    match foreign.is_empty() {
        true => Ok(()),
        false => Err(ErrorKind::Refused.because(format!(
            "keys need the prefix `tars-`, which is missing from {}; `allow_user_properties` overrides this",
            phrase::list(foreign, 10)
        ))),
    }
}

/// Refuses a wikilink in the body of `text`, from `offset` on, that could reach no file.
pub(super) fn check_links(text: &str, offset: usize) -> Result<()> {
    // The parser passes over a link without a target, so each is given one to be known by.
    const NONE: &str = "\u{E000}";
    let mut marked = text.get(..offset).unwrap_or_default().to_owned();
    for piece in text.get(offset..).unwrap_or_default().split_inclusive("[[") {
        let rest = piece.trim_start_matches([' ', '\t']);
        if marked.ends_with("[[") && (rest.starts_with('|') || rest.starts_with("]]")) {
            marked.push_str(NONE);
        }
        marked.push_str(piece);
    }
    let document = Document::markdown(marked);
    let mut links = document.links().filter(|link| {
        link.form == LinkForm::Wiki && link.place == Place::Body && !link.tentative && link.span.end > offset
    });
    let is_unfit = |c: char| is_typographic(c) || r#"\:*?"<>^"#.contains(c);
    let cause = links.find_map(|link| match link.path.trim() {
        NONE => Some("a wikilink has an empty target".to_owned()),
        target => Some(format!(
            "the wikilink to `{target}` has `{}` in its target",
            target.chars().find(|c| is_unfit(*c))?
        )),
    });
    cause.map_or(Ok(()), |cause| {
        Err(ErrorKind::Refused.because(format!("{cause}; `format_wikilink` writes a sound one")))
    })
}
