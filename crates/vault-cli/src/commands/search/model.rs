//! `vaultmd model`.

use vault_core::Result;

use crate::Exit;
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Download a model from Hugging Face into its cache. No other command uses the network
    Get {
        /// A sentence-embedding model in ONNX, or a model2vec model, as OWNER/NAME
        #[arg(default_value = crate::model::DEFAULT)]
        name: String,
    },
}

#[cfg(feature = "models")]
pub(super) fn run(session: &Session, Command::Get { name }: Command) -> Result<Exit> {
    use crate::output::{FAINT, STRONG};

    session.print_large(&crate::model::download::get(&name)?, |page, model| {
        let bytes: u64 = model.files.iter().filter(|file| file.downloaded).map(|file| file.bytes).sum();
        let what = match bytes {
            0 => format!("{} is here already", model.name),
            bytes => format!("Downloaded {} ({:.1} MB)", model.name, bytes as f64 / 1e6),
        };
        page.line(format!("{what}, and its checksums match"));
        page.styled(FAINT, model.folder.display().to_string()).end_line();
        page.styled(STRONG, "Next: ")
            .line(format!("add `--model {}` to a search, or set VAULTMD_MODEL to it", model.name));
    })
}

#[cfg(not(feature = "models"))]
pub(super) fn run(_: &Session, Command::Get { name }: Command) -> Result<Exit> {
    Err(vault_core::ErrorKind::Refused
        .because(format!("cannot get `{name}`: this vaultmd was built without the feature `models`")))
}
