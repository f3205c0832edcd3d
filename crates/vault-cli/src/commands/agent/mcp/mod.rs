//! `vaultmd mcp`: `protocol` reads the messages, `tools` chooses what to offer, and `server` answers the calls.

mod cap;
mod protocol;
mod schema;
mod server;
mod tools;

use std::path::PathBuf;

use vault_core::{ErrorKind, Result, Vault};

use self::server::Server;
use self::tools::Offer;
use crate::model::NamedModel;
use crate::session::Session;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Offer no tool that writes
    #[arg(long)]
    read_only: bool,
    /// Also offer these operations, such as graph_hubs or rename_tag
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    tools: Vec<String>,
}

pub(super) fn run(session: &Session, args: Args) -> Result<()> {
    let offer = Offer::new(args.read_only, &args.tools)?;
    // Whoever sets up a server sees why it does not start, and not why a later call fails.
    let model = session.model().cloned().map(NamedModel::in_background);
    model.iter().try_for_each(NamedModel::check)?;
    let server = Server::new(session.open_with(&root(session)?, model.clone())?, offer, model);
    protocol::serve(server).map_err(|cause| ErrorKind::Io.because(format!("the MCP server stopped: {cause}")))
}

/// As for any command; but where there is no vault, a TARS set-up may name one in the environment.
fn root(session: &Session) -> Result<PathBuf> {
    let named = std::env::var_os("TARS_VAULT_PATH").filter(|path| !path.is_empty()).map(PathBuf::from);
    match named.filter(|_| session.vault.is_none() && Vault::find_root(".").is_none()) {
        Some(root) if root.join("_system").is_dir() => Ok(root),
        Some(root) => Err(ErrorKind::VaultNotFound.because(format!(
            "TARS_VAULT_PATH is `{}`, which has no `_system/`; see --vault",
            root.display()
        ))),
        None => Ok(session.root(&[])),
    }
}
