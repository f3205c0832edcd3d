//! Turns replacements into a step, or says why they cannot be made. It changes nothing, so many files can be
//! prepared at once.

use std::sync::{Mutex, PoisonError};

use super::guard::{AnchorChange, Fault, Meaning, ReadBack, read_back};
use super::replay::{encoded, misfit};
use super::shifts::Shifts;
use super::{Replacement, Step, check_path};
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::encoding::Encoding;
use crate::base::text::lines::Locator;
use crate::base::text::{Span, sha256};
use crate::config::Role;
use crate::config::secrets::REDACTED;
use crate::note::Document;
use crate::{ErrorKind, Result, Vault};

/// Past this many, the edits of a file are handed out as one, which takes less memory than their list.
const MOST_EDITS: usize = 10_000;

/// An edit that has passed the guard.
pub(crate) struct Prepared {
    pub(super) path: String,
    pub(super) step: Step,
    pub(super) after: Document,
    /// Of the file after it.
    pub(super) size: usize,
    pub(super) shifts: Shifts,
    pub(super) anchors: AnchorChange,
    /// What it changes without meaning to, at its place after the edit.
    pub(super) faults: Vec<(Span, String)>,
}

impl Vault {
    /// [`Vault::prepare`] for each path, on all cores.
    pub(crate) fn prepare_all(
        &self,
        edits: Vec<(String, Vec<Replacement>)>,
        meaning: Meaning,
    ) -> Vec<Result<Option<Prepared>>> {
        // Each list is handed over, since it may be as large as its note.
        let edits: Vec<_> =
            edits.into_iter().map(|(path, replacements)| (path, Mutex::new(replacements))).collect();
        parallel::map(&edits, |(path, replacements)| {
            self.prepare(
                path,
                std::mem::take(&mut replacements.lock().unwrap_or_else(PoisonError::into_inner)),
                meaning,
            )
        })
    }

    /// `replacements` may come in any order, but must not overlap. `None` if they change nothing.
    pub(crate) fn prepare(
        &self,
        path: &str,
        mut replacements: Vec<Replacement>,
        meaning: Meaning,
    ) -> Result<Option<Prepared>> {
        check_path(path)?;
        let before = self.editable(path)?;
        replacements
            .retain(|replacement| before.text.get(replacement.span.clone()) != Some(&replacement.text));
        if replacements.is_empty() {
            return Ok(None);
        }
        self.refuse_rewriting_record(path, &replacements)?;
        let place = |replacement: &Replacement| (replacement.span.start, replacement.span.end);
        if !replacements.is_sorted_by_key(place) {
            replacements.order_by_key(place);
        }
        let hash = sha256(&self.bytes_at(path)?);
        let ReadBack { mut replacements, shifts, mut after, anchors, faults } =
            read_back(before, replacements, meaning).ok_or_else(|| misfit(path))?;
        refuse_guesswork(path, before, &replacements)?;
        self.refuse_redaction(path, before, &replacements)?;
        let hide = |what: &str| self.config().secrets.redactor(&after.text).redact(what);
        if let Some(Fault { span, what }) = faults.first().filter(|_| meaning != Meaning::Bytes) {
            let line = Locator::new(&before.text).line(span.start);
            let place = if span.end == 0 { String::new() } else { format!("at line {line}, ") };
            return Err(
                ErrorKind::Refused.because(format!("cannot change `{path}` so: {place}{}", hide(what)))
            );
        }
        // The first is the cause, and the others follow from it.
        let moved = |fault: &Fault| {
            (shifts.start(fault.span.start)..shifts.start(fault.span.start), hide(&fault.what))
        };
        let faults = faults.iter().take(1).map(moved).collect();
        if let ([(first, _), .., (last, end)], true) = (shifts.parts(), replacements.len() > MOST_EDITS) {
            replacements =
                vec![Replacement::new(first.start..last.end, after.slice(&(first.start..end.end)))];
        }
        let (size, encoding) =
            encoded(path, before.encoding, &after.text).map(|(bytes, encoding)| (bytes.len(), encoding))?;
        if !matches!(encoding, Encoding::Legacy { .. }) {
            after.encoding = encoding;
        }
        let locator = Locator::new(&before.text);
        let edits = replacements.into_iter().map(|replacement| replacement.locate(&locator)).collect();
        let encoding = before.encoding.code_page().map(|page| page.name());
        let step = Step::Edit { path: path.to_owned(), hash, edits, encoding };
        Ok(Some(Prepared { path: path.to_owned(), step, after, size, shifts, anchors, faults }))
    }

    fn refuse_rewriting_record(&self, path: &str, replacements: &[Replacement]) -> Result<()> {
        let config = self.config();
        let cause = if config.folders.role_of(path) == Role::Sources {
            "is a captured source, which is never edited (`folders.sources`)"
        } else if config.append_only.covers(path) && replacements.iter().any(|edit| !edit.span.is_empty()) {
            "is a log, which is only added to (`append_only`)"
        } else {
            return Ok(());
        };
        Err(ErrorKind::Refused.because(format!("`{path}` {cause}")))
    }

    /// Refuses to write what a reader was shown in place of a secret over that secret.
    fn refuse_redaction(&self, path: &str, before: &Document, replacements: &[Replacement]) -> Result<()> {
        let marks = |text: &str| text.matches(REDACTED).count();
        let secrets = std::cell::LazyCell::new(|| self.config().secrets.find(&before.text));
        let covers_secret = |span: &Span| {
            secrets.iter().any(|secret| secret.span.start < span.end && span.start < secret.span.end)
        };
        if replacements
            .iter()
            .any(|edit| marks(&edit.text) > marks(before.slice(&edit.span)) && covers_secret(&edit.span))
        {
            return Err(ErrorKind::Refused.because(format!(
                "`{REDACTED}` would replace a secret in `{path}`; change only the text around it"
            )));
        }
        Ok(())
    }
}

/// Where the code page is a guess, only ASCII is sure to be written rightly; and a byte that follows one beyond
/// ASCII may be the second half of a character.
fn refuse_guesswork(path: &str, before: &Document, replacements: &[Replacement]) -> Result<()> {
    let Some(page) = before.encoding.code_page().filter(|_| before.encoding.is_unsure()) else {
        return Ok(());
    };
    let may_split = |at: usize| {
        let (above, below) = before.text.split_at_checked(at).unwrap_or_default();
        page.is_single_byte()
            && above.ends_with(|c: char| !c.is_ascii())
            && below.starts_with(|c: char| c >= '@')
    };
    let beyond_ascii = |text: &str| text.chars().filter(|c| !c.is_ascii()).collect::<String>();
    for Replacement { span, text } in replacements {
        let new = beyond_ascii(text);
        let cause = if !new.is_empty() && new != beyond_ascii(before.slice(span)) {
            "only ASCII can be written to it"
        } else if may_split(span.start) || may_split(span.end) {
            "this edit might cut a character in two"
        } else {
            continue;
        };
        return Err(ErrorKind::Unencodable.because(format!(
            "`{path}` is not UTF-8 and its code page is a guess, so {cause}; save it as UTF-8, or name its `encoding` \
             in vaultmd.yaml"
        )));
    }
    Ok(())
}
