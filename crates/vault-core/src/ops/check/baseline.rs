//! Findings that are accepted for now, so that an old vault fails only on new ones.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::text::path;
use crate::config::layout;
use crate::ops::check::{CheckReport, Summary};
use crate::{Diagnostic, ErrorKind, Result};

const FORMAT_VERSION: u32 = 1;

/// Counts of findings by path, rule and subject. Lines play no part, so edits elsewhere in a note do not
/// bring a finding back.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Baseline {
    version: u32,
    findings: BTreeMap<String, BTreeMap<String, BTreeMap<String, usize>>>,
}

impl Baseline {
    /// A baseline that accepts exactly these findings.
    pub fn of(report: &CheckReport) -> Self {
        let mut baseline = Self { version: FORMAT_VERSION, findings: BTreeMap::new() };
        for Diagnostic { path, rule, subject, .. } in &report.diagnostics {
            let subjects =
                baseline.findings.entry(path.clone()).or_default().entry(rule.clone()).or_default();
            *subjects.entry(subject.clone()).or_default() += 1;
        }
        baseline
    }

    /// Reads what [`Baseline::to_json`] wrote, in any encoding that a note may have.
    pub fn from_json(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let refuse = |cause: String| ErrorKind::InvalidConfig.because(cause);
        let text =
            crate::base::text::encoding::decode(bytes.into()).map(|decoded| decoded.text).unwrap_or_default();
        let not_one = |error: serde_json::Error| refuse(format!("not a vaultmd baseline: {error}"));
        let value: serde_json::Value = serde_json::from_str(&text).map_err(not_one)?;
        match value["version"].as_u64() {
            Some(version) if version > FORMAT_VERSION.into() => {
                Err(refuse(format!("format version {version} needs a later vaultmd")))
            }
            _ => Self::deserialize(value).map_err(not_one),
        }
    }

    /// The baseline as sorted JSON, fit for version control.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    /// The folder that the baseline's paths start from. It is not the root if that has since been found further up, as
    /// when `docs` is seen to be part of a site.
    fn former_root<'r>(&self, report: &'r CheckReport) -> &'r str {
        let paths = || report.diagnostics.iter().map(|found| found.path.as_str());
        let known = |folder: &&str| {
            paths().filter_map(|path| path::below(path, folder)).any(|path| self.findings.contains_key(path))
        };
        let holds_all = |folder: &&str| paths().all(|path| path::is_within(path, folder));
        let folders = paths()
            .take(1)
            .flat_map(path::ancestors)
            .filter(|_| report.layout != layout::PLAIN && !known(&""));
        folders.filter(holds_all).find(known).unwrap_or_default()
    }

    /// Takes the accepted findings out of `report`.
    pub fn subtract_from(&self, report: &mut CheckReport) {
        let (mut left, folder) = (self.findings.clone(), self.former_root(report).to_owned());
        let before = report.diagnostics.len();
        report.diagnostics.retain(|Diagnostic { path, rule, subject, .. }| {
            let count = path::below(path, &folder)
                .and_then(|path| left.get_mut(path))
                .and_then(|rules| rules.get_mut(rule)?.get_mut(subject));
            count.filter(|count| **count > 0).map(|count| *count -= 1).is_none()
        });
        let baselined = report.summary.baselined + before - report.diagnostics.len();
        report.summary = Summary { baselined, ..Summary::of(&report.diagnostics, report.summary.notes) };
    }
}
