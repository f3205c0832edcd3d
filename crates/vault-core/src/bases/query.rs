//! The queries that a file holds: a `.base` is one, and a note or a canvas may have them as code blocks.

use super::dataview::Sources;
use super::definition::{Definition, View};
use super::excerpt::Excerpt;
use super::mention::{Mention, Named, words};
use super::syntax::Fault;
use crate::base::text::Span;
use crate::base::text::lines::line_start;
use crate::base::text::path::is_base;
use crate::base::yaml::outline::Style;
use crate::note::block::Detail;
use crate::note::{Document, Format};
use crate::vault::Note;

/// A longer query is not read.
const LONGEST: usize = 256 << 10;

#[derive(Debug)]
pub(crate) enum Language {
    Base(Box<Definition>),
    Dataview(Sources),
}

#[derive(Debug)]
pub(crate) struct Query {
    /// Its text, placed in the file's.
    pub(crate) source: Excerpt,
    pub(crate) language: Language,
}

/// Whether any fence has one of these languages. It spares other notes a parse.
fn may_hold(text: &str, languages: &[&str]) -> bool {
    let mut rest = text;
    while let Some(at) = memchr::memchr2(b'`', b'~', rest.as_bytes()) {
        let marks = rest.as_bytes()[at..].iter().take_while(|byte| b"`~".contains(byte)).count();
        rest = &rest[at + marks..];
        if marks >= 3 && languages.iter().any(|name| rest.trim_start_matches(' ').starts_with(name)) {
            return true;
        }
    }
    false
}

impl Query {
    /// A base that is all of `text`.
    pub(crate) fn base(text: &str) -> Self {
        Self::of_base(Excerpt::whole(text))
    }

    fn of_base(source: Excerpt) -> Self {
        let mut base = Definition::parse(if source.text.len() <= LONGEST { &source.text } else { "" });
        if source.text.len() > LONGEST {
            base.flaws.push(Fault::new(0..0, format!("a base of more than {LONGEST} bytes is not read")));
        }
        Self { source, language: Language::Base(Box::new(base)) }
    }

    /// Those of the file at `path`, in order.
    pub(crate) fn all_in(path: &str, document: &Document) -> Vec<Self> {
        match document.format {
            Format::Other => Vec::from_iter(is_base(path).then(|| Self::base(&document.text))),
            _ if !may_hold(&document.text, &["base", "dataview"]) => Vec::new(),
            Format::Markdown => Self::in_blocks(document),
            Format::Canvas => {
                let in_card = |(card, span): (String, Span)| {
                    let holder = Excerpt::scalar(&card, &document.text, span, Style::DoubleQuoted);
                    let queries = Self::in_blocks(&Document::markdown(card)).into_iter();
                    queries.map(move |query| Self { source: query.source.within(&holder), ..query })
                };
                document.text_cards().into_iter().flat_map(in_card).collect()
            }
        }
    }

    fn in_blocks(document: &Document) -> Vec<Self> {
        let mut queries = Vec::new();
        for block in document.blocks() {
            let Detail::Code { language: Some(language), content } = &block.detail else { continue };
            let margin = block.span.start - line_start(&document.text, block.span.start);
            let source = || Excerpt::lines(&document.text, content.clone(), margin);
            let sources = match document.slice(language) {
                "base" => {
                    queries.push(Self::of_base(source()));
                    continue;
                }
                _ if content.len() > LONGEST => continue,
                "dataview" => Sources::of_query,
                "dataviewjs" => Sources::of_script,
                _ => continue,
            };
            let source = source();
            queries.push(Self { language: Language::Dataview(sources(&source.text)), source });
        }
        queries
    }

    pub(crate) fn definition(&self) -> Option<&Definition> {
        if let Language::Base(base) = &self.language { Some(base) } else { None }
    }

    pub(crate) fn views(&self) -> &[View] {
        self.definition().map_or(&[], |base| &base.views)
    }

    /// `None` unless it is a base that can be read.
    pub(crate) fn view_names(&self) -> Option<Vec<String>> {
        let base = self.definition().filter(|base| base.flaws.is_empty())?;
        Some(base.views.iter().map(|view| view.name.clone()).collect())
    }

    pub(crate) fn mentions(&self) -> Vec<Mention<'_>> {
        match &self.language {
            Language::Base(base) if base.flaws.is_empty() => base.mentions(),
            Language::Base(_) => words(Named::Unread, &self.source.text, None),
            Language::Dataview(sources) => sources.mentions(&self.source.text),
        }
    }

    /// Where a mention stands in the file.
    pub(crate) fn place(&self, mention: &Mention<'_>) -> Span {
        let in_source = mention.holder.map(|holder| holder.place(&self.source.text, &mention.span));
        self.source.outer(in_source.as_ref().unwrap_or(&mention.span))
    }
}

impl Note<'_> {
    pub(crate) fn bases(self) -> Vec<Query> {
        let may_have =
            is_base(self.path()) || (self.format() != Format::Other && may_hold(self.text(), &["base"]));
        let mut queries = if may_have { self.queries() } else { Vec::new() };
        queries.retain(|query| query.definition().is_some());
        queries
    }

    pub(crate) fn queries(self) -> Vec<Query> {
        // An attachment is never read.
        let is_text = self.format() != Format::Other || is_base(self.path());
        let document = is_text.then(|| self.try_document().ok()).flatten();
        document.map(|document| Query::all_in(self.path(), document)).unwrap_or_default()
    }
}
