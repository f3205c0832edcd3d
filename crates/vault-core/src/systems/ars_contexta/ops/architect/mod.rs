//! `architect`: the evidence for changing how a vault works. What to change is left to judgement.

mod derivation;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{LAYOUTS, next, ops_folder};
use crate::base::text::phrase::count;
use crate::ops::health::{Category, CategoryStatus, HealthMode};
use crate::systems::ars_contexta::format::saved_report;
use crate::systems::ars_contexta::format::saved_report::badness;
use crate::{Operation, Result, Vault};

/// This many records of one kind are a pattern.
const PATTERN: usize = 3;
const MOST_LEADS: usize = 5;

/// Gather the evidence for changing how the vault works: each health category's trend over the saved reports,
/// recorded friction by category, and settings that have drifted from the first design. It proposes nothing.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Architect {}

/// The evidence.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ArchitectReport {
    /// Up to five things to look at first: failing categories, then patterns of friction, then drift.
    pub leads: Vec<String>,
    /// Each health category, now and before.
    pub trends: Vec<GradeTrend>,
    /// Pending observations, open tensions and methodology notes, each by category.
    pub friction: Vec<FrictionGroup>,
    /// Each dimension, as it was derived and as it is configured.
    pub dimensions: Vec<DimensionDrift>,
    /// The ways to fail that the derivation rated as a high risk.
    pub risks: Vec<String>,
    /// Evidence that is missing or could not be read.
    pub notices: Vec<String>,
}

/// One health category over time.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GradeTrend {
    /// The category's id.
    pub category: String,
    /// Its grade now.
    pub status: CategoryStatus,
    /// What is found now.
    pub reason: String,
    /// Its grade in each saved report that has one, oldest first.
    pub history: Vec<SavedGrade>,
    /// `better`, `worse` or `same` since the last of those; null without one.
    pub direction: Option<String>,
}

/// A grade in a saved report.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SavedGrade {
    /// The report.
    pub path: String,
    /// Its day, as YYYY-MM-DD.
    pub date: String,
    /// The grade.
    pub status: CategoryStatus,
    /// How many findings there were; null in a report that was written freehand.
    pub findings: Option<u64>,
}

/// Records of one kind and category.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FrictionGroup {
    /// `observations`, `tensions` or `methodology`.
    pub source: String,
    /// Their `category` property; null for those without one.
    pub category: Option<String>,
    /// Their paths.
    pub paths: Vec<String>,
    /// Whether at least three share the category.
    pub pattern: bool,
}

/// One dimension of a vault's design.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct DimensionDrift {
    /// Its name, such as `granularity`.
    pub name: String,
    /// Its position in the derivation.
    pub derived: Option<String>,
    /// Its position in `config.yaml`.
    pub configured: Option<String>,
    /// Whether both are known, and differ.
    pub drifted: bool,
}

impl Operation for Architect {
    const NAME: &'static str = "architect";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = ArchitectReport;

    fn run(&self, vault: &Vault) -> Result<ArchitectReport> {
        let mut notices = Vec::new();
        let (trends, friction) = (trends(vault, &mut notices), friction(vault));
        let dimensions = derivation::dimensions(vault, &mut notices);
        notices.extend(next::config_lead_days(vault).filter(|days| *days > 0).map(|days| {
            format!("`config.yaml` is {} newer than every methodology note", count(days, "day"))
        }));
        let failing = trends.iter().filter(|trend| trend.status == CategoryStatus::Fail).map(|trend| {
            let before = trend.history.iter().filter(|saved| saved.status == CategoryStatus::Fail).count();
            let earlier = match before {
                0 => String::new(),
                _ => format!(", as in {before} of {}", count(trend.history.len(), "saved report")),
            };
            format!("`{}` fails{earlier}: {}", trend.category, trend.reason)
        });
        let patterns = friction.iter().filter(|group| group.pattern).filter_map(|group| {
            Some(format!(
                "{} in {} share the category `{}`",
                count(group.paths.len(), "record"),
                group.source,
                group.category.as_ref()?
            ))
        });
        let drifted = dimensions.iter().filter(|dimension| dimension.drifted).filter_map(|drift| {
            Some(format!(
                "`{}` was derived as `{}`, and is now `{}`",
                drift.name,
                drift.derived.as_ref()?,
                drift.configured.as_ref()?
            ))
        });
        let leads = failing.chain(patterns).chain(drifted).take(MOST_LEADS).collect();
        Ok(ArchitectReport { leads, trends, friction, dimensions, risks: derivation::risks(vault), notices })
    }
}

fn trends(vault: &Vault, notices: &mut Vec<String>) -> Vec<GradeTrend> {
    let reports: Vec<_> =
        saved_report::reports(vault).into_iter().map(|report| (report.grades(), report)).collect();
    if reports.is_empty() {
        notices.push("there is no trend until `vaultmd health --mode full --save` has saved a report".into());
    }
    let ungraded = reports.iter().filter(|(grades, _)| grades.is_empty());
    notices.extend(ungraded.map(|(_, report)| format!("no grades were found in `{}`", report.note.path())));
    let trend = |now: Category| {
        let graded = reports.iter().filter_map(|(grades, report)| {
            let (status, findings) = *grades.get(&now.id).filter(|(status, _)| badness(*status).is_some())?;
            Some(SavedGrade {
                path: report.note.path().into(),
                date: report.date.to_string(),
                status,
                findings,
            })
        });
        let history: Vec<_> = graded.collect();
        let direction = history.last().zip(badness(now.status)).map(|(last, bad)| {
            let findings = last.findings.map(|_| now.diagnostics.len() as u64);
            match (Some(bad), findings).cmp(&(badness(last.status), last.findings)) {
                std::cmp::Ordering::Less => "better".into(),
                std::cmp::Ordering::Equal => "same".into(),
                std::cmp::Ordering::Greater => "worse".into(),
            }
        });
        GradeTrend { category: now.id, status: now.status, reason: now.reason, history, direction }
    };
    vault.health(HealthMode::Full).categories.into_iter().map(trend).collect()
}

fn friction(vault: &Vault) -> Vec<FrictionGroup> {
    let open =
        ["observations", "tensions"].map(|name| (name, ops_folder::backlog(vault, name).unwrap_or_default()));
    let grouped = open.into_iter().chain([("methodology", ops_folder::methodology(vault))]).flat_map(
        |(source, notes)| {
            ops_folder::by_category(&notes).into_iter().map(move |(category, notes)| FrictionGroup {
                source: source.into(),
                pattern: category.is_some() && notes.len() >= PATTERN,
                category,
                paths: notes.iter().map(|note| note.path().to_owned()).collect(),
            })
        },
    );
    grouped.collect()
}
