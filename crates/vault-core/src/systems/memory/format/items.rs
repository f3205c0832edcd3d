//! The entries of a log or a note, and the tags in them. Agents write these by hand, often without bullets
//! or blank lines, so they are told apart by their lines and not as CommonMark would.

use super::keys::{Key, Tag, cited, tags};
use super::{Brain, LEARNINGS, MISTAKES};
use crate::base::text::date::leading_day;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::{line_end, next_line};
use crate::base::text::{Span, slice};
use crate::note::{Document, Line, LineKind};
use crate::vault::Note;

fixed_regex! {
    /// The time that may stand before an entry's text.
    static TIME = r"^\[?[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: UTC)?\]?\s+(?:[—–-]\s+)?";
}

const CITING_WORDS: &str = "about also by cf contradicts corrects from in like not obsoletes of overrides per replaced \
    replaces replacing see superseded supersedes than to unlike updates vs was with";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Heading(u8),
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

struct Outline {
    /// In order of their starts.
    items: Vec<Item>,
    /// For each line with text, its start and the number of its innermost item.
    lines: Vec<(usize, usize)>,
}

impl Outline {
    fn of(document: &Document) -> Self {
        let (mut items, mut lines) = (Vec::<Item>::new(), Vec::new());
        // The items that hold the current line, outermost first.
        let mut open = Vec::<usize>::new();
        let (mut written_to, mut after_blank) = (0, false);
        for line in document.lines_in(&document.body_span()) {
            if line.kind == LineKind::Blank {
                after_blank = true;
                continue;
            }
            let in_code = document.continues_code(&line);
            let (kind, text_start) =
                if in_code { (None, line.marker.start) } else { opening(document, &line) };
            // After a colon comes what the entry announces.
            let is_apart = after_blank
                || (line.interrupts(&document.text)
                    && !document.text[..written_to].trim_end().ends_with(':'));
            let runs_on = kind.is_none() && (in_code || !is_apart);
            while let Some(&number) = open.last() {
                let item = &mut items[number];
                match item.kind {
                    ItemKind::Bullet if runs_on || line.indent() > item.indent => break,
                    ItemKind::Paragraph if runs_on => break,
                    _ => item.span.end = written_to,
                }
                open.pop();
            }
            if kind.is_some() || open.is_empty() {
                open.push(items.len());
                let kind = kind.unwrap_or(ItemKind::Paragraph);
                items.push(Item { kind, span: line.span.clone(), text_start, indent: line.indent() });
            }
            if let Some(&innermost) = open.last() {
                lines.push((line.span.start, innermost));
            }
            (written_to, after_blank) = (next_line(&document.text, line.span.end), false);
        }
        for number in open {
            items[number].span.end = written_to;
        }
        extend_headings(&mut items, document.text.len());
        Self { items, lines }
    }

    /// The number of the innermost item at `offset`.
    fn item_at(&self, offset: usize) -> Option<usize> {
        let line = self.lines.partition_point(|(start, _)| *start <= offset).checked_sub(1)?;
        Some(self.lines[line].1)
    }
}

/// Gives each heading below the title its section.
fn extend_headings(items: &mut [Item], text_end: usize) {
    // Where the next heading of each level or above starts.
    let mut ends = [text_end; 7];
    for item in items.iter_mut().rev() {
        let ItemKind::Heading(level) = item.kind else { continue };
        if level > 1 {
            item.span.end = ends[usize::from(level)];
        }
        ends[usize::from(level)..].fill(item.span.start);
    }
}

/// The kind of item that a line starts, if it does, and where its text starts.
fn opening(document: &Document, line: &Line) -> (Option<ItemKind>, usize) {
    let text = document.slice(&line.text);
    let time = TIME.find_at(text, 0).map_or(0, |time| time.end());
    let kind = match line.kind {
        LineKind::Heading(level) => Some(ItemKind::Heading(level)),
        LineKind::Item => Some(ItemKind::Bullet),
        LineKind::Row => Some(ItemKind::Row),
        _ if time > 0 || tags(text).next().is_some_and(|tag| tag.span.start == 0) => {
            Some(ItemKind::Paragraph)
        }
        _ => None,
    };
    (kind, line.text.start + time)
}

