//! The Markdown after the frontmatter.

use comrak::nodes::{AstNode, NodeValue};

use super::dialect::{Dialect, logseq};
use super::link::{Link, LinkForm};
use super::pieces::{self, Piece};
use super::{tag, wikilink};
use crate::base::text::lines::{has_break, line_end, line_start, lines_from};
use crate::base::text::{Span, merged, slice, trim_span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Heading {
    pub(crate) level: u8,
    /// The raw text, without the marks that make it a heading.
    pub(crate) span: Span,
    /// Whether it is in a quote or a list, or is underlined and has several lines. Obsidian indexes no such heading.
    pub(crate) is_irregular: bool,
}

/// What a body holds, each list in order.
#[derive(Debug, Default)]
pub(crate) struct Body {
    pub(crate) links: Vec<Link>,
    pub(crate) headings: Vec<Heading>,
    /// Without the `^`.
    pub(crate) block_ids: Vec<Span>,
    /// Without the `#`.
    pub(crate) tags: Vec<Span>,
    /// Code, math and HTML, where Markdown is not read. Disjoint.
    pub(crate) opaque: Vec<Span>,
    /// Where a bar within a link must be written `\|`.
    pub(crate) tables: Vec<Span>,
    /// Why a canvas could not be read.
    pub(crate) problem: Option<Box<(String, usize)>>,
}

impl Body {
    /// Parses `text` from `start` on.
    pub(super) fn parse(text: &str, start: usize, dialect: Dialect) -> Self {
        Self::parse_in_pieces(text, start, pieces::PIECE_BYTES, dialect)
    }

    /// Parses only from near the first link to the last, if that spares much work.
    /// Nothing after an empty line changes what is a link before it, except a definition.
    pub(super) fn to_last_link(text: &str, start: usize, dialect: Dialect) -> Option<Self> {
        let body = text.as_bytes().get(start..)?;
        let may_be_link = |at: &usize| match &body[*at..] {
            [b'[', b'[', ..] | [b']', b':', ..] => true,
            [b']', b'(', address @ ..] => !address.starts_with(b"https://"),
            _ => false,
        };
        let Some(last) = memchr::memrchr2_iter(b'[', b']', body).find(may_be_link) else {
            return Some(Self::default());
        };
        let end = lines_from(text, start + last).find(|line| line.is_empty())?.start;
        let is_early = end - start < body.len() - body.len() / 8;
        let first = memchr::memchr2_iter(b'[', b']', body).find(may_be_link)?;
        let from = start + plain_start(slice(text, &(start..start + first)));
        is_early.then(|| Self::without_tags(&text[..end], from, pieces::PIECE_BYTES, dialect).0)
    }

    pub(super) fn parse_in_pieces(text: &str, start: usize, size: usize, dialect: Dialect) -> Self {
        let (mut body, Marks { links, labels }) = Self::without_tags(text, start, size, dialect);
        body.tags = tag::find(text, start, [&body.opaque, &merged(links)], &labels);
        body
    }

    fn without_tags(text: &str, start: usize, size: usize, dialect: Dialect) -> (Self, Marks) {
        let (mut body, mut marks) = (Self::default(), Marks::default());
        let mut math =
            pieces::visit_nodes(&dialect.without_false_code(text, start), start, size, |piece, node| {
                Reader { text, piece, dialect, body: &mut body, marks: &mut marks }.visit(node)
            });
        if dialect == Dialect::Logseq {
            body.opaque.extend(logseq::verbatim(text));
        }
        body.headings.shrink_to_fit();
        body.opaque.append(&mut math);
        body.opaque = merged(body.opaque);
        let mut wikilinks = wikilink::find(text, start..text.len(), &body.opaque);
        wikilinks.retain(|span| !is_citation(text, span));
        // comrak reads `[[a|b|c]](x)` as a Markdown link.
        body.links.retain(|link| !wikilink::covered(&wikilinks, link.span.start));
        marks.links.extend(body.links.iter().map(|link| link.span.clone()));
        // A note may have millions, so neither list is left to grow by doubling.
        body.links.reserve_exact(wikilinks.len());
        body.links
            .extend(wikilinks.iter().filter_map(|span| wikilink::parse(text, span.clone(), None, dialect)));
        wikilinks.append(&mut marks.links);
        marks.links = wikilinks;
        dialect.adjust(text, start, &marks.links, &mut body);
        body.links.sort_unstable_by_key(|link| link.span.start);
        body.links.shrink_to_fit();
        body.block_ids.retain(|id| !wikilink::covered(&body.opaque, id.start));
        (body, marks)
    }

    /// Whether `offset` is in code, math or HTML.
    pub(crate) fn is_opaque(&self, offset: usize) -> bool {
        wikilink::covered(&self.opaque, offset)
    }

    /// The links that start within `span`.
    pub(crate) fn links_in(&self, span: &Span) -> &[Link] {
        super::starting_in(&self.links, span, |link| link.span.start)
    }
}

/// What bears on tags.
#[derive(Default)]
struct Marks {
    /// Links and their titles, where a `#` starts no tag.
    links: Vec<Span>,
    /// Where the label of a link starts with a `#`, which does. In order.
    labels: Vec<usize>,
}

struct Reader<'r> {
    text: &'r str,
    piece: &'r Piece<'r>,
    body: &'r mut Body,
    dialect: Dialect,
    marks: &'r mut Marks,
}

