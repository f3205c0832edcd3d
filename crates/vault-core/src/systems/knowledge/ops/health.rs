//! `knowledge health`. It goes by the files, and takes from the manifest only what they cannot tell.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::inventory::{CONFLICTS, STALE, by_confidence, subject};
use super::manifest::{self, Manifest, State};
use super::score::{KnowledgeMetric, Measures, rating};
use super::themes::{self, KnowledgeTheme};
use super::{LAYOUTS, require_knowledge, survey};
use crate::base::order::Gather;
use crate::base::text::date::days_between;
use crate::base::text::{path, phrase};
use crate::base::yaml;
use crate::edit::Draft;
use crate::rules::{Rule, Selection, diagnose};
use crate::systems::knowledge::format::staleness::{Changes, RECENT_DAYS};
use crate::systems::knowledge::format::{
    ARCHIVE, FOLDER, INSTRUCTIONS, KnowledgeConfidence, KnowledgeKind, Page, inbox, pages, section,
};
use crate::systems::knowledge::rules::disconnected_knowledge;
use crate::{Change, Diagnostic, Operation, Planned, Result, Severity, Vault, systems};

/// Score the project's knowledge, and say what to mend first.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeHealth {
    /// How much to look at.
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub mode: KnowledgeHealthMode,
}

/// Like `knowledge_health`, and bring the manifest up to date, recovering it if need be.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct KnowledgeHealthRecord {
    /// How much to look at.
    pub mode: KnowledgeHealthMode,
}

/// How much `knowledge health` looks at.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum KnowledgeHealthMode {
    /// Counts only. It reads neither git nor the project's code, and gives no score.
    Quick,
    /// The score, and every rule's findings.
    #[default]
    #[serde(alias = "deep")]
    #[cfg_attr(feature = "clap", value(alias = "deep"))]
    Full,
}

/// The state of a project's knowledge.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeHealthReport {
    /// How much was looked at.
    pub mode: KnowledgeHealthMode,
    /// From 0 to 100; null in quick mode.
    pub score: Option<u8>,
    /// `healthy`, `needs-attention`, `degrading` or `critical`.
    pub rating: Option<String>,
    /// The parts of the score.
    pub metrics: Vec<KnowledgeMetric>,
    /// The manifest as it was found: `sound`, `incomplete`, `missing` or `corrupt`.
    pub manifest: String,
    /// The entries that wait in the inbox.
    pub inbox_count: usize,
    /// The day of the oldest of them.
    pub inbox_oldest: Option<String>,
    /// Null if the knowledge has never been evolved.
    pub days_since_evolution: Option<i64>,
    /// Whether too many entries wait, or too many days have passed.
    pub evolution_due: bool,
    /// How many files have each level of confidence.
    pub confidence: BTreeMap<String, usize>,
    /// The files that are stale now. Empty in quick mode.
    pub stale: Vec<StaleKnowledge>,
    /// The files that the manifest flags as stale.
    pub flagged: Vec<String>,
    /// The open conflicts: first the manifest's, in its order, and then the domain files'.
    pub conflicts: Vec<String>,
    /// The folders whose code has changed in the last 30 days, outside every scope. Empty in quick mode.
    pub coverage_gaps: Vec<String>,
    /// The percentage of retired files that say why; null if there are none.
    pub archive_health: Option<usize>,
    /// The findings in the knowledge and in `AGENTS.md`. In quick mode, only whether the two are connected.
    pub diagnostics: Vec<Diagnostic>,
    /// Up to three things to do, most pressing first.
    pub actions: Vec<String>,
}

/// A file that was verified long ago, and whose code has changed since.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct StaleKnowledge {
    /// The file.
    pub path: String,
    /// How far it claims to be trusted.
    pub confidence: KnowledgeConfidence,
    /// The day it was last verified.
    pub last_verified: String,
    /// The days since.
    pub days: i64,
    /// The days that it was allowed.
    pub allowed_days: i64,
    /// What in its scope has changed or gone since.
    pub changed_files: Vec<String>,
}

impl Operation for KnowledgeHealth {
    const NAME: &'static str = "knowledge_health";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = KnowledgeHealthReport;

    fn run(&self, vault: &Vault) -> Result<KnowledgeHealthReport> {
        let (mut report, _) = assess(vault, self.mode)?;
        report.diagnostics = findings(vault, self.mode);
        report.actions = actions(vault, &report);
        Ok(report)
    }
}

