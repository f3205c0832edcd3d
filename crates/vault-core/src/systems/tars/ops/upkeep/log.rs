//! The `tars_log` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::V3;
use crate::base::text::date::time_of_day;
use crate::base::text::phrase::as_code;
use crate::edit::Draft;
use crate::edit::compose::bullet;
use crate::ops::change::review::{one_line, refuse_secrets};
use crate::systems::tars::ops::logs::{CHANGELOG, daily_note};
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// End a piece of work: say what was done in today's note and in today's changelog.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsLog {
    /// What was done, in Markdown.
    pub text: String,
    /// The kind of work, such as `archive`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub action: Option<String>,
    /// What it was done to.
    #[cfg_attr(feature = "clap", arg(long))]
    pub target: Option<String>,
    /// How to take it back.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub reversibility: Option<String>,
    /// What ties several entries together. Left out, one is made from the time.
    #[cfg_attr(feature = "clap", arg(long, value_name = "ID"))]
    pub batch_id: Option<String>,
}

/// Where an entry went.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsLogDetails {
    /// The path of today's note.
    pub daily_note: String,
    /// The path of today's changelog.
    pub changelog: String,
    /// The entry's batch.
    pub batch_id: String,
}

impl Change for TarsLog {
    const NAME: &'static str = "tars_log";
    const LAYOUTS: &'static [&'static str] = V3;
    type Details = TarsLogDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<TarsLogDetails>> {
        if self.text.trim().is_empty() {
            return Err(ErrorKind::InvalidArgument.because("there is no text to log"));
        }
        let (today, now) = (vault.today(), vault.now());
        let batch_id = self.batch_id.clone().unwrap_or_else(|| now.strftime("%Y%m%d-%H%M%S").to_string());
        let mut fields = String::new();
        for (name, value) in [
            ("action", self.action.as_ref()),
            ("target", self.target.as_ref()),
            ("reversibility", self.reversibility.as_ref()),
            ("batch_id", Some(&batch_id)),
        ] {
            if let Some(value) = value {
                fields += &format!("  - {name}: {}\n", as_code(one_line(value, &format!("`{name}`"))?));
            }
        }
        let entry = bullet(&format!("{} {}", time_of_day(now), self.text.trim()));
        let (daily_note, changelog) = (daily_note(vault, today), format!("{CHANGELOG}/{today}.md"));
        let mut draft = Draft::new(vault);
        for (file, entry) in [(&daily_note, entry.clone()), (&changelog, entry + &fields)] {
            match vault.is_file(file) {
                true => draft.add_markdown(file, None, &entry)?,
                false => draft.create(file, format!("# {today}\n\n{entry}"))?,
            }
            refuse_secrets(vault, draft.vault(), file)?;
        }
        let plan = finish_unowned(vault, draft, format!("Log the batch `{batch_id}`"))?;
        Ok(Planned::new(plan, TarsLogDetails { daily_note, changelog, batch_id }))
    }
}
