//! The eight categories, and how each is graded.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::order::Order;
use crate::base::text::phrase;
use crate::config::RuleName;
use crate::rules::{Category as Kind, Rule, inbox_backlog};
use crate::{Diagnostic, Severity, Vault, systems};

/// One side of a vault's health.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Category {
    /// `schema`, `orphans`, `links`, `descriptions`, `boundaries`, `throughput`, `staleness` or `maps`.
    pub id: String,
    /// Its name, in the vault's own words.
    pub title: String,
    /// The grade of its worst finding.
    pub status: CategoryStatus,
    /// What was found in one line, or why the category was skipped.
    pub reason: String,
    /// The findings, most pressing first.
    pub diagnostics: Vec<Diagnostic>,
}

/// A category's grade.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CategoryStatus {
    /// Nothing worse than information.
    Pass,
    /// There are warnings.
    Warn,
    /// There are errors.
    Fail,
    /// It does not apply to this vault.
    Skipped,
}

impl CategoryStatus {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Warn => "warn",
            Self::Fail => "fail",
            Self::Skipped => "skipped",
        }
    }
}

pub(super) struct Definition {
    pub(super) kind: Kind,
    pub(super) id: &'static str,
    title: &'static str,
    /// Lower is mended first: a dead end costs a reader more than a large map does.
    pub(super) impact: u8,
    /// The step of an agent's workflow that mends it.
    pub(super) step: Option<&'static str>,
    /// Why it does not apply when it has no findings, if it does not.
    not_applicable: fn(&Vault) -> Option<&'static str>,
}

pub(super) const CATEGORIES: [Definition; 8] = [
    Definition {
        kind: Kind::Schema,
        id: "schema",
        title: "Schema compliance",
        impact: 1,
        step: Some("validate"),
        not_applicable: no_schema,
    },
    Definition {
        kind: Kind::Orphans,
        id: "orphans",
        title: "Orphans",
        impact: 0,
        step: Some("reflect"),
        not_applicable: |_| None,
    },
    Definition {
        kind: Kind::Links,
        id: "links",
        title: "Links",
        impact: 0,
        step: None,
        not_applicable: |_| None,
    },
    Definition {
        kind: Kind::Descriptions,
        id: "descriptions",
        title: "Description quality",
        impact: 2,
        step: Some("verify"),
        not_applicable: |_| None,
    },
    Definition {
        kind: Kind::Boundaries,
        id: "boundaries",
        title: "Three-space boundaries",
        impact: 1,
        step: None,
        not_applicable: |_| None,
    },
    Definition {
        kind: Kind::Throughput,
        id: "throughput",
        title: "Processing throughput",
        impact: 3,
        step: Some("reduce"),
        not_applicable: no_throughput,
    },
    Definition {
        kind: Kind::Staleness,
        id: "staleness",
        title: "Stale {notes}",
        impact: 2,
        step: Some("reweave"),
        not_applicable: |_| None,
    },
    Definition {
        kind: Kind::Maps,
        id: "maps",
        title: "Coherence of {maps}",
        impact: 3,
        step: None,
        not_applicable: |_| None,
    },
];

fn no_schema(vault: &Vault) -> Option<&'static str> {
    let reason = "all frontmatter is valid, but no schema is defined; `vaultmd schema infer` drafts one";
    vault.config().schemas.is_empty().then_some(reason)
}

fn no_throughput(vault: &Vault) -> Option<&'static str> {
    let config = vault.config();
    let has_other_measure = systems::all_rules()
        .any(|rule| rule.is_in(Kind::Throughput) && *rule != inbox_backlog::RULE && rule.is_enabled(config));
    (config.folders.inbox.is_empty() && !has_other_measure)
        .then_some("no inbox is configured (`folders.inbox`)")
}

impl Definition {
    /// The rules that name this category, by rank.
    pub(super) fn rules(&self) -> Vec<&'static Rule> {
        let mut rules: Vec<_> = systems::all_rules().filter(|rule| rule.is_in(self.kind)).collect();
        rules.order_by_key(|rule| rule.category.map(|(_, rank)| rank));
        rules
    }

    pub(super) fn grade(&self, vault: &Vault, all: &[Diagnostic]) -> Category {
        let config = vault.config();
        let mut diagnostics = Vec::new();
        let mut counts = Vec::new();
        for rule in self.rules() {
            let is_capped = config.health.warn_only.contains(&RuleName(rule.name))
                && rule.configured_severity(config).is_none();
            let most = if is_capped { Severity::Warning } else { Severity::Error };
            let before = diagnostics.len();
            let own = all.iter().filter(|diagnostic| rule.found(diagnostic));
            diagnostics.extend(own.map(|diagnostic| Diagnostic {
                severity: diagnostic.severity.min(most),
                ..diagnostic.clone()
            }));
            if diagnostics.len() > before {
                counts.push(format!("{} {}", diagnostics.len() - before, rule.name));
            }
        }
        diagnostics.order_by_key(|diagnostic| {
            (std::cmp::Reverse(diagnostic.severity), self.age_order(vault, diagnostic))
        });
        let (status, reason) = match (diagnostics.first().map(|worst| worst.severity), self.skipped(vault)) {
            (None, Some(reason)) => (CategoryStatus::Skipped, reason),
            (None, None) => (CategoryStatus::Pass, "nothing found".into()),
            (Some(Severity::Info), _) => (CategoryStatus::Pass, counts.join(", ")),
            (Some(Severity::Warning), _) => (CategoryStatus::Warn, counts.join(", ")),
            (Some(Severity::Error), _) => (CategoryStatus::Fail, counts.join(", ")),
        };
        let reason = if self.id == "throughput"
            && status != CategoryStatus::Skipped
            && !config.folders.inbox.is_empty()
        {
            throughput(vault)
        } else {
            reason
        };
        let words = &config.vocabulary;
        let title = self
            .title
            .replace("{notes}", &phrase::plural(&words.note))
            .replace("{maps}", &phrase::plural(&words.map));
        Category { id: self.id.into(), title, status, reason, diagnostics }
    }

    fn skipped(&self, vault: &Vault) -> Option<String> {
        if self.rules().iter().any(|rule| rule.is_enabled(vault.config())) {
            return (self.not_applicable)(vault).map(Into::into);
        }
        let rules = phrase::list(self.rules().iter().map(|rule| rule.name), 2);
        Some(format!("not turned on in this vault: {rules}"))
    }

    /// Puts the oldest orphans and stale notes first, and of equally old ones the least linked.
    fn age_order(
        &self,
        vault: &Vault,
        diagnostic: &Diagnostic,
    ) -> Option<(bool, Option<jiff::civil::Date>, usize)> {
        let note = vault.file_at(&diagnostic.path).filter(|_| ["orphans", "staleness"].contains(&self.id))?;
        let date = if self.id == "orphans" { note.created_roughly() } else { note.modified_roughly() }
            .map(|moment| vault.day_of(moment));
        Some((date.is_none(), date, note.backlinks().count()))
    }
}

fn throughput(vault: &Vault) -> String {
    let (inbox, notes) = (vault.inbox().len(), vault.notes().filter(|note| note.has_notes_role()).count());
    let in_progress = systems::queue_load(vault)
        .ok()
        .flatten()
        .map_or_else(String::new, |queue| format!(", {} queued", queue.pending));
    let share = (100 * inbox).checked_div(inbox + notes).unwrap_or(0);
    format!(
        "{inbox} in the inbox, {}{in_progress}; the inbox is {share}%",
        phrase::count(notes, &vault.config().vocabulary.note)
    )
}
