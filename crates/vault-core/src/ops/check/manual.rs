//! The `rules` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::rules::{self, Rule, Scope};
use crate::{Operation, Result, Severity, Vault, systems};

/// List the rules, or read one's manual page.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Rules {
    /// One rule's name.
    pub name: Option<String>,
}

/// The rules, as configured in a vault.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RulesReport {
    /// The layout in use.
    pub layout: String,
    /// The rules.
    pub rules: Vec<RuleInfo>,
}

/// One rule.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RuleInfo {
    /// Its name.
    pub name: String,
    /// What it reports, in one line.
    pub summary: String,
    /// The rest of its manual page, in Markdown.
    pub manual: String,
    /// The usual severity of its findings.
    pub severity: Severity,
    /// Whether it is on in this vault.
    pub enabled: bool,
    /// When it runs: `note` always, `vault` when a folder is checked, `health` only in `health`.
    pub scope: String,
}

impl Operation for Rules {
    const NAME: &'static str = "rules";
    type Output = RulesReport;

    fn run(&self, vault: &Vault) -> Result<RulesReport> {
        let only = self.name.as_deref().map(rules::named).transpose()?;
        let describe = |rule: &Rule| {
            let (summary, manual) = rule.manual.split_once('\n').unwrap_or((rule.manual, ""));
            RuleInfo {
                name: rule.name.to_owned(),
                summary: summary.to_owned(),
                manual: manual.trim().to_owned(),
                severity: rule.configured_severity(vault.config()).unwrap_or(rule.severity),
                enabled: rule.is_enabled(vault.config()),
                scope: match rule.scope {
                    Scope::Note => "note",
                    Scope::Vault => "vault",
                    Scope::Health => "health",
                }
                .to_owned(),
            }
        };
        let chosen = systems::all_rules().filter(|rule| only.is_none_or(|only| only == *rule));
        Ok(RulesReport { layout: vault.layout().to_owned(), rules: chosen.map(describe).collect() })
    }
}
