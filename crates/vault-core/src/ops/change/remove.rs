//! The `remove` operation, which is `rm`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::phrase;
use crate::edit::Draft;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Move a note or attachment to `.trash/`. It is refused while any link reaches it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Remove {
    /// The note or attachment: a path, a name or a `[[link]]`.
    pub note: String,
    /// Remove it even so, and list the links that this breaks.
    #[cfg_attr(feature = "clap", arg(long))]
    pub force: bool,
}

/// Where a removed file went.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RemoveDetails {
    /// Its old path.
    pub from: String,
    /// Its path in the trash.
    pub to: String,
}

impl Change for Remove {
    const NAME: &'static str = "remove";
    type Details = RemoveDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<RemoveDetails>> {
        let from = vault.find_file(&self.note).map_err(|error| match self.note.trim_end_matches('/') {
            folder if !folder.is_empty() && !vault.is_file(folder) && vault.is_known(folder) => {
                ErrorKind::InvalidArgument.because(format!(
                    "`{folder}` is a folder; remove its files one by one, or move it with `vaultmd mv`"
                ))
            }
            _ => error,
        })?;
        let (from, mut draft) = (from.path().to_owned(), Draft::new(vault));
        let to = draft.discard(&from, None)?;
        let plan = draft.finish(format!("remove `{from}`"))?;
        let links = plan.problems.iter().filter(|problem| problem.rule.ends_with("-link"));
        let places: Vec<_> = links.map(|problem| format!("{}:{}", problem.path, problem.line)).collect();
        if !places.is_empty() && !self.force {
            return Err(ErrorKind::Refused.because(format!(
                "`{from}` is linked to from {}; change that first, merge it into another note, or use --force",
                phrase::list(places, 5)
            )));
        }
        Ok(Planned::new(plan, RemoveDetails { from, to }))
    }
}
