//! Whether what a base names is anywhere in the vault.

use rustc_hash::FxHashMap;

use super::listed::Known;
use super::mention::{Mention, Named, TextTest};
use crate::Vault;
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::{fuzzy, path};
use crate::note::LinkForm;
use crate::vault::{Note, Target};

/// A spelling of each name, by its kind and its folded form.
pub(super) struct Vocabulary(FxHashMap<(u8, String), String>);

const PROPERTY: u8 = 0;
const TAG: u8 = 1;
const FOLDER: u8 = 2;
/// What a link names, though no file has that name.
const UNWRITTEN: u8 = 3;

impl Vocabulary {
    fn of(vault: &Vault) -> Self {
        let names = parallel::map(&vault.visible_files().collect::<Vec<_>>(), |file| {
            let mut names: Vec<_> =
                path::ancestors(file.path()).map(|folder| (FOLDER, folder.to_owned())).collect();
            if file.is_note() {
                names.extend(file.document().frontmatter().values.keys().map(|key| (PROPERTY, key.clone())));
                for tag in file.tags() {
                    names.extend(path::ancestors(&tag).chain([&*tag]).map(|tag| (TAG, tag.to_owned())));
                }
                let unwritten = file.resolved_links().filter(|found| *found.target == Target::Missing);
                names.extend(unwritten.map(|found| (UNWRITTEN, found.link.path.to_string())));
            }
            names
        });
        let mut spellings = FxHashMap::default();
        for (kind, name) in names.into_iter().flatten() {
            spellings.entry((kind, fold(&name).into_owned())).or_insert(name);
        }
        Self(spellings)
    }
}

impl Mention<'_> {
    /// `None` if it matches something. Else what it should be, and a name that is nearly the same, if there is one.
    pub(crate) fn unmatched(
        &self,
        holder: Note<'_>,
        wants_near: bool,
    ) -> Option<(&'static str, Option<String>)> {
        let (vault, name) = (holder.vault(), self.name.as_str());
        let (what, kind) = match self.named {
            Named::Property => ("property", PROPERTY),
            Named::Tag => ("tag", TAG),
            Named::Folder | Named::Text("folder", TextTest::Equals) if name != "/" && !vault.exists(name) => {
                ("folder", FOLDER)
            }
            Named::File if vault.resolve_path(holder.path(), name, LinkForm::Wiki) == Target::Missing => {
                ("file", UNWRITTEN)
            }
            _ => return None,
        };
        let known = vault.queries_memo().get_or_init(Known::default);
        let Vocabulary(spellings) = known.vocabulary.get_or_init(|| Vocabulary::of(vault));
        if let Some(spelled) = spellings.get(&(kind, fold(name).into_owned())) {
            // Only a folder's letter case counts.
            return (kind == FOLDER).then(|| (what, Some(spelled.clone())));
        }
        let near = match kind {
            _ if !wants_near => None,
            // One letter makes another word of a short one.
            PROPERTY | TAG if name.chars().count() < 5 => None,
            UNWRITTEN => vault.near_matches(name).first().map(|file| file.name()),
            _ => fuzzy::closest(
                name,
                spellings.iter().filter(|((own, _), _)| *own == kind).map(|(_, name)| name.as_str()),
            ),
        };
        Some((what, near.map(str::to_owned)))
    }
}