impl Reader<'_> {
    fn span(&self, node: &AstNode<'_>) -> Span {
        self.piece.span_of(node)
    }

    fn visit<'a>(&mut self, node: &'a AstNode<'a>) {
        if matches!(node.data().value, NodeValue::Link(_)) {
            let label = self.span(node).start + 1;
            self.marks.labels.extend((self.text.as_bytes().get(label) == Some(&b'#')).then_some(label));
        }
        match &node.data().value {
            NodeValue::Link(link) | NodeValue::Image(link) if link.title.contains('#') => {
                let span = self.span(node);
                self.marks
                    .links
                    .push(node.last_child().map_or(span.start, |label| self.span(label).end)..span.end);
            }
            NodeValue::LinkReferenceDefinition(_) => self.marks.links.push(self.span(node)),
            _ => {}
        }
        match &node.data().value {
            NodeValue::Code(_)
            | NodeValue::CodeBlock(_)
            | NodeValue::Math(_)
            | NodeValue::MathBlock(_)
            | NodeValue::HtmlInline(_)
            | NodeValue::HtmlBlock(_) => self.body.opaque.push(self.span(node)),
            // Most addresses are on the web, and need no closer look.
            NodeValue::Link(link) | NodeValue::Image(link)
                if link.url.starts_with("https://") && !link.url.contains("[[") => {}
            // The definition stands for a reference link.
            NodeValue::Link(link) | NodeValue::Image(link) if link.reference.is_none() => {
                let span = self.span(node);
                let label_end = node.last_child().map_or(span.start, |label| self.span(label).end);
                self.url_link(span, label_end, &link.url, LinkForm::Markdown);
            }
            NodeValue::LinkReferenceDefinition(definition) => {
                let span = trim_span(self.text, self.span(node));
                self.url_link(span.clone(), span.start, &definition.url, LinkForm::Definition);
            }
            NodeValue::Heading(heading) => {
                let span = self.span(node);
                self.block_id(span.clone());
                let span = heading_text(self.text, span);
                let is_irregular = node.parent().is_some_and(|parent| parent.parent().is_some())
                    || (heading.setext && has_break(slice(self.text, &span)));
                self.body.headings.push(Heading { level: heading.level, span, is_irregular });
            }
            NodeValue::WikiLink(_) => self.citation(self.span(node)),
            NodeValue::Paragraph | NodeValue::CalloutTitle => self.block_id(self.span(node)),
            NodeValue::Table(_) => self.body.tables.push(self.span(node)),
            NodeValue::TableRow(_) => self.table_row(node),
            _ => {}
        }
    }

    fn url_link(&mut self, span: Span, label_end: usize, url: &str, form: LinkForm) {
        let opener = if form == LinkForm::Markdown { "](" } else { "]:" };
        let Some(at) = slice(self.text, &(label_end..span.end)).find(opener) else { return };
        let end = span.end - usize::from(form == LinkForm::Markdown);
        let destination = destination(self.text, label_end + at + opener.len()..end);
        match Link::new(self.text, span, destination.clone(), url, form, self.dialect) {
            Some(link) => self.body.links.push(link),
            None if slice(self.text, &destination).contains("[[") => self.body.opaque.push(destination),
            None => {}
        }
    }

    /// `[[1]](page.md)` is a Markdown link, though comrak takes its label for a wikilink.
    fn citation(&mut self, label: Span) {
        let address = is_citation(self.text, &label).then(|| cited_address(self.text, label.end)).flatten();
        if let Some(address) = address {
            self.url_link(
                label.start..address.end + 1,
                label.end - 1,
                slice(self.text, &address),
                LinkForm::Markdown,
            );
        }
    }

    fn table_row<'a>(&mut self, row: &'a AstNode<'a>) {
        let start = self.span(row).start;
        let line = start..line_end(self.text, start);
        self.block_id(line.clone());
        // Cells past the header's width are not parsed, so their code spans are found here.
        let parsed_to = row.last_child().map_or(start, |cell| self.span(cell).end);
        if slice(self.text, &(parsed_to..line.end)).contains('`') {
            let ticks: Vec<_> = self.text[line].match_indices('`').map(|(at, _)| start + at).collect();
            self.body.opaque.extend(ticks.chunks_exact(2).map(|pair| pair[0]..pair[1] + 1));
        }
    }

    fn block_id(&mut self, block: Span) {
        let source = slice(self.text, &block).trim_end();
        let before_id = source.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
        let Some(before) = before_id.strip_suffix('^').filter(|_| before_id.len() < source.len()) else {
            return;
        };
        if before.is_empty()
            || before.ends_with(char::is_whitespace)
            || before.ends_with("]]")
            || before.ends_with("$$")
        {
            self.body.block_ids.push(block.start + before_id.len()..block.start + source.len());
        }
    }
}

