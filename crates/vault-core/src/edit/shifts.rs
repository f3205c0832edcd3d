//! Where the parts of a text stand after some replacements.

use super::Replacement;
use crate::base::text::Span;

/// What each replacement took out, and what stands there instead. In order.
#[derive(Debug)]
pub(super) struct Shifts(Box<[(Span, Span)]>);

impl Shifts {
    pub(super) fn new(replacements: &[Replacement]) -> Self {
        let (mut old_end, mut new_end) = (0, 0);
        let shift = |Replacement { span, text }: &Replacement| {
            let start = new_end + span.start.saturating_sub(old_end);
            (old_end, new_end) = (span.end, start + text.len());
            (span.clone(), start..new_end)
        };
        Self(replacements.iter().map(shift).collect())
    }

    pub(super) fn parts(&self) -> &[(Span, Span)] {
        &self.0
    }

    /// Where what starts at `offset` starts now. Text inserted there comes before it.
    pub(super) fn start(&self, offset: usize) -> usize {
        self.after(self.0.partition_point(|(old, _)| old.end <= offset), offset)
    }

    /// Where what ends at `offset` ends now. Text inserted there comes after it.
    pub(super) fn end(&self, offset: usize) -> usize {
        self.after(self.0.partition_point(|(old, _)| old.end <= offset && old.start < offset), offset)
    }

    fn after(&self, count: usize, offset: usize) -> usize {
        self.0[..count].last().map_or(offset, |(old, new)| new.end + (offset - old.end))
    }

    /// The replacements that reach into `span`.
    pub(super) fn within(&self, span: &Span) -> &[(Span, Span)] {
        let rest = &self.0[self.0.partition_point(|(old, _)| old.end <= span.start)..];
        &rest[..rest.partition_point(|(old, _)| old.start < span.end)]
    }

    /// Where `span` stands now, if its text is as it was.
    pub(super) fn kept(&self, span: &Span) -> Option<Span> {
        self.within(span).is_empty().then(|| self.start(span.start)..self.end(span.end))
    }

    /// Where `span` stands now, if no more than its own text was changed.
    pub(super) fn reworded(&self, span: &Span) -> Option<Span> {
        let within = self.within(span);
        let is_inside = |(old, _): &(Span, Span)| span.start <= old.start && old.end <= span.end;
        (within.first().is_none_or(is_inside) && within.last().is_none_or(is_inside))
            .then(|| self.start(span.start)..self.end(span.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_inserted_at_an_edge_is_outside() {
        let shifts = Shifts::new(&[
            Replacement::insert(2, "xx"),
            Replacement::insert(4, "y"),
            Replacement::new(6..8, ""),
        ]);
        assert_eq!(shifts.kept(&(2..4)), Some(4..6));
        assert_eq!((shifts.kept(&(5..9)), shifts.reworded(&(5..9))), (None, Some(8..10)));
        assert_eq!(shifts.reworded(&(7..9)), None);
    }
}
