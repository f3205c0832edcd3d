//! What a program may do with a [`Draft`]. Each step is guarded as our own changes are, and one that is refused
//! leaves the draft as it was.

use std::ops::Range;

use super::change::review::{one_line, refuse_secrets_in};
use super::inspect::part::outdated;
use crate::base::order::Order;
use crate::base::text::lines::line_break;
use crate::base::text::{Span, path, sha256};
use crate::edit::{Meaning, Replacement, Strays, spliced};
use crate::note::Document;
use crate::{Change, Draft, ErrorKind, Note, Plan, Result, Step, TextEdit};

impl Draft {
    /// Puts `text` in place of a part of `note`, with the note's own line breaks. An empty range inserts.
    ///
    /// `range` is a part of `note` as given, in bytes, even if this draft has changed other parts of it since.
    ///
    /// # Errors
    /// If the range does not fit or has been changed already; if `note` is out of date, or has been moved; or if
    /// the text would bring in a secret, spoil the frontmatter, or not fit the file's encoding.
    pub fn replace(
        &mut self,
        note: Note<'_>,
        range: impl Into<Range<usize>>,
        text: impl Into<String>,
    ) -> Result<()> {
        self.replace_many(note, [(range, text)])
    }

    /// Like [`Draft::replace`] for each of `edits`, in one pass over the note.
    pub fn replace_many(
        &mut self,
        note: Note<'_>,
        edits: impl IntoIterator<Item = (impl Into<Range<usize>>, impl Into<String>)>,
    ) -> Result<()> {
        self.replace_in(
            note,
            edits.into_iter().map(|(range, text)| Replacement::new(range.into(), text)).collect(),
        )
    }

    /// Makes a file, and any folders above it.
    ///
    /// # Errors
    /// If the path is taken or leaves the vault, or if the text holds a secret.
    pub fn create_file(&mut self, path: &str, text: &str) -> Result<()> {
        refuse_secrets_in(self.vault(), path, "", text)?;
        self.create(path, text)
    }

    /// Adds what a request does, such as a move or a new property, worked out on the draft as it stands.
    pub fn add<C: Change>(&mut self, change: &C) -> Result<C::Details> {
        self.keep_links(Strays::RepairOrReport)?;
        let planned = change.plan(self.vault())?;
        self.add_plan(&planned.plan)?;
        Ok(planned.details)
    }

    /// The steps so far, under the title that `history` will list. Links that they lead astray are rewritten, and
    /// what else they alter is in its `problems`.
    pub fn plan(self, title: &str) -> Result<Plan> {
        self.finish(one_line(title, "the title")?)
    }

    /// Adds a plan that was made from this draft's vault.
    pub(crate) fn add_plan(&mut self, plan: &Plan) -> Result<()> {
        let alone =
            || ErrorKind::InvalidArgument.because(format!("`{}` must be applied by itself", plan.title));
        if plan.closes_work_log {
            return Err(alone());
        }
        let mut next = self.clone();
        for step in &plan.steps {
            match step {
                Step::Create { path, text } => next.create(path, text)?,
                Step::Edit { path, edits, .. } => {
                    next.edit_meaning(Meaning::Bytes, path, edits.iter().map(Replacement::from).collect())?
                }
                Step::Move { from, to, .. } => next.rename(from, to)?,
                Step::Remove { .. } => return Err(alone()),
            }
        }
        // The plan has been through the guard as a whole, and says what that found.
        next.vouch_for(plan, self);
        *self = next;
        Ok(())
    }

    pub(crate) fn replace_in(&mut self, note: Note<'_>, mut replacements: Vec<Replacement>) -> Result<()> {
        let path = note.path();
        let refuse =
            |cause: &str| ErrorKind::InvalidArgument.because(format!("cannot change `{path}`: {cause}"));
        let since = self.edits_since(note)?;
        let end = line_break(note.text());
        for Replacement { span, text } in &mut replacements {
            if note.text().get(span.clone()).is_none() {
                return Err(refuse(&format!(
                    "bytes {span:?} are not a part of its text, or split a character"
                )));
            }
            for edits in &since {
                *span =
                    shifted(span, edits).ok_or_else(|| refuse("this draft has changed that part already"))?;
            }
            *text = text.replace("\r\n", "\n").replace('\n', end);
        }
        replacements.order_by_key(|replacement| (replacement.span.start, replacement.span.end));
        let before = self.vault().editable(path)?;
        let after =
            spliced(&before.text, &replacements).ok_or_else(|| refuse("two of the ranges overlap"))?;
        refuse_secrets_in(self.vault(), path, &before.text, &after)?;
        if note.is_note()
            && before.frontmatter().problem.is_none()
            && let after = Document::markdown(after)
            && let Some(problem) = &after.frontmatter().problem
        {
            let cause =
                self.vault().config().secrets.redactor(&after.text).redact(&problem.describe(&after.text));
            return Err(
                ErrorKind::Refused.because(format!("the frontmatter of `{path}` would be invalid: {cause}"))
            );
        }
        self.edit_meaning(Meaning::Bytes, path, replacements)
    }

