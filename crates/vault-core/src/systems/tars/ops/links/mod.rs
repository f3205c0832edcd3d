//! From a name as people say it to a link that works. These suit every layout, and live here because a TARS
//! workspace answers from its alias registry.

mod format;
mod register;
mod resolve;

pub use format::{FormatWikilink, FormattedWikilink, WikilinkCandidate};
pub(super) use register::register;
pub use resolve::{AliasResolution, AliasTarget, ResolveAlias};
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::v3::aliases::{Alias, registry};
use super::v3::tools::TarsTools;
use super::workspace::plain_notes_in;
use crate::base::text::fold::fold;
use crate::base::text::{collapse_whitespace, path, phrase};
use crate::config::NameKind;
use crate::edit::retarget::{PathStyle, path_to};
use crate::note::{LinkForm, wikilink};
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

/// The folders of `memory/`, and what each holds.
const ENTITIES: [(&str, &str); 7] = [
    ("memory/people", "person"),
    ("memory/initiatives", "initiative"),
    ("memory/decisions", "decision"),
    ("memory/products", "product"),
    ("memory/vendors", "vendor"),
    ("memory/competitors", "competitor"),
    ("memory/org-context", "org-context"),
];

fn plain_form(c: char) -> Option<&'static str> {
    match c {
        '‘'..='‛' | '′' => Some("'"),
        '“'..='‟' | '″' => Some("\""),
        '–' | '—' | '―' => Some("-"),
        '…' => Some("..."),
        _ => None,
    }
}

pub(super) fn is_typographic(c: char) -> bool {
    plain_form(c).is_some()
}

/// Composed, with plain punctuation and single spaces.
fn normalised(text: &str) -> String {
    let plain: String = text.nfc().map(|c| plain_form(c).map_or_else(|| c.to_string(), Into::into)).collect();
    collapse_whitespace(&plain)
}

fn comparable(text: &str) -> String {
    fold(&normalised(text)).into_owned()
}

/// The same without what divides words, so that `SeedPortal` and `seed-portal` are one. `1-2` is not `12`.
fn squeezed(text: &str) -> String {
    let mut joined = String::new();
    for word in comparable(text).split([' ', '-', '_']) {
        let is_between_digits = joined.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        joined.extend([if is_between_digits { " " } else { "" }, word]);
    }
    joined
}

/// The note in `memory/` that a name stands for, by its own names or else by the registry.
pub(super) fn entity_named<'v>(vault: &'v Vault, name: &str) -> Result<Option<Note<'v>>> {
    let name = wikilink::target(name);
    let mut meant: Vec<_> = notes(vault, name, None).into_iter().map(|found| found.basename).collect();
    // A note's exact name is never overruled, and a guess never overrules another note's.
    let namesakes = vault.namesakes(name);
    let is_exact = |target: &String| comparable(path::stem(target)) == comparable(name);
    if !meant.iter().any(is_exact) {
        if !namesakes.is_empty() {
            return Ok(None);
        }
        for row in rows(vault, name, None) {
            meant.extend(row.overrides.into_iter().map(|(_, target)| target).chain([row.target]));
        }
    }
    let mut seen = FxHashSet::default();
    meant.retain(|target| seen.insert(vault.note(target).map_or(target.clone(), |note| note.path().into())));
    match meant.as_slice() {
        [] => Ok(None),
        [only] => vault.note(only).map(Some),
        _ => Err(ErrorKind::Ambiguous
            .because(format!("`{name}` could be {}; give its path", phrase::list(&meant, 5)))),
    }
}

/// The registry's rows for `name`. Its ambiguous names are those of people.
fn rows(vault: &Vault, name: &str, kind: Option<&str>) -> Vec<Alias> {
    let (name, kind) = (comparable(name), kind.map(str::to_lowercase));
    let is_of_kind = |row: &Alias| {
        kind.as_deref().is_none_or(|kind| kind == row.kind || (kind, row.kind) == ("person", "ambiguous"))
    };
    let rows = if vault.layout() == TarsTools::LAYOUT { registry(vault) } else { Vec::new() };
    rows.into_iter().filter(|row| comparable(&row.name) == name && is_of_kind(row)).collect()
}

fn registered(rows: &[Alias]) -> Vec<WikilinkCandidate> {
    let mut seen = FxHashSet::default();
    let distinct = rows.iter().filter(|row| !row.target.is_empty() && seen.insert(comparable(&row.target)));
    let candidate = |row: &Alias| WikilinkCandidate {
        basename: row.target.clone(),
        source: "alias-registry".into(),
        kind: Some(row.kind.into()),
    };
    distinct.map(candidate).collect()
}

/// The notes that have `name` as their own; failing that, as an alias; failing that, as a title; failing
/// that, with other spacing.
fn notes(vault: &Vault, name: &str, kind: Option<&str>) -> Vec<WikilinkCandidate> {
    let is_tars = vault.layout() == TarsTools::LAYOUT;
    let kind_of = |note: Note<'_>| match is_tars {
        true => kind_by_folder(note.path()).map(String::from),
        false => note.types().into_iter().next(),
    };
    let wanted = comparable(name);
    let mut pool = if is_tars {
        plain_notes_in(vault, &ENTITIES.map(|(folder, _)| folder))
    } else {
        vault.notes().collect()
    };
    pool.retain(|note| {
        kind.is_none_or(|kind| kind_of(*note).is_some_and(|own| own.eq_ignore_ascii_case(kind)))
    });
    let by_path = vault.namesakes(name).into_iter().map(Note::id).collect::<FxHashSet<_>>();
    let mut found: Vec<_> = pool
        .iter()
        .filter(|note| by_path.contains(&note.id()) || comparable(note.name()) == wanted)
        .collect();
    for own in [NameKind::Alias, NameKind::Title] {
        if found.is_empty() {
            let ids = vault.notes_calling_themselves(own, name);
            found.extend(pool.iter().filter(|note| ids.binary_search(&note.id()).is_ok()));
        }
    }
    if found.is_empty() && is_tars {
        let wanted = squeezed(name);
        found.extend(pool.iter().filter(|note| !wanted.is_empty() && squeezed(note.name()) == wanted));
    }
    let candidate = |note: &Note<'_>| {
        let basename = link_target(*note)?;
        Some(WikilinkCandidate { basename, source: "vault-file".into(), kind: kind_of(*note) })
    };
    found.into_iter().filter_map(candidate).collect()
}

fn kind_by_folder(file: &str) -> Option<&'static str> {
    ENTITIES.iter().find(|(folder, _)| path::is_within(file, folder)).map(|(_, kind)| *kind)
}

/// What a link to `note` says, wherever it stands.
fn link_target(note: Note<'_>) -> Option<String> {
    // A bare name that several notes have would mean another note in another folder.
    let style = if note.vault().namesakes(note.name()).len() > 1 { PathStyle::Full } else { PathStyle::Bare };
    path_to(note, "", LinkForm::Wiki, style, false).filter(|path| !path.contains(['#', '|', '[', ']']))
}
