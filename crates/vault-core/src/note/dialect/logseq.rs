//! Logseq's outlines: `key:: value` properties, `#tags` that are pages, and `((id))` references to blocks.

use std::borrow::Cow;

use super::Dialect;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::lines_from;
use crate::base::text::{Span, has_placeholder, slice, trim_span};
use crate::note::{Document, Link, LinkForm, frontmatter, wikilink};

fixed_regex! {
    static BLOCK_REFERENCE = r"\(\(([0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12})\)\)";
    static VERBATIM = r"(?is-u)#\+BEGIN_(?:SRC|EXAMPLE|QUERY|EXPORT|COMMENT)(?u:.)*?#\+END_";
}

/// The link to the page whose whole name stands at `inner`: `|` and `#` are part of it.
pub(in crate::note) fn wikilink(text: &str, span: Span, inner: Span) -> Option<Link> {
    let name_span = trim_span(text, inner);
    let name = Some(slice(text, &name_span)).filter(|name| !name.is_empty() && !name.contains("://"))?;
    let link = Link::plain(span, name_span, name, LinkForm::Wiki, Dialect::Logseq);
    Some(Link { tentative: has_placeholder(name), ..link })
}

/// An outline has no indented code, so what is indented below a line without a bullet is read as a quote.
pub(super) fn with_quoted_children(text: &str, start: usize) -> Cow<'_, str> {
    let (mut patched, mut is_below_bullet) = (Cow::Borrowed(text), false);
    for line in lines_from(text, start) {
        match slice(text, &line).as_bytes() {
            [] => {}
            [b' ' | b'\t', ..] if is_below_bullet => {}
            [b' ' | b'\t', ..] => patched.to_mut().replace_range(line.start..=line.start, ">"),
            rest => is_below_bullet = matches!(rest, [b'-'] | [b'-', b' ', ..]),
        }
    }
    patched
}

/// The blocks of source, examples and queries, which hold no links.
pub(in crate::note) fn verbatim(text: &str) -> impl Iterator<Item = Span> {
    VERBATIM.find_iter(text).map(|found| found.range())
}

/// The key of a `key:: value` line, and where its value stands.
fn property(text: &str, line: Span) -> Option<(&str, Span)> {
    let (key, value) = slice(text, &line).trim_start_matches([' ', '\t', '-']).split_once("::")?;
    let is_key = !key.is_empty() && !key.contains(char::is_whitespace);
    is_key.then(|| (key, trim_span(text, line.end - value.len()..line.end)))
}

/// The keys of frontmatter, and where their values stand. Logseq reads it by the line, and not as YAML.
fn frontmatter_properties(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let block = frontmatter::locate(text).map(|block| block.yaml).unwrap_or_default();
    let lines = lines_from(text, block.start).take_while(move |line| line.start < block.end);
    lines.filter_map(|line| {
        let (key, value) = slice(text, &line).split_once(':')?;
        Some((key, trim_span(text, line.end - value.len()..line.end)))
    })
}

/// The items of a value that commas separate. A comma within `[[ ]]` is part of a name.
fn items(text: &str, value: Span) -> Vec<Span> {
    let links = wikilink::find(text, value.clone(), &[]);
    let (mut items, mut start) = (Vec::new(), value.start);
    for (at, comma) in slice(text, &value).match_indices([',', '，']) {
        if !wikilink::covered(&links, value.start + at) {
            items.push(trim_span(text, start..value.start + at));
            start = value.start + at + comma.len();
        }
    }
    items.push(trim_span(text, start..value.end));
    items.retain(|item| !item.is_empty());
    items
}

/// Whether `c` cannot be in a `#tag` without brackets.
pub(crate) fn ends_tag(c: char) -> bool {
    c.is_whitespace() || ",!?'\":#[]，。".contains(c)
}