    /// The edits of each step that this draft has made in `note` since it was as given, the earliest first.
    fn edits_since(&self, note: Note<'_>) -> Result<Vec<&[TextEdit]>> {
        let (path, given) = (note.path(), note.vault().editable(note.path())?);
        if self.vault().editable(path).is_ok_and(|present| present.text == given.text) {
            return Ok(Vec::new());
        }
        let wanted = sha256(&note.vault().bytes_at(path)?);
        let mut since = Vec::new();
        for step in self.steps().iter().rev() {
            match step {
                Step::Edit { path: edited, hash, edits, .. } if edited == path => {
                    since.push(edits.as_slice());
                    if *hash == wanted {
                        since.reverse();
                        return Ok(since);
                    }
                }
                Step::Move { from, to, .. } if path::is_within(path, from) || path::is_within(path, to) => {
                    let message =
                        format!("this draft has moved `{from}`; change a note's text before moving it");
                    return Err(ErrorKind::InvalidArgument.because(message));
                }
                _ => {}
            }
        }
        Err(outdated(path))
    }
}

/// Where `span` stands after `edits`; `None` if one of them lies in it.
fn shifted(span: &Span, edits: &[TextEdit]) -> Option<Span> {
    let (mut added, mut removed) = (0, 0);
    for TextEdit { range, text } in edits {
        if range.end <= span.start {
            added += text.len();
            removed += range.end - range.start;
        } else if range.start < span.end {
            return None;
        }
    }
    Some(span.start + added - removed..span.end + added - removed)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::ops::change::{Move, SetProperty};
    use crate::testing::{seeded, vault_of};
    use crate::{Draft, ErrorKind};

    #[test]
    fn ranges_stay_those_of_the_note_as_given() {
        let vault = vault_of([("a.md", "[[b]] é [[c]] [[d]]\r\n"), ("b.md", "")]);
        let note = vault.note("a").unwrap();
        let (links, mut draft) = (note.links(), Draft::new(&vault));
        draft.add(&SetProperty::new("a", "seen", true)).unwrap();
        draft.replace(note, links[2].range, "one\ntwo").unwrap();
        draft.add(&Move::new("b", "bee")).unwrap();
        draft.replace(note, links[1].path_range, "sea").unwrap();
        let text = "---\r\nseen: true\r\n---\r\n[[bee]] é [[sea]] one\r\ntwo\r\n";
        assert_eq!(draft.vault().note("a").unwrap().text(), text);
        assert!(draft.plan("Mine").unwrap().diff(&vault).unwrap().contains("+[[bee]] é [[sea]] one"));
    }

    #[test]
    fn a_refused_step_says_why_and_changes_nothing() {
        let vault = vault_of([("a.md", "---\nk: v\n---\né [[b]]\n"), ("b.md", "text")]);
        let other = vault_of([("a.md", "other text")]);
        let (a, b) = (vault.note("a").unwrap(), vault.note("b").unwrap());
        let token = format!("ghp_{}", "a1B2c3D4".repeat(5));
        let mut draft = Draft::new(&vault);
        draft.add(&Move::new("b", "c")).unwrap();
        let steps = draft.steps().to_vec();
        let errors = [
            draft.replace(a, 14..15, "x"),
            draft.replace(a, 90..99, "x"),
            draft.replace(a, a.links()[0].range, "x"),
            draft.replace_many(a, [(0..3, "x"), (2..4, "y")]),
            draft.replace(a, a.property("k").unwrap().range, "[x"),
            draft.replace(a, 13..15, format!("{token} ")),
            draft.replace(b, 0..1, "x"),
            draft.replace(other.note("a").unwrap(), 0..1, "x"),
            draft.create_file("a.md", ""),
            draft.create_file("../out.md", ""),
            draft.create_file("new.md", &token),
        ];
        let lines =
            errors.map(|error| error.map_err(|error| format!("{}: {error}", error.code())).unwrap_err());
        insta::assert_snapshot!(lines.join("\n"), @"
        invalid-argument: cannot change `a.md`: bytes 14..15 are not a part of its text, or split a character
        invalid-argument: cannot change `a.md`: bytes 90..99 are not a part of its text, or split a character
        invalid-argument: cannot change `a.md`: this draft has changed that part already
        invalid-argument: cannot change `a.md`: two of the ranges overlap
        refused: the frontmatter of `a.md` would be invalid: line 3: a `[` list is not closed, or lacks a comma
        refused: the text for `a.md` may hold a secret (GitHub token); nothing was written, so remove it and try again
        invalid-argument: this draft has moved `b.md`; change a note's text before moving it
        stale-plan: `a.md` has changed since it was read; read it again
        already-exists: `a.md` already exists, and is never overwritten; choose another name
        unsafe-path: will not write to `../out.md`: a path must stay inside the vault, and start at its root
        refused: the text for `new.md` may hold a secret (GitHub token); nothing was written, so remove it and try again
        ");
        assert_eq!(draft.steps(), steps);
        assert_eq!(draft.plan(" ").unwrap_err().kind(), ErrorKind::InvalidArgument);
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn the_order_of_replacements_makes_no_difference(
            words in proptest::collection::vec("[a-zé]{0,4}", 5),
            order in Just(vec![0, 1, 2, 3, 4]).prop_shuffle(),
        ) {
            let vault = vault_of([("a.md", "1 2 3 4 5")]);
            let (note, mut draft) = (vault.note("a").unwrap(), Draft::new(&vault));
            for number in order {
                draft.replace(note, 2 * number..2 * number + 1, &words[number]).unwrap();
            }
            prop_assert_eq!(draft.vault().note("a").unwrap().text(), words.join(" "));
        }
    }
}
