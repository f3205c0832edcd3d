//! `mv`, `merge`, `extract` and `rm`: the changes that links must follow.

use std::path::Path;

use vault_core::{Result, Vault, ops};

use crate::Exit;
use crate::flags::{Writes, Writing};
use crate::output::{FAINT, Page, count, outcome};
use crate::session::{Session, inside};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Arguments {
    /// A path, or the name of a note or attachment
    from: String,
    /// The new path, whose extension may be left out; or a folder to move into
    to: String,
    #[command(flatten)]
    writing: Writing,
}

impl Arguments {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let mut vault = session.open_outermost(&[&self.from, &self.to])?;
        let mut request = ops::Move::default();
        request.from = session.locate(&vault, &self.from)?;
        // Both paths are read from the same place, as `mv` reads them.
        request.to = locate_new(&vault, &self.to, request.from != self.from);
        session.write(&mut vault, &request, self.writing, |page, moved| {
            outcome::write(page, moved);
            write_links(page, moved.details.links, moved.dry_run);
        })
    }
}

fn write_links(page: &mut Page, links: usize, is_dry_run: bool) {
    if links > 0 {
        let verb = if is_dry_run { "to rewrite" } else { "rewritten" };
        page.styled(FAINT, format!("{} {verb}.", count(links, "link"))).end_line();
    }
}

pub(super) fn merge(session: &Session, mut merge: Writes<ops::Merge>) -> Result<Exit> {
    let request = &mut merge.request;
    let mut vault = session.open_outermost(&[&request.from, &request.into])?;
    (request.from, request.into) =
        (session.locate(&vault, &request.from)?, session.locate(&vault, &request.into)?);
    merge.run(session, &mut vault, |page, merged| {
        outcome::write(page, merged);
        write_links(page, merged.details.links, merged.dry_run);
        if !merged.details.conflicts.is_empty() {
            let keys = merged.details.conflicts.join(", ");
            page.notices(&[format!(
                "the notes differ in {keys}; the other values are in a callout, for you to settle"
            )]);
        }
    })
}

pub(super) fn extract(session: &Session, mut extract: Writes<ops::Extract>) -> Result<Exit> {
    let request = &mut extract.request;
    let mut vault = session.open_outermost(&[&request.note])?;
    (request.note, request.to) =
        (session.locate(&vault, &request.note)?, locate_new(&vault, &request.to, false));
    extract.run(session, &mut vault, |page, done| {
        outcome::write(page, done);
        write_links(page, done.details.links, done.dry_run);
    })
}

pub(super) fn remove(session: &Session, mut remove: Writes<ops::Remove>) -> Result<Exit> {
    let mut vault = session.open_outermost(&[&remove.request.note])?;
    remove.request.note = session.locate(&vault, &remove.request.note)?;
    remove.run(session, &mut vault, outcome::write)
}

/// A path that need not exist yet, from the vault's root. It is read from the current folder if it is
/// spelled that way or `is_from_here`. The core refuses what is left outside the vault.
pub(super) fn locate_new(vault: &Vault, given: &str, is_from_here: bool) -> String {
    let place = Path::new(given);
    let is_from_here =
        is_from_here || place.is_absolute() || place.starts_with(".") || place.starts_with("..");
    let found = vault.root().filter(|_| is_from_here).and_then(|root| inside(root, place));
    found.map_or_else(
        || given.into(),
        |path| format!("./{path}{}", if given.ends_with('/') { "/" } else { "" }),
    )
}
