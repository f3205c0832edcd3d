//! Renames a heading, a tag or a property across the vault.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::guard::{EditDetails, SkippedNote, new_problems, one_line};
use crate::base::text::fold::fold;
use crate::base::text::{fuzzy, slice};
use crate::base::yaml::restyled;
use crate::base::{parallel, yaml};
use crate::edit::{Draft, PropertyEdit, Replacement};
use crate::note::{Document, tag};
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

/// Closes a rename that has edited the notes at `paths`.
fn finished(
    vault: &Vault,
    draft: Draft,
    title: String,
    paths: &[String],
    skipped: Vec<SkippedNote>,
) -> Result<Planned<EditDetails>> {
    let problems = new_problems(vault, draft.vault(), paths, false)?;
    Ok(Planned::new(draft.finish(title), EditDetails { problems, skipped }))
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
        let number = heading_number(path, document, from)?;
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
        draft.follow_headings(&[(note, path.to_owned())])?;
        let title = format!("rename the heading `{from}` of `{path}` to `{to}`");
        finished(vault, draft, title, &[path.to_owned()], super::mv::unread(vault))
    }
}

pub(super) fn heading_number(path: &str, document: &Document, name: &str) -> Result<usize> {
    let named = document.headings_named(name, false).unwrap_or_default();
    let Some(&number) = named.last() else {
        let hint = fuzzy::hint(name, document.heading_texts());
        let hint = if hint.is_empty() { "; `vaultmd show` lists them".into() } else { hint };
        return Err(ErrorKind::NotFound.because(format!("`{path}` has no heading `{name}`{hint}")));
    };
    let mut exact =
        document.heading_texts().enumerate().filter(|(_, text)| *text == name.trim_start_matches(['#', ' ']));
    match (exact.next(), exact.next()) {
        (Some(_), Some(_)) => Err(ErrorKind::Ambiguous.because(format!(
            "`{path}` has several headings `{name}`; name the one above it too, as in `Outer#{name}`"
        ))),
        (exact, _) => Ok(exact.map_or(number, |(number, _)| number)),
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
        let notes: Vec<_> = vault.notes().collect();
        let tagged = parallel::map(&notes, |note| rename.concerns(*note).then_some(*note));
        let (mut draft, mut skipped, mut edited) = (Draft::new(vault), Vec::new(), Vec::new());
        for note in tagged.into_iter().flatten() {
            if let Err(error) = rename.apply(&mut draft, note) {
                skipped.push(SkippedNote::new(note.path(), error));
            }
            edited.push((note, note.path().to_owned()));
        }
        if edited.is_empty() {
            return Err(ErrorKind::NotFound.because(format!("no note has the tag `{}`", rename.from)));
        }
        draft.follow_headings(&edited)?;
        let paths: Vec<_> = edited.into_iter().map(|(_, path)| path).collect();
        finished(
            vault,
            draft,
            format!("rename the tag `{}` to `{}`", rename.from, rename.to),
            &paths,
            skipped,
        )
    }
}

/// The key and the items of the `tags` property, even if the frontmatter is invalid.
fn listed_tags(document: &Document) -> (&str, Vec<&Value>) {
    let entry = yaml::entry(&document.frontmatter().values, "tags");
    entry.map(|(key, value)| (key, yaml::items(value).collect())).unwrap_or_default()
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

    fn concerns(&self, note: Note<'_>) -> bool {
        let listed =
            listed_tags(note.document()).1.into_iter().filter_map(|item| Some(item.as_str()?.to_owned()));
        listed.chain(note.tags()).any(|name| self.renamed(&name).is_some())
    }

    fn apply(&self, draft: &mut Draft, note: Note<'_>) -> Result<()> {
        let (path, (key, items)) = (note.path(), listed_tags(note.document()));
        let name_of = |text: &str| fold(text.trim_start_matches('#')).into_owned();
        let kept = items.iter().filter_map(|item| item.as_str()).filter(|text| self.renamed(text).is_none());
        let kept: Vec<_> = kept.map(name_of).collect();
        let renamed: Vec<_> =
            items.iter().filter_map(|item| Some((*item, self.renamed(item.as_str()?)?))).collect();
        if !renamed.is_empty() {
            // With nothing to merge, this still refuses invalid frontmatter.
            let merged =
                renamed.iter().filter(|(_, new)| kept.contains(&name_of(new))).map(|(old, _)| (*old).clone());
            draft.edit_property(path, key, &PropertyEdit::RemoveItems(merged.collect()))?;
        }
        let document = draft.vault().editable(path)?;
        let text = &document.text;
        let entry = document.frontmatter().entry(text, key);
        let listed = entry.iter().flat_map(|entry| entry.values()).filter_map(|scalar| {
            let new = restyled(&self.renamed(&scalar.text(text))?, scalar.style, scalar.brackets > 0);
            Some(Replacement::new(scalar.span.clone(), new))
        });
        let inline = document.body().tags.iter();
        let inline =
            inline.filter_map(|span| Some(Replacement::new(span.clone(), self.renamed(slice(text, span))?)));
        let replacements = listed.chain(inline).collect();
        draft.edit(path, replacements)
    }
}

impl Change for RenameProperty {
    const NAME: &'static str = "rename_property";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let (from, to) = (one_line(&self.from, "the key")?, one_line(&self.to, "the new key")?);
        let notes: Vec<_> = vault.notes().collect();
        let keys = parallel::map(&notes, |note| yaml::entry(&note.document().frontmatter().values, from));
        let (mut draft, mut skipped, mut paths) = (Draft::new(vault), Vec::new(), Vec::new());
        for (note, (key, _)) in notes.iter().zip(keys).filter_map(|(note, key)| Some((note, key?))) {
            match draft.edit_property(note.path(), key, &PropertyEdit::Rename(to.into())) {
                Ok(()) => paths.push(note.path().to_owned()),
                Err(error) => skipped.push(SkippedNote::new(note.path(), error)),
            }
        }
        if paths.is_empty() && skipped.is_empty() {
            return Err(ErrorKind::NotFound.because(format!("no note has the property `{from}`")));
        }
        finished(vault, draft, format!("rename the property `{from}` to `{to}`"), &paths, skipped)
    }
}
