//! Paths that a user gives for something new.

use std::borrow::Cow;

use serde_json::json;

use super::review::one_line;
use crate::base::text::{name, path, sha256};
use crate::edit::replay::is_respelling;
use crate::edit::{Draft, PropertyEdit, check_path};
use crate::note::{Dialect, Document};
use crate::{ErrorKind, Result, Vault};

/// `given` from the vault's root, which itself is empty.
pub(crate) fn inside(given: &str) -> Result<String> {
    let resolved = path::resolve("", one_line(given, "the path")?).filter(|_| !given.starts_with('/'));
    resolved.ok_or_else(|| {
        ErrorKind::UnsafePath.because(format!("`{given}` is outside the vault; give a path from its root"))
    })
}

/// The folder for a note that is given just a name, if the settings have one.
pub(crate) fn new_note_folder(vault: &Vault) -> Option<&str> {
    let only = match vault.config().folders.notes.as_slice() {
        [folder] if !folder.is_empty() => Some(folder.as_str()),
        _ => None,
    };
    let settings = &vault.config().new_notes;
    settings
        .folder
        .as_deref()
        .or(only)
        .or_else(|| settings.first_folder.as_deref().filter(|_| !vault.has_begun()))
}

/// In Logseq `a/b` is a page's name, unless `a` is a folder. Its file is `a___b.md`.
pub(crate) fn with_namespaces<'t>(vault: &Vault, typed: &'t str) -> Cow<'t, str> {
    let (links, first) = (&vault.config().links, typed.split('/').next().unwrap_or_default());
    let is_path =
        typed.ends_with('/') || path::is_markdown(typed) || first.starts_with('.') || vault.exists(first);
    if links.dialect != Dialect::Logseq || is_path {
        return typed.into();
    }
    typed.replace('/', if links.legacy_names { "%2F" } else { "___" }).into()
}

/// `text` with the id and title that Dendron needs in every note, if this is its vault.
fn with_identity(vault: &Vault, path: &str, mut text: String) -> Result<String> {
    if vault.config().links.dialect != Dialect::Dendron {
        return Ok(text);
    }
    let now = vault.now().timestamp().as_millisecond();
    let id = format!("n{}", &sha256(format!("{path} {now}").as_bytes())[..20]);
    let title = path::stem(path).rsplit('.').next().unwrap_or_default();
    for (key, value) in
        [("id", json!(id)), ("title", json!(title)), ("updated", json!(now)), ("created", json!(now))]
    {
        if !Document::markdown(&text).frontmatter().values.contains_key(key) {
            text = PropertyEdit::Set(value).made_in(path, text, key)?;
        }
    }
    Ok(text)
}

/// The path for a new note. Where the settings have no folder for a bare name, it goes `beside` that one.
pub(crate) fn new_note_path(vault: &Vault, typed: &str, beside: Option<&str>) -> Result<String> {
    let typed = &*with_namespaces(vault, typed);
    let given = inside(typed)?;
    if path::stem(&given).is_empty() || typed.ends_with('/') {
        return Err(ErrorKind::InvalidArgument.because(format!("`{typed}` has no name for the note")));
    }
    let path = match new_note_folder(vault).or(beside) {
        _ if path::is_markdown(&given) => given,
        Some(folder) if !typed.contains('/') => inside(&path::join(folder, &format!("{given}.md")))?,
        _ => format!("{given}.md"),
    };
    let path = vault.in_existing_folders(&path);
    check_name(vault, &path, None)?;
    Ok(path)
}

/// Refuses `path` if a wikilink cannot spell what is new in it, or if many disks, and every link, would take it for
/// a file other than `own`.
pub(crate) fn check_name(vault: &Vault, path: &str, own: Option<&str>) -> Result<()> {
    check_path(path)?;
    let new_folders = path::ancestors(path).take_while(|folder| !vault.is_known(folder)).map(path::file_name);
    let new_name = Some(path::stem(path)).filter(|name| own.is_none_or(|own| path::stem(own) != *name));
    if let Some(cause) = new_name.into_iter().chain(new_folders).find_map(name::unlinkable) {
        return Err(ErrorKind::Refused.because(format!("cannot use `{path}`: {cause}; choose another name")));
    }
    match vault
        .namesakes(path)
        .iter()
        .find(|other| Some(other.path()) != own && is_respelling(other.path(), path))
    {
        Some(other) => Err(ErrorKind::AlreadyExists.because(format!(
            "`{}` already exists, and links cannot tell `{path}` from it; choose another name",
            other.path()
        ))),
        None => Ok(()),
    }
}

impl Draft {
    /// Makes a file that must count as a note.
    pub(crate) fn create_note(&mut self, path: &str, text: String) -> Result<()> {
        self.create(path, with_identity(self.vault(), path, text)?)?;
        match self.vault().file_at(path) {
            Some(_) => Ok(()),
            None => Err(ErrorKind::UnsafePath
                .because(format!("`{path}` would be hidden, and so no note; choose another path"))),
        }
    }
}
