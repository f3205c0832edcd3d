//! One file's text, parsed. Nothing here knows of other files or of the configuration.

mod anchor;
mod artefact;
pub(crate) mod block;
mod body;
mod canvas;
pub(crate) mod closing;
mod code;
pub(crate) mod comment;
pub(crate) mod dialect;
pub(crate) mod frontmatter;
mod include;
pub(crate) mod item;
mod label;
pub(crate) mod line;
pub(crate) mod link;
mod math;
mod pieces;
mod property_links;
mod references;
mod seam;
pub(crate) mod section;
mod structure;
#[cfg(test)]
mod structure_tests;
pub(crate) mod table;
pub(crate) mod tag;
#[cfg(test)]
mod tests;
pub(crate) mod typed_links;
pub(crate) mod wikilink;

use std::sync::OnceLock;

pub(crate) use anchor::{AnchorStyle, Anchors, github_anchor, heading_key, heading_link_text};
pub(crate) use artefact::artefacts;
pub(crate) use body::Body;
pub(crate) use code::closing_line;
pub(crate) use dialect::Dialect;
pub(crate) use frontmatter::Frontmatter;
pub(crate) use line::{Line, LineKind};
pub(crate) use link::{Link, LinkForm, Place};
use structure::Structure;

use crate::base::memo::Memo;
use crate::base::text::code_page::CodePage;
use crate::base::text::encoding::{Decoded, Encoding, decode_with, stray_byte};
use crate::base::text::{Span, path, slice};
use crate::base::yaml::Budget;

/// How a text is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Markdown,
    Canvas,
    /// Any other text, which holds no links.
    Other,
}

impl Format {
    pub(crate) fn of(path: &str) -> Self {
        match path::extension(path) {
            extension if extension.eq_ignore_ascii_case("md") => Self::Markdown,
            extension if extension.eq_ignore_ascii_case("canvas") => Self::Canvas,
            _ => Self::Other,
        }
    }
}

/// How to parse, and what that may cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ParseOptions {
    pub(crate) frontmatter_bytes: usize,
    pub(crate) yaml: Budget,
    pub(crate) dialect: Dialect,
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self { frontmatter_bytes: 1 << 20, yaml: Budget::default(), dialect: Dialect::default() }
    }
}

/// A note or canvas. Each part is parsed when first asked for. Spans are bytes of [`Document::text`].
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
    /// Whether encoding the text gives the file's bytes again.
    pub(crate) lossless: bool,
    pub(crate) format: Format,
    options: ParseOptions,
    body_start: usize,
    frontmatter: OnceLock<Frontmatter>,
    body: OnceLock<Box<Body>>,
    /// If the links were worth finding without the rest of the body.
    only_links: OnceLock<Option<OnlyLinks>>,
    anchors: OnceLock<Box<Anchors>>,
    /// Apart from the body, since most rules need none of it.
    structure: OnceLock<Box<Structure>>,
    /// A canvas as a note.
    cards: OnceLock<Box<Self>>,
    /// Where `search` keeps the body's term counts.
    pub(crate) terms: Memo,
}

#[derive(Debug)]
struct OnlyLinks {
    links: Box<[Link]>,
    /// Right as far as the last link, and only found if a link has a fragment.
    comments: Box<[Span]>,
}

impl Document {
    pub(crate) fn new(decoded: Decoded, format: Format, options: ParseOptions) -> Self {
        let Decoded { text, encoding, lossless } = decoded;
        let (frontmatter, body, only_links, anchors, structure, cards, terms) = Default::default();
        let body_start = frontmatter::locate(&text).map_or(0, |block| block.end);
        Self {
            text,
            encoding,
            lossless,
            format,
            options,
            body_start,
            frontmatter,
            body,
            only_links,
            anchors,
            structure,
            cards,
            terms,
        }
    }

    /// The same bytes, to be read afresh.
    pub(crate) fn reread(&self, format: Format, options: ParseOptions, named: Option<CodePage>) -> Self {
        let again = self.encoding.code_page().and_then(|_| decode_with(self.bytes()?, named).ok());
        let same = || Decoded { text: self.text.clone(), encoding: self.encoding, lossless: self.lossless };
        Self::new(again.unwrap_or_else(same), format, options)
    }

