//! Looks over what a change would write: no secret gets in, and new flaws are told.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::slice;
use crate::config::secrets::Action;
use crate::edit::{Draft, SkippedNote, Strays};
use crate::rules::{Rule, Selection, diagnose};
use crate::{Diagnostic, ErrorKind, Plan, Planned, Result, Vault};

/// A larger note is not checked for new findings, which takes two parses of it at once.
const MOST_BYTES: usize = 8 << 20;

/// What there is to know about an edit.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct EditDetails {
    /// The findings that the edit adds.
    pub problems: Vec<Diagnostic>,
    /// The notes that it could not be made in.
    pub skipped: Vec<SkippedNote>,
}

impl Planned<EditDetails> {
    /// With the plan's own lists for details.
    pub(crate) fn edit(plan: Plan) -> Self {
        let details = EditDetails { problems: plan.problems.clone(), skipped: plan.skipped.clone() };
        Self::new(plan, details)
    }
}

impl Draft {
    /// Lists as problems the findings that the notes at `paths` have now and lacked `before`. A new secret that is
    /// blocked is refused, even where its rule is silenced.
    pub(crate) fn review(&mut self, before: &Vault, paths: &[String]) -> Result<()> {
        self.review_by(before, paths, |_| true)
    }

    /// The same for a user's edit of the notes, which their system may refuse unless `force`, and may date.
    pub(crate) fn review_edit(&mut self, before: &Vault, paths: &[String], force: bool) -> Result<()> {
        crate::systems::keep_life_cycles(self, before, paths, force)?;
        self.review(before, paths)
    }

    /// The same where text has gone `from` some notes `to` another. What was wrong with it there is nothing new.
    pub(crate) fn review_moved_text(&mut self, before: &Vault, from: &[&str], to: &str) -> Result<()> {
        self.keep_links(Strays::RepairOrReport)?;
        let paths: Vec<_> = from.iter().copied().chain([to]).collect();
        let added = new_findings([before, self.vault()], &paths, |_| true, |_| "");
        self.add_problems(added);
        Ok(())
    }

    /// Like [`Draft::review`], by just the rules that `may_differ`.
    pub(crate) fn review_by(
        &mut self,
        before: &Vault,
        paths: &[String],
        may_differ: fn(&Rule) -> bool,
    ) -> Result<()> {
        // A link that is yet to be rewritten is no finding.
        self.keep_links(Strays::RepairOrReport)?;
        paths.iter().try_for_each(|path| refuse_secrets(before, self.vault(), path))?;
        let paths: Vec<_> = paths.iter().map(String::as_str).collect();
        let added = new_findings([before, self.vault()], &paths, may_differ, |found| &found.path);
        self.add_problems(added);
        Ok(())
    }
}

/// Two findings are the same if their rule, their message and their `place` are.
fn new_findings(
    [before, after]: [&Vault; 2],
    paths: &[&str],
    may_differ: fn(&Rule) -> bool,
    place: fn(&Diagnostic) -> &str,
) -> Vec<Diagnostic> {
    let is_small =
        |path: &&str| after.editable(path).ok().is_none_or(|document| document.text.len() <= MOST_BYTES);
    let paths: Vec<_> = paths.iter().copied().filter(is_small).collect();
    let findings = |vault: &Vault| {
        let selection = Selection::of_files(paths.iter().filter_map(|path| vault.file_at(path)).collect());
        let mut rules = selection.default_rules(vault);
        rules.retain(|rule| may_differ(rule));
        diagnose(vault, &selection, &rules)
    };
    let identity = |found: &Diagnostic| [place(found), &found.rule, &found.message].map(str::to_owned);
    let mut known = FxHashMap::<_, isize>::default();
    findings(before).iter().for_each(|found| *known.entry(identity(found)).or_default() += 1);
    let mut added = findings(after);
    added.retain(|found| {
        let left = known.entry(identity(found)).or_default();
        *left -= 1;
        *left < 0
    });
    added
}

pub(crate) fn refuse_secrets(before: &Vault, after: &Vault, path: &str) -> Result<()> {
    let old = before.editable(path).map_or("", |document| &document.text);
    refuse_secrets_in(after, path, old, &after.editable(path)?.text)
}

/// The same, for the `new` text of a file that is yet to be written.
pub(crate) fn refuse_secrets_in(vault: &Vault, path: &str, old: &str, new: &str) -> Result<()> {
    let mut blocked =
        vault.config().secrets.find(new).into_iter().filter(|secret| secret.action == Action::Block);
    // An empty span is a pattern that gave up, so nothing is known.
    match blocked.find(|secret| secret.span.is_empty() || !old.contains(slice(new, &secret.span))) {
        Some(secret) => Err(ErrorKind::Refused.because(format!(
            "the text for `{path}` may hold a secret ({}); nothing was written, so remove it and try again",
            secret.name
        ))),
        None => Ok(()),
    }
}

/// Refuses a blank argument, or one of several lines.
pub(crate) fn one_line<'t>(text: &'t str, what: &str) -> Result<&'t str> {
    match text.trim() {
        "" => Err(ErrorKind::InvalidArgument.because(format!("{what} is missing"))),
        line if line.contains(char::is_control) => {
            Err(ErrorKind::InvalidArgument.because(format!("{what} holds a line break or control character")))
        }
        line => Ok(line),
    }
}
