//! Keeps a link on its heading or block.

use super::links::{Loss, Tracked};
use crate::LinkStatus;
use crate::base::text::Span;
use crate::base::text::lines::{line_end, line_start};
use crate::edit::Replacement;
use crate::edit::retarget::with_fragment;
use crate::edit::shifts::Shifts;
use crate::edit::trail::Followed;
use crate::note::{Dialect, Document, github_anchor, heading_link_text, starting_in};
use crate::vault::{Note, Resolved, Target, Via};

/// What a heading is followed by: an edit within this rewords it, and any wider one takes it away.
pub(in crate::edit) fn heading_line(document: &Document, title: &Span) -> Span {
    line_start(&document.text, title.start)..line_end(&document.text, title.end)
}

/// The same for a block id.
pub(in crate::edit) fn id_with_caret(id: &Span) -> Span {
    id.start.saturating_sub(1)..id.end
}

/// The one heading or block id that `fragment` names.
fn named(document: &Document, fragment: &str, is_url: bool) -> Option<Span> {
    let body = document.body();
    match fragment.strip_prefix('^') {
        Some(id) => body.block_ids.get(document.anchors().block_named(id)?).map(id_with_caret),
        None => {
            let number = document.headings_named(fragment, is_url)?.pop()?;
            Some(heading_line(document, &body.headings.get(number)?.span))
        }
    }
}

/// The number of the heading whose text starts within `span`, if there is just one.
fn sole_heading(document: &Document, span: &Span) -> Option<usize> {
    let before =
        |offset: usize| document.body().headings.partition_point(|heading| heading.span.start < offset);
    Some(before(span.start)).filter(|first| first + 1 == before(span.end))
}

impl<'t> Tracked<'t> {
    /// The fragment, and the note that it pointed into, if that note's anchors may have changed.
    fn fragment_at_risk(&self) -> Option<(&'t str, &'t Document, &'t Followed)> {
        let (fragment, note) = (self.old.link.fragment.as_deref()?, self.old.file()?);
        let file = self.trail.of(note.path()).filter(|file| note.is_note() && file.moves_anchors())?;
        let is_part_of_name =
            matches!(self.old.target, Target::File(_, Via::OwnName(..))) && note.vault().config().links.exact;
        (!is_part_of_name).then(|| (fragment, note.document(), file))
    }

    fn followed(&self, file: &Followed, anchor: Span) -> Option<(Note<'t>, Span)> {
        let mut places = self.trail.places(file, anchor, Shifts::reworded).into_iter().rev();
        places.find_map(|(path, span, _)| Some((self.source.vault().file_at(path)?, span)))
    }

    /// Where the heading or block that the link reached is now, unless that is of no concern or it is gone.
    pub(super) fn anchor(&self) -> Option<(Note<'t>, Span)> {
        let (fragment, old, file) = self.fragment_at_risk()?;
        self.followed(file, named(old, fragment, self.old.takes_web_anchors())?)
    }

    /// The edit that makes the fragment reach `anchor` in the note at `wanted`, unless it does.
    pub(super) fn fragment_repair(
        &self,
        wanted: &str,
        anchor: Option<Span>,
    ) -> Result<Option<Replacement>, Loss> {
        let (Some((fragment, old, _)), Some(target)) =
            (self.fragment_at_risk(), self.source.vault().file_at(wanted))
        else {
            return Ok(None);
        };
        let (new, is_url, is_block) =
            (target.document(), self.old.takes_web_anchors(), fragment.starts_with('^'));
        let (what, rule) = if is_block { ("block", "broken-block") } else { ("heading", "broken-heading") };
        let diverted = || Loss::new("diverted-link", format!("could no longer single out its {what}"));
        if let Some(anchor) = &anchor {
            let reaches = |fragment: &str| {
                named(new, fragment, is_url).is_some_and(|found| anchor.contains(&found.start))
            };
            if reaches(fragment) {
                return Ok(None);
            }
            let spellings = match starting_in(&new.body().block_ids, anchor, |id| id.start) {
                [id] if is_block => vec![format!("^{}", new.slice(id))],
                _ if is_block => Vec::new(),
                _ => sole_heading(new, anchor)
                    .map_or_else(Vec::new, |number| self.heading_spellings(target, number)),
            };
            if !spellings.is_empty() {
                let mut fitting = spellings.iter().filter(|spelled| reaches(spelled));
                let edit = fitting.find_map(|spelled| with_fragment(self.source.text(), self.link, spelled));
                return edit.map(Some).ok_or_else(diverted);
            }
        }
        // What it reached is gone. Text that was written in its place may have the same name.
        if self.old.status() != LinkStatus::Ok {
            return Ok(None);
        }
        let now =
            Resolved { source: self.source, link: self.link, target: &Target::File(target.id(), Via::Path) };
        if now.status() != LinkStatus::Ok {
            return Err(Loss::new(
                rule,
                format!("led to the {what} `{fragment}` of `{wanted}`, which is gone"),
            ));
        }
        let namesakes = |document: &Document| document.anchors().headings_called(fragment);
        if namesakes(new) < namesakes(old) { Err(diverted()) } else { Ok(None) }
    }

    /// Ways to name the heading with this `number`, the nearest to the link's own first.
    fn heading_spellings(&self, target: Note<'_>, number: usize) -> Vec<String> {
        let Some((fragment, old, file)) = self.fragment_at_risk() else { return Vec::new() };
        let new = target.document();
        let numbers = old.headings_named(fragment, self.old.takes_web_anchors()).unwrap_or_default();
        let was = numbers.last().and_then(|last| old.heading_text(*last)).unwrap_or_default();
        let text = |number: usize| new.heading_text(number).unwrap_or_default();
        let is_slug = old.anchors().heading_path(fragment).is_none()
            || (fragment == github_anchor(was) && fragment != was);
        if self.link.dialect == Dialect::Dendron || (self.old.takes_web_anchors() && is_slug) {
            let style = self.source.site().and(target.site()).map(|site| site.anchors).unwrap_or_default();
            return vec![new.web_anchor_of(number, style)];
        }
        let written = fragment.split('#').filter(|part| !part.trim().is_empty());
        let respelled = numbers.iter().zip(written).filter_map(|(old_number, part)| {
            let title = &old.body().headings.get(*old_number)?.span;
            let (note, span) = self.followed(file, heading_line(old, title))?;
            let is = text(sole_heading(new, &span).filter(|_| note.id() == target.id())?);
            Some(if is == old.slice(title) && numbers.len() > 1 {
                part.to_owned()
            } else {
                heading_link_text(is)
            })
        });
        let mut spellings = vec![respelled.collect::<Vec<_>>().join("#")];
        // Then by more and more of the headings above it.
        let (mut path, mut level) = (Vec::new(), u8::MAX);
        for (above, heading) in new.body().headings.iter().enumerate().take(number + 1).rev() {
            if heading.level < level {
                level = heading.level;
                path.insert(0, heading_link_text(text(above)));
                spellings.push(path.join("#"));
            }
            if level == 1 {
                break;
            }
        }
        spellings.retain(|spelled| !spelled.is_empty());
        spellings
    }
}