    /// Other text, read as this is.
    pub(crate) fn with_text(&self, text: String) -> Self {
        Self::new(
            Decoded { text, encoding: self.encoding, lossless: self.lossless },
            self.format,
            self.options,
        )
    }

    /// Whether the text at `span` is known to be read rightly, and so may be written into another file.
    pub(crate) fn is_legible(&self, span: &Span) -> bool {
        match self.encoding {
            Encoding::Legacy { is_sure: false, .. } => self.slice(span).is_ascii(),
            Encoding::StrayedUtf8 { .. } => self.slice(span).chars().all(|c| stray_byte(c).is_none()),
            _ => self.lossless,
        }
    }

    /// Markdown that is not, or not yet, a file.
    pub(crate) fn markdown(text: impl Into<String>) -> Self {
        let decoded = Decoded { text: text.into(), encoding: Encoding::Utf8 { bom: false }, lossless: true };
        Self::new(decoded, Format::Markdown, ParseOptions::default())
    }

    /// The file's bytes, unless they could not all be decoded.
    pub(crate) fn bytes(&self) -> Option<Vec<u8>> {
        self.lossless.then(|| self.encoding.encode(&self.text).ok()).flatten()
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.options.dialect
    }

    pub(crate) fn slice(&self, span: &Span) -> &str {
        slice(&self.text, span)
    }

    pub(crate) fn frontmatter(&self) -> &Frontmatter {
        self.frontmatter.get_or_init(|| match self.format {
            Format::Markdown => Frontmatter::parse(&self.text, self.options),
            Format::Canvas | Format::Other => Frontmatter::default(),
        })
    }

    /// Where the text after the frontmatter starts.
    pub(crate) fn body_start(&self) -> usize {
        self.body_start
    }

    pub(crate) fn body_span(&self) -> Span {
        self.body_start..self.text.len()
    }

    pub(crate) fn body_text(&self) -> &str {
        &self.text[self.body_start()..]
    }

    pub(crate) fn body(&self) -> &Body {
        self.body.get_or_init(|| {
            Box::new(match self.format {
                Format::Markdown => Body::parse(&self.text, self.body_start(), self.dialect()),
                Format::Canvas => canvas::parse(&self.text),
                Format::Other => Body::default(),
            })
        })
    }

    /// The blocks of the body in order, each before those within it.
    pub(crate) fn blocks(&self) -> &[block::Block] {
        &self.structure().blocks
    }

    /// Those that start within `span`.
    pub(crate) fn blocks_in(&self, span: &Span) -> &[block::Block] {
        starting_in(self.blocks(), span, |block| block.span.start)
    }

    fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| match self.format {
            Format::Markdown => Box::new(Structure::parse(self, pieces::PIECE_BYTES)),
            Format::Canvas | Format::Other => Box::default(),
        })
    }

    /// Everything that is written like a link, in order. The vault decides which of them count.
    pub(crate) fn links(&self) -> impl Iterator<Item = &Link> {
        let in_body = self.only_links().map_or_else(|| &self.body().links[..], |only| &only.links);
        self.frontmatter().links.iter().chain(in_body)
    }

    fn only_links(&self) -> Option<&OnlyLinks> {
        let find = || {
            let is_unparsed = self.format == Format::Markdown
                && self.body.get().is_none()
                && self.dialect().follows_obsidian();
            let body = is_unparsed
                .then(|| Body::to_last_link(&self.text, self.body_start, self.dialect()))
                .flatten()?;
            let has_fragment = body.links.iter().any(|link| link.fragment.is_some());
            let comments = if has_fragment { self.percent_comments_in(&body) } else { Vec::new() };
            Some(OnlyLinks { links: body.links.into(), comments: comments.as_slice().into() })
        };
        self.only_links.get_or_init(find).as_ref()
    }

    /// What `#…` can point at.
    pub(crate) fn anchors(&self) -> &Anchors {
        self.anchors.get_or_init(|| Box::new(Anchors::new(self)))
    }
}

/// Those of the ordered `parts` that start within `span`.
pub(crate) fn starting_in<'p, T>(parts: &'p [T], span: &Span, start: impl Fn(&T) -> usize) -> &'p [T] {
    let before = |offset: usize| parts.partition_point(|part| start(part) < offset);
    parts.get(before(span.start)..before(span.end)).unwrap_or_default()
}