impl Change for KnowledgeHealthRecord {
    const NAME: &'static str = "knowledge_health_record";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = KnowledgeHealthReport;

    fn plan(&self, vault: &Vault) -> Result<Planned<KnowledgeHealthReport>> {
        require_knowledge(vault)?;
        let (mut draft, mut manifest) = (Draft::new(vault), Manifest::read(vault)?);
        let found = manifest.state.name().to_owned();
        manifest.set("/last_health_check", manifest::timestamp(vault));
        manifest.rebuild(vault);
        manifest.write(&mut draft)?;
        let report = KnowledgeHealth { mode: self.mode }.run(draft.vault())?;
        Ok(Planned::new(
            draft.finish("record the knowledge's health")?,
            KnowledgeHealthReport { manifest: found, ..report },
        ))
    }
}

/// The report without its findings and actions, and the inbox's themes.
pub(super) fn assess(
    vault: &Vault,
    mode: KnowledgeHealthMode,
) -> Result<(KnowledgeHealthReport, Vec<KnowledgeTheme>)> {
    require_knowledge(vault)?;
    let (manifest, pages, waiting) = (Manifest::read(vault)?, pages(vault), inbox::waiting(vault));
    let (limits, confidence) = (&vault.config().knowledge, by_confidence(&pages));
    let days_since_evolution = manifest.days_since_evolution(vault);
    let levels = KnowledgeConfidence::ALL.map(|level| level.name().to_owned());
    let mut report = KnowledgeHealthReport {
        mode,
        score: None,
        rating: None,
        metrics: Vec::new(),
        manifest: manifest.state.name().into(),
        inbox_count: waiting.len(),
        inbox_oldest: waiting.iter().filter_map(|entry| entry.date).min().map(|day| day.to_string()),
        days_since_evolution,
        evolution_due: waiting.len() > limits.inbox_max || days_since_evolution > Some(limits.evolve_days),
        confidence: levels.into_iter().zip(confidence).collect(),
        stale: Vec::new(),
        flagged: manifest
            .list(STALE)
            .iter()
            .filter_map(subject)
            .map(|inner| path::join(FOLDER, inner))
            .collect(),
        conflicts: conflicts(vault, &manifest, &pages),
        coverage_gaps: Vec::new(),
        archive_health: archive_health(vault),
        diagnostics: Vec::new(),
        actions: Vec::new(),
    };
    if mode == KnowledgeHealthMode::Quick {
        return Ok((report, Vec::new()));
    }
    let (changes, themes) = (Changes::of(vault), themes::find(vault, &waiting)?);
    report.stale.extend(changes.stale().into_iter().map(|stale| StaleKnowledge {
        path: stale.page.note.path().to_owned(),
        confidence: stale.page.confidence(),
        last_verified: stale.verified.to_string(),
        days: stale.days,
        allowed_days: stale.limit,
        changed_files: stale.changed,
    }));
    let folders = coverage(vault, &changes, &pages);
    report
        .coverage_gaps
        .extend(folders.iter().filter(|(_, covered)| !**covered).map(|(folder, _)| survey::as_scope(folder)));
    let measures = Measures {
        waiting: waiting.len(),
        stale: report.stale.len(),
        confidence,
        conflicts: report.conflicts.len(),
        changed_folders: folders.len(),
        gaps: report.coverage_gaps.len(),
        themes: themes.len(),
    };
    let (score, metrics) = measures.score();
    Ok((
        KnowledgeHealthReport { score: Some(score), rating: Some(rating(score).into()), metrics, ..report },
        themes,
    ))
}

