//! The `fix` operation: applies the repairs that rules attach to their findings.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::keyed::Keyed;
use crate::base::text::phrase;
use crate::edit::SkippedNote;
use crate::edit::{Draft, Replacement, Strays};
use crate::ops::check::Check;
use crate::rules::{Selection, diagnose};
use crate::{Change, Diagnostic, ErrorKind, Planned, Result, Vault};

/// One fix can uncover another. Real notes settle in three or four rounds; this ends a pair that undo each other.
const MOST_ROUNDS: usize = 20;

/// Apply safe fixes until none remain.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct ApplyFixes {
    /// Notes or folders to fix; none is the whole vault.
    #[cfg_attr(feature = "clap", arg(value_name = "PATH"))]
    pub paths: Vec<String>,
    /// Fix just these rules, whether or not they are enabled.
    #[cfg_attr(feature = "clap", arg(long, value_name = "RULE", value_delimiter = ','))]
    pub select: Vec<String>,
    /// Leave out these rules.
    #[cfg_attr(feature = "clap", arg(long, value_name = "RULE", value_delimiter = ','))]
    pub ignore: Vec<String>,
    /// Also apply suggested fixes, such as for a probable typo. They can change meaning.
    #[cfg_attr(feature = "clap", arg(long))]
    pub suggested: bool,
    /// Apply the fixes of just these findings, safe or suggested. One that is no longer there is an error.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub findings: Option<Vec<ChosenFinding>>,
    /// After `findings`, go on with the fixes that would be applied without them.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub then_others: bool,
}

/// A finding, by the fields of its diagnostic.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ChosenFinding {
    /// Its file.
    pub path: String,
    /// Its rule.
    pub rule: String,
    /// Its line.
    pub line: usize,
    /// Its column.
    pub column: usize,
    /// Its subject. If given, another finding that has come to stand in the same place is not taken for it.
    #[serde(default)]
    pub subject: Option<String>,
}

/// What `fix` did.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FixDetails {
    /// The fixes, in the order applied.
    pub fixed: Vec<AppliedFix>,
    /// How many suggested fixes are left.
    pub suggestions: usize,
    /// The notes whose fixes could not be applied.
    pub skipped: Vec<SkippedNote>,
}

/// One fix.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AppliedFix {
    /// The file.
    pub path: String,
    /// The finding's line.
    pub line: usize,
    /// The finding's rule.
    pub rule: String,
    /// What the fix does.
    pub title: String,
    /// Whether it was safe, rather than suggested.
    pub safe: bool,
}

impl From<&Diagnostic> for ChosenFinding {
    fn from(found: &Diagnostic) -> Self {
        let Diagnostic { path, rule, line, column, subject, .. } = found.clone();
        Self { path, rule, line, column, subject: Some(subject) }
    }
}

impl Change for ApplyFixes {
    const NAME: &'static str = "fix";
    type Details = FixDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<FixDetails>> {
        let check = self.check();
        let selection = Selection::of_files(vault.select(&check.paths)?);
        let rules = check.rules(vault, &selection)?;
        let paths = selection.files.iter().map(|file| file.path().to_owned()).collect();
        let mut fixer = Fixer { draft: Draft::new(vault), paths, details: FixDetails::default() };
        let fixable = |fixer: &Fixer| {
            let vault = fixer.draft.vault();
            let files = fixer.paths.iter().filter_map(|path| vault.file_at(path)).collect();
            let mut found = diagnose(vault, &Selection::of_files(files), &rules);
            found.retain(|found| found.fix.is_some());
            found
        };
        let is_safe = |found: &Diagnostic| found.fix.as_ref().is_some_and(|fix| fix.safe);
        let mut found = fixable(&fixer);
        if let Some(chosen) = &self.findings {
            fixer.round(&picked(&found, chosen)?, true)?;
            found = fixable(&fixer);
        }
        for _ in (0..MOST_ROUNDS).filter(|_| self.is_open_ended()) {
            // A safe fix may make a guess needless, so suggestions wait for them.
            let has_safe = found.iter().any(is_safe);
            let due: Vec<_> =
                found.iter().filter(|found| is_safe(found) || (self.suggested && !has_safe)).collect();
            if due.is_empty() {
                break;
            }
            fixer.round(&due, false)?;
            found = fixable(&fixer);
        }
        let Fixer { mut draft, mut details, .. } = fixer;
        for file in selection.files.iter().filter(|file| file.is_note() && !file.is_ignored()) {
            let cause = match file.try_document() {
                Err(cause) => cause.to_string(),
                Ok(document) if document.encoding.is_unsure() => {
                    "it is not UTF-8, and its code page is a guess; name its `encoding` in vaultmd.yaml"
                        .into()
                }
                Ok(_) => continue,
            };
            draft.skip(file.path(), format!("cannot fix `{}`: {cause}", file.path()));
        }
        details.suggestions = found.iter().filter(|found| !is_safe(found)).count();
        let title = format!("fix {}", phrase::count(details.fixed.len(), "finding"));
        let plan = draft.finish(title)?;
        details.skipped = plan.skipped.clone();
        Ok(Planned::new(plan, details))
    }
}

