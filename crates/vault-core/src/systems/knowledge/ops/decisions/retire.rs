//! `knowledge retire`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::LAYOUTS;
use super::super::upkeep::Work;
use crate::edit::SkippedNote;
use crate::ops::change::EditDetails;
use crate::ops::change::review::{one_line, refuse_secrets};
use crate::systems::knowledge::format::KnowledgeKind;
use crate::{Change, Planned, Result, Vault};

/// Move a knowledge file to the archive, with the reason.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeRetire {
    /// The file, by name or path.
    pub note: String,
    /// Why it no longer holds.
    #[cfg_attr(feature = "clap", arg(long))]
    pub reason: String,
    /// The file that takes its place.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub superseded_by: Option<String>,
}

impl Change for KnowledgeRetire {
    const NAME: &'static str = "knowledge_retire";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        let page = super::page(vault, &self.note)?;
        let file = page.note.path();
        work.set(file, "archived_at", vault.today().to_string())?;
        work.set(file, "retirement_reason", one_line(&self.reason, "the reason")?)?;
        if let Some(successor) = &self.superseded_by {
            work.set(file, "superseded_by", super::page(vault, successor)?.inner_path())?;
        }
        refuse_secrets(vault, work.draft.vault(), file)?;
        work.archive(&[file])?;
        let (mut planned, after) = work.settle(format!("retire `{}`", page.inner_path()), &[])?;
        let rule = page.rule_path();
        if page.kind == KnowledgeKind::Domain && after.is_file(&rule) {
            let reason = format!("`{rule}` is not generated, and still sends agents to the retired file");
            planned.details.skipped.push(SkippedNote::new(&rule, reason));
        }
        Ok(planned)
    }
}
