//! The `memory_log` and `memory_remember` operations.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::registry::{Keys, register};
use super::{LAYOUTS, bullet, gap_after, writable};
use crate::base::text::collapse_whitespace;
use crate::base::text::date::time_of_day;
use crate::edit::Draft;
use crate::note::closing_line;
use crate::ops::change::review::refuse_secrets;
use crate::systems::memory::format::log::headers;
use crate::systems::memory::format::{Brain, Ledger, TODAY};
use crate::{Change, NoDetails, Planned, Result, Vault};

/// Add an entry to today's log, with the time. A blocked secret is refused.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct MemoryLog {
    /// What happened.
    #[cfg_attr(feature = "clap", arg(allow_hyphen_values = true))]
    pub text: String,
}

/// Log something that must not be lost, under a new key that the registry tracks. A blocked secret is refused.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct MemoryRemember {
    /// The fact, preference or lesson.
    #[cfg_attr(feature = "clap", arg(allow_hyphen_values = true))]
    pub text: String,
}

/// What was remembered.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MemoryRememberDetails {
    /// The new key, such as `MEM-7`.
    pub key: String,
}

impl Change for MemoryLog {
    const NAME: &'static str = "memory_log";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let draft = logged(writable(vault)?, &time_of_day(vault.now()), &self.text)?;
        Ok(draft.finish("add to today's log")?.into())
    }
}

impl Change for MemoryRemember {
    const NAME: &'static str = "memory_remember";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = MemoryRememberDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<MemoryRememberDetails>> {
        let brain = writable(vault)?;
        let key = Keys::after(&Ledger::of(brain)).take()?;
        let mut draft = logged(brain, &key.to_string(), &self.text)?;
        register(&mut draft, &[(key, collapse_whitespace(&self.text))])?;
        Ok(Planned::new(
            draft.finish(format!("remember {key}"))?,
            MemoryRememberDetails { key: key.to_string() },
        ))
    }
}

/// A draft that adds `- [label] text` to the log, under today's header.
fn logged(brain: Brain<'_>, label: &str, text: &str) -> Result<Draft> {
    let (path, log, today) = (brain.path(TODAY), brain.text(TODAY), brain.today());
    let last = headers(log).pop().map(|(day, _)| day);
    let header = if last == Some(today) { String::new() } else { format!("{}# {today}\n\n", gap_after(log)) };
    let mut draft = Draft::new(brain.vault);
    draft.append(&path, "", &(closing_line(log) + &header + &bullet(&format!("[{label}] "), text)?))?;
    refuse_secrets(brain.vault, draft.vault(), &path)?;
    Ok(draft)
}
