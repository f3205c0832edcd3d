//! The flags that the command line adds to a request.

use vault_core::{Change, Outcome, Result, Vault};

use crate::output::Page;
use crate::session::{Session, Writing};

/// How many entries of a list a person is shown, unless they ask.
const LISTED: usize = 10;

/// A request as it is, and `--dry-run`.
#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Writes<R: clap::Args> {
    #[command(flatten)]
    pub(super) request: R,
    #[command(flatten)]
    pub(super) writing: Writing,
}

/// A request whose answer has lists, and `--all`.
#[derive(Debug, clap::Args)]
pub(crate) struct Listed<R: clap::Args> {
    #[command(flatten)]
    pub(super) request: R,
    /// List everything, instead of the first ten. With --json, that is the default
    #[arg(long, conflicts_with = "limit")]
    all: bool,
}

impl<C: clap::Args + Change> Writes<C> {
    pub(super) fn run(
        &self,
        session: &Session,
        mut vault: Vault,
        text: fn(&mut Page, &Outcome<C::Details>),
    ) -> Result<()> {
        session.print(&session.change(&mut vault, &self.request, self.writing)?, text)
    }
}

impl<R: clap::Args> Listed<R> {
    /// The request, with the limit that a person gets by default.
    pub(super) fn limited(mut self, session: &Session, limit: impl Fn(&mut R) -> &mut Option<usize>) -> R {
        let limit = limit(&mut self.request);
        *limit = limit.or((!self.all && !session.json).then_some(LISTED));
        self.request
    }
}
