//! The entries of a log or a note, and the tags in them. Agents write these by hand, often without bullets
//! or blank lines, so they are told apart by their lines and not as CommonMark would.

use std::sync::LazyLock;

use regex::Regex;

use super::keys::{Key, Tag, cited, tags};
use super::{Brain, LEARNINGS, MISTAKES, pattern};
use crate::base::text::date::leading_day;
use crate::base::text::lines::{line_end, lines_from, next_line};
use crate::base::text::{Span, slice};
use crate::note::Document;
use crate::vault::Note;

/// What may stand before an entry's text: a bullet or a heading's marks, and a time.
static LEAD: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"^(?:(?<bullet>[-*+]|[0-9]+[.)])\s+|(?<heading>#{1,6})\s+)?",
        r"(?<time>\[?[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: UTC)?\]?\s+(?:[—–-]\s+)?)?",
    ))
});

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Heading(usize),
    Bullet,
    Row,
    Paragraph,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Item {
    pub(crate) kind: ItemKind,
    /// Whole lines: a bullet with what is nested in it, a heading with its section.
    pub(crate) span: Span,
    /// After the bullet and the time.
    pub(crate) text_start: usize,
    pub(crate) indent: usize,
}

/// A tag in its place.
#[derive(Debug, Clone)]
pub(crate) struct Tagged {
    pub(crate) tag: Tag,
    pub(crate) item: Item,
    /// Whether only other tags stand before it in its item.
    pub(crate) is_leading: bool,
    /// Whether the item is this tag's entry, and not another key's that mentions it.
    pub(crate) is_owner: bool,
    /// The lines that go when the key does. `None` in the midst of prose, where only a reader could tell.
    pub(crate) entry: Option<Span>,
}

/// The items, in order of their starts, and for each line with text its start and its innermost item.
fn outline(document: &Document) -> (Vec<Item>, Vec<(usize, usize)>) {
    let (text, body) = (&document.text, document.body());
    let (mut items, mut lines) = (Vec::<Item>::new(), Vec::new());
    let (mut open, mut written_to, mut after_blank) = (Vec::<usize>::new(), 0, false);
    for line in lines_from(text, document.body_start()) {
        let content = document.slice(&line).trim_start();
        if content.is_empty() {
            after_blank = true;
            continue;
        }
        let (start, indent) = (line.end - content.len(), line.len() - content.len());
        let in_code = body.is_opaque(start) && body.is_opaque(line.start.saturating_sub(1));
        let (kind, lead) = if in_code { (None, 0) } else { opening(content) };
        while let Some(item) = open.last().and_then(|number| items.get_mut(*number)) {
            let runs_on = kind.is_none() && (in_code || !after_blank);
            match item.kind {
                ItemKind::Bullet if runs_on || indent > item.indent => break,
                ItemKind::Paragraph if runs_on => break,
                _ => item.span.end = written_to,
            }
            open.pop();
        }
        if kind.is_some() || open.is_empty() {
            open.push(items.len());
            let kind = kind.unwrap_or(ItemKind::Paragraph);
            items.push(Item { kind, span: line.clone(), text_start: start + lead, indent });
        }
        lines.extend(open.last().map(|number| (line.start, *number)));
        (written_to, after_blank) = (next_line(text, line.end), false);
    }
    for number in open {
        items.get_mut(number).into_iter().for_each(|item| item.span.end = written_to);
    }
    // Where the next heading of each level or above starts.
    let mut ends = [text.len(); 7];
    for item in items.iter_mut().rev() {
        if let ItemKind::Heading(level) = item.kind {
            item.span.end = ends.get(level).copied().filter(|_| level > 1).unwrap_or(item.span.end);
            ends.iter_mut().skip(level).for_each(|end| *end = item.span.start);
        }
    }
    (items, lines)
}

/// The kind of item that a line starts, if it does, and the length of what stands before its text.
fn opening(content: &str) -> (Option<ItemKind>, usize) {
    let Some(lead) = LEAD.captures(content) else { return (None, 0) };
    let starts_with_tag = || tags(content).next().is_some_and(|tag| tag.span.start == 0);
    let kind = match lead.name("heading") {
        Some(marks) => Some(ItemKind::Heading(marks.len())),
        None if lead.name("bullet").is_some() => Some(ItemKind::Bullet),
        None if content.starts_with('|') => Some(ItemKind::Row),
        None => (lead.name("time").is_some() || starts_with_tag()).then_some(ItemKind::Paragraph),
    };
    (kind, lead.get(0).map_or(0, |whole| whole.end()))
}

