//! `knowledge verify` and `knowledge use`: the two ways in which a file earns trust.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::LAYOUTS;
use super::super::inventory::{STALE, subject};
use super::super::upkeep::{Work, bullet};
use crate::ops::change::EditDetails;
use crate::ops::change::review::one_line;
use crate::rules::{Selection, diagnose};
use crate::systems::knowledge::format::{KnowledgeConfidence, KnowledgeKind, Page};
use crate::systems::knowledge::rules::{broken_citation, broken_scope};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Record that you have compared a knowledge file with the code, and that it holds.
///
/// A file that cites something which no longer exists is refused.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeVerify {
    /// The file, by name or path.
    pub note: String,
    /// Its new confidence, at most one level up. Above `observed` it needs two sources.
    #[cfg_attr(feature = "clap", arg(long, value_name = "LEVEL"))]
    pub confidence: Option<KnowledgeConfidence>,
    /// The person who approves it, as `canonical` needs.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub approved_by: Option<String>,
    /// What you had to correct, for its `Correction History`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub correction: Option<String>,
    /// Flag it as stale instead, since you could not confirm it.
    #[cfg_attr(feature = "clap", arg(long, conflicts_with_all = ["confidence", "approved_by", "correction"]))]
    pub stale: bool,
}

/// Count a use of a pattern, or a refinement of a crystallized procedure.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeUse {
    /// The file, by name or path.
    pub note: String,
    /// Where the pattern was applied, or what changed in the procedure.
    #[cfg_attr(feature = "clap", arg(long))]
    pub text: Option<String>,
}

pub(super) fn refuse_lost_evidence(page: Page<'_>) -> Result<()> {
    let (vault, rules) = (page.note.vault(), [&broken_citation::RULE, &broken_scope::RULE]);
    let rules: Vec<_> = rules.into_iter().filter(|rule| rule.is_enabled(vault.config())).collect();
    match diagnose(vault, &Selection::of_files(vec![page.note]), &rules).first() {
        Some(found) => Err(ErrorKind::Refused.because(format!(
            "`{}`, line {}: {}; correct that first",
            found.path, found.line, found.message
        ))),
        None => Ok(()),
    }
}

/// Gives a page another level of confidence, if it has earned it.
pub(super) fn grade(
    work: &mut Work<'_>,
    page: Page<'_>,
    level: KnowledgeConfidence,
    approver: Option<&str>,
) -> Result<()> {
    let (file, present) = (page.note.path(), page.confidence());
    let refuse = |cause: &str| {
        Err(ErrorKind::Refused.because(format!("`{file}` cannot become {}: {cause}", level.name())))
    };
    if level > present && page.sources().len() < 2 {
        return refuse("it needs two or more sources");
    }
    if level > present && level == KnowledgeConfidence::Canonical {
        match approver {
            _ if present == KnowledgeConfidence::Observed => return refuse("it must be verified first"),
            None => return refuse("a person must approve that; name them with --approved-by"),
            Some(name) => work.set(file, "approved_by", one_line(name, "the approver's name")?)?,
        }
    }
    work.set(file, "confidence", level.name())
}

impl Change for KnowledgeVerify {
    const NAME: &'static str = "knowledge_verify";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        let page = super::page(vault, &self.note)?;
        let (file, inner) = (page.note.path(), page.inner_path());
        let mut flags = work.manifest.list(STALE).to_vec();
        if self.stale {
            if !flags.iter().any(|flag| subject(flag) == Some(inner)) {
                // The inventory must be current, or the file would seem to have been verified since.
                work.manifest.rebuild(vault);
                flags.push(inner.into());
                work.manifest.set(STALE, flags);
            }
            return work.finish(format!("flag `{inner}` as stale"), &[]);
        }
        refuse_lost_evidence(page)?;
        flags.retain(|flag| subject(flag) != Some(inner));
        work.manifest.set(STALE, flags);
        work.set(file, "last_verified", vault.today().to_string())?;
        if let Some(level) = self.confidence {
            grade(&mut work, page, level, self.approved_by.as_deref())?;
        }
        if let Some(correction) = &self.correction {
            work.add_to_section(
                file,
                "Correction History",
                &bullet(&format!("{}: {correction}", vault.today())),
            )?;
        }
        work.finish(format!("verify `{inner}`"), &[file.to_owned()])
    }
}

impl Change for KnowledgeUse {
    const NAME: &'static str = "knowledge_use";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        let page = super::page(vault, &self.note)?;
        let (file, inner) = (page.note.path(), page.inner_path());
        let (counter, day, log) = match page.kind {
            KnowledgeKind::Pattern => ("application_count", "last_applied", "Evidence"),
            KnowledgeKind::Crystallized => ("refinement_count", "last_refined", "Refinement Log"),
            _ => {
                let cause = format!(
                    "`{inner}` is neither a pattern nor a procedure, and only those count their uses"
                );
                return Err(ErrorKind::InvalidArgument.because(cause));
            }
        };
        work.set(file, counter, page.count(counter).saturating_add(1))?;
        work.set(file, day, vault.today().to_string())?;
        if let Some(text) = &self.text {
            work.add_to_section(file, log, &bullet(&format!("{}: {text}", vault.today())))?;
        }
        work.finish(format!("count a use of `{inner}`"), &[file.to_owned()])
    }
}
