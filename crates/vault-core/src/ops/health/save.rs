//! A health report as a dated note.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::report::{Health, HealthMode, HealthReport};
use crate::base::text::path;
use crate::base::text::phrase::{as_code, as_markdown_text};
use crate::base::yaml;
use crate::base::yaml::Layout;
use crate::edit::Draft;
use crate::edit::compose::frontmatter;
use crate::{Change, Operation, Planned, Result, Vault};

/// The version of the saved report's frontmatter, which later runs read for trends.
const FORMAT_VERSION: u32 = 1;
const FINDINGS_LISTED: usize = 10;

/// Grade the vault, and keep the report as a dated note in its reports folder.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct HealthSave {
    /// A folder to report on, instead of the whole vault.
    pub folder: Option<String>,
    /// Which categories to run.
    pub mode: HealthMode,
}

/// A health report, and where it is kept.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SavedHealth {
    /// The report.
    #[serde(flatten)]
    pub report: HealthReport,
    /// The new note's path.
    pub saved: String,
}

impl From<Health> for HealthSave {
    fn from(Health { folder, mode }: Health) -> Self {
        Self { folder, mode }
    }
}

impl Change for HealthSave {
    const NAME: &'static str = "health_save";
    type Details = SavedHealth;

    fn plan(&self, vault: &Vault) -> Result<Planned<SavedHealth>> {
        let report = Health { folder: self.folder.clone(), mode: self.mode }.run(vault)?;
        let wanted = path::join(&vault.config().folders.reports, &format!("{}-report.md", report.date));
        let saved = vault.free_path(&wanted, |number| format!("-{}", number + 1));
        let mut draft = Draft::new(vault);
        draft.create(&saved, markdown(&report))?;
        Ok(Planned::new(draft.finish("save a health report")?, SavedHealth { report, saved }))
    }
}

/// Paths and messages are written as text, so that the report links to nothing and rescues no orphan.
fn markdown(report: &HealthReport) -> String {
    let grade = |category: &super::category::Category| {
        (category.id.clone(), json!({"status": category.status, "findings": category.diagnostics.len()}))
    };
    let grades: yaml::Map = report.categories.iter().map(grade).collect();
    let facts = [
        ("vaultmd-report", json!(FORMAT_VERSION)),
        ("date", json!(report.date)),
        ("mode", json!(report.mode)),
        ("summary", json!(report.summary)),
        ("categories", grades.into()),
    ];
    let totals = &report.summary;
    let mut lines = vec![
        format!("{}\n# Health report, {}\n", frontmatter(facts, Layout::BLOCK), report.date),
        format!("Summary: {} FAIL, {} WARN, {} PASS", totals.fail, totals.warn, totals.pass),
    ];
    for category in &report.categories {
        lines.push(format!(
            "\n## {}: {}\n",
            as_markdown_text(&category.title),
            category.status.name().to_uppercase()
        ));
        lines.push(as_markdown_text(&category.reason));
        lines.extend((!category.diagnostics.is_empty()).then(String::new));
        for found in category.diagnostics.iter().take(FINDINGS_LISTED) {
            lines.push(format!(
                "- {}, line {}: {}",
                as_code(&found.path),
                found.line,
                as_markdown_text(&found.message)
            ));
        }
        lines.extend(
            category
                .diagnostics
                .len()
                .checked_sub(FINDINGS_LISTED + 1)
                .map(|more| format!("- and {} more", more + 1)),
        );
    }
    lines.extend((!report.signals.is_empty()).then(|| "\n## Maintenance signals\n".to_owned()));
    for signal in &report.signals {
        let verdict = if signal.triggered { as_markdown_text(&signal.advice) } else { "fine".into() };
        lines.push(format!(
            "- {}: {} (threshold {}); {verdict}",
            as_markdown_text(&signal.id),
            signal.count,
            signal.threshold
        ));
    }
    lines.extend((!report.actions.is_empty()).then(|| "\n## Recommended actions\n".to_owned()));
    for (number, action) in (1..).zip(&report.actions) {
        lines.push(format!(
            "{number}. {}: {}. Run {}",
            as_code(&action.path),
            as_markdown_text(&action.reason),
            as_code(&action.command)
        ));
    }
    lines.join("\n") + "\n"
}
