//! The `rename_tag` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::in_every_note;
use crate::base::text::fold::fold;
use crate::base::text::{path, slice};
use crate::base::yaml;
use crate::base::yaml::outline::Style;
use crate::bases::{Excerpt, Mention, Named};
use crate::edit::queries::Verdict;
use crate::edit::yaml::{Editor, Key};
use crate::edit::{Draft, Meaning, Replacement};
use crate::note::{Dialect, Document, Format, LinkForm, tag};
use crate::ops::change::review::EditDetails;
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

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
