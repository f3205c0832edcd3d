//! The scripts as one request and one result. Their JSON is TARS's contract, so its types stay private.

use std::collections::BTreeMap;

use serde::Serialize;

use super::workspace::is_v2;
use super::{v2, v3};
use crate::base::text::phrase;
use crate::{Plan, Planned, Result, Vault};

/// A run of one of TARS's scripts.
///
/// Where both generations have a script, the vault's layout (`tars-v2` or `tars-v3`) chooses between them.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[doc(hidden)]
pub enum TarsScript {
    /// `health-check`.
    HealthCheck,
    /// `health-check --fix-prefixes`.
    FixPrefixes {
        /// Change the notes.
        apply: bool,
    },
    /// `archive` of version 2, which moves notes.
    ArchiveSweep {
        /// Only report.
        dry_run: bool,
    },
    /// `archive` of version 3, which only reports.
    ArchiveCandidates {
        /// `memory`, `workflows`, `inbox` or `all`.
        check: String,
        /// Replaces the limits of the tiers.
        memory_stale_days: Option<i64>,
        /// A workflow that has not been used for longer is a candidate.
        workflow_stale_days: i64,
        /// A processed inbox item of at least this age is a candidate.
        inbox_days: i64,
    },
    /// `sync`.
    Sync {
        /// In version 3, only count the notes.
        hydration: bool,
    },
    /// `scan-secrets`.
    ScanSecrets(TarsInput),
    /// `rebuild-indexes`.
    RebuildIndexes {
        /// Only report.
        dry_run: bool,
    },
    /// `update-reference`.
    UpdateReference {
        /// The files in the plugin's `reference/`, by name.
        reference: BTreeMap<String, Vec<u8>>,
        /// The plugin's `plugin.json`; empty if it has none.
        manifest: Vec<u8>,
        /// Only report.
        dry_run: bool,
    },
    /// `validate-schema`.
    ValidateSchema {
        /// Only notes of this kind.
        kind: Option<String>,
    },
    /// `heal-wikilinks`.
    HealWikilinks {
        /// Change the notes.
        apply: bool,
        /// Leave the fixes out of the text.
        list_suggestions: bool,
        /// Only this folder.
        focus: Option<String>,
        /// The most fixes to make.
        max_auto: usize,
    },
    /// `fix-wikilinks`.
    FixWikilinks {
        /// Change the notes.
        apply: bool,
        /// Top-level folders to leave alone.
        skip_dirs: Vec<String>,
        /// The most files to repair brackets in; 0 is all.
        file_limit: usize,
        /// Also respell links.
        repair_broken: bool,
    },
    /// `telemetry-rollup`.
    TelemetryRollup {
        /// The length of the window, unless `since` is given.
        days: i64,
        /// Its first day.
        since: Option<String>,
        /// Its last day; today unless given.
        until: Option<String>,
    },
}

/// What `scan-secrets` reads.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[doc(hidden)]
pub enum TarsInput {
    /// The workspace's notes.
    Workspace,
    /// Text that was given as an argument.
    Text(String),
    /// A file, or standard input.
    File {
        /// What to call it in findings.
        name: String,
        /// Its content, in any encoding.
        bytes: Vec<u8>,
    },
}

/// What a script has to say. It serializes as the JSON that the original prints.
#[derive(Debug, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
#[doc(hidden)]
pub struct TarsOutput {
    report: Box<Report>,
    /// Whether the script exits with 1.
    #[serde(skip)]
    pub failed: bool,
    /// The report for people, if the script has one.
    #[serde(skip)]
    pub text: Option<String>,
    /// What belongs on standard error.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Report {
    V2Health(v2::Stamped<v2::health::Health>),
    V2Archive(v2::Stamped<v2::archive::Sweep>),
    V2Sync(v2::Stamped<v2::sync::Agenda>),
    V2Secrets(v2::secrets::Scan),
    Rebuild(v2::Stamped<v2::rebuild::Rebuilt>),
    Reference(v2::reference::Update),
    V3Health(v3::health::Health),
    Prefixes(v3::prefixes::Migration),
    V3Archive(v3::archive::Candidates),
    V3Sync(v3::sync::Overview),
    V3Secrets(v3::secrets::Scan),
    Validation(v3::validate::Validation),
    Heal(v3::heal::Healing),
    Fix(v3::fix::Repairs),
    Telemetry(v3::telemetry::Rollup),
}

