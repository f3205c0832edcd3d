//! The flags that the command line adds to a request.

use vault_core::{Change, Outcome, Result, Vault};

use crate::Exit;
use crate::output::Page;
use crate::session::Session;

/// How many entries of a list a person is shown, unless they ask.
const LISTED: usize = 10;

/// The flags of every command that writes.
#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct Writing {
    /// Print a diff, and write nothing
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Refuse a change that brings a warning or an error, such as a broken link, or that skips a file
    #[arg(long)]
    pub(crate) strict: bool,
}

/// A request as it is, and the flags of a change.
#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Writes<R: clap::Args> {
    #[command(flatten)]
    pub(crate) request: R,
    #[command(flatten)]
    pub(crate) writing: Writing,
}

/// The flag of every command whose answer has lists.
#[derive(Debug, Clone, Copy, clap::Args)]
struct Listing {
    /// List everything, instead of the first ten. With --json, that is the default
    #[arg(long, conflicts_with = "limit")]
    all: bool,
}

/// A request as it is, and `--all`.
#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Listed<R: clap::Args> {
    #[command(flatten)]
    pub(crate) request: R,
    #[command(flatten)]
    listing: Listing,
}

impl<C: clap::Args + Change + 'static> Writes<C> {
    pub(crate) fn run(
        &self,
        session: &Session,
        vault: &mut Vault,
        text: impl Fn(&mut Page, &Outcome<C::Details>),
    ) -> Result<Exit> {
        session.write(vault, &self.request, self.writing, text)
    }
}

impl<R: clap::Args> Listed<R> {
    /// The request, with the limit that a person gets by default.
    pub(crate) fn limited(mut self, session: &Session, limit: impl Fn(&mut R) -> &mut Option<usize>) -> R {
        if !self.listing.all && !session.json {
            limit(&mut self.request).get_or_insert(LISTED);
        }
        self.request
    }
}