impl ApplyFixes {
    fn is_open_ended(&self) -> bool {
        self.findings.is_none() || self.then_others
    }

    /// The check whose findings these are.
    fn check(&self) -> Check {
        let (mut paths, mut select) = (self.paths.clone(), self.select.clone());
        if let Some(chosen) = self.findings.as_ref().filter(|_| !self.is_open_ended()) {
            (paths, select) =
                chosen.iter().map(|finding| (finding.path.clone(), finding.rule.clone())).unzip();
        }
        Check { paths, select, ignore: self.ignore.clone(), ..Check::default() }
    }
}

fn picked<'d>(found: &'d [Diagnostic], chosen: &[ChosenFinding]) -> Result<Vec<&'d Diagnostic>> {
    let mut places = rustc_hash::FxHashMap::<_, Vec<_>>::default();
    for (number, one) in found.iter().enumerate() {
        places.entry((&one.path, &one.rule, one.line, one.column)).or_default().push((number, one));
    }
    let mut picked = Keyed::new();
    for ChosenFinding { path, rule, line, column, subject } in chosen {
        let mut there = places.get(&(path, rule, *line, *column)).into_iter().flatten();
        let (number, one) = there
            .find(|(_, one)| subject.as_ref().is_none_or(|subject| *subject == one.subject))
            .ok_or_else(|| {
                ErrorKind::StalePlan.because(format!(
                    "no {rule} finding with a fix is at {path}:{line}:{column}; check again"
                ))
            })?;
        picked.at_or(*number, || *one);
    }
    Ok(picked.into_values())
}

struct Fixer {
    draft: Draft,
    /// The files still being fixed.
    paths: BTreeSet<String>,
    details: FixDetails,
}

impl Fixer {
    /// Applies those of `due`, which are sorted by path, that do not touch each other. The rest are found
    /// again in the next round, unless this `is_only_chance`.
    fn round(&mut self, due: &[&Diagnostic], is_only_chance: bool) -> Result<()> {
        let before = self.draft.vault().clone();
        let mut moves = BTreeMap::new();
        for in_file in due.chunk_by(|one, other| one.path == other.path) {
            let Some(file) = in_file.first().and_then(|first| before.file_at(&first.path)) else { continue };
            let (taken, replacements) = disjoint(in_file);
            if is_only_chance && taken.len() < in_file.len() {
                let reason = format!("some fixes for `{}` overlap; check again for those left", file.path());
                self.draft.skip(file.path(), reason);
            }
            if let Err(error) = self.draft.edit(file.path(), replacements) {
                self.paths.remove(file.path());
                self.draft.skip(file.path(), error);
                continue;
            }
            let new_path = taken.iter().find_map(|found| found.fix.as_ref()?.move_to.clone());
            moves.extend(new_path.map(|to| (to, file.path().to_owned())));
            self.details.fixed.extend(taken.into_iter().filter_map(|found| {
                let Diagnostic { path, line, rule, fix, .. } = found.clone();
                fix.map(|fix| AppliedFix { path, line, rule, title: fix.title, safe: fix.safe })
            }));
        }
        self.draft.keep_links(Strays::RepairOrReport)?;
        let moves: Vec<_> = moves.into_iter().map(|(to, from)| (from, to)).collect();
        self.draft.relocate(&moves)?;
        self.paths.extend(moves.into_iter().map(|(_, to)| to));
        Ok(())
    }
}

/// The findings whose edits touch no earlier one's, and those edits in order.
fn disjoint<'d>(findings: &[&'d Diagnostic]) -> (Vec<&'d Diagnostic>, Vec<Replacement>) {
    let mut by_start = BTreeMap::<usize, Replacement>::new();
    let mut taken = Vec::new();
    for found in findings {
        let edits: Vec<_> = found.fix.iter().flat_map(|fix| &fix.edits).map(Replacement::from).collect();
        let touches = |edit: &Replacement| {
            let mut earlier = by_start.range(..edit.span.end.max(edit.span.start + 1));
            earlier
                .next_back()
                .is_some_and(|(start, other)| other.span.end > edit.span.start || *start == edit.span.start)
        };
        if !edits.iter().any(touches) {
            by_start.extend(edits.into_iter().map(|edit| (edit.span.start, edit)));
            taken.push(*found);
        }
    }
    (taken, by_start.into_values().collect())
}
