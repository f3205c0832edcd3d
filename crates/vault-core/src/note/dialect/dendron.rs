//! Dendron's links: `[[label|dendron://vault/note#start,1:#end]]`, `#tag` and `@user`.

use super::Dialect;
use crate::base::text::lines::lines_from;
use crate::base::text::{Span, has_placeholder, slice, trim_span};
use crate::base::yaml::outline::{Entry, Scalar};
use crate::note::link::is_stand_in;
use crate::note::{Link, LinkForm, Place, wikilink};

/// What a link that names its vault starts with.
pub(crate) const SCHEME: &str = "dendron://";
/// Each mark, and the hierarchy of the notes that it names.
pub(crate) const MARKS: [(char, &str); 2] = [('#', "tags."), ('@', "user.")];

/// The wikilink at `span`, which has `inner` between its brackets.
pub(in crate::note) fn wikilink(text: &str, span: Span, inner: Span) -> Option<Link> {
    let after_label = slice(text, &inner).find('|').map_or(0, |bar| bar + 1);
    let target = trim_span(text, inner.start + after_label..inner.end);
    let written = slice(text, &target);
    let (name, anchors) = written.split_once('#').unwrap_or((written, ""));
    let is_on_drive = name.get(1..).is_some_and(|rest| rest.starts_with(":\\"));
    if written.is_empty() || is_on_drive || (name.contains("://") && !name.starts_with(SCHEME)) {
        return None;
    }
    let path_span = trim_span(text, target.start..target.start + name.len());
    // Only a range with two ends is kept whole: anything else has one anchor, which a rename can rewrite.
    let anchor = match ends(anchors) {
        (start, None) => start,
        _ => anchors,
    };
    let anchor_start = target.end - anchors.len();
    let mut link = Link::plain(span, path_span, name.trim(), LinkForm::Wiki, Dialect::Dendron);
    link.embed = slice(text, &link.span).starts_with('!');
    link.tentative = has_placeholder(written) || name.ends_with('*') || is_stand_in(name);
    if !anchor.trim().is_empty() {
        link.fragment = Some(anchor.trim().into());
        link.fragment_span = Some(Box::new(anchor_start..anchor_start + anchor.len()));
    }
    Some(link).filter(|link| !link.path.is_empty() || link.fragment.is_some())
}

/// The anchors that a range starts and ends at, less the offset and those that every note has.
pub(crate) fn ends(range: &str) -> (&str, Option<&str>) {
    let (start, end) = range.split_once(":#").unwrap_or((range, ""));
    let start = start.trim_end_matches(':');
    let is_offset = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let start = start.rsplit_once(',').filter(|(_, offset)| is_offset(offset)).map_or(start, |cut| cut.0);
    (if start == "^begin" { "" } else { start }, Some(end).filter(|end| !["", "*", "^end"].contains(end)))
}

/// `#a` is the note `tags.a`, and `@b` is `user.b`.
pub(super) fn tags(text: &str, start: usize, taken: &[Span]) -> Vec<Link> {
    let marks = memchr::memchr2_iter(b'#', b'@', &text.as_bytes()[start..]).map(|at| start + at);
    let tag = |at: usize| {
        if !(at == start || text[..at].ends_with(char::is_whitespace)) || wikilink::covered(taken, at) {
            return None;
        }
        let rest = &text[at + 1..];
        let name = rest[..rest.find(|c| !is_name_char(c)).unwrap_or(rest.len())].trim_end_matches('.');
        let (_, hierarchy) = MARKS.iter().find(|(mark, _)| text[at..].starts_with(*mark))?;
        let (end, path) = (at + 1 + name.len(), [hierarchy, name].concat());
        (!name.is_empty()).then(|| Link::plain(at..end, at + 1..end, &path, LinkForm::Name, Dialect::Dendron))
    };
    marks.filter_map(tag).collect()
}

/// The values of the `tags` property name such notes too.
pub(in crate::note) fn listed_tags(text: &str, entries: &[Entry]) -> Vec<Link> {
    let values = entries.iter().filter(|entry| entry.key.text(text) == "tags").flat_map(Entry::values);
    let link = |value: &Scalar| {
        let path = format!("tags.{}", value.text(text));
        Link {
            place: Place::Property(value.style),
            ..Link::plain(value.inner(), value.inner(), &path, LinkForm::Name, Dialect::Dendron)
        }
    };
    values.filter(|value| value.text(text).chars().all(is_name_char)).map(link).collect()
}

/// A `^id` may end any line, not only a block.
pub(super) fn block_ids(text: &str, start: usize) -> Vec<Span> {
    let id = |line: Span| {
        let line = trim_span(text, line);
        let before =
            slice(text, &line).trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "-_".contains(c));
        Some(line.start + before.len()..line.end).filter(|id| before.ends_with('^') && !id.is_empty())
    };
    lines_from(text, start).filter_map(id).collect()
}

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || "-_./".contains(c)
}
