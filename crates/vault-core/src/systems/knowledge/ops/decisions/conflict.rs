//! `knowledge conflict`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::super::inventory::CONFLICTS;
use super::super::upkeep::Work;
use super::super::{LAYOUTS, manifest};
use crate::base::text::phrase;
use crate::ops::change::EditDetails;
use crate::ops::change::review::one_line;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Flag claims that contradict each other for a person to settle, or record how they were settled.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeConflict {
    /// The contradiction, in one line. To settle one, any part of its text that no other has.
    pub summary: String,
    /// The knowledge files that it concerns.
    #[cfg_attr(feature = "clap", arg(long = "note", value_name = "NAME"))]
    pub notes: Vec<String>,
    /// Settle it, saying what is true and how you know. It moves to the manifest's `resolved_conflicts`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", conflicts_with = "notes"))]
    pub resolution: Option<String>,
}

impl Change for KnowledgeConflict {
    const NAME: &'static str = "knowledge_conflict";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        let (summary, today) = (one_line(&self.summary, "the summary")?, vault.today().to_string());
        let mut open = work.manifest.list(CONFLICTS).to_vec();
        let exact = open.iter().position(|conflict| conflict.get("summary").unwrap_or(conflict) == summary);
        let title = if let Some(resolution) = &self.resolution {
            let quoted = json!(summary).to_string();
            let holds = |number: &usize| open[*number].to_string().contains(quoted.trim_matches('"'));
            let fitting =
                exact.map_or_else(|| (0..open.len()).filter(holds).collect(), |number| vec![number]);
            let [number] = fitting.as_slice() else {
                let kind = if fitting.is_empty() { ErrorKind::NotFound } else { ErrorKind::Ambiguous };
                let count = phrase::count(fitting.len(), "open conflict");
                return Err(
                    kind.because(format!("`{summary}` fits {count}; `vaultmd knowledge health` lists them"))
                );
            };
            let resolution = one_line(resolution, "the resolution")?;
            let record =
                json!({"conflict": open.remove(*number), "resolution": resolution, "resolved": today});
            work.manifest.push("/resolved_conflicts", record);
            "settle a conflict"
        } else {
            let files = self.notes.iter().map(|name| Ok(super::page(vault, name)?.inner_path()));
            let conflict =
                json!({"summary": summary, "files": files.collect::<Result<Vec<_>>>()?, "added": today});
            open.extend(exact.is_none().then_some(conflict));
            "flag a conflict"
        };
        work.manifest.set(CONFLICTS, open);
        let (planned, after) = work.settle(title.into(), &[])?;
        crate::ops::change::review::refuse_secrets(vault, &after, manifest::PATH)?;
        Ok(planned)
    }
}
