//! `verify`: whether a note is ready, as far as that can be computed, and what is left to judge.

mod checks;
mod handoff;
mod retrieval;

use std::collections::BTreeMap;

pub(super) use checks::errors;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::order::Order;
use crate::ops::health::CategoryStatus;
use crate::search::meaning::RankingMethod;
use crate::{Diagnostic, ErrorKind, Operation, Result, Vault};

/// Say whether a note is ready: its properties, description, links, place in a topic map, and how well its
/// description finds it. Steps that need judgement are listed as open.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Verify {
    /// The note: a path, a name or a `[[link]]`.
    pub note: Option<String>,
    /// Verify everything in the folders of notes.
    #[cfg_attr(feature = "clap", arg(long))]
    pub all: bool,
    /// Also give the hand-off block that a pipeline's orchestrator reads.
    #[cfg_attr(feature = "clap", arg(long))]
    pub handoff: bool,
}

/// What `verify` found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct VerifyReport {
    /// How many notes have each grade.
    pub summary: VerifyTally,
    /// The same for each check.
    pub checks: BTreeMap<String, VerifyTally>,
    /// The steps that need judgement. No grade includes them.
    pub open: Vec<OpenStep>,
    /// Whether the retrieval test used a model's vectors.
    pub method: RankingMethod,
    /// The hand-off block, if it was asked for.
    pub handoff: Option<String>,
    /// The notes, worst first.
    pub notes: Vec<VerifiedNote>,
}

/// How many notes have each grade.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct VerifyTally {
    /// With nothing worse than information.
    pub pass: usize,
    /// With warnings.
    pub warn: usize,
    /// With errors.
    pub fail: usize,
    /// To which it does not apply.
    pub skipped: usize,
}

/// One note's result.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct VerifiedNote {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Its description.
    pub description: Option<String>,
    /// The grade of its worst check.
    pub status: CategoryStatus,
    /// Its place, from 1, when the notes are searched for its description.
    pub retrieval_rank: Option<usize>,
    /// With a model, its place when only the meaning of titles and bodies is compared with its description.
    pub meaning_rank: Option<usize>,
    /// The checks, in a fixed order.
    pub checks: Vec<VerifyCheck>,
    /// What the rules found.
    pub diagnostics: Vec<Diagnostic>,
}

/// One side of a note.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct VerifyCheck {
    /// `retrieval`, `frontmatter`, `schema`, `description`, `topics`, `map`, `connections`, `links` or `other`.
    pub id: String,
    /// Its grade.
    pub status: CategoryStatus,
    /// What was found, or why it was skipped.
    pub detail: String,
}

/// A step that is left to a reader.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct OpenStep {
    /// Its name, such as `prediction`.
    pub id: String,
    /// What to judge.
    pub question: String,
}

impl Operation for Verify {
    const NAME: &'static str = "verify";
    type Output = VerifyReport;

    fn run(&self, vault: &Vault) -> Result<VerifyReport> {
        let chosen = match (&self.note, self.all) {
            (Some(name), false) => vec![vault.note(name)?],
            (None, true) => vault.notes().filter(|note| note.has_notes_role()).collect(),
            _ => return Err(ErrorKind::InvalidArgument.because("name one note, or use --all")),
        };
        if let Some(excluded) = chosen.iter().find(|note| note.is_ignored()) {
            return Err(ErrorKind::InvalidArgument
                .because(format!("`{}` is excluded, so no rule reads it", excluded.path())));
        }
        let settings = checks::Settings::of(vault);
        let (mut notes, method) = settings.verify(vault, &chosen)?;
        notes.order_by_key(|note| {
            std::cmp::Reverse(crate::systems::ars_contexta::format::saved_report::badness(note.status))
        });
        let (mut summary, mut checks) = (VerifyTally::default(), BTreeMap::<_, VerifyTally>::new());
        for note in &notes {
            summary.count(note.status);
            note.checks
                .iter()
                .for_each(|check| checks.entry(check.id.clone()).or_default().count(check.status));
        }
        let mut report =
            VerifyReport { summary, checks, open: settings.open_steps(), method, handoff: None, notes };
        report.handoff = self.handoff.then(|| handoff::block(&report));
        Ok(report)
    }
}

impl VerifyTally {
    fn count(&mut self, status: CategoryStatus) {
        *match status {
            CategoryStatus::Pass => &mut self.pass,
            CategoryStatus::Warn => &mut self.warn,
            CategoryStatus::Fail => &mut self.fail,
            CategoryStatus::Skipped => &mut self.skipped,
        } += 1;
    }
}
