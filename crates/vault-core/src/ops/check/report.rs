//! The `check` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::rules::{Rule, Selection, diagnose};
use crate::{Diagnostic, Operation, Result, Severity, Vault, rules, systems};

/// Find broken links, invalid properties, secrets and other flaws.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Check {
    /// Notes or folders to report on; none is the whole vault. Rules that read every note, such as `orphan`,
    /// are left out when only files are named.
    #[cfg_attr(feature = "clap", arg(value_name = "PATH"))]
    pub paths: Vec<String>,
    /// Run just these rules, whether or not they are enabled.
    #[cfg_attr(feature = "clap", arg(long, value_name = "RULE", value_delimiter = ','))]
    pub select: Vec<String>,
    /// Leave out these rules.
    #[cfg_attr(feature = "clap", arg(long, value_name = "RULE", value_delimiter = ','))]
    pub ignore: Vec<String>,
    /// Leave out findings that matter less than this.
    #[cfg_attr(feature = "clap", arg(long, value_name = "LEVEL"))]
    pub min_severity: Option<Severity>,
}

/// What `check` found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct CheckReport {
    /// The vault's folder; null for a vault in memory.
    pub root: Option<String>,
    /// The layout in use.
    pub layout: String,
    /// Sorted by path and position.
    pub diagnostics: Vec<Diagnostic>,
    /// The totals.
    pub summary: Summary,
    /// Remarks on the run, such as that git's history could not be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<String>,
}

/// The totals of a check.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// Notes checked.
    pub notes: usize,
    /// Findings that are errors.
    pub errors: usize,
    /// Findings that are warnings.
    pub warnings: usize,
    /// Findings that are information.
    pub infos: usize,
    /// Findings left out because a baseline holds them.
    pub baselined: usize,
}

impl Summary {
    pub(super) fn of(diagnostics: &[Diagnostic], notes: usize) -> Self {
        let count =
            |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        Self {
            notes,
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            infos: count(Severity::Info),
            baselined: 0,
        }
    }
}

impl Check {
    /// The rules that this request runs on `selection`.
    pub(crate) fn rules(&self, vault: &Vault, selection: &Selection<'_>) -> Result<Vec<&'static Rule>> {
        let parse =
            |names: &[String]| names.iter().map(|name| rules::named(name.trim())).collect::<Result<Vec<_>>>();
        let (selected, ignored) = (parse(&self.select)?, parse(&self.ignore)?);
        let wanted = if selected.is_empty() { selection.default_rules(vault) } else { selected };
        Ok(systems::all_rules().filter(|rule| wanted.contains(rule) && !ignored.contains(rule)).collect())
    }
}

impl Operation for Check {
    const NAME: &'static str = "check";
    type Output = CheckReport;

    fn run(&self, vault: &Vault) -> Result<CheckReport> {
        let selection = Selection::named(vault, &self.paths)?;
        let mut diagnostics = diagnose(vault, &selection, &self.rules(vault, &selection)?);
        diagnostics.retain(|diagnostic| self.min_severity.is_none_or(|least| diagnostic.severity >= least));
        Ok(vault.check_report(&selection, diagnostics))
    }
}

impl Vault {
    /// Checks the whole vault with its enabled rules. [`Check`] narrows that down.
    pub fn check(&self) -> CheckReport {
        let selection = Selection::all(self);
        self.check_report(&selection, diagnose(self, &selection, &selection.default_rules(self)))
    }

    fn check_report(&self, selection: &Selection<'_>, diagnostics: Vec<Diagnostic>) -> CheckReport {
        let summary = Summary::of(&diagnostics, selection.note_count());
        CheckReport {
            root: self.root_text(),
            layout: self.layout().to_owned(),
            diagnostics,
            summary,
            notices: self.history_gaps(),
        }
    }

    /// The root, as reports give it.
    pub(crate) fn root_text(&self) -> Option<String> {
        self.root().map(|root| root.to_string_lossy().into_owned())
    }
}
