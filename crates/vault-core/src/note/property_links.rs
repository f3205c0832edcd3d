//! Links in frontmatter.

use super::link::{Link, Place};
use super::{Body, Dialect, wikilink};
use crate::base::order::Order;
use crate::base::text::{Span, slice, trim_span};
use crate::base::yaml::outline::{Entry, Scalar, Style};

pub(super) fn find(text: &str, entries: &[Entry], dialect: Dialect) -> Vec<Link> {
    let mut links = Vec::new();
    for entry in entries {
        let spans = wikilink::find(text, entry.value.clone(), &code_spans(text, entry));
        links.extend(spans.into_iter().filter_map(|span| wikilink_at(text, span, &entry.scalars, dialect)));
        links.extend(entry.values().filter_map(|scalar| markdown_link(text, scalar, dialect)));
    }
    links.order_by_key(|link| link.span.start);
    links
}

/// Prose in a property quotes examples in backticks too.
fn code_spans(text: &str, entry: &Entry) -> Vec<Span> {
    let in_scalar = |scalar: &Scalar| {
        let ticks: Vec<_> =
            slice(text, &scalar.span).match_indices('`').map(|(at, _)| scalar.span.start + at).collect();
        ticks.chunks_exact(2).map(|pair| pair[0]..pair[1] + 1).collect::<Vec<_>>()
    };
    entry.values().flat_map(in_scalar).collect()
}

fn wikilink_at(text: &str, span: Span, scalars: &[Scalar], dialect: Dialect) -> Option<Link> {
    // A link that no scalar touches is in a comment.
    let scalar = scalars.get(scalars.partition_point(|scalar| scalar.span.end <= span.start))?;
    let inner = trim_span(text, scalar.inner());
    let place = if span.end <= scalar.span.start {
        return None;
    } else if span.start < scalar.span.start || (scalar.style == Style::Plain && span.start == inner.start) {
        Place::Unquoted
    } else if span.end > inner.end {
        return None;
    } else if span == inner && !scalar.is_key {
        Place::Property(scalar.style)
    } else {
        Place::PropertyText(scalar.style)
    };
    let style = if place == Place::Unquoted { Style::Plain } else { scalar.style };
    let mut link = wikilink::parse(text, span, Some(&|raw| style.unescape(raw)), dialect)?;
    // `[[1, 2]]` and `[["a", "b"]]` really are nested lists.
    link.tentative |=
        place == Place::Unquoted && (link.path.contains([',', '"', ']']) || link.path.parse::<f64>().is_ok());
    Some(Link { place, ..link })
}

fn markdown_link(text: &str, scalar: &Scalar, dialect: Dialect) -> Option<Link> {
    let inner = trim_span(text, scalar.inner());
    let raw = slice(text, &inner);
    if !(raw.starts_with(['[', '!']) && raw.ends_with(')')) {
        return None;
    }
    let whole = |source: &str| {
        Body::parse(source, 0, dialect)
            .links
            .into_iter()
            .find(|link| link.is_url() && link.span == (0..source.len()))
    };
    let meant = whole(&scalar.style.unescape(raw))?;
    // An escaped title changes the length of the link, but not where its destination starts.
    let written = whole(raw).unwrap_or_else(|| Link { span: 0..raw.len(), ..meant.clone() });
    let link = Link { path: meant.path, fragment: meant.fragment, ..written };
    Some(link.moved(Place::Property(scalar.style), |at| inner.start + at))
}
