//! The `session_close` change.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::log::{self, WorkLog};
use super::queue::{is_a, is_current};
use super::weave::{ZtlctlLink, weave};
use crate::base::parallel;
use crate::edit::SkippedNote;
use crate::edit::{Draft, PropertyEdit};
use crate::ops::change::review::refuse_secrets;
use crate::systems::ztlctl::format::{is_node, out_degree, today};
use crate::vault::Note;
use crate::{Change, Diagnostic, Planned, Result, Severity, Vault};

/// Close the open work log. Then link the notes made meanwhile, link those that link to nothing, and check the
/// vault. Decisions are never changed.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SessionClose {
    /// What came of the work.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub summary: Option<String>,
}

/// What closing did.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SessionClosed {
    /// The log's id.
    pub session_id: String,
    /// `closed`.
    pub status: String,
    /// How many links the notes and references of this log got.
    pub reweave_count: usize,
    /// How many that linked to nothing got a link from the sweep.
    pub orphan_count: usize,
    /// How many orphans were past `ztlctl.session.orphan_limit`, and were not looked at.
    pub orphans_left: usize,
    /// How many errors `check` finds afterwards; null if that step is turned off.
    pub integrity_issues: Option<usize>,
    /// Every link that was added.
    pub links: Vec<ZtlctlLink>,
    /// The notes that could not take their links.
    pub skipped: Vec<SkippedNote>,
    /// Those errors. They do not keep the log from closing.
    pub problems: Vec<Diagnostic>,
}

/// The paths of the notes and references that may be linked without asking and that pass `test`, the newest first.
fn linkable(vault: &Vault, test: impl Fn(Note<'_>) -> bool + Sync) -> Vec<String> {
    let notes: Vec<_> = vault.notes().collect();
    let passed = parallel::map(&notes, |note| {
        let is_linkable = (is_a(*note, "note") || is_a(*note, "reference")) && !is_a(*note, "decision");
        (is_linkable && is_node(*note) && is_current(*note) && test(*note))
            .then(|| (Reverse(note.created_roughly()), note.path()))
    });
    let mut passed: Vec<_> = passed.into_iter().flatten().collect();
    passed.sort();
    passed.into_iter().map(|(_, path)| path.to_owned()).collect()
}

impl Change for SessionClose {
    const NAME: &'static str = "session_close";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = SessionClosed;

    fn plan(&self, vault: &Vault) -> Result<Planned<SessionClosed>> {
        super::check_writable(vault)?;
        let WorkLog { id, path, topic, .. } = WorkLog::required(vault)?;
        let mut draft = Draft::new(vault);
        let summary = self.summary.as_deref().map(str::trim).filter(|summary| !summary.is_empty());
        let properties =
            [("status", "closed".to_owned()), ("modified", today(vault)), ("closed", log::now(vault))];
        for (key, value) in
            properties.into_iter().chain(summary.map(|summary| ("summary", summary.to_owned())))
        {
            draft.edit_property(&path, key, &PropertyEdit::Set(value.into()))?;
        }
        refuse_secrets(vault, draft.vault(), &path)?;

        let (settings, steps) = (&vault.config().ztlctl, &vault.config().ztlctl.session);
        let own = linkable(vault, |note| {
            steps.close_reweave && note.text_field(&["session"]).as_ref() == Some(&id)
        });
        let rewoven = weave(&mut draft, &own, settings.reweave.min_score_threshold);

        let sweeps = steps.close_orphan_sweep && settings.reweave.enabled;
        let mut orphans = linkable(draft.vault(), |note| sweeps && out_degree(note) == 0);
        let orphans_left = orphans.len().saturating_sub(steps.orphan_limit);
        orphans.truncate(steps.orphan_limit);
        let swept = weave(&mut draft, &orphans, steps.orphan_reweave_threshold);

        let problems = steps.close_integrity_check.then(|| {
            let mut found = draft.vault().check().diagnostics;
            found.retain(|diagnostic| diagnostic.severity == Severity::Error);
            found
        });
        rewoven.skipped.iter().chain(&swept.skipped).for_each(|note| draft.skip(&note.path, &note.reason));
        let plan = draft.finish(format!("close {id}: {topic}"))?.closing_work_log();
        let details = SessionClosed {
            session_id: id,
            status: "closed".into(),
            reweave_count: rewoven.links.len(),
            orphan_count: swept.links.chunk_by(|one, other| one.source == other.source).count(),
            orphans_left,
            integrity_issues: problems.as_ref().map(Vec::len),
            links: [rewoven.links, swept.links].concat(),
            skipped: plan.skipped.clone(),
            problems: problems.unwrap_or_default(),
        };
        Ok(Planned::new(plan, details))
    }
}
