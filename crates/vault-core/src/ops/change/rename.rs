//! Renames a heading, a tag or a property across the vault.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::review::{EditDetails, one_line};
use crate::base::text::fold::fold;
use crate::base::text::{path, slice};
use crate::base::yaml::outline::Style;
use crate::base::{parallel, yaml};
use crate::bases::{Excerpt, Mention, Named};
use crate::config::import::obsidian::TYPES;
use crate::edit::queries::Verdict;
use crate::edit::yaml::{Editor, Key};
use crate::edit::{Draft, Meaning, PropertyEdit, Replacement, Strays};
use crate::note::{Dialect, Document, Format, LinkForm, tag};
use crate::rules::{Category, Rule};
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Reword a heading, and every link to it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct RenameHeading {
    /// The note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The heading's text. `Outer#Inner` picks one of several.
    pub from: String,
    /// Its new text.
    pub to: String,
}

/// Rename a tag, and the tags nested under it, in every note.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct RenameTag {
    /// The tag, in any letter case.
    pub from: String,
    /// Its new name. If that tag exists, the two are merged.
    pub to: String,
}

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

/// Makes the edits that `edits_of` gives for each note that it concerns, and skips those that cannot be made.
/// `None` if it concerns none. `what` is renamed, such as "tags".
fn in_every_note(
    vault: &Vault,
    what: &str,
    meaning: Meaning,
    edits_of: &(dyn Fn(Note<'_>) -> Option<Result<Vec<Replacement>>> + Sync),
) -> Result<Option<Draft>> {
    let notes: Vec<_> = vault.notes().collect();
    let prepared = parallel::map(&notes, |note| {
        Some(edits_of(*note)?.and_then(|edits| vault.prepare(note.path(), edits, meaning)))
    });
    if prepared.iter().all(Option::is_none) {
        return Ok(None);
    }
    let (mut draft, mut paths) = (Draft::new(vault), Vec::new());
    draft.skip_unread(what);
    for (note, prepared) in notes.iter().zip(prepared) {
        match prepared {
            Some(Ok(prepared)) => {
                draft.accept(prepared)?;
                paths.push(note.path().to_owned());
            }
            Some(Err(error)) => draft.skip(note.path(), error),
            None => {}
        }
    }
    // The guard has seen to the links, and those rules would parse each body again.
    draft.review_by(vault, &paths, |rule: &Rule| !rule.is_in(Category::Links))?;
    Ok(Some(draft))
}

impl Change for RenameHeading {
    const NAME: &'static str = "rename_heading";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let note = vault.note(&self.note)?;
        let (path, document) = (note.path(), vault.editable(note.path())?);
        let (from, to) = (one_line(&self.from, "the heading")?, one_line(&self.to, "the new heading")?);
        let marks = to.trim_start_matches('#');
        let to = if marks.starts_with(' ') { marks.trim_start() } else { to };
        let number = note.heading_number(from)?;
        let mut draft = Draft::new(vault);
        let heading = document.body().headings.get(number);
        draft.edit(
            path,
            heading.map(|heading| Replacement::new(heading.span.clone(), to)).into_iter().collect(),
        )?;
        let wanted =
            document.heading_texts().enumerate().map(|(other, text)| if other == number { to } else { text });
        if !draft.vault().editable(path)?.heading_texts().eq(wanted) {
            return Err(ErrorKind::InvalidArgument
                .because(format!("`{to}` would not be read as that heading's text")));
        }
        draft.keep_links(Strays::RepairOrRefuse)?;
        draft.review(vault, &[path.to_owned()])?;
        let title = format!("rename the heading `{from}` of `{path}` to `{to}`");
        Ok(Planned::edit(draft.finish(title)?))
    }
}

impl Change for RenameTag {
    const NAME: &'static str = "rename_tag";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let valid = |given: &str| {
            tag::from_property(given.trim().trim_end_matches('/')).map(str::to_owned).ok_or_else(|| {
                let rule = "letters, digits, `_`, `-` and `/`, and not only digits";
                ErrorKind::InvalidArgument.because(format!("`{given}` is not a tag, which is {rule}"))
            })
        };
        let rename = Self { from: valid(&self.from)?, to: valid(&self.to)? };
        let is_page = match vault.config().links.dialect {
            Dialect::Dendron => {
                vault.resolve_path("", &format!("tags.{}", rename.from), LinkForm::Name).id().is_some()
            }
            dialect => dialect == Dialect::Logseq,
        };
        if is_page {
            return Err(ErrorKind::Refused.because(format!(
                "here the tag `{}` is a page; rename that with `vaultmd mv`",
                rename.from
            )));
        }
        let edits_of = |note: Note<'_>| rename.concerns(note).then(|| rename.edits(note));
        let in_notes = in_every_note(vault, "tags", Meaning::Words, &edits_of)?;
        let (is_in_notes, mut draft) = (in_notes.is_some(), in_notes.unwrap_or_else(|| Draft::new(vault)));
        let is_in_canvases = rename.in_canvases(&mut draft)?;
        if draft.rewrite_queries(&|_, mention| rename.judge(mention))?.is_none()
            && !is_in_notes
            && !is_in_canvases
        {
            return Err(ErrorKind::NotFound.because(format!("no note has the tag `{}`", rename.from)));
        }
        Ok(Planned::edit(draft.finish(format!("rename the tag `{}` to `{}`", rename.from, rename.to))?))
    }
}

