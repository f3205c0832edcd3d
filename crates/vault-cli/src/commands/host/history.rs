//! `undo` and `history`.

use vault_core::{Result, Vault, ops};

use crate::Exit;
use crate::output::{FAINT, PLAIN, STRONG, WARNING, count, outcome};
use crate::session::Session;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Arguments {
    /// The vault's folder
    #[arg(value_name = "DIR")]
    folder: Option<String>,
    #[command(flatten)]
    request: ops::History,
}

pub(super) fn undo(session: &Session, folder: Option<&str>, request: &ops::Undo) -> Result<Exit> {
    let root = root(session, folder);
    // Only an open vault knows its own secrets, which a diff must hide; but undo must work without one.
    let undone = match request.dry_run.then(|| session.open_at(&root).ok()).flatten() {
        Some(mut vault) => vault.undo(request),
        None => Vault::undo_in(root, request),
    };
    session.print_outcome(&undone?, outcome::write)
}

/// A folder that does not exist is passed on to be refused, never replaced by the current one.
fn root(session: &Session, folder: Option<&str>) -> std::path::PathBuf {
    let missing = folder.filter(|folder| !std::path::Path::new(folder).exists());
    missing.map_or_else(|| session.root(folder.as_slice()), Into::into)
}

impl Arguments {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let vault = session.open_at(&root(session, self.folder.as_deref()))?;
        session.read(&vault, &self.request, |page, history| {
            let row = |change: &ops::HistoryEntry| {
                vec![
                    (STRONG, change.id.to_string()),
                    (FAINT, change.time.clone()),
                    (FAINT, count(change.changed.len(), "path")),
                    (PLAIN, change.title.clone()),
                    (WARNING, if change.interrupted { "interrupted" } else { "" }.into()),
                ]
            };
            page.table("", &history.changes.iter().map(row).collect::<Vec<_>>());
            if history.changes.is_empty() {
                page.line("No changes to undo.");
            }
        })
    }
}