pub(crate) fn items(document: &Document) -> Vec<Item> {
    outline(document).0
}

impl Item {
    /// The text of its first line.
    pub(crate) fn title<'d>(&self, document: &'d Document) -> &'d str {
        document.slice(&(self.text_start..line_end(&document.text, self.text_start))).trim()
    }
}

impl Tagged {
    /// The key whose entry this is.
    pub(crate) fn owner(&self) -> Option<Key> {
        self.tag.key.filter(|_| self.is_owner)
    }

    /// Its entry, unless that is also the entry of a key that must stay. `text` and `tagged` are its note's.
    pub(crate) fn own_lines(
        &self,
        text: &str,
        tagged: &[Self],
        may_go: impl Fn(Key) -> bool,
    ) -> Option<Span> {
        let span = self.entry.clone()?;
        // Unless a tag starts the entry, it may just as well belong to any key that it cites without brackets.
        let is_own = owners_within(tagged, &span).all(&may_go)
            && (self.is_leading || cited(slice(text, &span)).all(&may_go));
        is_own.then_some(span)
    }
}

/// The keys that have an entry within `span`, given a note's tags.
pub(crate) fn owners_within<'t>(tagged: &'t [Tagged], span: &Span) -> impl Iterator<Item = Key> + use<'t> {
    let before = |offset: usize| tagged.partition_point(|found| found.tag.span.start < offset);
    tagged.get(before(span.start)..before(span.end)).unwrap_or_default().iter().filter_map(Tagged::owner)
}

impl Brain<'_> {
    /// The tags of a note that are not in code, in order.
    pub(crate) fn tagged(self, note: Note<'_>) -> Vec<Tagged> {
        let (document, name) = (note.document(), self.name(note.path()));
        let found: Vec<_> =
            tags(note.text()).filter(|tag| !document.body().is_opaque(tag.span.start)).collect();
        if found.is_empty() {
            return Vec::new();
        }
        let (items, lines) = outline(document);
        let headings: Vec<_> =
            items.iter().enumerate().filter(|(_, item)| matches!(item.kind, ItemKind::Heading(_))).collect();
        let entry = |number: usize, item: &Item, is_leading: bool| {
            let above = headings.partition_point(|(at, _)| *at < number).checked_sub(1);
            let section = above.and_then(|above| headings.get(above)).filter(|(at, heading)| {
                let is_alone = at + 1 == number
                    && items.get(number + 1).is_none_or(|next| next.span.start >= heading.span.end);
                match (heading.kind, item.kind) {
                    (ItemKind::Heading(1), _) | (_, ItemKind::Heading(_)) => false,
                    (ItemKind::Heading(2), _) if name == MISTAKES => !is_leading,
                    (ItemKind::Heading(3), ItemKind::Paragraph) if name == LEARNINGS => !is_leading,
                    // A dated heading is there for what was added under it.
                    _ => is_alone && is_leading && leading_day(heading.title(document)).is_some(),
                }
            });
            let is_prose = item.kind == ItemKind::Paragraph
                && !is_leading
                && next_line(note.text(), item.span.start) < item.span.end;
            section.map(|(_, heading)| heading.span.clone()).or((!is_prose).then(|| item.span.clone()))
        };
        // For each item: where its leading tags end, whether it has passed them, and whether one has a key.
        let mut states: Vec<_> = items.iter().map(|item| (item.text_start, false, false)).collect();
        let place = |tag: Tag| {
            let line = lines.partition_point(|(start, _)| *start <= tag.span.start).checked_sub(1)?;
            let (_, number) = *lines.get(line)?;
            let (item, (led_to, has_text, has_key)) = (items.get(number)?, states.get_mut(number)?);
            *has_text =
                *has_text || !document.slice(&(*led_to..tag.span.start)).chars().all(|c| " *_,|".contains(c));
            let is_leading = !*has_text;
            if is_leading {
                (*led_to, *has_key) = (tag.span.end, *has_key || tag.key.is_some());
            }
            let (is_owner, entry) = (is_leading || !*has_key, entry(number, item, is_leading));
            Some(Tagged { tag, item: item.clone(), is_leading, is_owner, entry })
        };
        found.into_iter().filter_map(place).collect()
    }
}