impl RenameTag {
    /// What a tag, with or without its `#`, becomes.
    fn renamed(&self, written: &str) -> Option<String> {
        let name = tag::from_property(written.trim())?;
        let end =
            name.match_indices('/').nth(self.from.matches('/').count()).map_or(name.len(), |(at, _)| at);
        let (head, nested) = name.split_at_checked(end)?;
        let hash = if written.starts_with('#') { "#" } else { "" };
        (fold(head) == fold(&self.from)).then(|| format!("{hash}{}{nested}", self.to))
    }

    fn judge(&self, mention: &Mention<'_>) -> Verdict {
        let (name, to) = (fold(&mention.name), fold(&self.to));
        match (mention.named, self.renamed(&mention.name)) {
            (Named::Tag, Some(new)) => Verdict::Write(new),
            (Named::Tag, None)
                if path::is_within(&fold(&self.from), &name) && !path::is_within(&to, &name) =>
            {
                Verdict::Doubt(format!(
                    "the tag `{}` no longer covers what was `{}`",
                    mention.name, self.from
                ))
            }
            (Named::Literal, _)
                if mention.is_beside("tags")
                    && self.renamed(mention.name.trim_end_matches('/')).is_some() =>
            {
                Verdict::Doubt(format!("`{}` may be the tag", mention.name))
            }
            (Named::Unread | Named::Hashed, Some(_)) => {
                Verdict::Doubt(format!("`{}` may be the tag", mention.name))
            }
            _ => Verdict::Keep,
        }
    }

    /// Renames the tags in text cards, and says whether there were any.
    fn in_canvases(&self, draft: &mut Draft) -> Result<bool> {
        let (vault, mut is_found) = (draft.vault().clone(), false);
        for canvas in
            vault.visible_files().filter(|file| file.format() == Format::Canvas && !file.is_ignored())
        {
            let mut edits = Vec::new();
            for (text, span) in canvas.document().text_cards() {
                let card = Excerpt::scalar(&text, canvas.text(), span, Style::DoubleQuoted);
                let renamed =
                    |tag: &_| Some(Replacement::new(card.outer(tag), self.renamed(slice(&card.text, tag))?));
                edits.extend(Document::markdown(text).body().tags.iter().filter_map(renamed));
            }
            is_found |= !edits.is_empty();
            match vault.prepare(canvas.path(), edits, Meaning::Words) {
                Ok(prepared) => draft.accept(prepared)?,
                Err(error) => draft.skip(canvas.path(), error),
            }
        }
        Ok(is_found)
    }

    fn concerns(&self, note: Note<'_>) -> bool {
        // Even if the frontmatter is invalid, so that the note is not passed over in silence.
        let (document, listed) =
            (note.document(), yaml::entry(&note.document().frontmatter().values, "tags"));
        let listed = listed.into_iter().flat_map(|(_, value)| yaml::items(value)).filter_map(Value::as_str);
        listed
            .chain(document.body().tags.iter().map(|span| document.slice(span)))
            .any(|name| self.renamed(name).is_some())
    }

    fn edits(&self, note: Note<'_>) -> Result<Vec<Replacement>> {
        let document = note.document();
        let mut edits = self.in_property(document).map_err(|cause| {
            ErrorKind::InvalidNote.because(format!("cannot change `tags` in `{}`: {cause}", note.path()))
        })?;
        edits.reserve_exact(document.body().tags.len());
        let inline =
            |span: &_| Some(Replacement::new(Clone::clone(span), self.renamed(slice(&document.text, span))?));
        edits.extend(document.body().tags.iter().filter_map(inline));
        Ok(edits)
    }

    fn in_property(&self, document: &Document) -> Result<Vec<Replacement>, String> {
        let Some((key, value)) = yaml::entry(&document.frontmatter().values, "tags") else {
            return Ok(Vec::new());
        };
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        let renamed: Vec<_> = items.iter().map(|item| self.renamed(item.as_str()?)).collect();
        if renamed.iter().all(Option::is_none) {
            return Ok(Vec::new());
        }
        let name_of = |text: &str| fold(text.trim_start_matches('#')).into_owned();
        let kept = items.iter().zip(&renamed).filter(|(_, new)| new.is_none());
        let kept: Vec<_> = kept.filter_map(|(item, _)| item.as_str()).map(name_of).collect();
        let mut editor = Editor::frontmatter(document)?;
        for (index, new) in renamed.into_iter().enumerate().rev() {
            let at = [Key::Name(key), Key::Index(index)];
            match (new, &at[..if value.is_array() { 2 } else { 1 }]) {
                (Some(new), at) if kept.contains(&name_of(&new)) => editor.remove(at)?,
                (Some(new), at) => editor.set(at, new.into())?,
                (None, _) => {}
            }
        }
        Ok(editor.finish()?.replacements)
    }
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
