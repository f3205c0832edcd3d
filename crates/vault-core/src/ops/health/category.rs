//! The eight categories, and how each is graded.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::phrase;
use crate::config::RuleName::{self, *};
use crate::{Diagnostic, Severity, Vault};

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
    pub(super) id: &'static str,
    title: &'static str,
    pub(super) rules: &'static [RuleName],
    /// Lower is mended first: a dead end costs a reader more than a large map does.
    pub(super) impact: u8,
    /// The step of an agent's workflow that mends it.
    pub(super) step: Option<&'static str>,
    /// Why it does not apply when it has no findings, if it does not.
    not_applicable: fn(&Vault) -> Option<&'static str>,
}

#[rustfmt::skip]
pub(super) const CATEGORIES: [Definition; 8] = [
    Definition {
        id: "schema", title: "Schema compliance", impact: 1, step: Some("validate"),
        rules: &[UnreadableFile, LegacyEncoding, InvalidSettings, InvalidFrontmatter, MissingFrontmatter, MissingField, MissingTopics, TopicsFormat,
            InvalidValue, UnknownField, FileName, DuplicateId, UnquotedLink, MisreadProperty, InvalidDate, UnsupportedKnowledge, SizeLimit],
        not_applicable: |vault| vault.config().schemas.is_empty().then_some("all frontmatter is valid, but no schema is defined; `vaultmd schema infer` drafts one"),
    },
    Definition { id: "orphans", title: "Orphans", impact: 0, step: Some("reflect"), rules: &[Orphan, IsolatedNote, IsolatedKnowledge, MissingScopeRule, DisconnectedKnowledge], not_applicable: |_| None },
    Definition {
        id: "links", title: "Links", impact: 0, step: None,
        rules: &[BrokenLink, BrokenHeading, BrokenBlock, AmbiguousLink, MalformedLink, SelfLink, BrokenCitation, BrokenScope, BrokenPointer, RegistryIntegrity], not_applicable: |_| None,
    },
    Definition {
        id: "descriptions", title: "Description quality", impact: 2, step: Some("verify"),
        rules: &[DescriptionLength, DescriptionRestatesTitle], not_applicable: |_| None,
    },
    Definition { id: "boundaries", title: "Three-space boundaries", impact: 1, step: None, rules: &[MisplacedContent], not_applicable: |_| None },
    Definition {
        id: "throughput", title: "Processing throughput", impact: 3, step: Some("reduce"), rules: &[InboxBacklog, UnabsorbedEntries, DailyLog],
        not_applicable: |vault| (vault.config().folders.inbox.is_empty() && !vault.config().is_enabled(DailyLog)).then_some("no inbox is configured (`folders.inbox`)"),
    },
    Definition { id: "staleness", title: "Stale {notes}", impact: 2, step: Some("reweave"), rules: &[StaleNote, MaturityDue, StaleKnowledge], not_applicable: |_| None },
    Definition {
        id: "maps", title: "Coherence of {maps}", impact: 3, step: None,
        rules: &[MapSize, MapCoverage, NotInMap, MapWithoutContext], not_applicable: |_| None,
    },
];

impl Definition {
    pub(super) fn grade(&self, vault: &Vault, all: &[Diagnostic]) -> Category {
        let config = vault.config();
        let mut diagnostics = Vec::new();
        let mut counts = Vec::new();
        for rule in self.rules {
            let is_capped = config.health.warn_only.contains(rule) && config.severity_of(*rule).is_none();
            let most = if is_capped { Severity::Warning } else { Severity::Error };
            let before = diagnostics.len();
            let own = all.iter().filter(|diagnostic| diagnostic.rule == rule.as_str());
            diagnostics.extend(own.map(|diagnostic| Diagnostic {
                severity: diagnostic.severity.min(most),
                ..diagnostic.clone()
            }));
            counts.extend(
                Some(diagnostics.len() - before)
                    .filter(|count| *count > 0)
                    .map(|count| format!("{count} {}", rule.as_str())),
            );
        }
        diagnostics.sort_by_cached_key(|diagnostic| {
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
        if self.rules.iter().any(|rule| vault.config().is_enabled(*rule)) {
            return (self.not_applicable)(vault).map(Into::into);
        }
        let rules = phrase::list(self.rules.iter().map(|rule| rule.as_str()), 2);
        Some(format!("not turned on in this vault: {rules}"))
    }

    /// Puts the oldest orphans and stale notes first, and of equally old ones the least linked.
    fn age_order(
        &self,
        vault: &Vault,
        diagnostic: &Diagnostic,
    ) -> Option<(bool, Option<jiff::civil::Date>, usize)> {
        let note = vault.file_at(&diagnostic.path).filter(|_| ["orphans", "staleness"].contains(&self.id))?;
        let date = if self.id == "orphans" { note.created() } else { note.modified() }
            .map(|moment| vault.day_of(moment));
        Some((date.is_none(), date, note.backlinks().count()))
    }
}

fn throughput(vault: &Vault) -> String {
    let (inbox, notes) = (vault.inbox().len(), vault.notes().filter(|note| note.is_knowledge()).count());
    let in_progress = super::queue::Queue::of(vault)
        .ok()
        .flatten()
        .map_or_else(String::new, |queue| format!(", {} queued", queue.backlog().count()));
    let share = (100 * inbox).checked_div(inbox + notes).unwrap_or(0);
    format!(
        "{inbox} in the inbox, {}{in_progress}; the inbox is {share}%",
        phrase::count(notes, &vault.config().vocabulary.note)
    )
}
