//! The entries of `core/MISTAKES.md`.

use crate::base::text::date::leading_day;
use crate::base::text::{Span, trim_span};
use crate::systems::memory::format::items::{ItemKind, items};
use crate::systems::memory::format::{Brain, MISTAKES};

const STATUS: &str = "**Status:**";

pub(super) struct Mistake<'v> {
    /// All of its heading.
    pub(super) heading: &'v str,
    pub(super) span: Span,
    pub(super) status: Span,
    pub(super) is_promoted: bool,
}

impl Mistake<'_> {
    /// The heading without its date.
    pub(super) fn title(&self) -> &str {
        let rest = leading_day(self.heading).and_then(|_| self.heading.get(10..));
        rest.unwrap_or(self.heading).trim_start_matches([' ', '—', '–', '-', ':'])
    }
}

/// Those whose status is `new` or `promoted`.
pub(super) fn mistakes(brain: Brain<'_>) -> Vec<Mistake<'_>> {
    let Some(document) = brain.note(MISTAKES).map(|note| note.document()) else { return Vec::new() };
    let sections = items(document).into_iter().filter(|item| item.kind == ItemKind::Heading(2));
    let mistakes = sections.filter_map(|item| {
        let status = document
            .lines_in(&item.span)
            .filter(|line| !document.is_example(line.span.start))
            .find_map(|line| {
                let value = document.slice(&line.text).strip_prefix(STATUS)?;
                Some(trim_span(&document.text, line.span.end - value.len()..line.span.end))
            })?;
        let word = document.slice(&status).trim_matches('`').to_lowercase();
        let is_promoted = word.starts_with("promoted");
        let heading = item.title(document);
        (is_promoted || word == "new").then_some(Mistake { heading, span: item.span, status, is_promoted })
    });
    mistakes.collect()
}