pub(crate) fn items(document: &Document) -> Vec<Item> {
    Outline::of(document).items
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

/// Whether only this between two tags lets them share an entry, as in `[MEM-1]/[MEM-2]`.
fn is_joiner(between: &str) -> bool {
    matches!(between.trim_matches(|c| " *_,|/&+;".contains(c)), "" | "and")
}

/// The run of tags at the start of an item, as far as it has been read.
struct Lead {
    end: usize,
    /// Whether words have come after it.
    is_over: bool,
    has_key: bool,
}

impl Brain<'_> {
    /// The tags of a note that are not in code, in order.
    pub(crate) fn tagged(self, note: Note<'_>) -> Vec<Tagged> {
        let document = note.document();
        let found: Vec<_> =
            tags(note.text()).filter(|tag| !document.body().is_opaque(tag.span.start)).collect();
        if found.is_empty() {
            return Vec::new();
        }
        let outline = Outline::of(document);
        let items = &outline.items;
        let headings: Vec<_> =
            (0..items.len()).filter(|number| matches!(items[*number].kind, ItemKind::Heading(_))).collect();
        let entries = Entries { document, name: self.name(note.path()), items, headings };
        let mut leads: Vec<_> =
            items.iter().map(|item| Lead { end: item.text_start, is_over: false, has_key: false }).collect();
        let mut tagged = Vec::new();
        for tag in found {
            let Some(number) = outline.item_at(tag.span.start) else { continue };
            let lead = &mut leads[number];
            let between = document.slice(&(lead.end..tag.span.start));
            let is_leading = !lead.is_over && is_joiner(between);
            if is_leading {
                lead.end = tag.span.end;
                lead.has_key |= tag.key.is_some();
            } else {
                lead.is_over = true;
            }
            let (is_owner, entry) = (is_leading || !lead.has_key, entries.around(number, &tag, is_leading));
            tagged.push(Tagged { tag, item: items[number].clone(), is_leading, is_owner, entry });
        }
        tagged
    }
}

/// Tells which lines of a note make up a tag's entry.
struct Entries<'d> {
    document: &'d Document,
    /// The note's path from the memory's folder.
    name: &'d str,
    items: &'d [Item],
    /// The numbers of the items that are headings.
    headings: Vec<usize>,
}

impl Entries<'_> {
    /// The entry of a tag in the item with this number.
    fn around(&self, number: usize, tag: &Tag, is_leading: bool) -> Option<Span> {
        let above = &self.headings[..self.headings.partition_point(|heading| *heading < number)];
        if let Some(&heading) = above.last()
            && self.is_whole_section(heading, number, is_leading)
        {
            return Some(self.items[heading].span.clone());
        }
        let item = &self.items[number];
        let is_prose = item.kind == ItemKind::Paragraph
            && !is_leading
            && next_line(&self.document.text, item.span.start) < item.span.end;
        // Elsewhere a heading that ends with a key may only cite it, above facts that have nothing to do with it.
        let heads_entry = |level| is_leading || [(2, MISTAKES), (3, LEARNINGS)].contains(&(level, self.name));
        let is_citation = match item.kind {
            ItemKind::Heading(level) => !heads_entry(level),
            ItemKind::Row => false,
            _ => !is_leading && self.is_in_sentence(item, tag),
        };
        if is_prose || is_citation { None } else { Some(item.span.clone()) }
    }

    /// Whether the words around a tag speak of its key, as in "replaces [MEM-1]", where a label would just end them.
    fn is_in_sentence(&self, item: &Item, tag: &Tag) -> bool {
        let after = self.document.slice(&(tag.span.end..line_end(&self.document.text, tag.span.end)));
        let before =
            self.document.slice(&(item.text_start..tag.span.start)).trim_end_matches([' ', '*', '_']);
        let word = before.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or_default().to_lowercase();
        let goes_on = after.trim_start_matches([' ', '*', '_']).starts_with(char::is_alphanumeric);
        goes_on || CITING_WORDS.split(' ').any(|citing| citing == word)
    }

    /// Whether the entry is all of the section of the heading above the tag's item.
    fn is_whole_section(&self, above: usize, number: usize, is_leading: bool) -> bool {
        let heading = &self.items[above];
        match (heading.kind, self.items[number].kind) {
            (ItemKind::Heading(1), _) | (_, ItemKind::Heading(_)) => false,
            (ItemKind::Heading(2), _) if self.name == MISTAKES => !is_leading,
            (ItemKind::Heading(3), ItemKind::Paragraph) if self.name == LEARNINGS => !is_leading,
            // A dated heading is there for what was added under it.
            _ => {
                let is_last =
                    self.items.get(number + 1).is_none_or(|next| next.span.start >= heading.span.end);
                let is_alone = above + 1 == number && is_last;
                is_alone && is_leading && leading_day(heading.title(self.document)).is_some()
            }
        }
    }
}
