//! The `tars_record` and `tars_ledger` operations.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{USER_MODEL, V3};
use crate::base::text::date::iso_local;
use crate::edit::{Draft, PropertyEdit};
use crate::systems::tars::ops::state::{edit_state, keys, put};
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::systems::tars::ops::v3::tools::context::{Survey, pending};
use crate::systems::tars::ops::workspace::{HOUSEKEEPING, INSTALL};
use crate::{Change, NoDetails, Planned, Result, Vault};

const LEDGER: &str = "_system/activity-ledger.yaml";

/// Note in the workspace's state that a session has begun, or that some upkeep was done today.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsRecord {
    /// What has happened.
    pub event: TarsEvent,
}

/// What TARS keeps the date of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum TarsEvent {
    /// A session has begun.
    Session,
    /// Maintenance has run.
    Maintenance,
    /// The weekly maintenance has run.
    Weekly,
    /// The workspace's health was checked.
    HealthCheck,
    /// Calendar and tasks were synced.
    Sync,
    /// The inbox was processed.
    Inbox,
    /// Stale notes were looked for, and archived.
    Archive,
    /// The persona was compared with how the workspace is used.
    PersonaCheck,
    /// Patterns were looked for.
    PatternScan,
}

/// Write the counts of `context_gaps` to `_system/activity-ledger.yaml`, for TARS's start-up hook.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsLedger {}

impl TarsRecord {
    /// A request to record `event`.
    pub fn new(event: TarsEvent) -> Self {
        Self { event }
    }
}

impl TarsEvent {
    /// The keys that get the date.
    fn places(self) -> &'static [&'static [&'static str]] {
        match self {
            Self::Session => &[&["last_session_at"]],
            Self::Maintenance => &[&["last_maintenance", "date"]],
            Self::Weekly => &[&["last_weekly_run"]],
            Self::HealthCheck => &[&["last_health_check", "date"]],
            Self::Sync => &[&["last_sync", "date"]],
            Self::Inbox => &[&["inbox", "last_processed"]],
            Self::Archive => &[&["archive", "last_sweep"], &["last_run", "archive_check"]],
            Self::PersonaCheck => &[&["last_run", "persona_drift_check"]],
            Self::PatternScan => &[&["last_run", "pattern_scan"]],
        }
    }
}

impl Change for TarsRecord {
    const NAME: &'static str = "tars_record";
    const LAYOUTS: &'static [&'static str] = V3;
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let (file, when) = match self.event {
            TarsEvent::Session => (INSTALL, Value::from(iso_local(vault.now()))),
            _ => (HOUSEKEEPING, vault.today().to_string().into()),
        };
        let mut draft = Draft::new(vault);
        edit_state(&mut draft, file, &mut |state| {
            for place in self.event.places() {
                // A date may stand alone where TARS has a map.
                let is_flat =
                    place.ends_with(&["date"]) && state.get(&keys(&place[..1])).is_some_and(Value::is_string);
                put(state, if is_flat { &place[..1] } else { place }, when.clone())?;
            }
            match self.event {
                TarsEvent::Inbox => put(state, &["inbox", "pending_count"], pending(vault).into()),
                _ => Ok(()),
            }
        })?;
        if self.event == TarsEvent::PatternScan && vault.is_file(USER_MODEL) {
            for key in ["tars-last-pattern-scan", "tars-modified"] {
                draft.edit_property(USER_MODEL, key, &PropertyEdit::Set(when.clone()))?;
            }
        }
        let place = self.event.places().first().map(|place| place.join(".")).unwrap_or_default();
        Ok(finish_unowned(vault, draft, format!("Record `{place}`"))?.into())
    }
}

impl Change for TarsLedger {
    const NAME: &'static str = "tars_ledger";
    const LAYOUTS: &'static [&'static str] = V3;
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let (ledger, mut draft) = (Survey::new(vault).ledger(), Draft::new(vault));
        edit_state(&mut draft, LEDGER, &mut |file| {
            ledger
                .as_object()
                .into_iter()
                .flatten()
                .try_for_each(|(key, value)| put(file, &[key], value.clone()))
        })?;
        Ok(finish_unowned(vault, draft, "Update the activity ledger")?.into())
    }
}
