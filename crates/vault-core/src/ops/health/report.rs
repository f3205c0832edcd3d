//! The `health` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::actions::{self, Action};
use super::category::{CATEGORIES, Category, CategoryStatus, Definition};
use super::signals::{self, Signal};
use crate::rules::{Selection, diagnose};
use crate::{Operation, Result, Vault};

/// Grade the vault in eight categories, and say what to do first.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Health {
    /// A folder to report on, instead of the whole vault.
    #[cfg_attr(feature = "clap", arg(value_name = "DIR"))]
    pub folder: Option<String>,
    /// Which categories to run.
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub mode: HealthMode,
}

/// Which categories `health` runs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum HealthMode {
    /// Schema, orphans and links.
    #[default]
    Quick,
    /// All eight.
    Full,
    /// Only the boundaries between notes, the agent's own files and operations.
    ThreeSpace,
}

/// A vault's health.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct HealthReport {
    /// The vault's folder; null for a vault in memory.
    pub root: Option<String>,
    /// The layout in use.
    pub layout: String,
    /// Which categories were run.
    pub mode: HealthMode,
    /// The day, as YYYY-MM-DD.
    pub date: String,
    /// The totals.
    pub summary: HealthSummary,
    /// The mode's categories, in a fixed order.
    pub categories: Vec<Category>,
    /// Counts that may call for maintenance.
    pub signals: Vec<Signal>,
    /// Up to three things to do, most valuable first.
    pub actions: Vec<Action>,
    /// Remarks on the run, such as that git's history could not be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<String>,
}

/// The totals of a health report.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct HealthSummary {
    /// Notes checked.
    pub notes: usize,
    /// Topic maps among them.
    pub maps: usize,
    /// Items in the inbox.
    pub inbox: usize,
    /// Categories that fail.
    pub fail: usize,
    /// Categories that warn.
    pub warn: usize,
    /// Categories that pass.
    pub pass: usize,
    /// Categories that do not apply.
    pub skipped: usize,
}

impl HealthMode {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Full => "full",
            Self::ThreeSpace => "three-space",
        }
    }

    fn runs(self, category: &Definition) -> bool {
        match self {
            Self::Quick => ["schema", "orphans", "links"].contains(&category.id),
            Self::Full => true,
            Self::ThreeSpace => category.id == "boundaries",
        }
    }
}

impl Operation for Health {
    const NAME: &'static str = "health";
    type Output = HealthReport;

    fn run(&self, vault: &Vault) -> Result<HealthReport> {
        Ok(report(vault, &Selection::named(vault, self.folder.as_slice())?, self.mode))
    }
}

impl Vault {
    /// Grades the whole vault.
    pub fn health(&self, mode: HealthMode) -> HealthReport {
        report(self, &Selection::all(self), mode)
    }
}

fn report(vault: &Vault, selection: &Selection<'_>, mode: HealthMode) -> HealthReport {
    let definitions = CATEGORIES.iter().filter(|category| mode.runs(category));
    let rules = definitions.clone().flat_map(|category| category.rules());
    let diagnostics =
        diagnose(vault, selection, &rules.filter(|rule| rule.is_enabled(vault.config())).collect::<Vec<_>>());
    let categories: Vec<_> = definitions.map(|category| category.grade(vault, &diagnostics)).collect();
    let graded = |status| categories.iter().filter(|category| category.status == status).count();
    HealthReport {
        root: vault.root_text(),
        layout: vault.layout().to_owned(),
        mode,
        date: vault.today().to_string(),
        summary: HealthSummary {
            notes: selection.note_count(),
            maps: selection.files.iter().filter(|file| file.has_notes_role() && file.is_map()).count(),
            inbox: vault.inbox().len(),
            fail: graded(CategoryStatus::Fail),
            warn: graded(CategoryStatus::Warn),
            pass: graded(CategoryStatus::Pass),
            skipped: graded(CategoryStatus::Skipped),
        },
        signals: signals::gather(vault, &categories),
        actions: actions::choose(vault, &categories),
        categories,
        notices: vault.history_gaps(),
    }
}