/// The links without brackets: `#tags`, the items of `tags::`, and references to blocks.
pub(super) fn references(text: &str, start: usize, taken: &[Span]) -> Vec<Link> {
    let link = |span: Span, name: Span, form| {
        Link::plain(span, name.clone(), slice(text, &name), form, Dialect::Logseq)
    };
    let mut links = Vec::new();
    for at in memchr::memchr_iter(b'#', &text.as_bytes()[start..]).map(|at| start + at) {
        if at == start || text[..at].ends_with(char::is_whitespace) {
            let rest = &text[at + 1..];
            let end =
                at + 1 + rest[..rest.find(ends_tag).unwrap_or(rest.len())].trim_end_matches(['.', ';']).len();
            links.extend((end > at + 1).then(|| link(at..end, at + 1..end, LinkForm::Name)));
        }
    }
    let properties = lines_from(text, start).filter_map(|line| property(text, line));
    for (_, value) in properties.filter(|(key, _)| key.eq_ignore_ascii_case("tags")) {
        let bare = items(text, value).into_iter().filter(|item| !slice(text, item).contains(['#', '[', '"']));
        links.extend(bare.map(|item| link(item.clone(), item, LinkForm::Name)));
    }
    links.retain(|link| !wikilink::covered(taken, link.span.start));
    for found in BLOCK_REFERENCE.find_iter(text).filter(|found| found.start() >= start) {
        // It may be the address of a Markdown link.
        if !wikilink::covered(taken, found.start()) || text[..found.start()].ends_with("](") {
            links.push(link(found.range(), found.start() + 2..found.end() - 2, LinkForm::Id));
        }
    }
    links
}

impl Document {
    /// The value of one of the `key:: value` lines that the page opens with, or of a bare one in its frontmatter.
    fn page_property(&self, wanted: &str) -> Option<Span> {
        let lines = lines_from(&self.text, self.body_start()).skip_while(Span::is_empty).enumerate();
        let first_block = lines
            .take_while(|(number, line)| *number == 0 || !self.slice(line).trim_start().starts_with('-'));
        let is_bare = |(_, value): &(&str, Span)| {
            !self.slice(value).starts_with(['"', '\'', '[', '>', '|']) || self.slice(value).starts_with("[[")
        };
        let mut properties = first_block
            .map_while(|(_, line)| property(&self.text, line))
            .chain(frontmatter_properties(&self.text).filter(is_bare));
        properties
            .find(|(key, value)| key.eq_ignore_ascii_case(wanted) && !value.is_empty())
            .map(|(_, value)| value)
    }

    /// Whether this is a page of Logseq's that opens with `key:: value`.
    pub(crate) fn has_page_properties(&self) -> bool {
        let first = lines_from(&self.text, self.body_start()).find(|line| !line.is_empty());
        self.dialect() == Dialect::Logseq && first.and_then(|line| property(&self.text, line)).is_some()
    }

    /// Whether the note's app reads its frontmatter as `key: value` lines, to which YAML's pitfalls do not apply.
    pub(crate) fn has_plain_frontmatter(&self) -> bool {
        let block = self.frontmatter().block.as_ref().filter(|_| self.dialect() == Dialect::Logseq);
        block.is_some_and(|block| {
            self.slice(&block.yaml).lines().all(|line| line.contains(':') || line.trim().is_empty())
        })
    }

    pub(crate) fn page_title(&self) -> Option<&str> {
        self.page_property("title").map(|value| self.slice(&value))
    }

    pub(crate) fn page_aliases(&self) -> impl Iterator<Item = &str> {
        let items = self.page_property("alias").map(|value| items(&self.text, value)).unwrap_or_default();
        let names = items.into_iter().map(|item| self.slice(&item).trim_start_matches('#'));
        names.map(|name| wikilink::inner(name).unwrap_or(name))
    }

    /// The `id::` of each block that has one.
    pub(crate) fn outline_ids(&self) -> impl Iterator<Item = &str> {
        let properties =
            lines_from(&self.text, self.body_start()).filter_map(|line| property(&self.text, line));
        let ids = properties.filter(|(key, _)| ["id", "custom-id", "custom_id"].contains(key));
        ids.map(|(_, value)| self.slice(&value))
    }
}
