//! What a `.canvas` file says, and its links: its file cards, and the Markdown of its text cards.

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::link::{Link, LinkForm, Place};
use super::{Body, Dialect};
use crate::base::order::Order;
use crate::base::text::Span;
use crate::base::text::lines::line_starts;
use crate::base::yaml;

#[derive(Deserialize)]
struct Canvas<'t> {
    #[serde(borrow, default)]
    nodes: Vec<Card<'t>>,
}

#[derive(Deserialize)]
struct Card<'t> {
    #[serde(borrow)]
    file: Option<&'t RawValue>,
    #[serde(borrow)]
    subpath: Option<&'t RawValue>,
    #[serde(borrow)]
    background: Option<&'t RawValue>,
    #[serde(borrow)]
    text: Option<&'t RawValue>,
}

pub(super) fn parse(text: &str) -> Body {
    let mut body = Body::default();
    match serde_json::from_str::<Canvas<'_>>(text) {
        Ok(canvas) => canvas.nodes.iter().for_each(|card| read_card(text, card, &mut body.links)),
        // Obsidian creates a canvas as an empty file.
        Err(_) if text.trim().is_empty() => {}
        Err(error) => {
            let offset = line_starts(text).get(error.line().saturating_sub(1)).copied().unwrap_or_default();
            body.problem = Some(Box::new((error.to_string(), offset)));
        }
    }
    body.links.order_by_key(|link| link.span.start);
    body
}

impl super::Document {
    /// What a reader sees of the file: a note itself, or a canvas's cards and labels as one note.
    pub(crate) fn readable(&self) -> &Self {
        if self.format != super::Format::Canvas {
            return self;
        }
        self.cards.get_or_init(|| {
            let canvas: Value = serde_json::from_str(&self.text).unwrap_or_default();
            let parts = ["nodes", "edges"].into_iter().flat_map(|list| yaml::items(&canvas[list]));
            let texts = parts.flat_map(|part| ["text", "label", "file", "url"].map(|key| part[key].as_str()));
            // Each after an empty line, so that the first is no frontmatter.
            Box::new(Self::markdown(texts.flatten().flat_map(|text| ["\n\n", text]).collect::<String>()))
        })
    }

    /// The Markdown of each text card, and where it is spelled.
    pub(crate) fn text_cards(&self) -> Vec<(String, Span)> {
        let cards =
            serde_json::from_str::<Canvas<'_>>(&self.text).map(|canvas| canvas.nodes).unwrap_or_default();
        cards.iter().filter_map(|card| string(&self.text, card.text)).collect()
    }
}

/// A JSON string's value, and its span in `text` without the quotes.
fn string(text: &str, raw: Option<&RawValue>) -> Option<(String, Span)> {
    let raw = raw?.get();
    let start = raw.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
    Some((serde_json::from_str(raw).ok()?, start + 1..start + raw.len() - 1))
}

fn read_card(text: &str, card: &Card<'_>, links: &mut Vec<Link>) {
    let file = string(text, card.file.or(card.background));
    if let Some((path, span)) = file.filter(|(path, _)| !path.is_empty() && !path.contains("://")) {
        let subpath =
            string(text, card.subpath).filter(|(subpath, _)| subpath.len() > 1 && subpath.starts_with('#'));
        links.push(Link {
            path: path.into(),
            path_span: span.clone(),
            fragment: subpath.as_ref().map(|(subpath, _)| subpath[1..].into()),
            fragment_span: subpath.map(|(_, span)| Box::new(span.start + 1..span.end)),
            span,
            form: LinkForm::Card,
            place: Place::Canvas,
            embed: true,
            tentative: false,
            dialect: Dialect::Obsidian,
        });
    }
    if let Some((markdown, span)) = string(text, card.text) {
        let offsets = source_offsets(&markdown, &text[span.clone()]);
        let relocate = |at: usize| offsets.get(at).map_or(span.end, |offset| span.start + offset);
        // A link to a heading of the card itself names no file.
        let card_links = Body::parse(&markdown, 0, Dialect::Obsidian)
            .links
            .into_iter()
            .filter(|link| !link.path.is_empty());
        links.extend(card_links.map(|link| link.moved(Place::Canvas, relocate)));
    }
}

/// For each byte of `value`, where its character starts in the JSON spelling `raw`.
fn source_offsets(value: &str, raw: &str) -> Vec<usize> {
    let mut offsets = Vec::with_capacity(value.len());
    let mut at = 0;
    for c in value.chars() {
        offsets.extend(std::iter::repeat_n(at, c.len_utf8()));
        at += match raw.as_bytes().get(at..).unwrap_or_default() {
            [b'\\', b'u', ..] => 6 * c.len_utf16(),
            [b'\\', ..] => 2,
            _ => c.len_utf8(),
        };
    }
    offsets
}
