//! The `rename_property` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::in_every_note;
use crate::base::text::fold::fold;
use crate::base::yaml;
use crate::bases::{Mention, Named};
use crate::config::import::obsidian::TYPES;
use crate::edit::queries::Verdict;
use crate::edit::yaml::{Editor, Key};
use crate::edit::{Draft, Meaning, PropertyEdit};
use crate::ops::change::review::{EditDetails, one_line};
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Rename a property in every note.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct RenameProperty {
    /// The key, in any letter case.
    pub from: String,
    /// The new key. A note that has both is skipped.
    pub to: String,
}

impl Change for RenameProperty {
    const NAME: &'static str = "rename_property";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let (from, to) = (one_line(&self.from, "the key")?, one_line(&self.to, "the new key")?);
        let edits_of = |note: Note<'_>| {
            let values = &note.document().frontmatter().values;
            let (key, _) = yaml::entry(values, from)?;
            let is_twin =
                |other: &&String| *other != key && [from, to].iter().any(|name| fold(name) == fold(other));
            Some(match values.keys().find(is_twin) {
                Some(twin) => Err(ErrorKind::InvalidNote.because(format!(
                    "cannot change `{key}` in `{}`: it already has `{twin}`; remove one of the two first",
                    note.path()
                ))),
                None => PropertyEdit::Rename(to.into()).replacements(note.path(), note.document(), key),
            })
        };
        let in_notes = in_every_note(vault, "properties", Meaning::Lines, &edits_of)?;
        let (is_in_notes, mut draft) = (in_notes.is_some(), in_notes.unwrap_or_else(|| Draft::new(vault)));
        let is_old = |name: &str| fold(name) == fold(from);
        let judge = |_: &str, mention: &Mention<'_>| match mention.named {
            Named::Property if is_old(&mention.name) => Verdict::Write(to.into()),
            Named::Literal
                if is_old(&mention.name) && (mention.holder.is_none() || mention.is_beside("keys")) =>
            {
                Verdict::Doubt(format!("`{}` may be the property", mention.name))
            }
            // Dataview also knows `Due date` as `due-date`.
            Named::Word | Named::Unread
                if is_old(&mention.name) || fold(&mention.name) == fold(from).replace(' ', "-") =>
            {
                Verdict::Doubt(format!("`{}` may be the property", mention.name))
            }
            _ => Verdict::Keep,
        };
        if draft.rewrite_queries(&judge)?.is_none() && !is_in_notes {
            return Err(ErrorKind::NotFound.because(format!("no note has the property `{from}`")));
        }
        if let Err(cause) = carry_type(&mut draft, from, to) {
            draft.skip(TYPES, format!("cannot change `{TYPES}`: {cause}"));
        }
        Ok(Planned::edit(draft.finish(format!("rename the property `{from}` to `{to}`"))?))
    }
}

/// Gives the new key the type that Obsidian has for the old one, unless it has its own.
fn carry_type(draft: &mut Draft, from: &str, to: &str) -> Result<(), String> {
    draft.notice(TYPES).map_err(|error| error.to_string())?;
    let vault = draft.vault().clone();
    let Some(document) = vault.document_at(TYPES) else { return Ok(()) };
    let text = &document.map_err(|cause| cause.to_string())?.text;
    if !fold(text).contains(&*fold(from)) {
        return Ok(());
    }
    let mut editor = Editor::file(text, yaml::Layout::DASHED, yaml::Budget::default())?;
    let types = editor.get(&[Key::Name("types")]).and_then(Value::as_object).cloned().unwrap_or_default();
    let Some((key, kind)) = yaml::entry(&types, from) else { return Ok(()) };
    let is_still_used = || vault.notes().any(|note| note.document().frontmatter().values.contains_key(key));
    match yaml::entry(&types, to).filter(|(other, _)| *other != key) {
        Some(_) => return Ok(()),
        // These two types belong to the properties of the same name.
        None if *kind == "tags" || *kind == "aliases" => {
            editor.set(&[Key::Name("types"), Key::Name(to)], "multitext".into())?
        }
        None if is_still_used() => editor.set(&[Key::Name("types"), Key::Name(to)], kind.clone())?,
        None => editor.rename(&[Key::Name("types"), Key::Name(key)], to)?,
    }
    draft
        .edit_meaning(Meaning::Bytes, TYPES, editor.finish()?.replacements)
        .map_err(|error| error.to_string())
}