impl Report {
    pub(super) fn output(self) -> TarsOutput {
        TarsOutput { report: Box::new(self), failed: false, text: None, warnings: Vec::new() }
    }
}

impl TarsScript {
    /// Whether the plan is meant to be applied. If not, it is only what the script would have done.
    pub fn writes(&self) -> bool {
        match self {
            Self::FixPrefixes { apply }
            | Self::HealWikilinks { apply, .. }
            | Self::FixWikilinks { apply, .. } => *apply,
            Self::ArchiveSweep { dry_run }
            | Self::RebuildIndexes { dry_run }
            | Self::UpdateReference { dry_run, .. } => !dry_run,
            _ => false,
        }
    }

    /// Works out the script's report and changes. `workspace` is the folder as the caller spelled it, which
    /// some reports repeat. Nothing is written.
    pub fn plan(&self, vault: &Vault, workspace: &str) -> Result<Planned<TarsOutput>> {
        let mut planned = self.work_out(vault, workspace)?;
        if self.writes() {
            v3::extensions::ownership::Owners::of(vault).check_plan(vault, &planned.plan)?;
        }
        let guessed: Vec<_> = vault.read_by_guess().collect();
        if !guessed.is_empty() {
            let files = phrase::list(guessed, 5);
            planned
                .details
                .warnings
                .push(format!("not UTF-8, so letters may be misread: {files}; save as UTF-8"));
        }
        Ok(planned)
    }

    fn work_out(&self, vault: &Vault, workspace: &str) -> Result<Planned<TarsOutput>> {
        let output = match self {
            Self::HealthCheck if is_v2(vault) => v2::health::run(vault, workspace),
            Self::HealthCheck => v3::health::run(vault),
            Self::Sync { .. } if is_v2(vault) => v2::sync::run(vault, workspace),
            Self::Sync { hydration } => v3::sync::run(vault, *hydration),
            Self::ScanSecrets(input) if is_v2(vault) => v2::secrets::run(vault, input)?,
            Self::ScanSecrets(input) => v3::secrets::run(vault, input)?,
            Self::ValidateSchema { kind } => v3::validate::run(vault, workspace, kind.as_deref())?,
            Self::ArchiveCandidates { check, memory_stale_days, workflow_stale_days, inbox_days } => {
                let limits = v3::archive::Limits {
                    memory: *memory_stale_days,
                    workflows: *workflow_stale_days,
                    inbox: *inbox_days,
                };
                v3::archive::run(vault, check, limits)?
            }
            Self::TelemetryRollup { days, since, until } => {
                v3::telemetry::run(vault, *days, since.as_deref(), until.as_deref())?
            }
            Self::FixPrefixes { apply } => return v3::prefixes::plan(vault, *apply),
            Self::ArchiveSweep { dry_run } => return v2::archive::plan(vault, workspace, *dry_run),
            Self::RebuildIndexes { .. } => return v2::rebuild::plan(vault, workspace),
            Self::UpdateReference { reference, manifest, dry_run } => {
                return v2::reference::plan(vault, reference, manifest, *dry_run);
            }
            Self::HealWikilinks { apply, list_suggestions, focus, max_auto } => {
                return v3::heal::plan(vault, *apply, *list_suggestions, focus.as_deref(), *max_auto);
            }
            Self::FixWikilinks { apply, skip_dirs, file_limit, repair_broken } => {
                return v3::fix::plan(vault, *apply, skip_dirs, *file_limit, *repair_broken);
            }
        };
        Ok(Planned::new(Plan::default(), output))
    }
}

impl TarsOutput {
    pub(super) fn failing_if(self, failed: bool) -> Self {
        Self { failed, ..self }
    }

    pub(super) fn with_text(self, text: String) -> Self {
        Self { text: Some(text), ..self }
    }

    pub(super) fn warning_of(self, warnings: Vec<String>) -> Self {
        Self { warnings, ..self }
    }
}
