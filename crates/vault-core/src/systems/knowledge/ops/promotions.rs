//! The files whose evidence suggests a next step. Whether to take it is for an agent or a person to judge.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::health::StaleKnowledge;
use crate::Vault;
use crate::base::order::{Gather, Order};
use crate::base::text::date::days_between;
use crate::base::text::{path, phrase};
use crate::systems::knowledge::format::{
    INSTRUCTIONS, KnowledgeConfidence, KnowledgeKind, Page, citation, pages, section,
};

/// The uses, or refinements, that show a pattern or a procedure to be settled.
const ENOUGH_USES: u64 = 3;
/// A use within this many days is recent, and a pattern this old should have had one.
const SEASON_DAYS: i64 = 90;
const SPOT_CHECKS: usize = 3;

/// A step that a file may be ready for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeCandidate {
    /// The file.
    pub path: String,
    /// `verified`, `pattern`, `crystallized`, `instructions`, `skill`, `retire` or `spot-check`.
    pub step: String,
    /// Why.
    pub evidence: String,
    /// The command that takes the step, with what only you can say in capitals. A skill has none.
    pub command: Option<String>,
}

fn candidate(
    page: Page<'_>,
    step: &str,
    evidence: String,
    command: Option<(&str, &str)>,
) -> KnowledgeCandidate {
    let file = phrase::shell_word(page.inner_path());
    let command =
        command.map(|(verb, flags)| format!("vaultmd knowledge {verb} {file} {flags}").trim_end().to_owned());
    KnowledgeCandidate { path: page.note.path().to_owned(), step: step.into(), evidence, command }
}

/// The domains and patterns that were verified longest ago, today's aside.
pub(super) fn spot_checks(vault: &Vault) -> Vec<KnowledgeCandidate> {
    let mut pages = pages(vault);
    pages.retain(|page| {
        matches!(page.kind, KnowledgeKind::Domain | KnowledgeKind::Pattern)
            && page.last_verified() < Some(vault.today())
    });
    pages.order_by_key(|page| page.last_verified());
    let check = |page: Page<'_>| {
        let evidence =
            page.last_verified().map_or("never verified".into(), |day| format!("last verified on {day}"));
        candidate(page, "spot-check", evidence, Some(("verify", "")))
    };
    pages.into_iter().take(SPOT_CHECKS).map(check).collect()
}

pub(super) fn find(vault: &Vault, stale: &[StaleKnowledge]) -> Vec<KnowledgeCandidate> {
    let pages = pages(vault);
    let stale: BTreeSet<_> = stale.iter().map(|stale| stale.path.as_str()).gather();
    // A file that a pattern or a procedure cites has been promoted already.
    let higher =
        pages.iter().filter(|page| matches!(page.kind, KnowledgeKind::Pattern | KnowledgeKind::Crystallized));
    let promoted: BTreeSet<_> = higher.flat_map(|page| cited_files(*page)).gather();
    let instructions = vault.file_at(INSTRUCTIONS).map_or("", |note| note.text());
    let mut found = Vec::new();
    for page in pages {
        let mut add = |step, evidence, command| found.push(candidate(page, step, evidence, command));
        let age = |keys: &[&str]| page.date(keys).map(|day| days_between(day, vault.today()));
        let (document, uses) = (page.note.document(), page.count("application_count"));
        let is_unused = page.note.field(&["application_count"]).is_some() && uses == 0;
        let is_verified = page.confidence() > KnowledgeConfidence::Observed;
        let (is_promoted, sources) = (promoted.contains(page.note.path()), page.sources().len());
        let days = age(&["first_observed", "created"]).unwrap_or(0);
        match page.kind {
            KnowledgeKind::Pattern if is_unused && days > SEASON_DAYS => {
                add("retire", format!("never applied in {days} days"), Some(("retire", "--reason REASON")));
            }
            _ if stale.contains(page.note.path()) || has_lost_a_source(page) => {}
            KnowledgeKind::Domain | KnowledgeKind::Pattern if !is_verified && sources >= 2 => {
                add(
                    "verified",
                    format!("it cites {sources} sources"),
                    Some(("verify", "--confidence verified")),
                );
            }
            KnowledgeKind::Domain if is_verified && !is_promoted => {
                let files = cited_files(page);
                let folders: BTreeSet<_> = files.iter().map(|file| path::parent(file)).gather();
                let conventions = section::bullets(document, "conventions").len();
                if folders.len() >= 2 && conventions > 0 {
                    let evidence = format!(
                        "{}, and sources in {} folders",
                        phrase::count(conventions, "convention"),
                        folders.len()
                    );
                    add("pattern", evidence, Some(("promote", "--to pattern --title TITLE --text TEXT")));
                }
            }
            KnowledgeKind::Pattern => {
                let is_in_use =
                    uses >= ENOUGH_USES && age(&["last_applied"]).is_some_and(|days| days <= SEASON_DAYS);
                if is_verified && is_in_use && !instructions.contains(page.inner_path()) {
                    let flags = "--to instructions --text TEXT --approved-by NAME";
                    add(
                        "instructions",
                        format!("applied {uses} times, and lately"),
                        Some(("promote", flags)),
                    );
                }
                if !is_promoted && steps(page).is_some() {
                    add(
                        "crystallized",
                        "it lists steps".into(),
                        Some(("promote", "--to crystallized --title TITLE")),
                    );
                }
            }
            KnowledgeKind::Crystallized if page.note.field(&["skill_path"]).is_none() => {
                let refinements = page.count("refinement_count");
                if refinements >= ENOUGH_USES {
                    add("skill", format!("refined {refinements} times"), None);
                }
            }
            _ => {}
        }
    }
    found
}

/// The procedure that a pattern describes, if it does.
pub(super) fn steps<'v>(page: Page<'v>) -> Option<&'v str> {
    let document = page.note.document();
    let mut sections = ["steps", "workflow"].into_iter().filter_map(|name| section::find(document, name));
    sections.find(|found| section::has_content(document, found)).map(|found| document.slice(&found).trim())
}

pub(super) fn cited_files(page: Page<'_>) -> BTreeSet<String> {
    let cited = citation::of(page.note).into_iter().filter(|cited| cited.is_path);
    cited.filter_map(|cited| citation::resolve(page.note, &cited.source).into_iter().next()).gather()
}

fn has_lost_a_source(page: Page<'_>) -> bool {
    citation::current(page.note)
        .iter()
        .any(|cited| cited.is_path && citation::is_gone(page.note, &cited.source))
}
