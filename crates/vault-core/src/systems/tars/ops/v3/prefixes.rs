//! `health-check --fix-prefixes`: gives bare keys and tags the names that version 3 expects.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::Value;

use crate::base::{parallel, yaml};
use crate::edit::{Draft, PropertyEdit, Replacement, spliced};
use crate::note::Document;
use crate::systems::tars::ops::properties::{flaw, has_frontmatter};
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::v3::extensions::ownership::Owners;
use crate::systems::tars::ops::workspace::{edit_with_copy, notes_outside, timestamp};
use crate::vault::Note;
use crate::{Planned, Result, Vault};

const KINDS: [&str; 11] = [
    "initiative",
    "person",
    "decision",
    "meeting",
    "task",
    "wisdom",
    "vendor",
    "competitor",
    "product",
    "company",
    "journal",
];

#[derive(Debug, Serialize)]
pub(crate) struct Migration {
    timestamp: String,
    mode: &'static str,
    apply: bool,
    frontmatter_prefixes: Prefixes,
}

#[derive(Debug, Default, Serialize)]
struct Prefixes {
    scanned: usize,
    changed: usize,
    files: Vec<Changes>,
    unmapped_keys: BTreeSet<String>,
}

#[derive(Debug, Default, Serialize)]
struct Changes {
    path: String,
    renamed: Vec<Renaming>,
    dropped: Vec<String>,
    unmapped: Vec<String>,
    tags_namespaced: Vec<Renaming>,
}

#[derive(Debug, Serialize)]
struct Renaming {
    from: String,
    to: String,
}

/// The notes whose keys should be TARS's.
pub(super) fn user_notes(vault: &Vault) -> Vec<Note<'_>> {
    notes_outside(vault, &["_system", "_views", "archive"])
}

/// The keys that belong neither to TARS nor to Obsidian.
pub(super) fn foreign_keys(note: Note<'_>) -> impl Iterator<Item = &str> {
    let keys = note.properties().keys().map(String::as_str);
    keys.filter(|key| !key.starts_with("tars-") && !["tags", "aliases", "title", "cssclasses"].contains(key))
}

fn new_name(key: &str) -> Option<String> {
    let name = match key {
        "owner" | "status" | "due" | "priority" | "category" | "summary" | "created" | "modified"
        | "health" => key,
        "pm" => "owner",
        "state" => "status",
        "start" => "start-date",
        "end" | "target" => "target-date",
        "description" => "summary",
        "updated" => "modified",
        _ => return None,
    };
    Some(format!("tars-{name}"))
}

pub(crate) fn plan(vault: &Vault, apply: bool) -> Result<Planned<TarsOutput>> {
    let notes = user_notes(vault);
    let (mut draft, mut prefixes, mut warnings) = (Draft::new(vault), Prefixes::default(), Vec::new());
    let owners = Owners::of(vault);
    for (note, migrated) in notes.iter().zip(parallel::map(&notes, |note| migrate(*note))) {
        warnings.extend(flaw(*note).map(|flaw| format!("`{}` was passed over: {flaw}", note.path())));
        prefixes.scanned += usize::from(has_frontmatter(*note));
        let planned = migrated.and_then(|(changes, head)| {
            prefixes.unmapped_keys.extend(changes.unmapped.iter().cloned());
            if let Some(head) = head {
                owners.check_note(*note)?;
                let edit = Replacement::new(0..note.document().body_start(), head);
                edit_with_copy(&mut draft, *note, ".pre-migration", vec![edit])?;
                prefixes.files.push(changes);
            }
            Ok(())
        });
        warnings.extend(planned.err().map(|error| error.to_string()));
    }
    prefixes.changed = prefixes.files.len();
    let migration = Migration {
        timestamp: timestamp(vault),
        mode: "frontmatter_prefixes",
        apply,
        frontmatter_prefixes: prefixes,
    };
    let output = Report::Prefixes(migration).output().warning_of(warnings);
    Ok(Planned::new(draft.finish("Prefix keys and tags")?, output))
}

/// A note's frontmatter, as it is changed a step at a time.
struct Head<'v> {
    path: &'v str,
    document: Document,
}

impl Head<'_> {
    fn splice(&mut self, edits: &[Replacement]) {
        if let Some(text) = spliced(&self.document.text, edits) {
            self.document = Document::markdown(text);
        }
    }

    fn edit(&mut self, key: &str, edit: PropertyEdit) -> Result<()> {
        let edits = edit.replacements(self.path, &self.document, key)?;
        self.splice(&edits);
        Ok(())
    }

    fn get(&self, key: &str) -> Option<&Value> {
        self.document.frontmatter().values.get(key)
    }

    /// Prefixes the tags where they stand, so that quotes and comments stay.
    fn prefix_tags(&mut self) -> Result<Vec<Renaming>> {
        let prefixed =
            |tag: &Value| tag.as_str().filter(|tag| KINDS.contains(tag)).map(|tag| format!("tars/{tag}"));
        let tags: Vec<_> = self.get("tags").into_iter().flat_map(yaml::items).cloned().collect();
        let renaming = |tag: &Value| Some(Renaming { to: prefixed(tag)?, from: tag.as_str()?.to_owned() });
        let renamings: Vec<_> = tags.iter().filter_map(renaming).collect();
        if renamings.is_empty() {
            return Ok(renamings);
        }
        let (mut wanted, mut kept, mut repeats) = (Vec::new(), Vec::new(), Vec::new());
        for tag in tags {
            let new = prefixed(&tag).map_or_else(|| tag.clone(), Value::from);
            if !wanted.contains(&new) {
                wanted.push(new);
                kept.push(tag);
            } else if !kept.contains(&tag) {
                repeats.push(tag);
            }
        }
        if !repeats.is_empty() {
            self.edit("tags", PropertyEdit::RemoveItems(repeats))?;
        }
        let text = &self.document.text;
        let scalars =
            self.document.frontmatter().entry(text, "tags").map(|entry| entry.scalars).unwrap_or_default();
        let bare =
            scalars.iter().filter(|scalar| !scalar.is_key && KINDS.contains(&scalar.text(text).as_str()));
        self.splice(
            &bare.map(|scalar| Replacement::insert(scalar.inner().start, "tars/")).collect::<Vec<_>>(),
        );
        // A tag that was written twice is still there twice.
        if !self.get("tags").into_iter().flat_map(yaml::items).eq(&wanted) {
            self.edit("tags", PropertyEdit::Set(wanted.into()))?;
        }
        Ok(renamings)
    }
}

/// What there is to change in a note and, if anything, its new frontmatter.
fn migrate(note: Note<'_>) -> Result<(Changes, Option<String>)> {
    let mut changes = Changes { path: note.path().to_owned(), ..Changes::default() };
    if !has_frontmatter(note) {
        return Ok((changes, None));
    }
    let before = note.document().slice(&(0..note.document().body_start()));
    let mut head = Head { path: note.path(), document: Document::markdown(before) };
    for key in foreign_keys(note) {
        match new_name(key) {
            Some(new) if head.get(&new).is_none() => {
                head.edit(key, PropertyEdit::Rename(new.clone()))?;
                changes.renamed.push(Renaming { from: key.to_owned(), to: new });
            }
            Some(new) if head.get(&new) == head.get(key) => {
                head.edit(key, PropertyEdit::Remove)?;
                changes.dropped.push(format!("{key} (it repeats {new})"));
            }
            _ => changes.unmapped.push(key.to_owned()),
        }
    }
    changes.tags_namespaced = head.prefix_tags()?;
    Ok((changes, Some(head.document.text).filter(|after| after != before)))
}
