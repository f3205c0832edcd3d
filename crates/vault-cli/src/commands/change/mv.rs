//! `mv`.

use std::path::Path;

use vault_core::{Result, Vault, ops};

use crate::Exit;
use crate::flags::Writing;
use crate::output::{FAINT, count, outcome};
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
        let mut vault = session.open_at(&session.root(&[&self.from, &self.to]))?;
        let mut request = ops::Move::default();
        request.from = session.locate(&vault, &self.from)?;
        // Both paths are read from the same place, as `mv` reads them.
        request.to = locate_new(&vault, &self.to, request.from != self.from);
        session.write(&mut vault, &request, self.writing, |page, moved| {
            outcome::write(page, moved);
            if moved.details.links > 0 {
                let verb = if moved.dry_run { "to rewrite" } else { "rewritten" };
                page.styled(FAINT, format!("{} {verb}.", count(moved.details.links, "link"))).end_line();
            }
            outcome::write_skipped(page, &moved.details.skipped);
        })
    }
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
