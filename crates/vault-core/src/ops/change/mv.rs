//! The `move` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::destination::{check_name, inside, with_namespaces};
use crate::base::text::path;
use crate::edit::Draft;
use crate::edit::SkippedNote;
use crate::edit::replay::is_respelling;
use crate::note::Place;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Endings that ask for another kind of file. Any other dot, as in `Node.js`, is part of a note's name.
const TEXT_EXTENSIONS: [&str; 6] = ["md", "markdown", "mdx", "txt", "bak", "canvas"];

/// Move or rename a note, attachment or folder, and keep every link working.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Move {
    /// A path, or the name of a note or attachment.
    pub from: String,
    /// The new path, whose extension may be left out; or a folder to move into. If `from` is just a name, a
    /// new name stays in the same folder.
    pub to: String,
}

/// What a move did.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MoveDetails {
    /// The old path.
    pub from: String,
    /// The new path.
    pub to: String,
    /// How many links were rewritten.
    pub links: usize,
    /// Files that could not be read, or that name the old path in something that is not quite a link.
    pub skipped: Vec<SkippedNote>,
}

impl Change for Move {
    const NAME: &'static str = "move";
    type Details = MoveDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<MoveDetails>> {
        let given = inside(&self.from)?;
        if given.is_empty() {
            return Err(ErrorKind::InvalidArgument.because("the vault's root cannot be moved"));
        }
        let from =
            if vault.exists(&given) { given.clone() } else { vault.find_file(&self.from)?.path().to_owned() };
        let is_by_name = from != given && !with_namespaces(vault, &given).contains('/');
        let typed = if is_by_name { with_namespaces(vault, &self.to) } else { (&self.to).into() };
        let to = Self { to: typed.into(), ..self.clone() }.destination(vault, &from, is_by_name)?;
        let mut draft = Draft::new(vault);
        let mut links = 0;
        if to != from {
            check_name(vault, &to, Some(&from))?;
            links = draft.relocate(&[(from.clone(), to.clone())])?;
        }
        for SkippedNote { path, reason } in stranded(vault, draft.vault()) {
            draft.skip(&path, reason);
        }
        let plan = draft.finish(format!("move `{from}` to `{to}`"))?;
        let skipped = plan.skipped.clone();
        Ok(Planned::new(plan, MoveDetails { from, to, links, skipped }))
    }
}

impl Move {
    fn destination(&self, vault: &Vault, from: &str, is_by_name: bool) -> Result<String> {
        let typed = inside(&self.to)?;
        let folder = vault.existing_spelling(&typed);
        let is_twin =
            folder != from && !vault.is_file(&typed) && (self.to.ends_with('/') || !vault.is_file(from));
        let to = if is_twin { folder } else { vault.in_existing_folders(&typed) };
        let is_folder = to.is_empty() || self.to.ends_with('/') || (vault.exists(&to) && !vault.is_file(&to));
        // Where letter case is ignored, a folder's new spelling seems to exist already.
        let is_itself = to == from || (is_respelling(from, &to) && !vault.is_known(&to));
        if is_folder && !is_itself {
            return Ok(path::join(&to, path::file_name(from)));
        }
        let to = if is_by_name && !self.to.contains('/') { path::join(path::parent(from), &to) } else { to };
        let (old, new) = (path::extension(from), path::extension(&to).to_ascii_lowercase());
        let has_extension = match path::is_markdown(from) {
            true => TEXT_EXTENSIONS.contains(&new.as_str()),
            false => {
                new.eq_ignore_ascii_case(old) || (new.contains(char::is_alphabetic) && !new.contains(' '))
            }
        };
        let is_dot_file = path::file_name(from).starts_with('.');
        Ok(if has_extension || old.is_empty() || is_dot_file || !vault.is_file(from) {
            to
        } else {
            format!("{to}.{old}")
        })
    }
}

/// What is written like a link in a property but does not count as one, and has lost its file.
fn stranded(before: &Vault, after: &Vault) -> Vec<SkippedNote> {
    let sources = before.link_sources().into_iter().filter(|_| !before.config().links.in_property_text);
    let lost = sources.filter_map(|source| {
        let path = source.path();
        let link = source.document().frontmatter().links.iter().find(|link| {
            matches!(link.place, Place::Unquoted | Place::PropertyText(_))
                && !link.path.is_empty()
                && before.resolve(path, link).id().is_some()
                && after.resolve(path, link).id().is_none()
        })?;
        let cause = "a link in a property counts only as a whole value in quotes";
        Some(SkippedNote::new(path, format!("`{path}` still says `[[{}]]`: {cause}", link.path)))
    });
    lost.collect()
}
