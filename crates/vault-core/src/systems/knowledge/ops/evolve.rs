//! `knowledge evolve`.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::health::{KnowledgeHealthMode, StaleKnowledge, assess};
use super::promotions::{self, KnowledgeCandidate};
use super::themes::{self, KnowledgeEntry, KnowledgeTheme};
use super::upkeep::Work;
use super::{LAYOUTS, capture, init, manifest};
use crate::base::order::{Gather, Order};
use crate::base::text::date::year_month;
use crate::base::text::{path, slice};
use crate::edit::SkippedNote;
use crate::note::{Document, LineKind, line};
use crate::systems::knowledge::format::{ARCHIVE, inbox};
use crate::{Change, Planned, Result, Vault};

/// Do the upkeep that needs no judgement, and list what does.
///
/// It rebuilds or recovers the manifest, writes the scope rules, updates the table of AGENTS.md and archives the
/// inbox files that are done with. Each theme and candidate comes with the command that applies it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeEvolve {}

/// What is left to judge after the upkeep.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeEvolution {
    /// The health score before the upkeep.
    pub score_before: u8,
    /// The health score after it.
    pub score: u8,
    /// The manifest as it was found: `sound`, `incomplete`, `missing` or `corrupt`.
    pub manifest: String,
    /// The groups of inbox entries, largest first.
    pub themes: Vec<KnowledgeTheme>,
    /// The entries that are in no group.
    pub other_entries: Vec<KnowledgeEntry>,
    /// The entries on the way of working, which are in no group and stay in the inbox. Faults come before ideas.
    #[serde(default)]
    pub skill_feedback: Vec<KnowledgeEntry>,
    /// The files whose code has changed since they were verified.
    pub stale: Vec<StaleKnowledge>,
    /// The files that were verified longest ago.
    pub spot_checks: Vec<KnowledgeCandidate>,
    /// The open conflicts.
    pub conflicts: Vec<String>,
    /// The files that may be ready to be promoted or retired.
    pub candidates: Vec<KnowledgeCandidate>,
    /// The files that need a look, since they could not be brought up to date.
    pub skipped: Vec<SkippedNote>,
}

impl Change for KnowledgeEvolve {
    const NAME: &'static str = "knowledge_evolve";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = KnowledgeEvolution;

    fn plan(&self, vault: &Vault) -> Result<Planned<KnowledgeEvolution>> {
        let (before, _) = assess(vault, KnowledgeHealthMode::Full)?;
        let mut work = Work::begin(vault)?;
        init::make_folders(&mut work.draft)?;
        for note in gather_leftovers(vault, &mut work)? {
            work.draft.skip(&note.path, note.reason);
        }
        work.archive_absorbed()?;
        work.manifest.set("/last_evolved_at", manifest::timestamp(vault));
        work.manifest.set("/last_health_check", manifest::timestamp(vault));
        let (Planned { plan, .. }, after) = work.settle("evolve the knowledge".into(), &[])?;

        let (report, themes) = assess(&after, KnowledgeHealthMode::Full)?;
        let grouped: BTreeSet<_> =
            themes.iter().flat_map(|theme| &theme.entries).map(|entry| &entry.id).gather();
        let mut other_entries: Vec<_> = inbox::waiting(&after).iter().map(themes::describe).collect();
        other_entries.retain(|entry| !grouped.contains(&entry.id));
        let mut feedback = inbox::in_state(&after, inbox::State::Feedback);
        feedback.order_by_key(|entry| !entry.text().contains("[SKILL-FIX"));
        let evolution = KnowledgeEvolution {
            score_before: before.score.unwrap_or_default(),
            score: report.score.unwrap_or_default(),
            manifest: before.manifest,
            spot_checks: promotions::spot_checks(&after),
            candidates: promotions::find(&after, &report.stale),
            stale: report.stale,
            conflicts: report.conflicts,
            themes,
            other_entries,
            skill_feedback: feedback.iter().map(themes::describe).collect(),
            skipped: plan.skipped.clone(),
        };
        Ok(Planned::new(plan, evolution))
    }
}

/// Whether there is more than headings, comments and HTML tags.
fn has_text(document: &Document) -> bool {
    let shown = document.without_comments(&document.body_span());
    line::lines(&shown, 0..shown.len()).any(|line| {
        !matches!(line.kind, LineKind::Blank | LineKind::Heading(_))
            && !slice(&shown, &line.span).starts_with('<')
    })
}

/// Files the entries that another writer left in temporary files, and names the inbox files that give none.
fn gather_leftovers(vault: &Vault, work: &mut Work<'_>) -> Result<Vec<SkippedNote>> {
    let filed = inbox::files(vault).filter(|file| !inbox::is_leftover(*file)).flat_map(inbox::entries);
    let (mut known, mut skipped): (BTreeSet<_>, _) = (filed.map(|entry| entry.id()).collect(), Vec::new());
    for file in inbox::files(vault) {
        let (name, entries) = (file.path(), inbox::entries(file));
        if let Err(cause) = file.try_document() {
            skipped.push(SkippedNote::new(name, format!("cannot read `{name}`: {cause}")));
        } else if entries.is_empty() && has_text(file.document()) {
            skipped.push(SkippedNote::new(
                name,
                format!("`{name}` has text, but no `## ` heading to start an entry"),
            ));
        } else if inbox::is_leftover(file) {
            for entry in entries.iter().filter(|entry| known.insert(entry.id())) {
                let month = year_month(entry.date.unwrap_or(vault.today()));
                capture::append(&mut work.draft, &month, &format!("{}\n", entry.text()))?;
            }
            let shelf = work
                .draft
                .vault()
                .free_path(&path::join(ARCHIVE, path::file_name(name)), |n| format!("-{n}"));
            work.draft.rename(name, &shelf)?;
        }
    }
    Ok(skipped)
}