/// Whether the wikilink at `span` is rather the numbered label of a Markdown link.
fn is_citation(text: &str, span: &Span) -> bool {
    text.as_bytes().get(span.end) == Some(&b'(')
        && wikilink::inner(slice(text, span))
            .is_some_and(|label| label.parse::<u16>().is_ok_and(|number| number < 1000))
        && cited_address(text, span.end).is_some()
}

/// What stands within the parentheses that open at `at`, if it is one word.
fn cited_address(text: &str, at: usize) -> Option<Span> {
    let rest = text.get(at + 1..)?;
    let length = rest.find(|c: char| c.is_whitespace() || "()[".contains(c))?;
    (length > 0 && rest[length..].starts_with(')')).then_some(at + 1..at + 1 + length)
}

/// How much of the start of `body` bears on nothing after it: whole blocks without code, math or HTML.
fn plain_start(body: &str) -> usize {
    let marks =
        [memchr::memchr3(b'`', b'$', b'<', body.as_bytes()), memchr::memchr2(b'~', b'\t', body.as_bytes())];
    let plain = &body[..marks.into_iter().chain([body.find("    ")]).flatten().min().unwrap_or(body.len())];
    let mut starts = plain.rmatch_indices("\n\n").map(|(at, _)| at + 2);
    starts.find(|at| plain[*at..].starts_with(|c: char| c.is_ascii_graphic())).unwrap_or(0)
}

/// The destination at the start of `rest`, without angle brackets or a title.
fn destination(text: &str, rest: Span) -> Span {
    let rest = trim_span(text, rest);
    let source = slice(text, &rest);
    let bracketed = source.starts_with('<');
    let ends = |(at, c): &(usize, char)| match bracketed {
        true => *c == '>' && !wikilink::is_escaped(source, *at),
        false => c.is_ascii_whitespace(),
    };
    let length = source.char_indices().find(ends).map_or(source.len(), |(at, _)| at);
    rest.start + usize::from(bracketed)..rest.start + length
}

pub(super) fn heading_text(text: &str, heading: Span) -> Span {
    let heading = trim_span(text, heading);
    let source = slice(text, &heading);
    if source.contains(['\n', '\r']) {
        return trim_span(text, heading.start..line_start(text, heading.end));
    }
    let content = source.trim_start_matches('#');
    let unclosed = content.trim_end_matches('#');
    let length = if unclosed.ends_with([' ', '\t']) { unclosed.len() } else { content.len() };
    let start = heading.end - content.len();
    trim_span(text, start..start + length)
}