fn conflicts(vault: &Vault, manifest: &Manifest, pages: &[Page<'_>]) -> Vec<String> {
    let listed = manifest.list(CONFLICTS).iter().map(|conflict| {
        let summary = conflict.get("summary").unwrap_or(conflict);
        vault.config().secrets.redact(&yaml::text_of(summary).map_or_else(|| summary.to_string(), Into::into))
    });
    let written = pages.iter().filter(|page| page.kind == KnowledgeKind::Domain).flat_map(|page| {
        let document = page.note.document();
        let sections = section::all(document, "conflicting knowledge")
            .filter(|found| section::has_content(document, found));
        sections.map(|_| format!("`{}` has a section of conflicting knowledge", page.note.path()))
    });
    listed.chain(written).collect()
}

/// For each folder whose code has changed lately, whether a scope covers any of what changed.
fn coverage<'v>(vault: &'v Vault, changes: &Changes<'_>, pages: &[Page<'_>]) -> BTreeMap<&'v str, bool> {
    let covering =
        pages.iter().filter(|page| !matches!(page.kind, KnowledgeKind::Reference | KnowledgeKind::Decision));
    let scopes: Vec<_> = covering.flat_map(|page| page.scopes()).collect();
    let mut folders = BTreeMap::new();
    for (file, day) in changes.days(&survey::code_files(vault)) {
        if days_between(day, vault.today()) <= RECENT_DAYS {
            let covered = folders.entry(path::parent(file)).or_insert(false);
            *covered = *covered || scopes.iter().any(|scope| scope.covers(file));
        }
    }
    folders
}

/// Inbox files are archived too, but have no frontmatter and need no reason.
fn archive_health(vault: &Vault) -> Option<usize> {
    let retired: Vec<_> = vault.files_below(ARCHIVE).filter(|file| !file.properties().is_empty()).collect();
    (100 * retired.iter().filter(|file| file.field(&["retirement_reason"]).is_some()).count())
        .checked_div(retired.len())
}

fn findings(vault: &Vault, mode: KnowledgeHealthMode) -> Vec<Diagnostic> {
    let is_run = |rule: &Rule| mode == KnowledgeHealthMode::Full || *rule == disconnected_knowledge::RULE;
    let rules = systems::all_rules().filter(|rule| rule.is_enabled(vault.config()) && is_run(rule));
    // The whole vault is selected so that a missing `AGENTS.md` can be reported.
    let mut selection = Selection::all(vault);
    selection.files.retain(|file| file.path() == INSTRUCTIONS || path::is_within(file.path(), FOLDER));
    let mut found = diagnose(vault, &selection, &rules.collect::<Vec<_>>());
    found.retain(|found| found.path == INSTRUCTIONS || path::is_within(&found.path, FOLDER));
    found
}

/// What stops the system from working comes first, and then the format's own order of repair.
fn actions(vault: &Vault, report: &KnowledgeHealthReport) -> Vec<String> {
    let is_cut_off = |found: &&Diagnostic| found.rule == disconnected_knowledge::RULE.name;
    let errors = report
        .diagnostics
        .iter()
        .filter(|found| found.severity == Severity::Error && !is_cut_off(found))
        .count();
    let doubted: std::collections::BTreeSet<_> =
        report.stale.iter().map(|stale| &stale.path).chain(&report.flagged).gather();
    let (trusted, observed): (Vec<_>, Vec<_>) =
        (doubted.into_iter().filter_map(|file| Page::of(vault.file_at(file)?)))
            .partition(|page| page.confidence() > KnowledgeConfidence::Observed);
    let verify = |pages: &[Page<'_>]| {
        let names = phrase::list(pages.iter().map(|page| page.inner_path()), 3);
        (!pages.is_empty())
            .then(|| format!("compare {names} with the code, then run `vaultmd knowledge verify`"))
    };
    let (conflicts, gaps) = (report.conflicts.len(), &report.coverage_gaps);
    let actions = [
        report
            .diagnostics
            .iter()
            .find(is_cut_off)
            .and_then(|found| found.help.as_ref())
            .map(|help| format!("connect `{INSTRUCTIONS}`: {help}")),
        (report.manifest != State::Sound.name())
            .then(|| format!("rebuild the {} manifest with `vaultmd knowledge evolve`", report.manifest)),
        (conflicts > 0)
            .then(|| format!("settle {} by reading the code", phrase::count(conflicts, "conflict"))),
        (errors > 0)
            .then(|| format!("mend {}, which `vaultmd check` explains", phrase::count(errors, "error"))),
        verify(&trusted),
        (report.inbox_count > 0 || report.evolution_due).then(|| {
            format!(
                "run `vaultmd knowledge evolve`; the inbox holds {}",
                phrase::count(report.inbox_count, "entry")
            )
        }),
        (!gaps.is_empty())
            .then(|| format!("cover {} with `vaultmd knowledge add domain`", phrase::list(gaps, 3))),
        verify(&observed),
    ];
    actions.into_iter().flatten().take(3).collect()
}
