//! The lines that an edit touches, which are those that it means to change.

use crate::base::text::Span;
use crate::base::text::lines::{line_end, line_start, starts_line};
use crate::edit::shifts::Shifts;
use crate::note::Document;
use crate::note::wikilink::covered;

/// A note before and after an edit.
pub(super) struct Comparison<'c> {
    pub(super) before: &'c Document,
    pub(super) after: &'c Document,
    pub(super) shifts: &'c Shifts,
    /// Each run of touched lines, before. An insertion between two lines touches neither, and has an empty one.
    pub(super) touched: Vec<Span>,
    /// The same runs, after.
    pub(super) fresh: Vec<Span>,
}

impl<'c> Comparison<'c> {
    pub(super) fn new(before: &'c Document, after: &'c Document, shifts: &'c Shifts) -> Self {
        let (old_text, new_text) = (before.text.as_str(), after.text.as_str());
        let ends_line = |text: &str, at: usize| matches!(text.as_bytes().get(at), None | Some(b'\n' | b'\r'));
        let (mut touched, mut fresh) = (Vec::<Span>::new(), Vec::<Span>::new());
        for (old, new) in shifts.parts() {
            if touched.last().is_none_or(|last| last.end < old.start) {
                let spares_line = ends_line(old_text, old.start) && ends_line(new_text, new.start);
                let start = if spares_line { old.start } else { line_start(old_text, old.start) };
                touched.push(start..old.start);
                fresh.push(new.start - (old.start - start)..new.start);
            }
            let (Some(run), Some(fresh_run)) = (touched.last_mut(), fresh.last_mut()) else { continue };
            run.end = if run.end > old.end {
                run.end
            } else if starts_line(old_text, old.end) && starts_line(new_text, new.end) {
                old.end
            } else {
                line_end(old_text, old.end)
            };
            fresh_run.end = new.end + (run.end - old.end);
        }
        Self { before, after, shifts, touched, fresh }
    }

    /// Where what starts at `offset` starts now, unless its line is touched.
    pub(super) fn head(&self, offset: usize) -> Option<usize> {
        (!covered(&self.touched, offset)).then(|| self.shifts.start(offset))
    }

    /// Where what ends at `offset` ends now, unless its line is touched.
    pub(super) fn tail(&self, offset: usize) -> Option<usize> {
        (!covered(&self.touched, offset.checked_sub(1)?)).then(|| self.shifts.end(offset))
    }

    /// Whether `offset`, after, is on a line that the edit wrote.
    pub(super) fn is_fresh(&self, offset: usize) -> bool {
        covered(&self.fresh, offset)
    }
}
