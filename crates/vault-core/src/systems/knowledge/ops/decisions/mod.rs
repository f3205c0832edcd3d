//! The commands that apply what an agent has decided. Each leaves the manifest, the scope rules and the table of
//! `AGENTS.md` up to date.

mod absorb;
mod add;
mod conflict;
mod promote;
mod retire;
mod verify;

use crate::base::text::fold::loose_key;
use crate::base::text::{fuzzy, path, phrase};
use crate::note::wikilink;
use crate::systems::knowledge::format::{FOLDER, Page, pages};
use crate::{ErrorKind, Result, Vault};

pub(crate) mod api {
    pub use super::absorb::KnowledgeAbsorb;
    pub use super::add::KnowledgeAdd;
    pub use super::conflict::KnowledgeConflict;
    pub use super::promote::{KnowledgePromote, KnowledgePromotion};
    pub use super::retire::KnowledgeRetire;
    pub use super::verify::{KnowledgeUse, KnowledgeVerify};
}

/// The page with this name, or this path from the project or the knowledge folder.
fn page<'v>(vault: &'v Vault, given: &str) -> Result<Page<'v>> {
    let name = wikilink::target(given);
    let name = path::without_md(path::below(name, FOLDER).unwrap_or(name));
    let pages = pages(vault);
    let fits = |page: &&Page<'_>| match name.contains('/') {
        true => path::without_md(page.inner_path()) == name,
        false => loose_key(page.note.name()) == loose_key(name),
    };
    match pages.iter().filter(fits).collect::<Vec<_>>().as_slice() {
        [page] => Ok(**page),
        [] => {
            let near = fuzzy::closest(path::file_name(name), pages.iter().map(|page| page.note.name()));
            let hint = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            Err(ErrorKind::NotFound.because(format!("no knowledge file is named `{given}`{hint}")))
        }
        several => {
            let paths = phrase::list(several.iter().map(|page| page.inner_path()), 5);
            Err(ErrorKind::Ambiguous.because(format!("`{given}` could be {paths}; give its path")))
        }
    }
}
