//! Sets new text apart from what it would run into: by a blank line, or else by closing the code or comment that
//! is open there.

use super::touched::Comparison;
use super::{Fault, Meaning, ReadBack};
use crate::base::text::Span;
use crate::base::text::lines::{line_break, starts_line};
use crate::edit::Replacement;
use crate::note::{Document, closing_line};

/// Finding what is open takes a parse of all the text above.
const MOST_CLOSED: usize = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Pad {
    #[default]
    None,
    Blank,
    Closed,
}

/// The edit with just the padding that leaves no fault, if there is such.
pub(super) fn mended(before: &Document, plain: &ReadBack) -> Option<ReadBack> {
    let edit = Comparison::new(before, &plain.after, &plain.shifts);
    // Above and below each run of touched lines.
    let mut pads = vec![[Pad::None; 2]; edit.touched.len()];
    let mut sides = blamed(&edit.touched, &plain.faults);
    // Each side can be padded twice.
    for _ in 0..4 {
        for (run, side) in sides {
            let pad = &mut pads[run][side];
            *pad = if *pad == Pad::None { Pad::Blank } else { Pad::Closed };
        }
        if pads.iter().flatten().filter(|pad| **pad == Pad::Closed).count() > MOST_CLOSED {
            return None;
        }
        let tried = ReadBack::of(before, padded(&edit, &plain.replacements, &pads), Meaning::Lines)?;
        if tried.faults.is_empty() {
            return Some(tried);
        }
        sides = blamed(&edit.touched, &tried.faults);
    }
    None
}

/// The run nearest to each fault, and its side that faces it: 0 is above.
fn blamed(runs: &[Span], faults: &[Fault]) -> Vec<(usize, usize)> {
    let mut sides = Vec::new();
    for Fault { span, .. } in faults {
        let next = runs.partition_point(|run| run.end <= span.start);
        let from_above = next.checked_sub(1).map(|run| (span.start - runs[run].end, run, 1));
        let from_below = runs.get(next).map(|run| (run.start.saturating_sub(span.end), next, 0));
        // Code that is left open reaches far down, but nothing reaches up past the next block.
        let nearest = from_below.filter(|(gap, ..)| *gap <= 2).or(from_above).or(from_below);
        sides.extend(nearest.map(|(_, run, side)| (run, side)));
        sides.extend(from_above.filter(|(gap, ..)| *gap <= 2).map(|(_, run, side)| (run, side)));
    }
    sides.sort_unstable();
    sides.dedup();
    sides
}

fn padded(edit: &Comparison<'_>, mut replacements: &[Replacement], pads: &[[Pad; 2]]) -> Vec<Replacement> {
    let (old, new) = (edit.before.text.as_str(), edit.after.text.as_str());
    let end = line_break(old);
    let gap = |pad: Pad, above: &str, at_line_start: bool| {
        let closing = if pad == Pad::Closed { closing_line(above).replace('\n', end) } else { String::new() };
        if at_line_start { closing + end } else { [end, &closing].concat() }
    };
    let mut padded = Vec::new();
    for ((run, fresh), [above, below]) in edit.touched.iter().zip(&edit.fresh).zip(pads) {
        let (own, rest) =
            replacements.split_at(replacements.partition_point(|edit| edit.span.start <= run.end));
        if *above != Pad::None {
            let at_line_start = starts_line(old, run.start);
            let mut gap = gap(*above, &old[..run.start], at_line_start);
            let brings_blank_line =
                new[fresh.clone()].starts_with(&end.repeat(2 - usize::from(at_line_start)));
            if brings_blank_line && *above == Pad::Closed {
                gap.truncate(gap.len() - end.len());
            }
            padded.push(Replacement::insert(run.start, gap));
        }
        padded.extend_from_slice(own);
        // Where lines were only taken out, one gap serves both sides.
        if *below != Pad::None && (*above == Pad::None || !fresh.is_empty()) {
            padded.push(Replacement::insert(
                run.end,
                gap(*below, &new[fresh.clone()], starts_line(new, fresh.end)),
            ));
        }
        replacements = rest;
    }
    padded
}
